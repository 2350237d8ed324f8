//! Label files, whatever their format.

use super::{htk, syllables, textgrid};
use crate::error::{Error, Result, ensure_within, fail};
use crate::label::feature::Level;
use crate::label::utterance::LACKS_KEYS;
use crate::schema::outline::outline;
use crate::text::{decode, normalise};
use crate::{Label, limits};
use std::path::Path;
use std::prelude::rust_2024::*;

/// A label as its file has it.
#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub number: usize,
    pub text: Vec<u8>,
    pub start: Option<i64>,
    pub end: Option<i64>,
    /// The word that starts here, where the file says so apart from the label.
    pub word: Option<String>,
}

/// One utterance's labels, which remember the file and lines they came from.
///
/// The format is detected: HTS or HTK labels, a master label file with one entry, a Praat TextGrid, or
/// a Festival segment file. Bare phones become plain labels with syllables. See `docs/corpus.md`.
#[derive(Clone, Debug)]
pub struct LabelFile {
    source: String,
    lines: Vec<Line>,
    /// Whether the file gave only phones, so that the labels' facts are derived.
    bare: bool,
}

impl LabelFile {
    /// Reads a label file, or standard input for `-`.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::parse(&crate::file::read(path)?, &path.display().to_string())
    }

    /// Reads a label file's bytes. `source` names it in errors.
    pub fn parse(bytes: &[u8], source: &str) -> Result<Self> {
        Self::new(parse_lines(bytes), source.into())
    }

    fn new(lines: Result<Vec<Line>>, source: String) -> Result<Self> {
        let mut lines = lines.map_err(|error| error.within(&source))?;
        if lines.is_empty() {
            fail!(BadFile, "{source}: it holds no labels");
        }
        let bare = syllables::add_structure(&mut lines);
        Ok(Self { source, lines, bare })
    }

    /// The labels, ready for a [`Generator`](crate::Generator).
    pub fn labels(&self) -> Vec<Label<'_>> {
        self.lines.iter().map(|line| Label { text: &line.text, start: line.start, end: line.end }).collect()
    }

    /// The labels of each word. Full-context labels must be of a built-in layout.
    pub fn words(&self) -> Result<Vec<core::ops::Range<usize>>> {
        let segments = outline(&self.labels(), None).map_err(|error| self.locate(error))?;
        let mut words = Vec::new();
        for (index, segment) in segments.iter().enumerate().filter(|(_, segment)| !segment.pause) {
            let start = if segment.starts >= Level::Word { None } else { words.pop() }
                .map_or(index, |word: core::ops::Range<_>| word.start);
            words.push(start..index + 1);
        }
        Ok(words)
    }

    /// Adds the file's name, and the line of the label at fault, to an error about these labels.
    pub fn locate(&self, error: Error) -> Error {
        if self.bare && error.has_cause(LACKS_KEYS) {
            let advice = "The file gives only phones and words. Use a voice trained on such files \
                (intone train), or Festival's model with its accent trees (intone import), \
                or write plain labels with these keys (docs/labels.md)";
            return Error::described(error.kind(), format_args!("{}: {error}\n{advice}", self.source));
        }
        match error.label().and_then(|index| self.lines.get(index)) {
            Some(line) => error.within(format_args!("{}: line {}", self.source, line.number)),
            None => error.within(&self.source),
        }
    }
}

#[cfg(feature = "train")]
impl LabelFile {
    /// The entries of a master label file, each with the file name that it stands for.
    pub(crate) fn read_master(path: &Path) -> Result<Vec<(String, Result<Self>)>> {
        let source = path.display().to_string();
        let text = normalise(&crate::file::read(path)?).map_err(|error| error.within(&source))?;
        let entries = htk::entries(&text).map_err(|error| error.within(&source))?;
        let parse = |entry: htk::Entry<'_>| {
            let labels = Self::new(entry.labels(), format!("{source} ({})", entry.name));
            (entry.name, labels)
        };
        Ok(entries.into_iter().map(parse).collect())
    }

    /// Gives every label both times, taking a missing one from its neighbour, and returns the last end.
    pub(crate) fn complete_times(&mut self) -> Result<i64> {
        // Rounding makes some aligners' labels overlap by a little.
        const SLACK: i64 = 10_000;
        let mut reached = 0;
        for index in 0..self.lines.len() {
            let line = &self.lines[index];
            let fault = |cause| self.locate(Error::new(crate::ErrorKind::BadTimes, cause).at_label(index));
            let start = line.start.unwrap_or(reached);
            let end = line.end.or_else(|| self.lines.get(index + 1)?.start);
            let end = end.ok_or_else(|| fault("it has no end time, and a corpus needs aligned labels"))?;
            Label::timed("", start, end).times().map_err(|error| self.locate(error.at_label(index)))?;
            if end < start {
                return Err(fault("it ends before it starts"));
            } else if start < reached - SLACK {
                return Err(fault("it starts before the label above has ended"));
            }
            self.lines[index].start = Some(start.max(reached));
            reached = end.max(reached);
            self.lines[index].end = Some(reached);
        }
        Ok(reached)
    }
}

fn parse_lines(bytes: &[u8]) -> Result<Vec<Line>> {
    if bytes.starts_with(b"ooBinaryFile") {
        fail!(BadFile, "it is a binary Praat file; save it from Praat as a text file");
    }
    let text = normalise(bytes)?;
    let first = htk::rows(&text).next().map_or(&[][..], |(_, row)| row);
    if textgrid::is_textgrid(first) {
        return textgrid::parse(&decode(&text)?);
    }
    if first != htk::MASTER_HEADER {
        return htk::parse(&text);
    }
    match &htk::entries(&text)?[..] {
        [] => Ok(Vec::new()),
        [entry] => entry.labels(),
        many => {
            fail!(BadFile, "it holds {} utterances, and one is needed; only a corpus takes many", many.len())
        }
    }
}

pub(super) fn check_count(labels: usize) -> Result<()> {
    ensure_within(labels, limits::LABELS, "the number of labels is over the limit of")
}

/// A number with a decimal point or comma. Words such as `nan` are phones, not numbers.
pub(super) fn number(word: &[u8]) -> Option<f64> {
    if !matches!(word, [b'0'..=b'9', ..] | [b'-' | b'+' | b'.', b'0'..=b'9' | b'.', ..]) {
        return None;
    }
    let word = str::from_utf8(word).ok()?;
    word.parse().or_else(|_| word.replacen(',', ".", 1).parse()).ok()
}

/// Seconds in units of 100 ns.
pub(super) fn ticks(seconds: f64) -> i64 {
    (seconds * 1e7).round() as i64
}
