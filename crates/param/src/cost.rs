//! Estimates of cost. They choose among routes that give the same answer, so no proof rests on them.

use luroth_arith::CharZero;
use luroth_poly::{Polynomial, RationalFunction};

/// Whether they have so few terms that elimination and substitution are likely to stay small.
pub(crate) fn is_sparse<K: CharZero>(functions: &[RationalFunction<K>]) -> bool {
    let terms = functions.iter().map(|f| f.numerator().term_count() + f.denominator().term_count());
    terms.sum::<usize>() <= 6 * functions.len()
}

pub(crate) fn term_count<K: CharZero>(polynomials: &[Polynomial<K>]) -> usize {
    polynomials.iter().map(Polynomial::term_count).sum()
}

/// How to test whether polynomials vanish on a map: by multiplying out, or at the points of a grid.
pub(crate) struct VanishingCost {
    /// Lane operations at one point.
    point_work: usize,
    is_sparse: bool,
    /// The largest grid that is worth using.
    pub(crate) most_points: usize,
}

impl VanishingCost {
    /// Beyond this many points the composite is surely sparse.
    const MOST_POINTS: usize = 400_000;

    /// Lane operations from which the primes are shared among threads.
    const PARALLEL_WORK: usize = 200_000;

    /// `forms` are `functions` over their common denominator.
    pub(crate) fn new<K: CharZero>(
        polynomials: &[Polynomial<K>],
        functions: &[RationalFunction<K>],
        forms: &[Polynomial<K>],
    ) -> Self {
        let is_nearly_monomial = term_count(forms) <= forms.len() + 2;
        Self {
            point_work: term_count(forms) + term_count(polynomials),
            is_sparse: is_sparse(functions),
            most_points: if is_nearly_monomial { 0 } else { Self::MOST_POINTS },
        }
    }

    pub(crate) fn is_worth_threads(&self, points: usize) -> bool {
        points.saturating_mul(self.point_work) >= Self::PARALLEL_WORK
    }

    /// The turn that multiplying out gets before a grid of this size, where it may be cheaper. Dense functions fill the grid, so
    /// they get a small share.
    pub(crate) fn turn_to_multiply_out(&self, points: usize) -> Option<u64> {
        let share = if self.is_sparse { 1 } else { 16 };
        self.is_worth_threads(points).then(|| points as u64 * self.point_work as u64 / share)
    }
}
