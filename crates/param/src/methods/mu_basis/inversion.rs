//! The inverse and the degree from a μ-basis (section 3).
//!
//! Theorems 3 and 4 take two polynomials S and T over the surface's function field, whose roots are the
//! values of each parameter on the generic fibre. As the paper suggests, that field is stood in for by
//! random points of the surface. S and T are computed at each, modulo primes, and their coefficients are
//! interpolated as functions of the coordinates.

use luroth_arith::internal::{Guarantee, Image, Lanes, Lift, Packed, Route, Scaled, seed_of};
use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;

use super::fibres::{Fibre, Fibres};
use super::{basis, require_curve_or_surface};
use crate::Parametrization;
use crate::modular::fractions::{Fractions, Monomials, Values};
use crate::modular::sampling::lanes_for;
use crate::proof::outer_product::Row;
use crate::relation::Relation;

/// Points in one image from which primes are shared among threads.
const PARALLEL_POINTS: usize = 16;

/// Theorem 3: a relation for each parameter, the last one first. They are very probably right.
pub(crate) fn relations<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Vec<Relation<K>>> {
    require_curve_or_surface(map, budget)?;
    let rows = basis(map, budget)?;
    Route::new("μ-basis: inverse by theorem 3", budget).run(|| interpolated_relations(map, &rows, budget))
}

/// Theorem 4: the number of points in the fibre of a random point, which is almost surely the map's degree.
pub(super) fn probable_degree<K: CharZero>(
    map: &Parametrization<K>,
    rows: &[Row<K>],
    budget: &Budget,
) -> Result<u64> {
    Route::new("μ-basis: degree by theorem 4", budget).run(|| {
        let (lanes, forms) = (lanes_for(map.field(), map, budget)?, map.homogeneous(budget)?);
        let mut fibres = Fibres::new(&lanes, &forms, rows, budget)?.ok_or_else(unlucky)?;
        Ok(fibres.first(1)?.ok_or_else(unlucky)?[0].size())
    })
}

fn unlucky() -> Error {
    Error::new(ErrorKind::Internal, "the moving planes gave no fibre at a random point")
}

/// The terms of one relation: for each list of coefficients in an image, the monomial that it multiplies.
#[derive(PartialEq)]
struct RelationShape {
    /// The exponents of the first parameter and of the last.
    parameter_exponents: Vec<[usize; 2]>,
    /// How many of the monomials in the coordinates each takes.
    lengths: Vec<usize>,
}

fn interpolated_relations<K: CharZero>(
    map: &Parametrization<K>,
    rows: &[Row<K>],
    budget: &Budget,
) -> Result<Vec<Relation<K>>> {
    let (forms, mut lift) = (map.homogeneous(budget)?, Lift::new(map.field(), seed_of(map), budget)?);
    let lanes = lift.next_lanes()?;
    let mut fibres = Fibres::new(&lanes, &forms, rows, budget)?.ok_or_else(unlucky)?;
    let spans = (0..map.parameter_count())
        .map(|relation| least_monomials(&mut fibres, relation, map.functions().len()))
        .try_vec()?;

    let image_from = |fibres: &mut Fibres<'_, K>| {
        let mut image = Image { shape: Vec::new(), lists: Vec::new() };
        for (relation, monomials) in spans.iter().enumerate() {
            let mut independent = monomials.clone();
            let found = interpolate(fibres, relation, &mut independent)?;
            let Some(fractions) = found.filter(|_| independent.0 == monomials.0) else { return Ok(None) };
            let (shape, list) = flattened(&fibres.first(1)?.ok_or_else(unlucky)?[0], relation, fractions);
            image.shape.push(shape);
            image.lists.push(list);
        }
        Ok::<_, Error>(Some(image))
    };
    lift.record(&lanes, image_from(&mut fibres)?.ok_or_else(unlucky)?)?;
    lift.set_parallel(spans.iter().any(|span| span.points_needed() >= PARALLEL_POINTS));
    drop(fibres);
    let image = |lanes: &Lanes| {
        Fibres::new(lanes, &forms, rows, budget)?.map_or(Ok(None), |mut fibres| image_from(&mut fibres))
    };
    lift.run(Guarantee::Probable, image, |found| {
        let parameters = (0..map.parameter_count()).rev();
        let parts = parameters.zip(found.shape).zip(&spans).zip(found.lists);
        let relation =
            |(((parameter, shape), monomials), list)| assemble(map, parameter, shape, monomials, list);
        parts.map(relation).try_vec().map(Some)
    })
}

