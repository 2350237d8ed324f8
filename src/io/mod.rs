//! Files of labels, contours and audio.

#[cfg(feature = "train")]
mod f0;
mod htk;
#[cfg(feature = "train")]
pub(crate) mod hed;
mod labels;
mod syllables;
mod textgrid;
#[cfg(feature = "train")]
mod audio;

pub use crate::file::{read, read_text, write_atomically};
#[cfg(feature = "train")]
pub use audio::Audio;
#[cfg(feature = "train")]
pub use f0::read_f0;
#[cfg(feature = "train")]
pub(crate) use f0::{check_frame_count, check_frame_period, read_track};
pub use labels::LabelFile;
