//! What the ensembles learn of each phone. Frames are shared among parts exactly as in generation.

use super::ensemble::Example;
use crate::family::boost::{OUTPUTS, PARTS, place};
use crate::train::data::{Dataset, Item};
use crate::train::hsmm::observed::is_plausible_step;

/// A straight line's error from its movement is a twelfth of the movement's square; more weight
/// than that helps the solver, which leans on movement.
const MOVEMENT_WEIGHT: f32 = 0.6;

/// Each part's level and movement in ln F0.
pub(super) fn pitch(data: &Dataset<'_>, item: &Item) -> Example {
    let (frames, mut example, mut offsets) = (item.frames.len(), Example::default(), [0.0; PARTS]);
    for (index, frame) in item.frames.clone().enumerate().filter(|&(_, frame)| !data.log_f0[frame].is_nan()) {
        let ((part, offset), value) = (place(index, frames, PARTS), data.log_f0[frame]);
        (example.targets[part], example.weights[part]) =
            (example.targets[part] + value, example.weights[part] + 1.0);
        offsets[part] += offset;
        let beside = [frame.wrapping_sub(1), frame + 1]
            .map(|frame| data.log_f0.get(frame).copied().unwrap_or(f32::NAN));
        for step in
            [value - beside[0], beside[1] - value].into_iter().filter(|&step| is_plausible_step(0.0, step))
        {
            example.targets[PARTS + part] += 0.5 * step * frames as f32 / PARTS as f32;
            example.weights[PARTS + part] += 0.5;
        }
    }
    (0..OUTPUTS).for_each(|output| example.targets[output] /= example.weights[output].max(0.5));
    for (part, offset) in offsets.into_iter().enumerate() {
        // The level is that at the part's centre, wherever its voiced frames lie.
        example.targets[part] -= example.targets[PARTS + part] * offset / example.weights[part].max(1.0);
        example.weights[PARTS + part] *= MOVEMENT_WEIGHT;
    }
    example
}

/// The share of each eighth that is voiced.
pub(super) fn voicing(data: &Dataset<'_>, item: &Item) -> Example {
    let mut example = Example::default();
    for (index, frame) in item.frames.clone().enumerate() {
        let (part, _) = place(index, item.frames.len(), OUTPUTS);
        example.targets[part] += f32::from(!data.log_f0[frame].is_nan());
        example.weights[part] += 1.0;
    }
    (0..OUTPUTS).for_each(|part| example.targets[part] /= example.weights[part].max(1.0));
    example
}

pub(super) fn duration(item: &Item) -> Example {
    let mut example = Example::default();
    (example.targets[0], example.weights[0]) = ((item.frames.len().max(1) as f32).ln(), 1.0);
    example
}
