//! Sparse multivariate polynomials and rational functions over Q, Z/p and number fields.
//!
//! Operators work on references and give a `Result`, since the operands may belong to different
//! rings and exponents may overflow. Whatever can take long has a `Budget` argument.
//!
//! ```
//! use luroth::{Budget, Ring};
//!
//! let ring = Ring::rational(["x", "y"])?;
//! let (f, g) = (ring.parse("x^2 - y^2")?, ring.parse("(x + y)^2")?);
//! assert_eq!((&g - &f)?.to_string(), "2*x*y + 2*y^2");
//! assert_eq!(f.gcd(&g, &Budget::default())?.to_string(), "x + y");
//! # Ok::<(), luroth::Error>(())
//! ```

mod angle;
mod divide;
mod factor;
mod fraction;
mod gcd;
mod interpolation;
mod multiply;
mod name;
mod order;
mod polynomial;
mod pseudo_division;
mod real;
mod reduced;
mod resultant;
mod ring;
mod root_field;
mod square_free;
#[cfg(feature = "serde")]
mod stored;
mod substitute;
mod sum;
mod text;
mod views;

pub use angle::Angle;
pub use factor::Factorization;
pub use fraction::RationalFunction;
pub use order::MonomialOrder;
pub use polynomial::Polynomial;
pub use ring::Ring;
#[cfg(feature = "serde")]
pub use stored::Loader;
pub use text::{Limits, System};

/// Helpers shared by Luroth's own crates. They are no part of the API and change without notice.
#[doc(hidden)]
pub mod internal {
    /// The traits that hold the internal methods of public types.
    pub mod methods {
        pub use luroth_arith::internal::methods::*;

        pub use crate::angle::AngleInternals;
        pub use crate::divide::PolynomialDivideInternals;
        pub use crate::factor::PolynomialFactorInternals;
        pub use crate::factor::factorization::FactorizationInternals;
        pub use crate::fraction::RationalFunctionInternals;
        pub use crate::gcd::PolynomialGcdInternals;
        pub use crate::order::MonomialOrderInternals;
        pub use crate::polynomial::PolynomialInternals;
        pub use crate::polynomial::RingPolynomialInternals;
        pub use crate::resultant::PolynomialResultantInternals;
        pub use crate::ring::RingInternals;
        pub use crate::substitute::PolynomialSubstituteInternals;
        pub use crate::substitute::RationalFunctionSubstituteInternals;
        pub use crate::sum::PolynomialSumInternals;
        pub use crate::text::print::PolynomialPrintInternals;
        pub use crate::text::print::RingPrintInternals;
        pub use crate::views::PolynomialViewsInternals;
    }

    pub use crate::factor::FactorDegrees;
    pub use crate::gcd::gcd_of;
    pub use crate::pseudo_division::{PseudoDivision, pseudo_divide, sparse_pseudo_remainder};
    #[cfg(feature = "serde")]
    pub use crate::stored::{Storable, StoredAngle, StoredFraction, StoredRing, StoredTerms, Version};
    pub use crate::sum::Terms;
    pub use crate::text::least_field::Over;
    pub use crate::text::{Definitions, hides_a_function, read_number};

    pub mod real {
        pub use crate::real::*;
    }

    pub mod typeset {
        pub use crate::text::typeset::{formula, name};
    }
}
