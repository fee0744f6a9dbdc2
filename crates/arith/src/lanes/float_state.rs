//! The processor's floating-point state, which a host may have changed.
//!
//! The vector kernels are exact, and the geometric error bounds hold, only with rounding to nearest
//! and with subnormal numbers kept. No operation may trap either. So each entry point and each task on
//! a worker sets that state, and gives the old one back, exception flags included.
#![allow(unsafe_code, reason = "the vector kernels' control register is out of safe code's reach")]

use std::hint::black_box;
use std::marker::PhantomData;

use self::register::State;
use crate::internal::methods::*;
use crate::{Error, ErrorKind, Result};

/// Keeps this thread in the standard state until it is dropped.
///
/// The compiler takes float operations to be independent of the state, and may move them past this.
/// Only those behind a call that it cannot see through are safe.
#[derive(Debug)]
pub(crate) struct StandardFloats {
    host: State,
    _this_thread: PhantomData<*const ()>,
}

impl StandardFloats {
    #[inline]
    pub(crate) fn enter() -> Self {
        let host = State::read();
        if !host.is_standard() {
            State::STANDARD.write();
        }
        Self { host, _this_thread: PhantomData }
    }
}

impl Drop for StandardFloats {
    #[inline]
    fn drop(&mut self) {
        if State::read() != self.host {
            self.host.write();
        }
    }
}

/// Runs `task` with rounding to nearest, subnormal numbers and no traps, and leaves the thread's
/// floating-point state as it was.
#[inline]
pub fn with_standard_floats<T>(task: impl FnOnce() -> T) -> T {
    fn call<T>(task: impl FnOnce() -> T) -> T {
        task()
    }
    let _standard = StandardFloats::enter();
    black_box(call as fn(_) -> T)(task)
}

/// The last guard before the kernels, for a processor whose state cannot be set.
pub(crate) fn require_rounding_to_nearest() -> Result<()> {
    let rounded = |ulps: f64| black_box(1.0) + black_box(ulps * f64::EPSILON);
    if rounded(0.25) == 1.0 && rounded(0.75) == 1.0 + f64::EPSILON {
        return Ok(());
    }
    Err(Error::new(ErrorKind::NotApplicable, "this thread's floating-point rounding mode is not to nearest"))
}

#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
mod register {
    use std::arch::asm;

    /// MXCSR, whose lowest six bits are the exception flags.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub(super) struct State(u32);

    impl State {
        pub(super) const STANDARD: Self = Self(0x1f80);

        #[inline]
        pub(super) fn is_standard(self) -> bool {
            self.0 & !0x3f == Self::STANDARD.0
        }

        #[inline]
        pub(super) fn read() -> Self {
            let mut bits = 0;
            // SAFETY: it stores four bytes into `bits`, and SSE is there.
            unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut bits, options(nostack, preserves_flags)) };
            Self(bits)
        }

        #[inline]
        pub(super) fn write(self) {
            // SAFETY: the value is the state that Rust assumes, or the one that this thread came with.
            unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const self.0, options(nostack)) };
        }
    }

    #[cfg(test)]
    impl State {
        /// Rounding down, up and to zero, flushing subnormal results and operands, and all traps.
        pub(super) const UNUSUAL: [Self; 5] =
            [Self(0x3f80), Self(0x5f80), Self(0x7f80), Self(0x9fc0), Self(0)];
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    /// FPCR, and FPSR with the exception flags.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub(super) struct State {
        control: u64,
        status: u64,
    }

    impl State {
        pub(super) const STANDARD: Self = Self { control: 0, status: 0 };

        #[inline]
        pub(super) fn is_standard(self) -> bool {
            self.control == Self::STANDARD.control
        }

        #[inline]
        pub(super) fn read() -> Self {
            let (control, status);
            // SAFETY: any program may read these two registers.
            unsafe {
                asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack))
            };
            Self { control, status }
        }

        #[inline]
        pub(super) fn write(self) {
            // SAFETY: the value is the state that Rust assumes, or the one that this thread came with.
            unsafe {
                asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) self.control, in(reg) self.status, options(nostack));
            }
        }
    }
}

/// WebAssembly has no such state, and on other processors it is left alone.
#[cfg(not(any(
    all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"),
    target_arch = "aarch64"
)))]
mod register {
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub(super) struct State;

    impl State {
        pub(super) const STANDARD: Self = Self;

        pub(super) fn is_standard(self) -> bool {
            true
        }

        pub(super) fn read() -> Self {
            Self
        }

        pub(super) fn write(self) {}
    }
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;

    #[test]
    fn a_task_sees_the_standard_state_and_the_host_keeps_its_own() {
        for host in State::UNUSUAL {
            host.write();
            let inside = with_standard_floats(|| {
                let subnormal = black_box(f64::MIN_POSITIVE) / black_box(3.0) > 0.0;
                (require_rounding_to_nearest(), subnormal, black_box(0.0f64) / black_box(0.0))
            });
            let after = State::read();
            State::STANDARD.write();
            assert!(inside.0.is_ok() && inside.1 && inside.2.is_nan());
            assert_eq!(after, host);
        }
    }

    #[test]
    fn other_rounding_modes_are_refused_a_prime() {
        for host in &State::UNUSUAL[..3] {
            let budget = crate::Budget::default();
            let mut lift = crate::lift::Lift::<_, ()>::new(&crate::Rationals, 0, &budget).unwrap();
            host.write();
            let lanes = [lift.next_lanes(), crate::lanes::Lanes::for_bounds(&crate::Rationals, &budget)];
            State::STANDARD.write();
            assert_eq!(lanes.map(|lanes| lanes.unwrap_err().kind()), [ErrorKind::NotApplicable; 2]);
        }
    }
}
