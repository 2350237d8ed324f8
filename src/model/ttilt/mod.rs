//! One event over each syllable (Thangthai and others, "Optimization of T-Tilt F0 Modeling"). One tree
//! weighs the shapes, and a tree for each shape gives the rest.

pub(crate) mod curve;

use super::plan::{Plan, State};
use super::tree::Trees;
use crate::error::Result;
use crate::label::feature::Level;
use crate::label::question::FeatureQuestions;
use crate::label::utterance::Utterance;
use crate::voice::built;
use crate::voice::bytes::{F32, Reader, U32, check_finite, ensure_valid};
use bytemuck::{Pod, Zeroable};
use core::ops::Range;
use curve::{Curve, Sample, TiltShape, hill};

/// The numbers that a label keeps in the plan.
pub(crate) const POINTS: usize = size_of::<Placed>() / size_of::<f32>();
/// A leaf's outline is ln F0 at the centres of this many equal parts of the syllable.
pub(crate) const OUTLINE: usize = 12;
/// The turning points tried for a weighted outline are multiples of one over this.
const TURNS: usize = 8;
/// In fitting a weighted outline, the weight of a part that is surely unvoiced. A voiced one has 1 more.
const UNVOICED_WEIGHT: f32 = 0.05;
/// F0 stays between these, in Hz, whatever the voice holds.
pub(crate) const BOUNDS: (f32, f32) = (1.0, 1e5);

/// A curve's parameters.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Stored {
    pub shape: U32,
    /// The start, amplitude, tilt and peak.
    pub values: [F32; 4],
}

impl Stored {
    pub fn curve(&self) -> Curve {
        curve(self.shape.get() as usize, self.values.map(F32::get))
    }
}

/// A label's share of a curve.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Placed {
    values: [f32; 4],
    /// Hz from the curve's start to the end of the one before. It fades over `join` frames.
    gap: f32,
    /// The curve's frames before this label, and in all.
    before: u32,
    frames: u32,
    join: u16,
    shape: u8,
    /// Non-zero for the first label of a syllable.
    opens: u8,
}

fn curve(shape: usize, [start, amplitude, tilt, peak]: [f32; 4]) -> Curve {
    Curve { shape: TiltShape::from_number(shape), start, amplitude, tilt, peak }
}

#[derive(Clone, Copy)]
pub(crate) struct Tilt<'a> {
    /// The frames over which a syllable takes over from the one before.
    join: u32,
    pub shape_root: u32,
    /// A tree for each group of syllables: a shape, or all of them.
    pub roots: &'a [U32],
    /// For each leaf of the shape tree, the probability of each group.
    pub shares: &'a [F32],
    /// The leaves of the groups' trees are either outlines, to be weighted, or curves.
    pub outlines: &'a [[F32; OUTLINE]],
    pub curves: &'a [Stored],
    _built: built::Ttilt,
}

impl<'a> Tilt<'a> {
    pub fn read(mut reader: Reader<'a>) -> Result<Self> {
        let _built = built::Ttilt::proof()?;
        let [join, shape_root] = reader.value::<[U32; 2]>()?.map(U32::get);
        let (roots, shares) = (reader.array()?, reader.array()?);
        Ok(Self {
            join,
            shape_root,
            roots,
            shares,
            outlines: reader.array()?,
            curves: reader.array()?,
            _built,
        })
    }

    pub fn check(&self) -> Result<()> {
        check_finite(self.shares)?;
        check_finite(self.outlines.as_flattened())?;
        let usable = |stored: &Stored| {
            let [start, amplitude, tilt, peak] = stored.values.map(F32::get);
            (BOUNDS.0..=BOUNDS.1).contains(&start)
                && (0.0..=BOUNDS.1).contains(&amplitude)
                && (-1.0..=1.0).contains(&tilt)
                && (0.0..=1.0).contains(&peak)
        };
        let groups = (1..=TiltShape::ALL.len()).contains(&self.roots.len());
        let leaves = self.outlines.is_empty() != self.curves.is_empty() && self.curves.iter().all(usable);
        ensure_valid(groups && leaves, "the T-Tilt model's events are missing or out of range")
    }

