//! Spreads a boosted model's points over frames, and joins them with MLPG.

use super::{Constants, OUTPUTS, PARTS, POINTS, place};
use crate::math;
use crate::model::drawing::{Drawing, FrameTarget, Workspace};
use crate::model::mlpg::Segment;
use crate::vector::exp;

/// Makes a segment, and a target, of each voiced frame in the window.
#[inline(always)]
pub(super) fn select_voiced(constants: &Constants, drawing: &mut Drawing<'_, '_>) {
    let (plan, settings, window) = (drawing.plan, drawing.settings, drawing.window.clone());
    let (segments, targets) = (&mut *drawing.work.segments, &mut *drawing.work.targets);
    let threshold = math::log(settings.voicing_threshold / (1.0 - settings.voicing_threshold)) as f32;
    let centre = constants.centre.get();
    let scale = 1.0 + settings.liveliness as f32 * (constants.lively_scale.get() - 1.0);
    let mut count = 0;
    let first = plan.states.partition_point(|state| state.end() <= window.start);
    let states = plan.states[first..].iter().take_while(|state| state.start < window.end);
    for (state, points) in states.zip(&plan.points.as_chunks::<POINTS>().0[first..]) {
        let frames = state.length as usize;
        for frame in state.start.max(window.start)..state.end().min(window.end) {
            let index = (frame - state.start) as usize;
            let odds = voicing_odds(points, index, frames);
            let (part, offset) = place(index, frames, PARTS);
            let level = points[part] + offset * points[PARTS + part];
            let delta = points[PARTS + part] * PARTS as f32 / frames as f32;
            targets[count] = FrameTarget {
                level: centre + scale * (level - centre),
                delta: scale * delta,
                // A frame that is seldom voiced was learned from few.
                variance: 1.0 + exp(-odds.clamp(-5.0, 20.0)),
            };
            segments[count] = Segment { state: count as u32, frame: frame - window.start, length: 1 };
            count += usize::from(odds > threshold);
        }
    }
    drawing.work.selected = count;
}

/// The log-odds that a frame is voiced, between those of the two nearest eighths of its phone.
#[inline(always)]
fn voicing_odds(points: &[f32; POINTS], frame: usize, frames: usize) -> f32 {
    let (eighth, offset) = place(frame, frames, OUTPUTS);
    let beside = if offset < 0.0 { eighth.saturating_sub(1) } else { (eighth + 1).min(OUTPUTS - 1) };
    let odds = &points[OUTPUTS..];
    odds[eighth] + offset.abs() * (odds[beside] - odds[eighth])
}

#[inline(always)]
pub(super) fn solve(constants: &Constants, drawing: &mut Drawing<'_, '_>) {
    let Some(stream) = drawing.model.streams().next() else { return };
    let delta_variance = f64::from(constants.movement_weight.get()).recip();
    let curvature_variance = f64::from(constants.curvature_weight.get()).recip();
    let Workspace { segments, selected, targets, mlpg, .. } = drawing.work;
    mlpg.solve(
        &stream.windows,
        &segments[..*selected],
        #[inline(always)]
        |frame, window| {
            let target = targets[frame as usize];
            match window {
                0 => (target.level.into(), target.variance.into()),
                1 => (target.delta.into(), delta_variance),
                _ => (0.0, curvature_variance),
            }
        },
    );
}
