//! The Chinese remainder theorem for many values and one list of primes, eight values at a time.
//!
//! Malachite's version rebuilds its tables on each call and cannot be interrupted.

use malachite::base::num::arithmetic::traits::{AddMul, DivExact};

use crate::digits::{binary_digits, from_places};
use crate::internal::methods::*;
use crate::lanes::{Multiples, Packed};
use crate::{Arithmetic, Budget, Field, Integer, Natural, PrimeField, Result};

/// Up to this many primes, a plain sum of cofactors beats a product tree.
const LEAF: usize = 900;

/// Each prime, and what its residues are multiplied by.
pub(super) type Weights = Vec<[f64; 2]>;

/// What can be computed from the primes alone.
pub(super) struct Crt {
    /// Each field, and the inverse in it of the product of the other primes.
    inverses: Vec<(PrimeField, u64)>,
    tree: Tree,
    half: Natural,
}

struct Tree {
    product: Integer,
    below: Below,
}

enum Below {
    /// The product over each of its primes, and last the product itself.
    Cofactors(Multiples),
    Halves(Box<[Tree; 2]>),
}

fn prime(field: &PrimeField) -> Natural {
    Natural::from(field.characteristic())
}

impl Crt {
    /// The primes must be distinct.
    pub(super) fn new(fields: &[PrimeField], budget: &Budget) -> Result<Self> {
        let tree = Tree::new(fields, budget)?;
        let modulus = tree.product.unsigned_abs_ref();
        let inverse = |field: &PrimeField| {
            budget.spend(4 * fields.len())?;
            let cofactor = field.reduce_natural(&modulus.div_exact(prime(field)));
            Ok((*field, field.inverse(&cofactor).unwrap_or(0)))
        };
        Ok(Self { inverses: fields.iter().map(inverse).try_vec()?, half: modulus >> 1u32, tree })
    }

    pub(super) fn modulus(&self) -> &Natural {
        self.tree.product.unsigned_abs_ref()
    }

    /// The weights with which [`combine`](Self::combine) gives `scale` times the value.
    pub(super) fn weights(&self, scale: &Natural) -> Weights {
        let weight = |(field, inverse): &(PrimeField, u64)| {
            [field.characteristic(), field.mul(inverse, &field.reduce_natural(scale))].map(|n| n as f64)
        };
        self.inverses.iter().map(weight).collect()
    }

    /// For each of the first `count` lanes, the integer of least absolute value with its residues.
    pub(super) fn combine(&self, residues: &[Packed], count: usize, weights: &Weights) -> Vec<Integer> {
        let mut values = self.tree.sums(residues, weights, count);
        for value in &mut values {
            while *value.unsigned_abs_ref() > self.half {
                if *value > 0 {
                    *value -= &self.tree.product;
                } else {
                    *value += &self.tree.product;
                }
            }
        }
        values
    }
}

impl Tree {
    fn new(fields: &[PrimeField], budget: &Budget) -> Result<Self> {
        if fields.len() <= LEAF {
            let (product, mut cofactors) =
                (fields.iter().map(prime).product::<Natural>(), Multiples::default());
            for field in fields {
                budget.spend(4 * fields.len())?;
                cofactors.push(&binary_digits(&(&product).div_exact(prime(field)), Multiples::DIGIT_BITS));
            }
            cofactors.push(&binary_digits(&product, Multiples::DIGIT_BITS));
            return Ok(Self { product: product.into(), below: Below::Cofactors(cofactors) });
        }
        let (left, right) = fields.split_at(fields.len() / 2);
        let halves = [Self::new(left, budget)?, Self::new(right, budget)?];
        Ok(Self { product: &halves[0].product * &halves[1].product, below: Below::Halves(Box::new(halves)) })
    }

    /// The sums of each weighted residue times the product of the other primes, less nearly all multiples of the product.
    fn sums(&self, residues: &[Packed], weights: &[[f64; 2]], count: usize) -> Vec<Integer> {
        match &self.below {
            Below::Cofactors(cofactors) => {
                let mut factors = [residues, &[Packed::ZERO]].concat();
                factors[residues.len()] = Packed::weigh(&mut factors, weights);
                let places = cofactors.sums(&factors);
                let sum =
                    |lane| from_places(places.iter().map(|place| place.of(lane)), Multiples::DIGIT_BITS);
                (0..count).map(sum).collect()
            }
            Below::Halves(halves) => {
                let ([left, right], middle) = (&**halves, residues.len() / 2);
                let lefts = left.sums(&residues[..middle], &weights[..middle], count);
                let rights = right.sums(&residues[middle..], &weights[middle..], count);
                lefts
                    .into_iter()
                    .zip(rights)
                    .map(|(a, b)| (a * &right.product).add_mul(b, &left.product))
                    .collect()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rational;
    use crate::lanes::PRIME_BITS;
    use crate::random::Random;

    #[test]
    fn the_ends_of_the_range_come_back() {
        let mut random = Random::new(0);
        for count in [1, 2, 17, 47, 64, LEAF, 2 * LEAF + 1] {
            let fields: Vec<_> = (0..count).map(|_| PrimeField::draw(&mut random, PRIME_BITS)).collect();
            let crt = Crt::new(&fields, &Budget::default()).unwrap();
            let (half, one) = (Integer::from(&crt.half), Integer::from(1));
            let planted =
                [half.clone(), -&half, &half - &one, &half / Integer::from(-3), 0.into(), -&one, one];
            let residues = |field: &PrimeField| {
                Packed::of_integers(&planted.each_ref().map(|n| field.reduce(&Rational::from(n)).unwrap()))
            };
            let residues: Vec<_> = fields.iter().map(residues).collect();
            assert!(crt.combine(&residues, planted.len(), &crt.weights(&1u32.into())) == planted, "{count}");
        }
    }
}
