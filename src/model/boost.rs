//! Gradient-boosted symmetric trees with vector leaves.
//!
//! Every node of a level asks the same question, so a tree's answers are the bits of its leaf's number.
//! Labels go through side by side, a byte each, with no branches.

use super::plan::Plan;
use crate::arena::Arena;
use crate::error::Result;
use crate::label::feature::Level;
use crate::label::utterance::{Phone, Utterance};
use crate::voice::built;
use crate::voice::bytes::{F32, I16, Reader, U16, U32, check_finite, ensure_valid};
use bytemuck::{Pod, Zeroable};

/// Numbers in a leaf.
pub(crate) const OUTPUTS: usize = 8;
/// A phone's pitch is a level and a movement in each of this many equal parts.
pub(crate) const PARTS: usize = OUTPUTS / 2;
/// The numbers that a label keeps in the plan: its pitch outputs, then the log-odds of voicing in each eighth.
pub(crate) const POINTS: usize = 2 * OUTPUTS;
/// Labels side by side; few where memory is short.
const LANES: usize = if cfg!(feature = "std") { 64 } else { 4 };
/// Trees whose leaves are fetched together.
const TOGETHER: usize = if cfg!(feature = "std") { 4 } else { 1 };

/// A feature as a byte: its value, held within the table's range, picks one.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Channel {
    pub feature: U16,
    pub lowest: I16,
    pub first: U32,
    pub count: U32,
}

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
    fn read(reader: &mut Reader<'a>) -> Result<Self> {
        let ensemble = Self {
            depth: reader.number()?,
            base_and_scale: reader.array()?,
            splits: reader.array()?,
            leaves: reader.array()?,
        };
        let shaped = (1..=8).contains(&ensemble.depth) && ensemble.base_and_scale.len() == 2 * OUTPUTS;
        ensure_valid(
            shaped && ensemble.leaves.len() == ensemble.trees() << ensemble.depth,
            "a boosted model's tables disagree in size",
        )?;
        Ok(ensemble)
    }

    pub fn trees(&self) -> usize {
        self.splits.len() / self.depth
    }

    #[inline(always)]
    fn predict(&self, columns: &[[u8; LANES]], count: usize, take: impl FnMut(usize, [f32; OUTPUTS])) {
        // Firmware has room for only one copy.
        #[cfg(not(feature = "std"))]
        let take: &mut dyn FnMut(usize, [f32; OUTPUTS]) = &mut { take };
        self.sum_trees(columns, count, take);
    }

    #[cfg_attr(feature = "std", inline(always))]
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

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Constants {
    /// The speaker's mean ln F0, and the scaling about it that restores the speaker's spread.
    pub centre: F32,
    pub lively_scale: F32,
    /// The solver's weights for movement and for curvature, where a sure level weighs 1.
    pub movement_weight: F32,
    pub curvature_weight: F32,
    /// The rise in ln F0, over so many voiced frames, of a phrase whose key has this value.
    pub rise: F32,
    pub rise_frames: U32,
    pub rising_tone: I16,
    pub tone_key: u8,
    pub reserved: u8,
}

#[derive(Clone, Copy)]
pub(crate) struct Boost<'a> {
    pub constants: Constants,
    pub channels: &'a [Channel],
    pub tables: &'a [u8],
    /// Output 0 is the logarithm of the phone's frames.
    pub durations: Ensemble<'a>,
    pub pitch: Ensemble<'a>,
    pub voicing: Ensemble<'a>,
    _built: built::Boost,
}

pub(crate) struct Columns<'m>(&'m mut [[u8; LANES]]);

impl<'m> Columns<'m> {
    pub fn carve(arena: &mut Arena<'m>, boost: Option<&Boost<'_>>) -> Self {
        Self(arena.take(boost.map_or(0, |boost| boost.channels.len())))
    }
}

impl<'a> Boost<'a> {
    pub fn read(mut reader: Reader<'a>) -> Result<Self> {
        let _built = built::Boost::proof()?;
        let (constants, channels, tables) = (reader.value()?, reader.array()?, reader.array()?);
        let (durations, pitch, voicing) =
            (Ensemble::read(&mut reader)?, Ensemble::read(&mut reader)?, Ensemble::read(&mut reader)?);
        Ok(Self { constants, channels, tables, durations, pitch, voicing, _built })
    }

    pub fn check(&self) -> Result<()> {
        let Constants { centre, lively_scale, movement_weight, curvature_weight, rise, .. } = self.constants;
        check_finite(&[centre, lively_scale, movement_weight, curvature_weight, rise])?;
        [self.durations, self.pitch, self.voicing]
            .iter()
            .try_for_each(|ensemble| check_finite(ensemble.base_and_scale))
    }

