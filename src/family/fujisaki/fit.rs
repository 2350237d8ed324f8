//! Fits commands to a contour by analysis-by-synthesis, in time that grows in step with its length.
//!
//! It minimises ∫ w r² dt plus a weak pull of each parameter towards its first guess, within bounds that
//! the labels set. The weights w = 1 / (1 + (r / s)²) make wrongly tracked frames count for little.
//! Gauss-Newton steps move all parameters together, and a grid search frees accents from poor minima.

use super::command::{Command, CommandKind, PHRASE_REACH};
use crate::arena::Arena;
use bytemuck::{Pod, Zeroable};

/// Seconds between the samples of the contour that are used.
const SAMPLING: f64 = 0.01;
/// Commands further apart than this in order hardly overlap, and a step treats them as independent.
const BAND: usize = 16;
const STEPS: usize = 24;
/// The steps that a grid search precedes, and the onsets and offsets that it tries.
const SEARCHES: [usize; 3] = [2, 6, 11];
const GRID: usize = 8;
const SWEEPS: usize = 24;
/// The scale s of the weights, at the first step and at the last.
const SCALES: [f64; 2] = [0.25, 0.15];
/// The pull on the amplitude, onset and offset of a phrase command and of an accent command, and on the base.
const PRIOR_WEIGHTS: [[f64; 3]; 2] = [[3e-3, 2e-3, 2e-3], [2e-3, 5e-3, 5e-3]];
const BASE_PRIOR_WEIGHT: f64 = 0.03;
/// Accents pay for the area under them, as if F0 were this much lower. Else they would take over the declination.
const L1_PENALTY: f64 = 0.002;
/// In seconds: how long before its site a command may start, and the shortest and longest accent site.
const MAX_LEAD_SECONDS: f64 = 0.5;
const MIN_ACCENT_SECONDS: f64 = 0.05;
const MAX_ACCENT_SECONDS: f64 = 2.5;
/// A command weaker than this is no command.
const MIN_AMPLITUDE: f64 = 0.01;
const TYPICAL_AMPLITUDE: f64 = 0.15;

/// A command as scratch memory holds it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Fitted {
    /// The amplitude, the onset and the offset.
    values: [f64; 3],
    label: u32,
    is_accent: u32,
}

impl Fitted {
    pub fn command(&self) -> Command {
        let ([amplitude, onset, offset], label) = (self.values, self.label as usize);
        match self.is_accent {
            0 => Command { kind: CommandKind::Phrase, onset, offset: onset, amplitude, label },
            _ => Command { kind: CommandKind::Accent, onset, offset, amplitude, label },
        }
    }

    /// The command, unless the fit found no use for it.
    pub fn audible(&self) -> Option<Command> {
        (self.values[0] != 0.0).then(|| self.command())
    }

    /// Adds a share of the amplitude to it, and returns a command for what was added. A weak command grows as
    /// a typical one would, so that emphasis is always heard.
    pub fn scale(&mut self, share: f64) -> Command {
        let own = self.values[0];
        let amplitude =
            share * if share > 0.0 { own.abs().max(TYPICAL_AMPLITUDE).copysign(own) } else { own };
        self.values[0] += amplitude;
        Command { amplitude, ..self.command() }
    }
}

/// A command being fitted, with the first guess at each of its values and their bounds.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Candidate {
    pub fitted: Fitted,
    guess: [f64; 3],
    low: [f64; 3],
    high: [f64; 3],
    /// When its site starts.
    anchor: f64,
}

impl Candidate {
    pub fn phrase(label: usize, start: f64) -> Self {
        let guess = [TYPICAL_AMPLITUDE, start - 0.25, 0.0];
        let (low, high) = ([0.0, start - MAX_LEAD_SECONDS, 0.0], [1.5, start + 0.05, 0.0]);
        let fitted = Fitted { values: guess, label: label as u32, is_accent: 0 };
        Self { fitted, guess, low, high, anchor: start }
    }

