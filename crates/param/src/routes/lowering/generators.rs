//! New parameters from the field of the coordinates: as many of its elements as its dimension make a
//! proper parametrization if they have the same fibres as the map.

use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, RationalFunction};

use super::generic_fibre::Fibres;
use crate::Parametrization;
use crate::composition::candidates::{choices, ranked, total_degree};
use crate::composition::{Composition, degree_in};
use crate::modular::fibre::probable_degree;
use crate::parametrization::homogeneous;
use crate::routes::kernel::{Kernel, SearchLimits};

/// The denominators over which functions that are constant on fibres are sought.
const MOST_DENOMINATORS: usize = 6;

/// The coefficients of the generic fibre's reduced basis generate the field. Over their denominators and
/// the factors of those, linear algebra finds all other members of no higher degree.
pub(super) fn of_least_degree<K: CharZero>(
    map: &Parametrization<K>,
    degree: u64,
    budget: &Budget,
) -> Result<Option<Composition<K>>> {
    let mut fibres = Fibres::new(map, degree, MonomialOrder::Grevlex, budget)?;
    let mut pool =
        ranked(fibres.coefficients()?.into_iter().flatten().chain(map.functions().iter().cloned()))?;
    let denominators = denominators(map, &pool, budget)?;
    for bound in 1..=pool.iter().map(total_degree).max().unwrap_or(0) {
        for denominator in denominators.iter().filter(|denominator| denominator.total_degree() <= bound) {
            pool.extend(fibres.invariants(denominator, bound)?);
        }
        pool = ranked(pool)?;
        let low: Vec<_> = pool.iter().filter(|f| total_degree(f) <= bound).cloned().collect();
        let is_new = |choice: &[usize]| {
            choice.is_sorted_by(|a, b| a < b) && total_degree(&low[choice[choice.len() - 1]]) == bound
        };
        let groups = vec![low.clone(); map.parameter_count()];
        if let Some(found) = first_that_generates(map, degree, choices(&groups, is_new), budget)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// 1, and the first few denominators of `functions` and their factors.
fn denominators<K: CharZero>(
    map: &Parametrization<K>,
    functions: &[RationalFunction<K>],
    budget: &Budget,
) -> Result<Vec<Polynomial<K>>> {
    let mut denominators = vec![map.parameter_ring().one()];
    for f in functions {
        let factorization = f.denominator().factor(budget)?;
        for candidate in factorization.factors().iter().map(|(factor, _)| factor).chain([f.denominator()]) {
            if denominators.len() < MOST_DENOMINATORS && !denominators.contains(candidate) {
                denominators.push(candidate.clone());
            }
        }
    }
    Ok(denominators)
}

/// One coefficient of each element of the generic fibre's lex basis.
pub(super) fn from_triangular_basis<K: CharZero>(
    map: &Parametrization<K>,
    degree: u64,
    budget: &Budget,
) -> Result<Option<Composition<K>>> {
    let groups = Fibres::new(map, degree, MonomialOrder::Lex, budget)?.coefficients()?;
    if groups.len() != map.parameter_count() {
        return Ok(None);
    }
    let groups = groups.into_iter().map(ranked).try_vec()?;
    first_that_generates(map, degree, choices(&groups, |_| true), budget)
}

/// For the total map of a family with `count` parameters: as many of `inner` and the coordinates that, with the constants,
/// generate the field of `inner`.
pub(super) fn beside_constants<K: CharZero>(
    map: &Parametrization<K>,
    inner: &[RationalFunction<K>],
    count: usize,
    budget: &Budget,
) -> Result<Option<Composition<K>>> {
    let constants = map.parameters()?.split_off(count);
    let mut pool = ranked(inner.iter().chain(map.functions()).cloned())?;
    pool.retain(|f| (0..count).any(|parameter| degree_in(f, parameter) > 0));
    let groups = vec![pool; count];
    let choices = choices(&groups, |choice| choice.is_sorted_by(|a, b| a < b));
    let with_constants = choices.map(|choice| [choice, constants.clone()].concat());
    first_that_generates(map, super::finite_degree(inner, budget)?, with_constants, budget)
}

fn first_that_generates<K: CharZero>(
    map: &Parametrization<K>,
    degree: u64,
    choices: impl Iterator<Item = Vec<RationalFunction<K>>>,
    budget: &Budget,
) -> Result<Option<Composition<K>>> {
    for inner in choices {
        // Equal degrees put the coordinates in the new field only if that lies in the old one, which is unproved.
        if probable_degree(&inner, budget)? != Some(degree)
            || probable_degree(&[&inner[..], map.functions()].concat(), budget)? != Some(degree)
        {
            continue;
        }
        let kernel = Kernel { forms: &homogeneous(&inner, budget)?, ring: map.parameter_ring(), budget };
        let outer = map.functions().iter().map(|f| kernel.express(f, SearchLimits::NONE));
        if let Some(outer) = outer.collect::<Result<_>>()? {
            return Ok(Some(Composition { outer, inner }));
        }
    }
    Ok(None)
}
