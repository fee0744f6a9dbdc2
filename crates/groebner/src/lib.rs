//! Gröbner bases over Q, number fields and Z/p in any monomial order, and the operations on ideals
//! that rest on them.
//!
//! ```
//! use luroth::System;
//! use luroth::groebner::{GroebnerBasis, Options};
//!
//! let system: System = "vars: t, x, y \n x = t^2 \n y = t^3".parse()?;
//! let graph = GroebnerBasis::new(system.ring(), system.equations())?;
//! let curve = graph.eliminate(&[0], &Options::default())?;
//! assert_eq!(curve.to_string(), "x^3 - y^2");
//! assert_eq!(curve.dimension(), Some(1));
//! # Ok::<(), luroth::Error>(())
//! ```
//!
//! The engine is F4 modulo one prime, on the caller's rayon pool. In characteristic 0 the useful
//! steps of that run are replayed modulo eight primes at a time until the coefficients settle, which
//! gives a very probable result. [`Options::prove`] gives a proved one.

mod basis;
mod dimension;
mod exact;
mod exponents;
mod f4;
mod hilbert;
mod operations;
mod options;
mod proof;
mod solve;
mod system;

pub use basis::GroebnerBasis;
pub use options::Options;

/// Helpers shared by Luroth's own crates. They are no part of the API and change without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::basis::from_reduced;
    pub use crate::hilbert::hilbert_numerator;
    pub use crate::operations::eliminate_checked;
    pub use crate::solve::Check;
    pub use crate::system::basis_of_system;
}
