//! The arguments that name a corpus.

use crate::output::{Outcome, tell};
use indicatif::{ProgressBar, ProgressStyle};
use intone::corpus::{Corpus, Options};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Source {
    /// A folder of labels, with F0 or audio of the same names
    #[arg(long, value_name = "DIR")]
    pub corpus: PathBuf,
    /// A file that names the recordings to use, one per line, such as metadata.csv [default: all]
    #[arg(long, value_name = "FILE")]
    pub list: Option<PathBuf>,
    /// The time between F0 values, in milliseconds
    #[arg(long, value_name = "MS", default_value_t = 5.0)]
    pub frame_period: f64,
    /// Skip the statistical checks that the F0 is in Hz and follows the labels, and that those are of one phone set
    #[arg(long)]
    pub trust_corpus: bool,
}

impl Source {
    /// Reads the corpus, with a progress bar if standard error is a terminal.
    pub fn read(&self) -> Outcome<Corpus> {
        let mut options = Options::default();
        options.list.clone_from(&self.list);
        options.frame_period = self.frame_period / 1e3;
        options.trusted = self.trust_corpus;
        let style = ProgressStyle::with_template("Reading the corpus {wide_bar} {pos}/{len}")?;
        let bar = ProgressBar::no_length().with_style(style);
        let corpus = Corpus::read(&self.corpus, &options, &|done, total| {
            bar.set_length(total as u64);
            bar.set_position(done as u64);
        });
        bar.finish_and_clear();
        let corpus = corpus?;
        corpus.notes.iter().for_each(|note| tell(format_args!("intone: {note}")));
        Ok(corpus)
    }
}
