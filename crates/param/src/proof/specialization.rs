//! That what is true of a family's general member is true of those that meet a condition.

use std::collections::BTreeMap;

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_groebner::GroebnerBasis;
use luroth_poly::internal::Terms;
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, RationalFunction, Ring};

use super::rank::{bareiss, jacobian_numerators};
use crate::modular::jacobian::small_integers;
use crate::options::proving;
use crate::relation::{Relation, degree_product};
use crate::{Condition, Parametrization};

/// The points at which a condition is found, of which the simplest is kept.
const POINTS: usize = 5;

/// The same for coefficients.
const CANDIDATES: usize = 16;

/// The parameters at which to give up. The bad ones lie on a hypersurface.
const MOST_POINTS: usize = 1000;

/// For the implicit ideal.
///
/// Take a basis of the graph in which the constants rank last, and for each least leading monomial in the other variables one
/// element. Where their leading coefficients do not vanish, they are a basis of the member's graph (Kapur, Sun and Wang, *A New
/// Algorithm for Computing Comprehensive Gröbner Systems*, theorem 4.3). Its part in the coordinates is the member's ideal.
pub(crate) fn of_ideal<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Condition<K>> {
    let mut condition = Condition::always(map.constant_ring()?);
    if !map.is_family() {
        return Ok(condition);
    }
    let graph = map.graph_ring()?;
    let lengths = [1 + map.parameter_count(), map.functions().len(), map.constants().len()];
    let order = MonomialOrder::Block(lengths.map(|length| (length, MonomialOrder::Grevlex)).into());
    let inverse = graph.fresh_name("inverse", &[]);
    let ring = Ring::new(map.field().clone(), [&inverse].into_iter().chain(graph.variables()), order)?;
    let mut generators = map.graph_equations(&ring)?;
    generators.push(map.poles(budget)?.to_ring(&ring)?.shifted(0, 1)?.minus(&ring.one()));
    let basis = GroebnerBasis::new_with(&ring, &generators, &proving(budget))?;

    let mut leading = BTreeMap::<&[u32], Vec<Polynomial<K>>>::new();
    for g in basis.polynomials() {
        let (monomial, coefficient) = leading_part(g, &map.constant_ring()?);
        leading.entry(monomial).or_default().push(coefficient);
    }
    let is_multiple = |a: &[u32], b: &[u32]| a != b && a.iter().zip(b).all(|(a, b)| a >= b);
    let mut choices: Vec<_> =
        leading.iter().filter(|(a, _)| !leading.keys().any(|b| is_multiple(a, b))).collect();
    choices.arrange_by_key(|(_, coefficients)| coefficients.len());
    for (_, coefficients) in choices {
        let extended = coefficients.iter().map(|f| condition.clone().and_nonzero(f, budget));
        condition = simplest(extended.try_vec()?)?;
    }
    Ok(condition)
}

/// The leading monomial in the variables before the constants, and its coefficient.
fn leading_part<'a, K: CharZero>(g: &'a Polynomial<K>, constants: &Ring<K>) -> (&'a [u32], Polynomial<K>) {
    let count = g.ring().variables().len() - constants.variables().len();
    let (leading, mut coefficient) = (&g.monomial(0)[..count], Terms::new(constants));
    for (monomial, c) in g.terms().take_while(|(monomial, _)| monomial.starts_with(leading)) {
        coefficient.push(monomial[count..].iter().copied(), c.clone());
    }
    (leading, coefficient.finish())
}

