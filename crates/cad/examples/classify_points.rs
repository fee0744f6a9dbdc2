//! A kernel sorts points by their side of a face, and casts an exact ray at it.

#![allow(clippy::print_stdout)]

use luroth::cad::{BezierPatch, ControlPoints, Conversion};
use luroth::{Budget, Rational, Result};

fn main() -> Result<()> {
    let budget = Budget::default();
    let heights = [[0.0, 0.5, 0.0], [0.5, 2.0, 0.5], [0.0, 0.5, 0.0]];
    let points = (0..3).flat_map(|i| (0..3).map(move |j| [i as f64, j as f64, heights[i][j]]));
    let dome = BezierPatch::tensor([2, 2], ControlPoints::new(points, Conversion::Exact)?)?;

    let form = dome.implicit_form(&budget)?;
    let above = form.side(&[1.0, 1.0, 2.0])?;
    for z in [0.5, 0.75f64.next_down(), 0.75, 0.75f64.next_up()] {
        let point = [1.0, 1.0, z];
        let place = match form.side(&point)? {
            side if side.is_eq() => "on",
            side if side == above => "above",
            _ => "below",
        };
        println!("{point:?} is {place} the face, where its equation is {}", form.evaluate(&point)?);
    }

    let across = [1, 0, 0].map(Rational::from);
    for z in [0.5, 0.75, 1.0] {
        let origin = [Rational::from(0), Rational::from(1), Conversion::Exact.apply(z)?];
        println!("the line at height {z}: {}", dome.intersect_line(&origin, &across, &budget)?);
    }
    Ok(())
}
