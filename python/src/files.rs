//! Files of labels, F0 and audio, and the pitch tracker.

use crate::convert::{self, Array, Outcome};
use intone::analysis::{self, PitchRange};
use intone::io::{self, Audio, LabelFile};
use pyo3::prelude::*;
use std::path::PathBuf;

#[derive(IntoPyObject)]
pub struct Labels {
    lines: Vec<Vec<u8>>,
    warnings: Vec<String>,
}

#[pyfunction]
pub fn read_labels(py: Python<'_>, path: PathBuf, alphabet: Option<&str>) -> Outcome<Labels> {
    py.detach(|| {
        let mut file = LabelFile::read(path)?;
        if let Some(alphabet) = alphabet {
            file.set_alphabet(alphabet.parse()?);
        }
        Ok(Labels { lines: convert::lines(&file), warnings: file.warnings().collect() })
    })
}

#[pyfunction]
pub fn read_f0(py: Python<'_>, path: PathBuf, frame_period: f64) -> Outcome<Array<f32>> {
    Ok(Array(py.detach(|| io::read_f0(path, frame_period))?))
}

#[pyfunction]
pub fn read_audio(py: Python<'_>, path: PathBuf) -> Outcome<(Array<f32>, u32)> {
    let audio = py.detach(|| Audio::read(path))?;
    Ok((Array(audio.samples), audio.sample_rate))
}

#[pyfunction]
pub fn write_file(py: Python<'_>, path: PathBuf, data: &[u8]) -> Outcome {
    Ok(py.detach(|| io::write_atomically(path, data))?)
}

#[pyfunction]
pub fn track_pitch(
    py: Python<'_>,
    samples: Array<f32>,
    sample_rate: u32,
    floor: Option<f64>,
    ceiling: Option<f64>,
    frame_period: f64,
) -> Outcome<Array<f32>> {
    py.detach(|| {
        let audio = Audio { samples: samples.0, sample_rate };
        let found = std::cell::LazyCell::new(|| analysis::find_pitch_range(&[&audio]));
        let range = PitchRange {
            floor: floor.unwrap_or_else(|| found.floor),
            ceiling: ceiling.unwrap_or_else(|| found.ceiling),
        };
        Ok(Array(analysis::track_pitch(&audio, range, frame_period)?))
    })
}
