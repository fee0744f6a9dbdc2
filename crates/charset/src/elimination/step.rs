//! The elimination within one branch, up to the point where it must split.

use luroth_arith::{CharZero, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::sparse_pseudo_remainder;

use super::branch::{Branch, Context, Factor, Prospect};
use super::pivot::{self, Pivot};
use crate::tower::Link;

/// Inequations up to this many terms are simplified along with the equations, to end empty branches early.
const SMALL_INEQUATION: usize = 12;

pub(super) enum Outcome<K: CharZero> {
    /// The cases that take the place of the branch. There are none if it holds no component.
    Cases(Vec<Branch<K>>),
    /// No equation is left.
    Triangular(Branch<K>),
}

/// The result of one pivot.
enum Step<K: CharZero> {
    Reduced(Branch<K>),
    Split(Vec<Branch<K>>),
}

impl<K: CharZero> Branch<K> {
    /// Works until the branch splits, ends or is triangular. With a generic point it stops after one pivot,
    /// so that the caller can turn to a cheaper start.
    pub(super) fn advance(mut self, context: &Context<'_, K>) -> Result<Outcome<K>> {
        loop {
            context.budget.check()?;
            if self.simplify() == Prospect::HoldsNone || self.has_coprime_univariate_equations() {
                return Ok(Outcome::Cases(Vec::new()));
            }
            if let Some((divisor, dividends)) = self.take_reducible_by_univariate() {
                self.add_remainders(&dividends, &divisor, context)?;
                continue;
            }
            if let Some(factors) = self.products.pop() {
                return Ok(Outcome::Cases(self.split_on_factors(&factors)));
            }
            let Some(pivot) = pivot::choose(&self.equations, context.ranking) else {
                debug_assert!(self.equations.is_empty());
                return Ok(Outcome::Triangular(self));
            };
            self = match self.eliminate(pivot, context)? {
                Step::Reduced(branch) if context.generic_point.is_none() => branch,
                Step::Reduced(branch) => return Ok(Outcome::Cases(vec![branch])),
                Step::Split(cases) => return Ok(Outcome::Cases(cases)),
            };
        }
    }

    /// Lowers the degree of the other equations in the pivot's variable, once its initial cannot vanish.
    fn eliminate(mut self, Pivot { variable, equation }: Pivot, context: &Context<'_, K>) -> Result<Step<K>> {
        let pivot = Link { variable, polynomial: self.equations[equation].clone() };
        let initial_factors = self.factors_that_may_vanish(pivot.initial(), context.budget)?;
        if !initial_factors.is_empty() {
            return self.split_on_initial(&pivot, initial_factors, context).map(Step::Split);
        }
        self.equations.remove(equation);
        let others: Vec<_> = self.equations.extract_if(.., |f| f.degree_in(variable) > 0).collect();
        if others.is_empty() || pivot.degree() == 1 {
            return self.finish_link(pivot, &others, context);
        }
        if let [other] = &others[..] {
            return self.split_on_subresultants(pivot, other, context).map(Step::Split);
        }
        self.add_remainders(&others, &pivot, context)?;
        self.equations.push(pivot.polynomial);
        Ok(Step::Reduced(self))
    }

    /// Moves to the triangular set a pivot that takes its variable out of all `others`.
    fn finish_link(
        mut self,
        pivot: Link<K>,
        others: &[Factor<K>],
        context: &Context<'_, K>,
    ) -> Result<Step<K>> {
        debug_assert!(self.triangular.iter().all(|above| pivot.polynomial.degree_in(above.variable) == 0));
        if !others.is_empty()
            && pivot.polynomial.term_count() <= SMALL_INEQUATION
            && self.reduce_small_inequations(&pivot, context)? == Prospect::HoldsNone
        {
            return Ok(Step::Split(Vec::new()));
        }
        self.add_remainders(others, &pivot, context)?;
        self.triangular.push(pivot);
        Ok(Step::Reduced(self))
    }

    /// Takes the variable of a linear pivot out of the small inequations.
    fn reduce_small_inequations(&mut self, pivot: &Link<K>, context: &Context<'_, K>) -> Result<Prospect> {
        let is_due = |f: &&Factor<K>| f.term_count() <= SMALL_INEQUATION && f.degree_in(pivot.variable) > 0;
        for f in self.nonzero.iter().filter(is_due).cloned().collect::<Vec<_>>() {
            if self.add_inequation(remainder(&f, pivot, context)?, context.budget)? == Prospect::HoldsNone {
                return Ok(Prospect::HoldsNone);
            }
            self.nonzero.retain(|other| *other != f);
        }
        Ok(Prospect::MayHoldComponent)
    }

    /// Adds the remainders of `dividends` as equations, until one is a contradiction.
    fn add_remainders(
        &mut self,
        dividends: &[Factor<K>],
        divisor: &Link<K>,
        context: &Context<'_, K>,
    ) -> Result<()> {
        for f in dividends {
            self.add_equation(remainder(f, divisor, context)?, context)?;
            if self.products.last().is_some_and(Vec::is_empty) {
                break;
            }
        }
        Ok(())
    }

    /// Whether two equations are in the same single variable. Being irreducible, they share no root.
    fn has_coprime_univariate_equations(&self) -> bool {
        self.equations.iter().any(|f| {
            only_variable(f)
                .is_some_and(|v| self.equations.iter().any(|g| g != f && only_variable(g) == Some(v)))
        })
    }

    /// An equation in a single variable, whose initial is constant and so needs no case, and the equations
    /// that it reduces. Those are taken out of the branch.
    fn take_reducible_by_univariate(&mut self) -> Option<(Link<K>, Vec<Factor<K>>)> {
        for polynomial in self.equations.clone() {
            let Some(variable) = only_variable(&polynomial) else { continue };
            let degree = polynomial.degree_in(variable);
            let is_reducible = |f: &mut Factor<K>| *f != polynomial && f.degree_in(variable) >= degree;
            let dividends: Vec<_> = self.equations.extract_if(.., is_reducible).collect();
            if !dividends.is_empty() {
                return Some((Link { variable, polynomial }, dividends));
            }
        }
        None
    }
}

fn remainder<K: CharZero>(
    f: &Polynomial<K>,
    divisor: &Link<K>,
    context: &Context<'_, K>,
) -> Result<Polynomial<K>> {
    sparse_pseudo_remainder(f.clone(), &divisor.polynomial, divisor.variable, context.budget)
}

/// The variable of `f`, if it has exactly one.
fn only_variable<K: CharZero>(f: &Polynomial<K>) -> Option<usize> {
    let variable = f.monomials().next()?.iter().position(|&e| e > 0)?;
    f.monomials().all(|m| m.iter().sum::<u32>() == m[variable]).then_some(variable)
}
