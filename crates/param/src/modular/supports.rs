//! The monomials in the parameters that occur in products of a map's forms, level by level.
//!
//! Level k holds the monomials of the generators times k forms. This is the part of the search for syzygies that is the same for every prime.

use luroth_arith::internal::{Lanes, Packed, Reservation};
use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

/// An exponent vector packed so that adding keys multiplies monomials.
type Key = u128;

pub(crate) struct ProductSupports {
    bits: u32,
    highest_exponent: u32,
    /// The monomials of the forms, sorted.
    support: Vec<Key>,
    levels: Vec<Level>,
    memory: Reservation,
}

pub(crate) struct Level {
    keys: Vec<Key>,
    /// For each monomial of the support, the index of its product with each monomial of the level below.
    pub(crate) products: Vec<Vec<u32>>,
    /// Whether what the level below does not generate is added as new generators.
    pub(crate) has_generators: bool,
}

impl Level {
    pub(crate) fn len(&self) -> usize {
        self.keys.len()
    }
}

impl ProductSupports {
    /// The first level holds the monomials of `generators`. `None` if the exponents do not fit a key.
    pub(crate) fn with_generators<K: CharZero>(
        forms: &[Polynomial<K>],
        generators: &[Polynomial<K>],
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let Some(mut supports) = Self::new(forms, budget)? else { return Ok(None) };
        let monomials: Vec<Vec<u32>> =
            generators.iter().flat_map(Polynomial::monomials).map(<[u32]>::to_vec).collect();
        supports.highest_exponent =
            monomials.iter().flatten().fold(supports.highest_exponent, |a, &b| a.max(b));
        Ok(supports.extend(Some(&monomials), budget)?.then_some(supports))
    }

    /// No level yet, or `None` if the exponents do not fit a key.
    pub(crate) fn new<K: CharZero>(forms: &[Polynomial<K>], budget: &Budget) -> Result<Option<Self>> {
        let monomials = || forms.iter().flat_map(Polynomial::monomials);
        let bits = (Key::BITS / forms[0].ring().variables().len().max(2) as u32).min(63);
        let highest_exponent = monomials().flatten().copied().max().unwrap_or(0);
        let mut supports = Self {
            bits,
            highest_exponent,
            support: Vec::new(),
            levels: Vec::new(),
            memory: budget.reserve::<u8>(0)?,
        };
        supports.support = sorted(monomials().map(|monomial| supports.key(monomial)).collect());
        Ok(supports.has_room().then_some(supports))
    }

    fn key(&self, monomial: &[u32]) -> Key {
        monomial.iter().fold(0, |key, &exponent| key << self.bits | Key::from(exponent))
    }

    fn has_room(&self) -> bool {
        u64::from(self.highest_exponent) * (self.levels.len() as u64 + 1) < 1 << self.bits
    }

    pub(crate) fn levels(&self) -> &[Level] {
        &self.levels
    }

    /// Adds the level of the products with the last one, and of `generators`. Says whether it could.
    pub(crate) fn extend(&mut self, generators: Option<&[Vec<u32>]>, budget: &Budget) -> Result<bool> {
        if !self.has_room() {
            return Ok(false);
        }
        let below = self.levels.last().map_or(&[][..], |level| &level.keys);
        self.memory.grow::<u32>(below.len().saturating_mul(self.support.len()))?;
        let mut keys =
            sorted(generators.unwrap_or_default().iter().map(|monomial| self.key(monomial)).collect());
        for shift in &self.support {
            budget.spend(4 * keys.len())?;
            keys.extend(below.iter().map(|key| key + shift));
            keys = sorted(keys);
        }
        let products = |shift: &Key| {
            let mut targets = keys.iter().zip(0..);
            below
                .iter()
                .filter_map(|key| targets.find(|(target, _)| **target == key + shift))
                .map(|(_, index)| index)
                .collect()
        };
        let products: Vec<Vec<u32>> = self.support.iter().map(products).collect();
        debug_assert!(products.iter().all(|products| products.len() == below.len()));
        self.levels.push(Level { keys, products, has_generators: generators.is_some() });
        Ok(true)
    }

    /// The coefficients of each form on the support.
    pub(crate) fn reduce<K: CharZero>(&self, lanes: &Lanes, forms: &[Polynomial<K>]) -> Vec<Vec<Packed>> {
        self.reduce_on(&self.support, lanes, forms)
    }

    /// The coefficients of each generator on the first level.
    pub(crate) fn reduce_generators<K: CharZero>(
        &self,
        lanes: &Lanes,
        generators: &[Polynomial<K>],
    ) -> Vec<Vec<Packed>> {
        self.reduce_on(&self.levels[0].keys, lanes, generators)
    }

    fn reduce_on<K: CharZero>(
        &self,
        keys: &[Key],
        lanes: &Lanes,
        polynomials: &[Polynomial<K>],
    ) -> Vec<Vec<Packed>> {
        let dense = |f: &Polynomial<K>| {
            let mut dense = vec![Packed::ZERO; keys.len()];
            for (monomial, c) in f.terms() {
                dense[keys.partition_point(|key| *key < self.key(monomial))] = lanes.reduce(f.field(), c);
            }
            dense
        };
        polynomials.iter().map(dense).collect()
    }

    /// A vector of the last level as a dense polynomial, where there is one parameter.
    pub(crate) fn to_univariate(&self, vector: &[Packed]) -> Vec<Packed> {
        let keys = self.levels.last().map_or(&[][..], |level| &level.keys);
        let mut dense = vec![Packed::ZERO; keys.last().map_or(0, |&top| top as usize + 1)];
        keys.iter().zip(vector).for_each(|(&exponent, c)| dense[exponent as usize] = *c);
        dense
    }
}

fn sorted(mut keys: Vec<Key>) -> Vec<Key> {
    keys.sort();
    keys.dedup();
    keys
}
