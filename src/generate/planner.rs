//! Reads labels in whatever way a voice's questions need, and plans each one.

use crate::arena::Arena;
use crate::error::{Error, ErrorKind, Result};
use crate::family::FamilyModel;
use crate::label::glob::Scanner;
use crate::label::schema::PHONE_KEY;
use crate::label::spell::SPELLED_BYTES;
use crate::label::utterance::Utterance;
use crate::label::{Labels, syntax};
use crate::model::Questions;
use crate::model::cache::{Cache, PhoneStates};
use crate::model::generation::Planning;
use crate::model::plan::Plan;
use crate::model::states::{Forest, VoiceWeight};
use crate::vector::Cpu;
use core::cell::Cell;
use core::ops::Range;

pub(crate) struct Planner<'a, 'm> {
    model: &'a FamilyModel<'a>,
    pub utterance: Option<Utterance<'m>>,
    /// The features of the label in hand.
    values: &'m mut [i16],
    scratch: &'m mut [u8],
    scanner: &'m mut [Scanner],
    spelled: &'m mut [u8],
}

impl<'a: 'm, 'm> Planner<'a, 'm> {
    #[cfg_attr(favour_speed, inline(always))]
    pub fn carve(arena: &mut Arena<'m>, model: &'a FamilyModel<'a>, labels: usize) -> Self {
        let globs = usize::from(matches!(model.questions, Questions::Globs(_)));
        Self {
            model,
            utterance: model.schema.as_ref().map(|schema| Utterance::carve(arena, schema, labels)),
            values: arena.take(model.schema.map_or(0, |schema| schema.features.len())),
            scratch: arena.take(model.pitch.scratch_bytes()),
            scanner: arena.take(globs),
            spelled: arena.take(globs * SPELLED_BYTES),
        }
    }

    /// The utterance, if labels of this form go into it.
    pub fn reader(&mut self, plain: bool) -> Option<&mut Utterance<'m>> {
        let scans = self.scans(plain);
        self.utterance.as_mut().filter(|utterance| !scans || utterance.schema.strict)
    }

    /// Whether the trees ask about the text of labels of this form, as it stands.
    pub fn scans(&self, plain: bool) -> bool {
        matches!(self.model.questions, Questions::Globs(_)) && (!plain || self.utterance.is_none())
    }

    /// Whether no later label can change the plan of one that has been read.
    pub fn is_certain(&self, plain: bool, label: usize) -> bool {
        let asks_features =
            matches!(self.model.questions, Questions::Features(_)) && !self.model.needs().after_timing;
        self.scans(plain)
            || (asks_features && self.utterance.as_ref().is_some_and(|utterance| utterance.is_certain(label)))
    }

    /// Adds the voice's share of each label's states to the plan.
    pub fn plan(
        &mut self,
        labels: &dyn Labels,
        cache: &mut Cache,
        share: VoiceWeight,
        cpu: Cpu,
        plan: &mut Plan<'_>,
    ) -> Result<()> {
        let plain = labels.count() > 0 && syntax::is_plain(labels.get(0)?.text);
        plan.emphasis.fill(0);
        if let Some(utterance) = self.reader(plain) {
            cpu.run(
                #[inline(always)]
                || utterance.read(labels, &mut cache.token_cache, plan.times),
            )?;
            if utterance.schema.key(b"emphasis").is_none() {
                plan.emphasis
                    .iter_mut()
                    .zip(utterance.phones())
                    .for_each(|(emphasis, phone)| *emphasis = phone.emphasis);
            }
        }
        if self.scans(plain) {
            self.scan(labels, 0..labels.count(), plain, share, cpu, plan)
        } else {
            self.look_up(0..labels.count(), &mut cache.states, share, cpu, plan)
        }
    }

    /// Plans the first of `labels` from their texts, into these `places`. A voice with no layout takes only
    /// a bare phone for a plain label, as hts_engine does.
    pub fn scan(
        &mut self,
        labels: &dyn Labels,
        places: Range<usize>,
        plain: bool,
        share: VoiceWeight,
        cpu: Cpu,
        plan: &mut Plan<'_>,
    ) -> Result<()> {
        let (model, mut forest, mut previous) = (self.model, Forest::new(self.model), &[][..]);
        let (Questions::Globs(globs), [scanner]) = (&model.questions, &mut *self.scanner) else {
            return Ok(());
        };
        cpu.run(
            #[inline(always)]
            || {
                for (index, place) in places.clone().enumerate() {
                    let label = labels.get(index).map_err(|error| error.after_labels(places.start))?;
                    plan.times[place] = label.times().map_err(|error| error.at_label(place))?;
                    if plain && syntax::plain(label.text).1.next().is_some() {
                        return Err(Error::new(
                            ErrorKind::BadLabel,
                            "this voice reads only full-context labels",
                        )
                        .at_label(place));
                    }
                    scanner.scan(globs, label.text, core::mem::replace(&mut previous, label.text));
                    forest.plan_label(model, |question| scanner.answer(question), share, plan, place)?;
                }
                Ok(())
            },
        )
    }

    /// Plans labels of the utterance.
    pub fn look_up(
        &mut self,
        labels: Range<usize>,
        known: &mut PhoneStates,
        share: VoiceWeight,
        cpu: Cpu,
        plan: &mut Plan<'_>,
    ) -> Result<()> {
        let (model, mut forest) = (self.model, Forest::new(self.model));
        let utterance = self
            .utterance
            .as_ref()
            .ok_or_else(|| Error::new(ErrorKind::CorruptVoice, "the voice has no schema"))?;
        match &model.questions {
            Questions::Globs(globs) => labels.into_iter().try_for_each(|label| {
                let scanner = &mut self.scanner[0];
                scanner.scan(globs, utterance.spell(label, self.spelled), &[]);
                forest.plan_label(model, |question| scanner.answer(question), share, plan, label)
            }),
            // These trees ask little, and most of the features are the pitch model's.
            Questions::Features(questions) if model.needs().lazy_features => {
                labels.into_iter().try_for_each(|label| {
                    let phone = utterance.key(PHONE_KEY, label);
                    if known.recall(phone, plan, label) {
                        return Ok(());
                    }
                    let asks_more = Cell::new(false);
                    let answer = |question| {
                        asks_more.set(asks_more.get() || !questions.is_of_own_phone(question, utterance));
                        question != 0 && questions.answer_for(question, utterance, label)
                    };
                    forest.plan_label(model, answer, share, plan, label)?;
                    if !asks_more.get() {
                        known.remember(phone, plan, label);
                    }
                    Ok(())
                })
            }
            Questions::Features(questions) => cpu.run(
                #[inline(always)]
                || {
                    for label in labels.clone() {
                        utterance.features(label, label > labels.start, self.values);
                        forest.plan_label(
                            model,
                            |question| questions.answer(question, self.values),
                            share,
                            plan,
                            label,
                        )?;
                    }
                    Ok(())
                },
            ),
        }
    }

    fn planning<'p>(&'p mut self, from: usize, cpu: Cpu, plan: &'p mut Plan<'_>) -> Option<Planning<'p, 'm>> {
        Some(Planning {
            model: self.model,
            utterance: self.utterance.as_mut()?,
            values: self.values,
            scratch: self.scratch,
            plan: plan.first(plan.times.len()),
            from,
            open: false,
            cpu,
        })
    }

    /// Predicts the durations of the labels from `from` on, for a family in which that is costly enough to skip.
    pub fn plan_durations(&mut self, from: usize, cpu: Cpu, plan: &mut Plan<'_>) {
        let model = self.model;
        if let Some(mut planning) = self.planning(from, cpu, plan) {
            model.pitch.plan_durations(&mut planning);
        }
    }

    /// Plans the pitch of the labels from `from` on, for a family that does so once they have their frames.
    /// With `open`, the last phrase may go on past the labels.
    pub fn plan_pitch(&mut self, from: usize, open: bool, cpu: Cpu, plan: &mut Plan<'_>) {
        let model = self.model;
        let Some(planning) = self.planning(from, cpu, plan) else { return };
        let labels = planning.plan.states.chunks(planning.plan.shape.states);
        for (label, states) in labels.take(planning.utterance.phones().len()).enumerate() {
            planning.utterance.set_frames(label, states[0].start..states[states.len() - 1].end());
        }
        model.pitch.plan_pitch(&mut Planning { open, ..planning });
    }
}
