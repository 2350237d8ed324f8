//! What every call does at the boundary: checks pointers, stops panics, and keeps the last error.

use super::failure::{self, MESSAGE_BYTES};
use super::status::intone_status;
use crate::error::{Error, ErrorKind, Result, write_cut};
use core::ffi::{CStr, c_char};

/// Runs the body of a call and turns its outcome into a status.
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> intone_status {
    match failure::contain(body) {
        Ok(()) => intone_status::INTONE_OK,
        Err(error) => report(&error),
    }
}

#[cold]
fn report(error: &Error) -> intone_status {
    let mut text = [0; MESSAGE_BYTES];
    write_cut(&mut text[..MESSAGE_BYTES - 1], error);
    failure::keep_message(text);
    error.kind().into()
}

pub(super) fn required<T>(argument: Option<T>, name: &'static str) -> Result<T> {
    argument.ok_or_else(|| Error::new(ErrorKind::NullArgument, "a null pointer was passed for").about(name))
}

pub(super) fn check_array<T>(items: *const T, count: usize, name: &'static str) -> Result<()> {
    required((!items.is_null()).then_some(()), name)?;
    if !items.is_aligned() || count > isize::MAX as usize / size_of::<T>() {
        return Err(
            Error::new(ErrorKind::InvalidArgument, "no array can have the address and size of").about(name)
        );
    }
    Ok(())
}

/// # Safety
/// `items` is null or points to `count` items that stay unchanged for `'a`.
pub(super) unsafe fn array<'a, T>(items: *const T, count: usize, name: &'static str) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    check_array(items, count, name)?;
    // SAFETY: not null, aligned and of a possible size; the caller vouches for the rest.
    Ok(unsafe { core::slice::from_raw_parts(items, count) })
}

/// Tells the host how many items there are, and gives their places in its buffer, zeroed.
///
/// # Safety
/// `items` is null or has room for `capacity` items that nothing else uses for `'a`.
pub(super) unsafe fn buffer<'a, T: bytemuck::Zeroable>(
    items: *mut T,
    capacity: usize,
    needed: usize,
    count: &mut usize,
) -> Result<&'a mut [T]> {
    if capacity > 0 {
        check_array(items, needed.min(capacity), "the output buffer")?;
    }
    *count = needed;
    if needed > capacity {
        return Err(crate::generate::too_small(needed));
    }
    if needed == 0 {
        return Ok(&mut []);
    }
    // SAFETY: checked above, within the caller's room, and zeroing makes every item valid.
    unsafe {
        items.write_bytes(0, needed);
        Ok(core::slice::from_raw_parts_mut(items, needed))
    }
}

/// # Safety
/// `text` is null or a zero-terminated string that stays unchanged for `'a`.
pub(super) unsafe fn string<'a>(text: *const c_char, name: &'static str) -> Result<&'a CStr> {
    required((!text.is_null()).then_some(()), name)?;
    // SAFETY: not null; the caller vouches for the rest.
    Ok(unsafe { CStr::from_ptr(text) })
}

/// Stores a new handle, or null if making it fails.
pub(super) fn create<T>(out: Option<&mut *mut T>, make: impl FnOnce() -> Result<*mut T>) -> intone_status {
    guard(|| {
        let out = required(out, "out")?;
        *out = core::ptr::null_mut();
        *out = make()?;
        Ok(())
    })
}
