//! One case of the zero decomposition: what is assumed in it, and what follows at once.

use std::cmp::Reverse;
use std::sync::Arc;

use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use super::pivot::Ranking;
use crate::tower::{Link, Tower};

/// An irreducible, normalized polynomial, which branches share.
pub(super) type Factor<K> = Arc<Polynomial<K>>;

/// What all branches of one elimination have in common.
pub(super) struct Context<'a, K: CharZero> {
    pub(super) ranking: Ranking<'a>,
    /// If there is one, only the branch that holds the generic point of this tower is followed.
    pub(super) generic_point: Option<&'a Tower<K>>,
    pub(super) budget: &'a Budget,
}

/// The points at which `triangular`, `equations` and `products` vanish, and no member of `nonzero` does.
#[derive(Clone)]
pub(super) struct Branch<K: CharZero> {
    /// The finished links, the highest first. Their variables occur in no equation, and their initials do
    /// not vanish.
    pub(super) triangular: Vec<Link<K>>,
    pub(super) equations: Vec<Factor<K>>,
    /// Equations as lists of factors, on which the branch has yet to split. An empty list is 1 = 0.
    pub(super) products: Vec<Vec<Factor<K>>>,
    pub(super) nonzero: Vec<Factor<K>>,
    /// By Krull's theorem no component has a higher codimension than there ever were equations, so a
    /// branch that needs more holds none.
    max_codimension: usize,
}

/// Whether a branch is worth going on with.
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Prospect {
    MayHoldComponent,
    HoldsNone,
}

/// Whether a product vanishes at the points of a branch that matter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Vanishing {
    Everywhere,
    Nowhere,
    Undecided,
}

impl<K: CharZero> Branch<K> {
    /// `None` if an inequation is zero.
    pub(super) fn new(
        equations: &[Polynomial<K>],
        inequations: &[Polynomial<K>],
        max_codimension: usize,
        context: &Context<'_, K>,
    ) -> Result<Option<Self>> {
        let mut branch = Self {
            triangular: Vec::new(),
            equations: Vec::new(),
            products: Vec::new(),
            nonzero: Vec::new(),
            max_codimension,
        };
        for f in inequations {
            if branch.add_inequation(f.clone(), context.budget)? == Prospect::HoldsNone {
                return Ok(None);
            }
        }
        equations.iter().try_for_each(|f| branch.add_equation(f.clone(), context))?;
        Ok(Some(branch))
    }

    fn unfinished(&self) -> impl Iterator<Item = &Factor<K>> {
        self.equations.iter().chain(self.products.iter().flatten())
    }

    pub(super) fn term_count(&self) -> usize {
        let finished = self.triangular.iter().map(|link| &link.polynomial);
        self.unfinished().chain(finished).map(|f| f.term_count()).sum()
    }

    /// A rough measure of what the next step costs.
    pub(super) fn next_cost(&self) -> u64 {
        let size = |f: &Factor<K>| (f.term_count() * f.weight()) as u64 * u64::from(f.total_degree());
        self.unfinished().map(size).fold(0, u64::saturating_add).saturating_pow(2)
    }

    /// The irreducible factors of a nonzero `f`, without those that are known not to vanish.
    pub(super) fn factors_that_may_vanish(
        &self,
        mut f: Polynomial<K>,
        budget: &Budget,
    ) -> Result<Vec<Factor<K>>> {
        debug_assert!(!f.is_zero());
        // Remainders carry powers of earlier initials, which are quicker to divide out than to find.
        for known in self.nonzero.iter().filter(|known| known.term_count() > 1) {
            while f.total_degree() >= known.total_degree()
                && let Some(quotient) = f.divide(known, budget)?
            {
                f = quotient;
            }
        }
        let factors = f.factor(budget)?.into_distinct().into_iter().map(Arc::new);
        Ok(factors.filter(|factor| !self.nonzero.contains(factor)).collect())
    }

    /// Assumes `f = 0`, which must hold at the generic point.
    pub(super) fn add_equation(&mut self, f: Polynomial<K>, context: &Context<'_, K>) -> Result<()> {
        if f.is_zero() {
            return Ok(());
        }
        let factors = self.factors_that_may_vanish(f, context.budget)?;
        self.add_product(factors, context)
    }

    /// Assumes that one of `factors` vanishes, as one must at the generic point.
    pub(super) fn add_product(
        &mut self,
        mut factors: Vec<Factor<K>>,
        context: &Context<'_, K>,
    ) -> Result<()> {
        if let Some(point) = context.generic_point.filter(|_| factors.len() > 1) {
            let index = point.vanishing_factor(factors.iter().map(|f| &**f), context.budget)?;
            factors = vec![factors.swap_remove(index)];
        }
        self.products.push(factors);
        Ok(())
    }

