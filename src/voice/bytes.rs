//! Typed views of little-endian bytes. They need no alignment and work on any processor.

use crate::error::{Error, ErrorKind, Result, ensure};
use bytemuck::{Pod, Zeroable};

macro_rules! little_endian {
    ($($name:ident: $native:ty),*) => {$(
        #[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
        #[repr(transparent)]
        pub(crate) struct $name([u8; size_of::<$native>()]);

        impl $name {
            #[inline(always)]
            pub fn get(self) -> $native {
                <$native>::from_le_bytes(self.0)
            }
        }

        impl From<$native> for $name {
            fn from(value: $native) -> Self {
                Self(value.to_le_bytes())
            }
        }
    )*};
}

little_endian!(U16: u16, I16: i16, U32: u32, U64: u64, F32: f32, F64: f64);

/// Fails as a corrupt voice unless `condition` holds.
pub(crate) fn ensure_valid(condition: bool, cause: &'static str) -> Result<()> {
    ensure(condition, ErrorKind::CorruptVoice, cause)
}

pub(crate) fn check_finite(values: &[F32]) -> Result<()> {
    // Folding, unlike `all`, has no early exit and so vectorises.
    let finite = values.iter().fold(true, |finite, value| finite & value.get().is_finite());
    ensure_valid(finite, "the voice holds a number that is not finite")
}

/// A section ended too soon. It is not yet an `Error`, whose size would add kilobytes to firmware.
#[derive(Debug)]
pub(crate) struct CutShort;

impl From<CutShort> for Error {
    fn from(_: CutShort) -> Self {
        Self::new(ErrorKind::CorruptVoice, "a section ends inside one of its values")
    }
}

pub(crate) type Read<T> = core::result::Result<T, CutShort>;

/// Reads a section's values in order.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    fn bytes(&mut self, count: usize) -> Read<&'a [u8]> {
        let (taken, rest) = self.0.split_at_checked(count).ok_or(CutShort)?;
        self.0 = rest;
        Ok(taken)
    }

    pub fn value<T: Pod>(&mut self) -> Read<T> {
        self.bytes(size_of::<T>()).map(bytemuck::pod_read_unaligned)
    }

    pub fn number(&mut self) -> Read<usize> {
        Ok(self.value::<U32>()?.get() as usize)
    }

    /// A count, that many items, and padding to four bytes.
    pub fn array<T: Pod>(&mut self) -> Read<&'a [T]> {
        self.array_bytes(size_of::<T>()).map(bytemuck::cast_slice)
    }

    /// Apart from `array`, so that firmware has one copy for all types.
    #[cfg_attr(favour_speed, inline)]
    fn array_bytes(&mut self, item_size: usize) -> Read<&'a [u8]> {
        let size = self.number()?.saturating_mul(item_size);
        let items = self.bytes(size)?;
        self.bytes(size.wrapping_neg() % 4)?;
        Ok(items)
    }

    pub fn lists<T: Pod>(&mut self) -> Read<Lists<'a, T>> {
        Ok(Lists { ends: self.array()?, items: self.array()? })
    }
}

/// Lists stored end to end.
#[derive(Clone, Copy)]
pub(crate) struct Lists<'a, T> {
    ends: &'a [U32],
    items: &'a [T],
}

pub(crate) type Strings<'a> = Lists<'a, u8>;

impl<'a, T> Lists<'a, T> {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The list at `index`, or an empty one if there is none.
    #[inline]
    pub fn get(&self, index: usize) -> &'a [T] {
        let end = |index: usize| self.ends.get(index).map_or(0, |end| end.get() as usize);
        self.items.get(end(index.wrapping_sub(1))..end(index)).unwrap_or(&[])
    }

    pub fn iter(&self) -> impl Iterator<Item = &'a [T]> {
        (0..self.len()).map(|index| self.get(index))
    }
}
