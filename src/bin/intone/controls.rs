//! The options that edit a contour.

use crate::output::{Outcome, warn};
use intone::io::LabelFile;
use intone::{Contour, Edit, Form, Generator};

/// Labels or words, counted from 1, with both ends included.
#[derive(Clone, Copy)]
struct Span {
    words: bool,
    first: usize,
    last: usize,
}

#[derive(Clone, Copy)]
struct Spanned(Edit, Option<Span>);

fn span(text: &str) -> Option<Span> {
    let (words, numbers) = text.strip_prefix('w').map_or((false, text), |numbers| (true, numbers));
    let (first, last) = numbers.split_once('-').unwrap_or((numbers, numbers));
    Some(Span { words, first: first.parse().ok()?, last: last.parse().ok()? })
        .filter(|span| (1..=span.last).contains(&span.first))
}

fn spanned(text: &str, edit: fn(f64) -> Edit) -> Result<Spanned, String> {
    let (value, place) = text.split_once('@').map_or((text, None), |(value, place)| (value, Some(place)));
    let place =
        place.map(|place| span(place).ok_or(format!("`{place}` is not a span such as 4, 4-9, w2 or w2-3")));
    Ok(Spanned(edit(value.parse().map_err(|_| format!("`{value}` is not a number"))?), place.transpose()?))
}

fn shift(text: &str) -> Result<Spanned, String> {
    match text.to_lowercase() {
        text if text.contains("hz") => spanned(&text.replacen("hz", "", 1), Edit::Hz),
        text if text.contains("st") => spanned(&text.replacen("st", "", 1), Edit::Semitones),
        _ => Err("it needs a unit: st or Hz".into()),
    }
}

fn pin(text: &str) -> Result<(f64, f64), &'static str> {
    text.split_once(':')
        .and_then(|(time, hz)| time.parse().ok().zip(hz.parse().ok()))
        .ok_or("it must be two numbers with a colon between")
}

#[derive(clap::Args)]
#[command(
    next_help_heading = "Prosody (each may be repeated; SPAN is labels such as 4-9 or words such as w2, from 1)"
)]
pub struct Controls {
    /// Shift by semitones or Hz, as in +2st or -20Hz@w3
    #[arg(long, value_name = "AMOUNT[@SPAN]", value_parser = shift, allow_hyphen_values = true)]
    shift: Vec<Spanned>,
    /// Set the mean F0
    #[arg(long, value_name = "HZ[@SPAN]", value_parser = |text: &str| spanned(text, Edit::Mean))]
    mean: Vec<Spanned>,
    /// Scale the pitch range; 0 is a monotone
    #[arg(long, value_name = "SCALE[@SPAN]", value_parser = |text: &str| spanned(text, Edit::Range))]
    range: Vec<Spanned>,
    /// Emphasise: 1 is moderate, 2 strong, -1 reduced
    #[arg(long, value_name = "STRENGTH@SPAN", value_parser = |text: &str| spanned(text, Edit::Emphasis), allow_hyphen_values = true)]
    emphasis: Vec<Spanned>,
    /// End with a rise, or if negative a fall, of this many semitones
    #[arg(long, value_name = "SEMITONES[@SPAN]", value_parser = |text: &str| spanned(text, Edit::Ending), allow_hyphen_values = true)]
    ending: Vec<Spanned>,
    /// Pass through this F0 at this time
    #[arg(long, value_name = "SECONDS:HZ", value_parser = pin)]
    pin: Vec<(f64, f64)>,
}

impl Controls {
    pub fn warn_of_idle_pins(&self, contour: &Contour<'_>) {
        let frames = if self.pin.is_empty() { Vec::new() } else { contour.to_vec(Form::Hz) };
        let period = contour.frame_period();
        for (time, hz) in &self.pin {
            let own = (time / period + 1e-6) as usize;
            let nearest = (0..frames.len())
                .filter(|&frame| frames[frame] > 0.0)
                .min_by_key(|frame| frame.abs_diff(own));
            if nearest != Some(own.min(frames.len().saturating_sub(1))) {
                let advice = nearest
                    .map(|frame| format!("; the nearest voiced one is at {:.3} s", frame as f64 * period));
                warn(format_args!(
                    "--pin {time}:{hz} falls on an unvoiced frame, which has no F0 to set{}",
                    advice.unwrap_or_default()
                ));
            }
        }
    }

    pub fn apply(&self, generator: &mut Generator<'_>, file: &LabelFile) -> Outcome {
        for &Spanned(edit, span) in
            [&self.range, &self.mean, &self.shift, &self.emphasis, &self.ending].into_iter().flatten()
        {
            let labels = match span {
                None => 0..usize::MAX,
                Some(Span { words: false, first, last }) => first - 1..last,
                Some(Span { words: true, first, last }) => {
                    let words = file.words()?;
                    let end = words
                        .get(last - 1)
                        .ok_or(format!("there is no word {last}: the labels have {}", words.len()))?;
                    words[first - 1].start..end.end
                }
            };
            generator.add_edit(labels, edit)?;
        }
        Ok(self.pin.iter().try_for_each(|&(time, hz)| generator.add_pin(time, hz))?)
    }
}
