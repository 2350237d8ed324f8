//! Handles without std: no heap and no files.

use super::generator::intone_generator;
use super::voice::intone_voice;
use crate::Voice;
use crate::error::{Error, ErrorKind, Result};
use crate::voice::container::Header;
use core::ffi::CStr;

/// A voice's handle is the address of its checked bytes, which begin with their own number.
pub(super) type Held = Header;

impl intone_voice {
    pub(super) fn get(&self) -> Result<Voice<'static>> {
        let start = core::ptr::with_exposed_provenance(core::ptr::from_ref(self).addr());
        // SAFETY: only `hold` makes handles, from a voice that has the size its header declares, and the
        // host leaves those bytes unchanged while anything uses them.
        Voice::reopen(unsafe { core::slice::from_raw_parts(start, self.0.size.get() as usize) })
    }
}

pub(super) fn hold(voice: Voice<'static>) -> *mut intone_voice {
    const { assert!(align_of::<intone_voice>() == 1) };
    core::ptr::with_exposed_provenance_mut(voice.as_bytes().as_ptr().expose_provenance())
}

/// # Safety
/// Always safe here, as a handle owns nothing.
pub(super) unsafe fn release(_: *mut intone_voice) {}

pub(super) fn open(_: &CStr) -> Result<Voice<'static>> {
    Err(Error::new(ErrorKind::Unsupported, "this build has no files: use intone_voice_from_bytes"))
}

pub(super) use open as load;

pub(super) fn check_host<'a>(
    _: &intone_voice,
    _: Option<&CStr>,
    _: impl Iterator<Item = Result<&'a CStr>>,
) -> Result<()> {
    Err(Error::new(ErrorKind::Unsupported, "this build has no table of languages"))
}

pub(super) fn generator(_: &intone_voice) -> Result<*mut intone_generator> {
    Err(Error::new(ErrorKind::Unsupported, "this build has no allocator: use intone_generator_new_in"))
}

pub(super) fn interpolating<'a>(
    _: impl Iterator<Item = Result<&'a intone_voice>>,
    _: &[f64],
) -> Result<*mut intone_generator> {
    Err(Error::new(ErrorKind::Unsupported, "this build has no allocator, and cannot interpolate voices"))
}
