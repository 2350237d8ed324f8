//! The generator: labels to a plan, the plan to frames.

mod contour;
mod control;
mod durations;
mod edit;
mod events;
mod layers;
mod memory;
#[cfg(feature = "std")]
mod mix;
mod settings;
mod render;
mod smooth;
mod stream;
mod targets;
mod timing;
mod voice;

#[cfg(feature = "capi")]
pub(crate) use contour::too_small;
pub use contour::{Contour, Form};
pub use edit::Edit;
use events::OwnEvents;
pub use events::TiltEvent;
#[cfg(feature = "capi")]
pub(crate) use memory::too_little;
pub use render::UNVOICED_LOG_F0;
pub use settings::Timing;
pub use targets::Target;
pub use voice::Voice;

use crate::arena::Arena;
use crate::error::{Error, ErrorKind, Result, ensure_within};
use crate::label::{Label, Labels};
use crate::limits;
use crate::model::cache::Cache;
use crate::model::fujisaki::fit::Fitted;
use crate::model::plan::{Plan, Shape};
use crate::model::planner::Planner;
use crate::model::states::VoiceWeight;
use crate::model::{Model, Pitch};
use crate::voice::metadata::{Family, TICKS_PER_SECOND};
use control::Editor;
use durations::Candidate;
use edit::{EditRequest, EditRequests};
use memory::Memory;
use render::Renderer;
use settings::Settings;
use targets::OwnTargets;
use timing::DurationAligner;

/// Makes contours with one voice. It allocates only when an utterance needs more memory than any before.
pub struct Generator<'a> {
    voice: Voice<'a>,
    /// The share of `voice`, and the other voices, in an interpolation.
    weight: f64,
    #[cfg(feature = "std")]
    others: std::vec::Vec<(Voice<'a>, f64)>,
    settings: Settings,
    requests: EditRequests,
    memory: Memory<'a>,
    cache: Cache,
    /// The last utterance, and the settings that it had.
    last: Option<(UtteranceLayout, Settings)>,
    stream: Option<stream::Stream>,
}

/// The sizes of an utterance, which say where its parts lie in the scratch memory.
#[derive(Clone, Copy)]
struct UtteranceLayout {
    shape: Shape,
    labels: usize,
    /// In the voice's frames, then in the output's.
    own_frames: usize,
    frames: usize,
    frame_ticks: f64,
    /// Targets alone need no frames, so those may wait until they are asked for.
    rendered: bool,
    /// Whether edits apply, so that targets must come from the frames.
    edited: bool,
    /// A Fujisaki voice's commands, and its ln Fb once they have been fitted.
    commands: usize,
    base: Option<f64>,
}

/// What outlasts a call. The frames come last, because their number is the last to be known.
struct Retained<'m> {
    plan: Plan<'m>,
    state_ranges: &'m mut [[u32; 2]],
    log_f0: &'m mut [f32],
    commands: &'m mut [Fitted],
}

impl UtteranceLayout {
    fn new(model: &Model<'_>, labels: usize, frame_ticks: f64) -> Self {
        let shape = model.shape();
        Self {
            shape,
            labels,
            own_frames: 0,
            frames: 0,
            frame_ticks,
            rendered: false,
            edited: false,
            commands: 0,
            base: None,
        }
    }

    fn planning_words(&self, model: &Model<'_>) -> usize {
        Arena::measure(|arena| {
            _ = (
                self.carve(arena),
                Planner::carve(arena, model, self.labels),
                arena.take::<Candidate>(self.states()),
            );
        })
    }

    fn rendering_words(&self, model: &Model<'_>, resampled: usize, solved: usize) -> usize {
        Arena::measure(|arena| {
            _ = (
                self.carve(arena),
                arena.take::<f32>(resampled),
                Renderer::carve(arena, model, self.states(), solved),
            );
        })
    }

    #[cfg_attr(feature = "std", inline(always))]
    fn carve<'m>(&self, arena: &mut Arena<'m>) -> Retained<'m> {
        let plan = Plan::carve(arena, self.shape, self.labels);
        Retained {
            plan,
            state_ranges: arena.take(self.states()),
            log_f0: arena.take(self.frames),
            commands: arena.take(self.commands),
        }
    }

    fn states(&self) -> usize {
        self.labels * self.shape.states
    }

    fn words(&self) -> usize {
        Arena::measure(|arena| _ = self.carve(arena))
    }
}

