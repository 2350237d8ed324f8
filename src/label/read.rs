//! Reads a label's text into its phone's record and its row of values.

use super::feature::{Level, MISSING, Mark, NONE, UNKNOWN};
use super::schema::{
    LabelSchema, PHONE_KEY, PHRASE_ENDS_AT_PAUSE, SILENCE, SYLLABLE_ENDS_AT_VOWEL, Signal, VOWEL, hash,
};
use super::syntax::{self, Fields};
use super::token::{ParsedToken, Stated, bad};
use super::token_cache::{TokenCache, TokenKey};
use super::utterance::{Phone, SENTENCE_START};
use crate::error::Result;
use bytemuck::{Pod, Zeroable};

/// What reading one label leaves for the next.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Reading {
    /// For each level, a hash of the fields whose change starts a new unit. In plain labels the word's is
    /// that of its spelling, or 0 until it has one.
    signatures: [u64; 4],
    /// The level that the next phone of speech starts, at least.
    pending: u8,
    /// The layout that fitted last.
    layout: u8,
    /// A bit for each mark that some label has spoken of.
    pub given_marks: u16,
    /// Non-zero once a full-context label has been read.
    pub full_context: u16,
    /// What the first word is, or 0 until there is one.
    pub opening: u16,
}

pub(super) const QUESTION_WORD: u16 = 1;
const OTHER_WORD: u16 = 2;

/// Festival's list, by which it tells a yes-no question from the other kind.
fn is_question_word(word: &[u8]) -> bool {
    ["how", "why", "which", "who", "what", "where", "when"]
        .iter()
        .any(|known| word.eq_ignore_ascii_case(known.as_bytes()))
}

impl Reading {
    pub fn new() -> Self {
        Self { pending: SENTENCE_START, ..Self::zeroed() }
    }

    pub fn layout(&self) -> usize {
        self.layout.into()
    }

    #[cfg_attr(favour_speed, inline(always))]
    pub fn read(
        &mut self,
        schema: &LabelSchema<'_>,
        token_cache: &mut TokenCache,
        text: &[u8],
        (row, blank): (&mut [i16], &[i16]),
        phone: &mut Phone,
    ) -> Result<()> {
        row.copy_from_slice(blank);
        let (whole, mut stated) = (TokenKey::of_label(text), 0);
        if let Some(token) = whole.and_then(|whole| token_cache.recall(whole)) {
            token.apply(&mut stated, row);
            self.fill_plain(phone, bytemuck::cast(stated), None);
            return Ok(());
        }
        if syntax::is_plain(text) {
            let (stated, spelling) = Self::read_words(schema, token_cache, text, row)?;
            if let Some(whole) = whole.filter(|_| spelling.is_none() && row[1..] == blank[1..]) {
                token_cache.remember(whole, ParsedToken::of_phone_with(row[0], stated));
            }
            self.fill_plain(phone, stated, spelling);
            return Ok(());
        }
        let (count, last) = (schema.layout_flags.len(), usize::from(self.layout));
        for layout in (0..count).map(|tried| (last + tried) % count) {
            if self.read_fields(schema, layout, text, row, phone).is_some() {
                (self.layout, self.full_context) = (layout as u8, 1);
                return Ok(());
            }
            row.copy_from_slice(blank);
        }
        Err(bad("it is neither a plain label nor of a full-context layout that the voice knows:", text))
    }

