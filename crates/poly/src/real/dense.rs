//! Polynomials in one variable over Z, as lists of coefficients from the constant up.

use std::cmp::Ordering;

use luroth_arith::internal::common_denominator;
use luroth_arith::{Budget, Integer, Rational, Rationals, Result};
use malachite::base::num::arithmetic::traits::{DivExact, Sign};

use super::plane::plane;
use crate::Polynomial;
use crate::internal::methods::*;

pub(super) type Dense = Vec<Integer>;

/// The values times their least common denominator.
pub fn cleared_denominators<'a>(values: impl Iterator<Item = &'a Rational> + Clone) -> Vec<Integer> {
    let common = common_denominator(&Rationals, values.clone());
    let clear = |value: &Rational| {
        let size = value.numerator_ref() * (&common).div_exact(value.denominator_ref());
        Integer::from_sign_and_abs(*value >= 0u32, size)
    };
    values.map(clear).collect()
}

/// A positive multiple of a polynomial in s.
pub(super) fn dense(f: &Polynomial, budget: &Budget) -> Result<Dense> {
    debug_assert_eq!(f.degree_in(1), 0);
    Ok(cleared_denominators(f.to_dense(0, budget)?.iter()))
}

pub(super) fn sparse(f: &[Integer]) -> Polynomial {
    Polynomial::from_dense(plane(), 0, f.iter().map(Rational::from))
}

/// The size of a number, for budgets.
pub(super) fn words(value: &Integer) -> usize {
    value.unsigned_abs_ref().limb_count() as usize + 4
}

/// 2^(bits·degree) · f(numerator / 2^bits).
pub(super) fn value_at(f: &[Integer], numerator: &Integer, bits: u64, budget: &Budget) -> Result<Integer> {
    let mut value = Integer::from(0);
    for (coefficient, step) in f.iter().rev().zip(0u64..) {
        budget.spend(words(&value).saturating_mul(words(numerator)))?;
        value = value * numerator + (coefficient << (bits * step));
    }
    Ok(value)
}

pub(super) fn sign_at(f: &[Integer], at: &Rational, budget: &Budget) -> Result<Ordering> {
    let numerator = Integer::from_sign_and_abs_ref(*at >= 0u32, at.numerator_ref());
    let denominator = Integer::from(at.denominator_ref());
    let (mut value, mut power) = (Integer::from(0), Integer::from(1));
    for coefficient in f.iter().rev() {
        budget.spend(words(&value).saturating_mul(words(&denominator)))?;
        value = value * &numerator + coefficient * &power;
        power *= &denominator;
    }
    Ok(value.sign())
}

/// Replaces f(x) by f(x + 1).
pub(super) fn taylor_shift(f: &mut [Integer], budget: &Budget) -> Result<()> {
    for start in 0..f.len() {
        budget.spend(f.len().saturating_mul(words(&f[start])))?;
        for i in (start + 1..f.len()).rev() {
            let (low, high) = f.split_at_mut(i);
            low[i - 1] += &high[0];
        }
    }
    Ok(())
}

/// The coefficients of f in the basis xᵏ(1−x)ⁿ⁻ᵏ.
pub fn scaled_bernstein(mut f: Dense, budget: &Budget) -> Result<Dense> {
    f.reverse();
    taylor_shift(&mut f, budget)?;
    f.reverse();
    Ok(f)
}

/// denominatorⁿ · f((start + slope·x) / denominator).
pub fn substitute_linear(
    f: &[Integer],
    [start, slope, denominator]: [&Integer; 3],
    budget: &Budget,
) -> Result<Dense> {
    let (mut result, mut power) = (Dense::new(), Integer::from(1));
    for coefficient in f.iter().rev() {
        let mut carry = coefficient * &power;
        for entry in &mut result {
            budget.spend(words(entry).saturating_mul(words(slope)))?;
            let raised = &*entry * slope;
            *entry = &*entry * start + std::mem::replace(&mut carry, raised);
        }
        result.push(carry);
        power *= denominator;
    }
    Ok(result)
}
