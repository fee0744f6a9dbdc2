//! One case of the zero decomposition, and the steps that simplify or split it.

use std::sync::Arc;

use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::sparse_pseudo_remainder;

use super::pivot::{self, Ranking};
use crate::tower::{Link, Tower};

/// An irreducible, normalized polynomial, which branches share.
type Factor<K> = Arc<Polynomial<K>>;

/// Inequations up to this many terms are simplified along with the equations, to end empty branches early.
const SMALL_INEQUATION: usize = 12;

/// What all branches of one elimination have in common.
pub(super) struct Setting<'a, K: CharZero> {
    pub(super) ranking: Ranking<'a>,
    /// A prime ideal whose branch is the only one wanted.
    pub(super) guide: Option<&'a Tower<K>>,
    pub(super) budget: &'a Budget,
}

/// The points at which `solved`, `equations` and some member of each of `choices` vanish, and no member
/// of `nonzero` does.
#[derive(Clone)]
pub(super) struct Branch<K: CharZero> {
    /// The highest first. Their variables occur in no equation, and their initials do not vanish.
    pub(super) solved: Vec<Link<K>>,
    equations: Vec<Factor<K>>,
    choices: Vec<Vec<Factor<K>>>,
    pub(super) nonzero: Vec<Factor<K>>,
    /// By Krull's theorem no component has a higher codimension than there ever were equations, so a
    /// branch that needs more holds none.
    bound: usize,
}

pub(super) enum Outcome<K: CharZero> {
    Split(Vec<Branch<K>>),
    Triangular(Branch<K>),
}

impl<K: CharZero> Branch<K> {
    /// `None` if an inequation is zero.
    pub(super) fn new(
        equations: &[Polynomial<K>],
        inequations: &[Polynomial<K>],
        bound: usize,
        setting: &Setting<'_, K>,
    ) -> Result<Option<Self>> {
        let mut branch = Self {
            solved: Vec::new(),
            equations: Vec::new(),
            choices: Vec::new(),
            nonzero: Vec::new(),
            bound,
        };
        for f in inequations {
            if !branch.forbid(f.clone(), setting.budget)? {
                return Ok(None);
            }
        }
        equations.iter().try_for_each(|f| branch.require(f.clone(), setting))?;
        Ok(Some(branch))
    }

    pub(super) fn term_count(&self) -> usize {
        let solved = self.solved.iter().map(|link| &link.polynomial);
        self.equations.iter().chain(self.choices.iter().flatten()).chain(solved).map(|f| f.term_count()).sum()
    }

    /// A rough measure of what the next step costs.
    pub(super) fn next_cost(&self) -> u64 {
        let size = |f: &Factor<K>| (f.term_count() * f.weight()) as u64 * u64::from(f.total_degree());
        let all = self.equations.iter().chain(self.choices.iter().flatten());
        all.map(size).fold(0, u64::saturating_add).saturating_pow(2)
    }

