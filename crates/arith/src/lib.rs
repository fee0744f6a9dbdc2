//! The numbers that Luroth computes with, and the [`Budget`] and [`Error`] that all its crates share.
//!
//! A field is a value ([`Rationals`], a [`PrimeField`] or a [`NumberField`]) that does the arithmetic
//! of its elements:
//!
//! ```
//! use luroth::{Arithmetic, NumberField, Rational};
//!
//! let two = Rational::from(2);
//! let field = NumberField::with_square_roots(&[two.clone()])?;
//! let root = field.square_root(&two).expect("it was adjoined");
//! assert_eq!(field.mul(&root, &root), field.integer(2));
//! # Ok::<(), luroth::Error>(())
//! ```

mod budget;
mod deadline;
mod decimal;
mod digits;
mod echelon;
mod error;
mod field;
mod lanes;
mod lattice;
mod lean;
mod lift;
mod parallel;
mod precompiled;
mod random;
mod route;
mod univariate;
mod work;

pub use budget::{Budget, CancelToken, Progress};
pub use error::{Error, ErrorKind, Position, Result};
pub use field::{Algebraic, Arithmetic, CharZero, Field, NumberField, PrimeField, Rationals};
pub use malachite::{Integer, Natural, Rational};
pub use route::{RouteOutcome, RouteReport};

/// Kernels shared by Luroth's own crates. They are no part of the API and change without notice.
#[doc(hidden)]
pub mod internal {
    /// The traits that hold the internal methods of public types.
    pub mod methods {
        pub use crate::budget::BudgetInternals;
        pub use crate::error::ErrorInternals;
        pub use crate::field::number::NumberFieldInternals;
        pub use crate::field::prime::PrimeFieldInternals;
        pub use crate::field::{Coordinates, FromNumberField, Kernels};
        pub use crate::lean::{LeanCollect, LeanSort};
    }

    pub use crate::budget::Reservation;
    pub use crate::decimal::Decimal;
    pub use crate::echelon::{Dependencies, ECHELON_BLOCK, Echelon, dependencies};
    pub use crate::field::{common_denominator, height_bits};
    pub use crate::lanes::{
        Factors, Fraction, InstructionSet, LANES, Lanes, Layout, MatrixPolynomial, Packed,
        with_standard_floats,
    };
    pub use crate::lattice::reduce_lattice;
    pub use crate::lift::{Candidate, Guarantee, Image, Lift, Scaled};
    pub use crate::parallel::{for_each_part, map_small_tasks, map_tasks, thread_count, within_pool};
    pub use crate::precompiled::{EntryPoint, instance, is_precompiled};
    pub use crate::random::{Random, seed_of};
    pub use crate::route::{Route, Turn};
    pub use crate::univariate::Univariate;
}
