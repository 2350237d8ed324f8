//! Spreads a boosted model's points over frames, and joins them with the shared solver.

use super::settings::Settings;
use crate::model::boost::{Boost, OUTPUTS, PARTS, POINTS, place};
use crate::model::mlpg::{Mlpg, Segment, Windows};
use crate::model::plan::Plan;
use core::ops::Range;

/// A frame's level, its movement since the frame before, and the variance of both.
pub(super) type FrameTarget = [f32; 3];

/// Makes a piece of each voiced frame in `window`, counted from its start. Returns their number.
#[inline(always)]
pub(super) fn voiced_frames(
    boost: &Boost<'_>,
    plan: &Plan<'_>,
    window: Range<u32>,
    settings: &Settings,
    segments: &mut [Segment],
    wanted: &mut [FrameTarget],
) -> usize {
    let threshold = libm::log(settings.voicing_threshold / (1.0 - settings.voicing_threshold)) as f32;
    let centre = boost.constants.centre.get();
    let scale = 1.0 + settings.liveliness as f32 * (boost.constants.lively_scale.get() - 1.0);
    let mut count = 0;
    let first = plan.states.partition_point(|state| state.end() <= window.start);
    let states = plan.states[first..].iter().take_while(|state| state.start < window.end);
    for (state, points) in states.zip(&plan.points.as_chunks::<POINTS>().0[first..]) {
        let frames = state.length as usize;
        for frame in state.start.max(window.start)..state.end().min(window.end) {
            let index = (frame - state.start) as usize;
            let ((part, offset), (eighth, fraction)) =
                (place(index, frames, PARTS), place(index, frames, OUTPUTS));
            let beside =
                if fraction < 0.0 { eighth.saturating_sub(1) } else { (eighth + 1).min(OUTPUTS - 1) };
            let odds = points[OUTPUTS + eighth]
                + fraction.abs() * (points[OUTPUTS + beside] - points[OUTPUTS + eighth]);
            let (level, movement) = (
                points[part] + offset * points[PARTS + part],
                points[PARTS + part] * PARTS as f32 / frames as f32,
            );
            // A frame that is seldom voiced was learned from few.
            wanted[count] = [
                centre + scale * (level - centre),
                scale * movement,
                1.0 + crate::vector::exp(-odds.clamp(-5.0, 20.0)),
            ];
            segments[count] = Segment { state: count as u32, frame: frame - window.start, length: 1 };
            count += usize::from(odds > threshold);
        }
    }
    count
}

#[inline(always)]
pub(super) fn solve(
    boost: &Boost<'_>,
    windows: &Windows<'_>,
    segments: &[Segment],
    wanted: &[FrameTarget],
    mlpg: &mut Mlpg<'_>,
) {
    let variances = [boost.constants.movement_weight, boost.constants.curvature_weight]
        .map(|weight| f64::from(weight.get()).recip());
    mlpg.solve(
        windows,
        segments,
        #[inline(always)]
        |frame, window| {
            let [level, movement, variance] = wanted[frame as usize].map(f64::from);
            match window {
                0 => (level, variance),
                1 => (movement, variances[0]),
                _ => (0.0, variances[1]),
            }
        },
    );
}