    /// The irreducible factors of a nonzero `f` that may vanish here.
    fn open_factors(&self, mut f: Polynomial<K>, budget: &Budget) -> Result<Vec<Factor<K>>> {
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

    /// Adds the equation `f = 0`, which must hold at the guide.
    fn require(&mut self, f: Polynomial<K>, setting: &Setting<'_, K>) -> Result<()> {
        if !f.is_zero() {
            let factors = self.open_factors(f, setting.budget)?;
            self.require_one_of(factors, setting)?;
        }
        Ok(())
    }

    fn require_one_of(&mut self, mut factors: Vec<Factor<K>>, setting: &Setting<'_, K>) -> Result<()> {
        if let Some(guide) = setting.guide.filter(|_| factors.len() > 1) {
            factors = vec![
                factors.swap_remove(guide.vanishing_factor(factors.iter().map(|f| &**f), setting.budget)?),
            ];
        }
        self.choices.push(factors);
        Ok(())
    }

    /// Adds the inequation `f ≠ 0`, and says whether it may hold.
    fn forbid(&mut self, f: Polynomial<K>, budget: &Budget) -> Result<bool> {
        if f.is_zero() {
            return Ok(false);
        }
        let factors = self.open_factors(f, budget)?;
        let may_hold = !factors.iter().any(|factor| self.equations.contains(factor));
        self.nonzero.extend(factors);
        Ok(may_hold)
    }

    /// Works until the branch splits, proves needless or is triangular; with a guide, for one step.
    pub(super) fn advance(mut self, setting: &Setting<'_, K>) -> Result<Outcome<K>> {
        loop {
            setting.budget.check()?;
            if !self.settle() {
                return Ok(Outcome::Split(Vec::new()));
            }
            if self.reduce_by_univariate(setting)? {
                continue;
            }
            if let Some(factors) = self.choices.pop() {
                return Ok(Outcome::Split(self.cases(&factors)));
            }
            let Some((variable, index)) = pivot::choose(&self.equations, setting.ranking) else {
                return Ok(Outcome::Triangular(self));
            };
            let pivot = Link { variable, polynomial: self.equations[index].clone() };
            let doubtful = self.open_factors(pivot.initial(), setting.budget)?;
            if !doubtful.is_empty() {
                return self.split_on_initial(&pivot, doubtful, setting).map(Outcome::Split);
            }
            self.equations.remove(index);
            let others: Vec<_> = self.equations.extract_if(.., |f| f.degree_in(variable) > 0).collect();
            if others.is_empty() || pivot.degree() == 1 {
                if !self.solve(pivot, &others, setting)? {
                    return Ok(Outcome::Split(Vec::new()));
                }
            } else if let [other] = &others[..] {
                return self.split_on_subresultants(pivot, other, setting).map(Outcome::Split);
            } else {
                self.require_remainders(&others, &pivot, setting)?;
                self.equations.push(pivot.polynomial);
            }
            if setting.guide.is_some() {
                return Ok(Outcome::Split(vec![self]));
            }
        }
    }

    /// Turns choices of one into equations, and says whether the branch may still hold a component.
    fn settle(&mut self) -> bool {
        loop {
            self.choices.retain(|factors| !factors.iter().any(|factor| self.equations.contains(factor)));
            self.choices
                .iter_mut()
                .for_each(|factors| factors.retain(|factor| !self.nonzero.contains(factor)));
            self.choices.sort_by_key(|factors| std::cmp::Reverse(factors.len()));
            match self.choices.pop_if(|factors| factors.len() <= 1).as_deref() {
                Some([only]) => self.equations.push(only.clone()),
                Some(_) => return false,
                None => break,
            }
        }
        self.bound = self.bound.min(self.solved.len() + self.equations.len() + self.choices.len());
        // Two irreducible polynomials share no hypersurface.
        self.solved.len() + self.equations.len().min(2) <= self.bound
    }

    /// Reduces the equations by one in a single variable, if that changes any.
    fn reduce_by_univariate(&mut self, setting: &Setting<'_, K>) -> Result<bool> {
        for polynomial in self.equations.clone() {
            let degrees = polynomial.degrees();
            let mut occurring = (0..degrees.len()).filter(|&variable| degrees[variable] > 0);
            let (Some(variable), None) = (occurring.next(), occurring.next()) else { continue };
            let is_alone = |f: &Factor<K>| f.monomials().all(|m| m.iter().sum::<u32>() == m[variable]);
            if self.equations.iter().any(|f| *f != polynomial && is_alone(f)) {
                self.choices.push(Vec::new());
                return Ok(true);
            }
            let is_reducible =
                |f: &mut Factor<K>| *f != polynomial && f.degree_in(variable) >= degrees[variable];
            let others: Vec<_> = self.equations.extract_if(.., is_reducible).collect();
            if !others.is_empty() {
                self.require_remainders(&others, &Link { variable, polynomial }, setting)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn require_remainders(
        &mut self,
        equations: &[Factor<K>],
        pivot: &Link<K>,
        setting: &Setting<'_, K>,
    ) -> Result<()> {
        for f in equations {
            self.require(
                sparse_pseudo_remainder((**f).clone(), &pivot.polynomial, pivot.variable, setting.budget)?,
                setting,
            )?;
            if self.choices.last().is_some_and(Vec::is_empty) {
                break;
            }
        }
        Ok(())
    }

    /// Sets aside a pivot that takes its variable out of `others`, and says whether the branch lives on.
    fn solve(&mut self, pivot: Link<K>, others: &[Factor<K>], setting: &Setting<'_, K>) -> Result<bool> {
        let is_simplified =
            |f: &&Factor<K>| f.term_count() <= SMALL_INEQUATION && f.degree_in(pivot.variable) > 0;
        if pivot.degree() == 1 && pivot.polynomial.term_count() <= SMALL_INEQUATION && !others.is_empty() {
            for f in self.nonzero.iter().filter(is_simplified).cloned().collect::<Vec<_>>() {
                let remainder =
                    sparse_pseudo_remainder((*f).clone(), &pivot.polynomial, pivot.variable, setting.budget)?;
                if !self.forbid(remainder, setting.budget)? {
                    return Ok(false);
                }
                self.nonzero.retain(|other| *other != f);
            }
        }
        self.require_remainders(others, &pivot, setting)?;
        self.solved.push(pivot);
        Ok(true)
    }

    /// For each of `factors`, the case that it is the first to vanish.
    fn cases(&self, factors: &[Factor<K>]) -> Vec<Self> {
        let case = |i: usize| {
            let mut branch = self.clone();
            branch.nonzero.extend_from_slice(&factors[..i]);
            branch.choices.push(vec![factors[i].clone()]);
            branch
        };
        (0..factors.len()).map(case).collect()
    }

    /// Whether one of `factors` vanishes, if that is settled by an equation or by the guide.
    fn verdict(&self, factors: &[Factor<K>], setting: &Setting<'_, K>) -> Result<Option<bool>> {
        let is_equation = |factor: &Factor<K>| {
            self.equations.contains(factor)
                || self.choices.iter().any(|only| only == std::slice::from_ref(factor))
        };
        if factors.iter().any(is_equation) {
            return Ok(Some(true));
        }
        let Some(guide) = setting.guide else { return Ok(factors.is_empty().then_some(false)) };
        for factor in factors {
            if guide.contains(factor, setting.budget)? {
                return Ok(Some(true));
            }
        }
        Ok(Some(false))
    }

    /// The cases that the initial of an equation, with these open factors, vanishes and that it does not.
    fn split_on_initial(
        mut self,
        pivot: &Link<K>,
        factors: Vec<Factor<K>>,
        setting: &Setting<'_, K>,
    ) -> Result<Vec<Self>> {
        let (verdict, mut branches) = (self.verdict(&factors, setting)?, Vec::new());
        if verdict != Some(false) {
            let mut degenerate = self.clone();
            degenerate.equations.retain(|f| *f != pivot.polynomial);
            let leading = pivot.initial().shifted(pivot.variable, pivot.degree())?;
            degenerate.require_one_of(factors.clone(), setting)?;
            degenerate.require((*pivot.polynomial).clone().minus(&leading), setting)?;
            branches.push(degenerate);
        }
        if verdict != Some(true) {
            self.nonzero.extend(factors);
            branches.push(self);
        }
        Ok(branches)
    }

    /// A case for each degree that the gcd of two equations can have. The gcd is the lowest subresultant
    /// whose initial does not vanish, or else the pivot.
    fn split_on_subresultants(
        mut self,
        pivot: Link<K>,
        other: &Factor<K>,
        setting: &Setting<'_, K>,
    ) -> Result<Vec<Self>> {
        let (variable, budget, mut branches) = (pivot.variable, setting.budget, Vec::new());
        for subresultant in other.subresultants(&pivot.polynomial, variable, budget)?.into_iter().rev() {
            let factors = self.open_factors(subresultant.leading_in(variable), budget)?;
            let verdict = if subresultant.degree_in(variable) == 0 {
                Some(true)
            } else {
                self.verdict(&factors, setting)?
            };
            if verdict != Some(true) {
                let mut branch = self.clone();
                branch.nonzero.extend_from_slice(&factors);
                branch.require(subresultant, setting)?;
                branches.push(branch);
            }
            if verdict == Some(false) {
                return Ok(branches);
            }
            self.require_one_of(factors, setting)?;
            if !self.leaves_room_for_a_link() {
                return Ok(branches);
            }
        }
        self.equations.push(pivot.polynomial);
        branches.push(self);
        Ok(branches)
    }

    /// Whether the equations and choices may hold with one more solved variable within the bound.
    fn leaves_room_for_a_link(&self) -> bool {
        let mut all = self.choices.iter().map(Vec::as_slice).chain(self.equations.chunks(1));
        let is_everywhere = |factor: &Factor<K>| all.clone().all(|factors| factors.contains(factor));
        let has_hypersurface = all.clone().next().is_none_or(|first| first.iter().any(is_everywhere));
        all.all(|factors| !factors.is_empty()) && (has_hypersurface || self.solved.len() + 3 <= self.bound)
    }
}
