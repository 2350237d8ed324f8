//! Other systems' voices.

pub(crate) mod festival;
pub(crate) mod folder;
pub(crate) mod hts;

use crate::error::Result;
use crate::generate::memory::ensure_heap;
use std::path::Path;
use std::prelude::rust_2024::*;

/// Importing takes at most this heap, and so much more for each byte of a real model's text.
const LEAST_HEAP: usize = 4 << 20;
const HEAP_PER_BYTE: usize = 24;

/// The `.intone` form of another system's voice, or `None` if the bytes are not one. With their file's
/// path, the files that it requires can be found.
pub(crate) fn convert(bytes: &[u8], path: Option<&Path>) -> Result<Option<Vec<u8>>> {
    if hts::header::is_htsvoice(bytes) {
        ensure_heap(LEAST_HEAP)?;
        return hts::convert(bytes).map(Some);
    }
    if !festival::is_scheme(bytes) {
        return Ok(None);
    }
    ensure_heap(LEAST_HEAP + HEAP_PER_BYTE * bytes.len().min(crate::limits::MODEL_TEXT_BYTES))?;
    festival::convert(&[("", bytes)], path, None).map(Some)
}
