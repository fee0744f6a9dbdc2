//! A point of the patch that lies on the curve's variety, and the signs of polynomials there.

use std::cmp::Ordering;

use luroth_arith::{Rational, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::{AlgebraicPoint, Interval};

use super::pair::{Pair, T, pulled_back};

/// The precision of the first interval that is tried. It settles nearly all signs that are not zero.
pub(super) const FIRST_BITS: u64 = 128;

/// Values for u, v, x, y and z.
pub(super) struct VarietyPoint<'a> {
    pub(super) on_patch: AlgebraicPoint,
    pub(super) pair: &'a Pair<'a>,
}

impl<'a> VarietyPoint<'a> {
    pub(super) fn new(on_patch: AlgebraicPoint, pair: &'a Pair<'a>) -> Self {
        Self { on_patch, pair }
    }

    /// An interval for each of the five, in steps of 2^−`bits`.
    pub(super) fn enclose(&mut self, bits: u64) -> Result<Vec<Interval>> {
        let (Pair { patch, budget, .. }, mut working) = (self.pair, bits);
        loop {
            let parameters = self.on_patch.enclose(working, budget)?;
            let value = |f| Interval::evaluate(f, &parameters, budget);
            let weight = value(&patch.weight)?;
            let coordinates = patch.numerators.iter().map(|x| Ok(value(x)?.over(&weight)));
            if let Some(point) = coordinates.collect::<Result<Option<Vec<_>>>>()? {
                return Ok(parameters.into_iter().chain(point).map(|side| side.rounded(bits)).collect());
            }
            working *= 2;
        }
    }

    /// The sign of a polynomial without t.
    pub(super) fn sign(&mut self, f: &Polynomial) -> Result<Ordering> {
        let Pair { patch, curve, budget, .. } = self.pair;
        if let Some(sign) = Interval::evaluate(f, &self.enclose(FIRST_BITS)?, budget)?.sign() {
            return Ok(sign);
        }
        // What vanishes all along the curve needs no work with the algebraic point.
        if f.degree_in(0) + f.degree_in(1) == 0 && pulled_back(f, curve, budget)?.is_zero() {
            return Ok(Ordering::Equal);
        }
        // Clearing the weight keeps the sign, as the weight is positive.
        self.on_patch.sign(&pulled_back(f, patch, budget)?, budget)
    }

    /// The sign of a polynomial with a number put for t.
    pub(super) fn sign_with(&mut self, f: &Polynomial, t: &Rational) -> Result<Ordering> {
        self.sign(&f.specialized(T, t, self.pair.budget)?)
    }
}
