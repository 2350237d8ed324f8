//! Voices in the forms that other programs take. See `docs/converting.md`.

mod c;
mod document;
mod globs;
mod hts;
mod layout;
mod splice;

pub use c::c_source;
pub use globs::hts_labels;
pub use hts::{HtsVoice, htsvoice};
pub use splice::into_htsvoice;
