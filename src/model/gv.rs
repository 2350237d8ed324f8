//! Global variance (Toda and Tokuda, "A speech parameter generation algorithm considering global
//! variance for HMM-based speech synthesis"), with hts_engine's five rounds of diagonal Newton steps.

use super::mlpg::{Mlpg, Segment, spread};
use crate::math::{self, Real};
use crate::vector::LANES;
use bytemuck::{Pod, Zeroable, cast_slice_mut};

const ROUNDS: usize = 5;
const FIRST_STEP: f64 = 0.1;
const STEP_DECREASE: f64 = 0.5;
const STEP_INCREASE: f64 = 1.2;
/// A contour flatter than this has no shape to scale up.
const LEAST_VARIANCE: f64 = 1e-14;

/// The variance g that a contour should have, and the weight p of that aim.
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
        let (switch, bands) = cast_slice_mut::<Real, f32>(self.spare).split_at_mut(stride);
        let count = write_switch(switch, segments, counts);
        if count < 2 {
            return;
        }
        let (groups, used) = (frames.div_ceil(LANES), frames + 2 * margin);
        for (narrow, wide) in bands.chunks_mut(stride).zip(self.bands.chunks(stride)) {
            narrow[..used].iter_mut().zip(wide).for_each(|(narrow, &wide)| *narrow = wide as f32);
        }
        let (solved, rest) = cast_slice_mut::<Real, f32>(self.bands).split_at_mut(stride);
        let (change, rest) = rest.split_at_mut(stride);
        let (direction, far) = rest.split_at_mut(stride);

        // Measuring from a value near the mean keeps the variance from cancelling.
        let track = &mut self.track[margin..][..groups * LANES];
        let near = track[frames / 2];
        solved.iter_mut().zip(&*track).for_each(|(solved, value)| *solved = (value - near) as f32);
        let mut ascent = Ascent {
            margin,
            stride,
            frames,
            bandwidth,
            count: count.into(),
            bands,
            switch: lanes(switch, 0, groups),
            solved: lanes(solved, 0, groups),
            change: &mut change[..used],
            direction: &mut direction.as_chunks_mut().0[..groups],
            far: &mut far.as_chunks_mut().0[..groups],
        };
        let Some(mean) = ascent.match_variance(gv.target) else { return };
        // J and its derivatives are all divided by ω = 1 / (windows · T).
        ascent.climb(mean, gv.weight * windows as f64 * frames as f64);
        track.iter_mut().zip(&change[margin..]).for_each(|(value, &change)| *value += Real::from(change));
    }
}

/// Writes 1 for each frame that counts, and 0 for the others. Returns how many count.
#[inline(always)]
fn write_switch(switch: &mut [f32], segments: &[Segment], counts: impl Fn(u32) -> bool) -> u32 {
    let (mut at, mut count) = (0, 0);
    for segment in segments {
        let is_on = counts(segment.state);
        spread(switch, at, segment.length as usize, f32::from(is_on));
        at += segment.length as usize;
        count += u32::from(is_on) * segment.length;
    }
    switch[at..][..LANES].fill(0.0);
    count
}

/// The rounds' rows of numbers. `bands` and `change` have `Mlpg`'s margins.
struct Ascent<'m> {
    margin: usize,
    stride: usize,
    frames: usize,
    bandwidth: usize,
    /// The frames whose switch is on.
    count: f64,
    bands: &'m [f32],
    switch: &'m [Lanes],
    solved: &'m [Lanes],
    /// d, and δ, the direction of the last step.
    change: &'m mut [f32],
    direction: &'m mut [Lanes],
    /// The part of Rd from beyond the second diagonal, which is rare.
    far: &'m mut [Lanes],
}

/// Sums over the frames, from which J and the variance after a step follow.
struct Direction {
    /// δᵀRd, for the last δ and for the new one.
    last_slope: f64,
    slope: f64,
    /// Σδ, Σδ(c − m) and Σδ².
    sum: f64,
    spread: f64,
    squares: f64,
}

/// Shortens the step after a fall of J, and lengthens it after a rise.
fn adapt_step(step: f64, fall: f64) -> f64 {
    if fall == 0.0 { step } else { step * if fall > 0.0 { STEP_DECREASE } else { STEP_INCREASE } }
}