    /// The response lags, so the command leads its site. A tone keeps closer to its syllable, and may be low.
    pub fn accent(label: usize, start: f64, end: f64, is_tone: bool) -> Self {
        let end = end.max(start + MIN_ACCENT_SECONDS).min(start + MAX_ACCENT_SECONDS);
        let guess = [if is_tone { 0.0 } else { TYPICAL_AMPLITUDE }, start - 0.05, end - 0.03];
        let (low, high) = if is_tone {
            ([-1.0, start - 0.12, start], [1.0, end - MIN_ACCENT_SECONDS, end + 0.03])
        } else {
            ([0.0, start - 0.3, start - 0.1], [1.0, end + MIN_ACCENT_SECONDS, end + 0.4])
        };
        let fitted = Fitted { values: guess, label: label as u32, is_accent: 1 };
        Self { fitted, guess, low, high, anchor: start }
    }

    fn penalty(&self) -> f64 {
        if self.fitted.is_accent == 0 { 0.0 } else { L1_PENALTY.copysign(self.fitted.values[0]) }
    }
}

/// One parameter's row of the normal equations.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Row {
    /// Against the parameters of its own command and of those after it.
    curvature: [f32; 3 * BAND],
    with_base: f32,
    gradient: f32,
    /// What the steps of earlier parameters take from the gradient.
    taken: f32,
    step: f32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Sample {
    residual: f32,
    /// Includes the time that the sample stands for.
    weight: f32,
}

pub(crate) struct Fitter<'m> {
    candidates: &'m mut [Candidate],
    rows: &'m mut [Row],
    samples: &'m mut [Sample],
    /// Frames per sample, and seconds per frame.
    stride: usize,
    period: f64,
}

impl<'m> Fitter<'m> {
    pub fn carve(arena: &mut Arena<'m>, commands: usize, frames: usize, period: f64) -> Self {
        let stride = ((SAMPLING / period + 0.5) as usize).max(1);
        let (candidates, rows) = (arena.take(commands), arena.take(3 * commands));
        Self { candidates, rows, samples: arena.take(frames.div_ceil(stride)), stride, period }
    }

    /// Fits `guesses`, which are in order of time, to `log_f0`, in which NaN marks a frame without F0.
    /// Returns ln Fb, which is fitted unless given, and what became of each guess.
    pub fn fit(
        mut self,
        guesses: impl Iterator<Item = Candidate>,
        log_f0: &[f32],
        given_base: Option<f64>,
    ) -> (f64, &'m [Candidate]) {
        let mut count = 0;
        for (slot, guess) in self.candidates.iter_mut().zip(guesses) {
            (*slot, count) = (guess, count + 1);
        }
        (self.candidates, self.rows) = (&mut self.candidates[..count], &mut self.rows[..3 * count]);
        let has_tones = self.candidates.iter().any(|candidate| candidate.low[0] < 0.0);
        let guess = given_base.unwrap_or_else(|| floor_of(log_f0, if has_tones { 1.0 } else { 2.0 }));
        let mut base = guess;
        for step in 0..STEPS {
            let progress = step as f64 / (STEPS - 1) as f64;
            let scale = SCALES[0] * libm::pow(SCALES[1] / SCALES[0], progress);
            if SEARCHES.contains(&step) {
                self.linearise(log_f0, base, scale);
                (0..self.candidates.len()).for_each(|index| self.search(index));
            }
            let [weight, residual] = self.linearise(log_f0, base, scale);
            let base_row = [weight + BASE_PRIOR_WEIGHT, residual + BASE_PRIOR_WEIGHT * (guess - base)];
            // Times move only once the amplitudes are roughly right, and less and less.
            let trust = if step < SEARCHES[0] { 0.0 } else { 0.04 * (1.05 - progress) };
            base += self.step(given_base.is_none().then_some(base_row), trust);
        }
        for amplitude in self.candidates.iter_mut().map(|candidate| &mut candidate.fitted.values[0]) {
            *amplitude = if amplitude.abs() >= MIN_AMPLITUDE { *amplitude } else { 0.0 };
        }
        (base, self.candidates)
    }

