//! What one word of a plain label says to a voice.

use super::feature::{NONE, UNKNOWN};
use super::schema::{LabelSchema, PHONE_KEY, SYMBOLIC, Signal, VOWEL};
use super::syntax;
use super::utterance::SENTENCE_START;
use crate::error::{Error, ErrorKind, Result, Text};
use bytemuck::{Pod, Zeroable};

/// In `given_marks`, above the bits of the marks.
pub(super) const ASKS_FOR_TONES: u16 = 1 << 15;
pub(super) const HAS_ACCENT_KEY: u16 = 1 << 14;

/// What a label states apart from its keys.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Stated {
    pub flags: u16,
    pub given_marks: u16,
    /// One more than the level that starts, or 0.
    pub starts: u8,
    pub strength: u8,
    pub emphasis: i8,
    reserved: u8,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct ParsedToken {
    stated: Stated,
    /// The bits of what earlier words stated that this one replaces.
    replaced: Stated,
    value: i16,
    /// The key that takes the value, or `NONE`.
    key: u16,
    reserved: u32,
}

pub(super) fn bad(cause: &'static str, subject: &[u8]) -> Error {
    Error::new(ErrorKind::BadLabel, cause).about(Text(subject))
}

impl ParsedToken {
    pub fn of_phone(schema: &LabelSchema<'_>, name: &[u8]) -> Self {
        let symbol = schema.symbol(PHONE_KEY, name).or_else(|| schema.respelled(name, false));
        let flags = symbol.map_or(0, |symbol| symbol.flags.get());
        Self::of_phone_with(
            symbol.map_or(UNKNOWN, |symbol| symbol.value.get()),
            Stated { flags, ..Stated::zeroed() },
        )
    }

    /// The meaning of a whole label that gives no key but the phone's name.
    pub fn of_phone_with(value: i16, stated: Stated) -> Self {
        Self { stated, key: PHONE_KEY.into(), value, ..Self::zeroed() }
    }

    /// Gives `None` for a word's spelling, which means something only beside the last one.
    pub fn of_fact(schema: &LabelSchema<'_>, (name, value): (&[u8], &[u8])) -> Result<Option<Self>> {
        let mut token = Self { key: NONE.into(), ..Self::zeroed() };
        let Self { stated, replaced, .. } = &mut token;
        match (syntax::qualified(name).1, value) {
            (b"", _) | (_, b"") => {
                let subject = if name.is_empty() { value } else { name };
                return Err(bad("a fact is not of the form key=value:", subject));
            }
            (name, value) if name == b"start" && value == b"sentence" => {
                (stated.starts, replaced.starts) = (SENTENCE_START + 1, !0)
            }
            (name, level) if name == b"start" => {
                let cause = "`start` must be syllable, word, phrase or sentence, not";
                let level = syntax::level(level).ok_or_else(|| bad(cause, level))?;
                (stated.starts, replaced.starts) = (level as u8 + 1, !0);
            }
            (name, b"0") if name == b"vowel" => replaced.flags = VOWEL,
            (name, _) if name == b"vowel" => stated.flags = VOWEL,
            (name, [digit @ b'1'..=b'4']) if name == b"break" => {
                (stated.strength, replaced.strength) = (digit - b'0', !0)
            }
            (name, value) if name == b"break" => return Err(bad("`break` must be from 1 to 4, not", value)),
            (name, _) if name == b"word" => return Ok(None),
            (name, value) => {
                (stated.given_marks, stated.flags) = Signal::of_key(name).marks(value);
                if (name, value) == (b"end_tone", b"auto") {
                    stated.given_marks = ASKS_FOR_TONES;
                }
                if name == b"accent" {
                    stated.given_marks |= HAS_ACCENT_KEY;
                }
                if name == b"emphasis" {
                    let emphasis = syntax::number(value).unwrap_or(0).clamp(-2, 4);
                    (stated.emphasis, replaced.emphasis) = (emphasis as i8, !0);
                }
                let Some(key) = schema.key(name) else { return Ok(Some(token)) };
                token.key = key.into();
                token.value = if schema.keys[usize::from(key)].flags & SYMBOLIC != 0 {
                    schema.symbol(key, value).map_or(UNKNOWN, |symbol| symbol.value.get())
                } else {
                    syntax::number(value)
                        .ok_or_else(|| bad("the voice needs a whole number for the key", name))?
                };
            }
        }
        Ok(Some(token))
    }

    /// Adds it to a label's row, and to the bits of what the label has stated so far.
    #[cfg_attr(favour_speed, inline(always))]
    pub fn apply(&self, stated: &mut u64, row: &mut [i16]) {
        let bits = bytemuck::cast::<Stated, u64>;
        *stated = *stated & !bits(self.replaced) | bits(self.stated);
        let mut unused = 0;
        *row.get_mut(usize::from(self.key)).unwrap_or(&mut unused) = self.value;
    }
}
