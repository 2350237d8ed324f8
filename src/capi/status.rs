//! Status numbers, the last error, and the version.

use crate::error::ErrorKind;
use core::ffi::c_char;

/// The outcome of a call. The numbers never change; later releases may add more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub enum intone_status {
    /// Success.
    INTONE_OK = 0,
    /// A required pointer was null.
    INTONE_NULL_ARGUMENT = 1,
    /// An option or argument is out of range or not finite.
    INTONE_INVALID_ARGUMENT = 2,
    /// The output buffer is too short. The call has stored the size needed.
    INTONE_BUFFER_TOO_SMALL = 3,
    /// A file could not be read.
    INTONE_IO_ERROR = 4,
    /// The bytes are in no voice format that Intone knows.
    INTONE_NOT_A_VOICE = 5,
    /// The voice ends before its declared size.
    INTONE_TRUNCATED_VOICE = 6,
    /// The voice fails its checksum or contradicts itself.
    INTONE_CORRUPT_VOICE = 7,
    /// The voice needs a later release of Intone.
    INTONE_NEWER_VOICE = 8,
    /// This voice, or this build, cannot do what was asked.
    INTONE_UNSUPPORTED = 9,
    /// A label is empty, or not of a layout or phone set that the voice knows.
    INTONE_BAD_LABEL = 10,
    /// Label times are negative, run backwards, or are needed and missing.
    INTONE_BAD_TIMES = 11,
    /// The input is past a documented limit.
    INTONE_LIMIT_EXCEEDED = 12,
    /// Memory could not be allocated, or the lent memory is too small.
    INTONE_OUT_OF_MEMORY = 13,
    /// The call is not valid now, such as reading a contour before one is generated.
    INTONE_OUT_OF_ORDER = 14,
    /// A fault in Intone itself.
    INTONE_INTERNAL_ERROR = 15,
}

impl From<ErrorKind> for intone_status {
    fn from(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::NullArgument => Self::INTONE_NULL_ARGUMENT,
            ErrorKind::InvalidArgument => Self::INTONE_INVALID_ARGUMENT,
            ErrorKind::BufferTooSmall => Self::INTONE_BUFFER_TOO_SMALL,
            ErrorKind::Io => Self::INTONE_IO_ERROR,
            ErrorKind::NotAVoice => Self::INTONE_NOT_A_VOICE,
            ErrorKind::TruncatedVoice => Self::INTONE_TRUNCATED_VOICE,
            // The only files that C opens are voices.
            ErrorKind::CorruptVoice | ErrorKind::BadFile => Self::INTONE_CORRUPT_VOICE,
            ErrorKind::NewerVoice => Self::INTONE_NEWER_VOICE,
            ErrorKind::Unsupported => Self::INTONE_UNSUPPORTED,
            ErrorKind::BadLabel => Self::INTONE_BAD_LABEL,
            ErrorKind::BadTimes => Self::INTONE_BAD_TIMES,
            ErrorKind::LimitExceeded => Self::INTONE_LIMIT_EXCEEDED,
            ErrorKind::OutOfMemory => Self::INTONE_OUT_OF_MEMORY,
            ErrorKind::OutOfOrder => Self::INTONE_OUT_OF_ORDER,
            ErrorKind::Internal => Self::INTONE_INTERNAL_ERROR,
        }
    }
}

/// The message of this thread's latest failed call, or "" if none has failed. It is never null, and
/// stays valid until the thread's next failure. A build without std has one message for all threads.
#[unsafe(no_mangle)]
pub extern "C" fn intone_last_error() -> *const c_char {
    super::failure::last_message()
}

/// The library's version, as "MAJOR.MINOR.PATCH".
#[unsafe(no_mangle)]
pub extern "C" fn intone_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
