//! Failures without std: one message for the whole program.

use crate::error::Result;
use core::ffi::c_char;
use core::sync::atomic::{AtomicU8, Ordering};

pub(super) const MESSAGE_BYTES: usize = 160;

/// Tasks that fail at the same time may mix their words, but the last byte is always zero.
static MESSAGE: [AtomicU8; MESSAGE_BYTES] = [const { AtomicU8::new(0) }; MESSAGE_BYTES];

pub(super) fn last_message() -> *const c_char {
    MESSAGE.as_ptr().cast()
}

pub(super) fn keep_message(text: [u8; MESSAGE_BYTES]) {
    MESSAGE.iter().zip(text).for_each(|(kept, byte)| kept.store(byte, Ordering::Relaxed));
}

pub(super) fn contain(body: impl FnOnce() -> Result<()>) -> Result<()> {
    body()
}
