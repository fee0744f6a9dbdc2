//! Rational parametrizations, and what they determine. Start from [`Parametrization`].
//!
//! ```
//! use luroth::Parametrization;
//!
//! let circle: Parametrization = "x = (1-t^2)/(1+t^2), y = 2*t/(1+t^2)".parse()?;
//! assert_eq!(circle.implicit_ideal()?.generators()[0].to_string(), "x^2 + y^2 - 1");
//! # Ok::<(), luroth::Error>(())
//! ```

// Each module uses only those of the groups above its own.
mod charts;
mod condition;
mod equations;
mod family;
mod lattice;
mod options;
mod parametrization;
mod relation;
mod text;

mod cost;
mod modular;
mod turns;

mod composition;
mod proof;

mod methods;
mod routes;

mod analysis;
mod fibre;
mod gradings;
mod image;
mod implicit;
mod inversion;
mod mu_basis;
mod reparam;
#[cfg(feature = "serde")]
mod stored;
mod support;

#[cfg(test)]
mod testing;

pub use analysis::Analysis;
pub use condition::Condition;
pub use fibre::Fibre;
pub use image::Image;
pub use implicit::ImplicitIdeal;
pub use inversion::{InversionMap, Preimage};
pub use mu_basis::MuBasis;
pub use options::{Method, Options};
pub use parametrization::Parametrization;
pub use relation::Relation;
pub use reparam::{ImproperReparam, ProperReparam, Reparam, luroth_generator};
pub use support::Support;

/// Helpers shared by Luroth's own crates. They are no part of the API and change without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::inversion::solved_lines;
    pub use crate::parametrization::homogeneous;
    pub use crate::text::parse_assuming;
}
