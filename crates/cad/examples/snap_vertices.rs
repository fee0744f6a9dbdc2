//! A kernel needs the parameters of its vertices on a face, and must notice seams and poles.

#![allow(clippy::print_stdout)]

use std::f64::consts::FRAC_1_SQRT_2;

use luroth::cad::Conversion::Exact;
use luroth::cad::{ControlPoints, Knots, Locator, NurbsSurface};
use luroth::{Budget, Result};

/// A cone as a kernel holds it: a full circle in u, swept to the apex in v.
fn cone() -> Result<NurbsSurface> {
    let square =
        [[1., 0.], [1., 1.], [0., 1.], [-1., 1.], [-1., 0.], [-1., -1.], [0., -1.], [1., -1.], [1., 0.]];
    let points = square.iter().flat_map(|&[x, y]| [[x, y, 0.0], [0.0, 0.0, 2.0]]);
    let weights: Vec<f64> = [1.0, 1.0, FRAC_1_SQRT_2, FRAC_1_SQRT_2].into_iter().cycle().take(18).collect();
    let around = Knots::new(2, &[0., 0., 0., 1., 1., 2., 2., 3., 3., 4., 4., 4.], Exact)?;
    let up = Knots::new(1, &[0., 0., 1., 1.], Exact)?;
    NurbsSurface::new([around, up], ControlPoints::weighted(points, &weights, Exact)?)
}

fn main() -> Result<()> {
    let budget = Budget::default();
    let face = Locator::new([&cone()?], &budget)?;
    let vertices = [[0.3, 0.4, 1.0], [0.5, 0.0, 1.0], [0.0, 0.0, 2.0], [0.3, 0.4, 1.1]];
    for (vertex, hits) in vertices.iter().zip(face.locate_all(&vertices, 1e-7, &budget)?) {
        match &hits[..] {
            [] => println!("{vertex:?} is off the face"),
            [hit] if hit.range().is_some() => println!("{vertex:?} is a pole: {hit}"),
            [hit] => println!("{vertex:?} is at {:?}", hit.parameters()),
            several => println!(
                "{vertex:?} is on a seam: {:?}",
                several.iter().map(|hit| hit.parameters()).collect::<Vec<_>>()
            ),
        }
    }
    Ok(())
}
