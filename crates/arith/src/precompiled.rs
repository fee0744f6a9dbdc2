//! Generic code that is compiled once, in its own crate.
//!
//! A generic function is normally compiled anew in each crate that calls it, which for these
//! algorithms would add minutes to a user's every build. The fields are a closed set, so an entry
//! point can instead keep its instances in a static table and pick the one for its type.

use std::any::Any;
use std::ops::Deref;

use crate::lanes::StandardFloats;

/// The instance of a generic function for the field type in scope, which is `K: CharZero` or `F: Field`.
///
/// The function comes with a cast to a pointer: `precompiled!(K, solve::<K> as fn(&_) -> _)(&input)`.
/// As this marks the entry points, the call also runs in the standard floating-point state.
#[doc(hidden)]
#[macro_export]
macro_rules! precompiled {
    (K, $function:expr) => {
        $crate::precompiled!(K in [Rationals, NumberField], $function)
    };
    (F, $function:expr) => {
        $crate::precompiled!(F in [Rationals, NumberField, PrimeField], $function)
    };
    ($parameter:ident in [$($field:ident),+], $function:expr) => {{
        static INSTANCES: &[&(dyn ::std::any::Any + Send + Sync)] = &[$({
            type $parameter = $crate::$field;
            &($function)
        }),+];
        $crate::internal::instance(INSTANCES, || $function)
    }};
}

/// A function pointer that is ready to be called: while it lives, the thread's floats are standard.
#[derive(Debug)]
pub struct EntryPoint<T> {
    function: T,
    _floats: StandardFloats,
}

impl<T> Deref for EntryPoint<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.function
    }
}

/// The entry of `table` that has the type of `witness`'s result. Calling `witness` would compile it.
pub fn instance<T: Copy + 'static>(
    table: &[&(dyn Any + Send + Sync)],
    _witness: impl FnOnce() -> T,
) -> EntryPoint<T> {
    let function = table.iter().find_map(|entry| entry.downcast_ref());
    let function = *function.expect("the field traits are sealed, and each field has an entry");
    EntryPoint { function: std::hint::black_box(function), _floats: StandardFloats::enter() }
}
