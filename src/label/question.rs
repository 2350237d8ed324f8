//! Questions about the values of features.

use super::feature::{Feature, MISSING};
use super::schema::PHONE_KEY;
use super::utterance::Utterance;
use crate::voice::bytes::{I16, Read, Reader, Strings, U16, U32};
use bytemuck::{Pod, Zeroable};

/// True if the feature's value is from `low` to `high` and, where there is a set, in it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Question {
    pub feature: U16,
    pub low: I16,
    pub high: I16,
    /// Non-zero if it is also true of a missing value.
    pub or_missing: U16,
    /// One more than the position of the bit for `low` in the pool of sets, or 0.
    pub set: U32,
}

#[derive(Clone, Copy)]
pub(crate) struct FeatureQuestions<'a> {
    pub questions: &'a [Question],
    sets: &'a [u8],
    pub names: Strings<'a>,
}

impl<'a> FeatureQuestions<'a> {
    pub fn read(mut reader: Reader<'a>) -> Read<Self> {
        Ok(Self { questions: reader.array()?, sets: reader.array()?, names: reader.lists()? })
    }

    #[cfg_attr(favour_speed, inline(always))]
    pub fn answer(&self, question: usize, values: &[i16]) -> bool {
        self.questions.get(question).is_some_and(|question| {
            self.holds(question, values.get(usize::from(question.feature.get())).copied().unwrap_or(MISSING))
        })
    }

    /// Whether the phone's name settles the answer. Question 0 asks nothing.
    pub fn is_of_own_phone(&self, question: usize, utterance: &Utterance<'_>) -> bool {
        let feature =
            |question: &Question| utterance.schema.features.get(usize::from(question.feature.get()));
        let is_name = |feature: &Feature| feature.is_own_phone_key() && feature.subject == PHONE_KEY;
        question == 0 || self.questions.get(question).and_then(feature).is_some_and(is_name)
    }

    /// Derives only the feature that the question asks about.
    #[inline]
    pub fn answer_for(&self, question: usize, utterance: &Utterance<'_>, phone: usize) -> bool {
        self.questions.get(question).is_some_and(|question| {
            let feature = utterance.schema.features.get(usize::from(question.feature.get()));
            feature.is_some_and(|&feature| self.holds(question, utterance.derive(feature, phone)))
        })
    }

    #[cfg_attr(favour_speed, inline(always))]
    pub fn holds(&self, question: &Question, value: i16) -> bool {
        let (low, set) = (question.low.get(), question.set.get() as usize);
        let bit = set.wrapping_add(usize::from(value.abs_diff(low))).wrapping_sub(1);
        let member = self.sets.get(bit / 8).is_some_and(|byte| byte >> (bit % 8) & 1 != 0);
        let inside = (low <= value) & (value <= question.high.get()) & ((set == 0) | member);
        inside | ((value == MISSING) & (question.or_missing.get() != 0))
    }
}
