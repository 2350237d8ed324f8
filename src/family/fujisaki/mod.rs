//! Fujisaki's command-response model, as in Hirose, Hashimoto, Saito and Minematsu, "Superpositional
//! Modeling of Fundamental Frequency Contours for HMM-based Speech Synthesis".

mod command;
pub(crate) mod fit;
pub(crate) mod sites;

pub use command::{Command, CommandKind, Layer};

use crate::error::Result;
use crate::model::Model;
use crate::model::drawing::Drawing;
use crate::model::generation::{Generation, Needs, Planning, Solver, StateTrees};
use crate::model::stream::Role;
use crate::voice::bytes::Valid;
use crate::voice::container::Container;

/// The layers that the commands describe.
pub(crate) const SMOOTH: &[Layer] = &[Layer::Phrase, Layer::Accent];

/// The roles and dimensions of the streams, in each of the paper's three forms.
const FORMS: [&[(Role, usize)]; 3] = [
    &[(Role::Smooth, 1), (Role::Residual, 1), (Role::Voicing, 0)],
    &[(Role::Phrase, 1), (Role::Accent, 1), (Role::Residual, 1), (Role::Voicing, 0)],
    &[(Role::PhraseAndAccent, 2), (Role::Residual, 1), (Role::Voicing, 0)],
];

/// The contour is the sum of streams that hold the layers.
#[derive(Clone, Copy)]
pub(crate) struct Fujisaki;

impl Generation<'_> for Fujisaki {
    const NEEDS: Needs = Needs {
        points: sites::POINTS,
        exact_times: true,
        after_timing: false,
        state_trees: StateTrees::AskMuch,
        rewrites_labels: false,
        shifts_means: false,
        interpolates: false,
        solver: Solver::AllFrames,
    };

    fn read(_: &Container<'_>) -> Result<Self> {
        Ok(Self)
    }

    fn check(&self, model: &Model<'_>) -> Valid {
        let is_strict = model.schema.is_some_and(|schema| schema.strict);
        model.ensure_complete(is_strict && FORMS.iter().any(|form| model.has_streams(form)))
    }

    fn plan_pitch(&self, planning: &mut Planning<'_, '_>) {
        sites::find(planning.utterance, planning.from, bytemuck::cast_slice_mut(planning.plan.points));
    }

    fn draw(&self, drawing: &mut Drawing<'_, '_>, log_f0: &mut [f32]) {
        let all = &[Layer::Phrase, Layer::Accent, Layer::Residual];
        draw_layers(drawing, if drawing.settings.residual { all } else { SMOOTH }, log_f0);
        // The smooth layers selected every state.
        self.find_voiced(drawing);
    }
}

/// Writes the sum of some layers. A stream that has the phrase and accent layers in one counts as the former.
pub(crate) fn draw_layers(drawing: &mut Drawing<'_, '_>, layers: &[Layer], output: &mut [f32]) {
    let Drawing { model, plan, settings, .. } = *drawing;
    output.fill(0.0);
    let (mut column, mut variances) = (0, plan.variances.iter());
    for stream in model.streams() {
        for (dimension, &gv) in (0..stream.dimensions).zip(&mut variances) {
            let layer = match (stream.role, dimension) {
                (Role::Residual, _) => Layer::Residual,
                (Role::Accent, _) | (_, 1) => Layer::Accent,
                _ => Layer::Phrase,
            };
            if !layers.contains(&layer) {
                continue;
            }
            drawing.select_states(if layer == Layer::Residual {
                settings.voicing_threshold
            } else {
                f64::MIN
            });
            drawing.solve(stream, |state, window| {
                let at = state as usize * plan.shape.row + column + window * stream.dimensions + dimension;
                (plan.rows[at].into(), plan.rows[at + stream.width()].into())
            });
            drawing.apply_gv(stream, gv);
            drawing.write_solution(output, |frame, value| *frame += value);
        }
        column += 2 * stream.width();
    }
}

/// Whether one stream holds the sum of the phrase and accent layers.
pub(crate) fn is_joint(model: &Model<'_>) -> bool {
    model.streams().any(|stream| stream.role == Role::Smooth)
}
