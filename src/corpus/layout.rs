//! Finds the files of a corpus that has labels, and picks those that a list names.

use super::faults::all;
use super::folders::{Key, Layout, Speakers, Spot, keys};
use super::label_files::{self, Labels};
use super::survey::{Found, Survey};
use super::walk::{File, own_name, walk};
use super::{list, notes};
use crate::error::{Result, fail};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::prelude::rust_2024::*;

/// A recording's files. It has F0, audio or both.
pub(super) struct Entry {
    pub name: String,
    pub speaker: usize,
    pub labels: Labels,
    pub f0: Option<PathBuf>,
    pub wav: Option<PathBuf>,
}

pub(super) struct Contents {
    pub entries: Vec<Entry>,
    pub speakers: Vec<String>,
    pub notes: Vec<String>,
}

impl Found<'_> {
    fn entry(&self, key: &Key, speaker: usize, folder: &Path) -> Result<Entry> {
        let place = folder.display();
        if self.labels.is_empty() {
            fail!(Io, "its label file is missing from {place}; a list can leave it out");
        }
        if !self.has_signal() {
            let stem = &key.stem;
            fail!(
                Io,
                "its F0 file is missing from {place}, and it has no {stem}.wav, .flac, .ogg or .mp3 to track"
            );
        }
        let (labels, f0) = (label_files::only(&self.labels)?, self.f0.only()?);
        // With F0 the audio is optional, so copies in other folders are no fault.
        let is_optional = f0.is_some() && self.audio.0.windows(2).any(|two| two[0].folders != two[1].folders);
        let wav = if is_optional { None } else { self.audio.only()? };
        let path = |file: &File| file.path.clone();
        Ok(Entry { name: key.to_string(), speaker, labels, f0: f0.map(path), wav: wav.map(path) })
    }
}

/// The recordings to read. A file that one of them lacks is an error.
pub(super) fn find(folder: &Path, list: Option<&Path>) -> Result<Contents> {
    let files = walk(folder)?;
    let mut survey = Survey::of(&files, folder)?;
    let left_out = notes::left_out(folder)?;
    if list.is_none() {
        survey.account_for_unlabelled(&left_out);
    }
    let Survey { layout, found, mut notes, .. } = survey;
    let plain_key = |spot: &Spot| Key { speaker: spot.place.concat(), stem: spot.stem.clone() };
    let keys = match layout {
        Layout::Plain => found.iter().map(|it| plain_key(&it.spot)).collect(),
        Layout::Free => keys(&found.iter().map(|it| &it.spot).collect::<Vec<_>>()),
    };
    let mut chosen: Vec<Result<usize>> = match list {
        Some(list) => {
            let labelled: BTreeSet<&Key> = keys.iter().collect();
            let absent: Vec<_> = left_out.iter().filter(|(key, _)| !labelled.contains(key)).collect();
            let known: Vec<&Key> = keys.iter().chain(absent.iter().map(|(key, _)| *key)).collect();
            let picked = list::pick(list, &known, "label file")?;
            let passed =
                picked.iter().flatten().filter_map(|index| absent.get(index.checked_sub(keys.len())?));
            let passed = passed.map(|(key, reason)| format!("{key} ({reason})")).collect();
            notes.extend(notes::passed_over("listed, but named in left-out.txt", passed));
            picked
        }
        None => {
            keys.iter().zip(0..).collect::<BTreeSet<_>>().into_iter().map(|(_, index)| Ok(index)).collect()
        }
    };
    chosen.retain(|index| !index.as_ref().is_ok_and(|&index| index >= keys.len()));
    if chosen.is_empty() {
        fail!(BadFile, "{}: every listed recording is named in its left-out.txt", folder.display());
    }
    let speakers = Speakers::of(chosen.iter().flatten().map(|&index| &keys[index]));
    let entries = all(chosen.into_iter().map(|index| {
        let (key, found) = index.map(|index| (&keys[index], &found[index]))?;
        found.entry(key, speakers.index(key), folder).map_err(|error| error.within(key))
    }))?;
    let speakers = speakers.names(&own_name(folder)?);
    if layout == Layout::Free {
        notes.push(notes::what_was_found(folder, &first_files(&entries), entries.len(), &speakers));
    }
    Ok(Contents { entries, speakers, notes })
}

/// The first recording's files.
fn first_files(entries: &[Entry]) -> Vec<&Path> {
    let Some(Entry { labels, f0, wav, .. }) = entries.first() else { return Vec::new() };
    let labels = if let Labels::File(path) = labels { Some(path) } else { None };
    labels.into_iter().chain(f0).chain(wav).map(PathBuf::as_path).collect()
}
