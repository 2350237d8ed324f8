//! WAV files, including those written to a pipe, whose headers cannot give their size.

use crate::error::{Result, fail};
use std::path::Path;
use std::prelude::rust_2024::*;

const SAMPLE_RATES: core::ops::RangeInclusive<u32> = 8_000..=384_000;
const MOST_CHANNELS: usize = 64;
/// A writer that cannot seek declares a size near 2^31 or 2^32, each writer its own.
const UNKNOWN_SIZE: usize = 0x7FFF_0000;

/// A recording.
#[derive(Clone, Debug, PartialEq)]
pub struct Audio {
    /// One channel, with full scale at 1.
    pub samples: Vec<f32>,
    /// Samples per second.
    pub sample_rate: u32,
}

impl Audio {
    /// Reads a WAV file of integer or float samples, or standard input for `-`, and mixes its channels.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::parse(&crate::file::read(path)?).map_err(|error| error.within(path.display()))
    }

    pub(crate) fn parse(bytes: &[u8]) -> Result<Self> {
        let (format, data) = chunks(bytes)?;
        let format = Format::parse(format)?;
        let audio = Self { samples: format.mix(data), sample_rate: format.sample_rate };
        if audio.samples.is_empty() {
            fail!(BadFile, "it holds no samples");
        }
        audio.check().map(|()| audio)
    }

    /// Fails unless the rate and the samples are fit for analysis.
    pub(crate) fn check(&self) -> Result<()> {
        if !SAMPLE_RATES.contains(&self.sample_rate) {
            let (rate, (lowest, highest)) = (self.sample_rate, SAMPLE_RATES.into_inner());
            fail!(Unsupported, "its sample rate is {rate} Hz, not from {lowest} to {highest}");
        }
        match self.samples.iter().position(|sample| !sample.is_finite()) {
            Some(index) => fail!(BadFile, "sample {} is not a finite number", index + 1),
            None => Ok(()),
        }
    }
}

fn little_endian(bytes: &[u8]) -> usize {
    bytes.iter().rev().fold(0, |value, &byte| value << 8 | usize::from(byte))
}

/// The bodies of the format and data chunks.
fn chunks(bytes: &[u8]) -> Result<(&[u8], &[u8])> {
    match (bytes.get(..4), bytes.get(8..12)) {
        (Some(b"RIFF"), Some(b"WAVE")) => {}
        (Some(name @ (b"RIFX" | b"RF64" | b"NIST" | b"fLaC" | b"OggS")), _) => {
            fail!(Unsupported, "it is a {} file; convert it to plain WAV", name.escape_ascii())
        }
        _ => fail!(BadFile, "it is not a WAV file"),
    }
    let finished = little_endian(&bytes[4..8]) == bytes.len() - 8;
    let (mut format, mut data, mut rest) = (None, None, &bytes[12..]);
    while let Some((header, body)) = rest.split_first_chunk::<8>() {
        let (name, mut size) = (&header[..4], little_endian(&header[4..]));
        if name == b"data" && (size >= UNKNOWN_SIZE || size == 0 && !finished) {
            size = body.len();
        }
        let Some(chunk) = body.get(..size) else {
            let (name, left) = (name.escape_ascii(), body.len());
            fail!(BadFile, "it is cut short: its \"{name}\" chunk declares {size} bytes and has {left}")
        };
        match name {
            b"fmt " => format = Some(chunk),
            b"data" => data = Some(chunk),
            _ => {}
        }
        if let Some(both) = format.zip(data) {
            return Ok(both);
        }
        rest = body.get(size + size % 2..).unwrap_or_default();
    }
    fail!(BadFile, "it has no {} chunk", if format.is_none() { "format" } else { "data" })
}

struct Format {
    sample_rate: u32,
    channels: usize,
    sample_bytes: usize,
    decode: fn(&[u8]) -> f32,
}

impl Format {
    fn parse(chunk: &[u8]) -> Result<Self> {
        const INTEGER: usize = 1;
        const FLOAT: usize = 3;
        const EXTENSIBLE: usize = 0xFFFE;
        let field = |at: usize, size: usize| match chunk.get(at..at + size) {
            Some(bytes) => Ok(little_endian(bytes)),
            None => fail!(BadFile, "its format chunk is cut short"),
        };
        let encoding = if field(0, 2)? == EXTENSIBLE { field(24, 2)? } else { field(0, 2)? };
        let (channels, block, bits) = (field(2, 2)?, field(12, 2)?, field(14, 2)?);
        let sample_bytes = bits.div_ceil(8);
        let decode: fn(&[u8]) -> f32 = match (encoding, sample_bytes) {
            (INTEGER, 1) => |bytes| (f32::from(bytes[0]) - 128.0) / 128.0,
            (INTEGER, 2..=4) => {
                |bytes| (little_endian(bytes) << (32 - 8 * bytes.len())) as i32 as f32 / -(i32::MIN as f32)
            }
            (FLOAT, 4) => |bytes| bytes.try_into().map_or(f32::NAN, f32::from_le_bytes),
            (FLOAT, 8) => |bytes| bytes.try_into().map_or(f64::NAN, f64::from_le_bytes) as f32,
            (INTEGER | FLOAT, _) => fail!(Unsupported, "its samples have {bits} bits; convert it to 16"),
            _ => fail!(Unsupported, "it is compressed (encoding {encoding}); convert it to PCM"),
        };
        if !(1..=MOST_CHANNELS).contains(&channels) {
            fail!(BadFile, "it declares {channels} channels, not from 1 to {MOST_CHANNELS}");
        }
        if block != channels * sample_bytes {
            fail!(BadFile, "its blocks of {block} bytes do not fit {channels} channels of {bits} bits");
        }
        Ok(Self { sample_rate: field(4, 4)? as u32, channels, sample_bytes, decode })
    }

    /// The mean of the channels, or the loudest one if they cancel, as they do when one is inverted.
    fn mix(&self, data: &[u8]) -> Vec<f32> {
        let blocks = || data.chunks_exact(self.channels * self.sample_bytes);
        let channel = |index: usize| {
            blocks().map(move |block| (self.decode)(&block[index * self.sample_bytes..][..self.sample_bytes]))
        };
        if self.channels == 1 {
            return channel(0).collect();
        }
        let sum = |block: &[u8]| block.chunks_exact(self.sample_bytes).map(self.decode).sum::<f32>();
        let square = |sample: f32| f64::from(sample).powi(2);
        let energies = (0..self.channels).map(|index| (index, channel(index).map(square).sum::<f64>()));
        match energies.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((loudest, energy)) if blocks().map(sum).map(square).sum::<f64>() < energy / 2.0 => {
                channel(loudest).collect()
            }
            _ => blocks().map(|block| sum(block) / self.channels as f32).collect(),
        }
    }
}
