//! Faugère's F4 modulo one prime ("A new efficient algorithm for computing Gröbner bases").
//!
//! Monomials and coefficients are kept apart: a polynomial is a [`Shape`] and a slot. A run fills
//! slots by row operations alone, so its [`Trace`] can fill them again over any other field.

mod basis;
mod block;
mod completion;
mod echelon;
mod fglm;
mod matrix;
mod monomials;
mod pairs;
mod plan;
mod trace;

pub(crate) use self::basis::{Basis, Shape, Slot};
pub(crate) use self::echelon::Tracing;
pub(crate) use self::matrix::{Builder, Matrix, NONE, Row, UNLIMITED};
pub(crate) use self::pairs::{Pairs, add_s_polynomials};
pub(crate) use self::plan::{FirstBasis, Learned, Origin, Problem};
#[cfg(test)]
pub(crate) use self::trace::Step;
pub(crate) use self::trace::{Round, Trace};
