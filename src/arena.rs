//! Carves typed slices out of scratch memory.
//!
//! Carving is deterministic, so carving the same memory again finds earlier results in place, and
//! carving empty memory measures how much is needed.

use bytemuck::Pod;

pub(crate) struct Arena<'m> {
    rest: &'m mut [u64],
    words: usize,
}

impl<'m> Arena<'m> {
    pub fn new(memory: &'m mut [u64]) -> Self {
        Self { rest: memory, words: 0 }
    }

    /// The words that `carve` takes.
    pub fn measure(carve: impl FnOnce(&mut Self)) -> usize {
        let mut arena = Arena::new(&mut []);
        carve(&mut arena);
        arena.words
    }

    /// The next `count` items, holding whatever was there; none if the memory has run out.
    pub fn take<T: Pod>(&mut self, count: usize) -> &'m mut [T] {
        bytemuck::cast_slice_mut(self.take_bytes(count.saturating_mul(size_of::<T>())))
    }

    /// Aligned as words are, even if there are none.
    #[inline]
    fn take_bytes(&mut self, size: usize) -> &'m mut [u8] {
        let words = size.div_ceil(8);
        self.words = self.words.saturating_add(words);
        let Some((taken, rest)) = core::mem::take(&mut self.rest).split_at_mut_checked(words) else {
            return bytemuck::cast_slice_mut::<u64, u8>(&mut []);
        };
        self.rest = rest;
        &mut bytemuck::cast_slice_mut(taken)[..size]
    }
}

/// Moves the items after the first `count` to the start. Those left at the end are unspecified.
pub(crate) fn drop_first<T: Pod>(items: &mut [T], count: usize) {
    if cfg!(favour_speed) {
        items.copy_within(count.., 0);
    } else {
        copy_down(bytemuck::cast_slice_mut(items), count * size_of::<T>());
    }
}

/// Copies in pieces that do not overlap, and so spares firmware the 700 bytes of `memmove`.
fn copy_down(mut bytes: &mut [u8], distance: usize) {
    while distance > 0 && bytes.len() > distance {
        let (piece, rest) = bytes.split_at_mut(distance);
        let length = distance.min(rest.len());
        piece[..length].copy_from_slice(&rest[..length]);
        bytes = rest;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn copying_in_pieces_is_a_move() {
        for distance in 0..=7 {
            let mut bytes = *b"abcdefg";
            super::copy_down(&mut bytes, distance);
            assert_eq!(bytes[..7 - distance], b"abcdefg"[distance..]);
        }
    }
}
