//! The choice of the next variable, and of the equation that eliminates it.

use std::sync::Arc;

use luroth_arith::CharZero;
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

/// Which variables must go before which.
#[derive(Clone, Copy)]
pub(crate) enum Ranking<'a> {
    /// Whichever is cheapest goes next.
    Free,
    /// These go first, and otherwise the cheapest.
    Above(&'a [usize]),
    /// The ring's order.
    Given,
}

/// A variable, and the index of an equation of the least positive degree in it.
#[derive(Clone, Copy)]
pub(super) struct Pivot {
    pub(super) variable: usize,
    pub(super) equation: usize,
}

/// What speaks against a pivot, the weightiest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    /// The ranking lets only the lowest tier go.
    tier: usize,
    /// It is not linear with a constant initial.
    is_more_than_substitution: bool,
    needs_resultants: bool,
    /// About the sum of the total degrees of the resultants.
    growth: u64,
    degree: u64,
    initial_size: u64,
}

/// The cheapest pivot that the ranking allows, unless there is no equation.
pub(super) fn choose<K: CharZero>(equations: &[Arc<Polynomial<K>>], ranking: Ranking<'_>) -> Option<Pivot> {
    let degrees: Vec<Vec<u32>> = equations.iter().map(|f| f.degrees()).collect();
    let system = Equations { equations, degrees };
    let pivots = (0..system.degrees.first()?.len()).filter_map(|variable| system.pivot_for(variable));
    pivots.min_by_key(|&pivot| system.cost(pivot, ranking))
}

struct Equations<'a, K: CharZero> {
    equations: &'a [Arc<Polynomial<K>>],
    /// Of each equation in each variable.
    degrees: Vec<Vec<u32>>,
}

impl<K: CharZero> Equations<'_, K> {
    fn holding(&self, variable: usize) -> impl Iterator<Item = usize> {
        (0..self.equations.len()).filter(move |&i| self.degrees[i][variable] > 0)
    }

    /// The sum of the degrees of the terms of an equation's initial.
    fn initial_size(&self, equation: usize, variable: usize) -> u64 {
        let terms =
            self.equations[equation].monomials().filter(|m| m[variable] == self.degrees[equation][variable]);
        terms.map(|m| u64::from(m.iter().sum::<u32>() - m[variable])).sum()
    }

    fn pivot_for(&self, variable: usize) -> Option<Pivot> {
        let size = |&i: &usize| {
            (self.degrees[i][variable], self.initial_size(i, variable), self.equations[i].term_count())
        };
        self.holding(variable).min_by_key(size).map(|equation| Pivot { variable, equation })
    }

    fn cost(&self, Pivot { variable, equation }: Pivot, ranking: Ranking<'_>) -> Cost {
        let tier = match ranking {
            Ranking::Free => 0,
            Ranking::Above(first) => usize::from(!first.contains(&variable)),
            Ranking::Given => variable,
        };
        let degrees_of =
            |i: usize| [self.degrees[i][variable], self.equations[i].total_degree()].map(u64::from);
        let ([degree, total], initial_size) = (degrees_of(equation), self.initial_size(equation, variable));
        let resultant_degree =
            |[other, other_total]: [u64; 2]| (other * total).saturating_add(degree * other_total);
        let others = self.holding(variable).filter(|&i| i != equation);
        let growth = others.map(degrees_of).map(resultant_degree).fold(0, u64::saturating_add);
        // Keeping to the ring's order saves a change of order at the end.
        let is_greatest = self.degrees.iter().all(|degrees| degrees[..variable].iter().all(|&d| d == 0));
        Cost {
            tier,
            is_more_than_substitution: degree > 1 || initial_size > 0,
            needs_resultants: degree > 1 && growth > 0,
            growth: if is_greatest { growth } else { growth.saturating_mul(2) },
            degree,
            initial_size,
        }
    }
}