    /// The curve of a syllable with these states, unless the trees lead nowhere.
    fn predict(&self, trees: &Trees<'_>, answer: impl Fn(usize) -> bool, states: &[State]) -> Option<Curve> {
        let shares = self.shares.chunks(self.roots.len()).nth(trees.leaf(self.shape_root, &answer))?;
        let groups = shares.iter().zip(self.roots).map(|(share, root)| (share.get(), root.get()));
        if self.outlines.is_empty() {
            let (_, root) = groups.reduce(|best, group| if group.0 > best.0 { group } else { best })?;
            return self.curves.get(trees.leaf(root, &answer)).map(Stored::curve);
        }
        let mut sums = [0.0; OUTLINE];
        for (share, root) in groups.filter(|group| group.0 > 0.0) {
            let outline = self.outlines.get(trees.leaf(root, &answer))?;
            sums = core::array::from_fn(|part| sums[part] + share * outline[part].get());
        }
        // A weighted sum of events is not one, so the nearest event stands for it.
        let frames = states.first()?.start..states.last()?.end();
        let samples: [Sample; OUTLINE] = core::array::from_fn(|part| {
            let place = (part as f32 + 0.5) / OUTLINE as f32;
            let frame = frames.start + (place * frames.len() as f32) as u32;
            let state = states.get(states.partition_point(|state| state.end() <= frame));
            let voiced = state.map_or(1.0, |state| state.voiced_weight as f32).clamp(0.0, 1.0);
            Sample { place, hz: libm::expf(sums[part]).min(BOUNDS.1), weight: UNVOICED_WEIGHT + voiced }
        });
        Some(Curve::fit(&samples, TURNS).0).filter(|curve| (BOUNDS.0..=BOUNDS.1).contains(&curve.start))
    }

    /// Puts the curves of the labels from `from` on into the plan. A syllable depends on the one before
    /// it; a pause leads from that one's end to the start of the next. `values` is room for a label's features.
    pub fn plan(
        &self,
        (trees, questions): (&Trees<'_>, &FeatureQuestions<'_>),
        (utterance, values): (&Utterance<'_>, &mut [i16]),
        (from, resting): (usize, f32),
        plan: &mut Plan<'_>,
    ) {
        let (phones, per_label) = (utterance.phones(), plan.shape.states);
        let placed: &mut [Placed] = bytemuck::cast_slice_mut(plan.points);
        let mut place = |labels: Range<usize>, curve: Curve, gap: f32, is_syllable: bool| {
            for label in labels.start.max(from)..labels.end {
                let start = phones[labels.start].start;
                let frames = phones[labels.end - 1].end.saturating_sub(start);
                placed[label] = Placed {
                    values: [curve.start, curve.amplitude, curve.tilt, curve.peak],
                    gap,
                    before: phones[label].start.saturating_sub(start),
                    frames,
                    join: self.join.min(frames).min(u16::MAX.into()) as u16,
                    shape: curve.shape as u8,
                    opens: u8::from(is_syllable && label == labels.start),
                };
            }
        };
        let span = |syllable| utterance.span(Level::Syllable, syllable).into_inner();
        let has_frames = |(first, last): (usize, usize)| phones[last].end > phones[first].start;
        let count = utterance.count(Level::Syllable);
        let earliest = (0..count).rfind(|&unit| span(unit).1 < from && has_frames(span(unit))).unwrap_or(0);
        let (mut next, mut reached) = (0, None);
        for (first, last) in (earliest..count).map(span) {
            let states = &plan.states[first * per_label..(last + 1) * per_label];
            utterance.features(utterance.vowel(first, last).unwrap_or(first), false, values);
            let curve = self
                .predict(trees, |question| questions.answer(question, values), states)
                .unwrap_or(Curve::between(resting, resting));
            let mut hz = reached.unwrap_or(curve.start);
            place(next..first, Curve::between(hz, curve.start), 0.0, false);
            if next < first && has_frames((next, first - 1)) {
                hz = curve.start;
            }
            place(first..last + 1, curve, hz - curve.start, true);
            (next, reached) = (last + 1, Some(if has_frames((first, last)) { curve.at(1.0) } else { hz }));
        }
        let held = reached.unwrap_or(resting);
        place(next..phones.len(), Curve::between(held, held), 0.0, false);
    }
}

/// Each label's frames and its share of a curve.
fn labels<'p>(
    states: &'p [State],
    per_label: usize,
    points: &'p [f32],
) -> impl Iterator<Item = (Range<usize>, &'p Placed)> {
    let frames = states.chunks(per_label).map(|own| own[0].start as usize..own[own.len() - 1].end() as usize);
    frames.zip(bytemuck::cast_slice::<f32, Placed>(points))
}

