//! Interpolation between voices, as hts_engine's `-i`.

use super::generator::Generator;
use super::voice::Voice;
use crate::error::{Error, ErrorKind, Result, ensure, ensure_within};
use crate::family::FamilyModel;
use crate::limits;
use crate::model::mlpg::Windows;
use crate::voice::bytes::F64;
use crate::voice::metadata::Speaker;

/// Gaussians on different movements cannot be averaged. Files may spell a coefficient to fewer places.
fn same_windows(a: &Windows<'_>, b: &Windows<'_>) -> bool {
    let same_taps = |(a, b): (&[F64], &[F64])| {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a.get() - b.get()).abs() < 1e-5)
    };
    a.count() == b.count() && a.0.iter().zip(b.0.iter()).all(same_taps)
}

/// Voices mix in ln F0, so their means do geometrically, and their deviations as shares of the mean.
fn blended_speaker(voices: &[(&Voice<'_>, f64)], total: f64) -> Speaker {
    let average = |of: fn(Speaker) -> f64| -> f64 {
        voices.iter().map(|(voice, weight)| weight / total * of(voice.speaker())).sum()
    };
    let mean = libm::exp(average(|speaker| libm::log(speaker.mean)));
    Speaker { mean, deviation: mean * average(|speaker| speaker.deviation / speaker.mean) }
}

fn compatible(a: &FamilyModel<'_>, b: &FamilyModel<'_>) -> bool {
    let streams_agree = a.streams().zip(b.streams()).all(|(a, b)| {
        (a.role, a.dimensions, a.flags) == (b.role, b.dimensions, b.flags)
            && same_windows(&a.windows, &b.windows)
    });
    a.needs().interpolates
        && a.metadata.family == b.metadata.family
        && a.metadata.frame_ticks() == b.metadata.frame_ticks()
        && a.shape() == b.shape()
        && streams_agree
}

impl<'a> Generator<'a> {
    /// A generator for a weighted sum of HMM voices with the same states, windows and frame period.
    /// The weights are scaled to sum to one.
    pub fn interpolating(voices: &[(&Voice<'a>, f64)]) -> Result<Self> {
        ensure_within(voices.len(), limits::MIXED_VOICES, "the number of voices is over the limit of")?;
        let total: f64 = voices.iter().map(|(_, weight)| weight).sum();
        let usable = total.is_finite() && total > 0.0 && voices.iter().all(|(_, weight)| *weight >= 0.0);
        ensure(
            usable,
            ErrorKind::InvalidArgument,
            "voice weights must be finite, not negative, and not all zero",
        )?;
        let (first, weight) = voices[0];
        let mut generator = Self::new(first);
        generator.weight = weight / total;
        generator.settings.blend = (voices.len() > 1).then(|| blended_speaker(voices, total));
        for (index, &(voice, weight)) in voices.iter().enumerate().skip(1) {
            if !compatible(&first.model()?, &voice.model()?) {
                let cause =
                    "only HMM voices with the same states, windows, GV and frame period mix; see voice";
                return Err(Error::new(ErrorKind::Unsupported, cause).about(index + 1));
            }
            generator.others.push((voice.clone(), weight / total));
        }
        Ok(generator)
    }
}
