//! The families' numbers in a voice file, and their names.

use crate::error::{Error, ErrorKind};
use core::ffi::CStr;
use core::{fmt, str::FromStr};

macro_rules! named_families {
    ($($(#[$doc:meta])* $family:ident = $number:literal, $name:literal;)*) => {
        /// The kind of model in a voice.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Family {
            $($(#[$doc])* $family = $number,)*
        }

        impl Family {
            /// Every family.
            pub const ALL: &[Self] = &[$(Self::$family),*];

            pub(crate) fn c_name(self) -> &'static CStr {
                match self {
                    $(Self::$family => $name,)*
                }
            }
        }
    };
}

named_families! {
    /// One mean F0 for each phone: a baseline.
    Mean = 2, c"mean";
    /// A hidden semi-Markov model, as in HTS.
    #[doc(alias("HSMM", "MSD", "MLPG"))]
    Hmm = 1, c"hmm";
    /// Linear regressions for three points of each syllable, as in Festival.
    Lr = 3, c"lr";
    /// Phrase, accent and residual layers after Fujisaki's model, each from HMM streams.
    Fujisaki = 4, c"fujisaki";
    /// One rise or fall, or both, over each syllable, for tonal languages.
    Ttilt = 5, c"ttilt";
    /// Gradient-boosted trees: the most accurate.
    #[doc(alias = "GBDT")]
    Boost = 6, c"boost";
}

impl Family {
    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL.iter().copied().find(|family| family.name() == name);
        known
            .ok_or_else(|| Error::new(ErrorKind::InvalidArgument, "no model family has the name").about(name))
    }
}
