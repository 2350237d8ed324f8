//! Labels from text, and measures of their contours in semitones.

use intone::{Form, Generator, Label};
use std::ops::Range;

/// Plain labels that say only the words and their punctuation. Every word is "mah", or "mah-nah" if it is long.
/// A word may be followed by facts, as in `door/accent=H*`.
pub fn spoken(text: &str) -> Vec<String> {
    let mut labels = vec!["pau".to_string()];
    for token in text.split(' ') {
        let (token, facts) = token.split_once('/').unwrap_or((token, ""));
        let word = token.trim_end_matches(|sign: char| !sign.is_alphanumeric());
        let marks = if word == token { "0" } else { &token[word.len()..] };
        labels.extend([
            format!("m start=word word={word} punctuation={marks} {}", facts.replace('/', " ")),
            "aa".into(),
        ]);
        if word.chars().count() > 4 {
            labels.extend(["n start=syllable".into(), "aa".into()]);
        }
        labels.extend((word != token).then(|| "pau".into()));
    }
    labels
}

/// A contour in semitones above 1 Hz, with NaN where unvoiced.
pub struct Tune {
    pub frames: Vec<f32>,
    pub labels: Vec<Range<usize>>,
}

pub fn median(values: impl IntoIterator<Item = f32>) -> f32 {
    quantile(values, 0.5)
}

fn quantile(values: impl IntoIterator<Item = f32>, share: f32) -> f32 {
    let mut values: Vec<f32> = values.into_iter().filter(|value| !value.is_nan()).collect();
    values.sort_by(f32::total_cmp);
    values.get((values.len() as f32 * share) as usize).copied().unwrap_or(f32::NAN)
}

impl Tune {
    pub fn of(generator: &mut Generator<'_>, lines: &[impl AsRef<[u8]>]) -> Self {
        let labels: Vec<_> = lines.iter().map(Label::new).collect();
        let contour = generator.generate(&labels).unwrap();
        let semitones = |hz: f32| if hz > 0.0 { 12.0 * hz.log2() } else { f32::NAN };
        Self {
            frames: contour.to_vec(Form::Hz).into_iter().map(semitones).collect(),
            labels: contour.label_frames().collect(),
        }
    }

    pub fn over(&self, labels: Range<usize>) -> &[f32] {
        &self.frames[self.labels[labels.start].start..self.labels[labels.end - 1].end]
    }

    /// The last 60 ms of voicing.
    pub fn end(&self) -> f32 {
        median(self.frames.iter().rev().copied().filter(|value| !value.is_nan()).take(12))
    }

    pub fn peak(&self) -> f32 {
        quantile(self.frames.iter().copied(), 0.92)
    }

    pub fn level(&self) -> f32 {
        median(self.frames.iter().copied())
    }
}
