//! Before a Boolean operation, a kernel cleans the edges of a sketch and splits them where they meet.

#![allow(clippy::print_stdout)]

use std::time::Duration;

use luroth::cad::{BezierCurve, Contact, ControlPoints, Conversion};
use luroth::{Budget, Result};

const SKETCH: [&[[f64; 2]]; 4] = [
    &[[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]],
    // A straight line, drawn as a cubic whose handles are pulled in.
    &[[-1.0, 1.0], [-1.0, 1.0], [3.0, 1.0], [3.0, 1.0]],
    // The second half of the first edge, drawn again and backwards.
    &[[2.0, 0.0], [1.5, 1.0], [1.0, 1.0]],
    &[[0.1, -0.5], [0.4, 2.0]],
];

fn main() -> Result<()> {
    let budget = Budget::default().timeout(Duration::from_secs(5));
    let mut edges = Vec::new();
    for points in SKETCH {
        let drawn = BezierCurve::new(ControlPoints::new(points, Conversion::ShortestDecimal)?)?;
        let edge = drawn.reduce(&budget)?.curve().clone();
        println!("edge {}: degree {}, drawn with degree {}", edges.len(), edge.degree(), drawn.degree());
        edges.push(edge);
    }
    for (j, second) in edges.iter().enumerate() {
        for (i, first) in edges[..j].iter().enumerate() {
            let found = first.intersect(second, &budget)?;
            for crossing in found.crossings() {
                let [s, t] = crossing.parameters().each_ref().map(|parameter| parameter.to_f64());
                let verb = if crossing.contact() == Contact::Transversal { "cross" } else { "touch" };
                println!("edges {i} and {j} {verb}: split them at {s} and {t}");
            }
            for overlap in found.overlaps() {
                println!("edges {i} and {j} are merged: {overlap}");
            }
        }
    }
    Ok(())
}