impl Voice<'_> {
    /// The words of memory that [`Generator::new_in`] needs for an utterance of at most these labels and
    /// frames, counted at the shorter of the voice's and the output's frame periods. A Fujisaki voice's
    /// commands and emphasis need more.
    pub fn utterance_memory(&self, labels: usize, frames: usize) -> Result<usize> {
        ensure_within(labels, limits::LABELS, "the number of labels is over the limit of")?;
        ensure_within(frames, limits::FRAMES, "the number of frames is over the limit of")?;
        let model = self.model()?;
        let commands = if let Pitch::Layers(_) = model.pitch { 2 * labels } else { 0 };
        let layout = UtteranceLayout { frames, commands, ..UtteranceLayout::new(&model, labels, 0.0) };
        Ok(layout.planning_words(&model).max(layout.rendering_words(
            &model,
            frames,
            if model.is_solved() { frames } else { 0 },
        )))
    }
}

impl<'a> Generator<'a> {
    /// A generator that owns its scratch memory.
    #[cfg(feature = "std")]
    pub fn new(voice: &Voice<'a>) -> Self {
        Self { cache: Cache::owned(), ..Self::with(voice, Memory::Owned(std::vec::Vec::new())) }
    }

    /// A generator that works in `memory` alone, and fails with [`ErrorKind::OutOfMemory`] if that is too little.
    pub fn new_in(voice: &Voice<'a>, memory: &'a mut [u64]) -> Self {
        Self::with(voice, Memory::Lent(memory))
    }

    fn with(voice: &Voice<'a>, memory: Memory<'a>) -> Self {
        Self {
            voice: voice.clone(),
            weight: 1.0,
            #[cfg(feature = "std")]
            others: std::vec::Vec::new(),
            settings: Settings::default(),
            requests: EditRequests::new(),
            memory,
            cache: Cache::default(),
            last: None,
            stream: None,
        }
    }

    /// Generates the contour of one utterance.
    pub fn generate(&mut self, labels: &[Label<'_>]) -> Result<Contour<'_>> {
        self.plan(&labels, None)?;
        self.contour()
    }

    /// Generates with the host's durations, in frames, in place of the timing and speed settings.
    ///
    /// Every label has the same number of durations. If that is the voice's number of states they are
    /// used as they are; otherwise each label's sum is shared among its states.
    pub fn generate_with_durations(
        &mut self,
        labels: &[Label<'_>],
        durations: &[u32],
    ) -> Result<Contour<'_>> {
        self.plan(&labels, Some(durations))?;
        self.contour()
    }

    /// The contour of the last call, if it succeeded.
    pub fn contour(&mut self) -> Result<Contour<'_>> {
        self.view(true)
    }

    /// The last contour, whose frames are made now if they are wanted or its targets come from them.
    pub(crate) fn view(&mut self, wants_frames: bool) -> Result<Contour<'_>> {
        let (layout, settings) = self.last.as_mut().ok_or_else(not_yet)?;
        let has_own_targets = self.voice.family().is(Family::Lr) && !layout.edited;
        if !layout.rendered && (wants_frames || !has_own_targets) {
            render(&self.voice.model()?, layout, settings, self.requests.in_order(), &mut self.memory)?;
            layout.rendered = true;
        }
        let Retained { plan, state_ranges, log_f0, .. } = layout.carve(&mut Arena::new(self.memory.words()));
        let speaker = self.voice.speaker();
        Ok(Contour {
            log_f0,
            state_ranges,
            states_per_label: layout.shape.states,
            frame_period: layout.frame_ticks / TICKS_PER_SECOND,
            resting_hz: settings.transpose(speaker, speaker.mean),
            cpu: settings.cpu,
            own_events: self.voice.family().is(Family::Ttilt).then_some(OwnEvents {
                states: plan.states,
                points: plan.points,
                metadata: &self.voice.metadata,
                settings,
            }),
            own_targets: has_own_targets.then_some(OwnTargets {
                times: plan.times,
                points: plan.points,
                speaker,
                settings,
            }),
        })
    }

    /// Predicts every state and gives it its frames. Returns their number.
    pub(crate) fn plan(&mut self, labels: &dyn Labels, durations: Option<&[u32]>) -> Result<usize> {
        (self.last, self.stream) = (None, None);
        ensure_within(labels.count(), limits::LABELS, "the number of labels is over the limit of")?;
        let (model, settings) = (self.voice.model()?, &self.settings);
        let frame_ticks = settings.frame_ticks.unwrap_or(model.metadata.frame_ticks());
        let mut layout = UtteranceLayout::new(&model, labels.count(), frame_ticks);
        let kept_words = layout.words();

        let mut add_voice = |model: &Model<'_>, share, cache: &mut Cache| {
            let words = Arena::measure(|arena| _ = Planner::carve(arena, model, layout.labels));
            let arena = &mut Arena::new(self.memory.reserve(kept_words.saturating_add(words))?);
            let mut retained = layout.carve(arena);
            Planner::carve(arena, model, layout.labels).plan(
                labels,
                cache,
                (share, settings.cpu),
                &mut retained.plan,
            )
        };
        add_voice(&model, VoiceWeight { weight: self.weight, first: true }, &mut self.cache)?;
        #[cfg(feature = "std")]
        for (voice, weight) in &self.others {
            add_voice(&voice.model()?, VoiceWeight { weight: *weight, first: false }, &mut Cache::default())?;
        }

