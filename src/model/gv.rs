//! Global variance (Toda and Tokuda, "A speech parameter generation algorithm considering global
//! variance for HMM-based speech synthesis"), with hts_engine's five rounds of diagonal Newton steps.

use super::mlpg::{Mlpg, Segment, spread};
use crate::vector::LANES;
use bytemuck::{Pod, Zeroable, cast_slice_mut};

const ROUNDS: usize = 5;
/// A contour flatter than this has no shape to scale up.
const LEAST_VARIANCE: f64 = 1e-14;

/// The variance g that a contour should have, and the weight p of that wish.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct GlobalVariance {
    pub target: f64,
    pub weight: f64,
}

type Lanes = [f32; LANES];

/// `count` groups of lanes from `row[at..]`.
#[inline(always)]
fn lanes(row: &[f32], at: usize, count: usize) -> &[Lanes] {
    &row[at..].as_chunks().0[..count]
}

/// Runs `add` on each group, and totals its sums often enough for single precision to serve.
#[inline(always)]
fn totals<const N: usize>(groups: usize, mut add: impl FnMut(usize, &mut [Lanes; N])) -> [f64; N] {
    const AT_ONCE: usize = 128;
    let mut totals = [0.0; N];
    for first in (0..groups).step_by(AT_ONCE) {
        let mut sums = [[0.0; LANES]; N];
        for group in first..groups.min(first + AT_ONCE) {
            add(group, &mut sums);
        }
        for (total, sums) in totals.iter_mut().zip(core::hint::black_box(sums)) {
            *total += f64::from(
                ((sums[0] + sums[4]) + (sums[1] + sums[5])) + ((sums[2] + sums[6]) + (sums[3] + sums[7])),
            );
        }
    }
    totals
}