    /// Also gives the spelling, if the label spells its word.
    #[cfg_attr(favour_speed, inline(always))]
    fn read_words<'t>(
        schema: &LabelSchema<'_>,
        token_cache: &mut TokenCache,
        text: &'t [u8],
        row: &mut [i16],
    ) -> Result<(Stated, Option<&'t [u8]>)> {
        let (mut start, mut stated, mut spelling) = (0, 0, None);
        while start < text.len() {
            let keyed = TokenKey::of_word(text, start);
            if let Some((key, end)) = keyed
                && let Some(token) = token_cache.recall(key)
            {
                token.apply(&mut stated, row);
                start = end + 1;
                continue;
            }
            let scanned =
                || start + text[start..].iter().take_while(|byte| !byte.is_ascii_whitespace()).count();
            let word = &text[start..keyed.map_or_else(scanned, |(_, end)| end)];
            let fact = syntax::fact(word);
            let token = match (start, word) {
                (_, []) => {
                    start += 1;
                    continue;
                }
                (0, _) => Some(ParsedToken::of_phone(schema, word)),
                _ => ParsedToken::of_fact(schema, fact)?,
            };
            if let Some(token) = token {
                token.apply(&mut stated, row);
                if let Some((key, _)) = keyed {
                    token_cache.remember(key, token);
                }
            } else {
                spelling = Some(fact.1);
            }
            start += word.len() + 1;
        }
        Ok((bytemuck::cast(stated), spelling))
    }

    #[cfg_attr(favour_speed, inline(always))]
    fn fill_plain(&mut self, phone: &mut Phone, stated: Stated, spelling: Option<&[u8]>) {
        let Stated { flags, given_marks, starts, strength, emphasis, .. } = stated;
        self.given_marks |= given_marks;
        if flags & SILENCE != 0 {
            self.pending = self.pending.max(starts.checked_sub(1).unwrap_or(Level::Phrase as u8));
        }
        self.fill(phone, flags, starts.saturating_sub(1));
        (phone.strength, phone.emphasis) = (strength, emphasis);
        if phone.starts >= Level::Word as u8 {
            self.signatures[Level::Word as usize] = 0;
        }
        if let Some(spelling) = spelling.filter(|_| !phone.is_silence())
            && self.spells_another_word(spelling)
        {
            phone.starts = Level::Word as u8;
        }
    }

    /// A word's first spelling may stand on any of its phones. Only a second, different one starts a word.
    fn spells_another_word(&mut self, spelling: &[u8]) -> bool {
        if self.opening == 0 {
            self.opening = if is_question_word(spelling) { QUESTION_WORD } else { OTHER_WORD };
        }
        let signature = hash(NONE, spelling).max(1);
        let before = core::mem::replace(&mut self.signatures[Level::Word as usize], signature);
        before != 0 && before != signature
    }

    /// Gives `None`, having changed nothing but the row, if the label is not of this layout.
    #[inline(never)]
    fn read_fields(
        &mut self,
        schema: &LabelSchema<'_>,
        layout: usize,
        text: &[u8],
        row: &mut [i16],
        phone: &mut Phone,
    ) -> Option<()> {
        let missing = schema.layout_text(layout, 0);
        let mut fields = Fields(text.strip_prefix(schema.layout_text(layout, 1))?);
        let (mut flags, mut given, mut starting, mut signatures) = (0, 0, 0, [0_u64; 4]);
        for (index, field) in schema.fields.get(layout).iter().enumerate() {
            let text = fields.before(schema.layout_text(layout, index + 2))?;
            if field.signal != 0 && !text.iter().eq(missing) {
                let marks = Signal::from_number(field.signal)?.marks(text);
                (given, flags) = (given | marks.0, flags | marks.1);
            }
            starting |= if text == b"1" { field.starts_at_one } else { 0 };
            if field.starts_on_change != 0 {
                let changing = signatures
                    .iter_mut()
                    .enumerate()
                    .filter(|(level, _)| field.starts_on_change >> level & 1 != 0);
                changing.for_each(|(_, signature)| {
                    *signature = signature.rotate_left(7) ^ hash(index as u8, text)
                });
            }
            let Some(value) = row.get_mut(usize::from(field.column)) else { continue };
            *value = if field.symbols == NONE {
                match syntax::number(text) {
                    Some(number) => number - i16::from(field.bias),
                    None if text == missing => {
                        if field.neighbour != 0 {
                            0
                        } else {
                            MISSING
                        }
                    }
                    None => return None,
                }
            } else if let Some(symbol) = schema.symbol(field.symbols, text).or_else(|| {
                (field.symbols == PHONE_KEY && text != missing).then(|| schema.respelled(text, true))?
            }) {
                flags |= if field.column == PHONE_KEY { symbol.flags.get() } else { 0 };
                symbol.value.get()
            } else if field.column != PHONE_KEY && (text == missing || text == b"0") {
                MISSING
            } else {
                UNKNOWN
            };
        }
        if !fields.are_over() {
            return None;
        }
        self.given_marks |= given;
        let rules = usize::from(schema.layout_flags[layout]);
        if flags & SILENCE != 0 {
            self.pending =
                self.pending.max(if rules & PHRASE_ENDS_AT_PAUSE != 0 { Level::Phrase as u8 } else { 0 });
            self.fill(phone, flags, 0);
            return Some(());
        }
        // A field says the same on every phone of a unit, so a level starts only with the one below.
        let mut starts = 0;
        for level in 1..=Level::Phrase as u8 {
            let changed = signatures[usize::from(level)] != self.signatures[usize::from(level)];
            if starts + 1 == level && (self.pending >= level || starting >> level & 1 != 0 || changed) {
                starts = level;
            }
        }
        self.signatures = signatures;
        self.fill(phone, flags, starts);
        self.pending = u8::from(rules & SYLLABLE_ENDS_AT_VOWEL != 0 && flags & VOWEL != 0);
        Some(())
    }

    #[inline]
    fn fill(&mut self, phone: &mut Phone, flags: u16, starts: u8) {
        *phone = Phone::zeroed();
        if flags & SILENCE != 0 {
            phone.flags = flags & !Mark::ALL.iter().fold(0, |all, mark| all | mark.bit());
        } else {
            (phone.flags, phone.starts) = (flags, starts.max(core::mem::take(&mut self.pending)));
        }
    }
}
