//! A hidden semi-Markov model with one multi-space (MSD) stream of ln F0, as in HTS.

use crate::error::Result;
use crate::math::Real;
use crate::model::Model;
use crate::model::drawing::Drawing;
use crate::model::generation::{Generation, Needs, Solver, StateTrees};
use crate::model::stream::Role;
use crate::units::SEMITONE;
use crate::voice::bytes::Valid;
use crate::voice::container::Container;

/// ln 20 and ln 20000, between which hts_engine keeps a shifted mean.
const MIN_SHIFTED_MEAN: Real = 2.995_732_273_553_991_f64 as Real;
const MAX_SHIFTED_MEAN: Real = 9.903_487_552_536_127_f64 as Real;

#[derive(Clone, Copy)]
pub(crate) struct Hmm;

impl Generation<'_> for Hmm {
    const NEEDS: Needs = Needs {
        points: 0,
        exact_times: false,
        after_timing: false,
        state_trees: StateTrees::AskMuch,
        rewrites_labels: false,
        shifts_means: true,
        interpolates: true,
        solver: Solver::VoicedStates,
    };

    fn read(_: &Container<'_>) -> Result<Self> {
        Ok(Self)
    }

    fn check(&self, model: &Model<'_>) -> Valid {
        model.ensure_complete(model.has_streams(&[(Role::LogF0, 1)]))
    }

    #[inline(always)]
    fn draw(&self, drawing: &mut Drawing<'_, '_>, log_f0: &mut [f32]) {
        let Drawing { model, plan, settings, .. } = *drawing;
        let Some(stream) = model.streams().next() else { return };
        let shift =
            if settings.speaker.is_none() { settings.semitones as Real * SEMITONE as Real } else { 0.0 };
        let width = stream.width();
        drawing.solve(
            stream,
            #[inline(always)]
            |state, window| {
                let at = state as usize * plan.shape.row + window;
                let (mut mean, variance) = (Real::from(plan.rows[at]), Real::from(plan.rows[at + width]));
                if window == 0 && shift != 0.0 {
                    mean = (mean + shift).clamp(MIN_SHIFTED_MEAN, MAX_SHIFTED_MEAN);
                }
                (mean, variance)
            },
        );
        drawing.apply_gv(stream, plan.variances[0]);
        drawing.write_solution(log_f0, |frame, value| *frame = value);
    }
}
