//! Arithmetic for results that end as `f32`.
//!
//! On bare metal it is in single precision: double precision is software there, large and many times slower.

const SINGLE: bool = cfg!(target_os = "none");

/// The solver's numbers. Fujisaki's smooth layers are too ill-conditioned for single precision.
#[cfg(any(not(target_os = "none"), feature = "fujisaki"))]
pub(crate) type Real = f64;
#[cfg(all(target_os = "none", not(feature = "fujisaki")))]
pub(crate) type Real = f32;

#[inline]
pub(crate) fn exp(x: f64) -> f64 {
    if SINGLE { libm::expf(x as f32).into() } else { libm::exp(x) }
}

#[inline]
pub(crate) fn log(x: f64) -> f64 {
    if SINGLE { libm::logf(x as f32).into() } else { libm::log(x) }
}

#[inline]
pub(crate) fn real_log(x: Real) -> Real {
    libm::Libm::<Real>::log(x)
}

/// Firmware has the other two already, and a square root of its own would bring a table.
#[inline]
pub(crate) fn sqrt(x: f64) -> f64 {
    if SINGLE { exp(0.5 * log(x)) } else { libm::sqrt(x) }
}
