//! Symmetric trees with vector leaves.
//!
//! Every node of a level asks the same question, so a tree's answers are the bits of its leaf's number.
//! Labels go through side by side, a byte each, with no branches.

use crate::error::Result;
use crate::vector::Cpu;
use crate::voice::bytes::{F32, Read, Reader, U16, check_finite, ensure_valid};
use bytemuck::{Pod, Zeroable};

/// Numbers in a leaf.
pub(crate) const OUTPUTS: usize = 8;
/// Labels side by side; few where memory is short.
pub(super) const LANES: usize = if cfg!(favour_speed) { 64 } else { 8 };
/// Trees whose leaves are fetched together.
const TOGETHER: usize = 4;

/// True of bytes from `low` to `low + span`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Split {
    pub channel: U16,
    pub low: u8,
    pub span: u8,
}

impl Split {
    #[inline(always)]
    fn holds(&self, byte: u8) -> bool {
        byte.wrapping_sub(self.low) <= self.span
    }
}

/// Labels that go through the trees side by side.
pub(super) struct Block<'c> {
    pub first: usize,
    pub count: usize,
    /// For each channel, each label's byte.
    pub columns: &'c [[u8; LANES]],
    pub cpu: Cpu,
}

/// The channels that some trees ask about. Those 256 apart share a place, which at worst wastes a little work.
pub(super) struct Asked([bool; 256]);

impl Asked {
    pub fn all() -> Self {
        Self([true; 256])
    }

    pub fn by(ensemble: &Ensemble<'_>) -> Self {
        let mut asked = Self([false; 256]);
        for split in ensemble.splits {
            asked.0[usize::from(split.channel.get() as u8)] = true;
        }
        asked
    }

    pub fn has(&self, channel: usize) -> bool {
        self.0[channel % 256]
    }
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

    /// Gives `take` each label's number and outputs.
    pub(super) fn predict(&self, block: &Block<'_>, take: &mut dyn FnMut(usize, &[f32; OUTPUTS])) {
        let together = cfg!(favour_speed).then(|| {
            block.cpu.run(
                #[inline(always)]
                || self.sum_together(block.columns, block.count),
            )
        });
        let Some(([base, scale], _)) = self.base_and_scale.as_chunks::<OUTPUTS>().0.split_first_chunk()
        else {
            return;
        };
        for lane in 0..block.count {
            let sums =
                together.as_ref().map_or_else(|| self.sum_alone(block.columns, lane), |sums| sums[lane]);
            let mut outputs = [0.0; OUTPUTS];
            for index in 0..OUTPUTS {
                outputs[index] = base[index].get() + scale[index].get() * f32::from(sums[index]);
            }
            take(block.first + lane, &outputs);
        }
    }

    /// One label's sums, for a processor without vectors.
    #[inline(never)]
    fn sum_alone(&self, columns: &[[u8; LANES]], lane: usize) -> [i16; OUTPUTS] {
        let (mut sums, mut first_leaf, mut splits) = ([0_i16; OUTPUTS], 0, self.splits);
        while let Some((own, later)) = splits.split_at_checked(self.depth) {
            let mut number = 0;
            for split in own {
                let byte =
                    columns.get(usize::from(split.channel.get())).map_or(0, |column| column[lane % LANES]);
                number = 2 * number + usize::from(split.holds(byte));
            }
            let Some(leaf) = self.leaves.get(first_leaf + number) else { break };
            // Written out, because a build for size keeps a loop, and with it the sums in memory.
            macro_rules! add { ($($index:literal)*) => { [$(sums[$index].wrapping_add(leaf[$index].into())),*] }; }
            sums = add!(0 1 2 3 4 5 6 7);
            (first_leaf, splits) = (first_leaf + (1 << self.depth), later);
        }
        sums
    }

    #[inline(always)]
    fn sum_together(&self, columns: &[[u8; LANES]], count: usize) -> [[i16; OUTPUTS]; LANES] {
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
                        *number = *number << 1 | u8::from(split.holds(*byte));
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
        sums
    }
}
