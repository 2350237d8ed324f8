//! Symmetric trees with vector leaves.
//!
//! Every node of a level asks the same question, so a tree's answers are the bits of its leaf's number.
//! Labels go through side by side, a byte each, with no branches.

use crate::error::Result;
use crate::voice::bytes::{F32, Read, Reader, U16, check_finite, ensure_valid};
use bytemuck::{Pod, Zeroable};

/// Numbers in a leaf.
pub(crate) const OUTPUTS: usize = 8;
/// Labels side by side; few where memory is short.
pub(super) const LANES: usize = if cfg!(favour_speed) { 64 } else { 4 };
/// Trees whose leaves are fetched together.
const TOGETHER: usize = if cfg!(favour_speed) { 4 } else { 1 };

/// True of bytes from `low` to `low + span`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Split {
    pub channel: U16,
    pub low: u8,
    pub span: u8,
}

/// An output is its base plus its scale times the sum of its leaves.
#[derive(Clone, Copy)]
pub(crate) struct Ensemble<'a> {
    pub depth: usize,
    base_and_scale: &'a [F32],
    pub splits: &'a [Split],
    leaves: &'a [[i8; OUTPUTS]],
}

impl<'a> Ensemble<'a> {
    pub(super) fn read(reader: &mut Reader<'a>) -> Read<Self> {
        Ok(Self {
            depth: reader.number()?,
            base_and_scale: reader.array()?,
            splits: reader.array()?,
            leaves: reader.array()?,
        })
    }

    pub(super) fn check(&self) -> Result<()> {
        let shaped = (1..=8).contains(&self.depth) && self.base_and_scale.len() == 2 * OUTPUTS;
        ensure_valid(
            shaped && self.leaves.len() == self.trees() << self.depth,
            "a boosted model's tables disagree in size",
        )?;
        check_finite(self.base_and_scale)
    }

    pub fn trees(&self) -> usize {
        self.splits.len() / self.depth
    }

    #[inline(always)]
    pub(super) fn predict(
        &self,
        columns: &[[u8; LANES]],
        count: usize,
        take: impl FnMut(usize, [f32; OUTPUTS]),
    ) {
        // Firmware has room for only one copy.
        #[cfg(not(favour_speed))]
        let take: &mut dyn FnMut(usize, [f32; OUTPUTS]) = &mut { take };
        self.sum_trees(columns, count, take);
    }

    #[cfg_attr(favour_speed, inline(always))]
    fn sum_trees(&self, columns: &[[u8; LANES]], count: usize, mut take: impl FnMut(usize, [f32; OUTPUTS])) {
        let mut sums = [[0_i16; OUTPUTS]; LANES];
        let groups =
            self.splits.chunks(TOGETHER * self.depth).zip(self.leaves.chunks(TOGETHER << self.depth));
        for (group, (splits, leaves)) in groups.enumerate() {
            let next = self.leaves.chunks(TOGETHER << self.depth).nth(group + 1).filter(|_| count > 8);
            crate::vector::prefetch(bytemuck::cast_slice(next.unwrap_or_default()));
            let mut found = [[0_u8; LANES]; TOGETHER];
            for (found, splits) in found.iter_mut().zip(splits.chunks_exact(self.depth)) {
                let mut numbers = [0_u8; LANES];
                for split in splits {
                    let column = columns.get(usize::from(split.channel.get())).unwrap_or(&[0; LANES]);
                    for (number, byte) in numbers.iter_mut().zip(column) {
                        *number = *number << 1 | u8::from(byte.wrapping_sub(split.low) <= split.span);
                    }
                }
                *found = numbers;
            }
            for (lane, sum) in sums.iter_mut().enumerate().take(count) {
                let mut total = *sum;
                for (tree, found) in found.iter().enumerate() {
                    let leaf =
                        leaves.get((tree << self.depth) + usize::from(found[lane])).unwrap_or(&[0; OUTPUTS]);
                    total
                        .iter_mut()
                        .zip(leaf)
                        .for_each(|(total, &value)| *total = total.wrapping_add(value.into()));
                }
                *sum = total;
            }
        }
        let (base, scale) = self.base_and_scale.split_at(OUTPUTS);
        for (lane, sum) in sums.iter().enumerate().take(count) {
            take(
                lane,
                core::array::from_fn(|output| {
                    base[output].get() + scale[output].get() * f32::from(sum[output])
                }),
            );
        }
    }
}
