//! Maps a voice file into memory, or reads it.
#![allow(unsafe_code)]

use crate::error::{Error, ErrorKind, Result, ensure, ensure_within};
use crate::limits;
use memmap2::{Mmap, MmapOptions};
use std::{fs::File, io::Read, path::Path, vec::Vec};

fn io(error: std::io::Error) -> Error {
    let is_memory = error.kind() == std::io::ErrorKind::OutOfMemory;
    Error::described(if is_memory { ErrorKind::OutOfMemory } else { ErrorKind::Io }, error)
}

fn open(path: &Path) -> Result<File> {
    // Asked before opening, because opening a pipe that has no writer would block the host.
    let metadata = path.metadata().map_err(io)?;
    ensure(metadata.is_file(), ErrorKind::Io, "not a regular file")?;
    let size = usize::try_from(metadata.len()).unwrap_or(usize::MAX);
    ensure_within(size, limits::FILE_BYTES, "the file's size in bytes is over the limit of")?;
    File::open(path).map_err(io)
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes).map_err(io)?;
    Ok(bytes)
}

pub(crate) fn map(path: &Path) -> Result<Mmap> {
    let file = open(path)?;
    // SAFETY: the mapping is read-only, and Intone's writers replace a file by renaming, which leaves
    // mapped pages alone. The documentation of `open` forbids rewriting a voice in place.
    unsafe { MmapOptions::new().populate().map(&file) }.map_err(io)
}
