//! Other systems' voices.

pub(crate) mod festival;
pub(crate) mod hts;

use crate::error::Result;
use std::prelude::rust_2024::*;

/// The `.intone` form of another system's voice, or `None` if the bytes are not one.
pub(crate) fn convert(bytes: &[u8]) -> Result<Option<Vec<u8>>> {
    if hts::header::is_htsvoice(bytes) {
        return hts::convert(bytes).map(Some);
    }
    festival::is_scheme(bytes).then(|| festival::convert(&[("", bytes)], None)).transpose()
}
