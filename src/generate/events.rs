//! The T-Tilt events behind a contour.

use crate::family::ttilt::curve::{Curve, TiltShape};
use crate::family::ttilt::events;
use crate::model::plan::State;
use crate::model::settings::Settings;
use crate::voice::metadata::{Family, Metadata};
use core::ops::Range;

/// The F0 of one syllable, in the T-Tilt model's five parameters. See `docs/ttilt.md`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TiltEvent {
    /// The index of the syllable's first label.
    pub label: usize,
    /// The syllable's start, in seconds from the start of the utterance.
    pub time: f64,
    /// Its length in seconds.
    pub duration: f64,
    /// The order of the rise and the fall, and their kind of curve.
    pub shape: TiltShape,
    /// F0 at the syllable's start.
    pub start_hz: f64,
    /// The rise plus the fall, in Hz.
    pub amplitude: f64,
    /// The rise less the fall, over their sum: from -1 to 1.
    pub tilt: f64,
    /// Seconds from the syllable's start to the turn.
    pub peak: f64,
}

impl TiltEvent {
    pub(crate) fn new(label: usize, frames: Range<usize>, period: f64, curve: Curve) -> Self {
        let duration = frames.len() as f64 * period;
        Self {
            label,
            time: frames.start as f64 * period,
            duration,
            shape: curve.shape,
            start_hz: curve.start.into(),
            amplitude: curve.amplitude.into(),
            tilt: curve.tilt.into(),
            peak: f64::from(curve.peak) * duration,
        }
    }

    /// F0 at a time in the utterance. Outside the syllable it is that of the nearer end.
    pub fn hz_at(&self, time: f64) -> f64 {
        let place = |seconds: f64| {
            if self.duration > 0.0 { (seconds / self.duration).clamp(0.0, 1.0) as f32 } else { 0.0 }
        };
        let [start, amplitude, tilt] = [self.start_hz, self.amplitude, self.tilt].map(|value| value as f32);
        Curve { shape: self.shape, start, amplitude, tilt, peak: place(self.peak) }
            .at(place(time - self.time))
            .into()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct OwnEvents<'a> {
    pub states: &'a [State],
    pub points: &'a [f32],
    pub metadata: &'a Metadata,
    pub settings: &'a Settings,
}

impl<'a> OwnEvents<'a> {
    pub fn come_with(voice: &Metadata) -> bool {
        voice.family.is(Family::Ttilt)
    }

    pub fn iter(self) -> impl Iterator<Item = TiltEvent> + use<'a> {
        let period = self.metadata.frame_period();
        events(self.states, self.metadata.states, self.points).map(move |(label, frames, curve)| {
            let curve =
                curve.mapped(|hz| self.settings.transpose(self.metadata.speaker, hz.max(1.0).into()) as f32);
            TiltEvent::new(label, frames, period, curve)
        })
    }
}
