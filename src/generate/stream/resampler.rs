//! Turns blocks of a voice's own frames into the host's frame period and form, as a whole contour would be.

use crate::generate::contour::{Form, to_hz};
use crate::generate::resample::sample;
use crate::math;
use crate::model::settings::Settings;
use crate::units::UNVOICED_LOG_F0;
use crate::vector::Cpu;
use crate::voice::metadata::Metadata;
use core::ops::Range;

pub(crate) struct Resampler {
    form: Form,
    cpu: Cpu,
    /// Own frames per output frame.
    step: f64,
    /// Whether that is not 1. Firmware would compare it in software, for every frame.
    resamples: bool,
    resting: f32,
    /// The block's place in the window's buffer, the number of own frames before it, and the last of those.
    block: Range<usize>,
    before: u64,
    previous: f32,
    /// Output frames read so far, and in all.
    read: u64,
    total: Option<u64>,
    /// For an unbroken contour: the voiced values on both sides of a gap, its length, and the frames written.
    sides: [Option<f32>; 2],
    gap: u64,
    filled: u64,
}

impl Resampler {
    pub fn new(form: Form, metadata: &Metadata, settings: &Settings) -> Self {
        let step = settings.frame_ticks.map_or(1.0, |ticks| ticks / metadata.frame_ticks());
        Self {
            form,
            cpu: settings.cpu,
            step,
            resamples: step != 1.0,
            resting: math::log(settings.resting_hz(metadata.speaker)) as f32,
            block: 0..0,
            before: 0,
            previous: UNVOICED_LOG_F0,
            read: 0,
            total: None,
            sides: [None; 2],
            gap: 0,
            filled: 0,
        }
    }

    /// Lets go of a block from which no more can be written.
    pub fn release(&mut self, buffer: &[f32]) {
        self.previous = buffer[self.block.clone()].last().copied().unwrap_or(self.previous);
        (self.before, self.block) = (self.before + self.block.len() as u64, 0..0);
    }

    pub fn take(&mut self, block: Range<usize>) {
        self.block = block;
    }

    pub fn end_at(&mut self, total: u64) {
        self.total = Some(total);
    }

    pub fn has_end(&self) -> bool {
        self.total.is_some()
    }

    /// Writes what it can, and returns the number of frames.
    pub fn write(&mut self, buffer: &[f32], output: &mut [f32]) -> usize {
        let (block, mut written) = (&buffer[self.block.clone()], 0);
        let unbroken = matches!(self.form, Form::UnbrokenHz | Form::UnbrokenLog);
        for frame in output.iter_mut() {
            let Some(value) = (if unbroken { self.next_unbroken(block) } else { self.next(block) }) else {
                break;
            };
            (*frame, written) = (value, written + 1);
        }
        if matches!(self.form, Form::Hz | Form::UnbrokenHz) {
            to_hz(self.cpu, &mut output[..written]);
        }
        written
    }

    #[inline]
    fn next(&mut self, block: &[f32]) -> Option<f32> {
        // Once the end is known, what is left of a resampled contour holds the last frame.
        let holds = self.has_end() && self.resamples;
        let at = |index: u64| match index.checked_sub(self.before).filter(|_| !holds) {
            Some(index) => block.get(usize::try_from(index).ok()?).copied(),
            None => Some(self.previous),
        };
        let value = match self.total {
            _ if !self.resamples => at(self.read)?,
            Some(total) if self.read >= total => return None,
            _ => sample(self.read, self.step, at)?,
        };
        self.read += 1;
        Some(value)
    }

    /// A gap is only counted until the voiced frame after it comes.
    fn next_unbroken(&mut self, block: &[f32]) -> Option<f32> {
        loop {
            if let [from, Some(to)] = self.sides {
                if self.filled == self.gap {
                    (self.sides, self.gap, self.filled) = ([Some(to), None], 0, 0);
                    return Some(to);
                }
                self.filled += 1;
                let from = from.unwrap_or(to);
                return Some(from + (to - from) / (self.gap + 1) as f32 * self.filled as f32);
            }
            match self.next(block) {
                Some(UNVOICED_LOG_F0) => self.gap += 1,
                None => {
                    self.gap = self.gap.checked_sub(1).filter(|_| self.has_end())?;
                    return Some(self.sides[0].unwrap_or(self.resting));
                }
                voiced => self.sides[1] = voiced,
            }
        }
    }
}
