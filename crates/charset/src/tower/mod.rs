//! The tower of fields that an irreducible triangular set defines, in any order of the variables.

mod factor;
mod link;
mod witness;

use std::sync::OnceLock;

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::internal::sparse_pseudo_remainder;
use luroth_poly::{Polynomial, Ring};

pub use self::link::Link;
pub(crate) use self::link::norm;
use self::witness::Witness;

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
        debug_assert!(self.links.iter().all(|below| below.polynomial.degree_in(link.variable) == 0));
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
            let _ = self.witness.set(Witness::find(&self.ring, &self.links, budget)?);
        }
        self.witness
            .get()
            .and_then(Option::as_ref)
            .map_or(Ok(true), |witness| witness.may_be_zero_of(f, budget))
    }

    /// Whether `f` is in the prime ideal.
    pub(crate) fn contains(&self, f: &Polynomial<K>, budget: &Budget) -> Result<bool> {
        Ok(self.may_contain(f, budget)? && self.reduce(f.clone(), budget)?.is_zero())
    }

    pub(crate) fn contains_any<'a>(
        &self,
        all: impl IntoIterator<Item = &'a Polynomial<K>>,
        budget: &Budget,
    ) -> Result<bool> {
        all.into_iter().try_fold(false, |found, f| Ok(found || self.contains(f, budget)?))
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
        suspects.arrange_by_key(|(_, factor)| factor.term_count());
        // The largest is a member if no other is, so it needs no test.
        let (last, _) = suspects.pop().ok_or_else(|| {
            Error::new(ErrorKind::Internal, "no factor of a member of a prime ideal is in it")
        })?;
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
                let product = f.times(&link.cofactor(initial, budget)?, budget)?;
                f = self.reduce(product, budget)?.primitive_in(variable, budget)?;
            }
        }
        Ok(f)
    }
}

#[cfg(test)]
mod tests {
    use luroth_arith::{Field, Rationals};

    use super::*;
    use crate::testing::{parse, ring};

    /// A cusp, and the prime of its witness.
    fn cusp() -> (Tower<Rationals>, u64) {
        let tower = Tower::new(&ring(), vec![Link::new(1, parse("y^2 - x^3"))]);
        let witness = Witness::find(&tower.ring, &tower.links, &Budget::default()).unwrap().unwrap();
        (tower, witness.field.characteristic())
    }

    #[test]
    fn what_vanishes_at_the_witness_alone_is_no_member() {
        let ((tower, prime), budget) = (cusp(), &Budget::default());
        let [member, impostor] = [parse("(y^2 - x^3)*(x + y)"), parse(&format!("y^2 - x^3 + {prime}"))];
        assert_eq!(
            (tower.may_contain(&impostor, budget), tower.contains(&impostor, budget)),
            (Ok(true), Ok(false))
        );
        assert_eq!(tower.vanishing_factor([&impostor, &member], budget), Ok(1));
        assert_eq!(
            tower.vanishing_factor([&parse("y^3 + 1")], budget).unwrap_err().kind(),
            ErrorKind::Internal
        );
    }

    #[test]
    fn a_member_without_a_value_at_the_witness_is_one() {
        let (tower, prime) = cusp();
        let member = parse(&format!("(y^2 - x^3)*(x + y/{prime})"));
        assert_eq!(tower.contains(&member, &Budget::default()), Ok(true));
    }
}
