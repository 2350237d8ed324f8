//! Failures under an operating system: a message per thread, and panics caught.

use crate::error::{Error, ErrorKind, Result};
use core::cell::Cell;
use core::ffi::c_char;

pub(super) const MESSAGE_BYTES: usize = 2048;

std::thread_local! {
    /// A plain array, so that an error allocates nothing and a thread leaves nothing behind.
    static MESSAGE: Cell<[u8; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) };
}

pub(super) fn last_message() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast())
}

pub(super) fn keep_message(text: [u8; MESSAGE_BYTES]) {
    MESSAGE.set(text);
}

pub(super) fn contain(body: impl FnOnce() -> Result<()>) -> Result<()> {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    let _environment = super::float_traps::DefaultEnvironment::enter();
    std::panic::catch_unwind(core::panic::AssertUnwindSafe(body))
        .unwrap_or_else(|_| Err(Error::new(ErrorKind::Internal, "a fault in Intone; please report it")))
}