    /// Assumes `f ≠ 0`.
    pub(super) fn add_inequation(&mut self, f: Polynomial<K>, budget: &Budget) -> Result<Prospect> {
        if f.is_zero() {
            return Ok(Prospect::HoldsNone);
        }
        let factors = self.factors_that_may_vanish(f, budget)?;
        if factors.iter().any(|factor| self.equations.contains(factor)) {
            return Ok(Prospect::HoldsNone);
        }
        self.nonzero.extend(factors);
        Ok(Prospect::MayHoldComponent)
    }

    /// What the equations, or else the generic point, say about the product of `factors`.
    pub(super) fn vanishing(&self, factors: &[Factor<K>], context: &Context<'_, K>) -> Result<Vanishing> {
        let is_equation = |factor: &Factor<K>| {
            self.equations.contains(factor)
                || self.products.iter().any(|product| product == std::slice::from_ref(factor))
        };
        if factors.iter().any(is_equation) {
            return Ok(Vanishing::Everywhere);
        }
        let Some(point) = context.generic_point else {
            return Ok(if factors.is_empty() { Vanishing::Nowhere } else { Vanishing::Undecided });
        };
        for factor in factors {
            if point.contains(factor, context.budget)? {
                return Ok(Vanishing::Everywhere);
            }
        }
        Ok(Vanishing::Nowhere)
    }

    /// Drops the products that an equation implies and the factors that cannot vanish, and makes an equation
    /// of each product that is left with one factor. The shortest product ends up last.
    pub(super) fn simplify(&mut self) -> Prospect {
        loop {
            self.products.retain(|factors| !factors.iter().any(|factor| self.equations.contains(factor)));
            for factors in &mut self.products {
                factors.retain(|factor| !self.nonzero.contains(factor));
            }
            self.products.arrange_by_key(|factors| Reverse(factors.len()));
            match self.products.pop_if(|factors| factors.len() <= 1).as_deref() {
                Some([only]) => self.equations.push(only.clone()),
                Some(_) => return Prospect::HoldsNone,
                None => return self.apply_krull_bound(),
            }
        }
    }

    fn apply_krull_bound(&mut self) -> Prospect {
        let equation_count = self.triangular.len() + self.equations.len() + self.products.len();
        self.max_codimension = self.max_codimension.min(equation_count);
        // Two irreducible polynomials share no hypersurface. A third may follow from them.
        self.prospect_at(self.triangular.len() + self.equations.len().min(2))
    }

    /// The prospect once there is one more link, in a variable that no equation has.
    pub(super) fn prospect_with_another_link(&self) -> Prospect {
        let all = self.products.iter().map(Vec::as_slice).chain(self.equations.chunks(1));
        if all.clone().any(<[_]>::is_empty) {
            return Prospect::HoldsNone;
        }
        let divides_all = |factor: &Factor<K>| all.clone().all(|factors| factors.contains(factor));
        if all.clone().next().is_none_or(|first| first.iter().any(divides_all)) {
            return Prospect::MayHoldComponent;
        }
        // Equations without a common factor have codimension 2, and the link adds 1.
        self.prospect_at(self.triangular.len() + 3)
    }

    fn prospect_at(&self, codimension: usize) -> Prospect {
        if codimension <= self.max_codimension { Prospect::MayHoldComponent } else { Prospect::HoldsNone }
    }
}

#[cfg(test)]
mod tests {
    use luroth_arith::Rationals;

    use super::Prospect::{HoldsNone, MayHoldComponent};
    use super::*;
    use crate::testing::parse;

    fn branch(equations: &[&str], max_codimension: usize) -> Branch<Rationals> {
        let context = Context { ranking: Ranking::Free, generic_point: None, budget: &Budget::default() };
        let equations: Vec<_> = equations.iter().map(|text| parse(text)).collect();
        Branch::new(&equations, &[], max_codimension, &context).unwrap().unwrap()
    }

    #[test]
    fn a_branch_is_dropped_only_past_the_codimension() {
        let twisted_cubic = ["y - x^2", "z - x*y", "x*z - y^2"];
        assert_eq!([1, 2].map(|most| branch(&twisted_cubic, most).simplify()), [HoldsNone, MayHoldComponent]);
        assert_eq!(branch(&["x*y", "x*z"], 1).simplify(), MayHoldComponent);
        assert_eq!(branch(&["x", "3"], 2).simplify(), HoldsNone);
    }

    #[test]
    fn another_link_needs_room_unless_the_equations_share_a_factor() {
        let prospect = |equations: &[&str], most| branch(equations, most).prospect_with_another_link();
        assert_eq!([2, 3].map(|most| prospect(&["x", "y"], most)), [HoldsNone, MayHoldComponent]);
        assert_eq!([prospect(&["x*y", "x*(y + 1)"], 2), prospect(&[], 1)], [MayHoldComponent; 2]);
        assert_eq!(prospect(&["3"], 3), HoldsNone);
    }
}
