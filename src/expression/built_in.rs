//! The tables for voices that have none of their own. `make tables` compiles them from `tables/*.toml`.

/// A table's name, which is its language's code, and its section.
pub(crate) struct BuiltIn {
    pub name: &'static str,
    pub section: &'static [u8],
}

pub(crate) const BUILT_IN: [BuiltIn; 4] = [
    BuiltIn { name: "en", section: include_bytes!("../../tables/en.bin") },
    BuiltIn { name: "tonal", section: include_bytes!("../../tables/tonal.bin") },
    BuiltIn { name: "ja", section: include_bytes!("../../tables/ja.bin") },
    BuiltIn { name: "ru", section: include_bytes!("../../tables/ru.bin") },
];

/// The index of the table for a voice: `tonal` if it has lexical tones, or else its language's, or `en`.
pub(crate) fn choose(language: Option<&str>, has_tones: bool) -> usize {
    let name = if has_tones || language == Some("zh") { Some("tonal") } else { language };
    BUILT_IN.iter().position(|table| Some(table.name) == name).unwrap_or(0)
}
