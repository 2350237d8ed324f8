//! Stands in for global variance, which needs a whole utterance: each frame is scaled about a running
//! mean, by what would give the frames so far the variance wanted.

use crate::math;

/// The running moments forget over this many seconds of voiced speech.
const MEMORY: f64 = 4.0;
/// They start as this many seconds at the speaker's mean, with this share of the variance wanted.
const PRIOR: (f64, f64) = (1.0, 0.7);
/// However level the contour has been, its movements grow no more than this.
const LARGEST_SCALE: f64 = 2.0;

pub(super) struct OnlineGv {
    period: f64,
    seconds: f64,
    mean: f64,
    variance: Option<f64>,
}

impl OnlineGv {
    pub fn new(mean: f64, period: f64) -> Self {
        Self { period, seconds: PRIOR.0, mean, variance: None }
    }

    /// `usual` is the voice's variance of ln F0, and `weight` the host's scale for it.
    pub fn restore(&mut self, value: f32, usual: f64, weight: f64) -> f32 {
        self.seconds = (self.seconds + self.period).min(MEMORY.max(self.period));
        let (share, offset) = (self.period / self.seconds, f64::from(value) - self.mean);
        let variance = (1.0 - share) * (self.variance.unwrap_or(PRIOR.1 * usual) + share * offset * offset);
        (self.mean, self.variance) = (self.mean + share * offset, Some(variance));
        let scale = math::sqrt(usual / variance).min(LARGEST_SCALE) * math::sqrt(weight);
        (self.mean + scale * (f64::from(value) - self.mean)) as f32
    }
}
