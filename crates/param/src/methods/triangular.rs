//! What both of Gao and Chou's papers derive from the triangular relations B₁, …, B_d. Each theorem has
//! its number in the paper on Gröbner bases, and then in that on characteristic sets.

use std::collections::BTreeMap;

use luroth_arith::internal::Route;
use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::internal::Terms;
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction};

use super::Elimination;
use crate::Parametrization;
use crate::composition::candidates::{choices, ranked};
use crate::composition::{Composition, Lowered, Lowering};
use crate::modular::jacobian::small_integers;
use crate::proof::inverse::{Known, are_relations, unproved_relations};
use crate::proof::rank::require_dimension;
use crate::relation::{Relation, degree_product, generic_fibre};

/// About the size of the parameters of the points at which M is tested. Few such points are special.
const POINT_SIZE: usize = 1000;

impl Elimination {
    /// Theorem 13 or lemma 3.5: the dimension is the number of relations. Theorem 18 or 3.9: if the parameters
    /// are independent, the product of their degrees is that of the map. Both are proved.
    pub(crate) fn dimension_and_degree<K: CharZero>(
        self,
        map: &Parametrization<K>,
        budget: &Budget,
    ) -> Result<(usize, Option<u64>)> {
        let relations = self.relations(map, budget)?;
        require_dimension(map, relations.len(), budget)?;
        let is_independent = relations.len() == map.parameter_count();
        Ok((relations.len(), is_independent.then(|| proved_degree(map, &relations, budget)).transpose()?))
    }

    pub(crate) fn independent_parameters<K: CharZero>(
        self,
        map: &Parametrization<K>,
        budget: &Budget,
    ) -> Result<Parametrization<K>> {
        fix_free_parameters(map, &self.relations(map, budget)?, budget)
    }

    /// Theorem 19 or 3.10 for a curve, and the method of example 3.13 otherwise, for as long as the degree falls.
    pub(crate) fn lowered<K: CharZero>(
        self,
        map: &Parametrization<K>,
        budget: &Budget,
    ) -> Result<Lowered<K>> {
        let mut relations = self.relations(map, budget)?;
        let start = fix_free_parameters(map, &relations, budget)?;
        if start.parameter_count() < map.parameter_count() {
            relations = self.relations(&start, budget)?;
        }
        let step = |map: &Parametrization<K>| {
            let degree = degree_product(&relations);
            let groups =
                if degree > 1 { coefficient_ratios(map, &relations, budget)? } else { vec![Vec::new()] };
            for inner in choices(&groups, |_| true) {
                let Some(outer) = self.outer_map(map, &inner, budget)? else { continue };
                let outer_relations = self.relations(&map.with_functions(outer.clone())?, budget)?;
                if degree_product(&outer_relations) < degree {
                    relations = outer_relations;
                    return Ok(Lowering::Step(Composition { outer, inner }));
                }
            }
            Ok(Lowering::End { degree: proved_degree(map, &relations, budget)?, is_proved: true })
        };
        Lowered::by_steps(&start, step, budget)
    }

    /// Each coordinate as a function of the new parameters `inner`, if it is one: eliminating the old
    /// parameters then leaves one equation, which is linear in the coordinate.
    fn outer_map<K: CharZero>(
        self,
        map: &Parametrization<K>,
        inner: &[RationalFunction<K>],
        budget: &Budget,
    ) -> Result<Option<Vec<RationalFunction<K>>>> {
        let (ring, coordinate) = (map.parameter_ring(), inner.len());
        let mut names = Vec::new();
        (0..=coordinate).for_each(|_| names.push(ring.fresh_name("s", &names)));
        let sources: Vec<_> = (0..coordinate).map(Some).collect();
        let outer_function = |f: &RationalFunction<K>| {
            let graph = Parametrization::new(&names, [inner, std::slice::from_ref(f)].concat())?;
            match &self.implicit_basis(&graph, budget)?[..] {
                [equation] if equation.degree_in(coordinate) == 1 => {
                    let [constant, slope] = [0, 1]
                        .map(|power| equation.coefficient_in(coordinate, power).relabelled(ring, &sources));
                    RationalFunction::from_coprime(-&constant, slope).map(Some)
                }
                _ => Ok(None),
            }
        };
        map.functions().iter().map(outer_function).collect()
    }
}

fn proved_degree<K: CharZero>(
    map: &Parametrization<K>,
    relations: &[Relation<K>],
    budget: &Budget,
) -> Result<u64> {
    are_relations(map, relations, Known::Nothing, budget)?
        .then(|| degree_product(relations))
        .ok_or_else(unproved_relations)
}

