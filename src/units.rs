//! The units of time and pitch.

/// Label times count in units of 100 ns.
pub(crate) const TICKS_PER_SECOND: f64 = 1e7;
/// A semitone in ln F0.
pub(crate) const SEMITONE: f64 = core::f64::consts::LN_2 / 12.0;
/// Whatever a voice holds, ln F0 stays within this of zero, so F0 is finite and positive.
pub(crate) const MAX_LOG_F0: f32 = 40.0;
/// Marks an unvoiced frame, as in hts_engine's output.
#[doc(alias = "lf0")]
pub const UNVOICED_LOG_F0: f32 = -1e10;
