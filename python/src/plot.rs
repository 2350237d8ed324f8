//! A contour as a picture.

use crate::convert::{Array, Outcome};
use intone::Label;
use intone::plot::{Figure, Panel, Series};
use pyo3::prelude::*;

/// Each label comes with the frames that it was given.
#[pyfunction]
pub fn plot(
    py: Python<'_>,
    hz: Array<f32>,
    frame_period: f64,
    labels: Vec<(Vec<u8>, [i64; 2])>,
    title: &str,
    size: Option<(u32, u32)>,
    png: bool,
) -> Outcome<Vec<u8>> {
    py.detach(|| {
        let ticks = |frame: i64| (frame as f64 * frame_period * 1e7).round() as i64;
        let timed = labels.iter().map(|(text, [start, end])| Label::timed(text, ticks(*start), ticks(*end)));
        // An imported voice plays labels of any layout, but only those of a known one can be drawn.
        let bands = Panel::utterance(&Vec::from_iter(timed), None).ok().filter(|_| !labels.is_empty());
        let panel = bands.unwrap_or_else(|| Panel::new("F0 (Hz)").logarithmic());
        let mut figure = Figure::new(title).panel(panel.series(Series::contour("", &hz.0, frame_period)));
        if let Some((width, height)) = size {
            figure = figure.size(width, height);
        }
        Ok(if png { figure.to_png()? } else { figure.to_svg()?.into_bytes() })
    })
}
