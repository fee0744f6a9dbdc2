//! The image of one parameter. The projective line maps onto the whole curve, so at most the limit at
//! infinity is missed.

use luroth_arith::{Budget, CharZero, Result};
use luroth_charset::QuasiVariety;
use luroth_charset::internal::from_pieces;
use luroth_poly::internal::gcd_of;
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction};

use super::Image;
use super::holes::Holes;
use super::points::image_of_zeros;
use crate::equations::fibre_equations;
use crate::{Options, Parametrization};

pub(super) fn image<K: CharZero>(map: &Parametrization<K>, options: &Options) -> Result<Image<K>> {
    let (ring, budget, ideal) = (map.coordinate_ring(), &options.budget, map.implicit_ideal_with(options)?);
    let piece = |inequations| QuasiVariety::new(ring, ideal.generators().to_vec(), inequations);
    let reached = |pieces| from_pieces(ring, pieces, Some(ideal.dimension()));
    let onto = || {
        Ok(Image { reached: reached(vec![piece(Vec::new())?]), missing: from_pieces(ring, Vec::new(), None) })
    };
    let Some(limit) = map.functions().iter().map(limit).collect::<Option<Vec<_>>>() else { return onto() };

    // The roots of each of these are where one coordinate has its limit. A common root is no pole.
    let returns = fibre_equations(map.functions(), &limit);
    let common = gcd_of(map.parameter_ring(), &returns, budget)?;
    if common.is_zero() || !common.is_constant() {
        return onto();
    }
    let plane = |(i, value): (usize, &K::Element)| {
        Ok(ring.variable(i)?.minus(&ring.scalar(value.clone())).normalized())
    };
    let planes = limit.iter().enumerate().map(plane).try_vec()?;
    let pieces = separating(map, &returns, budget)?.into_iter().map(|i| piece(vec![planes[i].clone()]));
    let pieces = pieces.try_vec()?;
    let point = QuasiVariety::new(ring, planes.into_iter().rev().collect(), Vec::new())?;
    Ok(Image { reached: reached(pieces), missing: from_pieces(ring, vec![point], Some(0)) })
}

/// An angle's variable takes all values of the projective line but two, so at most their points are missed.
pub(super) fn of_an_angle<K: CharZero>(map: &Parametrization<K>, options: &Options) -> Result<Image<K>> {
    let (budget, ideal) = (&options.budget, map.implicit_ideal_with(options)?);
    let (charts, mut holes) = (map.charts(budget)?, Holes::default());
    for chart in [&charts[0], &charts[0].inverting(0, budget)?] {
        for point in image_of_zeros(&chart.map, &chart.gaps, &chart.map.poles(budget)?, budget)? {
            holes.add_if_missed(point, &charts, budget)?;
        }
    }
    holes.in_variety(&ideal, budget)
}

/// The value at infinity, if it is finite.
fn limit<K: CharZero>(f: &RationalFunction<K>) -> Option<K::Element> {
    let (degree, leading) = f.denominator().leading_term().map(|(monomial, c)| (monomial[0], c))?;
    let top = f.numerator().coefficient_in(0, degree).as_constant()?;
    f.ring().field().div(&top, leading).filter(|_| f.numerator().degree_in(0) <= degree)
}

/// A few coordinates that no point of the image has all at their limits.
fn separating<K: CharZero>(
    map: &Parametrization<K>,
    returns: &[Polynomial<K>],
    budget: &Budget,
) -> Result<Vec<usize>> {
    let mut roots = Vec::new();
    for (i, f) in returns.iter().enumerate().filter(|(_, f)| !f.is_zero()) {
        let mut f = f.square_free_part(budget)?;
        for pole in map.functions().iter().map(RationalFunction::denominator) {
            f = f.divide_exactly(&f.gcd(pole, budget)?, budget)?;
        }
        roots.push((i, f));
    }
    roots.arrange_by_key(|(_, f)| f.total_degree());
    let (mut chosen, mut common) = (Vec::new(), map.parameter_ring().zero());
    for (i, f) in roots {
        let fewer = common.gcd(&f, budget)?;
        if std::mem::replace(&mut common, fewer.clone()) != fewer {
            chosen.push(i);
        }
    }
    Ok(chosen)
}
