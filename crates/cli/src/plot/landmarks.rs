//! The points of a plane curve that its picture should show.

use luroth::{Budget, Result};
use luroth_poly::internal::methods::*;

use super::curve::PlaneCurve;
use super::stretch::Stretch;

/// The steps in which a stretch is sampled.
const STEPS: u32 = 128;
const AXES: [[i32; 2]; 2] = [[1, 0], [0, 1]];
const DIAGONALS: [[i32; 2]; 2] = [[1, 1], [1, -1]];
/// How much more than its turns is shown of a curve that has no end.
const ROOM: f64 = 2.0;

type Point = [f64; 2];

/// All of a bounded curve. Of any other, the surroundings of the turns of its zero set, or if there are too few of its samples.
pub(super) fn landmarks(curve: &PlaneCurve, budget: &Budget) -> Result<Vec<Point>> {
    let samples = |steps| curve.traced.iter().flat_map(move |stretch| stretch.samples(steps));
    if !curve.traced.iter().map(|stretch| stretch.is_bounded(budget)).try_vec()?.contains(&false) {
        let turns = curve.traced.iter().map(|stretch| stretch.turning_points(AXES, budget)).try_vec()?;
        return Ok(samples(1).chain(turns.concat()).collect());
    }
    let mut points: Vec<Point> = Vec::new();
    let are_several = |points: &[Point]| {
        points.iter().any(|&point| distance(point, points[0]) > 1e-9 * distance(point, [0.0; 2]))
    };
    for normals in [AXES, DIAGONALS] {
        if !are_several(&points) {
            let stretches = curve.traced.iter().chain(curve.zero_sets.iter().flat_map(|set| &set.branches));
            points
                .extend(stretches.map(|stretch| stretch.turning_points(normals, budget)).try_vec()?.concat());
        }
    }
    let mut samples: Vec<Point> = samples(STEPS).collect();
    let centre = median(if points.is_empty() { &samples } else { &points });
    samples.sort_unstable_by(|&a, &b| distance(a, centre).total_cmp(&distance(b, centre)));
    // Some of the traced part must show, unless it has turns of its own.
    let needed = if are_several(&points) {
        usize::from(!has_turns(&curve.traced, budget)?)
    } else {
        samples.len() * 2 / 5
    };
    points.extend(&samples[..needed]);
    let middle = [0, 1].map(|axis| {
        let values = || points.iter().map(|point| point[axis]);
        values().fold(f64::INFINITY, f64::min).midpoint(values().fold(f64::NEG_INFINITY, f64::max))
    });
    Ok(points
        .iter()
        .map(|point| [0, 1].map(|axis| middle[axis] + ROOM * (point[axis] - middle[axis])))
        .collect())
}

fn has_turns(stretches: &[Stretch], budget: &Budget) -> Result<bool> {
    for normals in [AXES, DIAGONALS] {
        for stretch in stretches {
            if !stretch.turning_points(normals, budget)?.is_empty() {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

fn distance([x0, y0]: Point, [x1, y1]: Point) -> f64 {
    (x1 - x0).hypot(y1 - y0)
}

fn median(points: &[Point]) -> Point {
    [0, 1].map(|axis| {
        let mut values: Vec<f64> = points.iter().map(|point| point[axis]).collect();
        *values.select_nth_unstable_by(points.len() / 2, f64::total_cmp).1
    })
}
