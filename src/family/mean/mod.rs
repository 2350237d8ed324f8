//! A baseline: a straight line in ln F0 over each phone.

use crate::error::Result;
use crate::model::Model;
use crate::model::drawing::Drawing;
use crate::model::generation::{Generation, Needs, Solver, StateTrees};
use crate::model::stream::Role;
use crate::voice::bytes::Valid;
use crate::voice::container::Container;

#[derive(Clone, Copy)]
pub(crate) struct Mean;

impl Generation<'_> for Mean {
    const NEEDS: Needs = Needs {
        points: 0,
        exact_times: false,
        after_timing: false,
        state_trees: StateTrees::AskMuch,
        rewrites_labels: false,
        shifts_means: false,
        interpolates: false,
        solver: Solver::None,
    };

    fn read(_: &Container<'_>) -> Result<Self> {
        Ok(Self)
    }

    fn check(&self, model: &Model<'_>) -> Valid {
        model.ensure_complete(model.has_streams(&[(Role::Ends, 2)]))
    }

    fn draw(&self, drawing: &mut Drawing<'_, '_>, log_f0: &mut [f32]) {
        let plan = drawing.plan;
        for segment in drawing.segments() {
            let state = &plan.states[segment.state as usize];
            let &[start, end, ..] = &plan.rows[segment.state as usize * plan.shape.row..] else { continue };
            let elapsed = drawing.window.start + segment.frame - state.start;
            let frames = &mut log_f0[segment.frame as usize..][..segment.length as usize];
            for (index, frame) in (elapsed..).zip(frames) {
                let place = (index as f32 + 0.5) / state.length as f32;
                *frame = start * (1.0 - place) + end * place;
            }
        }
    }
}
