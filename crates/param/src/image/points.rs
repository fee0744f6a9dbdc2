//! The images of finitely many points of the parameters.

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_charset::QuasiVariety;
use luroth_groebner::GroebnerBasis;
use luroth_groebner::internal::{eliminate_checked, from_reduced};
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, Ring};

use crate::Parametrization;
use crate::proof::points::{are_values, vanish_at};

/// The lex bases of the maximal ideals of finitely many zeros, in a lex ring.
pub(super) fn maximal_ideals<K: CharZero>(
    ring: &Ring<K>,
    equations: &[Polynomial<K>],
    nonzero: &[Polynomial<K>],
    budget: &Budget,
) -> Result<Vec<GroebnerBasis<K>>> {
    let [equations, nonzero] =
        [equations, nonzero].map(|all| all.iter().map(|f| f.to_ring(ring)).collect::<Result<_>>());
    let zeros = QuasiVariety::new(ring, equations?, nonzero?)?.decompose(budget)?;
    if zeros.dimension() > Some(0) {
        return Err(Error::new(ErrorKind::Internal, "coprime polynomials share a curve"));
    }
    Ok(zeros
        .components()
        .iter()
        .map(|chain| from_reduced(ring, chain.polynomials().to_vec(), true))
        .collect())
}

/// The maximal ideals of the points that a map gives at finitely many zeros, away from those of `excluded` and so from its poles.
pub(super) fn image_of_zeros<K: CharZero>(
    map: &Parametrization<K>,
    equations: &[Polynomial<K>],
    excluded: &Polynomial<K>,
    budget: &Budget,
) -> Result<Vec<GroebnerBasis<K>>> {
    let ring = map.parameter_ring().with_order(MonomialOrder::Lex)?;
    let zeros = maximal_ideals(&ring, equations, std::slice::from_ref(excluded), budget)?;
    zeros.iter().map(|points| image_of(map, points, budget)).collect()
}

/// The coordinates are elements of the field of the points, and the ideal is that of their relations. Modulo a prime it can
/// only grow, so polynomials that vanish and have the leading monomials of its basis there are all of it.
fn image_of<K: CharZero>(
    map: &Parametrization<K>,
    points: &GroebnerBasis<K>,
    budget: &Budget,
) -> Result<GroebnerBasis<K>> {
    let values = values_at(map, points, budget)?;
    let blocks = [map.parameter_count(), values.len()].map(|length| (length, MonomialOrder::Grevlex));
    let ring = map.graph_ring()?.with_order(MonomialOrder::Block(blocks.into()))?;
    let mut generators = points.polynomials().iter().map(|f| f.to_ring(&ring)).collect::<Result<Vec<_>>>()?;
    for (value, coordinate) in values.iter().zip(map.parameter_count()..) {
        generators.push(ring.variable(coordinate)?.minus(&value.to_ring(&ring)?));
    }
    let basis = eliminate_checked(&generators, &ring, map.coordinate_ring(), budget, |basis| {
        vanish_at(basis, &values, points, budget)
    })?;
    Ok(from_reduced(map.coordinate_ring(), basis, true))
}

/// Each coordinate as a polynomial in the parameters.
fn values_at<K: CharZero>(
    map: &Parametrization<K>,
    points: &GroebnerBasis<K>,
    budget: &Budget,
) -> Result<Vec<Polynomial<K>>> {
    let names = map.coordinate_names().iter().chain(map.parameter_names());
    let ring = Ring::new(map.field().clone(), names, MonomialOrder::Lex)?;
    let mut generators = points.polynomials().iter().map(|f| f.to_ring(&ring)).collect::<Result<Vec<_>>>()?;
    for (index, f) in map.functions().iter().enumerate() {
        generators
            .push(f.denominator().to_ring(&ring)?.shifted(index, 1)?.minus(&f.numerator().to_ring(&ring)?));
    }
    let graph = GroebnerBasis::new_with(
        &ring,
        &generators,
        &luroth_groebner::Options::default().budget(budget.clone()),
    )?;
    let value = |index: usize| graph.normal_form(&ring.variable(index)?, budget)?.to_ring(points.ring());
    let values = (0..map.functions().len()).map(value).collect::<Result<Vec<_>>>()?;
    if !are_values(&values, map.functions(), points, budget)? {
        return Err(Error::new(ErrorKind::Internal, "the coordinates of some points failed their proof"));
    }
    Ok(values)
}
