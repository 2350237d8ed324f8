//! Fits a Fujisaki voice's commands to its contour, so that emphasis can scale them.

use super::layout::{Retained, UtteranceLayout};
use super::memory::Memory;
use crate::arena::Arena;
use crate::error::Result;
use crate::family::FamilyModel;
use crate::family::fujisaki::fit::{Candidate, Fitted, Fitter};
use crate::family::fujisaki::{self, CommandKind, Layer, SMOOTH, sites};
use crate::model::drawing::Drawing;
use crate::model::plan::Plan;
use crate::model::settings::Settings;
use crate::units::{MAX_LOG_F0, TICKS_PER_SECOND};
use core::ops::Range;

const COMMAND_WORDS: usize = size_of::<Fitted>() / size_of::<u64>();

pub(super) fn has_commands(model: &FamilyModel<'_>) -> bool {
    model.pitch.as_fujisaki().is_some()
}

/// Room for the commands of any utterance of so many labels.
pub(super) fn most_command_words(model: &FamilyModel<'_>, labels: usize) -> usize {
    if has_commands(model) { 2 * labels * COMMAND_WORDS } else { 0 }
}

pub(super) fn command_words(model: &FamilyModel<'_>, plan: &Plan<'_>) -> usize {
    if has_commands(model) { candidates(plan).count() * COMMAND_WORDS } else { 0 }
}

/// The first guess at each command of a plan.
fn candidates<'p>(plan: &'p Plan<'_>) -> impl Iterator<Item = Candidate> + 'p {
    sites::candidates(bytemuck::cast_slice(plan.points), |label| {
        [plan.times[label].start, plan.times[label].end].map(|time| time as f64 / TICKS_PER_SECOND)
    })
}

/// A planned utterance of a Fujisaki voice.
pub(super) struct Layered<'a, 'm> {
    pub model: &'a FamilyModel<'a>,
    pub layout: &'a mut UtteranceLayout,
    pub settings: &'a Settings,
    pub memory: &'a mut Memory<'m>,
}

pub(super) struct DrawnLayers<'m> {
    pub retained: Retained<'m>,
    /// The sum of the layers, in the voice's own frames.
    pub frames: &'m mut [f32],
    /// The solver's memory, now free.
    spare: &'m mut [u64],
}

impl Layered<'_, '_> {
    /// Leaves at least `spare` words free.
    pub fn draw(&mut self, layers: &[Layer], spare: usize) -> Result<DrawnLayers<'_>> {
        let (model, layout, count) = (self.model, &*self.layout, self.layout.own_frames);
        let spare = spare.max(Arena::measure(|arena| _ = layout.workspace(arena, model, count)));
        let carve = |arena: &mut Arena<'_>| {
            _ = (layout.carve(arena), arena.take::<f32>(count), arena.take::<u64>(spare))
        };
        let arena = &mut Arena::new(self.memory.reserve(Arena::measure(carve))?);
        let (retained, frames, spare) = (layout.carve(arena), arena.take(count), arena.take(spare));
        let work = &mut layout.workspace(&mut Arena::new(spare), model, count).with_gv();
        let mut drawing =
            Drawing { model, plan: &retained.plan, settings: self.settings, window: 0..count as u32, work };
        fujisaki::draw_layers(&mut drawing, layers, frames);
        // Whatever a voice holds, its layers are finite.
        frames.iter_mut().for_each(|frame| *frame = if frame.abs() <= MAX_LOG_F0 { *frame } else { 0.0 });
        Ok(DrawnLayers { retained, frames, spare })
    }

    /// Fits commands to the voiced frames of their layers, once for each contour. Returns ln Fb.
    pub fn fit(&mut self) -> Result<f64> {
        if let Some(base) = self.layout.base {
            return Ok(base);
        }
        let (period, threshold) = (self.model.metadata.frame_period(), self.settings.voicing_threshold);
        let (commands, frames) = (self.layout.command_words / COMMAND_WORDS, self.layout.own_frames);
        let words = Arena::measure(|arena| _ = Fitter::carve(arena, commands, frames, period));
        let mut base = 0.0;
        for layers in SMOOTH.chunks(if fujisaki::is_joint(self.model) { 2 } else { 1 }) {
            let drawn = self.draw(layers, words)?;
            let plan = &drawn.retained.plan;
            blank_unvoiced(plan, threshold, drawn.frames);
            let belongs = |guess: &Candidate| layers.contains(&guess.fitted.command().kind.layer());
            let fitter = Fitter::carve(&mut Arena::new(drawn.spare), commands, frames, period);
            let given_base = (!layers.contains(&Layer::Phrase)).then_some(0.0);
            let (own_base, found) = fitter.fit(candidates(plan).filter(belongs), drawn.frames, given_base);
            let slots = fitted(drawn.retained.commands).iter_mut().zip(candidates(plan));
            let own_slots = slots.filter(|(_, guess)| belongs(guess));
            own_slots.zip(found).for_each(|((slot, _), found)| *slot = found.fitted);
            base += own_base;
        }
        Ok(*self.layout.base.insert(base))
    }
}

fn blank_unvoiced(plan: &Plan<'_>, threshold: f64, frames: &mut [f32]) {
    let mut end = 0;
    for state in plan.states.iter().filter(|state| state.voiced_weight > threshold) {
        frames[end..state.start as usize].fill(f32::NAN);
        end = state.end() as usize;
    }
    frames[end..].fill(f32::NAN);
}

pub(super) fn fitted(words: &mut [u64]) -> &mut [Fitted] {
    bytemuck::cast_slice_mut(words)
}

/// The accent commands of some labels, each grown by `share` as it is taken.
pub(super) fn scale_accents(
    commands: &mut [u64],
    labels: Range<usize>,
    share: f64,
) -> impl Iterator<Item = fujisaki::Command> {
    let commands = fitted(commands);
    let place = |label| commands.partition_point(|fitted| fitted.command().label < label);
    let own = place(labels.start)..place(labels.end);
    let accents = commands[own].iter_mut().filter(|fitted| fitted.command().kind == CommandKind::Accent);
    accents.map(move |fitted| fitted.scale(share))
}
