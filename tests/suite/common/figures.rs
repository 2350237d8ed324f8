//! Measured figures, held to the values in `tests/figures.txt`.

use intone::analysis::Scores;
use std::collections::BTreeMap;
use std::fs;
use std::sync::Mutex;

const TOLERANCE: f64 = 0.01;
/// The rounding of ln F0 in single precision.
const NOISE: f64 = 1e-6;

/// Asserts that a figure is within 1% of the recorded one, which is 0 if none is listed. A gain fails too, so that
/// the record stays tight. With `INTONE_RECORD_FIGURES=1` it records a figure that would fail.
#[track_caller]
pub fn assert_figure(name: &str, value: impl Into<f64>) {
    static FILE: Mutex<()> = Mutex::new(());
    let (value, path) = (value.into(), super::root().join("tests/figures.txt"));
    println!("{name}: {value:.3e}");
    assert!(value.is_finite(), "{name} is {value}");

    let lock = FILE.lock().unwrap();
    let text = fs::read_to_string(&path).unwrap();
    let mut figures: BTreeMap<_, _> = text.lines().map(|line| line.rsplit_once(" = ").unwrap()).collect();
    let recorded: f64 = figures.get(name).map_or(0.0, |figure| figure.parse().unwrap());
    if (value - recorded).abs() <= (TOLERANCE * recorded.abs()).max(NOISE) {
        return;
    }
    if std::env::var("INTONE_RECORD_FIGURES").as_deref() != Ok("1") {
        drop(lock);
        panic!("{name} is {value}, not {recorded}; if that is meant, run with INTONE_RECORD_FIGURES=1");
    }
    let four_digits = format!("{value:.3e}").parse::<f64>().unwrap().to_string();
    figures.insert(name, &four_digits);
    let lines: String = figures.iter().map(|(name, figure)| format!("{name} = {figure}\n")).collect();
    fs::write(path, lines).unwrap();
}

/// The same for the RMSE, the voicing error and the correlation.
#[track_caller]
pub fn assert_scores(name: &str, scores: &Scores) {
    assert_figure(&format!("{name}: RMSE"), scores.rmse);
    assert_figure(&format!("{name}: voicing error"), scores.voicing_error);
    assert_figure(&format!("{name}: correlation"), scores.correlation);
}
