//! A language's intonation table, as the `expr` section stores it.

use crate::label::feature::numbered;
use crate::units::SEMITONE;
use crate::voice::bytes::{F32, Reader, Strings, U32, Valid, ensure_valid};
use crate::voice::container::Tag;
use crate::voice::metadata::Speaker;
use bytemuck::{Pod, Zeroable};

pub(crate) const TAG: Tag = *b"expr";
/// The label schema of an imported voice that needs one only for expression.
pub(crate) const SCHEMA_TAG: Tag = *b"labl";
/// Values in a shape.
pub(crate) const ANCHORS: usize = 5;
pub(crate) const MAX_ACCENTS: usize = 6;
/// No value in a table is further from 0, in semitones.
pub(crate) const MAX_SEMITONES: f32 = 24.0;

/// The voice was trained with the table: it is expressive by default, completes its labels, and takes each
/// sentence alone.
pub(crate) const TRAINED: u32 = 1;
/// An ending whose nucleus is the last syllable stops at its third anchor, and is not squeezed in whole.
pub(crate) const TRUNCATES: u32 = 1;

numbered! {
    /// How a clause ends. `Word` is a statement of one word.
    Ending { Statement, Word, Continuation, YesNoQuestion, WhQuestion, Exclamation }
}

numbered! {
    /// What a word says of its sentence.
    Role {
        None,
        /// It may stand before the word that decides a question's kind.
        LeadIn,
        Wh,
        /// A wh-word, unless a subject follows: "when it rains".
        WhOrConjunction,
        Subject,
        /// It opens a yes/no question.
        Auxiliary,
        /// A full stop after it need not end the sentence.
        Abbreviation,
    }
}

/// The kinds of text that a table knows.
#[derive(Clone, Copy)]
pub(crate) enum Name {
    /// Their value is a word class's number, from 1.
    Word,
    PartOfSpeech,
    /// Its value is an `Ending`.
    Tone,
    /// Its value is an accent's number, from 0.
    Accent,
}

impl Name {
    /// FNV-1a of the kind and the text, with ASCII in lower case.
    pub fn hash(self, text: &[u8]) -> u32 {
        let step = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        text.iter().map(u8::to_ascii_lowercase).fold(step(0x811C_9DC5, self as u8), step)
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Header {
    pub flags: U32,
    /// The speaker's frames per phone of speech, or 0 if unknown.
    pub pace: F32,
    /// The share of stressed syllables that have an accent, in function words and in content words. The model's
    /// average contour holds that much of an accent already.
    pub accent_shares: [F32; 2],
    /// A clause's first accent is larger by this share, and each later one by half as much as the one before.
    pub downstep: F32,
    /// The share of the model's own movement that gives way to the accents, so that the spread stays the speaker's.
    pub replaces: F32,
}

pub(crate) type Shape = [F32; ANCHORS];

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct EndingShape {
    pub flags: U32,
    /// The share of the model's own movement that the shape replaces.
    pub replaces: F32,
    /// Semitones added to the clause before its nucleus.
    pub register: F32,
    pub shape: Shape,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Entry {
    pub hash: U32,
    pub value: u8,
}

#[derive(Clone, Copy)]
pub(crate) struct Table<'a> {
    pub header: &'a Header,
    /// The first stands for an accent of no known type.
    pub accents: &'a [Shape],
    endings: &'a [EndingShape],
    /// For each ending, the `end_tone` that the voice's model is told.
    pub model_tones: Strings<'a>,
    /// For each word class, its role, and its `pos` if it is of function words.
    roles: &'a [u8],
    parts_of_speech: Strings<'a>,
    /// In order of hash.
    entries: &'a [Entry],
}

impl<'a> Table<'a> {
    #[inline(never)]
    pub fn read(mut reader: Reader<'a>) -> Option<Self> {
        let table = Self {
            header: reader.array().ok()?.first()?,
            accents: reader.array().ok()?,
            endings: reader.array().ok()?,
            model_tones: reader.lists().ok()?,
            roles: reader.array().ok()?,
            parts_of_speech: reader.lists().ok()?,
            entries: reader.array().ok()?,
        };
        (table.endings.len() >= Ending::ALL.len()).then_some(table)
    }

    /// Made once, when a voice is opened.
    pub fn check(section: Reader<'_>) -> Valid {
        let bounded = |values: &[F32]| values.iter().all(|value| value.get().abs() <= MAX_SEMITONES);
        // Flags are tiny as floating-point numbers.
        let sensible = Table::read(section).is_some_and(|table| {
            let Header { accent_shares: [function, content], downstep, replaces, .. } = *table.header;
            bounded(&[function, content, downstep, replaces])
                && bounded(table.accents.as_flattened())
                && bounded(bytemuck::cast_slice(table.endings))
        });
        ensure_valid(sensible, "the intonation table is out of range")
    }

    pub fn is_trained(&self) -> bool {
        self.header.flags.get() & TRAINED != 0
    }

    pub fn ending(&self, ending: Ending) -> &'a EndingShape {
        &self.endings[ending as usize]
    }

    pub fn look_up(&self, kind: Name, text: &[u8]) -> Option<u8> {
        let hash = kind.hash(text);
        let index = self.entries.binary_search_by_key(&hash, |entry| entry.hash.get()).ok()?;
        Some(self.entries[index].value)
    }

    pub fn role(&self, class: u8) -> Role {
        let role = self.roles.get(usize::from(class).wrapping_sub(1));
        role.and_then(|&role| Role::from_number(role)).unwrap_or(Role::None)
    }

    /// Empty for a content word.
    pub fn part_of_speech(&self, class: u8) -> &'a [u8] {
        self.parts_of_speech.get(usize::from(class).wrapping_sub(1))
    }
}

/// A table's semitone in a speaker's ln F0. Tables are written for a deviation of 11% of the mean. The bounds keep
/// a monotone speaker's questions audible, and a lively one's within reach.
pub(crate) fn semitone_of(speaker: Speaker) -> f32 {
    let range = speaker.deviation as f32 / speaker.mean as f32 / 0.11;
    SEMITONE as f32 * range.clamp(1.0, 2.0)
}