/// For the relations of an inverse, and so for the independence of the parameters and the degree. The `denominators` of a
/// proper map's formulas are kept from vanishing on the member.
///
/// At one point of the member no initial vanishes at any solution, and the solutions are simple and no poles. That then holds at
/// its general point. There the solutions are limits of the general member's, so each gives the point, and nothing else does.
pub(crate) fn of_relations<K: CharZero>(
    map: &Parametrization<K>,
    relations: &[Relation<K>],
    denominators: &[&Polynomial<K>],
    budget: &Budget,
) -> Result<Condition<K>> {
    let (ring, poles) = (map.parameter_ring(), map.poles(budget)?);
    if map.is_family() && degree_product(relations) == 1 {
        return of_linear_relations(map, relations, denominators, budget);
    }
    at_some_point(map, budget, |point| {
        let variable = |index: usize| ring.variable(index).map(RationalFunction::from);
        let parameters = (0..map.parameter_count()).map(variable);
        let coordinates = map.functions().iter().map(|f| f.substitute(point, budget));
        let constants = (map.parameter_count()..ring.variables().len()).map(variable);
        let values = parameters.chain(coordinates).chain(constants).try_vec()?;
        let (mut chain, mut nonzero) = (Vec::new(), Vec::new());
        for relation in relations {
            let [link, _] = RationalFunction::from(relation.polynomial().clone())
                .substitute_unreduced(&values, budget)?;
            nonzero.push(norm(link.coefficient_in(relation.parameter(), relation.degree()), &chain, budget)?);
            let slope = link.derivative(relation.parameter());
            chain.push((relation.parameter(), link));
            nonzero.push(norm(slope, &chain, budget)?);
        }
        nonzero.push(norm(poles.clone(), &chain, budget)?);
        Ok(nonzero)
    })
}

/// A member is proper as long as it is defined and no initial vanishes on all of it. For that one coefficient of each suffices.
fn of_linear_relations<K: CharZero>(
    map: &Parametrization<K>,
    relations: &[Relation<K>],
    denominators: &[&Polynomial<K>],
    budget: &Budget,
) -> Result<Condition<K>> {
    let (count, constants) = (map.parameter_count(), map.constant_ring()?);
    let variable = |index: usize| map.parameter_ring().variable(index).map(RationalFunction::from);
    let mut values = (0..map.parameter_ring().variables().len()).map(variable).try_vec()?;
    values.splice(count..count, map.functions().iter().cloned());
    let on_member = |f: Polynomial<K>, values| {
        RationalFunction::from(f).substitute_unreduced(values, budget).map(|[top, _]| top)
    };
    let initials = relations.iter().map(|relation| on_member(relation.initial(), &values[..]));
    let others = denominators.iter().map(|&f| on_member(f.clone(), &values[count..]));

    let mut condition = Condition::always(constants.clone());
    for f in [map.poles(budget)].into_iter().chain(initials).chain(others) {
        let mut coefficients = BTreeMap::new();
        for (monomial, c) in f?.terms() {
            let coefficient =
                coefficients.entry(monomial[..count].to_vec()).or_insert_with(|| Terms::new(&constants));
            coefficient.push(monomial[count..].iter().copied(), c.clone());
        }
        let mut coefficients: Vec<_> = coefficients.into_values().map(Terms::finish).collect();
        coefficients.arrange_by_key(|f| (f.term_count(), f.total_degree()));
        // Their sum, the value where all parameters are 1, may be simpler than any.
        coefficients.insert(0, coefficients.iter().cloned().fold(constants.zero(), Polynomial::plus));
        let extended = coefficients
            .iter()
            .filter(|f| !f.is_zero())
            .take(CANDIDATES)
            .map(|f| condition.clone().and_nonzero(f, budget));
        condition = simplest(extended.try_vec()?)?;
    }
    Ok(condition)
}

/// A member of the ideal of `f` and a chain, which is free of the chain's variables.
fn norm<K: CharZero>(
    f: Polynomial<K>,
    chain: &[(usize, Polynomial<K>)],
    budget: &Budget,
) -> Result<Polynomial<K>> {
    chain.iter().rev().try_fold(f, |f, (variable, link)| {
        match (f.degree_in(*variable), link.degree_in(*variable)) {
            (0, _) => Ok(f),
            (_, 0) => Ok(f.ring().zero()),
            _ => f.resultant(link, *variable, budget),
        }
    })
}

/// For the member to be defined, and to have at least this dimension: a minor of its Jacobian matrix at one point.
pub(crate) fn of_rank<K: CharZero>(
    map: &Parametrization<K>,
    rank: usize,
    budget: &Budget,
) -> Result<Condition<K>> {
    let matrix = jacobian_numerators(map, budget)?;
    at_some_point(map, budget, |point| {
        let point: Vec<_> = point.iter().map(|value| value.numerator().clone()).collect();
        let row =
            |row: &Vec<Polynomial<K>>| row.iter().map(|entry| entry.substitute(&point, budget)).collect();
        let found = bareiss(matrix.iter().map(row).try_vec()?, budget)?;
        Ok(if found.rank < rank {
            vec![map.parameter_ring().zero()]
        } else {
            found.minor.into_iter().collect()
        })
    })
}

