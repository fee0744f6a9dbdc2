//! The parameters near which a curve does not cover all of its variety: its ends, its turns and its nodes.

use luroth_arith::{Budget, Rational, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::gcd_of;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::{eliminant, linear_factor, plane, roots, swapped};

use super::pair::Pair;
use crate::exact::equations::coincidence;
use crate::shape::Homogeneous;
use crate::shape::domain::unit;

/// Polynomials whose roots in [0, 1] are the special parameters, and perhaps a few more.
pub(super) struct SpecialParameters {
    /// Square-free and coprime. The ends are factors of their own, which keeps their equations small.
    pub(super) factors: Vec<Polynomial>,
    pub(super) product: Polynomial,
}

impl SpecialParameters {
    pub(super) fn new(pair: &Pair<'_>) -> Result<Self> {
        let budget = pair.budget;
        let mut factors = unit().map(|end| linear_factor(plane(), 0, &end)).to_vec();
        let mut inner = pair
            .hodograph
            .stationary
            .times(&nodes(&pair.curve, budget)?, budget)?
            .square_free_part(budget)?;
        for end in &factors {
            if let Some(quotient) = inner.divide(end, budget)? {
                inner = quotient;
            }
        }
        if !roots(&inner, budget)?.is_empty() {
            factors.push(inner);
        }
        let product = factors.iter().try_fold(plane().one(), |all, factor| all.times(factor, budget))?;
        Ok(Self { factors, product })
    }
}

/// A nonzero polynomial that vanishes at each parameter whose point has more parameters than most.
fn nodes(curve: &Homogeneous, budget: &Budget) -> Result<Polynomial> {
    let mut equations = coincidence(curve, &curve.map(swapped), budget)?;
    equations.retain(|f| !f.is_zero());
    // The common factor pairs each parameter with itself, and with its partners on an improper curve.
    let common = gcd_of(plane(), &equations, budget)?;
    let cofactors = equations.iter().map(|f| f.divide_exactly(&common, budget)).try_vec()?;
    if cofactors.iter().any(Polynomial::is_constant) {
        return Ok(plane().one());
    }
    // The resultant of any two coprime combinations is a multiple of it. The gcd of two is a small one.
    let (mut resultants, mut weight) = (Vec::new(), Rational::from(0));
    while resultants.len() < 2 {
        budget.check()?;
        let other = cofactors[1..].iter().fold(plane().zero(), |sum, f| sum.scaled(&weight).plus(f.clone()));
        resultants.extend(Some(eliminant(&cofactors[0], &other, budget)?).filter(|found| !found.is_zero()));
        weight += Rational::from(1);
    }
    gcd_of(plane(), &resultants, budget)
}
