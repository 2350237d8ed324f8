//! `intone train`.

use crate::corpus::Source;
use crate::output::{Outcome, deliver, tell};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressStyle};
use intone::train::{Options, Progress, Streams};
use intone::{Family, Intonation, Schema};
use std::path::PathBuf;

fn families() -> impl TypedValueParser<Value = Family> {
    PossibleValuesParser::new(Family::ALL.iter().map(|family| family.name())).try_map(|name| {
        Family::ALL.iter().copied().find(|family| family.name() == name).ok_or("no such method")
    })
}

fn forms() -> impl TypedValueParser<Value = Streams> {
    PossibleValuesParser::new(Streams::ALL.iter().map(|form| form.name()))
        .try_map(|name| Streams::ALL.iter().copied().find(|form| form.name() == name).ok_or("no such form"))
}

#[derive(clap::Args)]
pub struct Arguments {
    /// The kind of model
    #[arg(long, value_parser = families(), default_value = Options::default().method.name())]
    #[arg(default_value_if("spectrum", "true", "hmm"))]
    method: Family,
    #[command(flatten)]
    source: Source,
    /// The voice to write
    #[arg(short, long, value_name = "V.intone")]
    output: PathBuf,
    /// A TOML file with the labels' layout or phone classes
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    /// The language's accents and endings: a built-in table such as en or ru, or a TOML file [default: by language]
    #[arg(long, value_name = "TABLE")]
    intonation: Option<PathBuf>,
    /// The language's code, such as de, by which hosts choose the voice [default: what the phones imply]
    #[arg(long, value_name = "CODE")]
    language: Option<String>,
    /// The features to use: default, all, phones, hts, LEVEL.*, a key or a feature; a leading - removes
    #[arg(long, value_name = "F,F...", value_delimiter = ',', allow_hyphen_values = true)]
    factors: Vec<String>,
    /// Keep utterances whose F0 looks mistracked
    #[arg(long)]
    keep_all: bool,
    /// Seed for the methods that draw random numbers
    #[arg(long, default_value_t = Options::default().seed)]
    seed: u64,
    /// Threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Whose speech it is, stored in the voice
    #[arg(long, value_name = "TEXT")]
    credit: Option<String>,
    /// A licence to store in the voice [default: the corpus's LICENSE]
    #[arg(long, value_name = "FILE")]
    licence: Option<PathBuf>,

    /// A .hed file whose questions replace the generated ones
    #[arg(long, value_name = "FILE", help_heading = "HMM")]
    questions: Option<PathBuf>,
    /// States per phone
    #[arg(long, value_name = "N", help_heading = "HMM", default_value_t = Options::default().states)]
    states: usize,
    /// 1 for F0 alone, 2 to add its delta, 3 to add its acceleration
    #[arg(long, value_name = "N", help_heading = "HMM", default_value_t = Options::default().windows)]
    windows: usize,
    /// Make the voice use global variance by default
    #[arg(long, help_heading = "HMM")]
    gv: bool,
    /// Scales the cost of a leaf; larger values give smaller trees
    #[arg(long, value_name = "X", help_heading = "HMM", default_value_t = Options::default().mdl_factor)]
    mdl_factor: f64,
    #[command(flatten)]
    spectrum: crate::spectrum::Settings,

    /// How many classes of accent to find, if the labels name none
    #[arg(long, value_name = "N", help_heading = "LR", default_value_t = Options::default().accent_classes)]
    accent_classes: usize,
    /// Leave out the features for phrase-final words, penultimate syllables and parts of speech
    #[arg(long, help_heading = "LR")]
    no_language_features: bool,
    /// Give every utterance the corpus's mean and deviation first
    #[arg(long, help_heading = "LR")]
    z_score: bool,
    /// Make the baseline instead: a hat on each content word, over a declining line
    #[arg(long, help_heading = "LR", conflicts_with_all = ["accent_classes", "no_language_features"])]
    hat: bool,
    /// Clusters for each shape, or 0 for no clustering [default: chosen from the data]
    #[arg(long, value_name = "N", help_heading = "T-Tilt")]
    clusters: Option<usize>,
    /// Do not predict each syllable's shape first
    #[arg(long, help_heading = "T-Tilt")]
    no_shapes: bool,
    /// Take the likeliest shape and cluster, as the paper does, and do not weight them all
    #[arg(long, help_heading = "T-Tilt")]
    likeliest: bool,
    /// Whether the phrase and accent layers are summed, a stream each, or a vector [default: vector]
    #[arg(long, value_name = "FORM", help_heading = "Fujisaki", value_parser = forms())]
    streams: Option<Streams>,
}

impl Arguments {
    fn options(&self) -> Outcome<Options> {
        let mut options = Options::default();
        (options.method, options.seed, options.credit) = (self.method, self.seed, self.credit.clone());
        (options.factors, options.questions) = (self.factors.clone(), self.questions.clone());
        (options.states, options.windows, options.gv, options.mdl_factor) =
            (self.states, self.windows, self.gv, self.mdl_factor);
        (options.accent_classes, options.language_features) =
            (self.accent_classes, !self.no_language_features);
        (options.z_score, options.hat) = (self.z_score, self.hat);
        (options.shapes, options.clusters, options.likeliest) =
            (!self.no_shapes, self.clusters, self.likeliest);
        options.language.clone_from(&self.language);
        options.streams = self.streams.unwrap_or_default();
        options.spectrum = self.spectrum.analysis();
        options.schema = self.schema.as_ref().map(Schema::read).transpose()?;
        options.intonation = self.intonation.as_ref().map(Intonation::open).transpose()?;
        options.licence = self.licence.as_deref().map(intone::io::read_text).transpose()?;
        Ok(options)
    }

    pub fn run(self) -> Outcome {
        let options = self.options()?;
        // Found now, not after the training.
        if let Some(folder) = self.output.parent().filter(|folder| *folder != "" && !folder.is_dir()) {
            return Err(format!("{}: there is no folder {}", self.output.display(), folder.display()).into());
        }
        rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0).into()).build_global()?;
        let mut corpus = self.source.read()?;
        for (name, reason) in if self.keep_all { Vec::new() } else { corpus.reject_faulty() } {
            tell(format_args!("left out {name}: {reason}"));
        }
        corpus.normalise_speakers();

        let bar = ProgressBar::new(1).with_style(ProgressStyle::with_template("{bar:30} {elapsed} {msg}")?);
        let voice = intone::train::train(&corpus, &options, &|progress| show(&bar, progress));
        bar.finish_and_clear();
        let voice = voice?;
        deliver(Some(&self.output), voice.as_bytes())?;
        let (utterances, size) = (corpus.recordings.len(), voice.as_bytes().len());
        tell(format_args!("wrote {} ({size} bytes) from {utterances} utterances", self.output.display()));
        Ok(())
    }
}

fn show(bar: &ProgressBar, progress: Progress<'_>) {
    let line = match progress {
        Progress::Step { stage, done, total } => {
            bar.set_length(total as u64);
            bar.set_position(done as u64);
            let changed = bar.message() != stage;
            bar.set_message(stage.to_string());
            // A log file gets a line for each stage in place of the bar.
            if !(changed && bar.is_hidden()) {
                return;
            }
            format!("{stage} ({} of {total})", done + 1)
        }
        Progress::Likelihood { pass, per_frame } => {
            format!("pass {pass}: log-likelihood {per_frame:.5} per frame")
        }
        Progress::SilentQuestions { names } => {
            format!("{} questions never fire: {}", names.len(), names.join(", "))
        }
        _ => return,
    };
    bar.suspend(|| tell(line));
}
