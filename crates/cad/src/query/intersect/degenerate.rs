//! A curve against a patch where floats cannot decide. The cases that kernels have most are questions about the
//! patch's sides, which are far smaller than the general one.

use luroth_arith::{Budget, Error, Rational, Result};
use luroth_poly::internal::methods::*;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;

use crate::exact::orientation::{Regular, axis_across_plane, is_regular_on_border, regularity};
use crate::exact::{Contact, Parameter, PatchCrossing, PatchIntersections, Place, curve_patch};
use crate::shape::{BezierCurve, BezierPatch, ControlPoints};

/// A side of a patch that is more than a point.
struct Side {
    curve: BezierCurve,
    /// The parameter that is fixed along it, and whether at its end.
    axis: usize,
    is_high: bool,
}

/// A parameter of the curve at which it may enter or leave a flat patch.
struct Event {
    parameter: Parameter,
    /// The point, if it is known exactly.
    point: Option<Vec<Rational>>,
    /// The numbers of the sides that have found it.
    sides: Vec<usize>,
    /// Bounds on the shares of the patch's domain, for each place on a side. An end of the curve may have none.
    places: Vec<[[Rational; 2]; 2]>,
}

/// For shapes in space, and a curve that is more than a point.
pub(super) fn curve_and_patch(
    curve: &BezierCurve,
    patch: &BezierPatch,
    budget: &Budget,
) -> Result<PatchIntersections> {
    if let Some(found) = in_one_plane(curve, patch, budget)? {
        return Ok(found);
    } else if is_along_a_side(curve, patch, budget)? {
        return Ok(PatchIntersections {
            crossings: Vec::new(),
            overlaps: vec![curve.domain().clone().map(Parameter::exact)],
        });
    }
    curve_patch::intersect(patch, curve, budget)
}

