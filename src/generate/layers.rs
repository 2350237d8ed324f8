//! Draws a Fujisaki voice's layers, and gives hosts the layers and their commands.

use super::contour::{bridge, too_small};
use super::control::BOUNDS;
use super::edit::{Edit, EditRequest};
use super::render::{self, Renderer, UNVOICED_LOG_F0};
use super::settings::Settings;
use super::{Form, Generator, Memory, Retained, UtteranceLayout, not_yet};
use crate::arena::Arena;
use crate::error::{ErrorKind, Result, ensure, ensure_within};
use crate::limits;
use crate::model::Model;
use crate::model::fujisaki::fit::{Candidate, Fitted, Fitter};
use crate::model::fujisaki::{Command, CommandKind, Layer, sites};
use crate::model::plan::Plan;
use crate::model::stream::Role;
use crate::voice::metadata::{Family, TICKS_PER_SECOND};

/// The layers that the commands describe.
const SMOOTH: &[Layer] = &[Layer::Phrase, Layer::Accent];

/// The layers that make up the contour.
pub(super) fn sounding(settings: &Settings) -> &'static [Layer] {
    if settings.residual { &[Layer::Phrase, Layer::Accent, Layer::Residual] } else { SMOOTH }
}

impl Renderer<'_> {
    /// Writes the sum of some layers from frame `first` on.
    /// A stream that has the phrase and accent layers in one counts as the phrase layer.
    pub fn draw_layers(
        &mut self,
        (model, plan, settings): (&Model<'_>, &Plan<'_>, &Settings),
        layers: &[Layer],
        first: u32,
        output: &mut [f32],
    ) {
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
                let threshold = if layer == Layer::Residual { settings.voicing_threshold } else { f64::MIN };
                let count = self.gather(plan.states, first..first + output.len() as u32, threshold);
                let segments = &self.segments[..count];
                self.mlpg.solve(&stream.windows, segments, |state, window| {
                    let at =
                        state as usize * plan.shape.row + column + window * stream.dimensions + dimension;
                    (plan.rows[at].into(), plan.rows[at + stream.width()].into())
                });
                if let Some(restore) = self.apply_gv {
                    restore(&mut self.mlpg, segments, (stream, gv), plan, settings);
                }
                let mut solution = self.mlpg.solution();
                for run in render::runs(segments) {
                    let frames = output[run.clone()].iter_mut();
                    frames.zip(solution).for_each(|(frame, &value)| *frame += value as f32);
                    solution = &solution[run.len()..];
                }
            }
            column += 2 * stream.width();
        }
    }
}

/// The first guess at each command of a plan.
pub(super) fn candidates<'p>(plan: &'p Plan<'_>) -> impl Iterator<Item = Candidate> + 'p {
    sites::candidates(bytemuck::cast_slice(plan.points), |label| {
        [plan.times[label].start, plan.times[label].end].map(|time| time as f64 / TICKS_PER_SECOND)
    })
}

/// Draws layers in the voice's own frames. Also returns the solver's memory, which is at least `spare` words.
fn draw<'m>(
    memory: &'m mut Memory<'_>,
    (model, layout, settings): (&Model<'_>, &UtteranceLayout, &Settings),
    layers: &[Layer],
    spare: usize,
) -> Result<(Retained<'m>, &'m mut [f32], &'m mut [u64])> {
    let (states, frames) = (layout.states(), layout.own_frames);
    let spare = spare.max(Arena::measure(|arena| _ = Renderer::carve(arena, model, states, frames)));
    let carve =
        |arena: &mut Arena<'m>| (layout.carve(arena), arena.take::<f32>(frames), arena.take::<u64>(spare));
    let (retained, output, spare) =
        carve(&mut Arena::new(memory.reserve(Arena::measure(|arena| _ = carve(arena)))?));
    let mut renderer = Renderer::carve(&mut Arena::new(spare), model, states, frames).with_gv();
    renderer.draw_layers((model, &retained.plan, settings), layers, 0, output);
    // Whatever a voice holds, its layers are finite.
    output.iter_mut().for_each(|frame| *frame = if frame.abs() <= render::EXTREME { *frame } else { 0.0 });
    Ok((retained, output, spare))
}

