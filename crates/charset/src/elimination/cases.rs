//! The three ways in which a branch splits into disjoint cases.

use luroth_arith::{CharZero, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use super::branch::{Branch, Context, Factor, Prospect, Vanishing};
use crate::tower::Link;

impl<K: CharZero> Branch<K> {
    /// For each factor of an equation, the case that it is the first to vanish.
    pub(super) fn split_on_factors(&self, factors: &[Factor<K>]) -> Vec<Self> {
        let case = |i: usize| {
            let mut branch = self.clone();
            branch.nonzero.extend_from_slice(&factors[..i]);
            branch.products.push(vec![factors[i].clone()]);
            branch
        };
        (0..factors.len()).map(case).collect()
    }

    /// The cases that the initial of the equation `pivot` vanishes, which takes away its leading term, and
    /// that it does not. `factors` are those of the initial that may vanish.
    pub(super) fn split_on_initial(
        mut self,
        pivot: &Link<K>,
        factors: Vec<Factor<K>>,
        context: &Context<'_, K>,
    ) -> Result<Vec<Self>> {
        let (initial, mut cases) = (self.vanishing(&factors, context)?, Vec::new());
        if initial != Vanishing::Nowhere {
            let mut degenerate = self.clone();
            degenerate.equations.retain(|f| *f != pivot.polynomial);
            degenerate.add_product(factors.clone(), context)?;
            degenerate.add_equation(pivot.reductum()?, context)?;
            cases.push(degenerate);
        }
        if initial != Vanishing::Everywhere {
            self.nonzero.extend(factors);
            cases.push(self);
        }
        Ok(cases)
    }

    /// A case for each degree that the gcd of `pivot` and `other` can have, in which that gcd stands for
    /// both. It is the lowest subresultant whose initial does not vanish, or else the pivot.
    pub(super) fn split_on_subresultants(
        mut self,
        pivot: Link<K>,
        other: &Polynomial<K>,
        context: &Context<'_, K>,
    ) -> Result<Vec<Self>> {
        let (variable, budget, mut cases) = (pivot.variable, context.budget, Vec::new());
        for subresultant in other.subresultants(&pivot.polynomial, variable, budget)?.into_iter().rev() {
            let factors = self.factors_that_may_vanish(subresultant.leading_in(variable), budget)?;
            let is_resultant = subresultant.degree_in(variable) == 0;
            let initial =
                if is_resultant { Vanishing::Everywhere } else { self.vanishing(&factors, context)? };
            if initial != Vanishing::Everywhere {
                let mut case = self.clone();
                case.nonzero.extend_from_slice(&factors);
                case.add_equation(subresultant, context)?;
                cases.push(case);
            }
            if initial == Vanishing::Nowhere {
                return Ok(cases);
            }
            // In all later cases this initial vanishes.
            self.add_product(factors, context)?;
            if self.prospect_with_another_link() == Prospect::HoldsNone {
                return Ok(cases);
            }
        }
        self.equations.push(pivot.polynomial);
        cases.push(self);
        Ok(cases)
    }
}