/// Whether all of a curve runs along one side.
pub(super) fn is_along_a_side(curve: &BezierCurve, patch: &BezierPatch, budget: &Budget) -> Result<bool> {
    let whole = curve.domain().clone().map(Parameter::exact);
    for side in sides(patch)? {
        if curve.intersect(&side.curve, budget)?.overlaps().iter().any(|overlap| *overlap.first() == whole) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn sides(patch: &BezierPatch) -> Result<Vec<Side>> {
    let mut sides = Vec::new();
    for (axis, is_high) in [(0, false), (0, true), (1, false), (1, true)] {
        let curve = patch.isocurve(axis, &Rational::from(u8::from(is_high)))?;
        sides.extend((!curve.is_point()).then_some(Side { curve, axis, is_high }));
    }
    Ok(sides)
}

/// The answer for a curve in the plane of a flat patch that does not fold, unless it touches a singular point or two
/// events are too close to order. The edge of such a patch's image lies on its sides, so between two events one point
/// tells whether the curve is in it.
fn in_one_plane(
    curve: &BezierCurve,
    patch: &BezierPatch,
    budget: &Budget,
) -> Result<Option<PatchIntersections>> {
    let Some(axis) = axis_across_plane(patch, curve, budget)? else { return Ok(None) };
    let square = BezierPatch::tensor(patch.degrees(), ControlPoints::from_rationals(patch.grid().points)?)?;
    let Some(regular) = regularity(&square, axis, budget)? else { return Ok(None) };

    let (sides, shadow) = (sides(patch)?, curve.without_coordinate(axis)?);
    let mut events = Vec::from(curve.domain().clone().map(|end| Event {
        parameter: Parameter::exact(end),
        point: None,
        sides: Vec::new(),
        places: Vec::new(),
    }));
    let mut along_sides = Vec::new();
    for (number, side) in sides.iter().enumerate() {
        let found = shadow.intersect(&side.curve.without_coordinate(axis)?, budget)?;
        let ends = found
            .overlaps
            .iter()
            .flat_map(|overlap| [0, 1].map(|end| overlap.ranges.each_ref().map(|range| range[end].clone())));
        for [parameter, ratio] in found.crossings.into_iter().map(|crossing| crossing.parameters).chain(ends)
        {
            let mut place = [(); 2].map(|()| ratio.bounds().clone());
            place[side.axis] = [(); 2].map(|()| Rational::from(u8::from(side.is_high)));
            let point = ratio.as_rational().map(|ratio| side.curve.evaluate(ratio)).transpose()?;
            events.push(Event { parameter, point, sides: vec![number], places: vec![place] });
        }
        along_sides.extend(found.overlaps.into_iter().map(|overlap| overlap.first().clone()));
    }
    let Some(events) = distinct(events) else { return Ok(None) };

    let mut is_inside = vec![false];
    for pair in events.windows(2) {
        let t = Rational::simplest_rational_in_open_interval(
            &pair[0].parameter.bounds()[1],
            &pair[1].parameter.bounds()[0],
        );
        let is_on_side = along_sides.iter().any(|[start, end]| start.bounds()[1] < t && t < end.bounds()[0]);
        is_inside.push(is_on_side || is_pierced(&square, curve.evaluate(&t)?, axis, budget)?);
    }
    is_inside.push(false);

    let are_regular = |places: &[_]| {
        places.iter().try_fold(true, |all, place| {
            Ok::<_, Error>(all && is_regular_on_border(&square, axis, place, budget)?)
        })
    };
    let mut found = PatchIntersections::NONE;
    for (Event { parameter, places, .. }, around) in events.into_iter().zip(is_inside.windows(2)) {
        match (around, found.overlaps.last_mut()) {
            ([true, _], Some([_, end])) => *end = parameter,
            ([_, true], _) => found.overlaps.push([parameter.clone(), parameter]),
            _ if regular == Regular::Inside && !are_regular(&places)? => return Ok(None),
            _ => found.crossings.extend(places.iter().map(|place| {
                PatchCrossing {
                    parameter: parameter.clone(),
                    on_patch: Place::Point(
                        place
                            .iter()
                            .zip(patch.domain())
                            .map(|(ratio, domain)| Parameter::in_domain(ratio, domain))
                            .collect(),
                    ),
                    contact: Contact::Tangent,
                }
            })),
        }
    }
    Ok(Some(found))
}

/// The events in order, each once; `None` if two may or may not be the same.
fn distinct(mut events: Vec<Event>) -> Option<Vec<Event>> {
    events.arrange_by(|a, b| a.parameter.bounds().cmp(b.parameter.bounds()));
    let mut kept: Vec<Event> = Vec::new();
    for event in events {
        let Some(last) =
            kept.last_mut().filter(|last| last.parameter.bounds()[1] >= event.parameter.bounds()[0])
        else {
            kept.push(event);
            continue;
        };
        // Two sides that share a corner both find each passage through it, and neither finds one twice.
        let is_same_point = event.point.is_some()
            && event.point == last.point
            && !event.sides.iter().any(|side| last.sides.contains(side));
        if !is_same_point && (event.parameter.as_rational().is_none() || event.parameter != last.parameter) {
            return None;
        }
        last.sides.extend(event.sides);
        last.places.extend(event.places);
        last.places.sort();
        last.places.dedup();
    }
    Some(kept)
}

/// Whether a flat patch holds a point of its plane: whether it meets a segment along `axis` from below to above that.
fn is_pierced(patch: &BezierPatch, point: Vec<Rational>, axis: usize, budget: &Budget) -> Result<bool> {
    let size = patch.grid().bounds()?.iter().map(|[low, high]| high - low).fold(0.0, f64::max);
    let height = Rational::try_from(size).unwrap_or(Rational::from(1));
    let end = |step: Rational| {
        let mut end = point.clone();
        end[axis] += step;
        end.into_iter().chain([Rational::from(1)]).collect()
    };
    // From an odd share of the way, since the crossing at a small fraction would have to be proved exact.
    let below = -&height * Rational::from_unsigneds((1u64 << 40) + 1, 1u64 << 40);
    let segment = BezierCurve::new(ControlPoints::from_rationals(vec![end(below), end(height)])?)?;
    Ok(!patch.intersect_curve(&segment, budget)?.crossings().is_empty())
}
