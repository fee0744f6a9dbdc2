//! Points and derivatives in floating point.

use std::array::from_fn;

use luroth_arith::Result;
use luroth_arith::internal::with_standard_floats;
use smallvec::SmallVec;

use crate::check::invalid;
use crate::conversion::to_f64;
use crate::float::net::binomials;
use crate::float::twofold::{moved_point, twofold_point};
use crate::float::vector::{Vector, add_scaled, cross, direction, largest, norm, scale};
use crate::shape::domain::outside;
use crate::shape::{BezierCurve, BezierPatch, Knots, NurbsCurve, NurbsSurface, Shape};

/// The orders of the derivatives along each parameter that are found.
const ORDERS: [[usize; 2]; 6] = [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]];
/// A tangent that is this much shorter than the other is that of a pole.
const POLE: f64 = 1e-12;

/// The value and the first two derivatives of each function of a basis.
type Basis = SmallVec<[[f64; 3]; 8]>;

/// A point of a shape, and its first and second derivatives by the shape's own parameters.
///
/// At a knot they are those of the span after it, and at the end of the domain those of the last span.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Derivatives {
    dimension: usize,
    /// In the order of `ORDERS`.
    vectors: [Vector; 6],
    normal: Option<Vector>,
}

impl Derivatives {
    /// The point.
    pub fn point(&self) -> &[f64] {
        &self.vectors[0][..self.dimension]
    }

    /// The derivatives by t, or by u and by v. On a curve the second is zero.
    pub fn first(&self) -> [&[f64]; 2] {
        from_fn(|k| &self.vectors[1 + k][..self.dimension])
    }

    /// The derivatives by u twice, by u and v, and by v twice. On a curve the last two are zero.
    pub fn second(&self) -> [&[f64]; 3] {
        from_fn(|k| &self.vectors[3 + k][..self.dimension])
    }

    /// The unit vector along ∂u × ∂v on a surface in space, or to the right of a curve in the plane. At a pole, and
    /// where a curve stands still, it is the limit from within the domain if the second derivatives show that.
    pub fn normal(&self) -> Option<&[f64]> {
        self.normal.as_ref().map(|normal| &normal[..self.dimension])
    }
}

