//! The points of a plane curve that its picture should show.

use luroth::{Budget, Result};
use luroth_poly::internal::methods::*;

use super::curve::PlaneCurve;

/// The samples of a whole curve, and the least of one stretch.
const SAMPLES: usize = 512;
const FEWEST_SAMPLES: usize = 8;
/// How much more than its turns is shown of a curve that has no end.
const ROOM: f64 = 2.0;

type Point = [f64; 2];

/// All of a bounded curve. Of any other, the surroundings of the turns of its zero set, or if there are too few the samples
/// that lie closest together.
pub(super) fn landmarks(curve: &PlaneCurve, budget: &Budget) -> Result<Vec<Point>> {
    let steps = (SAMPLES / curve.traced.len()).max(FEWEST_SAMPLES) as u32;
    let mut samples: Vec<Point> = curve.traced.iter().flat_map(|stretch| stretch.samples(steps)).collect();
    if !curve.traced.iter().map(|stretch| stretch.is_bounded(budget)).try_vec()?.contains(&false) {
        return Ok(samples);
    }
    let stretches = curve.traced.iter().chain(curve.zero_sets.iter().flat_map(|set| &set.branches));
    let mut points = stretches.map(|stretch| stretch.turning_points(budget)).try_vec()?.concat();
    let centre = median(if points.is_empty() { &samples } else { &points });
    let size = distance(centre, [0.0; 2]);
    let has_several_turns = points.iter().any(|&point| distance(point, centre) > 1e-9 * size);

    samples.sort_unstable_by(|&a, &b| distance(a, centre).total_cmp(&distance(b, centre)));
    points.extend(&samples[..if has_several_turns { 1 } else { samples.len() * 2 / 5 }]);
    let middle = [0, 1].map(|axis| {
        let values = || points.iter().map(|point| point[axis]);
        values().fold(f64::INFINITY, f64::min).midpoint(values().fold(f64::NEG_INFINITY, f64::max))
    });
    Ok(points
        .iter()
        .map(|point| [0, 1].map(|axis| middle[axis] + ROOM * (point[axis] - middle[axis])))
        .collect())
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
