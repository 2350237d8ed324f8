//! What this build has.
//!
//! An optional part holds a proof that its Cargo feature is on. Where it is off no proof can exist, so the
//! compiler drops every branch that handles the part, and no other file needs a `cfg`.

use crate::error::{Error, ErrorKind};

/// Defines a proof of `$feature`. Without one, users are told to enable `$advice`.
macro_rules! proof {
    ($name:ident, $feature:literal, $advice:literal) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $name {
            #[cfg(not(feature = $feature))]
            _never: core::convert::Infallible,
        }

        impl $name {
            pub fn proof() -> $crate::error::Result<Self> {
                #[cfg(feature = $feature)]
                return Ok(Self {});
                #[cfg(not(feature = $feature))]
                Err($crate::voice::built::left_out($advice))
            }
        }
    };
}
pub(crate) use proof;

proof!(Globs, "_globs", "hmm");

/// Whether any family of this build has global variance.
pub(crate) const GV: bool = cfg!(feature = "_gv");

#[allow(dead_code, reason = "a build may leave nothing out")]
pub(crate) fn left_out(feature: &str) -> Error {
    Error::new(ErrorKind::Unsupported, "the voice needs a build with the Cargo feature").about(feature)
}
