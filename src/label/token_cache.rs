//! Remembers what the words of plain labels mean to one voice. A few dozen phones and facts make up
//! nearly all of them, and looking one up costs far less than working it out.

use super::last_label::LastLabel;
use super::token::ParsedToken;
use bytemuck::{Pod, Zeroable};

/// Firmware has no room for a glossary, nor for the code that reads one.
const IS_KEPT: bool = cfg!(feature = "std");
/// The top 9 bits of a hash choose its place.
const PLACE_SHIFT: u32 = 55;

/// Up to 23 bytes of text, then zeros, and a last byte that tells a fact from a phone or a whole label.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct TokenKey([u64; 3]);

impl TokenKey {
    #[inline(always)]
    pub fn of_label(text: &[u8]) -> Option<Self> {
        (IS_KEPT && text.len() < 24).then(|| {
            let tag = (text.len() as u64 + 2) << 56;
            Self([eight_bytes(text, 0), eight_bytes(text, 8), eight_bytes(text, 16) | tag])
        })
    }

    /// The word at `start` and its end, if it is short and has no control character.
    #[inline(always)]
    pub fn of_word(text: &[u8], start: usize) -> Option<(Self, usize)> {
        if !IS_KEPT {
            return None;
        }
        let mut parts = [0; 3];
        for part in 0..3 {
            let bytes = eight_bytes(text, start + 8 * part);
            // The lowest bit is in the first byte that is a space or less.
            let stops = bytes.wrapping_sub(0x2121_2121_2121_2121) & !bytes & 0x8080_8080_8080_8080;
            parts[part] = bytes & ((stops & stops.wrapping_neg()) >> 7).wrapping_sub(1);
            if stops != 0 {
                let end = start + 8 * part + stops.trailing_zeros() as usize / 8;
                parts[2] |= u64::from(start == 0) << 56;
                return (end > start && text.get(end).is_none_or(|&byte| byte == b' '))
                    .then_some((Self(parts), end));
            }
        }
        None
    }

    #[inline(always)]
    fn sum(self) -> u64 {
        self.0[0].wrapping_add(self.0[1]).wrapping_add(self.0[2])
    }

    #[inline(always)]
    fn place(self) -> usize {
        (self.sum().wrapping_mul(0x9E37_79B9_7F4A_7C15) >> PLACE_SHIFT) as usize
    }
}

/// With zeros past the end.
#[inline(always)]
fn eight_bytes(text: &[u8], at: usize) -> u64 {
    let Some(last) = text.len().checked_sub(8) else {
        return text.iter().skip(at).rfold(0, |bytes, &byte| bytes << 8 | u64::from(byte));
    };
    let bytes = text[at.min(last)..].first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes));
    bytes.unbounded_shr(8 * (at - at.min(last)) as u32)
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Entry {
    key: TokenKey,
    token: ParsedToken,
}

/// The default has no room, and remembers nothing.
#[derive(Default)]
pub(crate) struct TokenCache {
    /// Two entries for each place, the newer first, so that two common words never evict each other.
    #[cfg(feature = "std")]
    pairs: std::boxed::Box<[[Entry; 2]]>,
    #[cfg(not(feature = "std"))]
    pairs: [[Entry; 2]; 0],
    #[cfg(feature = "std")]
    last_label: Option<std::boxed::Box<LastLabel>>,
}

impl TokenCache {
    #[cfg(feature = "std")]
    pub fn owned() -> Self {
        let pairs = std::vec![Zeroable::zeroed(); 1 << (u64::BITS - PLACE_SHIFT)].into();
        Self { pairs, last_label: Some(bytemuck::zeroed_box()) }
    }

    #[inline(always)]
    pub(super) fn last_label(&mut self) -> Option<&mut LastLabel> {
        #[cfg(feature = "std")]
        return self.last_label.as_deref_mut();
        #[cfg(not(feature = "std"))]
        None
    }

    #[inline(always)]
    pub(super) fn recall(&self, key: TokenKey) -> Option<&ParsedToken> {
        let pair = self.pairs.get(key.place())?;
        let entry = &pair[usize::from(pair[0].key.sum() != key.sum())];
        let differences = (0..3).fold(0, |bits, part| bits | entry.key.0[part] ^ key.0[part]);
        (differences == 0).then_some(&entry.token)
    }

    pub(super) fn remember(&mut self, key: TokenKey, token: ParsedToken) {
        if let Some(pair) = self.pairs.get_mut(key.place()) {
            *pair = [Entry { key, token }, pair[0]];
        }
    }
}
