//! The picture of curves in the plane.

use luroth::{Budget, Error, ErrorKind, Result};
use luroth_cad::{BezierCurve, Locator};
use luroth_poly::internal::methods::*;

use super::axes;
use super::crossings::crossings;
use super::curve::{MOST_ZERO_SETS, PlaneCurve, ZeroSet};
use super::landmarks::landmarks;
use super::polyline::polyline;
use super::scene::{Colour, GREY, INK, Mark, PALETTE, PAPER, Pen, Scene, Symbol};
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

type Point = [f64; 2];

/// A zero set that is drawn.
struct Shown<'a> {
    set: &'a ZeroSet,
    colour: Colour,
    /// `None` if they are not known.
    singular: Option<Vec<Point>>,
}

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
    let missing: Vec<_> = curves.iter().flat_map(|curve| curve.missing.clone()).collect();
    let (window, zero_sets) = match window {
        Some(window) => (window, zero_sets(curves, window, budget)?),
        None => {
            let mut landmarks = curves.iter().map(|curve| landmarks(curve, budget)).try_vec()?.concat();
            landmarks.extend(&missing);
            let near = window_around(&landmarks)?.enlarged(REACH);
            let zero_sets = zero_sets(curves, near.enlarged(REACH), budget)?;
            landmarks.extend(
                zero_sets.iter().flat_map(Shown::singular_points).filter(|&point| near.contains(point)),
            );
            (window_around(&landmarks)?, zero_sets)
        }
    };

    let mut scene = Scene::new(title);
    axes::draw(&mut scene, window, &curves[0].coordinates);
    let dashed = |colour| Pen { colour, width: 1.0, is_dashed: true };
    for Shown { set, colour, .. } in &zero_sets {
        scene.marks.push(lines(&clipped(&set.branches, window, budget)?, window, dashed(*colour), budget)?);
    }
    let traced = curves.iter().map(|curve| clipped(&curve.traced, window, budget)).try_vec()?;
    for ((curve, colour), parts) in coloured(curves).zip(&traced) {
        scene.marks.push(lines(parts, window, Pen::solid(colour, 2.5), budget)?);
        if curves.len() <= MOST_ZERO_SETS {
            scene.explain_pen(Pen::solid(colour, 2.5), &curve.name);
        }
    }
    if !zero_sets.is_empty() {
        scene.explain_pen(dashed(GREY), "any other real zeros");
    }

    mark_singular_points(&mut scene, window, &zero_sets, budget)?;
    let is_rounded = curves.iter().any(|curve| curve.is_rounded);
    let tolerance = tolerance.unwrap_or(if is_rounded { touching(window) } else { 0.0 });
    let mut crossings = crossings(&traced, &missing, tolerance, touching(window), budget)?;
    crossings.extend(curves.iter().flat_map(|curve| &curve.crossings));
    mark(&mut scene, window, CROSSING, crossings);
    mark(&mut scene, window, MISSING, missing);

    if zero_sets.iter().any(|shown| shown.singular.is_none()) {
        scene.remark("Singular points are not all\nmarked: an equation is\nlarge or irrational.");
    }
    let is_left_out = |curve: &PlaneCurve| {
        curve.traced.len() > MOST_ZERO_SETS || zero_sets.is_empty() && !curve.zero_sets.is_empty()
    };
    if curves.iter().any(is_left_out) {
        scene.remark(&format!("Zero sets are drawn for\nup to {MOST_ZERO_SETS} spans."));
    }
    Ok(scene)
}

impl Shown<'_> {
    fn singular_points(&self) -> impl Iterator<Item = Point> {
        self.singular.iter().flatten().copied()
    }
}

fn coloured(curves: &[PlaneCurve]) -> impl Iterator<Item = (&PlaneCurve, Colour)> {
    curves.iter().zip(PALETTE.into_iter().cycle())
}

/// Those of all curves, with their singular points in the window, or none if there are too many.
fn zero_sets<'a>(curves: &'a [PlaneCurve], window: Window, budget: &Budget) -> Result<Vec<Shown<'a>>> {
    let sets: Vec<_> = coloured(curves)
        .flat_map(|(curve, colour)| curve.zero_sets.iter().map(move |set| (set, colour)))
        .collect();
    let shown = |(set, colour): (&'a ZeroSet, _)| {
        let singular = match &set.equation {
            _ if set.degree <= 2 => Some(Vec::new()),
            Some(equation) => singular_points(equation, window, budget)?,
            None => None,
        };
        Ok(Shown { set, colour, singular })
    };
    if sets.len() > MOST_ZERO_SETS { Ok(Vec::new()) } else { sets.into_iter().map(shown).collect() }
}

fn mark_singular_points(
    scene: &mut Scene,
    window: Window,
    zero_sets: &[Shown<'_>],
    budget: &Budget,
) -> Result<()> {
    let (mut isolated, mut on_branches) = (Vec::new(), Vec::new());
    for shown in zero_sets {
        // A branch may only touch the window.
        let locator = Locator::new(&clipped(&shown.set.branches, window.enlarged(1.1), budget)?, budget)?;
        for point in shown.singular_points().filter(|&point| window.contains(point)) {
            let is_isolated = locator.locate_with(&point, touching(window), budget)?.is_empty();
            if is_isolated { isolated.push(point) } else { on_branches.push(point) }
        }
    }
    mark(scene, window, SINGULAR, on_branches);
    mark(scene, window, ISOLATED, isolated);
    Ok(())
}

fn touching(window: Window) -> f64 {
    let [width, height] = window.ranges().map(|[low, high]| high - low);
    TOUCHING * width.min(height)
}

fn window_around(points: &[Point]) -> Result<Window> {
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

/// Marks the points that are in the window, once for each pixel. Round points lie on the borders of pixels, so those are shifted.
fn mark(scene: &mut Scene, window: Window, symbol: Symbol, mut points: Vec<Point>) {
    let mut taken = std::collections::HashSet::new();
    points.retain(|&point| {
        window.contains(point) && taken.insert(window.pixel(point).map(|value| (value + 1.0 / 3.0) as i64))
    });
    if !points.is_empty() {
        scene.explain_symbol(symbol);
    }
    scene.marks.extend(points.into_iter().map(|point| Mark::Point(window.pixel(point), symbol, Some(point))));
}
