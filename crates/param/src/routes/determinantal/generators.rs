//! The monomials that generate the module: lattice points of multiples of the Newton polytope.

use luroth_arith::internal::Random;
use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use crate::modular::polytope::Polytope;
use crate::modular::supports::ProductSupports;

/// Monomials at one level beyond which the linear algebra takes minutes for each prime.
const MOST_MONOMIALS: usize = 4000;

pub(super) struct Generators {
    polytope: Polytope,
    /// The polytope is moved a little this way, which makes the module Cohen–Macaulay.
    direction: Vec<i64>,
    /// The monomials of the first level, in the order of their generators.
    pub(super) first: Vec<Vec<u32>>,
}

impl Generators {
    /// `None` if the polytope is too large.
    pub(super) fn new<K: CharZero>(forms: &[Polynomial<K>], budget: &Budget) -> Result<Option<Self>> {
        let mut support: Vec<&[u32]> = forms.iter().flat_map(Polynomial::monomials).collect();
        support.sort_unstable();
        support.dedup();
        let Some(polytope) = Polytope::hull(&support, budget)? else { return Ok(None) };

        // The more points the first level keeps, the fewer generators come later.
        let (width, mut random) = (support[0].len(), Random::new(0));
        let mut best = Self { polytope, direction: vec![-1; width], first: Vec::new() };
        for attempt in 0..=width {
            let direction: Vec<i64> =
                (0..width).map(|_| if attempt == 0 { -1 } else { random.signed(99) }).collect();
            for direction in [direction.clone(), direction.iter().map(|d| -d).collect()] {
                let Some(points) = best.polytope.points(1, &direction, MOST_MONOMIALS, budget)? else {
                    return Ok(None);
                };
                if points.len() > best.first.len() {
                    (best.first, best.direction) = (points, direction);
                }
            }
        }
        Ok(Some(best))
    }

    /// The same with all points of the polytope, which are more than are needed but more often hold neighbours.
    pub(super) fn unmoved(mut self, budget: &Budget) -> Result<Option<Self>> {
        self.direction.clear();
        Ok(self.polytope.points(1, &[], MOST_MONOMIALS, budget)?.map(|first| Self { first, ..self }))
    }

    /// Without base points, generators are needed up to this level, the peak of the module's h-vector.
    pub(super) fn peak(&self) -> usize {
        self.direction.len().saturating_sub(1) / 2
    }

    /// Adds a level, with new generators up to level `last`, and gives its size unless it is useless or too large.
    pub(super) fn extend(
        &self,
        supports: &mut ProductSupports,
        last: usize,
        budget: &Budget,
    ) -> Result<Option<usize>> {
        let (level, mut points) = (supports.levels().len(), None);
        if level <= last {
            points = self.polytope.points(level as u32 + 1, &self.direction, MOST_MONOMIALS, budget)?;
        }
        if level <= last && points.is_none() || !supports.extend(points.as_deref(), budget)? {
            return Ok(None);
        }
        Ok(Some(supports.levels()[level].len())
            .filter(|&size| size <= MOST_MONOMIALS && (size > 0 || level < last)))
    }
}
