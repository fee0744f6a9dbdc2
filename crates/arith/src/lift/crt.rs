//! The Chinese remainder theorem for many values and one list of primes.
//!
//! Malachite's version rebuilds its tables on each call and cannot be interrupted.

use malachite::base::num::arithmetic::traits::{AddMul, DivExact};
use malachite::platform::Limb;

use crate::internal::methods::*;
use crate::{Arithmetic, Budget, Field, Integer, Natural, PrimeField, Result};

/// Up to this many primes, a plain sum of cofactors beats a product tree.
const LEAF: usize = 96;

/// What can be computed from the primes alone.
pub(super) struct Crt {
    /// Each field, and the inverse in it of the product of the other primes.
    inverses: Vec<(PrimeField, u64)>,
    tree: Tree,
    half: Natural,
}

struct Tree {
    product: Natural,
    below: Below,
}

enum Below {
    /// The product over each of its primes, as rows of limbs: all their lowest ones, then the next.
    Cofactors {
        primes: usize,
        limbs: Vec<Limb>,
    },
    Halves(Box<[Tree; 2]>),
}

fn prime(field: &PrimeField) -> Natural {
    Natural::from(field.characteristic())
}

impl Crt {
    /// The primes must be distinct.
    pub(super) fn new(fields: &[PrimeField], budget: &Budget) -> Result<Self> {
        let tree = Tree::new(fields);
        let inverse = |field: &PrimeField| {
            budget.spend(4 * fields.len())?;
            let cofactor = field.reduce_natural(&(&tree.product).div_exact(prime(field)));
            Ok((*field, field.inverse(&cofactor).unwrap_or(0)))
        };
        Ok(Self {
            inverses: fields.iter().map(inverse).collect::<Result<_>>()?,
            half: &tree.product >> 1u32,
            tree,
        })
    }

    pub(super) fn modulus(&self) -> &Natural {
        &self.tree.product
    }

    /// The weights with which [`combine`](Self::combine) gives `scale` times the value.
    pub(super) fn weights(&self, scale: &Natural) -> Vec<u64> {
        self.inverses
            .iter()
            .map(|(field, inverse)| field.mul(inverse, &field.reduce_natural(scale)))
            .collect()
    }

    /// The integer of least absolute value with these residues.
    pub(super) fn combine(&self, residues: impl Iterator<Item = u64>, weights: &[u64]) -> Integer {
        let mut factors =
            residues.zip(weights).zip(&self.inverses).map(|((r, w), (field, _))| field.mul(&r, w));
        let value = self.tree.sum(&mut factors) % self.modulus();
        if value > self.half { -(self.modulus() - value) } else { value.into() }
    }
}

impl Tree {
    fn new(fields: &[PrimeField]) -> Self {
        if fields.len() <= LEAF {
            let product: Natural = fields.iter().map(prime).product();
            let mut limbs = vec![0; product.limb_count() as usize * fields.len()];
            for (index, field) in fields.iter().enumerate() {
                let cofactor = (&product).div_exact(prime(field));
                limbs[index..]
                    .iter_mut()
                    .step_by(fields.len())
                    .zip(cofactor.limbs())
                    .for_each(|(slot, limb)| *slot = limb);
            }
            return Self { product, below: Below::Cofactors { primes: fields.len(), limbs } };
        }
        let (left, right) = fields.split_at(fields.len() / 2);
        let halves = [Self::new(left), Self::new(right)];
        Self { product: &halves[0].product * &halves[1].product, below: Below::Halves(Box::new(halves)) }
    }

    /// The sum of each factor times the product of the other primes.
    fn sum(&self, factors: &mut impl Iterator<Item = u64>) -> Natural {
        match &self.below {
            // The factors have 48 bits, so a row's sum needs no carries.
            Below::Cofactors { primes, limbs } => {
                let mut own = [0; LEAF];
                own[..*primes].iter_mut().zip(factors).for_each(|(slot, factor)| *slot = factor);
                let (mut sum, mut carry) = (Vec::with_capacity(limbs.len() / primes + 2), 0u128);
                let mut rows = limbs.chunks_exact(*primes);
                while rows.len() > 0 || carry > 0 {
                    carry += rows
                        .next()
                        .unwrap_or_default()
                        .iter()
                        .zip(&own)
                        .map(|(&limb, &factor)| u128::from(limb) * u128::from(factor))
                        .sum::<u128>();
                    sum.push(carry as Limb);
                    carry >>= Limb::BITS;
                }
                Natural::from_owned_limbs_asc(sum)
            }
            Below::Halves(halves) => {
                let [left, right] = &**halves;
                (left.sum(factors) * &right.product).add_mul(right.sum(factors), &left.product)
            }
        }
    }
}