impl Ascent<'_> {
    /// Scales the contour about its mean to the target variance. Returns the mean, unless the contour is flat.
    #[inline(always)]
    fn match_variance(&mut self, target: f64) -> Option<f64> {
        let (solved, switch) = (self.solved, &self.switch[..self.solved.len()]);
        let [sum, squares] = totals(
            solved.len(),
            #[inline(always)]
            |t, [sum, squares]| {
                for i in 0..LANES {
                    let offset = solved[t][i] * switch[t][i];
                    (sum[i], squares[i]) = (sum[i] + offset, squares[i] + offset * offset);
                }
            },
        );
        let mean = sum / self.count;
        let variance = squares / self.count - mean * mean;
        if variance.is_nan() || variance < LEAST_VARIANCE || target < 0.0 {
            return None;
        }
        let stretch = (math::sqrt(target / variance) - 1.0) as f32;
        self.change[..self.margin].fill(0.0);
        self.change[self.margin + self.frames..].fill(0.0);
        let frames = self.change[self.margin..].iter_mut().zip(solved.as_flattened());
        for ((change, solved), switch) in frames.zip(switch.as_flattened()) {
            *change = stretch * (solved - mean as f32) * switch;
        }
        Some(mean)
    }

    /// `excess` is v − g throughout.
    #[inline(always)]
    fn climb(&mut self, mut mean: f64, p: f64) {
        self.direction.fill([0.0; LANES]);
        self.far.fill([0.0; LANES]);
        let (mut step, mut excess, mut last_excess, mut slope_before) = (FIRST_STEP, 0.0, 0.0, 0.0);
        for round in 0..ROUNDS {
            self.sum_far_bands();
            let found = self.newton_direction(mean, excess, p);
            if round > 0 {
                let variance_cost = p * (excess * excess - last_excess * last_excess);
                step = adapt_step(step, step * (slope_before + found.last_slope) + variance_cost);
            }
            for (change, direction) in
                self.change[self.margin..].iter_mut().zip(self.direction.as_flattened())
            {
                *change += step as f32 * direction;
            }
            let shift = step * found.sum / self.count;
            (slope_before, last_excess, mean) = (found.slope, excess, mean + shift);
            excess += step * (2.0 * found.spread + step * found.squares) / self.count - shift * shift;
        }
    }

    #[inline(always)]
    fn sum_far_bands(&mut self) {
        let (margin, groups) = (self.margin, self.far.len());
        for b in 3..=self.bandwidth {
            let row = b * self.stride + margin;
            let (above, below) = (lanes(self.bands, row, groups), lanes(self.bands, row - b, groups));
            let (later, earlier) =
                (lanes(self.change, margin + b, groups), lanes(self.change, margin - b, groups));
            for (t, far) in self.far.iter_mut().enumerate() {
                for i in 0..LANES {
                    let nearer = if b == 3 { 0.0 } else { far[i] };
                    far[i] = nearer + above[t][i] * later[t][i] + below[t][i] * earlier[t][i];
                }
            }
        }
    }

    /// Replaces δ with each frame's gradient of J over its curvature.
    #[inline(always)]
    fn newton_direction(&mut self, mean: f64, excess: f64, p: f64) -> Direction {
        let (margin, groups, length) = (self.margin, self.solved.len(), self.frames as f64);
        let row = |b: usize, shift: usize| lanes(self.bands, b * self.stride + margin - shift, groups);
        let d = |at: usize| lanes(self.change, at, groups);
        let (r0, r1, r2, r1_back, r2_back) = (row(0, 0), row(1, 0), row(2, 0), row(1, 1), row(2, 2));
        let (d0, d1, d2) = (d(margin), d(margin + 1), d(margin + 2));
        let (d1_back, d2_back) = (d(margin - 1), d(margin - 2));
        let (solved, switch, far) = (self.solved, &self.switch[..groups], &self.far[..groups]);
        let direction = &mut self.direction[..groups];
        let curve = 2.0 * p / (length * length);
        let (pull, base) = ((2.0 * p * excess / length) as f32, (curve * (length - 1.0) * excess) as f32);
        let (bend, centre) = ((2.0 * curve) as f32, mean as f32);
        let [last_slope, slope, sum, spread, squares] = totals(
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
                    new[i] = if switch[t][i] != 0.0 { newton } else { 0.0 };
                    sums[0][i] += last[i] * rd;
                    sums[1][i] += new[i] * rd;
                    sums[2][i] += new[i];
                    sums[3][i] += new[i] * offset;
                    sums[4][i] += new[i] * new[i];
                }
                direction[t] = new;
            },
        );
        Direction { last_slope, slope, sum, spread, squares }
    }
}
