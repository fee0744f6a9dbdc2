//! Ritt and Wu's zero decomposition: pseudo-division, with a branch for each initial and each factor.
//!
//! Variables go from the top down, as in Wang, "An elimination method for polynomial systems", so that
//! branches are disjoint. Each ends in a triangular set whose initials do not vanish. The components of
//! such a set all have the same parameters, so factoring it from the bottom up finds them all.
//!
//! `branch` holds one case, `step` eliminates in it by the choice of `pivot`, and `cases` splits it.

mod branch;
mod cases;
mod pivot;
mod step;

use luroth_arith::internal::map_tasks;
use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, Ring};

use self::branch::{Branch, Context};
pub(crate) use self::pivot::Ranking;
use self::step::Outcome;
use crate::tower::{Link, Tower};

/// Terms in all open branches from which they are worth sharing among threads.
const PARALLEL_TERMS: usize = 400;

/// Towers whose varieties lie in the closure of Zero(`equations` / `inequations`), among them each of
/// its components once. No component may have a codimension above `max_codimension`.
pub(crate) fn towers<K: CharZero>(
    ring: &Ring<K>,
    equations: &[Polynomial<K>],
    inequations: &[Polynomial<K>],
    max_codimension: usize,
    budget: &Budget,
) -> Result<Vec<Tower<K>>> {
    let context = Context { ranking: Ranking::Free, generic_point: None, budget };
    let advance = |branch: Branch<K>| match branch.advance(&context)? {
        Outcome::Cases(branches) => Ok((branches, Vec::new())),
        Outcome::Triangular(branch) => Ok((Vec::new(), components(ring, &branch, budget)?)),
    };
    let mut open: Vec<_> =
        Branch::new(equations, inequations, max_codimension, &context)?.into_iter().collect();
    let (mut towers, mut done) = (Vec::new(), 0);
    while !open.is_empty() {
        let terms: usize = open.iter().map(Branch::term_count).sum();
        let _memory = budget.reserve::<u64>(terms.saturating_mul(12 + ring.variables().len()))?;
        done += open.len() as u64;
        let results = map_tasks(open.len(), terms >= PARALLEL_TERMS, |index| advance(open[index].clone()))?;
        let (branches, found): (Vec<_>, Vec<_>) = results.into_iter().unzip();
        open = branches.into_iter().flatten().collect();
        towers.extend(found.into_iter().flatten());
        budget.report("branches", done, None);
    }
    Ok(towers)
}

/// The components of a finished branch.
fn components<K: CharZero>(ring: &Ring<K>, branch: &Branch<K>, budget: &Budget) -> Result<Vec<Tower<K>>> {
    let mut towers = vec![Tower::new(ring, Vec::new())];
    for (height, link) in branch.triangular.iter().enumerate().rev() {
        // An inequation is tested as soon as all of its variables are there. The initials are among them.
        let has = |f: &Polynomial<K>, link: &Link<K>| f.degree_in(link.variable) > 0;
        let is_due = |f: &Polynomial<K>| {
            has(f, link) && !branch.triangular[..height].iter().any(|above| has(f, above))
        };
        let due: Vec<_> = branch.nonzero.iter().map(|f| &**f).filter(|f| is_due(f)).collect();
        for lower in std::mem::take(&mut towers) {
            for factor in lower.extensions(link, budget)? {
                let tower = lower.with(factor);
                if !tower.contains_any(due.iter().copied(), budget)? {
                    towers.push(tower);
                }
            }
        }
    }
    Ok(towers)
}

/// A branch that follows a generic point, and the estimated work on it up to the end of its next step.
struct Attempt<K: CharZero> {
    branch: Branch<K>,
    work: u64,
}

impl<K: CharZero> Attempt<K> {
    fn new(branch: Branch<K>, work_so_far: u64) -> Self {
        Self { work: work_so_far.saturating_add(branch.next_cost()), branch }
    }
}

/// A triangular set in another ranking, the lowest link first, of which the prime ideal of `tower` is a
/// component. Only the one branch that holds its generic point is followed.
///
/// The work can start from the links or, if there are any, from `members`, of whose zeros the ideal is a
/// component too. Either can be slower by orders of magnitude, so they take turns.
pub(crate) fn triangular<K: CharZero>(
    tower: &Tower<K>,
    members: &[Polynomial<K>],
    ranking: Ranking<'_>,
    budget: &Budget,
) -> Result<Vec<Link<K>>> {
    let context = Context { ranking, generic_point: Some(tower), budget };
    let equations: Vec<_> = tower.links().iter().map(|link| (*link.polynomial).clone()).collect();
    let initials: Vec<_> = tower.links().iter().map(Link::initial).collect();
    let mut starts = vec![Branch::new(&equations, &initials, usize::MAX, &context)?];
    if !members.is_empty() && equations.iter().any(|f| f.total_degree() > 2) {
        starts.push(Branch::new(members, &[], usize::MAX, &context)?);
    }
    let mut attempts: Vec<_> = starts.into_iter().flatten().map(|branch| Attempt::new(branch, 0)).collect();
    while let Some(cheapest) = (0..attempts.len()).min_by_key(|&i| attempts[i].work) {
        let Attempt { branch, work } = attempts.swap_remove(cheapest);
        match branch.advance(&context)? {
            Outcome::Cases(cases) => attempts.extend(cases.into_iter().map(|case| Attempt::new(case, work))),
            Outcome::Triangular(branch) => return Ok(branch.triangular.into_iter().rev().collect()),
        }
    }
    Err(Error::new(ErrorKind::Internal, "a prime ideal was lost in a change of order"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{parse, ring};

    fn count(equations: &[&str], inequations: &[&str]) -> usize {
        let [equations, inequations] =
            [equations, inequations].map(|all| Vec::from_iter(all.iter().map(|f| parse(f))));
        towers(&ring(), &equations, &inequations, usize::MAX, &Budget::default()).unwrap().len()
    }

    #[test]
    fn a_tower_on_which_an_inequation_vanishes_is_refused() {
        // The second link splits only over the first, so no branch sees the inequations as factors.
        let equations = ["x^2 - 2", "y^2 - 2"];
        assert_eq!(
            [&[][..], &["y - x"], &["y - x", "y + x"]].map(|nonzero| count(&equations, nonzero)),
            [2, 1, 0]
        );
    }

    #[test]
    fn zeros_at_which_an_initial_vanishes_are_kept() {
        // Two cones meet in the three axes and one more line. Each initial vanishes on an axis.
        assert_eq!(count(&["x*y + y*z + z*x", "x*y + 2*y*z + 3*z*x"], &[]), 4);
    }

    #[test]
    fn equations_in_one_variable_contradict_only_one_another() {
        assert_eq!(count(&["x^2 - 2", "y^3 - 2", "z - x"], &[]), 1);
        assert_eq!(count(&["x^2 - 2", "x^3 - 2", "y - x"], &[]), 0);
    }
}
