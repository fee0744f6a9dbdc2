//! One variable over Z: factor modulo a small prime, lift, and recombine.

use luroth_arith::{Budget, Field, Integer, Natural, PrimeField, Result};
use malachite::base::num::arithmetic::traits::{BalancedMod, CheckedSqrt, DivExact, Gcd};
use malachite::base::num::logic::traits::SignificantBits;

use super::finite::{self, Parts};
use super::knapsack::Knapsack;
use super::padic::{Lifted, residues_of};
use super::proof::{FactorDegrees, exact_quotient, logarithmic_derivative_bits, norm_bits};
use crate::internal::methods::*;

/// Up to this degree, more primes cost less than the lifting that they may save.
const CHEAP_DEGREE: usize = 48;
/// So many modular factors that a prime with fewer is worth looking for.
const MANY_FACTORS: usize = 24;
const MOST_PRIMES: usize = 4;

/// The irreducible factors, up to constants, of a square-free `f` that is not constant.
pub(super) fn factor(f: Vec<Integer>, budget: &Budget) -> Result<Vec<Vec<Integer>>> {
    if let [c, b, a] = &f[..] {
        return Ok(linear_factors(a, b, c).unwrap_or_else(|| vec![f]));
    }
    let Some(Modular { field, parts }) = choose_prime(&f, budget)? else { return Ok(vec![f]) };
    let mut lifted = Lifted::new(&f, &field, finite::split(&field, parts, budget)?, budget)?;
    let mut knapsack = Knapsack::new(lifted.factors.len(), logarithmic_derivative_bits(&f));

    // Mignotte's bound holds for the factors of up to half the degree, scaled to the leading
    // coefficient of `f`.
    let mut bits = norm_bits(&f) + f.len() as u64 / 2 + 1;
    loop {
        bits = bits.max(knapsack.bits_needed());
        lifted.lift_to(bits)?;
        if let Some(factors) =
            knapsack.search(&lifted, budget, |groups| exact_factors(&lifted, groups, budget))?
        {
            return Ok(factors);
        }
        bits *= 2;
    }
}

/// The factors of ax² + bx + c, if its discriminant is a square.
fn linear_factors(a: &Integer, b: &Integer, c: &Integer) -> Option<Vec<Vec<Integer>>> {
    let root = Integer::from(Natural::try_from(b * b - ((a * c) << 2u32)).ok()?.checked_sqrt()?);
    Some(vec![vec![b - &root, a << 1u32], vec![b + root, a << 1u32]])
}

/// A polynomial modulo a prime that keeps it square-free and of its degree.
struct Modular {
    field: PrimeField,
    parts: Parts,
}

impl Modular {
    fn new(f: &[Integer], field: PrimeField, budget: &Budget) -> Result<Option<Self>> {
        let image = residues_of(f, field.characteristic());
        if image.last() == Some(&0) {
            return Ok(None);
        }
        Ok(finite::parts(&field, image, budget)?.map(|parts| Self { field, parts }))
    }

    fn factor_count(&self) -> usize {
        self.parts.iter().map(|(degree, part)| (part.len() - 1) / degree).sum()
    }
}

/// A prime with few factors, or `None` if the degrees of modular factors show `f` to be irreducible.
fn choose_prime(f: &[Integer], budget: &Budget) -> Result<Option<Modular>> {
    let degree = f.len() - 1;
    let (mut possible, mut tried) = (FactorDegrees::new(degree), Vec::new());
    for field in (3..).filter_map(|number| PrimeField::new(number).ok()) {
        budget.check()?;
        let Some(modular) = Modular::new(f, field, budget)? else { continue };
        possible.restrict(&modular.parts);
        if possible.proves_irreducible() {
            return Ok(None);
        }
        let is_good_enough = degree > CHEAP_DEGREE && modular.factor_count() < MANY_FACTORS;
        tried.push(modular);
        if is_good_enough || tried.len() == MOST_PRIMES {
            break;
        }
    }
    debug_assert!(!tried.is_empty(), "the loop ends only behind a good prime");
    Ok(tried.into_iter().min_by_key(Modular::factor_count))
}

/// The factors over Z that these groups of lifted factors stand for, if they all do.
fn exact_factors(
    lifted: &Lifted<'_>,
    mut groups: Vec<Vec<usize>>,
    budget: &Budget,
) -> Result<Option<Vec<Vec<Integer>>>> {
    groups.arrange_by_key(|group| group.iter().map(|&i| lifted.factors[i].len() - 1).sum::<usize>());
    // The largest factor is what the others leave.
    groups.pop();
    let (mut rest, mut factors, leading) = (lifted.f.to_vec(), Vec::new(), &lifted.f[lifted.f.len() - 1]);
    for group in groups {
        let product = lifted.product(&group, &lifted.modulus)?;
        let factor = primitive(product.iter().map(|c| (c * leading).balanced_mod(&lifted.modulus)).collect());
        let Some(quotient) = exact_quotient(rest, &factor, lifted.modulus.significant_bits(), budget)? else {
            return Ok(None);
        };
        rest = quotient;
        factors.push(factor);
    }
    factors.push(rest);
    Ok(Some(factors))
}

fn primitive(f: Vec<Integer>) -> Vec<Integer> {
    let content = Integer::from(f.iter().fold(Natural::from(0u32), |gcd, c| gcd.gcd(c.unsigned_abs_ref())));
    f.into_iter().map(|c| c.div_exact(&content)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn dense(coefficients: &[i64]) -> Vec<Integer> {
        coefficients.iter().map(|&c| c.into()).collect()
    }

    #[test]
    fn primes_that_hide_a_factor_are_passed_over() {
        let is_usable = |f: &[i64], prime| {
            Modular::new(&dense(f), PrimeField::new(prime).unwrap(), &Budget::default()).unwrap().is_some()
        };
        // (3x + 1)(x² + 1) loses its degree modulo 3, and has a double root modulo 5.
        assert_eq!([3, 5, 7].map(|prime| is_usable(&[1, 3, 1, 3], prime)), [false, false, true]);
    }

    #[test]
    fn a_wrong_grouping_of_modular_factors_is_refused() {
        // (x² − 2)(x² + 3) has the roots 3, 4, 2 and 5 modulo 7.
        let (f, field, budget) = (dense(&[-6, 0, 1, 0, 1]), PrimeField::new(7).unwrap(), Budget::default());
        let modular = [3, 4, 2, 5].map(|root| vec![7 - root, 1]).to_vec();
        let mut lifted = Lifted::new(&f, &field, modular, &budget).unwrap();
        lifted.lift_to(60).unwrap();
        let factors = |groups: [[usize; 2]; 2]| exact_factors(&lifted, groups.map(Vec::from).into(), &budget);
        assert_eq!(factors([[0, 1], [2, 3]]), Ok(Some(vec![dense(&[-2, 0, 1]), dense(&[3, 0, 1])])));
        assert_eq!(factors([[0, 2], [1, 3]]), Ok(None));
    }
}
