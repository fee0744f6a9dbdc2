//! Control points, held exactly in homogeneous form.

use std::fmt;

use luroth_arith::{Error, ErrorKind, Rational, Result};
use luroth_poly::internal::methods::*;

use crate::check::invalid;
use crate::conversion::{Conversion, to_f64};
use crate::text::joined;

/// The highest degree of a curve, or of a surface in one parameter.
pub const MAX_DEGREE: usize = 64;

/// How Bézier points are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Layout {
    Tensor([usize; 2]),
    Triangular(usize),
}

impl Layout {
    pub(super) fn degrees(self) -> [usize; 2] {
        match self {
            Self::Tensor(degrees) => degrees,
            Self::Triangular(degree) => [degree; 2],
        }
    }

    /// The degree in the second parameter of row `i`.
    pub(super) fn row_degree(self, i: usize) -> usize {
        match self {
            Self::Tensor([_, n]) => n,
            Self::Triangular(degree) => degree - i,
        }
    }
}

/// Weighted points in the plane or in space.
///
/// They are held as exact products (w·x, w·y, …, w), so nothing is rounded between the two ways
/// of giving them. Weights may be negative or zero as long as the shape's denominator has no zero.
///
/// ```
/// use luroth::cad::{ControlPoints, Conversion::Exact};
///
/// let weighted = ControlPoints::weighted(&[[1.0, 0.0], [0.0, 1.0]], &[1.0, 2.0], Exact)?;
/// assert_eq!(weighted, ControlPoints::homogeneous(&[[1.0, 0.0, 1.0], [0.0, 2.0, 2.0]], Exact)?);
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ControlPoints {
    dimension: usize,
    values: Vec<Rational>,
}

impl ControlPoints {
    /// Points of weight 1.
    ///
    /// # Errors
    /// `InvalidArgument` unless there are points, each of 2 or 3 finite coordinates like the first.
    pub fn new(points: impl IntoIterator<Item = impl AsRef<[f64]>>, conversion: Conversion) -> Result<Self> {
        let mut rows = convert(points, conversion)?;
        rows.iter_mut().for_each(|row| row.push(Rational::from(1)));
        Self::from_rationals(rows)
    }

    /// Points that are not multiplied by their weights, and the weights.
    ///
    /// # Errors
    /// As for [`new`](Self::new), and unless there is one finite weight for each point.
    pub fn weighted(
        points: impl IntoIterator<Item = impl AsRef<[f64]>>,
        weights: &[f64],
        conversion: Conversion,
    ) -> Result<Self> {
        let mut rows = convert(points, conversion)?;
        if rows.len() != weights.len() {
            return Err(invalid(format!("{} control points have {} weights", rows.len(), weights.len())));
        }
        for (index, (row, &weight)) in rows.iter_mut().zip(weights).enumerate() {
            let weight = conversion.named(weight, || format!("the weight of control point {index}"))?;
            row.iter_mut().for_each(|value| *value *= &weight);
            row.push(weight);
        }
        Self::from_rationals(rows)
    }

