//! Requests on shapes. Each gives the control points of a cubic in the plane, or of a patch of degrees 2 and 1 or 3 and 3, with
//! each point's weight behind it.

use luroth::cad::{BezierCurve, BezierPatch, ControlPoints, Conversion, Locator, PieceLimits, Shape};
use luroth::{Budget, Result};

const TOLERANCE: f64 = 1e-5;

pub(crate) fn answer(verb: &str, text: &str, budget: &Budget) -> Result<String> {
    let numbers: Vec<f64> = text.split_whitespace().map(|word| word.parse().expect("a number")).collect();
    let width = if verb == "curve" { 3 } else { 4 };
    let weights: Vec<f64> = numbers.chunks(width).map(|point| point[width - 1]).collect();
    let points = ControlPoints::weighted(
        numbers.chunks(width).map(|point| &point[..width - 1]),
        &weights,
        Conversion::Exact,
    )?;
    let lines = if verb == "curve" {
        let curve = BezierCurve::new(points)?;
        let exact = [curve.self_intersections(budget)?.to_string(), curve.reduce(budget)?.to_string()];
        [queries((&curve).into(), budget)?, exact.into()].concat()
    } else {
        let patch = BezierPatch::tensor(if weights.len() == 16 { [3, 3] } else { [2, 1] }, points)?;
        let exact = [patch.intersect_line_f64([0.0; 3], [1.0, 1.0, 0.5], budget)?.to_string()];
        [queries((&patch).into(), budget)?, exact.into()].concat()
    };
    Ok(lines.join("\n"))
}

fn queries(shape: Shape<'_>, budget: &Budget) -> Result<Vec<String>> {
    let at = shape.evaluate_f64(&[0.3, 0.6][..shape.domain_f64().len()])?;
    let (origin, locator) = (&[0.1, -0.2, 0.3][..at.point().len()], Locator::new([shape], budget)?);
    let direction: Vec<f64> = at.point().iter().zip(origin).map(|(end, start)| end - start).collect();
    let pieces = shape.approximate_implicit(1e-2, PieceLimits::default(), budget)?;
    Ok(vec![
        format!("{at:?}"),
        // The last digits depend on the target's sines and cosines.
        format!("{:.9?}", shape.recognize(TOLERANCE, budget)?).replace("-0.000000000", "0.000000000"),
        format!(
            "{} pieces of degrees {:?}",
            pieces.len(),
            pieces.iter().map(|piece| piece.equation().degree()).max()
        ),
        shape.lies_on(shape, TOLERANCE, budget)?.is_within().to_string(),
        format!("{:?}", locator.locate_all(&vec![at.point(); 600], TOLERANCE, budget)?[599]),
        locator.nearest(origin, budget)?.to_string(),
        locator.intersect_line(origin, &direction, [0.0, f64::INFINITY], 0.0, budget)?.to_string(),
        locator.intersect_line(origin, &direction, [0.0, f64::INFINITY], TOLERANCE, budget)?.to_string(),
    ])
}