/// The simplest condition that `nonzero` gives at a few points with integer parameters, and that keeps the map defined there.
/// A point is of no use if one of its polynomials is zero.
fn at_some_point<K: CharZero>(
    map: &Parametrization<K>,
    budget: &Budget,
    nonzero: impl Fn(&[RationalFunction<K>]) -> Result<Vec<Polynomial<K>>>,
) -> Result<Condition<K>> {
    let (ring, always) = (map.parameter_ring(), Condition::always(map.constant_ring()?));
    if !map.is_family() {
        return Ok(always);
    }
    let (poles, mut found) = (map.poles(budget)?, Vec::new());
    for (tried, integers) in small_integers(map.parameter_count()).enumerate().take(MOST_POINTS) {
        if tried >= POINTS && !found.is_empty() {
            break;
        }
        let parameters = integers.iter().map(|&value| Ok(ring.scalar(ring.field().integer(value))));
        let constants = (integers.len()..ring.variables().len()).map(|constant| ring.variable(constant));
        let point = parameters.chain(constants).try_vec()?;
        let mut all = vec![poles.substitute(&point, budget)?];
        if !all[0].is_zero() {
            all.extend(nonzero(&point.into_iter().map(Into::into).collect::<Vec<_>>())?);
        }
        if !all.iter().any(Polynomial::is_zero) {
            found.push(all.iter().try_fold(always.clone(), |condition, f| condition.and_nonzero(f, budget))?);
        }
    }
    simplest(found)
}

fn simplest<K: CharZero>(conditions: Vec<Condition<K>>) -> Result<Condition<K>> {
    let none = || Error::new(ErrorKind::Internal, "an answer holds for no member of its family");
    conditions.into_iter().min_by_key(Condition::size).ok_or_else(none)
}

#[cfg(test)]
mod tests {
    use luroth_arith::Rational;

    use super::*;
    use crate::testing::map;

    /// Those of −2, …, 2 that a condition on one constant refuses.
    fn refused(condition: Result<Condition>) -> Vec<i32> {
        let condition = condition.unwrap();
        (-2..=2)
            .filter(|&value| !condition.holds_at(&[Rational::from(value)], &Budget::default()).unwrap())
            .collect()
    }

    #[test]
    fn a_member_with_another_ideal_is_refused() {
        let refused = |text| refused(of_ideal(&map(text), &Budget::default()));
        assert_eq!(refused("r(t) = (t, t^2 + a)"), [0; 0]);
        // A point, a line that the equation has twice, a base point, and no map at all.
        assert_eq!(refused("r(t) = ((a - 1)*t, (a - 1)*t^2)"), [1]);
        assert_eq!(refused("r(t) = (t^2, (a + 1)*t^3)"), [-1]);
        assert!(refused("r(t) = (t^2/(t - a), t/(t - a))").contains(&0));
        assert_eq!(refused("r(t) = (t/(a - 2), t^2)"), [2]);
    }

    #[test]
    fn a_member_with_another_degree_is_refused() {
        let refused = |text| {
            let family = map(text);
            refused(of_relations(
                &family,
                family.inversion_map().unwrap().relations(),
                &[],
                &Budget::default(),
            ))
        };
        assert_eq!(refused("r(t) = (t^2, t^4 + a*t)"), [0]);
        // A solution goes to infinity, and one becomes a pole.
        assert!(refused("x(t) = (a - 1)*t^2 + t").contains(&1));
        let cancelled = refused("x(t) = (t^2 - 4)/(t - a)");
        assert!(cancelled.contains(&2) && cancelled.contains(&-2));
    }

    #[test]
    fn a_member_of_a_lower_dimension_is_refused() {
        let family = map("r(u, v, w) = (u + w + v, u + w + a*v)");
        assert_eq!(refused(of_rank(&family, 2, &Budget::default())), [1]);
        assert_eq!(of_rank(&family, 3, &Budget::default()).unwrap_err().kind(), ErrorKind::Internal);
    }
}
