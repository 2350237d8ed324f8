//! Finds a corpus's files, and picks those that a list names.

use super::faults::all;
use crate::error::{Error, Result, fail};
use crate::io::{LabelFile, read_text};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::prelude::rust_2024::*;

#[derive(Clone)]
pub(super) enum Labels {
    File(PathBuf),
    InMaster(Result<LabelFile>),
}

/// A recording's files. It has F0, audio or both.
pub(super) struct Entry {
    pub name: String,
    pub speaker: usize,
    pub labels: Labels,
    pub f0: Option<PathBuf>,
    pub wav: Option<PathBuf>,
}

impl Labels {
    pub fn read(&self) -> Result<LabelFile> {
        match self {
            Self::File(path) => LabelFile::read(path),
            Self::InMaster(labels) => labels.clone(),
        }
    }
}

/// What joins a recording's files.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    /// Empty outside any speaker's folder.
    speaker: String,
    stem: String,
}

impl std::fmt::Display for Key {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}{}", self.speaker, if self.speaker.is_empty() { "" } else { "/" }, self.stem)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Labels,
    F0,
    Audio,
}

fn kind_of_folder(name: &str) -> Option<Kind> {
    match name.to_lowercase().as_str() {
        "lab" | "labels" | "textgrid" | "textgrids" => Some(Kind::Labels),
        "f0" | "lf0" => Some(Kind::F0),
        "wav" | "wavs" => Some(Kind::Audio),
        _ => None,
    }
}

struct Found {
    key: Key,
    kind: Kind,
    /// Of the files of one kind, those of the lowest rank count.
    rank: u8,
    path: PathBuf,
}

fn classify(path: PathBuf, folders: &[String]) -> Option<Found> {
    let home = folders.iter().find_map(|folder| kind_of_folder(folder));
    let mut others = folders.iter().filter(|folder| kind_of_folder(folder).is_none());
    let speaker = others.next().cloned().unwrap_or_default();
    let stem = path.file_stem()?.to_string_lossy().into_owned();
    let (kind, rank) = match (path.extension()?.to_str()?.to_lowercase().as_str(), home) {
        ("lab" | "segs" | "textgrid" | "mlf", Some(Kind::Labels)) => (Kind::Labels, 0),
        ("textgrid" | "mlf", _) => (Kind::Labels, 1),
        // Beside an aligner's TextGrids, .lab files are its transcripts.
        ("lab" | "segs", _) => (Kind::Labels, 2),
        ("f0" | "lf0" | "txt" | "csv" | "tsv" | "est" | "pitchtier", Some(Kind::F0)) => (Kind::F0, 0),
        ("f0" | "lf0", _) => (Kind::F0, 1),
        ("wav", _) => (Kind::Audio, u8::from(home != Some(Kind::Audio))),
        _ => return None,
    };
    others.next().is_none().then_some(Found { key: Key { speaker, stem }, kind, rank, path })
}

/// Looks two folders deep: one for the speaker and one for the kind, in either order.
fn walk(folder: &Path, folders: &[String], found: &mut Vec<Found>) -> Result<()> {
    let io = |error| Error::io(folder, error);
    let entries = folder.read_dir().map_err(io)?.map(|entry| entry.map(|entry| entry.path()));
    for path in entries.collect::<std::io::Result<BTreeSet<_>>>().map_err(io)? {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if name.starts_with('.') || name == "lost+found" {
            continue;
        }
        if !path.is_dir() {
            found.extend(classify(path, folders));
        } else if folders.len() < 2 {
            walk(&path, &[folders, &[name]].concat(), found)?;
        }
    }
    Ok(())
}

/// Each recording's candidates for one kind of file.
type Files<T> = BTreeMap<Key, Vec<(PathBuf, T)>>;

fn label_files(found: &[Found]) -> Result<Files<Labels>> {
    let labels = || found.iter().filter(|file| file.kind == Kind::Labels);
    // A speaker's own folder may be laid out in its own way, unless the corpus has one lab/.
    let mut best = BTreeMap::new();
    for file in labels() {
        let rank = best.entry(&file.key.speaker).or_insert(file.rank);
        *rank = file.rank.min(*rank);
    }
    let tidy = labels().any(|file| file.rank == 0);
    let mut files = Files::new();
    for file in labels().filter(|file| file.rank == if tidy { 0 } else { best[&file.key.speaker] }) {
        let mut add = |key, labels| files.entry(key).or_default().push((file.path.clone(), labels));
        if !file.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("mlf")) {
            add(file.key.clone(), Labels::File(file.path.clone()));
            continue;
        }
        for (pattern, labels) in LabelFile::read_master(&file.path)? {
            let name = pattern.rsplit(['/', '\\']).next().unwrap_or_default();
            let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem).into();
            add(Key { speaker: file.key.speaker.clone(), stem }, Labels::InMaster(labels));
        }
    }
    Ok(files)
}

fn signal_files(found: &[Found], kind: Kind) -> Files<PathBuf> {
    let mut files = Files::new();
    for rank in 0..=1 {
        let mut ranked = Files::new();
        for file in found.iter().filter(|file| file.kind == kind && file.rank == rank) {
            ranked.entry(file.key.clone()).or_default().push((file.path.clone(), file.path.clone()));
        }
        ranked.append(&mut files);
        files = ranked;
    }
    files
}

