//! Turns a plan into frames of ln F0.

use super::layers;
use super::settings::Settings;
use super::smooth::{self, FrameTarget};
use crate::arena::Arena;
use crate::model::gv::GlobalVariance;
use crate::model::mlpg::{Mlpg, Segment};
use crate::model::plan::{Plan, State};
use crate::model::stream::{Role, Stream};
use crate::model::{Model, Pitch, lr, ttilt};
use crate::voice::built;
use crate::voice::metadata::TICKS_PER_SECOND;
use core::ops::Range;

pub(crate) const SEMITONE: f64 = core::f64::consts::LN_2 / 12.0;
/// ln 20 and ln 20000, between which hts_engine keeps a shifted mean.
const SHIFTED_MEANS: (f64, f64) = (2.995_732_273_553_991, 9.903_487_552_536_127);
/// Whatever a voice holds, ln F0 stays within this of zero, so F0 is finite and positive.
pub(super) const EXTREME: f32 = 40.0;
/// Marks an unvoiced frame, as in hts_engine's output.
pub const UNVOICED_LOG_F0: f32 = -1e10;

pub(crate) struct Renderer<'m> {
    pub(super) segments: &'m mut [Segment],
    wanted: &'m mut [FrameTarget],
    pub(super) mlpg: Mlpg<'m>,
    /// Set only for whole utterances, so that firmware that streams does not link it.
    pub(super) apply_gv: Option<ApplyGv>,
}

type ApplyGv = fn(&mut Mlpg<'_>, &[Segment], (&Stream<'_>, GlobalVariance), &Plan<'_>, &Settings);

impl<'m> Renderer<'m> {
    pub fn carve(arena: &mut Arena<'m>, model: &Model<'_>, states: usize, frames: usize) -> Self {
        let (segments, wanted) = if model.boost().is_some() { (frames, frames) } else { (states, 0) };
        Self {
            segments: arena.take(segments),
            wanted: arena.take(wanted),
            mlpg: Mlpg::carve(arena, model.bandwidth(), frames),
            apply_gv: None,
        }
    }

    /// Applies global variance where the voice and the options call for it.
    pub fn with_gv(self) -> Self {
        Self { apply_gv: Some(apply_gv), ..self }
    }

    /// The number of frames that the solver will see.
    pub fn solved_frames(model: &Model<'_>, states: &[State], settings: &Settings) -> usize {
        if let Pitch::Layers(_) | Pitch::Boost(_) = model.pitch {
            return states.iter().map(|state| state.length as usize).sum();
        }
        if !model.is_solved() {
            return 0;
        }
        states
            .iter()
            .map(|state| {
                state.length as usize * usize::from(state.voiced_weight > settings.voicing_threshold)
            })
            .sum()
    }

    /// Makes a piece of each state's frames in `window`, counted from its start, if its voiced weight is
    /// over the threshold. Returns their number.
    #[inline(always)]
    pub(super) fn gather(&mut self, states: &[State], window: Range<u32>, threshold: f64) -> usize {
        let (first, mut count) = (states.partition_point(|state| state.end() <= window.start), 0);
        for (index, state) in
            (first as u32..).zip(&states[first..]).take_while(|(_, state)| state.start < window.end)
        {
            let start = state.start.max(window.start);
            let length = state.end().min(window.end).saturating_sub(start);
            self.segments[count] = Segment { state: index, frame: start - window.start, length };
            count += usize::from((state.voiced_weight > threshold) & (length > 0));
        }
        count
    }

    #[cfg_attr(feature = "std", inline(always))]
    fn gather_voiced(
        &mut self,
        model: &Model<'_>,
        plan: &Plan<'_>,
        settings: &Settings,
        window: Range<u32>,
    ) -> usize {
        match model.boost() {
            Some(boost) => smooth::voiced_frames(boost, plan, window, settings, self.segments, self.wanted),
            None => self.gather(plan.states, window, settings.voicing_threshold),
        }
    }

