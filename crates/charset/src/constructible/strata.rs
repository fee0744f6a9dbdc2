//! A tidy description of a set of which it is known how it meets each irreducible variety.
//!
//! The set's closure has components. The points of a component that the set lacks have a closure in turn,
//! its holes. The component is listed with inequations that remove the holes, and then whatever the set
//! has where those vanish.

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, Ring};

use crate::QuasiVariety;
use crate::prime::Prime;

/// Where a point lies with respect to a set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Inside,
    Outside,
}

/// How a set meets an irreducible variety.
#[derive(Clone)]
pub(super) struct Membership<K: CharZero> {
    /// The side of its generic point.
    pub(super) generic: Side,
    /// Smaller varieties, outside of which all its points are on that side.
    pub(super) exceptions: Vec<Prime<K>>,
}

pub(super) type Oracle<'a, K> = &'a mut dyn FnMut(&Prime<K>) -> Result<Membership<K>>;

/// The pieces of a set by falling dimension, and the closure of each.
pub(super) struct Strata<K: CharZero> {
    pub(super) pieces: Vec<QuasiVariety<K>>,
    pub(super) closures: Vec<Prime<K>>,
}

impl<K: CharZero> Strata<K> {
    /// Whether a variety, no larger than any so far, is listed already or is a point of a piece.
    fn covers(&self, prime: &Prime<K>, budget: &Budget) -> Result<bool> {
        let peers = self.closures.partition_point(|other| other.dimension() > prime.dimension());
        let mut is_covered = prime.lies_in_any(&self.closures[peers..], budget)?;
        for piece in self.pieces.iter().filter(|_| prime.dimension() == 0) {
            is_covered = is_covered || prime.satisfies(piece.equations(), piece.inequations(), budget)?;
        }
        Ok(is_covered)
    }
}

/// An inequation that removes a hole from a variety.
struct Cut<K: CharZero> {
    inequation: Polynomial<K>,
    /// The components of its zeros on the variety that are in no hole, and so are removed needlessly.
    excess: Vec<Prime<K>>,
}

/// The oracle, and what it has answered.
struct Stratifier<'a, 'o, K: CharZero> {
    oracle: Oracle<'o, K>,
    known: Vec<(Prime<K>, Membership<K>)>,
    ring: &'a Ring<K>,
    budget: &'a Budget,
}

pub(super) fn stratify<K: CharZero>(
    ring: &Ring<K>,
    oracle: Oracle<'_, K>,
    budget: &Budget,
) -> Result<Strata<K>> {
    let mut stratifier = Stratifier { oracle, known: Vec::new(), ring, budget };
    let mut pending = stratifier.closure(vec![Prime::from_links(ring, Vec::new())], Side::Inside)?;
    let mut strata = Strata { pieces: Vec::new(), closures: Vec::new() };
    while let Some(prime) = take_largest(&mut pending) {
        if strata.covers(&prime, budget)? {
            continue;
        }
        let holes = stratifier.closure(vec![prime.clone()], Side::Outside)?;
        let mut inequations = Vec::new();
        for hole in &holes {
            // An earlier inequation may have removed this hole too.
            if hole.satisfies(&[], &inequations, budget)? {
                let Cut { inequation, excess } = stratifier.best_cut(&prime, hole, &holes)?;
                inequations.push(inequation);
                excess.iter().try_for_each(|part| stratifier.record_inside(part, &holes))?;
                pending.extend(excess);
            }
        }
        pending.extend(stratifier.closure(holes, Side::Inside)?);
        inequations.arrange_by(Polynomial::canonical_cmp);
        strata.pieces.push(QuasiVariety::new(
            ring,
            prime.basis(budget)?.polynomials().to_vec(),
            inequations,
        )?);
        strata.closures.push(prime);
    }
    Ok(strata)
}

fn take_largest<K: CharZero>(primes: &mut Vec<Prime<K>>) -> Option<Prime<K>> {
    (0..primes.len()).min_by_key(|&i| primes[i].codimension()).map(|i| primes.remove(i))
}

impl<K: CharZero> Stratifier<'_, '_, K> {
    /// The index in `known` of this variety. The oracle is asked if it is new.
    fn look_up(&mut self, prime: &Prime<K>) -> Result<usize> {
        self.budget.check()?;
        for (index, (other, _)) in self.known.iter().enumerate() {
            if other.dimension() == prime.dimension() && prime.lies_in(other, self.budget)? {
                return Ok(index);
            }
        }
        let membership = (self.oracle)(prime)?;
        debug_assert!(membership.exceptions.iter().all(|smaller| smaller.dimension() < prime.dimension()));
        self.known.push((prime.clone(), membership));
        self.budget.report("strata", self.known.len() as u64, None);
        Ok(self.known.len() - 1)
    }

    /// Notes, without the oracle, that the set has all of `part` but for its points in `holes`.
    fn record_inside(&mut self, part: &Prime<K>, holes: &[Prime<K>]) -> Result<()> {
        let mut exceptions = Vec::new();
        for hole in holes.iter().filter(|_| part.dimension() > 0) {
            exceptions.extend(part.section(
                self.ring,
                hole.basis(self.budget)?.polynomials(),
                &[],
                self.budget,
            )?);
        }
        self.known.push((part.clone(), Membership { generic: Side::Inside, exceptions }));
        Ok(())
    }

    /// The components of the closure of those points of `pending` that lie on this `side` of the set.
    fn closure(&mut self, mut pending: Vec<Prime<K>>, side: Side) -> Result<Vec<Prime<K>>> {
        let (mut components, mut seen) = (Vec::new(), Vec::new());
        while let Some(prime) = take_largest(&mut pending) {
            if prime.lies_in_any(&components, self.budget)? {
                continue;
            }
            let index = self.look_up(&prime)?;
            let (prime, membership) = &self.known[index];
            if membership.generic == side {
                components.push(prime.clone());
            } else if !seen.contains(&index) {
                seen.push(index);
                pending.extend_from_slice(&membership.exceptions);
            }
        }
        Ok(components)
    }

    /// Of the lowest elements of the basis of `hole` that do not vanish on `prime`, the one with the least
    /// excess.
    fn best_cut(&self, prime: &Prime<K>, hole: &Prime<K>, holes: &[Prime<K>]) -> Result<Cut<K>> {
        let mut generators = hole.basis(self.budget)?.polynomials().to_vec();
        generators.arrange_by(Polynomial::canonical_cmp);
        let mut best: Option<Cut<K>> = None;
        for f in generators {
            if let Some(best) = &best
                && (best.excess.is_empty() || best.inequation.total_degree() < f.total_degree())
            {
                break;
            }
            if prime.contains(&f, self.budget)? {
                continue;
            }
            let cut = self.cut(prime, f, holes)?;
            if best.as_ref().is_none_or(|best| cut.excess.len() < best.excess.len()) {
                best = Some(cut);
            }
        }
        best.ok_or_else(|| Error::new(ErrorKind::Internal, "a hole is all of its variety"))
    }

    fn cut(&self, prime: &Prime<K>, inequation: Polynomial<K>, holes: &[Prime<K>]) -> Result<Cut<K>> {
        let mut excess = Vec::new();
        for part in prime.section(self.ring, std::slice::from_ref(&inequation), &[], self.budget)? {
            if !part.lies_in_any(holes, self.budget)? {
                excess.push(part);
            }
        }
        Ok(Cut { inequation, excess })
    }
}
