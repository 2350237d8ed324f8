//! A generator's settings.

use super::Generator;
use super::render::SEMITONE;
use crate::error::{ErrorKind, Result, ensure};
use crate::label::Times;
use crate::model::stream::{Stream, USES_GV};
use crate::vector::Cpu;
use crate::voice::metadata::{Speaker, TICKS_PER_SECOND};
use core::ops::RangeInclusive;

/// Where the durations come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Timing {
    /// The labels' times, each rounded to a frame. Labels without times take the voice's durations.
    #[default]
    Labels,
    /// The voice's durations, whatever times the labels have. This is hts_engine's default.
    Model,
    /// hts_engine's `-vp`: every state gets a frame, so a short label overruns and a later one pays.
    HtsAlign,
}

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub timing: Timing,
    pub speed: f64,
    pub semitones: f64,
    pub voicing_threshold: f64,
    /// `None` leaves it to the voice.
    pub global_variance: Option<bool>,
    pub gv_weight: f64,
    pub liveliness: f64,
    /// The output's frame period in units of 100 ns; `None` is the voice's own.
    pub frame_ticks: Option<f64>,
    /// The level and spread to map the voice's own to.
    pub speaker: Option<Speaker>,
    /// Whether a Fujisaki voice adds its residual layer.
    pub residual: bool,
    pub cpu: Cpu,
}

impl Settings {
    /// An F0 of the voice's speaker as the chosen speaker's, shifted.
    pub fn transpose(&self, own: Speaker, hz: f64) -> f64 {
        let ratio = if self.semitones == 0.0 { 1.0 } else { libm::exp(self.semitones * SEMITONE) };
        let hz = self.speaker.map_or(hz, |to| (hz - own.mean) / own.deviation * to.deviation + to.mean);
        (hz * ratio).max(1.0)
    }

    pub fn transpose_log(&self, own: Speaker, log_f0: f32) -> f32 {
        libm::log(self.transpose(own, libm::exp(log_f0.into()))) as f32
    }

    /// Whether labels with these times take any of the voice's durations.
    pub fn needs_durations(&self, times: &[Times]) -> bool {
        self.timing == Timing::Model || times.iter().any(|times| times.end < 0)
    }

    pub fn uses_gv(&self, stream: &Stream<'_>) -> bool {
        self.global_variance.unwrap_or(stream.flags & USES_GV != 0) && stream.gv_leaves.count() > 0
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            timing: Timing::default(),
            speed: 1.0,
            semitones: 0.0,
            voicing_threshold: 0.5,
            global_variance: None,
            gv_weight: 1.0,
            liveliness: 0.0,
            frame_ticks: None,
            speaker: None,
            residual: true,
            cpu: Cpu::detect(),
        }
    }
}

pub(crate) fn within(value: f64, range: RangeInclusive<f64>, cause: &'static str) -> Result<f64> {
    ensure(range.contains(&value), ErrorKind::InvalidArgument, cause).map(|()| value)
}

/// A setting lasts until it is set again. A refused value leaves the old one in place.
impl Generator<'_> {
    /// Chooses where durations come from.
    pub fn set_timing(&mut self, timing: Timing) {
        self.settings.timing = timing;
    }

    /// Sets the speaking rate, from 0.01 to 100. [`Timing::HtsAlign`] ignores it, as hts_engine does.
    pub fn set_speed(&mut self, speed: f64) -> Result<()> {
        self.settings.speed = within(speed, 0.01..=100.0, "the speed must be from 0.01 to 100")?;
        Ok(())
    }

    /// Shifts the whole contour, by -120 to 120 semitones.
    pub fn set_semitones(&mut self, semitones: f64) -> Result<()> {
        self.settings.semitones =
            within(semitones, -120.0..=120.0, "the shift must be from -120 to 120 semitones")?;
        Ok(())
    }

    /// Sets the voiced weight, from 0 to 1, above which a state is voiced. The default is 0.5.
    pub fn set_voicing_threshold(&mut self, threshold: f64) -> Result<()> {
        self.settings.voicing_threshold =
            within(threshold, 0.0..=1.0, "the voicing threshold must be from 0 to 1")?;
        Ok(())
    }

    /// Turns global variance on or off. It has no effect on a voice that has none.
    pub fn set_gv(&mut self, enabled: bool) {
        self.settings.global_variance = Some(enabled);
    }

    /// Scales the variance that global variance aims for, by 0 to 100.
    pub fn set_gv_weight(&mut self, weight: f64) -> Result<()> {
        self.settings.gv_weight = within(weight, 0.0..=100.0, "the GV weight must be from 0 to 100")?;
        Ok(())
    }

    /// Sets a boosted voice's liveliness, from 0 to 3. The default, 0, is the most accurate contour, and 1
    /// has the speaker's spread. Other families ignore it.
    pub fn set_liveliness(&mut self, liveliness: f64) -> Result<()> {
        self.settings.liveliness = within(liveliness, 0.0..=3.0, "the liveliness must be from 0 to 3")?;
        Ok(())
    }

    /// Maps the voice's mean and deviation in Hz to another speaker's, as Festival's `int_lr_params` do.
    /// The mean is from 20 to 2000 Hz and the deviation from 0 to 1000; `None` is the voice's own.
    pub fn set_speaker(&mut self, speaker: Option<Speaker>) -> Result<()> {
        if let Some(Speaker { mean, deviation }) = speaker {
            within(mean, 20.0..=2000.0, "the speaker's mean must be from 20 to 2000 Hz")?;
            within(deviation, 0.0..=1000.0, "the speaker's deviation must be from 0 to 1000 Hz")?;
        }
        self.settings.speaker = speaker;
        Ok(())
    }

    /// Sets the output's frame period, from 0.0001 to 1 second. The speaking rate stays the same.
    pub fn set_frame_period(&mut self, seconds: f64) -> Result<()> {
        within(seconds, 1e-4..=1.0, "the frame period must be from 0.0001 to 1 second")?;
        // Decimal periods become whole ticks, so that times halfway between frames round one way.
        let ticks = seconds * TICKS_PER_SECOND;
        let whole = libm::round(ticks);
        self.settings.frame_ticks = Some(if (ticks - whole).abs() < 1e-2 { whole } else { ticks });
        Ok(())
    }
}