/// For each relation, the quotients of its coefficients by its leading one that are not constant, as
/// functions of the parameters and the simplest first.
fn coefficient_ratios<K: CharZero>(
    map: &Parametrization<K>,
    relations: &[Relation<K>],
    budget: &Budget,
) -> Result<Vec<Vec<RationalFunction<K>>>> {
    let (ring, count) = (map.parameter_ring(), map.parameter_count());
    let ratios = |equation: &Polynomial<K>| {
        let mut by_monomial = BTreeMap::new();
        for (monomial, c) in equation.terms() {
            let (own, general) = monomial.split_at(count);
            by_monomial
                .entry(own)
                .or_insert_with(|| Terms::new(ring))
                .push(general.iter().copied(), c.clone());
        }
        let mut coefficients: Vec<_> = by_monomial.into_values().map(Terms::finish).collect();
        let leading = coefficients.pop().unwrap_or_else(|| ring.one());
        ranked(coefficients.into_iter().map(|c| RationalFunction::new(c, leading.clone(), budget)).try_vec()?)
    };
    generic_fibre(map, relations, budget)?.iter().map(ratios).collect()
}

/// Theorem 14 or 3.7: the parameters without a relation are fixed at integers that leave a polynomial M
/// nonzero on the variety. The rank of the Jacobian checks the result.
fn fix_free_parameters<K: CharZero>(
    map: &Parametrization<K>,
    relations: &[Relation<K>],
    budget: &Budget,
) -> Result<Parametrization<K>> {
    require_dimension(map, relations.len(), budget)?;
    let (kept, free): (Vec<usize>, Vec<usize>) = (0..map.parameter_count())
        .partition(|&parameter| relations.iter().any(|relation| relation.parameter() == parameter));
    if free.is_empty() {
        return Ok(map.clone());
    }
    let restricted = Route::new("free parameters by theorem 14 or 3.7", budget).run(|| {
        // One point of the variety at which M does not vanish is enough.
        let points = small_integers(map.parameter_count()).skip(POINT_SIZE);
        for (values, parameters) in small_integers(free.len()).zip(points) {
            let parameters: Vec<_> = parameters.iter().map(|&n| map.field().integer(n)).collect();
            let point = match map.evaluate_within(&parameters, budget) {
                Err(error) if error.kind() == ErrorKind::DivisionByZero => continue,
                point => point?,
            };
            if is_m_nonzero(map, relations, free.iter().copied().zip(values.iter().copied()), &point, budget)?
            {
                return map.restricted(&kept, &values, budget);
            }
        }
        Ok(None)
    })?;
    let restricted =
        restricted.ok_or_else(|| Error::new(ErrorKind::Internal, "no integers keep the variety"))?;
    require_dimension(&restricted, relations.len(), budget)?;
    Ok(restricted)
}

/// Whether M is nonzero at a `point` of the variety and these values of the free parameters.
///
/// M is the product of the initials and the denominators, each made free of the other parameters by
/// resultants with the relations (lemma 4.4).
fn is_m_nonzero<K: CharZero>(
    map: &Parametrization<K>,
    relations: &[Relation<K>],
    free_values: impl Iterator<Item = (usize, i64)>,
    point: &[K::Element],
    budget: &Budget,
) -> Result<bool> {
    let (ring, field) = (map.parameter_ring(), map.field());
    let mut values = (0..map.parameter_count()).map(|v| ring.variable(v)).try_vec()?;
    free_values.for_each(|(parameter, value)| values[parameter] = ring.scalar(field.integer(value)));
    values.extend(point.iter().map(|x| ring.scalar(x.clone())));
    let specialized = |f: &Polynomial<K>| f.substitute(&values, budget);
    let has_nonzero_norm = |f: &Polynomial<K>, below: &[Relation<K>]| {
        let mut norm = specialized(f)?;
        for relation in below.iter().rev() {
            if norm.degree_in(relation.parameter()) > 0 {
                norm = norm.resultant(&specialized(relation.polynomial())?, relation.parameter(), budget)?;
            }
        }
        debug_assert!(norm.is_constant());
        Ok::<_, Error>(!norm.is_zero())
    };
    for (index, relation) in relations.iter().enumerate() {
        if !has_nonzero_norm(&relation.initial(), &relations[..index])? {
            return Ok(false);
        }
    }
    has_nonzero_norm(&map.poles(budget)?.to_ring(&map.graph_ring()?)?, relations)
}

#[cfg(test)]
mod tests {
    use luroth_arith::Rational;

    use super::*;
    use crate::proof::vanishing::all_vanish;
    use crate::testing::{function, map, relation};

    const BOTH: [Elimination; 2] = [Elimination::Groebner, Elimination::CharacteristicSet];

