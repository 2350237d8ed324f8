//! Reading and aligning a corpus, with progress and warnings.

use crate::background::Reporter;
use crate::convert::Outcome;
use intone::FrontEnd;
use intone::corpus::{Corpus, Options};
use intone::train::Alignment;
use pyo3::prelude::*;
use std::path::PathBuf;

/// The attributes of an `intone.Corpus`.
#[derive(FromPyObject)]
pub struct Source {
    pub folder: PathBuf,
    list: Option<PathBuf>,
    frame_period: f64,
    trusted: bool,
}

impl Source {
    pub fn read(&self, reporter: &Reporter) -> Outcome<Corpus> {
        let mut options = Options::default();
        options.list.clone_from(&self.list);
        options.frame_period = self.frame_period;
        options.trusted = self.trusted;
        let progress = |done, total| reporter.step("reading the corpus", done, total);
        let corpus = Corpus::read(&self.folder, &options, &progress)?;
        corpus.notes.iter().for_each(|note| reporter.warn(note.clone()));
        Ok(corpus)
    }

    pub fn align(&self, front_end: Option<&FrontEnd>, reporter: &Reporter) -> Outcome<Alignment> {
        let report = |progress: intone::train::Progress<'_>| reporter.report(progress);
        let alignment = intone::train::align(&self.folder, self.list.as_deref(), front_end, &report)?;
        alignment.left_out.iter().for_each(|left| warn_left_out(reporter, &left.name, &left.reason));
        Ok(alignment)
    }
}

pub fn warn_left_out(reporter: &Reporter, name: &str, reason: &str) {
    reporter.warn(format!("left out {name}: {reason}"));
}
