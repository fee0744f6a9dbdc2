//! Hilbert series of monomial ideals, by the pivots of Bigatti, "Computation of Hilbert–Poincaré
//! series".

use std::collections::BTreeMap;

use luroth_arith::{Budget, Integer, Natural, Result};
use luroth_poly::internal::methods::*;

use crate::exponents::{divides, weighted_degree};

/// The numerator of a Hilbert series whose denominator has a factor 1 − t^w for each variable of
/// weight w. It is sparse, since degrees can be huge.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Numerator(BTreeMap<u128, Integer>);

impl Numerator {
    pub(crate) fn one() -> Self {
        Self(BTreeMap::from([(0, Integer::from(1))]))
    }

    /// The numerator for the quotient by the ideal with these minimal generators.
    pub(crate) fn of(generators: Vec<Vec<u32>>, weights: &[u32], budget: &Budget) -> Result<Self> {
        let (mut negated, mut ideals) = (Self::default(), vec![(generators, 0u128)]);
        while let Some((mut generators, shift)) = ideals.pop() {
            budget.spend(64 + generators.len() * weights.len())?;
            let Some((variable, exponent)) = pivot(&generators, weights.len()) else {
                negated = negated.minus_shifted(&Self::of_coprime(&generators, weights, budget)?, shift);
                continue;
            };
            // The monomials outside an ideal I lie outside I + (p), or are p times one outside I : p.
            let power_degree = u128::from(exponent) * u128::from(weights[variable]);
            ideals.push((quotient_by_power(&generators, variable, exponent, budget)?, shift + power_degree));
            generators.retain(|m| m[variable] < exponent);
            generators.push((0..weights.len()).map(|i| if i == variable { exponent } else { 0 }).collect());
            ideals.push((generators, shift));
        }
        Ok(Self::default().minus_shifted(&negated, 0))
    }

    /// The product of 1 − t^d over the degrees d of generators that share no variable.
    fn of_coprime(generators: &[Vec<u32>], weights: &[u32], budget: &Budget) -> Result<Self> {
        let mut product = Self::one();
        for generator in generators {
            budget.spend(64 * product.0.len())?;
            let _memory = budget.reserve::<[u128; 8]>(product.0.len())?;
            product = product.clone().minus_shifted(&product, weighted_degree(generator, weights).into());
        }
        Ok(product)
    }

    /// `self − t^shift · other`.
    pub(crate) fn minus_shifted(mut self, other: &Self, shift: u128) -> Self {
        for (degree, coefficient) in &other.0 {
            let entry = self.0.entry(degree + shift).or_default();
            *entry -= coefficient;
            if *entry == 0 {
                self.0.remove(&(degree + shift));
            }
        }
        self
    }

    pub(crate) fn lowest_term(&self) -> Option<(u128, &Integer)> {
        self.0.first_key_value().map(|(degree, coefficient)| (*degree, coefficient))
    }

    /// The value at 1 after division by (1 − t)^`codimension`: the degree, if all weights are 1.
    pub(crate) fn multiplicity(&self, codimension: usize) -> Natural {
        let choose = |n: u128| {
            let step = |product: Integer, k: u128| {
                product * Integer::from(n.saturating_sub(k)) / Integer::from(k + 1)
            };
            (0..codimension as u128).fold(Integer::from(1), step)
        };
        let derivative: Integer = self.0.iter().map(|(&degree, c)| c * choose(degree)).sum();
        derivative.unsigned_abs_ref().clone()
    }
}

/// Generators of the ideal's quotient by a power of one variable.
fn quotient_by_power(
    generators: &[Vec<u32>],
    variable: usize,
    exponent: u32,
    budget: &Budget,
) -> Result<Vec<Vec<u32>>> {
    let mut quotient = generators.to_vec();
    quotient.iter_mut().for_each(|m| m[variable] = m[variable].saturating_sub(exponent));
    let (freed, mut others): (Vec<_>, Vec<_>) = quotient.into_iter().partition(|m| m[variable] == 0);
    // Only generators that lost the variable can have come to divide one another.
    others.extend(minimal(freed, budget)?);
    Ok(others)
}

/// The median power of the variable that most generators share, or `None` if they are coprime.
fn pivot(generators: &[Vec<u32>], width: usize) -> Option<(usize, u32)> {
    let occurrences = |variable: usize| generators.iter().filter(|m| m[variable] > 0).count();
    let (_, variable) = (0..width).map(|i| (occurrences(i), i)).max().filter(|&(count, _)| count > 1)?;
    // A pure power is left out, since the pivot must not lie in the ideal.
    let is_mixed = |m: &&Vec<u32>| m[variable] > 0 && m.iter().filter(|&&e| e > 0).count() > 1;
    let mut exponents: Vec<u32> = generators.iter().filter(is_mixed).map(|m| m[variable]).collect();
    let middle = exponents.len() / 2;
    let (_, median, _) = exponents.select_nth_unstable(middle);
    Some((variable, *median))
}

/// The monomials that no other divides, each once.
pub(crate) fn minimal(mut monomials: Vec<Vec<u32>>, budget: &Budget) -> Result<Vec<Vec<u32>>> {
    monomials.sort_unstable();
    let mut kept: Vec<Vec<u32>> = Vec::new();
    for monomial in monomials {
        budget.spend(4 * kept.len())?;
        if !kept.iter().rev().any(|other| divides(other, &monomial)) {
            kept.push(monomial);
        }
    }
    Ok(kept)
}

/// The numerator N of the Hilbert series N(t) / (1 − t)ⁿ of the quotient by the ideal of
/// `monomials` in n variables: its nonzero terms as degree and coefficient, the lowest first.
///
/// # Errors
/// Those of the budget.
pub fn hilbert_numerator(
    monomials: impl IntoIterator<Item = impl AsRef<[u32]>>,
    budget: &Budget,
) -> Result<Vec<(u64, Integer)>> {
    let generators = minimal(monomials.into_iter().map(|m| m.as_ref().to_vec()).collect(), budget)?;
    let weights = vec![1; generators.first().map_or(0, Vec::len)];
    let numerator = Numerator::of(generators, &weights, budget)?;
    Ok(numerator.0.into_iter().map(|(degree, coefficient)| (degree as u64, coefficient)).collect())
}
