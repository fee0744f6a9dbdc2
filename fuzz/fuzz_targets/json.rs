//! The reader of NURBS-Python's JSON.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| luroth_fuzz::read_shapes("json", bytes));
