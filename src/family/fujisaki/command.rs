//! Commands, and their responses.
//!
//! ln F0(t) = ln Fb + Σ Ap Gp(t − T0) + Σ Aa (Ga(t − T1) − Ga(t − T2))

use crate::vector::exp;
use core::ops::Range;

/// The natural angular frequencies of the two critically damped filters, and the accent's ceiling.
const ALPHA: f32 = 3.0;
const BETA: f32 = 20.0;
const GAMMA: f32 = 0.9;
/// Seconds until Ga reaches the ceiling, and until Gp is under a thousandth of its peak.
const ACCENT_REACH: f64 = 0.194_486;
pub(super) const PHRASE_REACH: f64 = 3.5;

/// One of the three parts whose sum is ln F0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layer {
    /// The base frequency and the slow rise and fall of each phrase, in ln Hz.
    Phrase,
    /// The humps of accents, stresses and tones.
    Accent,
    /// What the other two miss, mostly the effects of single phones. It is 0 where unvoiced.
    Residual,
}

/// Which filter a command drives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CommandKind {
    /// An impulse at the onset.
    Phrase,
    /// A step up at the onset and down at the offset.
    Accent,
}

impl CommandKind {
    pub(crate) fn layer(self) -> Layer {
        match self {
            Self::Phrase => Layer::Phrase,
            Self::Accent => Layer::Accent,
        }
    }
}

/// A command of Fujisaki's model. `docs/fujisaki.md` gives the responses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Command {
    /// Which filter it drives.
    pub kind: CommandKind,
    /// Seconds from the start of the utterance. It may be negative.
    pub onset: f64,
    /// When an accent command ends. A phrase command's is its onset, and is not read.
    pub offset: f64,
    /// Its size, on the scale of ln F0.
    pub amplitude: f64,
    /// The first label of the phrase, syllable or mora that it belongs to. It is not read.
    pub label: usize,
}

/// Gp(t) = α² t exp(−αt), and its slope.
fn impulse_response(time: f64) -> [f32; 2] {
    if !(0.0..PHRASE_REACH).contains(&time) {
        return [0.0; 2];
    }
    let scaled = ALPHA * time as f32;
    let decay = ALPHA * exp(-scaled);
    [scaled * decay, ALPHA * (1.0 - scaled) * decay]
}

/// Ga(t) = min(1 − (1 + βt) exp(−βt), γ), and its slope.
fn step_response(time: f64) -> [f32; 2] {
    if !(0.0..ACCENT_REACH).contains(&time) {
        return [if time > 0.0 { GAMMA } else { 0.0 }, 0.0];
    }
    let scaled = BETA * time as f32;
    let decay = exp(-scaled);
    [1.0 - (1.0 + scaled) * decay, BETA * scaled * decay]
}

impl Command {
    /// What the command adds to ln F0 at `time` seconds.
    pub fn response(&self, time: f64) -> f64 {
        self.amplitude * f64::from(self.slopes(time)[0])
    }

    /// The derivatives of the response by the amplitude, the onset and the offset.
    pub(super) fn slopes(&self, time: f64) -> [f32; 3] {
        let (rise, fall) = match self.kind {
            CommandKind::Phrase => (impulse_response(time - self.onset), [0.0; 2]),
            CommandKind::Accent => (step_response(time - self.onset), step_response(time - self.offset)),
        };
        let amplitude = self.amplitude as f32;
        [rise[0] - fall[0], -amplitude * rise[1], amplitude * fall[1]]
    }

    /// The times outside which the response is 0.
    pub(super) fn reach(&self) -> Range<f64> {
        match self.kind {
            CommandKind::Phrase => self.onset..self.onset + PHRASE_REACH,
            CommandKind::Accent => self.onset..self.offset + ACCENT_REACH,
        }
    }

    /// The response at the centre of each frame that it reaches, of `count` frames.
    pub(crate) fn frames(self, period: f64, count: usize) -> impl Iterator<Item = (usize, f64)> {
        let Range { start, end } = self.reach();
        let frames = (start / period) as usize..((end / period + 1.0) as usize).min(count);
        frames.map(move |frame| (frame, self.response((frame as f64 + 0.5) * period)))
    }
}
