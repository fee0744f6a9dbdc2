//! The floating-point filter against exact arithmetic alone, on degenerate pairs that are nudged.
#![no_main]

#[path = "../../crates/cad/tests/all/nudged.rs"]
mod nudged;

use luroth_fuzz::{budget, unless_refused};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.iter();
    let mut draw = |bound: usize| bytes.next().map_or(0, |&byte| usize::from(byte) * bound / 256);
    let check = if draw(2) == 0 { nudged::check_curves } else { nudged::check_patch };
    unless_refused(check(&mut draw, &budget()));
});