    /// The end of the frames in `window` that those after it cannot change.
    pub fn independent_until(
        &mut self,
        model: &Model<'_>,
        plan: &Plan<'_>,
        settings: &Settings,
        window: Range<u32>,
    ) -> u32 {
        if !model.is_solved() {
            return window.end;
        }
        if matches!(model.pitch, Pitch::Layers(_))
            || model.streams().any(|stream| !stream.windows.are_separable())
        {
            return window.start;
        }
        let count = self.gather_voiced(model, plan, settings, window.clone());
        let unfinished = runs(&self.segments[..count]).last().filter(|run| run.end == window.len());
        unfinished.map_or(window.end, |run| window.start + run.start as u32)
    }

    /// Writes ln F0 from frame `first` on, with `UNVOICED_LOG_F0` in unvoiced frames.
    pub fn render(
        &mut self,
        model: &Model<'_>,
        plan: &Plan<'_>,
        settings: &Settings,
        first: u32,
        log_f0: &mut [f32],
    ) {
        // This comes first because it uses the pieces in its own way.
        if let Pitch::Layers(_) = model.pitch {
            self.draw_layers((model, plan, settings), layers::sounding(settings), first, log_f0);
        }
        settings.cpu.run(
            #[inline(always)]
            || self.draw(model, plan, settings, first, log_f0),
        );
    }

    #[inline(always)]
    fn draw(
        &mut self,
        model: &Model<'_>,
        plan: &Plan<'_>,
        settings: &Settings,
        first: u32,
        log_f0: &mut [f32],
    ) {
        let count = self.gather_voiced(model, plan, settings, first..first + log_f0.len() as u32);
        let window = first as usize..first as usize + log_f0.len();
        let (segments, Some(stream)) = (&self.segments[..count], model.streams().next()) else { return };
        // An HMM shifts its means, as hts_engine does, unless another speaker's level is to come first.
        let shifts_means = stream.role == Role::LogF0 && settings.speaker.is_none();
        let resting = model.metadata.speaker.mean;
        match &model.pitch {
            Pitch::Streams if stream.role == Role::Ends || !cfg!(feature = "hmm") => {
                draw_lines(segments, plan, first, log_f0)
            }
            Pitch::Streams => {
                let shift = if shifts_means { settings.semitones * SEMITONE } else { 0.0 };
                solve(&mut self.mlpg, segments, (stream, shift), plan);
                if let Some(restore) = self.apply_gv {
                    restore(&mut self.mlpg, segments, (stream, plan.variances[0]), plan, settings);
                }
                copy_runs(self.mlpg.solution(), segments, log_f0);
            }
            Pitch::Boost(boost) => {
                smooth::solve(boost, &stream.windows, segments, self.wanted, &mut self.mlpg);
                copy_runs(self.mlpg.solution(), segments, log_f0);
            }
            Pitch::Tilt(_) => ttilt::draw(plan, window, log_f0),
            Pitch::Layers(_) => {}
            Pitch::Regression(_) => {
                let period = model.metadata.frame_ticks() / TICKS_PER_SECOND;
                lr::draw(lr::targets(plan.times, plan.points), period, window, resting, log_f0);
            }
        }
        let transposes = settings.speaker.is_some() || (settings.semitones != 0.0 && !shifts_means);
        let (fallback, mut end) = (libm::logf(resting as f32), 0);
        for run in runs(segments) {
            log_f0[end..run.start].fill(UNVOICED_LOG_F0);
            end = run.end;
            let frames = &mut log_f0[run];
            frames
                .iter_mut()
                .for_each(|frame| *frame = if frame.abs() <= EXTREME { *frame } else { fallback });
            for frame in frames.iter_mut().filter(|_| transposes) {
                *frame = settings.transpose_log(model.metadata.speaker, *frame);
            }
        }
        log_f0[end..].fill(UNVOICED_LOG_F0);
    }
}

#[inline(always)]
fn copy_runs(mut solution: &[f64], segments: &[Segment], log_f0: &mut [f32]) {
    for run in runs(segments) {
        log_f0[run.clone()].iter_mut().zip(solution).for_each(|(frame, &value)| *frame = value as f32);
        solution = &solution[run.len()..];
    }
}

