//! Shields a call from a host that has unmasked floating-point exceptions.
//!
//! Rust assumes the default environment, in which an infinity or a NaN is a value like any other.

use core::arch::asm;

/// Has the default environment for as long as it lives, and then restores the host's.
pub(super) struct DefaultEnvironment(Control);

#[cfg(target_arch = "x86_64")]
type Control = u32;
#[cfg(not(target_arch = "x86_64"))]
type Control = u64;

impl DefaultEnvironment {
    #[inline(always)]
    pub fn enter() -> Self {
        // Every exception masked, and rounding to nearest.
        Self(exchange(if cfg!(target_arch = "x86_64") { 0x1F80 } else { 0 }))
    }
}

impl Drop for DefaultEnvironment {
    #[inline(always)]
    fn drop(&mut self) {
        exchange(self.0);
    }
}

#[inline(always)]
fn exchange(new: Control) -> Control {
    let mut old: Control = 0;
    // SAFETY: it reads and writes the control register and two locals. Rust's code runs only under the default
    // value, and the host gets back the one that it had.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!("stmxcsr [{}]", "ldmxcsr [{}]", in(reg) &raw mut old, in(reg) &raw const new, options(nostack));
        #[cfg(target_arch = "aarch64")]
        asm!("mrs {}, fpcr", "msr fpcr, {}", inout(reg) old, in(reg) new, options(nostack));
    }
    old
}
