//! Real numbers as the exact queries give them.

use std::fmt;

use luroth_arith::{Budget, Rational, Result};
use luroth_poly::internal::real::{AlgebraicPoint, MonotoneArc, Root};

use crate::conversion::to_f64;
use crate::shape::domain::within;

/// A real algebraic number that an exact query found, with bounds that are proved.
///
/// The bounds are at most about 2⁻⁸⁰ of the domain apart, so `to_f64` is as good as a float can be for any
/// value that is not tiny beside the domain.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parameter {
    bounds: [Rational; 2],
}

impl Parameter {
    pub(super) fn new(bounds: [Rational; 2]) -> Self {
        debug_assert!(bounds[0] <= bounds[1]);
        Self { bounds }
    }

    pub(crate) fn exact(value: Rational) -> Self {
        Self { bounds: [value.clone(), value] }
    }

    /// The parameter whose share of the way through `domain`, which may fall, has these bounds.
    pub(crate) fn in_domain(ratio: &[Rational; 2], domain: &[Rational; 2]) -> Self {
        let mut bounds = ratio.each_ref().map(|ratio| within(domain, ratio));
        bounds.sort();
        Self { bounds }
    }

    pub(super) fn of_root(root: &Root, domain: &[Rational; 2]) -> Self {
        Self::in_domain(&root.bounds(), domain)
    }

    pub(super) fn of_point(
        point: &mut AlgebraicPoint,
        domains: &[[Rational; 2]; 2],
        budget: &Budget,
    ) -> Result<[Self; 2]> {
        let ratios = point.coordinates(budget)?;
        Ok([0, 1].map(|axis| Self::in_domain(&ratios[axis], &domains[axis])))
    }

    /// Each parameter at the start and at the end of an arc.
    pub(super) fn of_arc(arc: &MonotoneArc, domains: &[[Rational; 2]; 2]) -> [[Self; 2]; 2] {
        [0, 1].map(|axis| arc.ranges[axis].each_ref().map(|end| Self::of_root(end, &domains[axis])))
    }

    /// A lower and an upper bound.
    pub fn bounds(&self) -> &[Rational; 2] {
        &self.bounds
    }

    /// The value, if it was found to be rational. That is always so at the ends of the domain, and at
    /// any fraction of it whose denominator is below 2³².
    pub fn as_rational(&self) -> Option<&Rational> {
        (self.bounds[0] == self.bounds[1]).then_some(&self.bounds[0])
    }

    /// The float nearest to the middle of the bounds.
    pub fn to_f64(&self) -> f64 {
        to_f64(&((&self.bounds[0] + &self.bounds[1]) >> 1u32))
    }
}

impl fmt::Display for Parameter {
    /// A fraction if it is known exactly, and otherwise a decimal after `≈`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_rational() {
            Some(value) => write!(f, "{value}"),
            None => write!(f, "≈{}", self.to_f64()),
        }
    }
}