/// Whether one stream holds the sum of the phrase and accent layers.
fn is_joint(model: &Model<'_>) -> bool {
    model.streams().any(|stream| stream.role == Role::Smooth)
}

/// Fits commands to the voiced frames of their layers, once for each contour. Returns ln Fb.
fn fit(
    model: &Model<'_>,
    layout: &mut UtteranceLayout,
    settings: &Settings,
    memory: &mut Memory<'_>,
) -> Result<f64> {
    if let Some(base) = layout.base {
        return Ok(base);
    }
    let (period, mut base) = (model.metadata.frame_ticks() / TICKS_PER_SECOND, 0.0);
    let words = Arena::measure(|arena| _ = Fitter::carve(arena, layout.commands, layout.own_frames, period));
    for layers in SMOOTH.chunks(if is_joint(model) { 2 } else { 1 }) {
        let (Retained { plan, commands, .. }, frames, spare) =
            draw(memory, (model, layout, settings), layers, words)?;
        let mut end = 0;
        for state in plan.states.iter().filter(|state| state.voiced_weight > settings.voicing_threshold) {
            frames[end..state.start as usize].fill(f32::NAN);
            end = state.end() as usize;
        }
        frames[end..].fill(f32::NAN);
        let belongs = |guess: &Candidate| layers.contains(&guess.fitted.command().kind.layer());
        let fitter = Fitter::carve(&mut Arena::new(spare), layout.commands, layout.own_frames, period);
        let given_base = (!layers.contains(&Layer::Phrase)).then_some(0.0);
        let (own_base, found) = fitter.fit(candidates(&plan).filter(belongs), frames, given_base);
        let slots = commands.iter_mut().zip(candidates(&plan)).filter(|(_, guess)| belongs(guess));
        slots.zip(found).for_each(|((slot, _), found)| *slot = found.fitted);
        base += own_base;
    }
    Ok(*layout.base.insert(base))
}

