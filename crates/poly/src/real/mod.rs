//! Real algebraic numbers, and the real zeros of polynomials in one and two variables over the unit domain.
//!
//! Intervals settle most signs, and a gcd settles the rest, so no answer rests on a tolerance.
//!
//! | Module | Job |
//! |---|---|
//! | `plane` | The ring Q[s, t] of all polynomials here, and the region in which zeros count |
//! | `dense`, `interval` | Arithmetic |
//! | `root`, `isolate` | A real algebraic number, and those that are roots of a polynomial |
//! | `point`, `subresultant`, `solve` | A point with algebraic coordinates, and those that solve a system |
//! | `topology` | The real points of a curve, as arcs and isolated points |

#![doc(hidden)]

mod dense;
mod interval;
mod isolate;
mod plane;
mod point;
mod root;
mod solve;
mod subresultant;
mod topology;

pub use self::dense::{cleared_denominators, scaled_bernstein, substitute_linear};
pub use self::interval::Interval;
pub use self::isolate::{roots, separators};
pub use self::plane::{Region, cross_difference, linear_factor, plane, swapped, variable};
pub use self::point::AlgebraicPoint;
pub use self::root::{ACCURACY, Root, small_fraction};
pub use self::solve::{Zeros, isolated_zeros, zeros};
pub use self::subresultant::eliminant;
pub use self::topology::{Locus, MonotoneArc, critical_columns, curve_locus, system_locus};
