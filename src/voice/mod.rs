//! The `.intone` file format. `docs/file-format.md` describes the bytes.

pub(crate) mod built;
pub(crate) mod bytes;
mod checksum;
pub(crate) mod container;
mod family;
pub(crate) mod metadata;
#[cfg(feature = "std")]
pub(crate) mod mapping;
#[cfg(feature = "import")]
pub(crate) mod write;