/// Fits the commands before a contour is rendered, if any emphasis will scale them.
pub(super) fn prepare_emphasis(
    (model, layout, settings): (&Model<'_>, &mut UtteranceLayout, &Settings),
    requests: &[EditRequest],
    memory: &mut Memory<'_>,
) -> Result<()> {
    // An attempt that failed may have scaled some already.
    layout.base = None;
    let in_labels =
        layout.carve(&mut Arena::new(memory.words())).plan.emphasis.iter().any(|&asked| asked != 0);
    if in_labels
        || requests.iter().any(|request| matches!(request, EditRequest::Span { edit: Edit::Emphasis(_), .. }))
    {
        fit(model, layout, settings, memory)?;
    }
    Ok(())
}

fn check(command: &Command) -> Result<()> {
    let valid = |condition, cause| ensure(condition, ErrorKind::InvalidArgument, cause);
    valid(command.amplitude.abs() <= 10.0, "a command's amplitude must be from -10 to 10")?;
    valid(command.onset.abs() <= 1e9, "a command's onset must be a number of seconds")?;
    let lasts =
        command.kind == CommandKind::Phrase || (0.0..=10.0).contains(&(command.offset - command.onset));
    valid(lasts, "an accent command's offset must be from 0 to 10 seconds after its onset")
}

/// For `fujisaki` voices. With any other, these fail with [`ErrorKind::Unsupported`].
impl Generator<'_> {
    pub(crate) fn ensure_layers(&self) -> Result<()> {
        let cause = "only a fujisaki voice has layers and commands";
        ensure(self.voice.family().is(Family::Fujisaki), ErrorKind::Unsupported, cause)
    }

    /// Whether contours include the residual layer, as they do by default.
    pub fn set_residual(&mut self, included: bool) -> Result<()> {
        self.ensure_layers()?;
        self.settings.residual = included;
        Ok(())
    }

    /// Writes a layer of the last contour, a value for every frame. Where the contour is voiced the
    /// layers add up to its ln F0, as that was before any shift or edit.
    pub fn write_layer(&mut self, layer: Layer, output: &mut [f32]) -> Result<()> {
        self.ensure_layers()?;
        let length = self.contour()?.len();
        let output = output.get_mut(..length).ok_or_else(|| too_small(length))?;
        let (model, (layout, settings)) = (self.voice.model()?, self.last.as_mut().ok_or_else(not_yet)?);
        // Where one stream holds both layers, the phrase commands tell them apart.
        let is_joint = layer != Layer::Residual && is_joint(&model);
        let base = is_joint.then(|| fit(&model, layout, settings, &mut self.memory)).transpose()?;
        let layers = if is_joint { SMOOTH } else { &[layer] };
        let (retained, frames, _) = draw(&mut self.memory, (&model, layout, settings), layers, 0)?;
        if layers.contains(&Layer::Phrase) {
            // Frames between labels belong to no state.
            frames.iter_mut().filter(|frame| **frame == 0.0).for_each(|frame| *frame = UNVOICED_LOG_F0);
            bridge(frames, libm::log(model.metadata.speaker.mean) as f32);
        }
        if let Some(base) = base {
            let (period, sign) = (self.voice.frame_period(), if layer == Layer::Phrase { 1.0 } else { -1.0 });
            frames
                .iter_mut()
                .for_each(|frame| *frame = if sign > 0.0 { base as f32 } else { *frame - base as f32 });
            let commands = retained.commands.iter().map(Fitted::command);
            for command in commands.filter(|command| command.kind == CommandKind::Phrase) {
                command
                    .frames(period, frames.len())
                    .for_each(|(at, value)| frames[at] += (sign * value) as f32);
            }
        }
        render::resample(frames, layout.frame_ticks / model.metadata.frame_ticks(), output);
        Ok(())
    }

    /// The commands that best describe the last contour's phrase and accent layers, emphasis included.
    pub fn commands(&mut self) -> Result<impl Iterator<Item = Command> + Clone> {
        self.ensure_layers()?;
        self.contour()?;
        let (layout, settings) = self.last.as_mut().ok_or_else(not_yet)?;
        fit(&self.voice.model()?, layout, settings, &mut self.memory)?;
        let fitted: &[Fitted] = layout.carve(&mut Arena::new(self.memory.words())).commands;
        Ok(fitted.iter().filter_map(Fitted::audible))
    }

    /// Writes the last contour as it would be with these commands in place of [`commands`](Self::commands).
    /// The difference of their responses is added, so fine detail stays. The generator's contour is unchanged.
    pub fn write_with_commands(
        &mut self,
        commands: &[Command],
        form: Form,
        output: &mut [f32],
    ) -> Result<()> {
        self.write_with(commands.iter().copied().map(Ok), form, output)
    }

    pub(crate) fn write_with(
        &mut self,
        commands: impl ExactSizeIterator<Item = Result<Command>>,
        form: Form,
        output: &mut [f32],
    ) -> Result<()> {
        let added = commands.len().saturating_sub(self.commands()?.count());
        ensure_within(added, limits::EDITS, "the number of added commands is over the limit of")?;
        let (layout, _) = self.last.ok_or_else(not_yet)?;
        let output = output.get_mut(..layout.frames).ok_or_else(|| too_small(layout.frames))?;
        let arena = &mut Arena::new(self.memory.reserve(layout.words() + layout.frames)?);
        // In double precision, a command that has not changed leaves no trace.
        let (retained, change) = (layout.carve(arena), arena.take::<f64>(layout.frames));
        change.fill(0.0);
        let mut add = |command: Command, sign: f64| {
            let responses = command.frames(layout.frame_ticks / TICKS_PER_SECOND, layout.frames);
            responses.for_each(|(frame, response)| change[frame] += sign * response);
        };
        retained.commands.iter().filter_map(Fitted::audible).for_each(|own| add(own, -1.0));
        for command in commands {
            add(command.and_then(|command| check(&command).map(|()| command))?, 1.0);
        }
        for ((frame, &own), change) in output.iter_mut().zip(&*retained.log_f0).zip(&*change) {
            let moved = f64::from(own) + change;
            let stays = own == UNVOICED_LOG_F0 || moved as f32 == own;
            *frame = if stays { own } else { moved.clamp(BOUNDS.0, BOUNDS.1) as f32 };
        }
        self.contour()?.convert(form, output);
        Ok(())
    }
}
