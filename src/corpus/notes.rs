//! Tells the user what was made of a corpus's folder, and what was passed over.

use super::folders::Key;
use crate::error::Result;
use crate::io::read_text;
use std::collections::BTreeMap;
use std::path::Path;
use std::prelude::rust_2024::*;

fn some_of(names: &[String]) -> String {
    const NAMED: usize = 10;
    let more = (names.len() > NAMED).then(|| format!(" and {} more", names.len() - NAMED));
    names[..names.len().min(NAMED)].join(", ") + &more.unwrap_or_default()
}

pub(super) fn passed_over(why: &str, names: Vec<String>) -> Option<String> {
    (!names.is_empty()).then(|| format!("passed over as {why}: {}", some_of(&names)))
}

/// `example` is one recording's files.
pub(super) fn what_was_found(folder: &Path, example: &[&Path], count: usize, speakers: &[String]) -> String {
    let relative = |path: &&Path| path.strip_prefix(folder).unwrap_or(path).display().to_string();
    let example = example.iter().map(relative).collect::<Vec<_>>().join(" with ");
    let who = match speakers {
        [_] => "one speaker".into(),
        _ => format!("{} speakers ({})", speakers.len(), some_of(speakers)),
    };
    format!("found {count} recording{} of {who}, such as {example}", if count == 1 { "" } else { "s" })
}

/// The recordings that the aligner left out of a corpus, with its reasons.
pub(super) fn left_out(folder: &Path) -> Result<BTreeMap<Key, String>> {
    let path = folder.join("left-out.txt");
    let text = if path.is_file() { read_text(&path)? } else { String::new() };
    let entry = |(name, reason): (&str, &str)| {
        let (speaker, stem) = name.trim().rsplit_once('/').unwrap_or(("", name.trim()));
        (Key { speaker: speaker.into(), stem: stem.into() }, reason.trim().into())
    };
    Ok(text.lines().filter_map(|line| line.split_once(": ")).map(entry).collect())
}
