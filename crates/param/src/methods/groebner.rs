//! Gao and Chou, *Implicitization of Rational Parametric Equations*: Gröbner bases of the graph.

use luroth_arith::{Budget, CharZero, Result};
use luroth_groebner::GroebnerBasis;
use luroth_groebner::internal::{Check, eliminate_checked};
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, Ring};

use crate::Parametrization;
use crate::cost::is_sparse;
use crate::proof::heights::vanishing_on;
use crate::proof::vanishing::all_vanish;
use crate::relation::Relation;

/// The ideal of the graph of a parametrization.
struct Graph<K: CharZero> {
    /// Its variables are those that invert denominators, then the parameters, then the coordinates.
    ring: Ring<K>,
    inverses: usize,
    /// Qᵢxᵢ − Pᵢ for each coordinate, then Qz − 1 for each inverse z.
    generators: Vec<Polynomial<K>>,
}

impl<K: CharZero> Graph<K> {
    /// `order` is given the number of inverses.
    fn new(
        map: &Parametrization<K>,
        order: impl FnOnce(usize) -> MonomialOrder,
        budget: &Budget,
    ) -> Result<Self> {
        // Rabinowitsch's trick. One variable serves for all denominators, since only their zeros matter.
        let poles = map.poles(budget)?;
        let graph = map.graph_ring()?;
        let inverse = (!poles.is_constant()).then(|| graph.fresh_name("inverse", &[]));
        let inverses = usize::from(inverse.is_some());
        let ring = Ring::new(map.field().clone(), inverse.iter().chain(graph.variables()), order(inverses))?;

        let mut generators = map.graph_equations(&ring)?;
        if inverse.is_some() {
            generators.push(poles.to_ring(&ring)?.shifted(0, 1)?.minus(&ring.one()));
        }
        Ok(Self { ring, inverses, generators })
    }
}

/// Theorem 4 and lemma 5.
///
/// Modulo a prime the kernel can only grow. So polynomials that vanish on the map and have the
/// leading monomials of the kernel's grevlex basis modulo one prime are the whole ideal.
pub(super) fn implicit_basis<K: CharZero>(
    map: &Parametrization<K>,
    budget: &Budget,
) -> Result<Vec<Polynomial<K>>> {
    let block = |length| (length, MonomialOrder::Grevlex);
    let order = |inverses| {
        MonomialOrder::Block(vec![block(inverses + map.parameter_count()), block(map.functions().len())])
    };
    let graph = Graph::new(map, order, budget)?;
    let eliminate = |check: Check<'_, K>| {
        eliminate_checked(&graph.generators, &graph.ring, map.coordinate_ring(), budget, check)
    };
    if is_sparse(map.functions()) {
        return eliminate(Check::Verdict(&mut |basis| all_vanish(basis, map.functions(), budget)));
    }
    // A member of the graph's ideal vanishes on the map modulo any prime that leaves the denominators nonzero.
    let forms = map.homogeneous(budget)?;
    eliminate(Check::Guarantee(&|degree| vanishing_on(&forms, degree)))
}

/// Lemmas 8 and 10. A basis that is lex in the parameters is one over the variety's function field too.
/// A parameter that leads none of its elements is free, and any other's relation is the least that it leads.
pub(super) fn relations<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Vec<Relation<K>>> {
    let count = map.parameter_count();
    if count == 0 {
        return Ok(Vec::new());
    }
    let order = |inverses| {
        MonomialOrder::Block(vec![
            (inverses + count, MonomialOrder::Lex),
            (map.functions().len(), MonomialOrder::Grevlex),
        ])
    };
    let (graph, ring) = (Graph::new(map, order, budget)?, map.graph_ring()?);
    let options = luroth_groebner::Options::default().budget(budget.clone());
    let basis = GroebnerBasis::new_with(&graph.ring, &graph.generators, &options)?;
    let leading_variable = |g: &Polynomial<K>| g.monomial(0).iter().position(|&exponent| exponent > 0);
    let relation = |parameter: usize| {
        let least =
            basis.polynomials().iter().find(|g| leading_variable(g) == Some(graph.inverses + parameter))?;
        Some(least.to_ring(&ring).map(|polynomial| Relation::new(parameter, polynomial)))
    };
    (0..count).rev().filter_map(relation).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn without_the_inequation_base_points_hide_the_ideal() {
        let map: Parametrization =
            "x = (u+v)/(u-v), y = (2v^2+2u^2)/(u-v)^2, z = (2v^3+6u^2 v)/(u-v)^3".parse().unwrap();
        let graph = Graph::new(&map, |_| MonomialOrder::Grevlex, &Budget::default()).unwrap();
        let eliminated = |generators| {
            let basis = GroebnerBasis::new(&graph.ring, generators).unwrap();
            basis.eliminate(&[0, 1, 2], &Default::default()).unwrap().polynomials().to_vec()
        };
        assert_eq!(eliminated(&graph.generators), map.implicit_ideal().unwrap().generators());
        assert_eq!(eliminated(&graph.generators[..3]), []);
    }
}
