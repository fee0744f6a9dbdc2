//! A curve as a line through pixels.

use luroth::{Budget, Result};
use luroth_cad::Shape;

use super::scene::Pixel;

/// In pixels, how far a chord may be from the curve at its middle, and how long it may be.
const SAG: f64 = 0.1;
const LONGEST_CHORD: f64 = 16.0;

/// Starts from so many even `steps`, and halves each until its chord is good.
pub(super) fn polyline(
    curve: Shape<'_>,
    steps: usize,
    pixel: impl Fn(&[f64]) -> Pixel,
    budget: &Budget,
) -> Result<Vec<Pixel>> {
    let [first, last] = curve.domain_f64()[0];
    let at = |t: f64| curve.evaluate_f64(&[t]).map(|at| (t, pixel(at.point())));
    let distance = |[x0, y0]: Pixel, [x1, y1]: Pixel| (x1 - x0).hypot(y1 - y0);
    let even =
        (1..=steps).rev().map(|step| at(last.min(first + (last - first) * step as f64 / steps as f64)));
    let (mut ahead, mut start) = (even.collect::<Result<Vec<_>>>()?, at(first)?);
    let mut line = vec![start.1];
    while let Some(&end) = ahead.last() {
        budget.check()?;
        let middle = at(start.0.midpoint(end.0))?;
        let sag = distance(middle.1, [0, 1].map(|axis| start.1[axis].midpoint(end.1[axis])));
        if (sag > SAG || distance(start.1, end.1) > LONGEST_CHORD) && start.0 < middle.0 && middle.0 < end.0 {
            ahead.push(middle);
        } else {
            line.push(end.1);
            start = end;
            ahead.pop();
        }
    }
    Ok(line)
}
