//! Looks up each label's durations, voicing and Gaussians in a hidden semi-Markov model's trees.

use super::gv::GlobalVariance;
use super::plan::{Plan, State};
use super::sections::{MAX_STREAMS, Model};
use super::stream::Stream;
use crate::error::Result;
use crate::limits;
use crate::voice::built;
use crate::voice::bytes::F32;

/// A voice's part in a weighted sum of voices.
#[derive(Clone, Copy)]
pub(crate) struct VoiceWeight {
    pub weight: f64,
    /// The first voice overwrites the plan, and the others add to it.
    pub first: bool,
}

impl VoiceWeight {
    pub const ALONE: Self = Self { weight: 1.0, first: true };

    #[inline(always)]
    fn add(self, sum: &mut f32, value: F32) {
        *sum = if self.first { 0.0 } else { *sum } + self.weight as f32 * value.get();
    }

    #[inline(always)]
    fn add_all(self, sums: &mut [f32], values: &[F32]) {
        // One voice with three windows is by far the commonest case, and then this is a fixed copy.
        match (sums.first_chunk_mut::<6>(), <&[F32; 6]>::try_from(values)) {
            (Some(sums), Ok(&values)) if cfg!(favour_speed) && self.first && self.weight == 1.0 => {
                *sums = values.map(F32::get)
            }
            _ => sums.iter_mut().zip(values).for_each(|(sum, &value)| self.add(sum, value)),
        }
    }
}

/// A microcontroller gains nothing by walking trees together, and lacks the stack for it.
const TOGETHER: bool = cfg!(favour_speed);
const TREES: usize = if TOGETHER { 1 + MAX_STREAMS * limits::STATES } else { 1 };

/// The roots of the duration tree and of every stream's trees, ready to walk together.
pub(crate) struct Forest {
    roots: [u32; TREES],
    leaves: [u32; TREES],
    count: usize,
}

impl Forest {
    pub fn new(model: &Model<'_>) -> Self {
        let mut forest = Self { roots: [model.durations.root; TREES], leaves: [0; TREES], count: 1 };
        let roots = model.streams().flat_map(|stream| stream.roots);
        for (slot, root) in forest.roots[1..].iter_mut().zip(roots) {
            (*slot, forest.count) = (root.get(), forest.count + 1);
        }
        forest
    }

    /// Puts the states of `label` into the plan.
    #[inline(always)]
    pub fn plan_label(
        &mut self,
        model: &Model<'_>,
        answer: impl Fn(usize) -> bool + Copy,
        share: VoiceWeight,
        plan: &mut Plan<'_>,
        label: usize,
    ) -> Result<()> {
        // Firmware has room for only one copy, whatever the kind of question.
        #[cfg(not(favour_speed))]
        let answer: &dyn Fn(usize) -> bool = &answer;
        self.plan_states(model, answer, share, plan, label)
    }

    #[cfg_attr(favour_speed, inline(always))]
    fn plan_states(
        &mut self,
        model: &Model<'_>,
        answer: impl Fn(usize) -> bool + Copy,
        share: VoiceWeight,
        plan: &mut Plan<'_>,
        label: usize,
    ) -> Result<()> {
        let (count, row) = (plan.shape.states, plan.shape.row);
        if TOGETHER {
            model.trees.leaves(&self.roots[..self.count], &mut self.leaves[..self.count], answer);
        }
        let mut walked = self.leaves.iter();
        let mut next_leaf = |root: u32| {
            if TOGETHER {
                walked.next().map_or(0, |&leaf| leaf as usize)
            } else {
                model.trees.leaf(root, answer)
            }
        };
        let states: &mut [State] = &mut plan.states[label * count..][..count];
        let (means, variances) = model.durations.leaves.get(next_leaf(model.durations.root))?.split_at(count);
        for ((state, &mean), &variance) in states.iter_mut().zip(means).zip(variances) {
            share.add(&mut state.duration_mean, mean);
            share.add(&mut state.duration_variance, variance);
        }

        let (mut column, mut gv_switch) = (0, true);
        for stream in model.streams() {
            for (index, (state, root)) in states.iter_mut().zip(stream.roots).enumerate() {
                let leaf = next_leaf(root.get());
                let (gaussians, weight) = stream.leaves.get(leaf)?.split_at(2 * stream.width());
                let sums = &mut plan.rows[(label * count + index) * row + column..];
                share.add_all(sums, gaussians);
                if let [weight] = weight {
                    let others = if share.first { 0.0 } else { state.voiced_weight };
                    state.voiced_weight = others + share.weight * f64::from(weight.get());
                }
            }
            column += 2 * stream.width();
            gv_switch &= stream.gv_off_question == 0 || !answer(stream.gv_off_question);
        }
        if share.first {
            plan.gv_switch[label * count..][..count].fill(gv_switch.into());
        }
        if built::GV && label == 0 {
            plan_variances(model, answer, share, plan.variances)?;
        }
        Ok(())
    }
}

/// The first label picks the global variance of the whole utterance.
fn plan_variances(
    model: &Model<'_>,
    answer: impl Fn(usize) -> bool + Copy,
    share: VoiceWeight,
    sums: &mut [GlobalVariance],
) -> Result<()> {
    if share.first {
        sums.fill(GlobalVariance::default());
    }
    let layers =
        model.streams().flat_map(|stream| (0..stream.dimensions).map(move |dimension| (stream, dimension)));
    for (sum, (stream, dimension)) in sums.iter_mut().zip(layers) {
        let Stream { gv_leaves, gv_root, dimensions, .. } = stream;
        if gv_leaves.count() > 0 {
            let leaf = gv_leaves.get(model.trees.leaf(*gv_root, answer))?;
            sum.target += share.weight * f64::from(leaf[dimension].get());
            sum.weight += share.weight * f64::from(leaf[dimensions + dimension].get());
        }
    }
    Ok(())
}
