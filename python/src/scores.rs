//! Scoring contours and voices.

use crate::background::Supervisor;
use crate::convert::{Array, Outcome};
use crate::corpus::Source;
use crate::generator::Generator;
use crate::voice::Voice;
use intone::analysis;
use pyo3::prelude::*;

#[derive(IntoPyObject)]
pub struct Scores {
    rmse: f64,
    rmse_hz: f64,
    correlation: f64,
    voicing_error: f64,
    spread: f64,
    frames: usize,
    voiced_frames: usize,
}

impl From<analysis::Scores> for Scores {
    fn from(scores: analysis::Scores) -> Self {
        let analysis::Scores {
            rmse, rmse_hz, correlation, voicing_error, spread, frames, voiced_frames, ..
        } = scores;
        Self { rmse, rmse_hz, correlation, voicing_error, spread, frames, voiced_frames }
    }
}

#[pyfunction]
pub fn score(py: Python<'_>, generated: Array<f32>, reference: Array<f32>) -> Scores {
    py.detach(|| analysis::Scores::between(&generated.0, &reference.0).into())
}

#[derive(IntoPyObject)]
pub struct Evaluation {
    total: Scores,
    utterances: Vec<(String, Scores)>,
}

#[pyfunction]
pub fn evaluate(
    py: Python<'_>,
    generator: Py<Generator>,
    voice: Py<Voice>,
    corpus: Source,
    time_aligned: bool,
    supervisor: Supervisor,
) -> Outcome<Evaluation> {
    supervisor.run(py, move |reporter| {
        let mut corpus = corpus.read_for(&voice.get().0, reporter)?;
        if corpus.speakers.len() > 1 {
            corpus.normalise_speakers();
        }
        let evaluate = if time_aligned { analysis::evaluate_time_aligned } else { analysis::evaluate };
        let evaluation = evaluate(&mut generator.get().lock(), &corpus)?;
        let utterances = evaluation.utterances().map(|(name, scores)| (name.into(), scores.into()));
        Ok(Evaluation { total: evaluation.total().into(), utterances: utterances.collect() })
    })
}
