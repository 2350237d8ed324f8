//! Shares a number of frames among states, by their Gaussian durations.

use crate::limits;
use crate::model::plan::State;
use bytemuck::{Pod, Zeroable};

/// Stands in for every variance where they sum to zero, which leaves ρ undefined.
const EQUAL_VARIANCE: f64 = 1e-10;

/// A state that could gain or lose a frame, and how far that would take it from the common stretch.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Candidate {
    cost: f64,
    state: u64,
}

impl Candidate {
    fn precedes(&self, other: &Self) -> bool {
        (self.cost < other.cost) | ((self.cost == other.cost) & (self.state < other.state))
    }
}

/// As stored: published voices hold negative means, and hts_engine sums them as they are.
fn mean(state: &State) -> f64 {
    f64::from(state.duration_mean)
}

pub(crate) fn total_mean(states: &[State]) -> f64 {
    states.iter().map(mean).sum()
}

/// Rounds half up, to at least one frame.
pub(crate) fn whole_frames(frames: f64) -> u32 {
    ((frames + 0.5) as u32).max(1)
}

pub(crate) fn take_means(states: &mut [State]) {
    states.iter_mut().for_each(|state| state.length = whole_frames(mean(state)));
}

/// Gives the states `frames` in all, or one each if that is more. Returns the total.
///
/// Each lasts mean + ρ·variance for a common ρ. The rounding error is then paid a frame at a time by
/// the first state that stays nearest to ρ. The heap needs a place for each state.
pub(crate) fn fit(states: &mut [State], frames: u32, heap: &mut [Candidate]) -> u32 {
    if frames as usize <= states.len() {
        states.iter_mut().for_each(|state| state.length = 1);
        return states.len() as u32;
    }
    let total_variance: f64 = states.iter().map(|state| f64::from(state.duration_variance)).sum();
    let variance =
        |state: &State| if total_variance == 0.0 { EQUAL_VARIANCE } else { state.duration_variance.into() };
    let rho = (f64::from(frames) - total_mean(states))
        / if total_variance == 0.0 { states.iter().map(variance).sum() } else { total_variance };
    for state in states.iter_mut() {
        state.length = whole_frames(mean(state) + rho * variance(state)).min(frames);
    }
    let excess = limit_excess(states, frames);
    if excess == 0 {
        return frames;
    }
    let change = if excess > 0 { -1 } else { 1 };
    let cost = |state: &State| match state.length.wrapping_add_signed(change) {
        0 => f64::INFINITY,
        // Finite even with no variance, so that a state with a frame to spare comes before one without.
        length => (rho - (f64::from(length) - mean(state)) / variance(state)).abs().min(f64::MAX),
    };
    let heap = &mut heap[..states.len()];
    for (index, (candidate, state)) in heap.iter_mut().zip(&*states).enumerate() {
        *candidate = Candidate { cost: cost(state), state: index as u64 };
    }
    (0..heap.len() / 2).rev().for_each(|index| sift_down(heap, index));
    for _ in 0..excess.abs() {
        let state = &mut states[heap[0].state as usize];
        state.length = state.length.wrapping_add_signed(change);
        heap[0].cost = cost(state);
        sift_down(heap, 0);
    }
    frames
}

/// Returns the frames that the states have beyond `frames`, which may be negative.
///
/// Huge means or variances that cancel could leave every state with all the frames, and paying that back one
/// at a time would take quadratic time. So far beyond any real excess, the lengths are first scaled down.
fn limit_excess(states: &mut [State], frames: u32) -> i64 {
    let total_length = |states: &[State]| states.iter().map(|state| i64::from(state.length)).sum::<i64>();
    let (total, frames) = (total_length(states), i64::from(frames));
    if total <= 5 * frames + 64 * states.len() as i64 {
        return total - frames;
    }
    let scale = frames as f64 / total as f64;
    states.iter_mut().for_each(|state| state.length = whole_frames(f64::from(state.length) * scale));
    total_length(states) - frames
}

/// Like `fit`, but the total is always `frames`: with too few, the shorter states get none.
pub(crate) fn fit_exactly(states: &mut [State], frames: u32, heap: &mut [Candidate]) {
    if let [only] = states {
        only.length = frames;
        return;
    }
    if frames as usize >= states.len() {
        fit(states, frames, heap);
        return;
    }
    #[allow(clippy::manual_clamp, reason = "`clamp` would let NaN through")]
    let weight = |state: &State| mean(state).max(1e-3).min(limits::FRAMES as f64);
    let scale = f64::from(frames) / states.iter().map(weight).sum::<f64>();
    let (mut elapsed, mut given) = (0.0, 0);
    for state in states {
        elapsed += weight(state) * scale;
        state.length = (elapsed + 0.5) as u32 - given;
        given += state.length;
    }
}

fn sift_down(heap: &mut [Candidate], mut index: usize) {
    let sinking = heap[index];
    while let Some(left) = heap.get(2 * index + 1) {
        let child =
            2 * index + 1 + usize::from(heap.get(2 * index + 2).is_some_and(|right| right.precedes(left)));
        if !heap[child].precedes(&sinking) {
            break;
        }
        (heap[index], index) = (heap[child], child);
    }
    heap[index] = sinking;
}
