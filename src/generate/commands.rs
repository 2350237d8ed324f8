//! Gives hosts a Fujisaki voice's layers and their commands.

use super::contour::{Form, bridge, too_small};
use super::control::BOUNDS;
use super::emphasis::{DrawnLayers, Layered, fitted};
use super::generator::Generator;
use super::resample::resample;
use crate::arena::Arena;
use crate::error::{ErrorKind, Result, ensure, ensure_within};
use crate::family::fujisaki::fit::Fitted;
use crate::family::fujisaki::{Command, CommandKind, Layer, SMOOTH, is_joint};
use crate::limits;
use crate::units::{TICKS_PER_SECOND, UNVOICED_LOG_F0};
use crate::voice::metadata::Family;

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
    /// layers add up to its ln F0, as that was before any expression, shift or edit.
    pub fn write_layer(&mut self, layer: Layer, output: &mut [f32]) -> Result<()> {
        self.ensure_layers()?;
        let length = self.contour()?.len();
        let output = output.get_mut(..length).ok_or_else(|| too_small(length))?;
        let (model, (layout, settings)) = (self.voice.model()?, self.job.utterance()?);
        // Where one stream holds both layers, the phrase commands tell them apart.
        let is_joint = layer != Layer::Residual && is_joint(&model);
        let step = layout.frame_ticks / model.metadata.frame_ticks();
        let mut layered = Layered { model: &model, layout, settings, memory: &mut self.memory };
        let base = is_joint.then(|| layered.fit()).transpose()?;
        let layers = if is_joint { SMOOTH } else { &[layer] };
        let DrawnLayers { retained, frames, .. } = layered.draw(layers, 0)?;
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
            let commands = fitted(retained.commands).iter().map(Fitted::command);
            for command in commands.filter(|command| command.kind == CommandKind::Phrase) {
                command
                    .frames(period, frames.len())
                    .for_each(|(at, value)| frames[at] += (sign * value) as f32);
            }
        }
        resample(frames, step, output);
        Ok(())
    }

    /// The commands that best describe the last contour's phrase and accent layers, emphasis included.
    pub fn commands(&mut self) -> Result<impl Iterator<Item = Command> + Clone> {
        self.ensure_layers()?;
        self.contour()?;
        let (layout, settings) = self.job.utterance()?;
        Layered { model: &self.voice.model()?, layout, settings, memory: &mut self.memory }.fit()?;
        let commands: &[Fitted] = fitted(layout.carve(&mut Arena::new(self.memory.words())).commands);
        Ok(commands.iter().filter_map(Fitted::audible))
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
        let layout = *self.job.utterance()?.0;
        let output = output.get_mut(..layout.frames).ok_or_else(|| too_small(layout.frames))?;
        let arena = &mut Arena::new(self.memory.reserve(layout.words() + layout.frames)?);
        // In double precision, a command that has not changed leaves no trace.
        let (retained, change) = (layout.carve(arena), arena.take::<f64>(layout.frames));
        change.fill(0.0);
        let mut add = |command: Command, sign: f64| {
            let responses = command.frames(layout.frame_ticks / TICKS_PER_SECOND, layout.frames);
            responses.for_each(|(frame, response)| change[frame] += sign * response);
        };
        fitted(retained.commands).iter().filter_map(Fitted::audible).for_each(|own| add(own, -1.0));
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
