//! That triangular relations are those of least degree.
//!
//! Relations that vanish on the graph, with initials that do not, bound the map's degree from above.
//! If all their solutions give the same point, they bound it from below too.

use luroth_arith::internal::Route;
use luroth_arith::{Arithmetic, Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use super::vanishing::all_vanish;
use crate::Parametrization;
use crate::equations::solve_off_poles;
use crate::modular::fibre::{Specialization, probable_degree};
use crate::modular::sampling::{Sample, lanes_for, value_at};
use crate::options::proving;
use crate::relation::{PairedFunctions, Relation, degree_product, generic_fibre};

/// What the route that found some relations has proved about them.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Known {
    Nothing,
    /// They vanish on the graph.
    Vanishing,
    /// They vanish, and the product of their degrees is the degree of the map.
    Everything,
}

/// The error for relations that a route has found and the proof refuses.
pub(crate) fn unproved_relations() -> Error {
    Error::new(ErrorKind::Internal, "the inversion relations failed their proof")
}

/// Whether `relations` invert `map`.
pub(crate) fn are_relations<K: CharZero>(
    map: &Parametrization<K>,
    relations: &[Relation<K>],
    known: Known,
    budget: &Budget,
) -> Result<bool> {
    if !is_triangular(relations, map.parameter_count()) || !has_nonzero_initials(map, relations, budget)? {
        return Ok(false);
    }
    if known == Known::Nothing {
        let polynomials: Vec<_> = relations.iter().map(|relation| relation.polynomial().clone()).collect();
        if !all_vanish(&polynomials, &map.graph_functions()?, budget)? {
            return Ok(false);
        }
    }
    if known == Known::Everything || degree_product(relations) == 1 {
        return Ok(true);
    }
    Route::new("proof of the degree", budget).run(|| {
        // With as many equations as unknowns, each isolated solution of one fibre modulo a prime is a limit of general ones.
        if map.functions().len() == map.parameter_count() {
            return Ok(probable_degree(map.functions(), budget)? == Some(degree_product(relations)));
        }
        let fibre = generic_fibre(map, relations, budget)?;
        Ok(solutions_share_their_point(map, relations, &fibre, budget)?
            && solutions_are_all_there(map, relations, &fibre, budget)?)
    })
}

/// Whether each parameter has a relation, in which no later one's parameter occurs.
fn is_triangular<K: CharZero>(relations: &[Relation<K>], parameters: usize) -> bool {
    let is_in_place = |(index, relation): (usize, &Relation<K>)| {
        relation.parameter() < parameters
            && relation.degree() > 0
            && relations[index + 1..]
                .iter()
                .all(|later| relation.polynomial().degree_in(later.parameter()) == 0)
    };
    relations.len() == parameters && relations.iter().enumerate().all(is_in_place)
}

/// Whether no initial vanishes on the graph, as none does at one of its points.
fn has_nonzero_initials<K: CharZero>(
    map: &Parametrization<K>,
    relations: &[Relation<K>],
    budget: &Budget,
) -> Result<bool> {
    let lanes = lanes_for(map.field(), map, budget)?;
    let sample = Sample::new(&lanes, &map.homogeneous(budget)?, &mut lanes.sampler());
    let Some(image) = sample.affine_point(&lanes) else { return Ok(false) };
    let on_graph = [sample.arguments, image].concat();
    Ok(relations.iter().all(|relation| !lanes.is_zero(&value_at(&lanes, &relation.initial(), &on_graph))))
}

