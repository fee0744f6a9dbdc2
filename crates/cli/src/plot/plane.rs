//! The picture of curves in the plane.

use luroth::{Budget, Error, ErrorKind, Result};
use luroth_cad::{BezierCurve, Locator, MeetingPoint, MeetingRange, Meetings};
use luroth_poly::internal::methods::*;

use super::axes;
use super::curve::{MOST_ZERO_SETS, PlaneCurve, ZeroSet};
use super::landmarks::landmarks;
use super::polyline::polyline;
use super::scene::{GREY, INK, Mark, PALETTE, PAPER, Pen, Scene, Symbol};
use super::singular::singular_points;
use super::stretch::Stretch;
use super::window::Window;

const SINGULAR: Symbol = Symbol { name: "singular point", radius: 7.0, fill: None, outline: INK };
const ISOLATED: Symbol = Symbol { name: "isolated point", radius: 3.5, fill: Some(INK), outline: INK };
const MISSING: Symbol = Symbol { name: "missing point", radius: 4.0, fill: Some(PAPER), outline: INK };
const CROSSING: Symbol =
    Symbol { name: "crossing", radius: 3.5, fill: Some([0xf0, 0xe4, 0x42]), outline: INK };

/// The window grows to hold the singular points within so many times its size, and they are sought within the square of that.
const REACH: f64 = 3.0;
/// What is nearer than this part of the window counts as touching, where that cannot be decided exactly.
const TOUCHING: f64 = 1e-9;
/// A shared stretch of fewer tolerances than about this is reported as a crossing.
const SHORTEST_OVERLAP: f64 = 12.0;

pub(super) fn draw(
    title: &str,
    curves: &[PlaneCurve],
    window: Option<Window>,
    tolerance: Option<f64>,
    budget: &Budget,
) -> Result<Scene> {
    let [x, y] = &curves[0].coordinates;
    if curves.iter().any(|curve| curve.coordinates.iter().eq([y, x])) {
        return Err(Error::new(
            ErrorKind::InvalidArgument,
            format!("the files give `{x}` and `{y}` in different orders"),
        ));
    }
    let are_few = curves.iter().map(|curve| curve.zero_sets.len()).sum::<usize>() <= MOST_ZERO_SETS;
    let zero_sets = |curve| shown_zero_sets(curve, are_few);
    let missing: Vec<_> = curves.iter().flat_map(|curve| curve.missing.clone()).collect();
    let mut landmarks = curves.iter().map(|curve| landmarks(curve, budget)).try_vec()?.concat();
    landmarks.extend(&missing);
    let first_window = window.map_or_else(|| window_around(&landmarks), Ok)?;

    let sought = first_window.enlarged(if window.is_some() { 1.0 } else { REACH * REACH });
    let singular_points = |set: &ZeroSet| match &set.equation {
        _ if set.degree <= 2 => Ok(Some(Vec::new())),
        Some(equation) => singular_points(equation, sought, budget),
        None => Ok(None),
    };
    let singular = curves.iter().flat_map(zero_sets).map(singular_points).try_vec()?;
    landmarks.extend(
        singular.iter().flatten().flatten().filter(|&&point| first_window.enlarged(REACH).contains(point)),
    );
    let window = window.map_or_else(|| window_around(&landmarks), Ok)?;

    let [width, height] = window.ranges().map(|[low, high]| high - low);
    let touching = TOUCHING * width.min(height);

    let mut scene = Scene::new(title);
    axes::draw(&mut scene, window, &curves[0].coordinates);
    let colours = || PALETTE.into_iter().cycle();
    let sets = curves
        .iter()
        .zip(colours())
        .flat_map(|(curve, colour)| zero_sets(curve).iter().map(move |set| (set, colour)));
    let (mut isolated, mut on_branches) = (Vec::new(), Vec::new());
    for ((set, colour), points) in sets.zip(&singular) {
        let branches = clipped(&set.branches, window, budget)?;
        scene.marks.push(lines(&branches, window, Pen { colour, width: 1.0, is_dashed: true }, budget)?);
        // A branch may only touch the window.
        let locator = Locator::new(&clipped(&set.branches, window.enlarged(1.1), budget)?, budget)?;
        for &point in points.iter().flatten().filter(|&&point| window.contains(point)) {
            let is_isolated = locator.locate_with(&point, touching, budget)?.is_empty();
            if is_isolated { isolated.push(point) } else { on_branches.push(point) }
        }
    }
    let traced = curves.iter().map(|curve| clipped(&curve.traced, window, budget)).try_vec()?;
    for (index, (parts, colour)) in traced.iter().zip(colours()).enumerate() {
        scene.marks.push(lines(parts, window, Pen::solid(colour, 2.5), budget)?);
        if curves.len() <= MOST_ZERO_SETS {
            scene.explain_pen(Pen::solid(colour, 2.5), &curves[index].name);
        }
    }
    if curves.iter().any(|curve| !zero_sets(curve).is_empty()) {
        scene.explain_pen(Pen { colour: GREY, width: 1.0, is_dashed: true }, "any other real zeros");
    }

    mark(&mut scene, window, SINGULAR, on_branches);
    mark(&mut scene, window, ISOLATED, isolated);
    let tolerance =
        tolerance.unwrap_or(if curves.iter().any(|curve| curve.is_rounded) { touching } else { 0.0 });
    let mut crossings = crossings(&traced, &missing, tolerance, touching, budget)?;
    crossings.extend(curves.iter().flat_map(|curve| &curve.crossings));
    mark(&mut scene, window, CROSSING, crossings);
    mark(&mut scene, window, MISSING, missing);
    if singular.contains(&None) {
        scene.remark("Singular points are not all\nmarked: an equation is\nlarge or irrational.");
    }
    if !are_few || curves.iter().any(|curve| curve.traced.len() > MOST_ZERO_SETS) {
        scene.remark(&format!("Zero sets are drawn for\nup to {MOST_ZERO_SETS} spans."));
    }
    Ok(scene)
}

