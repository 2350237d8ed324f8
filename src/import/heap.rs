//! The heap that importing needs, which is asked for first so that its lack is an error and not an abort.

use crate::error::Result;
use crate::generate::memory::ensure_heap;
use crate::limits;

/// Importing takes at most this heap, and so much more for each byte of a real model's text.
const LEAST_HEAP: usize = 4 << 20;
const HEAP_PER_BYTE: usize = 24;

pub(super) fn ensure_room_for(text_bytes: usize) -> Result<()> {
    ensure_heap(LEAST_HEAP + HEAP_PER_BYTE * text_bytes.min(limits::MODEL_TEXT_BYTES))
}