    /// The paper has v above u, and M = 2(x + 1)u.
    #[test]
    fn example_15_has_the_printed_relation_and_curve() {
        let twisted =
            map("params: v, u \n x = (u+v)/(u-v), y = (2*v^2+2*u^2)/(u-v)^2, z = (2*v^3+6*u^2*v)/(u-v)^3");
        let budget = Budget::default();
        let relations = Elimination::Groebner.relations(&twisted, &budget).unwrap();
        // Ours is reduced in another order of the coordinates, so the two agree on the curve.
        let printed = [relation(&twisted, "v", "(x + 1)*v + (-x + 1)*u")];
        assert_eq!(relations.iter().map(|r| (r.parameter(), r.degree())).collect::<Vec<_>>(), [(0, 1)]);
        let cross = relations[0].polynomial().resultant(printed[0].polynomial(), 0, &budget).unwrap();
        assert!(all_vanish(&[cross], &twisted.graph_functions().unwrap(), &budget).unwrap());
        let is_nonzero = |u: i64, x: i64| {
            let point = [x, x * x + 1, x * x * x - 1].map(Rational::from);
            is_m_nonzero(&twisted, &printed, [(1, u)].into_iter(), &point, &budget).unwrap()
        };
        assert_eq!([is_nonzero(1, 2), is_nonzero(0, 2), is_nonzero(1, -1)], [true, false, false]);
        let printed = map("x = (v + 1)/(1 - v), y = (2*v^2 + 2)/(1 - v)^2, z = (2*v^3 + 6*v)/(1 - v)^3");
        assert_eq!(Elimination::Groebner.independent_parameters(&twisted, &budget), Ok(printed));
    }

    #[test]
    fn chain_3_6_1_has_the_printed_relation_and_any_integer_serves() {
        let (twisted, budget) = (map("x = u + v, y = (u + v)^2 - 1, z = (u + v)^3 + 1"), Budget::default());
        let relations = Elimination::CharacteristicSet.relations(&twisted, &budget).unwrap();
        assert_eq!(relations.len(), 1);
        assert_eq!(relations[0].polynomial(), relation(&twisted, "v", "v + u - x").polynomial());
        let free = 1 - relations[0].parameter();
        for value in -1..=1 {
            assert!(
                is_m_nonzero(
                    &twisted,
                    &relations,
                    [(free, value)].into_iter(),
                    &[2, 3, 9].map(Rational::from),
                    &budget
                )
                .unwrap()
            );
        }
    }

    #[test]
    fn example_3_12_has_the_printed_parameter_and_cubic() {
        let w = "(s^6 - 3*s^5 + 3*s^4 + 3*s^2 + 3*s + 1)";
        let sextic = map(&format!(
            "x = (8*s^6 - 12*s^5 + 32*s^3 + 24*s^2 + 12*s)/{w}, y = (24*s^5 + 54*s^4 - 54*s^3 - 54*s^2 + 30*s)/{w}"
        ));
        let cubic = map(
            "x = (8*s^3 + 12*s^2 - 36*s + 16)/(s^3 + 3*s^2 - 3*s), y = (-24*s^2 + 78*s - 54)/(s^3 + 3*s^2 - 3*s)",
        );
        let (printed, budget) = (function(&sextic, "(s^2 + 1)/(1 - s)"), Budget::default());
        for method in BOTH {
            let ratios =
                coefficient_ratios(&sextic, &method.relations(&sextic, &budget).unwrap(), &budget).unwrap();
            assert!(
                ratios[0]
                    .iter()
                    .any(|ratio| ratio.times(&printed.reciprocal().unwrap(), &budget).unwrap().is_constant()),
                "{ratios:?}"
            );
            let outer = method.outer_map(&sextic, std::slice::from_ref(&printed), &budget);
            assert_eq!(outer, Ok(Some(cubic.functions().to_vec())));
        }
    }

    #[test]
    fn example_3_13_has_the_printed_outer_map() {
        let (cone, budget) = (map("x = u^2 - v^2, y = 2*u*v, z = u^2 + v^2"), Budget::default());
        let printed = map("x = u - u*v^2, y = 2*u*v, z = u*v^2 + u");
        for method in BOTH {
            let outer = |inner: [&str; 2]| {
                method.outer_map(&cone, &inner.map(|text| function(&cone, text)), &budget).unwrap()
            };
            assert_eq!(outer(["u^2", "v/u"]).as_deref(), Some(printed.functions()));
            assert_eq!(outer(["u^2", "v^2"]), None, "y is no function of these");
            assert_eq!(outer(["u^2", "u^4"]), None, "these are dependent");
        }
    }

    #[test]
    fn relations_of_too_high_a_degree_give_no_degree() {
        let cusp = map("x = t^2, y = t^3");
        assert_eq!(
            proved_degree(&cusp, &[relation(&cusp, "t", "t^2 - x")], &Budget::default()),
            Err(unproved_relations())
        );
    }
}
