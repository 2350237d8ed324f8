//! The outer layer of an `.intone` file: header, checksum and section table.

use super::bytes::{Reader, U16, U32, ensure_valid};
use crate::error::{Error, ErrorKind, Result, ensure};
use bytemuck::{Pod, Zeroable};

pub(crate) const MAGIC: [u8; 8] = *b"\x89INTONE\n";
pub(crate) const MAJOR_VERSION: u16 = 1;
/// The checksum covers everything after itself.
pub(crate) const CHECKED_FROM: usize = 16;
const MAX_SECTIONS: usize = 1024;

/// A section's name. One that starts with a lower-case letter is optional.
pub(crate) type Tag = [u8; 4];

pub(crate) mod tag {
    use super::Tag;
    pub const METADATA: Tag = *b"FACT";
    pub const GLOBS: Tag = *b"GLOB";
    pub const SCHEMA: Tag = *b"SCHM";
    pub const QUESTIONS: Tag = *b"QUES";
    pub const TREES: Tag = *b"TREE";
    pub const DURATIONS: Tag = *b"DURS";
    pub const STREAM: Tag = *b"STRM";
    pub const NOTES: Tag = *b"note";
    #[cfg(feature = "files")]
    pub const SPECTRUM: Tag = *b"spec";
    pub(super) const REQUIRED: &[Tag] = &[METADATA, GLOBS, SCHEMA, QUESTIONS, TREES, DURATIONS, STREAM];
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Header {
    pub magic: [u8; 8],
    pub major: U16,
    pub minor: U16,
    pub checksum: U32,
    pub size: U32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Entry {
    pub tag: Tag,
    pub offset: U32,
    pub length: U32,
}

#[derive(Clone, Copy)]
pub(crate) struct Container<'a> {
    bytes: &'a [u8],
    pub header: Header,
    pub entries: &'a [Entry],
}

impl<'a> Container<'a> {
    /// Reads the header and the table. Bytes past the declared size are ignored, as in padded flash.
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        let starts_right = !bytes.is_empty() && bytes.iter().zip(&MAGIC).all(|(a, b)| a == b);
        ensure(starts_right, ErrorKind::NotAVoice, "not a voice: it has no known signature")?;
        let mut reader = Reader(bytes);
        let header: Header = (reader.value())
            .map_err(|_| Error::new(ErrorKind::TruncatedVoice, "the voice is cut short in its header"))?;
        let major = header.major.get();
        if major > MAJOR_VERSION {
            let cause = "the voice needs a newer Intone: this one reads format version 1, and it has version";
            return Err(Error::new(ErrorKind::NewerVoice, cause).about(usize::from(major)));
        }
        ensure_valid(major == MAJOR_VERSION, "the voice's format version is zero")?;
        let size = header.size.get() as usize;
        let bytes = bytes.get(..size).ok_or_else(|| {
            Error::new(ErrorKind::TruncatedVoice, "the voice is cut short: its size in bytes should be")
                .about(size)
        })?;
        let entries = reader.array()?;
        ensure_valid(entries.len() <= MAX_SECTIONS, "the voice's section table is too long")?;
        Ok(Self { bytes, header, entries })
    }

    /// `family_tags` are the required sections that the families add to the shared ones.
    pub fn check(&self, family_tags: &[Tag]) -> Result<()> {
        let checksum = self.bytes.get(CHECKED_FROM..).map(super::checksum::crc32);
        ensure_valid(
            checksum == Some(self.header.checksum.get()),
            "the voice is damaged: its checksum is wrong",
        )?;
        for entry in self.entries {
            ensure_valid(self.content(entry).is_some(), "a section lies outside the voice")?;
            let is_known = tag::REQUIRED.contains(&entry.tag) || family_tags.contains(&entry.tag);
            if !entry.tag[0].is_ascii_lowercase() && !is_known {
                let cause = "the voice needs a newer Intone: it has the unknown section";
                return Err(Error::new(ErrorKind::NewerVoice, cause).about(crate::error::Text(&entry.tag)));
            }
        }
        Ok(())
    }

    pub fn content(&self, entry: &Entry) -> Option<&'a [u8]> {
        self.bytes.get(entry.offset.get() as usize..)?.get(..entry.length.get() as usize)
    }

    pub fn sections(&self, tag: Tag) -> impl Iterator<Item = Reader<'a>> + use<'a> {
        let container = *self;
        let tagged = self.entries.iter().filter(move |entry| entry.tag == tag);
        tagged.filter_map(move |entry| container.content(entry).map(Reader))
    }

    pub fn find(&self, tag: Tag) -> Option<Reader<'a>> {
        self.sections(tag).next()
    }

    pub fn section(&self, tag: Tag) -> Result<Reader<'a>> {
        self.find(tag).ok_or_else(|| {
            Error::new(ErrorKind::CorruptVoice, "the voice lacks the section").about(crate::error::Text(&tag))
        })
    }
}
