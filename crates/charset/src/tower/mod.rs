//! The tower of fields that an irreducible triangular set defines, in any order of the variables.

mod factor;
mod witness;

use std::sync::{Arc, OnceLock};

use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::internal::{pseudo_divide, sparse_pseudo_remainder};
use luroth_poly::{Polynomial, Ring};

use self::witness::Witness;

/// A polynomial, and the variable that it determines.
#[derive(Clone, Debug)]
pub struct Link<K: CharZero> {
    /// The index of the variable.
    pub variable: usize,
    /// The polynomial, in which the variable occurs.
    pub polynomial: Arc<Polynomial<K>>,
}

impl<K: CharZero> Link<K> {
    /// The link in which `polynomial` determines `variable`.
    pub fn new(variable: usize, polynomial: Polynomial<K>) -> Self {
        Self { variable, polynomial: Arc::new(polynomial) }
    }

    pub(crate) fn degree(&self) -> u32 {
        self.polynomial.degree_in(self.variable)
    }

    pub(crate) fn initial(&self) -> Polynomial<K> {
        self.polynomial.leading_in(self.variable)
    }
}

/// Links, the lowest first, each irreducible and with a nonzero initial over the field of those below.
///
/// A link of degree 1 need not be reduced, which keeps it small. The others are reduced.
#[derive(Clone, Debug)]
pub(crate) struct Tower<K: CharZero> {
    pub(crate) ring: Ring<K>,
    links: Vec<Link<K>>,
    witness: OnceLock<Option<Witness>>,
}

impl<K: CharZero> Tower<K> {
    pub(crate) fn new(ring: &Ring<K>, links: Vec<Link<K>>) -> Self {
        Self { ring: ring.clone(), links, witness: OnceLock::new() }
    }

    pub(crate) fn links(&self) -> &[Link<K>] {
        &self.links
    }

    pub(crate) fn with(&self, link: Link<K>) -> Self {
        Self::new(&self.ring, self.links.iter().cloned().chain([link]).collect())
    }

    /// The irreducible factors of `link`, whose initial must not vanish here.
    pub(crate) fn extensions(&self, link: &Link<K>, budget: &Budget) -> Result<Vec<Link<K>>> {
        if link.degree() == 1 {
            return Ok(vec![link.clone()]);
        }
        let factors = self.distinct_factors(&link.polynomial, link.variable, budget)?;
        Ok(factors.into_iter().map(|factor| Link::new(link.variable, factor)).collect())
    }

    /// A constant multiple of the pseudo-remainder.
    pub(crate) fn reduce(&self, mut f: Polynomial<K>, budget: &Budget) -> Result<Polynomial<K>> {
        for link in self.links.iter().rev() {
            if f.degree_in(link.variable) >= link.degree() {
                f = sparse_pseudo_remainder(f, &link.polynomial, link.variable, budget)?.normalized();
            }
        }
        Ok(f)
    }

    /// `false` proves that `f` is not in the prime ideal; `true` makes it likely that it is.
    pub(crate) fn may_contain(&self, f: &Polynomial<K>, budget: &Budget) -> Result<bool> {
        if self.links.iter().all(|link| f.degree_in(link.variable) < link.degree()) {
            return Ok(f.is_zero());
        }
        if self.witness.get().is_none() {
            // Whoever sets it first sets the same.
            let _ = self.witness.set(Witness::find(self, budget)?);
        }
        self.witness.get().and_then(Option::as_ref).map_or(Ok(true), |witness| witness.may_annul(f, budget))
    }

    /// Whether `f` is in the prime ideal.
    pub(crate) fn contains(&self, f: &Polynomial<K>, budget: &Budget) -> Result<bool> {
        Ok(self.may_contain(f, budget)? && self.reduce(f.clone(), budget)?.is_zero())
    }

    /// The index of a member of the prime ideal among `factors`, whose product is known to be one.
    pub(crate) fn vanishing_factor<'a>(
        &self,
        factors: impl IntoIterator<Item = &'a Polynomial<K>>,
        budget: &Budget,
    ) -> Result<usize> {
        let mut suspects = Vec::new();
        for (index, factor) in factors.into_iter().enumerate() {
            if self.may_contain(factor, budget)? {
                suspects.push((index, factor));
            }
        }
        suspects.sort_by_key(|(_, factor)| factor.term_count());
        let last = suspects.pop().map_or(0, |(index, _)| index);
        for (index, factor) in suspects {
            if self.contains(factor, budget)? {
                return Ok(index);
            }
        }
        Ok(last)
    }

    /// The standard multiple of `f` over this field: reduced, primitive in `variable`, and with an
    /// initial in the parameters alone. The initial of `f` must not vanish.
    pub(crate) fn standard(
        &self,
        f: Polynomial<K>,
        variable: usize,
        budget: &Budget,
    ) -> Result<Polynomial<K>> {
        let mut f = self.reduce(f, budget)?.primitive_in(variable, budget)?;
        for link in self.links.iter().rev() {
            let initial = f.leading_in(variable);
            if initial.degree_in(link.variable) > 0 {
                let product = f.times(&cofactor(initial, link, budget)?, budget)?;
                f = self.reduce(product, budget)?.primitive_in(variable, budget)?;
            }
        }
        Ok(f)
    }
}

/// The resultant of `f` with each of `links` in turn, from the highest down. It lies in their ideal, and
/// is free of their variables.
pub(crate) fn norm<K: CharZero>(
    links: &[Link<K>],
    mut f: Polynomial<K>,
    budget: &Budget,
) -> Result<Polynomial<K>> {
    for link in links.iter().rev() {
        f = sparse_pseudo_remainder(f, &link.polynomial, link.variable, budget)?.normalized();
        if f.degree_in(link.variable) > 0 {
            let last = link.polynomial.subresultants(&f, link.variable, budget)?.pop();
            let resultant = last.filter(|last| last.degree_in(link.variable) == 0);
            f = resultant.unwrap_or_else(|| f.ring().zero()).normalized();
        }
    }
    Ok(f)
}

/// A polynomial whose product with `f` is, modulo `link`, free of the link's variable and divides the
/// resultant.
fn cofactor<K: CharZero>(f: Polynomial<K>, link: &Link<K>, budget: &Budget) -> Result<Polynomial<K>> {
    let (ring, variable) = (link.polynomial.ring(), link.variable);
    let (mut upper, mut lower) = ([(*link.polynomial).clone(), ring.zero()], [f, ring.one()]);
    while lower[0].degree_in(variable) > 0 {
        let [dividend, factor] = upper;
        let step = pseudo_divide(dividend, &lower[0], variable, budget)?;
        let factor = factor.times(&step.multiplier, budget)?.minus(&step.quotient.times(&lower[1], budget)?);
        // As one polynomial, with the remainder above the cofactor, the two lose the same content.
        let split = link.degree();
        let both = step.remainder.shifted(variable, split)?.plus(factor).primitive_in(variable, budget)?;
        let mut next = [ring.zero(), ring.zero()];
        for (exponent, coefficient) in both.coefficients_in(variable) {
            let part = &mut next[usize::from(exponent < split)];
            *part =
                coefficient.shifted(variable, exponent % split)?.plus(std::mem::replace(part, ring.zero()));
        }
        upper = std::mem::replace(&mut lower, next);
    }
    let [_, factor] = lower;
    factor.primitive_in(variable, budget)
}
