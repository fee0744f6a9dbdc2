//! The exact algebra of rational curves and surfaces.
//!
//! ```
//! use luroth::Parametrization;
//!
//! let circle: Parametrization = "x = (1-t^2)/(1+t^2), y = 2*t/(1+t^2)".parse()?;
//! assert_eq!(circle.implicit_ideal()?.to_string(), "(x^2 + y^2 - 1)");
//! assert_eq!(circle.inversion_map()?.to_string(), "t = (-x + 1)/y");
//! assert!(circle.analyze()?.is_proper());
//! # Ok::<(), luroth::Error>(())
//! ```
//!
//! | To | Start from |
//! |---|---|
//! | Implicitize, invert, analyze or reparametrize | [`Parametrization`] |
//! | Recognize, approximate or intersect Bézier and NURBS shapes, or project points on them | [`cad`] |
//! | Set a deadline, cancel, or limit memory | [`Budget`], [`Options`] |
//! | Compute with polynomials | [`Ring`], [`Polynomial`], [`RationalFunction`] |
//! | Use algebraic coefficients | [`NumberField`] |
//! | Solve or decompose systems | [`System`], [`groebner`], [`charset`] |
//!
//! Results are proved unless they have an `is_proved` method that says otherwise. The library never
//! prints or exits, and gives an [`Error`] for bad input. It works on the caller's rayon pool, and its
//! output does not depend on the number of threads or on the processor.
//!
//! The feature `serde` stores polynomials, parametrizations, shapes and results. The features
//! `truck-geometry`, `curvo` and `kurbo` take shapes from those crates.

pub use luroth_arith::{
    Algebraic, Arithmetic, Budget, CancelToken, CharZero, Error, ErrorKind, Field, Integer, Natural,
    NumberField, Position, PrimeField, Progress, Rational, Rationals, Result, RouteOutcome, RouteReport,
};
#[doc(inline)]
pub use luroth_cad as cad;
#[doc(inline)]
pub use luroth_charset as charset;
#[doc(inline)]
pub use luroth_groebner as groebner;
pub use luroth_param::{
    Analysis, Condition, Fibre, Image, ImplicitIdeal, ImproperReparam, InversionMap, Method, MuBasis,
    Options, Parametrization, Preimage, ProperReparam, Relation, Reparam, Support, luroth_generator,
};
#[cfg(feature = "serde")]
pub use luroth_poly::Loader;
pub use luroth_poly::{
    Angle, Factorization, Limits, MonomialOrder, Polynomial, RationalFunction, Ring, System,
};

/// The examples of the manual are tests.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/rust.md")]
#[doc = include_str!("../../../docs/implicitization.md")]
#[doc = include_str!("../../../docs/constants-and-angles.md")]
#[doc = include_str!("../../../docs/inversion.md")]
#[doc = include_str!("../../../docs/reparametrization.md")]
#[doc = include_str!("../../../docs/mu-bases.md")]
#[doc = include_str!("../../../docs/image.md")]
#[doc = include_str!("../../../docs/groebner.md")]
#[doc = include_str!("../../../docs/characteristic-sets.md")]
#[doc = include_str!("../../../docs/cad.md")]
#[doc = include_str!("../../../docs/recognition.md")]
#[doc = include_str!("../../../docs/approximation.md")]
#[doc = include_str!("../../../docs/intersection.md")]
#[doc = include_str!("../../../docs/location.md")]
#[doc = include_str!("../../../docs/exact-queries.md")]
#[cfg_attr(feature = "serde", doc = include_str!("../../../docs/storage.md"))]
mod manual {}
