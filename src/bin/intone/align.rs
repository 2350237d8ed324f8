//! `intone align`.

use crate::output::{Outcome, keep_inputs, tell};
use crate::progress::{use_threads, with_bar};
use intone::FrontEnd;
use intone::train::{Alignment, align};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder of recordings with their text, or with no --front-end their labels
    #[arg(long, value_name = "DIR")]
    corpus: PathBuf,
    /// A file that names the recordings to use, one per line [default: all]
    #[arg(long, value_name = "FILE")]
    list: Option<PathBuf>,
    /// What reads the text: espeak:LANGUAGE, festival:VOICE, flite:VOICE or open-jtalk
    #[arg(long, value_name = "F")]
    front_end: Option<FrontEnd>,
    /// The corpus folder to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Also write TextGrids, for checking in Praat
    #[arg(long, alias = "textgrid")]
    textgrids: bool,
    /// As for train. Aligning draws no random numbers, so every seed gives the same result
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

/// Aligns with progress, and names what is left out.
pub fn align_and_tell(
    corpus: &Path,
    list: Option<&Path>,
    front_end: Option<&FrontEnd>,
) -> Outcome<Alignment> {
    let alignment = with_bar(|report| align(corpus, list, front_end, report))?;
    alignment.left_out.iter().for_each(|left| tell(format_args!("left out {}: {}", left.name, left.reason)));
    Ok(alignment)
}

impl Arguments {
    pub fn run(self) -> Outcome {
        Alignment::check_folder(&self.output)?;
        keep_inputs([&self.output], [&self.corpus])?;
        use_threads(self.threads)?;
        let alignment = align_and_tell(&self.corpus, self.list.as_deref(), self.front_end.as_ref())?;
        alignment.write(&self.output, self.textgrids)?;
        let (aligned, left_out) = (alignment.corpus.recordings.len(), alignment.left_out.len());
        tell(format_args!(
            "wrote {} with {aligned} recordings; {left_out} are left out",
            self.output.display()
        ));
        Ok(())
    }
}
