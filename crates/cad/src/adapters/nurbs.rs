//! What the adapters for NURBS share.

use luroth_arith::Result;

use crate::check::{invalid, require_dimension};
use crate::conversion::{Conversion, to_f64};
use crate::shape::{ControlPoints, Knots, NurbsCurve};

/// A curve's knots and homogeneous points as floats.
pub(super) struct Rounded<const N: usize> {
    pub(super) knots: Vec<f64>,
    pub(super) points: Vec<[f64; N]>,
}

/// The rows of a control net in one list, unless they differ in length.
pub(super) fn flattened<T>(rows: &[Vec<T>]) -> Result<impl Iterator<Item = &T>> {
    match rows.iter().position(|row| row.len() != rows[0].len()) {
        Some(index) => Err(invalid(format!("rows 0 and {index} of the control points differ in length"))),
        None => Ok(rows.iter().flatten()),
    }
}

/// The curve with floats for its knots, and without the points that act on no span at either end. Other
/// crates take the first and the last knot interval of the domain for spans, and divide by their lengths.
pub(super) fn trimmed(curve: &NurbsCurve) -> Result<NurbsCurve> {
    // Rounding comes first, as it may make knots equal.
    let (degree, values) = (curve.knots().degree(), rounded_knots(curve));
    let knots = Knots::new(degree, &values, Conversion::Exact)?;
    let [start, end] = knots.domain();
    let first = knots.values().partition_point(|knot| knot <= start) - 1 - degree;
    let count = knots.values().partition_point(|knot| knot < end);
    NurbsCurve::new(
        Knots::from_rationals(degree, knots.values()[first..=count + degree].to_vec())?,
        ControlPoints::from_rationals(
            (first..count).map(|index| curve.points().get(index).to_vec()).collect(),
        )?,
    )
}

pub(super) fn rounded<const N: usize>(curve: &NurbsCurve) -> Result<Rounded<N>> {
    require_dimension(curve.points().dimension(), N - 1, "the curve")?;
    let points: Vec<[f64; N]> =
        curve.points().iter().map(|point| std::array::from_fn(|k| to_f64(&point[k]))).collect();
    // Rounding may overflow, or give the denominator a zero.
    NurbsCurve::new(curve.knots().clone(), ControlPoints::homogeneous(&points, Conversion::Exact)?)?;
    Ok(Rounded { knots: rounded_knots(curve), points })
}

fn rounded_knots(curve: &NurbsCurve) -> Vec<f64> {
    curve.knots().values().iter().map(to_f64).collect()
}
