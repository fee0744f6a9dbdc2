//! A curve C(t) against a patch P(u, v).
//!
//! The curve's implicit equations, with P put for the point, are a system in (u, v). Its zeros are the
//! points of the patch on the curve's variety, and come in three kinds:
//!
//! | Zeros | In space | They give |
//! |---|---|---|
//! | Isolated points | Points | A crossing for each t in the point's fibre |
//! | Curves along which P is constant, such as a pole | Points | The same, with an arc on the patch |
//! | Curves along which P moves: the *pullback* | Stretches of the variety | Overlaps, and touching points |
//!
//! The *fibre* of a point is the set of all t in [0, 1] at which the curve is there.

mod crossings;
mod fibre;
mod overlaps;
mod pair;
mod point;
mod special;
mod sturm;

use luroth_arith::{Budget, Error, ErrorKind, Rational, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::gcd_of;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::{
    AlgebraicPoint, Root, Zeros, cross_difference, curve_locus, isolated_zeros, plane, system_locus, zeros,
};

use self::crossings::{Crossings, Wanted};
use self::fibre::fibre;
use self::overlaps::overlaps;
use self::pair::Pair;
use self::point::VarietyPoint;
use self::special::SpecialParameters;
use super::equations::velocity;
use super::results::PatchIntersections;
use crate::shape::{BezierCurve, BezierPatch};

/// The curve of zeros in (u, v), as a product.
struct Components {
    /// Along these the patch stands still.
    collapsed: Polynomial,
    /// The patch maps each of these onto the variety.
    pullback: Polynomial,
}

/// For shapes in space, and a curve that is more than a point.
///
/// # Errors
/// As for [`BezierPatch::intersect_curve`].
pub fn intersect(patch: &BezierPatch, curve: &BezierCurve, budget: &Budget) -> Result<PatchIntersections> {
    let pair = Pair::new(patch, curve, budget)?;
    let Zeros { curve: components, points } = zeros(&pair.variety_on_patch()?, pair.region, budget)?;
    if components.is_zero() {
        return against_collapsed_patch(&pair);
    }
    let components = Components::split(components, &pair)?;

    let mut crossings = if components.pullback.is_constant() {
        Crossings::new(&pair, Vec::new())
    } else {
        along_pullback(&pair, &components)?
    };
    let collapsed = curve_locus(&components.collapsed, pair.region, budget)?;
    for arc in collapsed.arcs {
        crossings.add_arc(arc)?;
    }
    for point in collapsed.points.into_iter().chain(points) {
        crossings.add_point(point, Wanted::All)?;
    }
    Ok(crossings.finish())
}

impl Components {
    /// For a square-free curve.
    fn split(all: Polynomial, pair: &Pair<'_>) -> Result<Self> {
        if all.is_constant() {
            return Ok(Self { collapsed: all.clone(), pullback: all });
        }
        // The derivative of the patch along the curve, whose tangent is across its gradient.
        let (budget, gradient) = (pair.budget, [all.derivative(0), all.derivative(1)]);
        let (by_u, by_v) = (velocity(&pair.patch, 0, budget)?, velocity(&pair.patch, 1, budget)?);
        let along = |(du, dv)| cross_difference([du, &gradient[1]], [dv, &gradient[0]], budget);
        let derivative = by_u.iter().zip(&by_v).map(along).try_vec()?;
        let collapsed = gcd_of(plane(), derivative.iter().chain([&all]), budget)?;
        Ok(Self { pullback: all.divide_exactly(&collapsed, budget)?, collapsed })
    }
}

/// The overlaps, and the crossings on the pullback but not on a collapsed component.
///
/// An arc of the pullback maps to a stretch of the variety. Where the curve meets such a stretch, it also
/// runs along it, unless the parameter is special. So any other crossing is at an isolated point.
fn along_pullback<'a>(pair: &'a Pair<'a>, components: &Components) -> Result<Crossings<'a>> {
    let (Components { collapsed, pullback }, budget) = (components, pair.budget);
    let special = SpecialParameters::new(pair)?;
    let mut crossings = Crossings::new(pair, overlaps(pair, pullback, &special)?);
    let mut add = |points: Vec<AlgebraicPoint>, wanted| {
        for mut point in points {
            if point.sign(collapsed, budget)?.is_ne() {
                crossings.add_point(point, wanted)?;
            }
        }
        Ok::<_, Error>(())
    };
    for factor in &special.factors {
        let mut system = vec![pullback.clone()];
        system.extend(pair.preimage_of_roots(factor)?);
        add(isolated_zeros(&system, pair.region, budget)?, Wanted::RootsOf(factor))?;
    }
    let isolated = curve_locus(pullback, pair.region, budget)?.points;
    add(isolated.into_iter().rev().collect(), Wanted::AllButRootsOf(&special.product))?;
    Ok(crossings)
}

/// For a patch that lies wholly in the curve's variety. Their common points have no description in terms
/// of crossings, so only "none" is an answer.
///
/// The patch is connected. If it meets the curve and its first corner does not, it passes from off the
/// curve onto it, which it can do only at the point of a special parameter.
fn against_collapsed_patch(pair: &Pair<'_>) -> Result<PatchIntersections> {
    let require_off_curve = |witness: AlgebraicPoint| {
        if fibre(&mut VarietyPoint::new(witness, pair))?.is_empty() {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::NotApplicable,
            "the patch has collapsed into the line or curve that it is to meet",
        ))
    };
    let zero = Rational::from(0);
    require_off_curve(AlgebraicPoint::on_line(0, Root::Rational(zero.clone()), &zero))?;
    for factor in &SpecialParameters::new(pair)?.factors {
        // With no locus the patch is one point, for which its corner stands.
        if let Some(locus) = system_locus(&pair.preimage_of_roots(factor)?, pair.region, pair.budget)? {
            locus
                .arcs
                .into_iter()
                .map(|arc| arc.sample)
                .chain(locus.points)
                .try_for_each(require_off_curve)?;
        }
    }
    Ok(PatchIntersections::NONE)
}
