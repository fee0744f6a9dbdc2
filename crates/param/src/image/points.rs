//! The images of finitely many points of the parameters.

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_charset::{Decomposition, IrreducibleChain, QuasiVariety};
use luroth_groebner::GroebnerBasis;
use luroth_groebner::internal::{Check, eliminate_checked, from_reduced};
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, Ring};

use crate::Parametrization;
use crate::proof::points::{are_values, vanish_at};

/// The components of finitely many zeros.
pub(super) fn points<K: CharZero>(
    ring: &Ring<K>,
    equations: &[Polynomial<K>],
    nonzero: &[Polynomial<K>],
    budget: &Budget,
) -> Result<Decomposition<K>> {
    let [equations, nonzero] = [equations, nonzero].map(|all| moved(all, ring));
    let zeros = QuasiVariety::new(ring, equations?, nonzero?)?.decompose(budget)?;
    if zeros.dimension() > Some(0) {
        return Err(Error::new(ErrorKind::Internal, "coprime polynomials share a curve"));
    }
    Ok(zeros)
}

pub(super) fn moved<K: CharZero>(all: &[Polynomial<K>], ring: &Ring<K>) -> Result<Vec<Polynomial<K>>> {
    all.iter().map(|f| f.to_ring(ring)).collect()
}

/// The maximal ideals of the points that a map gives at finitely many zeros, away from those of `excluded` and so from its poles.
pub(super) fn image_of_zeros<K: CharZero>(
    map: &Parametrization<K>,
    equations: &[Polynomial<K>],
    excluded: &Polynomial<K>,
    budget: &Budget,
) -> Result<Vec<GroebnerBasis<K>>> {
    let ring = map.parameter_ring().with_order(MonomialOrder::Grevlex)?;
    let zeros = points(&ring, equations, std::slice::from_ref(excluded), budget)?;
    zeros.components().iter().map(|component| image_of(map, component, budget)).collect()
}

/// The coordinates are elements of the field of the points, and the ideal is that of their relations. Modulo a prime it can
/// only grow, so polynomials that vanish and have the leading monomials of its basis there are all of it.
fn image_of<K: CharZero>(
    map: &Parametrization<K>,
    points: &IrreducibleChain<K>,
    budget: &Budget,
) -> Result<GroebnerBasis<K>> {
    let graph = map.graph_ring()?;
    let blocks =
        [1 + map.parameter_count(), map.functions().len()].map(|length| (length, MonomialOrder::Grevlex));
    let names = [graph.fresh_name("inverse", &[])].into_iter().chain(graph.variables().iter().cloned());
    let ring = Ring::new(map.field().clone(), names, MonomialOrder::Block(blocks.into()))?;
    let mut generators =
        [moved(points.basis(budget)?.polynomials(), &ring)?, map.graph_equations(&ring)?].concat();
    generators.push(map.poles(budget)?.to_ring(&ring)?.shifted(0, 1)?.minus(&ring.one()));

    let lex = points.ring().with_order(MonomialOrder::Lex)?;
    let field = from_reduced(&lex, moved(points.polynomials(), &lex)?, true);
    let values = values_at(map, &generators, &field, budget)?;
    let mut vanish = |basis: &[Polynomial<K>]| vanish_at(basis, &values, &field, budget);
    let basis =
        eliminate_checked(&generators, &ring, map.coordinate_ring(), budget, Check::Verdict(&mut vanish))?;
    Ok(from_reduced(map.coordinate_ring(), basis, true))
}

/// Each coordinate as a polynomial in the parameters, from the `graph` over the points, whose first variable inverts the poles.
fn values_at<K: CharZero>(
    map: &Parametrization<K>,
    graph: &[Polynomial<K>],
    points: &GroebnerBasis<K>,
    budget: &Budget,
) -> Result<Vec<Polynomial<K>>> {
    let names =
        graph[0].ring().variables()[..1].iter().chain(map.coordinate_names()).chain(map.parameter_names());
    let ring = Ring::new(map.field().clone(), names, MonomialOrder::Lex)?;
    let options = luroth_groebner::Options::default().budget(budget.clone());
    let solved = GroebnerBasis::eliminating(&ring, &moved(graph, &ring)?, &[0], &options)?;
    let value =
        |index: usize| solved.normal_form(&solved.ring().variable(index)?, budget)?.to_ring(points.ring());
    let values = (0..map.functions().len()).map(value).try_vec()?;
    if !are_values(&values, map.functions(), points, budget)? {
        return Err(Error::new(ErrorKind::Internal, "the coordinates of some points failed their proof"));
    }
    Ok(values)
}
