//! The last resort over a field with too few points: Kronecker's substitution, and a search among
//! the products of the factors of its result.

use luroth_arith::{Budget, Error, ErrorKind, Field, PrimeField, Result};

use super::factorization::Powers;
use super::plane::inseparable_groups;
use crate::Polynomial;
use crate::internal::methods::*;
use crate::sum::Terms;

type Modular = Polynomial<PrimeField>;

/// A proper factor of `f` and its cofactor, or `f` alone if it is irreducible.
pub(super) fn split(f: &Modular, main: usize, budget: &Budget) -> Result<Vec<Modular>> {
    let substitution = Substitution::new(f, main)?;
    let line = f.ring().with_variables(["t"])?;
    let image = line.polynomial(f.terms().map(|(monomial, c)| ([substitution.power(monomial)], *c)))?;
    let mut powers = image.factor(budget)?.factors().to_vec();
    if substitution.keeps_derivative {
        let (base, degree) = (substitution.bases[main], u64::from(f.degree_in(main)));
        powers = joined(&image, powers, |k| k as u64 % base >= degree, budget)?;
    }

    let multiplicities: Vec<u32> = powers.iter().map(|(_, multiplicity)| *multiplicity).collect();
    let mut exponents = vec![0; powers.len()];
    while next_divisor(&mut exponents, &multiplicities) {
        budget.spend(8 * powers.len())?;
        // The first and the last term of a factor divide those of `f`.
        let divides = |end: fn(&Modular) -> u32| {
            let own: u32 = powers.iter().zip(&exponents).map(|((factor, _), e)| end(factor) * e).sum();
            substitution
                .monomial(own)
                .zip(substitution.monomial(end(&image)))
                .all(|(own, whole)| own <= whole)
        };
        if !divides(|g| g.monomial(0)[0]) || !divides(|g| g.monomial(g.term_count() - 1)[0]) {
            continue;
        }
        let mut product = line.one();
        for ((factor, _), &exponent) in powers.iter().zip(&exponents) {
            product = product.times(&factor.pow(exponent, budget)?, budget)?;
        }
        let mut terms = Terms::new(f.ring());
        product.terms().for_each(|(power, c)| terms.push(substitution.monomial(power[0]), *c));
        let candidate = terms.finish();
        if let Some(cofactor) = f.divide(&candidate, budget)? {
            return Ok(vec![candidate, cofactor]);
        }
    }
    Ok(vec![f.clone()])
}

/// Monomials as the powers of one variable t, with their exponents as digits.
struct Substitution {
    bases: Vec<u64>,
    strides: Vec<u64>,
    /// With the main variable as the lowest digit and its base a multiple of p, d/dt is its derivative.
    keeps_derivative: bool,
}

impl Substitution {
    fn new(f: &Modular, main: usize) -> Result<Self> {
        let prime = f.field().characteristic();
        let mut bases: Vec<u64> = f.degrees().into_iter().map(|degree| u64::from(degree) + 1).collect();
        let keeps_derivative = prime <= 4 * bases[main];
        if keeps_derivative {
            bases[main] = (bases[main] + 1).next_multiple_of(prime);
        }
        let (mut strides, mut length) = (vec![1; bases.len()], bases[main]);
        for variable in (0..bases.len()).filter(|&variable| variable != main) {
            (strides[variable], length) = (length, length.saturating_mul(bases[variable]));
        }
        if length > u64::from(u32::MAX) {
            let message = "the polynomial is too large to factor over so small a field";
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        Ok(Self { bases, strides, keeps_derivative })
    }

    fn power(&self, monomial: &[u32]) -> u32 {
        monomial.iter().zip(&self.strides).map(|(e, &stride)| e * stride as u32).sum()
    }

    fn monomial(&self, power: u32) -> impl Iterator<Item = u32> {
        self.strides
            .iter()
            .zip(&self.bases)
            .map(move |(stride, base)| (u64::from(power) / stride % base) as u32)
    }
}

/// Counts `exponents` up like an odometer, as far as the middle. Past that come only the cofactors.
fn next_divisor(exponents: &mut [u32], multiplicities: &[u32]) -> bool {
    let Some(wheel) = exponents.iter().zip(multiplicities).position(|(e, most)| e < most) else {
        return false;
    };
    exponents[..wheel].fill(0);
    exponents[wheel] += 1;
    let complement = multiplicities.iter().zip(&*exponents).map(|(most, e)| most - e);
    exponents.iter().copied().rev().le(complement.rev())
}

/// Multiplies together the simple factors that must go together if `image`·g′/g is to lack the powers
/// for which `is_absent` holds, as it does for the image g of a true factor.
fn joined(
    image: &Modular,
    powers: Powers<PrimeField>,
    is_absent: impl Fn(usize) -> bool,
    budget: &Budget,
) -> Result<Powers<PrimeField>> {
    let excess = powers.iter().map(|(g, _)| {
        let dense = image.divide_exactly(g, budget)?.times(&g.derivative(0), budget)?.to_dense(0, budget)?;
        Ok(dense.into_iter().enumerate().filter(|(k, _)| is_absent(*k)).map(|(_, c)| c).collect())
    });
    let mut joined: Powers<PrimeField> = powers.iter().filter(|(_, times)| *times > 1).cloned().collect();
    for group in inseparable_groups(image.field(), excess.try_vec()?, budget)? {
        let mut simple = group.into_iter().map(|i| &powers[i]).filter(|(_, times)| *times == 1);
        joined.push((simple.try_fold(image.ring().one(), |product, (g, _)| product.times(g, budget))?, 1));
    }
    joined.retain(|(g, _)| !g.is_constant());
    Ok(joined)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{MonomialOrder, Ring};

    #[test]
    fn the_search_meets_each_divisor_or_its_cofactor() {
        let (mut exponents, mut met) = ([0, 0], Vec::new());
        while next_divisor(&mut exponents, &[2, 2]) {
            met.push(exponents);
        }
        assert_eq!(met, [[1, 0], [2, 0], [0, 1], [1, 1]]);
    }

    #[test]
    fn factors_of_the_image_alone_are_refused() {
        for prime in [2, 3, 101] {
            let ring =
                Ring::new(PrimeField::new(prime).unwrap(), ["x", "y"], MonomialOrder::Grevlex).unwrap();
            // Both are irreducible by Eisenstein's criterion.
            let [f, g] = ["x^3 + y*x + y^2 + y", "x^2 + y^2*x + y"].map(|text| ring.parse(text).unwrap());
            assert_eq!(split(&f, 0, &Budget::default()).unwrap(), std::slice::from_ref(&f));
            let parts = split(&(&f * &g).unwrap(), 0, &Budget::default()).unwrap();
            assert!(parts.len() == 2 && parts.contains(&f) && parts.contains(&g), "{parts:?}");
        }
    }
}