    /// Points that are multiplied by their weights, each with its weight last.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn homogeneous(
        points: impl IntoIterator<Item = impl AsRef<[f64]>>,
        conversion: Conversion,
    ) -> Result<Self> {
        Self::from_rationals(convert(points, conversion)?)
    }

    /// Exact points that are multiplied by their weights, each with its weight last.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn from_rationals(points: Vec<Vec<Rational>>) -> Result<Self> {
        let dimension_of = |point: &Vec<Rational>| point.len().saturating_sub(1);
        let dimension = dimension_of(points.first().ok_or_else(|| invalid("there are no control points"))?);
        if !(2..=3).contains(&dimension) {
            return Err(invalid(format!("control points need 2 or 3 coordinates, and have {dimension}")));
        }
        if let Some(index) = points.iter().position(|point| dimension_of(point) != dimension) {
            let found = dimension_of(&points[index]);
            return Err(invalid(format!(
                "control point {index} has {found} coordinates, and the first has {dimension}"
            )));
        }
        Ok(Self { dimension, values: points.into_iter().flatten().collect() })
    }

    /// 2 in the plane, 3 in space.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Each point multiplied by its weight, with the weight last.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Rational]> + Clone {
        self.values.chunks_exact(self.dimension + 1)
    }

    /// The floats nearest to each point, not multiplied by its weight, and to its weight. A point of
    /// weight zero is a direction, and is given as it is.
    pub fn to_f64(&self) -> Vec<(Vec<f64>, f64)> {
        let rounded = |point: &[Rational]| {
            let (values, weight) = (&point[..self.dimension], &point[self.dimension]);
            let divided = |value| if *weight == 0u32 { to_f64(value) } else { to_f64(&(value / weight)) };
            (values.iter().map(divided).collect(), to_f64(weight))
        };
        self.iter().map(rounded).collect()
    }

    pub(crate) fn rows(&self) -> Vec<Vec<Rational>> {
        self.iter().map(<[Rational]>::to_vec).collect()
    }

    pub(crate) fn reversed(&self) -> Self {
        let values = self.values.rchunks_exact(self.dimension + 1).flatten().cloned().collect();
        Self { dimension: self.dimension, values }
    }

    pub(crate) fn get(&self, index: usize) -> &[Rational] {
        &self.values[index * (self.dimension + 1)..][..=self.dimension]
    }

    /// The value of one coordinate, if it is the same at every point of a shape with these control points.
    pub(crate) fn level(&self, axis: usize) -> Option<Rational> {
        // The first that has a weight.
        let known = self.iter().find(|point| point[self.dimension] != 0u32)?;
        let level = &known[axis] / &known[self.dimension];
        self.iter().all(|point| point[axis] == &level * &point[self.dimension]).then_some(level)
    }

    /// The point to which such a shape has collapsed, if it has.
    pub(crate) fn only_point(&self) -> Option<Vec<Rational>> {
        (0..self.dimension).map(|axis| self.level(axis)).collect()
    }

    /// Whether the weights are all positive or all negative, which keeps any denominator off zero.
    pub(crate) fn has_one_sign(&self) -> bool {
        let weights = || self.iter().map(|point| &point[self.dimension]);
        weights().all(|weight| *weight > 0u32) || weights().all(|weight| *weight < 0u32)
    }

    pub(crate) fn require_count(&self, count: usize, owner: fmt::Arguments<'_>) -> Result<()> {
        match self.iter().len() {
            found if found == count => Ok(()),
            found => Err(invalid(format!("{owner} needs {count} control points, and has {found}"))),
        }
    }
}

fn convert(
    points: impl IntoIterator<Item = impl AsRef<[f64]>>,
    conversion: Conversion,
) -> Result<Vec<Vec<Rational>>> {
    points
        .into_iter()
        .enumerate()
        .map(|(index, point)| convert_one(point.as_ref(), index, conversion))
        .collect()
}

fn convert_one(point: &[f64], index: usize, conversion: Conversion) -> Result<Vec<Rational>> {
    let name = |axis| format!("coordinate {axis} of control point {index}");
    point.iter().enumerate().map(|(axis, &value)| conversion.named(value, || name(axis))).collect()
}

pub(crate) fn require_degree(degree: usize) -> Result<()> {
    if degree <= MAX_DEGREE {
        return Ok(());
    }
    Err(Error::new(ErrorKind::TooLarge, format!("the degree is {degree}, and the limit is {MAX_DEGREE}")))
}

impl fmt::Display for ControlPoints {
    /// Homogeneous coordinates, as in `(1 : 0 : 1), (0 : 2 : 2)`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let point = |point: &[Rational]| format!("({})", joined(point, " : "));
        f.write_str(&joined(self.iter().map(point), ", "))
    }
}
