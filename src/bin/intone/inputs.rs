//! Reading the label file and the frame period that several commands take.

use crate::output::{Outcome, warn};
use intone::Voice;
use intone::io::{Alphabet, LabelFile};
use std::ops::RangeInclusive;
use std::path::Path;

#[derive(clap::Args, Clone, Copy)]
pub struct Spelling {
    /// How bare phones are spelled: arpabet, pinyin, festvox-ru, open-jtalk, ipa (digits are tones) or ipa-stress
    /// [default: the voice's, or what the phones show]
    #[arg(long, value_name = "A")]
    pub alphabet: Option<Alphabet>,
}

impl Spelling {
    /// Reads a label file for a voice, if there is one, and tells its warnings.
    pub fn read(&self, path: &Path, voice: Option<&Voice<'_>>) -> intone::Result<LabelFile> {
        let mut file = LabelFile::read(path)?;
        file.warnings().for_each(warn);
        self.apply(&mut file, voice);
        Ok(file)
    }

    pub fn apply(&self, file: &mut LabelFile, voice: Option<&Voice<'_>>) {
        match (self.alphabet, voice) {
            (Some(alphabet), _) => file.set_alphabet(alphabet),
            (None, Some(voice)) => file.suit(voice),
            (None, None) => {}
        }
    }
}

/// The frame periods in milliseconds that a contour may have, and those of F0 that is analysed.
pub const ANY_PERIOD: RangeInclusive<f64> = 0.1..=1000.0;
pub const ANALYSED_PERIOD: RangeInclusive<f64> = 0.5..=100.0;

/// `--frame-period` in seconds.
pub fn frame_period(milliseconds: f64, allowed: RangeInclusive<f64>) -> Outcome<f64> {
    if allowed.contains(&milliseconds) {
        return Ok(milliseconds / 1e3);
    }
    let (least, most, meant) = (allowed.start(), allowed.end(), (milliseconds * 1e9).round() / 1e6);
    let advice = allowed
        .contains(&meant)
        .then(|| format!("; for {milliseconds} seconds, write --frame-period {meant}"));
    Err(format!(
        "the frame period must be from {least} to {most} ms, not {milliseconds} ms{}",
        advice.unwrap_or_default()
    )
    .into())
}