impl Shape<'_> {
    /// The floats nearest to the first and the last value of each parameter.
    pub fn domain_f64(self) -> Vec<[f64; 2]> {
        (0..if self.is_curve() { 1 } else { 2 }).map(|axis| self.range(axis)).collect()
    }

    /// The point and the derivatives at `[t]` or `[u, v]`, in floating point.
    ///
    /// ```
    /// use luroth::cad::{BezierPatch, ControlPoints, Conversion};
    ///
    /// let corners = [[0.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 1.0]];
    /// let at = BezierPatch::tensor([1, 1], ControlPoints::new(corners, Conversion::Exact)?)?.evaluate_f64([0.0, 0.75])?;
    /// assert_eq!((at.point(), at.first()[0]), (&[0.0, 0.75, 0.0][..], &[1.0, 0.0, 0.75][..]));
    /// assert!(at.normal().is_some_and(|normal| (normal[0] + 0.6).abs() < 1e-15));
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` for a wrong number of parameters, or one outside [`domain_f64`](Self::domain_f64).
    pub fn evaluate_f64(self, parameters: &[f64]) -> Result<Derivatives> {
        with_standard_floats(|| {
            let count = if self.is_curve() { 1 } else { 2 };
            if parameters.len() != count {
                return Err(invalid(format!(
                    "there are {} parameters, and the shape has {count}",
                    parameters.len()
                )));
            }
            let mut inward = [1.0; 2];
            for (axis, &value) in parameters.iter().enumerate() {
                let range = self.range(axis);
                if !(range[0]..=range[1]).contains(&value) {
                    return Err(outside(value, range));
                }
                inward[axis] = if value == range[1] { -1.0 } else { 1.0 };
            }
            let mut sums = Sums { shape: self, origin: None, derivatives: [[0.0; 4]; 6] };
            match self {
                Self::BezierPatch(patch) if patch.is_triangular() => {
                    self.add_triangle(parameters, &mut sums)?
                }
                _ => self.add_tensor(parameters, &mut sums),
            }
            let (dimension, vectors) = (self.points().dimension(), sums.quotients());
            let normal = (dimension == count + 1).then(|| normal(&vectors, dimension, inward)).flatten();
            Ok(Derivatives { dimension, vectors, normal })
        })
    }

    fn range(self, axis: usize) -> [f64; 2] {
        let of_knots =
            |knots: &Knots| [knots.degree(), knots.point_count()].map(|index| knots.rounded(index));
        match self {
            Self::BezierCurve(curve) => curve.domain().each_ref().map(to_f64),
            Self::BezierPatch(patch) => patch.domain()[axis].each_ref().map(to_f64),
            Self::NurbsCurve(curve) => of_knots(curve.knots()),
            Self::NurbsSurface(surface) => of_knots(&surface.knots()[axis]),
        }
    }

    fn add_tensor(self, parameters: &[f64], sums: &mut Sums<'_>) {
        let along = |axis: usize| match (self, parameters.get(axis)) {
            (_, None) => (0, 1, Basis::from_slice(&[[1.0, 0.0, 0.0]])),
            (Self::NurbsCurve(curve), Some(&t)) => spline_basis(curve.knots(), t),
            (Self::NurbsSurface(surface), Some(&t)) => spline_basis(&surface.knots()[axis], t),
            (_, Some(&t)) => {
                let (degree, range) = (self.degrees()[axis], self.range(axis));
                (0, degree + 1, basis(degree, |k| range[usize::from(k >= degree)], t))
            }
        };
        let ((first_row, _, by_u), (first_column, columns, by_v)) = (along(0), along(1));
        for (i, u) in by_u.iter().enumerate() {
            for (j, v) in by_v.iter().enumerate() {
                sums.add((first_row + i) * columns + first_column + j, ORDERS.map(|[a, b]| u[a] * v[b]));
            }
        }
    }

    fn add_triangle(self, parameters: &[f64], sums: &mut Sums<'_>) -> Result<()> {
        let ranges = [self.range(0), self.range(1)];
        let [u, v] =
            [0, 1].map(|axis| (parameters[axis] - ranges[axis][0]) / (ranges[axis][1] - ranges[axis][0]));
        if u + v > 1.0 + 4.0 * f64::EPSILON {
            return Err(invalid(format!(
                "the parameters ({}, {}) are outside the triangle",
                parameters[0], parameters[1]
            )));
        }
        // A derivative of a power.
        let power = |base: f64, exponent: usize, order: usize| {
            (0..order).map(|k| exponent as f64 - k as f64).product::<f64>()
                * (order..exponent).fold(1.0, |product, _| product * base)
        };
        let ([n, _], [du, dv], mut index) = (self.degrees(), ranges.map(|[low, high]| 1.0 / (high - low)), 0);
        for (i, outer) in binomials(n).into_iter().enumerate() {
            for (j, inner) in binomials(n - i).into_iter().enumerate() {
                let term = |a, b, c| {
                    outer * inner * power(u, i, a) * power(v, j, b) * power(1.0 - u - v, n - i - j, c)
                };
                let shares = [
                    term(0, 0, 0),
                    du * (term(1, 0, 0) - term(0, 0, 1)),
                    dv * (term(0, 1, 0) - term(0, 0, 1)),
                    du * du * (term(2, 0, 0) - 2.0 * term(1, 0, 1) + term(0, 0, 2)),
                    du * dv * (term(1, 1, 0) - term(1, 0, 1) - term(0, 1, 1) + term(0, 0, 2)),
                    dv * dv * (term(0, 2, 0) - 2.0 * term(0, 1, 1) + term(0, 0, 2)),
                ];
                sums.add(index, shares);
                index += 1;
            }
        }
        Ok(())
    }
}

/// The first control point that acts at `t`, the number of all, and the functions of those that act.
fn spline_basis(knots: &Knots, t: f64) -> (usize, usize, Basis) {
    let (degree, count) = (knots.degree(), knots.point_count());
    let (passed, mut range) = (t.min(knots.rounded(count).next_down()), [0, count - degree]);
    while range[0] + 1 < range[1] {
        let middle = range[0].midpoint(range[1]);
        range[usize::from(knots.rounded(degree + middle) > passed)] = middle;
    }
    (range[0], count, basis(degree, |k| knots.rounded(range[0] + 1 + k), t))
}

/// Cox and de Boor's recurrence. `knot` gives the `degree` knots up to the start of the span, and as many after.
fn basis(degree: usize, knot: impl Fn(usize) -> f64, t: f64) -> Basis {
    let mut basis = Basis::from_elem([0.0; 3], degree + 1);
    basis[0][0] = 1.0;
    for round in 1..=degree {
        let mut carried = [0.0; 3];
        for k in 0..round {
            let (low, high) = (knot(degree + k - round), knot(degree + k));
            let [value, slope, _] = basis[k].map(|part| part / (high - low));
            let steps = [slope, value].map(|part| round as f64 * part);
            basis[k] = [carried[0] + (high - t) * value, carried[1] - steps[1], carried[2] - steps[0]];
            carried = [(t - low) * value, steps[1], steps[0]];
        }
        basis[round] = carried;
    }
    basis
}

/// The derivatives of the homogeneous point, less an origin that keeps a far shape's digits.
struct Sums<'a> {
    shape: Shape<'a>,
    origin: Option<Vector>,
    derivatives: [[f64; 4]; 6],
}

impl Sums<'_> {
    fn add(&mut self, index: usize, shares: [f64; 6]) {
        let point = twofold_point(self.shape.points(), index);
        if point[3][0] != 0.0 && self.origin.is_none() {
            self.origin = Some(from_fn(|k| point[k][0] / point[3][0]));
        }
        let point = moved_point(point, self.origin.unwrap_or_default());
        self.derivatives
            .iter_mut()
            .zip(shares)
            .for_each(|(sum, share)| *sum = from_fn(|k| sum[k] + share * point[k]));
    }

    /// By Leibniz's rule for the product of the point and the weight.
    fn quotients(&self) -> [Vector; 6] {
        let (weights, mut vectors) = (self.derivatives.map(|derivative| derivative[3]), [[0.0; 3]; 6]);
        let lower: [&[(usize, usize)]; 6] = [
            &[],
            &[(0, 1)],
            &[(0, 2)],
            &[(0, 3), (1, 1), (1, 1)],
            &[(0, 4), (1, 2), (2, 1)],
            &[(0, 5), (2, 2), (2, 2)],
        ];
        for (order, terms) in lower.into_iter().enumerate() {
            let [x, y, z, _] = self.derivatives[order];
            vectors[order] = terms
                .iter()
                .fold([x, y, z], |sum, &(vector, weight)| add_scaled(sum, -weights[weight], vectors[vector]))
                .map(|value| value / weights[0]);
        }
        vectors[0] = add_scaled(self.origin.unwrap_or_default(), 1.0, vectors[0]);
        vectors
    }
}

/// `inward` has the sign of a step that stays in the domain, for each parameter.
fn normal(&[_, u, v, uu, uv, _]: &[Vector; 6], dimension: usize, inward: [f64; 2]) -> Option<Vector> {
    let is_faint = |tangent: Vector, beside: Vector| largest(tangent) <= POLE * largest(beside);
    let unit = |vector: Vector| direction(scale(vector, 1.0 / largest(vector)));
    let [a, b] = match dimension {
        2 => [if is_faint(u, uu) { scale(uu, inward[0]) } else { u }, [0.0, 0.0, 1.0]],
        _ if is_faint(u, v) && is_faint(u, uv) => [scale(uv, inward[1]), v],
        _ if is_faint(v, u) && is_faint(v, uv) => [u, scale(uv, inward[0])],
        _ => [u, v],
    };
    Some(cross(unit(a), unit(b))).filter(|&normal| norm(normal) > POLE).map(direction)
}

/// The methods of [`Shape`], on each of its kinds.
macro_rules! evaluation_methods {
    ($($kind:ident: $name:ident: $parameters:ty => $slice:expr),*) => {$(
        impl $kind {
            /// The point and the derivatives, in floating point.
            ///
            /// # Errors
            /// As for [`Shape::evaluate_f64`].
            pub fn evaluate_f64(&self, $name: $parameters) -> Result<Derivatives> {
                Shape::from(self).evaluate_f64(&$slice)
            }
        }
    )*};
}

evaluation_methods!(BezierCurve: t: f64 => [t], NurbsCurve: t: f64 => [t], BezierPatch: at: [f64; 2] => at, NurbsSurface: at: [f64; 2] => at);
