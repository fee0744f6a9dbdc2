//! Ritt and Wu's method over Q and number fields: characteristic sets, the decomposition of a system
//! into irreducible varieties, and the elimination of quantifiers.
//!
//! Zeros are taken in an algebraically closed field. A ring's first variable is the greatest, and its
//! monomial order matters only for bases. Every result is proved.
//!
//! ```
//! use luroth::Budget;
//! use luroth::charset::QuasiVariety;
//!
//! let zeros: QuasiVariety = "vars: z, y, x \n y^2 = x \n z^2 = x".parse()?;
//! let decomposition = zeros.decompose(&Budget::default())?;
//! assert_eq!(decomposition.to_string(), "[y^2 - x, z - y]\n[y^2 - x, z + y]");
//! # Ok::<(), luroth::Error>(())
//! ```

mod chain;
mod constructible;
mod decomposition;
mod elimination;
mod finite;
mod irreducible;
mod prime;
mod quasi_variety;
mod rank;
mod shape;
#[cfg(test)]
mod testing;
mod tower;

pub use chain::{AscendingChain, RemainderFormula};
pub use constructible::ConstructibleSet;
pub use decomposition::Decomposition;
pub use irreducible::IrreducibleChain;
pub use quasi_variety::QuasiVariety;
pub use rank::{Rank, class, initial, pseudo_remainder, rank};

/// Helpers shared by Luroth's own crates. They are no part of the API and change without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::constructible::{from_pieces, projected};
    pub use crate::prime::Prime;
    pub use crate::tower::Link;
}
