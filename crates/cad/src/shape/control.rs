//! Control points, held exactly in homogeneous form.

use std::fmt;

use luroth_arith::internal::with_standard_floats;
use luroth_arith::{Error, ErrorKind, Rational, Result};
use luroth_poly::internal::methods::*;

use super::numbers::{Numbers, multiply_by_weights};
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
    values: Numbers,
}

impl ControlPoints {
    /// Points of weight 1.
    ///
    /// # Errors
    /// `InvalidArgument` unless there are points, each of 2 or 3 finite coordinates like the first.
    pub fn new(points: impl IntoIterator<Item = impl AsRef<[f64]>>, conversion: Conversion) -> Result<Self> {
        let (dimension, floats) = listed(points, Some(1.0))?;
        Self::converted(dimension, floats, [conversion, Conversion::Exact])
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
        let (dimension, mut floats) = listed(points, Some(1.0))?;
        let count = floats.len() / (dimension + 1);
        if count != weights.len() {
            return Err(invalid(format!("{count} control points have {} weights", weights.len())));
        }
        floats.chunks_mut(dimension + 1).zip(weights).for_each(|(point, &weight)| point[dimension] = weight);
        Self::converted(dimension, floats, [conversion; 2])
    }

    /// Points that are multiplied by their weights, each with its weight last.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn homogeneous(
        points: impl IntoIterator<Item = impl AsRef<[f64]>>,
        conversion: Conversion,
    ) -> Result<Self> {
        let (dimension, floats) = listed(points, None)?;
        Ok(Self {
            dimension,
            values: Numbers::from_rationals(rationals(&floats, dimension, [conversion; 2])?),
        })
    }

    /// Exact points that are multiplied by their weights, each with its weight last.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn from_rationals(points: Vec<Vec<Rational>>) -> Result<Self> {
        let mut first = None;
        for (index, point) in points.iter().enumerate() {
            require_next(index, point.len().saturating_sub(1), &mut first)?;
        }
        Ok(Self {
            dimension: first.ok_or_else(no_points)?,
            values: Numbers::from_rationals(points.into_iter().flatten().collect()),
        })
    }

    /// From points that are not multiplied by their weights, each with that last.
    fn converted(dimension: usize, floats: Vec<f64>, conversions: [Conversion; 2]) -> Result<Self> {
        if conversions[0].keeps(&floats) {
            return Ok(Self { dimension, values: Numbers::from_floats(floats, dimension + 1) });
        }
        let mut values = rationals(&floats, dimension, conversions)?;
        multiply_by_weights(&mut values, dimension + 1);
        Ok(Self { dimension, values: Numbers::from_rationals(values) })
    }

    /// 2 in the plane, 3 in space.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Each point multiplied by its weight, with the weight last.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Rational]> + Clone {
        self.values.exact().chunks_exact(self.dimension + 1)
    }

    pub(crate) fn count(&self) -> usize {
        self.values.len() / (self.dimension + 1)
    }

    /// One point that is not multiplied by its weight, with that last, if it was given in floats that are exact.
    pub(crate) fn floats(&self, index: usize) -> Option<&[f64]> {
        Some(&self.values.floats()?[index * (self.dimension + 1)..][..=self.dimension])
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
        let values = self.values.exact().rchunks_exact(self.dimension + 1).flatten().cloned().collect();
        Self { dimension: self.dimension, values: Numbers::from_rationals(values) }
    }

    pub(crate) fn get(&self, index: usize) -> &[Rational] {
        &self.values.exact()[index * (self.dimension + 1)..][..=self.dimension]
    }

    /// The value of one coordinate, if it is the same at every point of a shape with these control points.
    pub(crate) fn level(&self, axis: usize) -> Option<Rational> {
        if let Some(floats) = self.values.floats() {
            let mut values = floats
                .chunks(self.dimension + 1)
                .filter(|point| point[self.dimension] != 0.0)
                .map(|point| point[axis]);
            return with_standard_floats(|| {
                values
                    .next()
                    .filter(|&first| values.all(|value| value == first))
                    .and_then(|level| level.try_into().ok())
            });
        }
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
        let sign = |index: usize| match self.floats(index) {
            Some(point) => point[self.dimension].partial_cmp(&0.0),
            None => self.get(index)[self.dimension].partial_cmp(&0u32),
        };
        with_standard_floats(|| {
            sign(0).is_some_and(|first| {
                first.is_ne() && (1..self.count()).all(|index| sign(index) == Some(first))
            })
        })
    }

    pub(crate) fn require_count(&self, count: usize, owner: fmt::Arguments<'_>) -> Result<()> {
        match self.count() {
            found if found == count => Ok(()),
            found => Err(invalid(format!("{owner} needs {count} control points, and has {found}"))),
        }
    }
}

/// The dimension, and the numbers of all points. Each is followed by `weight`, or ends with its own.
fn listed(
    points: impl IntoIterator<Item = impl AsRef<[f64]>>,
    weight: Option<f64>,
) -> Result<(usize, Vec<f64>)> {
    let (points, mut first) = (points.into_iter(), None);
    let mut floats = Vec::with_capacity(4 * points.size_hint().0.min(1 << 20));
    for (index, point) in points.enumerate() {
        require_next(index, point.as_ref().len().saturating_sub(usize::from(weight.is_none())), &mut first)?;
        floats.extend(point.as_ref().iter().copied().chain(weight));
    }
    Ok((first.ok_or_else(no_points)?, floats))
}

/// Checks the dimension of a point against that of the first.
fn require_next(index: usize, dimension: usize, first: &mut Option<usize>) -> Result<()> {
    match *first.get_or_insert(dimension) {
        first if first != dimension => Err(invalid(format!(
            "control point {index} has {dimension} coordinates, and the first has {first}"
        ))),
        2 | 3 => Ok(()),
        _ => Err(invalid(format!("control points need 2 or 3 coordinates, and have {dimension}"))),
    }
}

fn no_points() -> Error {
    invalid("there are no control points")
}

/// With one conversion for the coordinates, and one for the weights.
fn rationals(
    floats: &[f64],
    dimension: usize,
    [conversion, for_weights]: [Conversion; 2],
) -> Result<Vec<Rational>> {
    let convert = |(number, &value): (usize, &f64)| match (number / (dimension + 1), number % (dimension + 1))
    {
        (index, axis) if axis == dimension => {
            for_weights.named(value, || format!("the weight of control point {index}"))
        }
        (index, axis) => conversion.named(value, || format!("coordinate {axis} of control point {index}")),
    };
    floats.iter().enumerate().map(convert).collect()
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
