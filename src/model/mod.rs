//! What all families share: trees, streams, the plan, MLPG and global variance. It names no family.

pub(crate) mod cache;
pub(crate) mod drawing;
pub(crate) mod generation;
pub(crate) mod gv;
pub(crate) mod mlpg;
pub(crate) mod plan;
mod sections;
pub(crate) mod settings;
#[cfg(feature = "files")]
pub(crate) mod spectrum;
pub(crate) mod states;
pub(crate) mod stream;
pub(crate) mod tree;

pub(crate) use sections::{Model, Questions};
