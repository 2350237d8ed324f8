//! The corpora, and voices trained on small parts of them.

use intone::corpus::{self, Corpus};
use intone::train::{Options, train};
use intone::{Family, Form, Generator, Label, Voice};
use std::path::PathBuf;

/// The folder of `own`, which is always there, or of a real corpus in `../shared`.
pub fn corpus_folder(name: &str) -> PathBuf {
    if name == "own" { super::own_corpus::FOLDER.clone() } else { super::shared("corpora").join(name) }
}

/// The English corpora that are there.
pub fn english_corpora() -> impl Iterator<Item = &'static str> {
    ["own"].into_iter().chain(super::has_shared().then_some("en"))
}

/// Up to `count` utterances from all over one of a corpus's lists.
pub fn corpus(name: &str, list: &str, count: usize) -> Corpus {
    let folder = corpus_folder(name);
    let mut options = corpus::Options::default();
    options.list = Some(folder.join(list).with_extension("list"));
    let mut corpus = Corpus::read(&folder, &options, &|_, _| ()).unwrap();
    let step = (corpus.recordings.len() / count).max(1);
    corpus.recordings = corpus.recordings.into_iter().step_by(step).take(count).collect();
    corpus
}

pub fn options(method: Family) -> Options {
    let mut options = Options::default();
    options.method = method;
    options
}

pub fn trained(corpus: &Corpus, options: &Options) -> Voice<'static> {
    train(corpus, options, &|_| ()).unwrap()
}

/// A generator of the model's own contour, without expression.
pub fn average<'a>(voice: &Voice<'a>) -> Generator<'a> {
    let mut generator = Generator::new(voice);
    generator.set_expression(0.0).unwrap();
    generator
}

pub fn average_log_f0(voice: &Voice<'_>, labels: &[Label<'_>]) -> Vec<f32> {
    average(voice).generate(labels).unwrap().to_vec(Form::Log)
}

pub fn log_f0(voice: &Voice<'_>, labels: &[Label<'_>]) -> Vec<f32> {
    Generator::new(voice).generate(labels).unwrap().to_vec(Form::Log)
}

/// The plain labels that say what a file of Festival's full-context labels says.
pub fn plain_english(labels: &[Label<'_>]) -> String {
    let line = |label: &Label<'_>| {
        let text = std::str::from_utf8(label.text).unwrap();
        let field = |section: &str, left: char, right: char| {
            let section = &text[text.find(section).unwrap()..];
            section.split_once(left).unwrap().1.split(right).next().unwrap()
        };
        let mut line = format!("{} {} {}", label.start.unwrap(), label.end.unwrap(), field("^", '-', '+'));
        if field("^", '-', '+') == "pau" {
            line += " start=word";
        } else if field("^", '@', '_') == "1" {
            // Festival numbers phrases afresh in each sentence.
            let first_phrase = if field("/B:", '&', '-') == "1" { field("/H:", '@', '=') } else { "0" };
            let level = [
                ("sentence", first_phrase),
                ("phrase", field("/B:", '&', '-')),
                ("word", field("/B:", '@', '-')),
                ("syllable", "1"),
            ];
            line += &format!(" start={}", level.iter().find(|level| level.1 == "1").unwrap().0);
            line += &format!(" stress={} accent={}", field("/B:", ':', '-'), field("/B:", '-', '-'));
            line += &format!(" pos={} end_tone={}", field("/E:", ':', '+'), field("/H:", '|', '/'));
        }
        line + "\n"
    };
    labels.iter().map(line).collect()
}
