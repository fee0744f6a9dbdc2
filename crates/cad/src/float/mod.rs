//! Shapes in floating point, and the bounds that let a search pass over parts of them.
//!
//! | Module | Job |
//! |---|---|
//! | `vector`, `bounds`, `cell` | Vectors, boxes in space, and boxes of parameters |
//! | `net`, `scalar` | Bézier nets of points and of numbers |
//! | `linearization` | How close a net is to affine, and what follows for distances from it |
//! | `distance` | The squared distance from a point, as a net |
//! | `rounded` | Any shape as a B-spline in floats |
//! | `twofold`, `tile` | Rationals as two floats, and parts of spans with proved bounds on their rounding |
//! | `roots` | Where two tiles meet, proved or left undecided |
//! | `span`, `tree` | A shape's spans with their rounding error, and a tree of boxes over their cells |
//! | `form` | An implicit equation, with a proved bound on the error of its values |
//! | `interval`, `function` | Numbers, and polynomials on a net, with bounds on their rounding |
//! | `enclosure` | A shape as nets, with a proved bound on how far they are from it |
//! | `linear` | Least squares and principal axes |

pub(crate) mod bounds;
pub(crate) mod cell;
pub(crate) mod distance;
pub(crate) mod enclosure;
mod form;
pub(crate) mod function;
pub(crate) mod interval;
pub(crate) mod linear;
pub(crate) mod linearization;
pub(crate) mod net;
pub(crate) mod roots;
pub(crate) mod rounded;
mod scalar;
pub(crate) mod span;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod tile;
pub(crate) mod tree;
pub(crate) mod twofold;
pub(crate) mod vector;

pub use self::form::{BernsteinForm, Estimate};

/// The least power of two that is above a positive, normal `value`.
pub(crate) fn power_of_two_above(value: f64) -> f64 {
    const MANTISSA: u64 = (1 << 52) - 1;
    f64::from_bits((value.to_bits() | MANTISSA).wrapping_add(1))
}