/// Whether the equations P(t) = P(s) reduce to zero by the generic `fibre` of the relations.
fn solutions_share_their_point<K: CharZero>(
    map: &Parametrization<K>,
    relations: &[Relation<K>],
    fibre: &[Polynomial<K>],
    budget: &Budget,
) -> Result<bool> {
    let PairedFunctions { own, general } = PairedFunctions::new(map)?;
    for (f, g) in own.iter().zip(&general) {
        let mut rest = f
            .numerator()
            .times(g.denominator(), budget)?
            .minus(&g.numerator().times(f.denominator(), budget)?);
        for (equation, relation) in fibre.iter().zip(relations).rev() {
            rest = rest.pseudo_remainder_in(equation, relation.parameter(), budget)?;
        }
        if !rest.is_zero() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether no solution of the generic `fibre` is lost to a pole or an initial, as none is at one point.
fn solutions_are_all_there<K: CharZero>(
    map: &Parametrization<K>,
    relations: &[Relation<K>],
    fibre: &[Polynomial<K>],
    budget: &Budget,
) -> Result<bool> {
    let mut modular = Specialization::new(map.functions(), budget)?;
    let (pairs, ring) = (modular.ring(fibre[0].ring())?, modular.ring(map.parameter_ring())?);
    let mut values = (0..map.parameter_count()).map(|v| ring.variable(v)).try_vec()?;
    values.extend(ring.variables().iter().map(|_| ring.scalar(modular.field.random(&mut modular.random))));
    let specialized = |f: &Polynomial<K>| modular.reduce(f, &pairs)?.substitute(&values, budget);

    let mut avoided = modular.reduce(&map.poles(budget)?, &ring)?;
    for (equation, relation) in fibre.iter().zip(relations) {
        avoided = avoided.times(&specialized(&equation.leading_in(relation.parameter()))?, budget)?;
    }
    if avoided.is_zero() {
        return Ok(false);
    }
    let equations = fibre.iter().map(specialized).try_vec()?;
    let solutions = solve_off_poles(&ring, &equations, &avoided, &proving(budget))?;
    Ok(solutions.dimension() == Some(0)
        && solutions.degree_with(&proving(budget))? == degree_product(relations))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{map, relation};

    fn accepts(text: &str, known: Known, relations: &[(&str, &str)]) -> bool {
        let map = map(text);
        let relations: Vec<_> =
            relations.iter().map(|(parameter, text)| relation(&map, parameter, text)).collect();
        are_relations(&map, &relations, known, &Budget::default()).unwrap()
    }

    const SADDLE: &str = "x = u + v, y = u - v, z = u^2 - v^2";

    #[test]
    fn relations_that_are_not_triangular_are_refused() {
        let accepts = |relations| accepts(SADDLE, Known::Everything, relations);
        assert!(accepts(&[("v", "2*v - x + y"), ("u", "u + v - x")]));
        assert!(!accepts(&[("u", "u + v - x"), ("v", "2*v - x + y")]));
        assert!(!accepts(&[("v", "2*v - x + y")]));
        assert!(!accepts(&[("v", "2*v - x + y"), ("v", "2*v - x + y")]));
        assert!(!accepts(&[("v", "2*v - x + y"), ("u", "v + 1")]));
        assert!(!accepts(&[("v", "2*v - 1"), ("x", "x - 1")]));
    }

    #[test]
    fn a_relation_that_does_not_vanish_is_refused() {
        assert!(accepts(SADDLE, Known::Nothing, &[("v", "2*v - x + y"), ("u", "2*u - x - y")]));
        assert!(!accepts(SADDLE, Known::Nothing, &[("v", "2*v - x + y"), ("u", "2*u - x + y")]));
    }

    /// A multiple of the equation vanishes, and would make any map look proper.
    #[test]
    fn an_initial_that_vanishes_is_refused() {
        let folded = "x = t^2/(t^2 + 1), y = 1/(t^2 + 1)";
        assert!(accepts(folded, Known::Nothing, &[("t", "y*t^2 - x")]));
        assert!(!accepts(folded, Known::Nothing, &[("t", "(x + y - 1)*t")]));
    }

    #[test]
    fn a_solution_that_gives_another_point_is_refused() {
        for known in [Known::Nothing, Known::Vanishing] {
            assert!(!accepts("x = t^2, y = t^3", known, &[("t", "t^2 - x")]));
            assert!(accepts("x = t^2, y = t^4", known, &[("t", "t^2 - x")]));
            assert!(!accepts("x = t^2, y = t^4", known, &[("t", "t^4 - y")]));
        }
    }

    #[test]
    fn a_map_onto_a_whole_space_must_have_a_fibre_of_that_many_points() {
        let accepts =
            |first| accepts("x = u + v, y = u*v", Known::Nothing, &[("v", first), ("u", "u + v - x")]);
        assert!(accepts("v^2 - x*v + y") && !accepts("(v^2 - x*v + y)*(v - 1)"));
    }

    /// Above v = 0 the second relation loses its initial and the equations reduce to zero, though no
    /// solution lies there. At a base point they vanish too, though the map has no value.
    #[test]
    fn a_solution_at_an_initial_or_a_pole_is_refused() {
        let map = map("x = u/v, y = u^2/v");
        let budget = Budget::default();
        let checks = |first: &str, second: &str| {
            let relations = [relation(&map, "v", first), relation(&map, "u", second)];
            let fibre = generic_fibre(&map, &relations, &budget).unwrap();
            [solutions_share_their_point, solutions_are_all_there]
                .map(|check| check(&map, &relations, &fibre, &budget).unwrap())
        };
        assert_eq!(checks("v*(x^2*v - y)", "u - x*v"), [true, false]);
        assert!(!accepts("x = u/v, y = u^2/v", Known::Nothing, &[("v", "v*(x^2*v - y)"), ("u", "u - x*v")]));
        assert!(!accepts("x = u, y = v", Known::Nothing, &[("v", "v*(v - y)"), ("u", "v*u - y*x")]));
    }
}