    /// Lends each block of the labels from `from` on: its first label, its size and its columns.
    #[inline(always)]
    fn blocks(
        &self,
        utterance: &Utterance<'_>,
        from: usize,
        (values, columns): (&mut [i16], &mut Columns<'_>),
        mut work: impl FnMut(usize, usize, &[[u8; LANES]]),
    ) {
        let labels = utterance.phones().len();
        for first in (from..labels).step_by(LANES) {
            let count = LANES.min(labels - first);
            for lane in 0..count {
                utterance.features(first + lane, first + lane > from, values);
                for (column, channel) in columns.0.iter_mut().zip(self.channels) {
                    let value = values.get(usize::from(channel.feature.get())).copied().unwrap_or(0);
                    let row = ((i32::from(value) - i32::from(channel.lowest.get())).max(0) as u32)
                        .min(channel.count.get().wrapping_sub(1));
                    column[lane] =
                        self.tables.get(channel.first.get().wrapping_add(row) as usize).copied().unwrap_or(0);
                }
            }
            work(first, count, columns.0);
        }
    }

    #[inline(always)]
    pub fn plan_durations(
        &self,
        utterance: &Utterance<'_>,
        from: usize,
        scratch: (&mut [i16], &mut Columns<'_>),
        plan: &mut Plan<'_>,
    ) {
        self.blocks(
            utterance,
            from,
            scratch,
            #[inline(always)]
            |first, count, columns| {
                self.durations.predict(columns, count, |lane, outputs| {
                    // Longer phones stretch more.
                    let (state, frames) =
                        (&mut plan.states[(first + lane) * plan.shape.states], libm::expf(outputs[0]));
                    (state.duration_mean, state.duration_variance) = (frames, frames);
                });
            },
        );
    }

    #[inline(always)]
    pub fn plan_pitch(
        &self,
        utterance: &Utterance<'_>,
        (from, open): (usize, bool),
        scratch: (&mut [i16], &mut Columns<'_>),
        plan: &mut Plan<'_>,
    ) {
        let points: &mut [[f32; POINTS]] = plan.points.as_chunks_mut().0;
        self.blocks(
            utterance,
            from,
            scratch,
            #[inline(always)]
            |first, count, columns| {
                self.pitch.predict(columns, count, |lane, outputs| {
                    points[first + lane][..OUTPUTS].copy_from_slice(&outputs)
                });
                self.voicing.predict(columns, count, |lane, outputs| {
                    points[first + lane][OUTPUTS..].copy_from_slice(&outputs)
                });
            },
        );
        for phrase in 0..utterance.count(Level::Phrase) {
            let phones = utterance.span(Level::Phrase, phrase);
            let has_ended = !open || phones.end() + 1 < utterance.phones().len();
            if has_ended
                && utterance.key(self.constants.tone_key, *phones.end()) == self.constants.rising_tone.get()
            {
                // Voicing often runs on into the pause, where the rise must hold.
                let next = phones.end() + 1;
                if next >= from && utterance.phones().get(next).is_some_and(Phone::is_silence) {
                    points[next][..PARTS / 2]
                        .iter_mut()
                        .for_each(|level| *level += self.constants.rise.get());
                }
                self.raise_ending(utterance, phones.rev().take_while(|&phone| phone >= from), points);
            }
        }
    }

    /// Adds a quickening rise to the last voiced frames of `phones`, which run backwards.
    fn raise_ending(
        &self,
        utterance: &Utterance<'_>,
        phones: impl Iterator<Item = usize>,
        points: &mut [[f32; POINTS]],
    ) {
        let (rise, length) = (self.constants.rise.get(), self.constants.rise_frames.get() as f32);
        let height = |frames_left: f32| {
            let share = (1.0 - frames_left / length).max(0.0);
            rise * share * (0.5 + 0.5 * share)
        };
        let mut left = 0.0;
        for phone in phones {
            let (record, points) = (&utterance.phones()[phone], &mut points[phone]);
            for part in (0..PARTS).rev() {
                let voiced = points[OUTPUTS + 2 * part..][..2].iter().filter(|&&odds| odds > 0.0).count();
                let frames = record.end.saturating_sub(record.start) as f32 * voiced as f32 / OUTPUTS as f32;
                let (end, start) = (height(left), height(left + frames));
                points[part] += (start + end) / 2.0;
                points[PARTS + part] += end - start;
                left += frames;
            }
            if left >= length {
                break;
            }
        }
    }
}

/// The part of a phone that a frame's centre lies in, and the centre's offset from the part's, in parts.
#[inline(always)]
pub(crate) fn place(frame: usize, frames: usize, parts: usize) -> (usize, f32) {
    let position = (frame as f32 + 0.5) * parts as f32 / frames as f32;
    let part = (position as usize).min(parts - 1);
    (part, position - part as f32 - 0.5)
}
