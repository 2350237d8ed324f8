//! Spells out a full-context label, so that a voice with glob questions can take plain labels.

use super::feature::{MISSING, NONE};
use super::utterance::Utterance;
use crate::error::write_cut;

/// Room for a spelled label. Those of the built-in layouts need under 200 bytes.
pub(crate) const SPELLED_BYTES: usize = 512;

impl Utterance<'_> {
    /// Writes a phone's label in the voice's first layout.
    pub fn spell<'t>(&self, phone: usize, buffer: &'t mut [u8]) -> &'t [u8] {
        let (schema, mut length) = (&self.schema, 0);
        let mut put = |text: &[u8]| {
            if let Some(room) = buffer.get_mut(length..length + text.len()) {
                room.copy_from_slice(text);
                length += text.len();
            }
        };
        let missing = schema.layout_text(0, 0);
        put(schema.layout_text(0, 1));
        for (index, field) in schema.fields.get(0).iter().enumerate() {
            let feature = schema.features.get(usize::from(field.feature));
            let mut digits = [0; 8];
            put(match feature.map_or(MISSING, |&feature| self.derive(feature, phone)) {
                // Festival writes 0 for an absent word's part of speech and a pause's end tone.
                MISSING
                    if missing == b"x"
                        && field.symbols != NONE
                        && field.symbols != 0
                        && field.signal == 0 =>
                {
                    b"0"
                }
                MISSING => missing,
                value if field.symbols != NONE => schema.spelling(field.symbols, value).unwrap_or(b"?"),
                value => {
                    let count = write_cut(&mut digits, &(i32::from(value) + i32::from(field.bias)));
                    &digits[..count]
                }
            });
            put(schema.layout_text(0, index + 2));
        }
        &buffer[..length]
    }
}