fn only<T: Clone>(files: &Files<T>, key: &Key) -> Result<Option<T>> {
    match files.get(key).map_or(&[][..], Vec::as_slice) {
        [(one, _), (other, _), ..] => {
            fail!(BadFile, "{key}: it is in both {} and {}; keep one", one.display(), other.display())
        }
        found => Ok(found.first().map(|(_, file)| file.clone())),
    }
}

/// The recordings to read, and their speakers' names. Every missing file is an error.
pub(super) fn find(folder: &Path, list: Option<&Path>) -> Result<(Vec<Entry>, Vec<String>)> {
    let mut found = Vec::new();
    walk(folder, &[], &mut found)?;
    let labels = label_files(&found)?;
    let (f0, audio) = (signal_files(&found, Kind::F0), signal_files(&found, Kind::Audio));
    let place = folder.display();
    if labels.is_empty() {
        fail!(BadFile, "{place}: it has no .lab, .TextGrid or .mlf files; a corpus is lab/ with f0/ or wav/");
    }
    if f0.is_empty() && audio.is_empty() {
        fail!(BadFile, "{place}: it has labels, but no F0 in f0/ and no audio in wav/");
    }
    let keys = match list {
        Some(list) => listed(list, &labels)?,
        None => {
            // F0 or audio without labels would otherwise be dropped in silence.
            let known: BTreeSet<_> = labels.keys().map(|key| &key.speaker).collect();
            let signals = f0.keys().chain(audio.keys()).filter(|key| known.contains(&key.speaker));
            labels.keys().chain(signals).collect::<BTreeSet<_>>().into_iter().map(Ok).collect()
        }
    };
    let speakers: BTreeSet<&str> = keys.iter().flatten().map(|key| key.speaker.as_str()).collect();
    let speakers: Vec<&str> = speakers.into_iter().collect();
    let entries = all(keys.into_iter().map(|key| {
        let key = key?;
        let Some(labels) = only(&labels, key)? else {
            fail!(Io, "{key}: its label file is missing from {place}; a list can leave it out")
        };
        let (f0, wav) = (only(&f0, key)?, only(&audio, key)?);
        if f0.is_none() && wav.is_none() {
            fail!(
                Io,
                "{key}: its F0 file is missing from {place}, and there is no {}.wav to track",
                key.stem
            );
        }
        let speaker = speakers.partition_point(|&speaker| speaker < key.speaker.as_str());
        Ok(Entry { name: key.to_string(), speaker, labels, f0, wav })
    }))?;
    let whole = folder.canonicalize().map_err(|error| Error::io(folder, error))?;
    let own = whole.file_name().unwrap_or_default().to_string_lossy();
    Ok((entries, speakers.iter().map(|&name| if name.is_empty() { &own } else { name }.into()).collect()))
}

/// What each line of a list names.
fn listed<'a>(list: &Path, labels: &'a Files<Labels>) -> Result<Vec<Result<&'a Key>>> {
    let mut by_stem = BTreeMap::<&str, Vec<&Key>>::new();
    labels.keys().for_each(|key| by_stem.entry(&key.stem).or_default().push(key));
    let speakers: BTreeSet<&str> = labels.keys().map(|key| key.speaker.as_str()).collect();
    let mut seen = BTreeMap::new();
    let mut look_up = |name: &str, line: usize| {
        let mut parts = name.rsplit(['/', '\\']);
        let file = parts.next().unwrap_or_default();
        let speaker = parts.find(|folder| !folder.is_empty() && speakers.contains(folder));
        let keys = by_stem.get(file).or_else(|| by_stem.get(file.rsplit_once('.')?.0));
        let mut keys =
            keys.into_iter().flatten().filter(|key| speaker.is_none_or(|name| name == key.speaker));
        match (keys.next(), keys.next()) {
            (None, _) => fail!(Io, "the label file of `{name}` is missing from the corpus"),
            (Some(one), Some(other)) => fail!(BadFile, "`{name}` may be {one} or {other}; name the speaker"),
            (Some(&key), None) => match seen.insert(key, line) {
                Some(earlier) => fail!(BadFile, "`{name}` is already on line {earlier}"),
                None => Ok(key),
            },
        }
    };
    let text = read_text(list)?;
    let names = text.lines().map(|line| line.trim().trim_matches('"')).zip(1..);
    let keys: Vec<_> = names
        .filter(|(name, _)| !name.is_empty() && !name.starts_with('#'))
        .map(|(name, line)| {
            look_up(name, line).map_err(|error| error.within(format_args!("{}: line {line}", list.display())))
        })
        .collect();
    if keys.is_empty() {
        fail!(BadFile, "{}: it names no recordings", list.display());
    }
    Ok(keys)
}

pub(super) fn licence(folder: &Path) -> Result<Option<String>> {
    let names = ["LICENSE", "LICENCE", "COPYING"];
    let mut paths =
        names.iter().flat_map(|name| ["", ".txt", ".md"].map(|end| folder.join(format!("{name}{end}"))));
    paths.find(|path| path.is_file()).map(|path| read_text(&path)).transpose()
}
