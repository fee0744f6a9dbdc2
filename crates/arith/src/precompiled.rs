//! Generic code that is compiled once, in its own crate.
//!
//! A generic function is normally compiled anew in each crate that calls it, which for these
//! algorithms would add minutes to a user's every build. The fields are a closed set, so an entry
//! point can instead keep its instances in a static table and pick the one for its type.
//!
//! Most users need no number field, so the algorithms on parametrizations and varieties have an entry for those only with the
//! feature `precompiled-number-fields`. Without it they are compiled in the crate that calls them.

use std::any::Any;
use std::ops::Deref;

use crate::CharZero;
use crate::lanes::StandardFloats;

/// The instance of a generic function for the field type in scope, which is `K: CharZero` or `F: Field`.
///
/// The function comes with a cast to a pointer: `precompiled!(K, solve::<K> as fn(&_) -> _)(&input)`.
/// As this marks the entry points, the call also runs in the standard floating-point state.
#[doc(hidden)]
#[macro_export]
macro_rules! precompiled {
    (K, $function:expr) => {
        if const { $crate::internal::is_precompiled::<K>() } {
            $crate::precompiled_in_characteristic_zero!($function)
        } else {
            $crate::internal::EntryPoint::new($function)
        }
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

#[doc(hidden)]
#[macro_export]
#[cfg(feature = "precompiled-number-fields")]
macro_rules! precompiled_in_characteristic_zero {
    ($function:expr) => {
        $crate::precompiled!(K in [Rationals, NumberField], $function)
    };
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "precompiled-number-fields"))]
macro_rules! precompiled_in_characteristic_zero {
    ($function:expr) => {
        $crate::precompiled!(K in [Rationals], $function)
    };
}

/// Whether the tables for characteristic 0 have an entry for this field.
pub const fn is_precompiled<K: CharZero>() -> bool {
    K::IS_RATIONALS || cfg!(feature = "precompiled-number-fields")
}

/// A function pointer that is ready to be called: while it lives, the thread's floats are standard.
#[derive(Debug)]
pub struct EntryPoint<T> {
    function: T,
    _floats: StandardFloats,
}

impl<T> EntryPoint<T> {
    /// Enters the standard floating-point state.
    pub fn new(function: T) -> Self {
        Self { function: std::hint::black_box(function), _floats: StandardFloats::enter() }
    }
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
    EntryPoint::new(function)
}
