//! Shapes in floating point, and the bounds that let a search pass over parts of them.
//!
//! | Module | Job |
//! |---|---|
//! | `vector`, `bounds`, `cell` | Vectors, boxes in space, and boxes of parameters |
//! | `net`, `scalar` | Bézier nets of points and of numbers |
//! | `linearization` | How close a net is to affine, and what follows for distances from it |
//! | `distance` | The squared distance from a point, as a net |
//! | `span`, `tree` | A shape's spans with their rounding error, and a tree of boxes over their cells |
//! | `form` | An implicit equation, with a proved bound on the error of its values |

pub(crate) mod bounds;
pub(crate) mod cell;
pub(crate) mod distance;
mod form;
pub(crate) mod linearization;
pub(crate) mod net;
mod scalar;
pub(crate) mod span;
pub(crate) mod tree;
pub(crate) mod vector;

pub use self::form::{BernsteinForm, Estimate};
