//! Which families this build has.
//!
//! A family's model holds a proof that its Cargo feature is on. Where it is off no proof can exist, so the
//! compiler drops every branch that handles such a model, and no other file needs a `cfg`.

use super::metadata::Family;
use crate::error::{Error, ErrorKind, Result};

macro_rules! proofs {
    ($($name:ident: $feature:literal),*) => {$(
        #[derive(Clone, Copy)]
        pub(crate) struct $name {
            #[cfg(not(feature = $feature))]
            _never: core::convert::Infallible,
        }

        impl $name {
            pub fn proof() -> Result<Self> {
                #[cfg(feature = $feature)]
                return Ok(Self {});
                #[cfg(not(feature = $feature))]
                Err(left_out($feature))
            }
        }
    )*};
}

// Questions that are patterns come with HTS voices.
proofs!(Lr: "lr", Fujisaki: "fujisaki", Ttilt: "ttilt", Boost: "boost", Globs: "hmm");

/// Whether any family of this build has global variance.
pub(crate) const VARIANCE: bool = cfg!(any(feature = "hmm", feature = "fujisaki"));

fn left_out(feature: &str) -> Error {
    Error::new(ErrorKind::Unsupported, "the voice needs a build with the Cargo feature").about(feature)
}

impl Family {
    const fn is_built(self) -> bool {
        match self {
            Self::Hmm => cfg!(feature = "hmm"),
            Self::Mean => cfg!(feature = "mean"),
            Self::Lr => cfg!(feature = "lr"),
            Self::Fujisaki => cfg!(feature = "fujisaki"),
            Self::Ttilt => cfg!(feature = "ttilt"),
            Self::Boost => cfg!(feature = "boost"),
        }
    }

    /// Like `==`, but false at compile time if the build leaves `other` out.
    #[inline(always)]
    pub(crate) fn is(self, other: Self) -> bool {
        other.is_built() && self == other
    }

    pub(crate) fn ensure_built(self) -> Result<()> {
        if self.is_built() { Ok(()) } else { Err(left_out(self.name())) }
    }
}
