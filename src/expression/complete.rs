//! Predicts what plain labels lack, so that a voice's model sees what it saw in training.

use super::clause::Prosody;
use super::table::Table;
use crate::label::feature::{Level, MISSING, Mark, UNKNOWN};
use crate::label::utterance::Utterance;

/// The utterance must be linked and have its cues. With `open`, more labels may follow.
pub(crate) fn all(table: &Table<'_>, utterance: &mut Utterance<'_>, open: bool, is_expressive: bool) {
    tones(table, utterance, open, is_expressive);
    if marks(table, utterance) {
        utterance.link();
    }
}

/// Gives each phrase that has ended the `end_tone` of its ending, unless one was marked. An older voice takes
/// one only in place of `end_tone=auto`. With `replaces_unknown`, so does a marked tone that the voice never saw.
fn tones(table: &Table<'_>, utterance: &mut Utterance<'_>, open: bool, replaces_unknown: bool) {
    let Some(key) = utterance.schema.key(b"end_tone") else { return };
    for phrase in 0..utterance.count(Level::Phrase) {
        let (first, last) = utterance.span(Level::Phrase, phrase).into_inner();
        let (prosody, word) = (Prosody { table, utterance, open }, utterance.unit(Level::Word, last));
        let is_lacking = !prosody.cue(Level::Word, word).is_marked() && !utterance.is_full_context();
        let given = utterance.key(key, first);
        let is_wanted = if table.is_trained() {
            is_lacking || (given == UNKNOWN && replaces_unknown)
        } else {
            utterance.asks_for_tones() && matches!(given, MISSING | UNKNOWN)
        };
        if let Some(ending) = prosody.ending_after(word).filter(|_| is_wanted)
            && let Some(tone) = utterance.schema.symbol(key, table.model_tones.get(ending as usize))
        {
            utterance.set_key(key, first..last + 1, tone.value.get());
        }
    }
}

/// Gives the stresses, accents and parts of speech that no label does. Returns whether `link` is due.
fn marks(table: &Table<'_>, utterance: &mut Utterance<'_>) -> bool {
    let all = Mark::Stressed.bit() | Mark::Accented.bit() | Mark::Content.bit();
    let lacking = all & !utterance.given_marks();
    if lacking == 0 || !table.is_trained() || utterance.is_full_context() {
        return false;
    }
    let (stress, pos) = (utterance.schema.key(b"stress"), utterance.schema.key(b"pos"));
    for syllable in 0..utterance.count(Level::Syllable) {
        let (prosody, first) =
            (Prosody { table, utterance, open: false }, *utterance.span(Level::Syllable, syllable).start());
        let word = prosody.word_of(syllable);
        let (is_stressed, is_accented) = (prosody.is_stressed(syllable), prosody.accent(syllable).is_some());
        let part_of_speech = table.part_of_speech(prosody.cue(Level::Word, word).class);
        if let Some(key) = stress.filter(|_| lacking & Mark::Stressed.bit() != 0) {
            utterance.set_mark(Mark::Stressed, first, is_stressed);
            utterance.set_key(key, first..first + 1, is_stressed.into());
        }
        if lacking & Mark::Accented.bit() != 0 {
            utterance.set_mark(Mark::Accented, first, is_accented);
        }
        if let Some(key) = pos.filter(|_| lacking & Mark::Content.bit() != 0) {
            let name = if part_of_speech.is_empty() { b"content" } else { part_of_speech };
            let value = utterance.schema.symbol(key, name).map_or(UNKNOWN, |symbol| symbol.value.get());
            utterance.set_mark(Mark::Content, first, part_of_speech.is_empty());
            utterance.set_key(key, first..first + 1, value);
        }
    }
    true
}
