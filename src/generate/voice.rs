//! A checked voice, wherever its bytes live.

use crate::error::Result;
use crate::model::Model;
use crate::voice::container::{Container, tag};
use crate::voice::metadata::{Family, Metadata, Speaker, TICKS_PER_SECOND};
use core::ffi::CStr;
#[cfg(feature = "std")]
use std::{path::Path, sync::Arc, vec::Vec};

#[derive(Clone)]
enum Bytes<'a> {
    Borrowed(&'a [u8]),
    #[cfg(feature = "std")]
    Mapped(Arc<memmap2::Mmap>),
    #[cfg(feature = "std")]
    Owned(Arc<Vec<u8>>),
}

impl Bytes<'_> {
    fn get(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            #[cfg(feature = "std")]
            Self::Mapped(bytes) => bytes,
            #[cfg(feature = "std")]
            Self::Owned(bytes) => bytes,
        }
    }
}

/// An intonation model. It never changes, clones share its bytes, and any number of threads may use it.
#[derive(Clone)]
pub struct Voice<'a> {
    bytes: Bytes<'a>,
    pub(crate) metadata: Metadata,
}

#[cfg(feature = "std")]
impl Voice<'static> {
    /// Maps an `.intone` file, or imports another system's voice into memory.
    ///
    /// While the voice is open, its file may be deleted or replaced by renaming, but not rewritten in place.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mapped = crate::voice::mapping::map(path).map(|mapping| Bytes::Mapped(Arc::new(mapping)));
        mapped.and_then(Self::load).map_err(|error| error.within(path.display()))
    }

    /// Like [`from_bytes`](Self::from_bytes), but takes the bytes over.
    pub fn from_vec(bytes: Vec<u8>) -> Result<Self> {
        Self::load(Bytes::Owned(Arc::new(bytes)))
    }
}

#[cfg(feature = "built-in-voice")]
impl Voice<'static> {
    /// The English voice inside the library, trained on CMU ARCTIC's speaker slt.
    pub fn built_in() -> Result<Self> {
        Self::from_bytes(include_bytes!("../../voices/english.intone"))
    }
}

impl<'a> Voice<'a> {
    /// Uses an `.intone` file's bytes in place, at any alignment, or imports another system's voice.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self> {
        Self::load(Bytes::Borrowed(bytes))
    }

    fn load(bytes: Bytes<'a>) -> Result<Self> {
        #[cfg(feature = "import")]
        let bytes = match crate::import::convert(bytes.get())? {
            Some(converted) => Bytes::Owned(Arc::new(converted)),
            None => bytes,
        };
        let container = Container::read(bytes.get())?;
        container.check()?;
        let model = Model::read(&container)?;
        model.check()?;
        Ok(Self { metadata: model.metadata, bytes })
    }

    /// A voice whose bytes `from_bytes` has accepted before.
    #[cfg(all(feature = "capi", not(feature = "std")))]
    pub(crate) fn reopen(bytes: &'a [u8]) -> Result<Self> {
        let metadata = Metadata::read(Container::read(bytes)?.section(tag::METADATA)?)?;
        Ok(Self { metadata, bytes: Bytes::Borrowed(bytes) })
    }

    pub(crate) fn container(&self) -> Result<Container<'_>> {
        Container::read(self.as_bytes())
    }

    pub(crate) fn model(&self) -> Result<Model<'_>> {
        Model::read(&self.container()?)
    }

    /// The voice as an `.intone` file.
    pub fn as_bytes(&self) -> &[u8] {
        self.bytes.get()
    }

    /// The kind of model.
    pub fn family(&self) -> Family {
        self.metadata.family
    }

    /// Seconds per frame.
    pub fn frame_period(&self) -> f64 {
        self.metadata.frame_ticks() / TICKS_PER_SECOND
    }

    /// The number of states into which each label is divided.
    pub fn states_per_label(&self) -> usize {
        self.metadata.states
    }

    /// The speaker's F0. For an imported voice it is estimated from the model.
    pub fn speaker(&self) -> Speaker {
        self.metadata.speaker
    }

    pub(crate) fn c_notes(&self) -> impl Iterator<Item = (&CStr, &CStr)> {
        let section = self.container().ok().and_then(|container| container.find(tag::NOTES));
        let notes = section.and_then(|mut reader| reader.lists::<u8>().ok());
        notes.into_iter().flat_map(|notes| {
            let text = move |index| CStr::from_bytes_until_nul(notes.get(index)).unwrap_or_default();
            (0..notes.len() / 2).map(move |pair| (text(2 * pair), text(2 * pair + 1)))
        })
    }

    /// Named texts: the voice's source, its `licence`, and the settings it was trained with.
    pub fn notes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.c_notes().filter_map(|(name, value)| Some((name.to_str().ok()?, value.to_str().ok()?)))
    }
}

impl core::fmt::Debug for Voice<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Voice").field("facts", &self.metadata).finish_non_exhaustive()
    }
}
