//! Degrees and divisibility of exponent vectors.

use luroth_arith::{Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;

pub(crate) fn degree(monomial: &[u32]) -> u64 {
    monomial.iter().map(|&e| u64::from(e)).sum()
}

/// A monomial whose total degree fits in 32 bits has a weighted degree that fits in 64.
pub(crate) fn weighted_degree(monomial: &[u32], weights: &[u32]) -> u64 {
    monomial.iter().zip(weights).fold(0, |sum, (&e, &w)| sum.saturating_add(u64::from(e) * u64::from(w)))
}

pub(crate) fn fitting(degree: u64) -> Result<u32> {
    u32::try_from(degree).map_err(|_| {
        let message = format!("the Gröbner basis leads to degree {degree}, which does not fit in 32 bits");
        Error::new(ErrorKind::ExponentOverflow, message)
    })
}

#[inline]
pub(crate) fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(x, y)| x <= y)
}

/// Bits that a monomial has only if all its multiples have them: small exponents in unary.
#[inline]
pub(crate) fn mask(monomial: &[u32]) -> u64 {
    let bits = (64 / monomial.len() as u32).clamp(1, 32);
    monomial.iter().fold(0u64, |mask, &e| mask.rotate_left(bits) | ((1 << e.min(bits)) - 1))
}