    fn time(&self, sample: usize) -> f64 {
        ((sample * self.stride) as f64 + 0.5) * self.period
    }

    /// Finds the misfits, their weights and the normal equations. Returns Σw and Σwr.
    fn linearise(&mut self, log_f0: &[f32], base: f64, scale: f64) -> [f64; 2] {
        self.rows.fill(Row::zeroed());
        let (mut first, mut sums) = (0, [0.0; 2]);
        for (sample, &value) in log_f0.iter().step_by(self.stride).enumerate() {
            if value.is_nan() {
                self.samples[sample] = Sample::zeroed();
                continue;
            }
            let time = self.time(sample);
            let is_over = |candidate: &&Candidate| candidate.anchor + PHRASE_REACH + MAX_LEAD_SECONDS < time;
            first += self.candidates[first..].iter().take_while(is_over).count();
            let (mut sounding, mut count, mut residual) = ([(0, [0.0; 3]); BAND], 0, f64::from(value) - base);
            let near = self.candidates.iter().enumerate().skip(first);
            for (index, candidate) in
                near.take_while(|(_, candidate)| candidate.anchor - MAX_LEAD_SECONDS <= time)
            {
                let command = candidate.fitted.command();
                if command.reach().contains(&time) {
                    let slopes = command.slopes(time);
                    residual -= command.amplitude * f64::from(slopes[0]);
                    (sounding[count.min(BAND - 1)], count) = ((index, slopes), BAND.min(count + 1));
                }
            }
            let weight = self.stride as f64 * self.period / (1.0 + residual * residual / (scale * scale));
            self.samples[sample] = Sample { residual: residual as f32, weight: weight as f32 };
            sums = [sums[0] + weight, sums[1] + weight * residual];
            for (place, &(index, slopes)) in sounding[..count].iter().enumerate() {
                for (row, slope) in self.rows[3 * index..].iter_mut().zip(slopes).filter(|pair| pair.1 != 0.0)
                {
                    let weighted = weight as f32 * slope;
                    row.with_base += weighted;
                    row.gradient += weighted * (residual - self.candidates[index].penalty()) as f32;
                    for (other, slopes) in &sounding[place..count] {
                        let cells = row.curvature.iter_mut().skip(3 * (other - index));
                        cells.zip(slopes).for_each(|(cell, slope)| *cell += weighted * slope);
                    }
                }
            }
        }
        sums
    }

    /// Solves the normal equations within the bounds, by projected Gauss-Seidel, and takes the step.
    /// No time moves by more than `trust`. Returns the base's step.
    fn step(&mut self, base_row: Option<[f64; 2]>, trust: f64) -> f64 {
        let mut base_step = 0.0;
        for _ in 0..SWEEPS {
            for index in 0..self.rows.len() {
                let (candidate, part) = (&self.candidates[index / 3], index % 3);
                let [row, later @ ..] = &mut self.rows[index..] else { continue };
                let (own, across) = (f64::from(row.curvature[part]), &row.curvature[part + 1..]);
                let ahead: f32 = across.iter().zip(&*later).map(|(cell, other)| cell * other.step).sum();
                let others = core::mem::take(&mut row.taken) + ahead + row.with_base * base_step as f32;
                let (value, prior_weight) =
                    (candidate.fitted.values[part], PRIOR_WEIGHTS[candidate.fitted.is_accent as usize][part]);
                let gradient =
                    f64::from(row.gradient - others) + prior_weight * (candidate.guess[part] - value);
                let most = if part == 0 { 1.0 } else { trust };
                let step = (gradient / (own + prior_weight)).min(most).max(-most);
                row.step = step.min(candidate.high[part] - value).max(candidate.low[part] - value) as f32;
                later.iter_mut().zip(across).for_each(|(other, cell)| other.taken += cell * row.step);
            }
            if let Some([curvature, gradient]) = base_row {
                let taken: f64 = self.rows.iter().map(|row| f64::from(row.with_base * row.step)).sum();
                base_step = (gradient - taken) / curvature;
            }
        }
        for (Candidate { fitted, .. }, rows) in self.candidates.iter_mut().zip(self.rows.chunks(3)) {
            fitted.values.iter_mut().zip(rows).for_each(|(value, row)| *value += f64::from(row.step));
            if fitted.is_accent != 0 {
                let [_, onset, offset] = &mut fitted.values;
                *offset = offset.max(*onset + MIN_ACCENT_SECONDS);
            }
        }
        base_step
    }

