//! Opening a voice, of Intone's own or of another system.

use crate::error::Result;
use crate::generate::voice::{Bytes, Voice};
#[cfg(feature = "import")]
use crate::voice::metadata::Speaker;
#[cfg(feature = "std")]
use std::{path::Path, sync::Arc, vec::Vec};

#[cfg(feature = "std")]
impl Voice<'static> {
    /// Maps an `.intone` file, or imports another system's voice into memory.
    ///
    /// While the voice is open, its file may be deleted or replaced by renaming, but not rewritten in place.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mapped = crate::voice::mapping::map(path).map(|mapping| Bytes::Mapped(Arc::new(mapping)));
        mapped.and_then(Self::of_any_kind).map_err(|error| error.within(path.display()))
    }

    /// Like [`open`](Self::open), but reads the file into memory, so that nothing done to it later matters.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        crate::voice::mapping::read(path)
            .and_then(Self::from_vec)
            .map_err(|error| error.within(path.display()))
    }

    /// Like [`from_bytes`](Self::from_bytes), but takes the bytes over.
    pub fn from_vec(bytes: Vec<u8>) -> Result<Self> {
        Self::of_any_kind(Bytes::Owned(Arc::new(bytes)))
    }
}

#[cfg(feature = "built-in-voice")]
impl Voice<'static> {
    /// The English voice inside the library, trained on CMU ARCTIC's speaker slt.
    pub fn built_in() -> Result<Self> {
        Self::from_bytes(include_bytes!("../voices/english.intone"))
    }
}

impl<'a> Voice<'a> {
    /// Uses an `.intone` file's bytes in place, at any alignment, or imports another system's voice.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self> {
        Self::of_any_kind(Bytes::Borrowed(bytes))
    }

    fn of_any_kind(bytes: Bytes<'a>) -> Result<Self> {
        #[cfg(feature = "import")]
        let bytes = match crate::import::convert(bytes.get())? {
            Some(converted) => Bytes::Owned(Arc::new(converted)),
            None => bytes,
        };
        Self::checked(bytes)
    }
}

#[cfg(feature = "import")]
impl Voice<'static> {
    /// Imports a Festival linear-regression model from Scheme sources, each a name and its bytes.
    ///
    /// They define lists whose names end in `lr_start`, `lr_mid` and `lr_end`, and may define trees
    /// whose names end in `accent_cart_tree` and `tone_cart_tree`. `speaker` is `int_lr_params`'
    /// `model_f0_mean` and `model_f0_std`; the default is f2b's, 170 and 34 Hz.
    pub fn from_festival(sources: &[(&str, &[u8])], speaker: Option<Speaker>) -> Result<Self> {
        Self::from_vec(crate::import::festival::convert(sources, speaker)?)
    }
}
