//! One event over each syllable (Thangthai and others, "Optimization of T-Tilt F0 Modeling"). One tree
//! weighs the shapes, and a tree for each shape gives the rest.

pub(crate) mod curve;

use crate::error::Result;
use crate::label::feature::Level;
use crate::model::Model;
use crate::model::drawing::Drawing;
use crate::model::generation::{Generation, Needs, Planning, Solver, StateTrees};
use crate::model::plan::{Plan, State};
use crate::model::tree::Trees;
use crate::voice::bytes::{F32, U32, Valid, check_finite, ensure_valid};
use crate::voice::container::{Container, Tag};
use bytemuck::{Pod, Zeroable};
use core::ops::Range;
use curve::{Curve, Sample, TiltShape, hill};

pub(crate) const TAG: Tag = *b"TILT";
/// The numbers that a label keeps in the plan.
const POINTS: usize = size_of::<Placed>() / size_of::<f32>();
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
}

impl<'a> Generation<'a> for Tilt<'a> {
    const NEEDS: Needs = Needs {
        points: POINTS,
        exact_times: true,
        after_timing: true,
        state_trees: StateTrees::AskMuch,
        rewrites_labels: false,
        shifts_means: false,
        interpolates: false,
        solver: Solver::None,
    };

    fn read(container: &Container<'a>) -> Result<Self> {
        let mut reader = container.section(TAG)?;
        let [join, shape_root] = reader.value::<[U32; 2]>()?.map(U32::get);
        let (roots, shares) = (reader.array()?, reader.array()?);
        Ok(Self { join, shape_root, roots, shares, outlines: reader.array()?, curves: reader.array()? })
    }

    fn check(&self, model: &Model<'a>) -> Valid {
        model.ensure_complete(model.questions.features().is_some())?;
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

    /// A syllable depends on the one before it; a pause leads from that one's end to the start of the next.
    fn plan_pitch(&self, planning: &mut Planning<'_, '_>) {
        let (model, from) = (planning.model, planning.from);
        let Planning { utterance, values, plan, .. } = planning;
        let Some(questions) = model.questions.features() else { return };
        let (trees, resting) = (&model.trees, model.metadata.speaker.mean as f32);
        let (phones, per_label) = (utterance.phones(), plan.shape.states);
        let start_of = |label: usize| plan.states[label * per_label].start;
        let end_of = |label: usize| plan.states[(label + 1) * per_label - 1].end();
        let placed: &mut [Placed] = bytemuck::cast_slice_mut(plan.points);
        let mut place = |labels: Range<usize>, curve: Curve, gap: f32, is_syllable: bool| {
            for (label, placed) in placed.iter_mut().enumerate().take(labels.end).skip(labels.start.max(from))
            {
                let start = start_of(labels.start);
                let frames = end_of(labels.end - 1).saturating_sub(start);
                *placed = Placed {
                    values: [curve.start, curve.amplitude, curve.tilt, curve.peak],
                    gap,
                    before: start_of(label).saturating_sub(start),
                    frames,
                    join: self.join.min(frames).min(u16::MAX.into()) as u16,
                    shape: curve.shape as u8,
                    opens: u8::from(is_syllable && label == labels.start),
                };
            }
        };
        let span = |syllable| utterance.span(Level::Syllable, syllable).into_inner();
        let has_frames = |(first, last): (usize, usize)| end_of(last) > start_of(first);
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

    fn draw(&self, drawing: &mut Drawing<'_, '_>, log_f0: &mut [f32]) {
        draw(drawing.plan, drawing.window.start as usize..drawing.window.end as usize, log_f0);
    }
}

impl Tilt<'_> {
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
fn draw(plan: &Plan<'_>, frames: Range<usize>, log_f0: &mut [f32]) {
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
