//! The tables for voices that have none of their own. `make tables` compiles them from `tables/*.toml`.

/// A table's name, the phone set that implies it, and its section.
pub(crate) struct BuiltIn {
    #[cfg_attr(not(feature = "files"), allow(dead_code, reason = "only descriptions and training name it"))]
    pub name: &'static str,
    phone_set: &'static str,
    pub section: &'static [u8],
}

pub(crate) const BUILT_IN: [BuiltIn; 4] = [
    BuiltIn { name: "en", phone_set: "ARPAbet", section: include_bytes!("../../tables/en.bin") },
    BuiltIn { name: "tonal", phone_set: "pinyin", section: include_bytes!("../../tables/tonal.bin") },
    BuiltIn { name: "ja", phone_set: "Open JTalk", section: include_bytes!("../../tables/ja.bin") },
    BuiltIn { name: "ru", phone_set: "festvox-ru", section: include_bytes!("../../tables/ru.bin") },
];

/// The index of the table for a voice: `tonal` if its labels have lexical tones, or else its phone set's, or `en`.
pub(crate) fn choose(phone_set: &str, has_tones: bool) -> usize {
    let phone_set = if has_tones { "pinyin" } else { phone_set };
    BUILT_IN.iter().position(|table| table.phone_set == phone_set).unwrap_or(0)
}
