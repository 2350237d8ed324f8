//! Lists the files in a corpus's folder, at any depth.

use super::folders::{Kind, kind_of_folder};
use crate::error::{Error, Result};
use crate::io::read_text;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::prelude::rust_2024::*;

/// In order of preference. Those after `mp3` are found only so that reading them says what they are.
const AUDIO_EXTENSIONS: [&str; 13] =
    ["wav", "flac", "ogg", "oga", "mp3", "opus", "m4a", "aac", "webm", "wma", "aiff", "aif", "sph"];
/// Links may give a folder a few names, but a web of them gives it countless ones.
const MOST_VISITS: usize = 8;

pub(super) struct File {
    pub path: PathBuf,
    /// Those between the corpus's folder and the file.
    pub folders: Vec<String>,
    pub stem: String,
    /// In lower case.
    pub extension: String,
}

impl File {
    /// What the folder that it lies in is for.
    pub fn home(&self) -> Option<Kind> {
        self.folders.iter().find_map(|folder| kind_of_folder(folder))
    }

    /// Of a recording's audio files, that of the lowest rank counts.
    pub fn audio_rank(&self) -> Option<usize> {
        let format = AUDIO_EXTENSIONS.iter().position(|&known| known == self.extension)?;
        Some(2 * format + usize::from(self.home() != Some(Kind::Audio)))
    }

    pub fn f0_rank(&self) -> Option<usize> {
        match (self.extension.as_str(), self.home()) {
            ("f0" | "lf0" | "txt" | "csv" | "tsv" | "est" | "pitchtier", Some(Kind::F0)) => Some(0),
            ("f0" | "lf0", _) => Some(1),
            _ => None,
        }
    }
}

pub(super) fn without_audio_extension(name: &str) -> &str {
    let is_audio =
        |extension: &str| AUDIO_EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension));
    name.rsplit_once('.').filter(|(_, extension)| is_audio(extension)).map_or(name, |(stem, _)| stem)
}

/// The files, in the order of their paths.
pub(super) fn walk(root: &Path) -> Result<Vec<File>> {
    let mut walker = Walker::default();
    walker.enter(root)?;
    Ok(walker.files)
}

#[derive(Default)]
struct Walker {
    files: Vec<File>,
    folders: Vec<String>,
    /// The real paths of the folders being listed.
    open: Vec<PathBuf>,
    visits: BTreeMap<PathBuf, usize>,
}

impl Walker {
    /// Whether this is the corpus's own `lab/`, `f0/` or `wav/`, and a link that is not named as one leads there.
    fn is_top_folder(&self, real: &Path) -> bool {
        let is_kind = |name: Option<&str>| name.and_then(kind_of_folder).is_some();
        real.parent() == self.open.first().map(PathBuf::as_path)
            && is_kind(real.file_name().and_then(|name| name.to_str()))
            && !is_kind(self.folders.last().map(String::as_str))
    }

    fn enter(&mut self, folder: &Path) -> Result<()> {
        let io = |error| Error::io(folder, error);
        let real = folder.canonicalize().map_err(io)?;
        // `wav` may be a link to the corpus's own folder or one above it. Its files count, but no more.
        let leads_back = self.open.iter().any(|open| open.starts_with(&real));
        if leads_back && self.folders.last().is_none_or(|name| kind_of_folder(name).is_none()) {
            return Ok(());
        }
        let is_seen_again = self.folders.len() > 1 && folder.is_symlink() && self.is_top_folder(&real);
        if is_seen_again {
            return Ok(());
        }
        let visits = self.visits.entry(real.clone()).or_default();
        *visits += 1;
        let descends = !leads_back && *visits <= MOST_VISITS;
        let entries = folder.read_dir().map_err(io)?.map(|entry| entry.map(|entry| entry.path()));
        let mut paths = entries.collect::<std::io::Result<Vec<_>>>().map_err(io)?;
        paths.sort();
        self.open.push(real);
        for path in paths {
            let text =
                |part: Option<&std::ffi::OsStr>| part.unwrap_or_default().to_string_lossy().into_owned();
            let name = text(path.file_name());
            if is_clutter(&name) {
                continue;
            }
            if !path.is_dir() {
                let (stem, extension) = (text(path.file_stem()), text(path.extension()).to_lowercase());
                self.files.push(File { path, folders: self.folders.clone(), stem, extension });
            } else if descends {
                self.folders.push(name);
                self.enter(&path)?;
                self.folders.pop();
            }
        }
        self.open.pop();
        Ok(())
    }
}

/// What systems leave behind, and festvox's synthesized prompts, which are named as the recordings are.
fn is_clutter(name: &str) -> bool {
    name.starts_with('.') || ["lost+found", "__MACOSX", "prompt-wav", "prompt-lab"].contains(&name)
}

/// The name of a speaker who has no folder of their own.
pub(super) fn own_name(folder: &Path) -> Result<String> {
    let whole = folder.canonicalize().map_err(|error| Error::io(folder, error))?;
    Ok(whole.file_name().unwrap_or_default().to_string_lossy().into_owned())
}

pub(super) fn licence(folder: &Path) -> Result<Option<String>> {
    let names = ["LICENSE", "LICENCE", "COPYING"];
    let mut paths =
        names.iter().flat_map(|name| ["", ".txt", ".md"].map(|end| folder.join(format!("{name}{end}"))));
    paths.find(|path| path.is_file()).map(|path| read_text(&path)).transpose()
}
