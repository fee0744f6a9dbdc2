//! Luroth's C interface. `include/luroth.h` is generated from this crate, and states its conventions.
//!
//! All pointers from C are read and written by the few helpers of `pointers`.
#![allow(unsafe_code, reason = "this is the C interface")]

pub mod budget;
pub mod fit;
pub mod ideal;
pub mod intersect;
pub mod inverse;
pub mod map;
mod pointers;
pub mod shape;
pub mod status;
pub mod texts;
pub mod version;
