//! One variable over Z/p, by Cantor and Zassenhaus's method.

use crate::internal::methods::*;
use luroth_arith::internal::{Random, Univariate, seed_of};
use luroth_arith::{Budget, Field, PrimeField, Result};

/// For each degree that occurs, the product of the irreducible factors that have it.
pub(super) type Parts = Vec<(usize, Vec<u64>)>;

/// The parts of `f`, or `None` unless it is square-free.
pub(super) fn parts(field: &PrimeField, f: Vec<u64>, budget: &Budget) -> Result<Option<Parts>> {
    let polynomials = Univariate::new(field, budget);
    let f = polynomials.monic(f)?;
    if polynomials.gcd(f.clone(), polynomials.derivative(&f))?.len() > 1 {
        return Ok(None);
    }
    polynomials.distinct_degree_parts(&f).map(Some)
}

/// The monic irreducible factors of all parts.
pub(super) fn split(field: &PrimeField, mut pending: Parts, budget: &Budget) -> Result<Vec<Vec<u64>>> {
    let (polynomials, prime) = (Univariate::new(field, budget), field.characteristic());
    let (mut factors, mut random) = (Vec::new(), Random::new(seed_of(&pending)));
    while let Some((degree, f)) = pending.pop() {
        if f.len() == degree + 1 {
            factors.push(f);
            continue;
        }
        // The trace is a random member of Z/p modulo each factor, and a square for half of them.
        let mut conjugate = polynomials.trimmed((1..f.len()).map(|_| field.random(&mut random)).collect());
        let mut trace = conjugate.clone();
        for _ in 1..degree {
            conjugate = polynomials.pow_mod(&conjugate, prime, &f)?;
            trace = polynomials.add_scaled(trace, &1, &conjugate);
        }
        let character = polynomials.pow_mod(&trace, prime / 2, &f)?;
        let part = polynomials.gcd(polynomials.sub(character, &[1]), f.clone())?;
        let (rest, remainder) = polynomials.divide(f, &part)?;
        debug_assert!(remainder.is_empty());
        pending.extend([part, rest].into_iter().filter(|g| g.len() > 1).map(|g| (degree, g)));
    }
    Ok(factors)
}