    /// Adds `sign` times a command's response to the misfits.
    fn add_to_residuals(&mut self, command: Command, sign: f64) {
        for sample in self.reached_by(&command) {
            self.samples[sample].residual += (sign * command.response(self.time(sample))) as f32;
        }
    }

    fn reached_by(&self, command: &Command) -> core::ops::Range<usize> {
        let (reach, spacing) = (command.reach(), self.stride as f64 * self.period);
        (reach.start / spacing) as usize..((reach.end / spacing + 1.0) as usize).min(self.samples.len())
    }

    /// Gives an accent the best times of a grid, each with its best amplitude, if they beat its own.
    fn search(&mut self, index: usize) {
        let Candidate { fitted: current, guess, low, high, .. } = self.candidates[index];
        if current.is_accent == 0 {
            return;
        }
        let prior_weights = PRIOR_WEIGHTS[1];
        self.add_to_residuals(current.command(), 1.0);
        let line = |part: usize| {
            (0..GRID).map(move |at| low[part] + (high[part] - low[part]) * at as f64 / (GRID - 1) as f64)
        };
        let grid = line(1).flat_map(|onset| line(2).map(move |offset| [onset, offset]));
        let (mut best, mut least) = (current, f64::INFINITY);
        let own = [current.values[1], current.values[2]];
        for [onset, offset] in
            grid.filter(|[onset, offset]| offset - onset >= MIN_ACCENT_SECONDS).chain([own])
        {
            let unit = Fitted { values: [1.0, onset, offset], ..current }.command();
            let (mut along, mut energy, mut penalty) = (prior_weights[0] * guess[0], prior_weights[0], 0.0);
            for sample in self.reached_by(&unit).filter(|&sample| self.samples[sample].weight > 0.0) {
                let (Sample { residual, weight }, response) =
                    (self.samples[sample], unit.response(self.time(sample)));
                along += f64::from(weight * residual) * response;
                energy += f64::from(weight) * response * response;
                penalty += f64::from(weight) * response * L1_PENALTY;
            }
            let along = (along.abs() - penalty).max(0.0).copysign(along);
            let amplitude = (along / energy).min(high[0]).max(low[0]);
            let strays = [onset - guess[1], offset - guess[2]];
            let cost = amplitude * (amplitude * energy - 2.0 * along)
                + prior_weights[1] * strays[0] * strays[0]
                + prior_weights[2] * strays[1] * strays[1];
            if cost < least {
                (best.values, least) = ([amplitude, onset, offset], cost);
            }
        }
        self.candidates[index].fitted = best;
        self.add_to_residuals(best.command(), -1.0);
    }
}

/// A first guess at ln Fb: a little lower than so many deviations under the mean.
fn floor_of(log_f0: &[f32], deviations: f64) -> f64 {
    let voiced = || log_f0.iter().filter(|value| !value.is_nan()).map(|&value| f64::from(value));
    let count = voiced().count().max(1) as f64;
    let mean = voiced().sum::<f64>() / count;
    mean - deviations * libm::sqrt(voiced().map(|value| (value - mean) * (value - mean)).sum::<f64>() / count)
        - 0.05
}