        let arena = &mut Arena::new(self.memory.reserve(layout.planning_words(&model))?);
        let (Retained { mut plan, state_ranges, .. }, mut planner) =
            (layout.carve(arena), Planner::carve(arena, &model, layout.labels));
        if durations.is_none() && settings.needs_durations(plan.times) {
            planner.plan_durations(0, settings.cpu, &mut plan);
        }
        let mut aligner = DurationAligner {
            metadata: &model.metadata,
            settings,
            times: plan.times,
            heap: arena.take(layout.states()),
            first: 0,
            origin: 0.0,
        };
        layout.own_frames = aligner.lay_out(plan.states, durations)? as usize;
        layout.frames = aligner.output_ranges(plan.states, durations, state_ranges)? as usize;
        if !matches!(model.pitch, Pitch::Streams) {
            let follows_labels = durations.is_none() && settings.timing == Timing::Labels;
            timing::settle(
                plan.times,
                plan.states,
                &model.metadata,
                follows_labels.then_some(settings.speed),
                0.0,
            );
            planner.plan_pitch(0, false, settings.cpu, &mut plan);
        }
        if let Pitch::Layers(_) = model.pitch {
            layout.commands = layers::candidates(&plan).count();
        }
        layout.edited =
            !self.requests.in_order().is_empty() || plan.emphasis.iter().any(|&strength| strength != 0);
        self.last = Some((layout, *settings));
        Ok(layout.frames)
    }
}

fn not_yet() -> Error {
    Error::new(ErrorKind::OutOfOrder, "no contour has been generated")
}

/// Makes the frames of a planned utterance.
fn render(
    model: &Model<'_>,
    layout: &mut UtteranceLayout,
    settings: &Settings,
    requests: &[EditRequest],
    memory: &mut Memory<'_>,
) -> Result<()> {
    if let Pitch::Layers(_) = model.pitch {
        layers::prepare_emphasis((model, layout, settings), requests, memory)?;
    }
    let solved =
        Renderer::solved_frames(model, layout.carve(&mut Arena::new(memory.words())).plan.states, settings);
    let step = layout.frame_ticks / model.metadata.frame_ticks();
    let resampled = if step == 1.0 { 0 } else { layout.own_frames };
    let arena = &mut Arena::new(memory.reserve(layout.rendering_words(model, resampled, solved))?);
    let (Retained { plan, log_f0, state_ranges, commands }, own) =
        (layout.carve(arena), arena.take(resampled));
    let mut renderer = Renderer::carve(arena, model, layout.states(), solved).with_gv();
    renderer.render(model, &plan, settings, 0, if step == 1.0 { log_f0 } else { own });
    if step != 1.0 {
        render::resample(own, step, log_f0);
    }
    if layout.edited {
        let period = layout.frame_ticks / TICKS_PER_SECOND;
        Editor { log_f0, state_ranges, states_per_label: layout.shape.states, period, commands }
            .apply(requests, plan.emphasis)?;
    }
    Ok(())
}

#[cfg(all(test, feature = "files"))]
mod tests {
    use super::*;
    use crate::io::LabelFile;
    use crate::vector::Cpu;

    #[test]
    fn the_portable_path_gives_the_same_bits() {
        let voice = Voice::open(
            "/usr/share/festival/voices/us/cmu_us_slt_arctic_hts/hts/cmu_us_slt_arctic_hts.htsvoice",
        );
        let file = LabelFile::read(concat!(env!("CARGO_MANIFEST_DIR"), "/demo/question.lab")).unwrap();
        let mut generator = Generator::new(&voice.unwrap());
        let fast = generator.generate(&file.labels()).unwrap().to_vec(Form::Hz);
        generator.settings.cpu = Cpu::portable();
        assert_eq!(generator.generate(&file.labels()).unwrap().to_vec(Form::Hz), fast);
        assert!(fast.iter().any(|&hz| hz > 0.0));
    }
}