fn shown_zero_sets(curve: &PlaneCurve, are_few: bool) -> &[ZeroSet] {
    if are_few { &curve.zero_sets } else { &[] }
}

fn window_around(points: &[[f64; 2]]) -> Result<Window> {
    Window::around(points.iter().copied(), true).ok_or_else(|| {
        Error::new(ErrorKind::TooLarge, "the curves are too large or too small to draw; try --window")
    })
}

fn clipped<'a>(
    stretches: impl IntoIterator<Item = &'a Stretch>,
    window: Window,
    budget: &Budget,
) -> Result<Vec<BezierCurve>> {
    Ok(stretches.into_iter().map(|stretch| stretch.clipped(window, budget)).try_vec()?.concat())
}

fn lines(parts: &[BezierCurve], window: Window, pen: Pen, budget: &Budget) -> Result<Mark> {
    let line = |part: &BezierCurve| {
        polyline(part.into(), 4 * part.degree() + 1, |point| window.pixel([point[0], point[1]]), budget)
    };
    Ok(Mark::Lines(parts.iter().map(line).try_vec()?, pen))
}

/// Where the parts of each curve meet those of the others. Two parts also meet where an overlap goes on in the next part, and at
/// `missing` points, which are no crossings.
fn crossings(
    curves: &[Vec<BezierCurve>],
    missing: &[[f64; 2]],
    tolerance: f64,
    touching: f64,
    budget: &Budget,
) -> Result<Vec<[f64; 2]>> {
    let (mut points, mut excluded) = (Vec::new(), missing.to_vec());
    let point = |meeting: &MeetingPoint| [meeting.point()[0], meeting.point()[1]];
    for (index, parts) in curves.iter().enumerate().skip(1).filter(|(_, parts)| !parts.is_empty()) {
        let locator = Locator::new(parts, budget)?;
        for earlier in &curves[..index] {
            let meetings = earlier.iter().map(|part| locator.intersect(part, tolerance, budget)).try_vec()?;
            excluded.truncate(missing.len());
            excluded
                .extend(meetings.iter().flat_map(Meetings::overlaps).flat_map(MeetingRange::ends).map(point));
            let is_apart = |[x, y]: &[f64; 2]| {
                excluded
                    .iter()
                    .all(|end| (end[0] - x).hypot(end[1] - y) > SHORTEST_OVERLAP * tolerance + touching)
            };
            points.extend(meetings.iter().flat_map(Meetings::crossings).map(point).filter(is_apart));
        }
    }
    Ok(points)
}

/// Marks the points that are in the window, once for each pixel. Round points lie on the borders of pixels, so those are shifted.
fn mark(scene: &mut Scene, window: Window, symbol: Symbol, mut points: Vec<[f64; 2]>) {
    let mut taken = std::collections::HashSet::new();
    points.retain(|&point| {
        window.contains(point) && taken.insert(window.pixel(point).map(|value| (value + 1.0 / 3.0) as i64))
    });
    if !points.is_empty() {
        scene.explain_symbol(symbol);
    }
    scene.marks.extend(points.into_iter().map(|point| Mark::Point(window.pixel(point), symbol, Some(point))));
}
