//! The optional model of the spectrum. Generation never reads it; it is kept for `intone export`.

use super::stream::{Role, Stream};
use crate::error::Result;
use crate::units::TICKS_PER_SECOND;
use crate::voice::bytes::{F32, ensure_valid};
use crate::voice::container::{Container, tag};
use crate::voice::metadata::Metadata;

pub(crate) struct Spectrum<'a> {
    /// The rate at which it is played, and the whole number of samples in a frame.
    pub sample_rate: usize,
    pub frame_shift: usize,
    pub warping: f32,
    pub stream: Stream<'a>,
}

impl<'a> Spectrum<'a> {
    /// Also makes the checks that opening the voice skipped.
    pub fn read(container: &Container<'a>, metadata: &Metadata) -> Result<Option<Self>> {
        let Some(mut reader) = container.find(tag::SPECTRUM) else { return Ok(None) };
        let (sample_rate, frame_shift) = (reader.number()?, reader.number()?);
        let (warping, stream) = (reader.value::<F32>()?.get(), Stream::read(reader)?);
        stream.check(metadata.states)?;
        let ticks = frame_shift as f64 * TICKS_PER_SECOND / sample_rate as f64;
        let shaped = stream.role == Role::Spectrum && stream.dimensions > 1 && !stream.is_multi_space();
        let sensible = shaped && warping.abs() < 1.0 && (ticks - metadata.frame_ticks()).abs() < 0.5;
        ensure_valid(sensible, "the spectrum's settings are out of range")?;
        Ok(Some(Self { sample_rate, frame_shift, warping, stream }))
    }
}