/// The frames of each run of pieces.
#[inline(always)]
pub(super) fn runs(segments: &[Segment]) -> impl Iterator<Item = Range<usize>> {
    segments
        .chunk_by(Segment::joins)
        .map(|run| run[0].frame as usize..(run[run.len() - 1].frame + run[run.len() - 1].length) as usize)
}

fn draw_lines(segments: &[Segment], plan: &Plan<'_>, first: u32, log_f0: &mut [f32]) {
    for segment in segments {
        let state = &plan.states[segment.state as usize];
        let &[start, end, ..] = &plan.rows[segment.state as usize * plan.shape.row..] else { continue };
        for (index, frame) in
            log_f0[segment.frame as usize..][..segment.length as usize].iter_mut().enumerate()
        {
            let place =
                ((first + segment.frame - state.start + index as u32) as f32 + 0.5) / state.length as f32;
            *frame = start * (1.0 - place) + end * place;
        }
    }
}

#[inline(always)]
fn solve(mlpg: &mut Mlpg<'_>, segments: &[Segment], (stream, shift): (&Stream<'_>, f64), plan: &Plan<'_>) {
    let width = stream.width();
    mlpg.solve(
        &stream.windows,
        segments,
        #[inline(always)]
        |state, window| {
            let at = state as usize * plan.shape.row + window;
            let (mean, variance) = (f64::from(plan.rows[at]), f64::from(plan.rows[at + width]));
            let shifted = window == 0 && shift != 0.0;
            (if shifted { (mean + shift).clamp(SHIFTED_MEANS.0, SHIFTED_MEANS.1) } else { mean }, variance)
        },
    );
}

fn apply_gv(
    mlpg: &mut Mlpg<'_>,
    segments: &[Segment],
    (stream, gv): (&Stream<'_>, GlobalVariance),
    plan: &Plan<'_>,
    settings: &Settings,
) {
    if settings.uses_gv(stream) {
        let gv = GlobalVariance { target: gv.target * settings.gv_weight, ..gv };
        let counts = |state: u32| plan.gv_switch[state as usize] != 0;
        settings.cpu.run(
            #[inline(always)]
            || mlpg.apply_gv(gv, stream.windows.count(), segments, counts),
        );
    }
}

/// The variance of ln F0 that global variance would aim for, if it applies. Layers are taken as independent.
pub(super) fn wanted_variance(model: &Model<'_>, plan: &Plan<'_>, settings: &Settings) -> Option<f64> {
    let layers = model
        .streams()
        .flat_map(|stream| core::iter::repeat_n(stream, stream.dimensions))
        .zip(&*plan.variances);
    let applies = |stream: &Stream<'_>| {
        built::VARIANCE && settings.uses_gv(stream) && (settings.residual || stream.role != Role::Residual)
    };
    layers.filter(|(stream, _)| applies(stream)).map(|(_, gv)| gv.target).reduce(|sum, target| sum + target)
}

/// Reads frames, through `at`, at the centre of one that is `step` of them long.
#[inline(always)]
pub(super) fn sample(index: u64, step: f64, at: impl Fn(u64) -> Option<f32>) -> Option<f32> {
    let position = ((index as f64 + 0.5) * step - 0.5).max(0.0);
    let (left, right) = (at(position as u64)?, at(position as u64 + 1)?);
    let fraction = (position - position as u64 as f64) as f32;
    Some(match (left == UNVOICED_LOG_F0, right == UNVOICED_LOG_F0) {
        (false, false) => left + fraction * (right - left),
        // Halfway between a voiced and an unvoiced frame, the later one decides.
        _ if fraction < 0.5 => left,
        _ => right,
    })
}

pub(crate) fn resample(source: &[f32], step: f64, output: &mut [f32]) {
    for (index, frame) in (0..).zip(output) {
        let at = |index: u64| source.get(index as usize).or(source.last()).copied();
        *frame = sample(index, step, at).unwrap_or(UNVOICED_LOG_F0);
    }
}
