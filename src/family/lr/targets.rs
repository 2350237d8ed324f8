//! The planned targets, and the frames between them.

use super::{LOWEST, POINTS};
use crate::units::TICKS_PER_SECOND;
use core::ops::Range;

/// The planned targets, as seconds and Hz. `spans` holds each label's times.
pub(crate) fn targets<'p>(
    spans: &'p [crate::label::Times],
    points: &'p [f32],
) -> impl Iterator<Item = (f64, f64)> + use<'p> {
    let mut latest = f64::NEG_INFINITY;
    // Which places have a target is hard to predict, so they are found as bits and not by branches.
    let placed = points.chunks(32).zip((0..).step_by(32)).flat_map(|(chunk, first): (_, usize)| {
        let bits = chunk.iter().rfold(0_u32, |bits, hz| bits << 1 | u32::from(!hz.is_nan()));
        let left = core::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)));
        left.take_while(|&bits| bits != 0).map(move |bits| first + bits.trailing_zeros() as usize)
    });
    placed.map_while(move |index| {
        let (span, halves) = (spans.get(index / POINTS)?, (index % POINTS) as i64);
        let time = ((2 - halves) * span.start + halves * span.end) as f64 / 2.0 / TICKS_PER_SECOND;
        // Synthesizers need times that rise.
        latest = if time > latest { time } else { latest + 0.001 };
        Some((latest, points[index].into()))
    })
}

/// Writes ln F0 at the centres of `frames`, on straight lines in Hz between the targets.
pub(super) fn draw(
    mut targets: impl Iterator<Item = (f64, f64)>,
    period: f64,
    frames: Range<usize>,
    resting: f64,
    log_f0: &mut [f32],
) {
    let mut next = targets.next();
    let mut last = next.unwrap_or((0.0, resting));
    for (frame, value) in frames.zip(log_f0) {
        let time = (frame as f64 + 0.5) * period;
        while let Some(target) = next.filter(|target| target.0 <= time) {
            (last, next) = (target, targets.next());
        }
        let hz = next
            .filter(|_| time > last.0)
            .map_or(last.1, |next| last.1 + (next.1 - last.1) * (time - last.0) / (next.0 - last.0));
        *value = libm::logf((hz as f32).max(LOWEST));
    }
}