impl Mlpg<'_> {
    /// Moves the solved contour towards the global variance, in the frames whose state `counts`. It uses up R.
    ///
    /// The rounds work on d, the change from the solution. Then r − Rc = −Rd, and but for a constant
    /// J = −½ω dᵀRd − ½p(v − g)². Nothing large cancels, so single precision is enough.
    #[inline(always)]
    pub fn apply_gv(
        &mut self,
        gv: GlobalVariance,
        windows: usize,
        segments: &[Segment],
        counts: impl Fn(u32) -> bool,
    ) {
        let Self { margin, stride, frames, bandwidth, .. } = *self;
        let (gv_switch, bands) = cast_slice_mut::<f64, f32>(self.spare).split_at_mut(stride);
        let (mut at, mut count) = (0, 0);
        for segment in segments {
            let flag = counts(segment.state);
            spread(gv_switch, at, segment.length as usize, f32::from(flag));
            (at, count) = (at + segment.length as usize, count + u32::from(flag) * segment.length);
        }
        if count < 2 {
            return;
        }
        gv_switch[frames..][..LANES].fill(0.0);
        let (count, groups, used) = (f64::from(count), frames.div_ceil(LANES), frames + 2 * margin);
        let gv_switch = lanes(gv_switch, 0, groups);
        for (narrow, wide) in bands.chunks_mut(stride).zip(self.bands.chunks(stride)) {
            narrow[..used].iter_mut().zip(wide).for_each(|(narrow, &wide)| *narrow = wide as f32);
        }
        let (solved, rest) = cast_slice_mut::<f64, f32>(self.bands).split_at_mut(stride);
        let (change, rest) = rest.split_at_mut(stride);
        let (direction, far) = rest.split_at_mut(stride);
        let (direction, far) = (
            &mut direction.as_chunks_mut::<LANES>().0[..groups],
            &mut far.as_chunks_mut::<LANES>().0[..groups],
        );

        // Measuring from a value near the mean keeps the variance from cancelling.
        let track = &mut self.track[margin..][..groups * LANES];
        let near = track[frames / 2];
        solved.iter_mut().zip(&*track).for_each(|(solved, value)| *solved = (value - near) as f32);
        let solved = lanes(solved, 0, groups);
        let [sum, squares] = totals(
            groups,
            #[inline(always)]
            |t, [sum, squares]| {
                for i in 0..LANES {
                    let offset = solved[t][i] * gv_switch[t][i];
                    (sum[i], squares[i]) = (sum[i] + offset, squares[i] + offset * offset);
                }
            },
        );
        let mut mean = sum / count;
        let variance = squares / count - mean * mean;
        if variance.is_nan() || variance < LEAST_VARIANCE {
            return;
        }
        let stretch = (libm::sqrt(gv.target / variance) - 1.0) as f32;
        change[..margin].fill(0.0);
        change[margin + frames..used].fill(0.0);
        for ((change, solved), gv_switch) in
            change[margin..].iter_mut().zip(solved.as_flattened()).zip(gv_switch.as_flattened())
        {
            *change = stretch * (solved - mean as f32) * gv_switch;
        }
        direction.fill([0.0; LANES]);
        far.fill([0.0; LANES]);

        // J and its derivatives are all divided by ω = 1 / (windows · T).
        let length = frames as f64;
        let p = gv.weight * windows as f64 * length;
        let (mut step, mut excess, mut last_excess, mut last_slope) = (0.1, 0.0, 0.0, 0.0);
        for round in 0..ROUNDS {
            let row = |b: usize, shift: usize| lanes(bands, b * stride + margin - shift, groups);
            let d = |at: usize| lanes(change, at, groups);
            // The part of Rd from beyond the second diagonal, which is rare.
            for b in 3..=bandwidth {
                let (above, below, later, earlier) = (row(b, 0), row(b, b), d(margin + b), d(margin - b));
                for (t, far) in far.iter_mut().enumerate() {
                    for i in 0..LANES {
                        far[i] = if b == 3 { 0.0 } else { far[i] }
                            + above[t][i] * later[t][i]
                            + below[t][i] * earlier[t][i];
                    }
                }
            }
            let (r0, r1, r2, r1_back, r2_back) = (row(0, 0), row(1, 0), row(2, 0), row(1, 1), row(2, 2));
            let (d0, d1, d2, d1_back, d2_back) =
                (d(margin), d(margin + 1), d(margin + 2), d(margin - 1), d(margin - 2));
            let curve = 2.0 * p / (length * length);
            let [pull, base, bend, centre] =
                [2.0 * p * excess / length, curve * (length - 1.0) * excess, 2.0 * curve, mean]
                    .map(|value| value as f32);
            // With δ the direction: the last δᵀRd, the new δᵀRd, Σδ, Σδ(c − m) and Σδ².
            let [slope_after, slope, moved, spread, squares] = totals(
                groups,
                #[inline(always)]
                |t, sums| {
                    let (last, mut new) = (direction[t], [0.0; LANES]);
                    for i in 0..LANES {
                        let rd = (r0[t][i] * d0[t][i] + far[t][i])
                            + (r1[t][i] * d1[t][i] + r1_back[t][i] * d1_back[t][i])
                            + (r2[t][i] * d2[t][i] + r2_back[t][i] * d2_back[t][i]);
                        let offset = solved[t][i] + d0[t][i] - centre;
                        let newton = (rd + pull * offset) / (r0[t][i] + base + bend * offset * offset);
                        new[i] = if gv_switch[t][i] != 0.0 { newton } else { 0.0 };
                        sums[0][i] += last[i] * rd;
                        sums[1][i] += new[i] * rd;
                        sums[2][i] += new[i];
                        sums[3][i] += new[i] * offset;
                        sums[4][i] += new[i] * new[i];
                    }
                    direction[t] = new;
                },
            );
            let fall = step * (last_slope + slope_after) + p * (excess * excess - last_excess * last_excess);
            if round > 0 && fall != 0.0 {
                step *= if fall > 0.0 { 0.5 } else { 1.2 };
            }
            change[margin..]
                .iter_mut()
                .zip(direction.as_flattened())
                .for_each(|(change, direction)| *change += step as f32 * direction);
            let shift = step * moved / count;
            (last_slope, last_excess, mean) = (slope, excess, mean + shift);
            excess += step * (2.0 * spread + step * squares) / count - shift * shift;
        }
        track.iter_mut().zip(&change[margin..]).for_each(|(value, &change)| *value += f64::from(change));
    }
}
