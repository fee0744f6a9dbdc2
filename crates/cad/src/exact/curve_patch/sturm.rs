//! Euclid's algorithm and Sturm's theorem for polynomials in t whose coefficients are algebraic.
//!
//! Both need only the signs of the coefficients, so those are kept as polynomials in a point. A polynomial
//! is *trimmed* if its leading coefficient does not vanish at the point.

use luroth_arith::{Rational, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use super::pair::{T, joint_ring};
use super::point::VarietyPoint;
use crate::check::internal;

/// A trimmed polynomial, its derivative, and their negated remainders.
#[derive(Clone)]
pub(super) struct SturmSequence {
    members: Vec<Polynomial>,
}

/// The trimmed gcd at the point, for a trimmed `f`.
pub(super) fn gcd(point: &mut VarietyPoint<'_>, mut f: Polynomial, g: Polynomial) -> Result<Polynomial> {
    let mut g = trimmed(point, g)?;
    while !g.is_zero() {
        let rest = remainder(point, &f, &g)?;
        f = std::mem::replace(&mut g, rest);
    }
    Ok(f)
}

fn trimmed(point: &mut VarietyPoint<'_>, mut f: Polynomial) -> Result<Polynomial> {
    while !f.is_zero() && point.sign(&f.leading_in(T))?.is_eq() {
        let top = f.leading_in(T).shifted(T, f.degree_in(T))?;
        f = f.minus(&top);
    }
    Ok(f)
}

/// A positive multiple of the remainder at the point, for trimmed polynomials.
fn remainder(point: &mut VarietyPoint<'_>, f: &Polynomial, g: &Polynomial) -> Result<Polynomial> {
    let budget = point.pair.budget;
    let rest = trimmed(point, f.pseudo_remainder_in(g, T, budget)?)?;
    if rest.is_zero() {
        return Ok(rest);
    }
    // Each step of the pseudo-division multiplied by the leading coefficient of g.
    let steps = (f.degree_in(T) + 1).saturating_sub(g.degree_in(T));
    let is_negated = steps % 2 == 1 && point.sign(&g.leading_in(T))?.is_lt();
    let content = rest.content_in(T, budget)?;
    rest.divide_exactly(
        &if is_negated == point.sign(&content)?.is_lt() { content } else { -&content },
        budget,
    )
}

impl SturmSequence {
    pub(super) fn new(point: &mut VarietyPoint<'_>, f: Polynomial) -> Result<Self> {
        if f.is_zero() {
            return Err(internal("a curve that moves is at one point for every parameter"));
        }
        let (mut next, mut members) = (f.derivative(T), vec![f]);
        while !next.is_zero() {
            let last = &members[members.len() - 1];
            let rest =
                if next.degree_in(T) == 0 { joint_ring().zero() } else { -&remainder(point, last, &next)? };
            members.push(std::mem::replace(&mut next, rest));
        }
        Ok(Self { members })
    }

    pub(super) fn polynomial(&self) -> &Polynomial {
        &self.members[0]
    }

    /// The changes of sign along the sequence just above `t`. They fall by one at each distinct root.
    pub(super) fn sign_changes(&self, point: &mut VarietyPoint<'_>, t: &Rational) -> Result<usize> {
        let mut signs = Vec::new();
        for member in &self.members {
            // Just above a root, the sign is that of the first derivative that does not vanish there.
            let (mut f, mut sign) = (member.clone(), point.sign_with(member, t)?);
            while sign.is_eq() && !f.is_zero() {
                f = f.derivative(T);
                sign = point.sign_with(&f, t)?;
            }
            debug_assert!(sign.is_ne());
            signs.push(sign);
        }
        signs.dedup();
        Ok(signs.len() - 1)
    }

    /// The number of distinct roots with low < t ≤ high.
    pub(super) fn count(&self, point: &mut VarietyPoint<'_>, [low, high]: &[Rational; 2]) -> Result<usize> {
        let count = self.sign_changes(point, low)?.checked_sub(self.sign_changes(point, high)?);
        count.ok_or_else(|| internal("a Sturm sequence gains a change of sign"))
    }
}