/// Each planned syllable's first label, frames and curve.
pub(crate) fn events<'p>(
    states: &'p [State],
    per_label: usize,
    points: &'p [f32],
) -> impl Iterator<Item = (usize, Range<usize>, Curve)> {
    let opening = labels(states, per_label, points).enumerate().filter(|(_, (_, placed))| placed.opens != 0);
    opening.map(|(label, (own, placed))| {
        (label, own.start..own.start + placed.frames as usize, curve(placed.shape.into(), placed.values))
    })
}

/// Writes ln F0 at the centres of `frames`.
pub(crate) fn draw(plan: &Plan<'_>, frames: Range<usize>, log_f0: &mut [f32]) {
    for (own, placed) in labels(plan.states, plan.shape.states, plan.points) {
        let (curve, join) = (curve(placed.shape.into(), placed.values), f32::from(placed.join));
        for frame in own.start.max(frames.start)..own.end.min(frames.end) {
            let time = (placed.before as usize + frame - own.start) as f32 + 0.5;
            let carried = if time < join { placed.gap * hill(1.0 - time / join) } else { 0.0 };
            let hz = curve.at(time / placed.frames as f32) + carried;
            log_f0[frame - frames.start] = libm::logf(hz.clamp(BOUNDS.0, BOUNDS.1));
        }
    }
}

#[cfg(all(test, feature = "files"))]
mod tests {
    use super::*;
    use crate::Voice;
    use crate::arena::Arena;
    use crate::io::LabelFile;
    use crate::model::planner::Planner;
    use crate::model::states::VoiceWeight;
    use crate::vector::Cpu;
    use std::prelude::rust_2024::*;

    #[test]
    fn planning_and_drawing_in_parts_give_the_whole() {
        let voice =
            Voice::open(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/voices/ttilt-1.0.intone")).unwrap();
        let file = LabelFile::read(concat!(env!("CARGO_MANIFEST_DIR"), "/demo/phrases.lab")).unwrap();
        let (model, labels, mut memory) = (voice.model().unwrap(), file.labels(), vec![0; 1 << 16]);
        let arena = &mut Arena::new(&mut memory);
        let mut plan = Plan::carve(arena, model.shape(), labels.len());
        let mut planner = Planner::carve(arena, &model, labels.len());
        planner
            .plan(
                &&labels[..],
                &mut Default::default(),
                (VoiceWeight { weight: 1.0, first: true }, Cpu::portable()),
                &mut plan,
            )
            .unwrap();
        (0..)
            .zip(plan.states.iter_mut())
            .for_each(|(index, state)| (state.start, state.length) = (3 * index, 3));
        planner.plan_pitch(0, false, Cpu::portable(), &mut plan);
        let mut whole = vec![0.0; 3 * plan.states.len()];
        draw(&plan, 0..whole.len(), &mut whole);

        for from in 0..labels.len() {
            plan.points[from * POINTS..].fill(0.0);
            planner.plan_pitch(from, false, Cpu::portable(), &mut plan);
            let mut parts = vec![0.0; whole.len()];
            for (index, part) in parts.chunks_mut(from + 1).enumerate() {
                let start = index * (from + 1);
                draw(&plan, start..start + part.len(), part);
            }
            assert_eq!(parts, whole, "from label {from}");
        }
    }
}