/// The monomials in the coordinates of the least degree that writes one relation.
fn least_monomials<K: CharZero>(
    fibres: &mut Fibres<'_, K>,
    relation: usize,
    coordinates: usize,
) -> Result<Monomials> {
    let mut monomials = Monomials::constant(coordinates);
    loop {
        fibres.first(monomials.points_needed())?.ok_or_else(unlucky)?;
        if interpolate(fibres, relation, &mut monomials)?.is_some() {
            return Ok(monomials);
        }
        monomials = monomials.raised();
    }
}

/// The lower coefficients of one monic relation, as functions of the coordinates.
fn interpolate<K: CharZero>(
    fibres: &mut Fibres<'_, K>,
    relation: usize,
    monomials: &mut Monomials,
) -> Result<Option<Fractions>> {
    let (lanes, budget) = (fibres.ring.lanes, fibres.ring.budget);
    let Some(samples) = fibres.first(monomials.points_needed())? else { return Ok(None) };
    let values =
        samples.iter().map(|fibre| Values { point: &fibre.point, values: &fibre.coefficients[relation] });
    monomials.interpolate(lanes, &values.collect::<Vec<_>>(), budget)
}

/// A relation with its denominator cleared, as one list.
fn flattened(fibre: &Fibre, relation: usize, fractions: Fractions) -> (RelationShape, Vec<Packed>) {
    let lower =
        fractions.numerators.into_iter().map(|(index, numerator)| (fibre.exponents_of(index), numerator));
    let terms = lower.chain([(fibre.leading_exponents(relation), fractions.denominator)]);
    let (parameter_exponents, lists): (_, Vec<Vec<Packed>>) = terms.unzip();
    (RelationShape { parameter_exponents, lengths: lists.iter().map(Vec::len).collect() }, lists.concat())
}

fn assemble<K: CharZero>(
    map: &Parametrization<K>,
    parameter: usize,
    shape: &RelationShape,
    monomials: &Monomials,
    list: Scaled<K::Element>,
) -> Result<Relation<K>> {
    let exponents = shape.parameter_exponents.iter().zip(&shape.lengths).flat_map(|(both, &length)| {
        let of_parameters = both[2 - map.parameter_count()..].iter().map(|&exponent| exponent as u32);
        monomials.0[..length]
            .iter()
            .map(move |monomial| of_parameters.clone().chain(monomial.iter().copied()).collect::<Vec<_>>())
    });
    Ok(Relation::new(parameter, map.graph_ring()?.polynomial(exponents.zip(list.numerators))?))
}

#[cfg(test)]
mod tests {
    use super::super::examples::{Example, first, quintic};
    use super::*;
    use crate::testing::relation;

    #[test]
    fn example_1_has_the_printed_inverse() {
        let (Example { map, rows }, budget) = (first(), Budget::default());
        let found = interpolated_relations(&map, &rows, &budget).unwrap();
        assert_eq!(found[1], relation(&map, "u", "-2*x + u*y + u*z"));
        // The printed T is another formula for v, so the two agree on the surface.
        let printed =
            relation(&map, "v", "2*x*y*(y + z)*v - 2*x*y - 2*x*z - 4*x^2*z - y*z^2 - z^3 + y^3 + z*y^2");
        let cross = found[0].polynomial().resultant(printed.polynomial(), 1, &budget).unwrap();
        assert!(
            crate::proof::vanishing::all_vanish(&[cross], &map.graph_functions().unwrap(), &budget).unwrap()
        );
        assert_eq!(found[0].degree(), 1);
    }

    #[test]
    fn examples_1_2_and_4_have_the_printed_degrees() {
        for (Example { map, rows }, degree) in [(first(), 1), (quintic(2, 1), 2), (quintic(2, 2), 4)] {
            assert_eq!(probable_degree(&map, &rows, &Budget::default()), Ok(degree));
        }
    }
}
