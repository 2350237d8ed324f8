//! Elementary functions for results that end as `f32`.
//!
//! On bare metal they work in single precision, because the double-precision routines are 2 KB of code.

const SINGLE: bool = cfg!(target_os = "none");

#[inline]
pub(crate) fn exp(x: f64) -> f64 {
    if SINGLE { libm::expf(x as f32).into() } else { libm::exp(x) }
}

#[inline]
pub(crate) fn log(x: f64) -> f64 {
    if SINGLE { libm::logf(x as f32).into() } else { libm::log(x) }
}

/// Firmware has the other two already, and a square root of its own would bring a table.
#[inline]
pub(crate) fn sqrt(x: f64) -> f64 {
    if SINGLE { exp(0.5 * log(x)) } else { libm::sqrt(x) }
}
