//! What each method provides.

use super::options::{Flag, Options};
use super::progress::Reporter;
use crate::Voice;
use crate::corpus::Corpus;
use crate::error::Result;

pub(super) struct Trainer {
    /// The options that it reads. Any other is refused.
    pub flags: &'static [Flag],
    pub train: fn(&Corpus, &Options, Reporter<'_>) -> Result<Voice<'static>>,
}
