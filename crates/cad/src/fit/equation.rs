//! Polynomials with float coefficients.

use std::array::from_fn;
use std::collections::BTreeMap;
use std::fmt;

use luroth_arith::internal::methods::*;
use luroth_arith::internal::with_standard_floats;
use luroth_arith::{Error, ErrorKind, Rational, Result};

use super::primitive::Primitive;
use crate::check::{invalid, require_point};
use crate::conversion::to_f64;
use crate::float::vector::{Vector, cross, direction, norm, perpendicular, scale, sub};
use crate::text::joined;

/// Coefficients whose exponents of two differ by more than this are brought together by a scale.
const WIDEST_RANGE: i64 = 900;

pub(super) type Exponents = [u32; 3];

/// A polynomial in (point − origin)/scale, with float coefficients, in the plane or in space.
///
/// ```
/// use luroth::cad::FloatEquation;
///
/// let huge = luroth::Ring::rational(["x", "y"])?.parse("2^2000 * (x^2 + y^2 - 25)")?;
/// let circle = FloatEquation::rounded(&huge)?;
/// assert_eq!(circle.to_string(), "0.0625*x^2 + 0.0625*y^2 - 1.5625");
/// assert_eq!((circle.value(&[3.0, 4.0])?, circle.gradient(&[3.0, 4.0])?), (0.0, [0.375, 0.5, 0.0]));
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct FloatEquation {
    pub(super) centre: Vector,
    scale: f64,
    pub(super) polynomial: Polynomial,
}

/// Terms with distinct exponents. In the plane the third is 0.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Polynomial {
    pub(super) dimension: usize,
    pub(super) terms: Vec<(Exponents, f64)>,
}

impl FloatEquation {
    pub(super) fn new(centre: Vector, scale: f64, polynomial: Polynomial) -> Self {
        Self { centre, scale, polynomial }
    }

    /// An exact equation in 2 or 3 variables, with its coefficients rounded so that none overflows.
    ///
    /// They are all multiplied by one power of two, which puts the largest between 1 and 2. The origin is
    /// zero. The scale is 1, unless only another power of two keeps the terms of all degrees from underflow.
    ///
    /// # Errors
    /// `InvalidArgument` if the equation is zero or has not 2 or 3 variables.
    pub fn rounded(equation: &luroth_poly::Polynomial) -> Result<Self> {
        let dimension = equation.ring().variables().len();
        if equation.is_zero() || !(2..=3).contains(&dimension) {
            return Err(invalid("an equation in floats needs a nonzero polynomial in 2 or 3 variables"));
        }
        // The degree of each term, and the exponent of two of its coefficient.
        let sizes: Vec<(i64, i64)> = equation
            .terms()
            .map(|(monomial, c)| (monomial.iter().map(|&e| i64::from(e)).sum(), c.floor_log_base_2_abs()))
            .collect();
        let range = |scale_bits: i64| {
            let bits = || sizes.iter().map(|(degree, bits)| bits + degree * scale_bits);
            (bits().min().unwrap_or(0), bits().max().unwrap_or(0))
        };
        let spread = |&scale_bits: &i64| range(scale_bits).1 - range(scale_bits).0;
        let scale_bits =
            if spread(&0) <= WIDEST_RANGE { 0 } else { (-1000..=1000).min_by_key(spread).unwrap_or(0) };
        let (_, largest) = range(scale_bits);
        let term = |((monomial, c), (degree, _)): ((&[u32], &Rational), &(i64, i64))| {
            (
                from_fn(|k| monomial.get(k).copied().unwrap_or(0)),
                to_f64(&(c << (degree * scale_bits - largest))),
            )
        };
        let terms = equation.terms().zip(&sizes).map(term).collect();
        Ok(Self::new([0.0; 3], to_f64(&(Rational::from(1) << scale_bits)), Polynomial { dimension, terms }))
    }

    /// The point at which the variables are zero, with 2 or 3 coordinates.
    pub fn origin(&self) -> &[f64] {
        &self.centre[..self.polynomial.dimension]
    }

    /// The length for which a variable is 1.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// The total degree.
    pub fn degree(&self) -> usize {
        self.polynomial.degree()
    }

    /// The exponents of each term, one for each coordinate, and its coefficient.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[u32], f64)> {
        self.polynomial.terms.iter().map(|(exponents, c)| (&exponents[..self.polynomial.dimension], *c))
    }

    /// The value at a point.
    ///
    /// # Errors
    /// `InvalidArgument` unless the point is finite and has the equation's dimension, and `TooLarge` if it is
    /// so far away that the result overflows.
    pub fn value(&self, point: &[f64]) -> Result<f64> {
        self.value_and_gradient(point).map(|(value, _)| value)
    }

    /// The derivatives by the coordinates of a point. In the plane the third is 0.
    ///
    /// # Errors
    /// As for [`value`](Self::value).
    pub fn gradient(&self, point: &[f64]) -> Result<[f64; 3]> {
        self.value_and_gradient(point).map(|(_, gradient)| gradient)
    }

    fn value_and_gradient(&self, point: &[f64]) -> Result<(f64, Vector)> {
        with_standard_floats(|| {
            require_point(point, self.polynomial.dimension)?;
            let offset = sub(from_fn(|k| point.get(k).copied().unwrap_or(0.0)), self.centre);
            let (value, gradient) =
                self.polynomial.value_and_gradient(offset.map(|length| length / self.scale));
            let gradient = gradient.map(|slope| slope / self.scale);
            if value.is_finite() && gradient.iter().all(|slope| slope.is_finite()) {
                return Ok((value, gradient));
            }
            Err(Error::new(ErrorKind::TooLarge, "the equation overflows at this point"))
        })
    }
}

impl Primitive {
    /// Polynomials in space whose common zeros it is, up to their rounding: one for a surface, and for a curve
    /// two, of which the second is a plane. A cone's also vanishes on its other nappe.
    pub fn equations(&self) -> Vec<FloatEquation> {
        let axis = direction(self.axis().unwrap_or([0.0, 0.0, 1.0]));
        let first =
            if let Self::Ellipse { major_axis, .. } = *self { major_axis } else { perpendicular(axis) };
        let second = direction(cross(axis, first));
        let [x, y, h] = [cross(second, axis), second, axis].map(Polynomial::linear);
        let (one, [xx, yy, hh]) = (Polynomial::constant(1.0), [&x, &y, &h].map(|f| f.times(f)));
        let quadric = |[a, b, c, d]: [f64; 4]| Polynomial::sum([(a, &xx), (b, &yy), (c, &hh), (d, &one)]);
        let polynomials = match *self {
            Self::Line { .. } => vec![x, y],
            Self::Circle { .. } => vec![quadric([1.0, 1.0, 0.0, -1.0]), h],
            Self::Ellipse { radius, minor_radius, .. } => {
                vec![quadric([1.0, (radius / minor_radius).powi(2), 0.0, -1.0]), h]
            }
            Self::Plane { .. } => vec![h],
            Self::Sphere { .. } => vec![quadric([1.0, 1.0, 1.0, -1.0])],
            Self::Cylinder { .. } => vec![quadric([1.0, 1.0, 0.0, -1.0])],
            Self::Cone { half_angle, .. } => {
                let (sine, cosine) = half_angle.sin_cos();
                vec![quadric([cosine * cosine, cosine * cosine, -sine * sine, 0.0])]
            }
            Self::Torus { radius, minor_radius, .. } => {
                let g = quadric([1.0, 1.0, 1.0, 1.0 - (minor_radius / radius).powi(2)]);
                vec![Polynomial::sum([(1.0, &g.times(&g)), (-4.0, &xx), (-4.0, &yy)])]
            }
        };
        polynomials
            .into_iter()
            .map(|f| FloatEquation::new(self.origin(), self.radius().unwrap_or(1.0), f))
            .collect()
    }
}

impl Polynomial {
    fn constant(value: f64) -> Self {
        Self { dimension: 3, terms: vec![([0; 3], value)] }
    }

    fn linear(slope: Vector) -> Self {
        Self::collect((0..3).map(|k| (from_fn(|i| u32::from(i == k)), slope[k])))
    }

    fn times(&self, other: &Self) -> Self {
        Self::collect(
            self.terms
                .iter()
                .flat_map(|(a, c)| other.terms.iter().map(move |(b, d)| (from_fn(|k| a[k] + b[k]), c * d))),
        )
    }

    fn sum<const N: usize>(parts: [(f64, &Self); N]) -> Self {
        Self::collect(
            parts
                .into_iter()
                .flat_map(|(factor, f)| f.terms.iter().map(move |&(exponents, c)| (exponents, factor * c))),
        )
    }

    /// Like terms are added, and the highest come first.
    fn collect(terms: impl Iterator<Item = (Exponents, f64)>) -> Self {
        let mut sums = BTreeMap::new();
        terms.for_each(|(exponents, c)| {
            *sums.entry((exponents.iter().sum::<u32>(), exponents)).or_insert(0.0) += c
        });
        let nonzero = sums.into_iter().rev().filter(|&(_, c)| c != 0.0);
        Self { dimension: 3, terms: nonzero.map(|((_, exponents), c)| (exponents, c)).collect() }
    }

    pub(super) fn degree(&self) -> usize {
        self.terms.iter().map(|(exponents, _)| exponents.iter().map(|&e| e as usize).sum()).max().unwrap_or(0)
    }

    pub(super) fn value_and_gradient(&self, at: Vector) -> (f64, Vector) {
        let (mut value, mut gradient, powers) = (0.0, [0.0; 3], Powers::new(at));
        for &(exponents, c) in &self.terms {
            let (monomial, slopes) = powers.monomial(exponents);
            value += c * monomial;
            gradient = from_fn(|k| gradient[k] + c * slopes[k]);
        }
        (value, gradient)
    }

    /// About the distance from the zeros; infinite if the gradient is shorter than `least_slope`, or seems to vanish
    /// within `neighbourhood`.
    pub(super) fn distance_estimate(&self, at: Vector, neighbourhood: f64, least_slope: f64) -> f64 {
        let (value, gradient) = self.value_and_gradient(at);
        let powers = Powers::new(at);
        let add = |sum: [f64; 6], &(exponents, c): &(Exponents, f64)| {
            let entries = powers.second_derivatives(exponents);
            from_fn(|k| sum[k] + c * entries[k])
        };
        let [xx, yy, zz, xy, xz, yz] = self.terms.iter().fold([0.0; 6], add);
        let bend = norm([norm([xx, yy, zz]), norm(scale([xy, xz, yz], 2f64.sqrt())), 0.0]);
        // The margin keeps a bound over a small box from failing where this passes.
        if norm(gradient) > 1.1 * (least_slope + bend * neighbourhood) {
            value.abs() / norm(gradient)
        } else {
            f64::INFINITY
        }
    }
}

/// The low powers of the coordinates of one point.
pub(super) struct Powers([[f64; Self::TABLE]; 3]);

impl Powers {
    const TABLE: usize = 9;

    pub(super) fn new(at: Vector) -> Self {
        Self(at.map(|x| {
            let mut powers = [1.0; Self::TABLE];
            (1..Self::TABLE).for_each(|k| powers[k] = powers[k - 1] * x);
            powers
        }))
    }

    /// The derivative of this order of one variable's power.
    #[inline]
    fn derivative(&self, variable: usize, exponent: u32, order: u32) -> f64 {
        let Some(rest) = exponent.checked_sub(order) else { return 0.0 };
        let powers = &self.0[variable];
        let power = powers.get(rest as usize).copied().unwrap_or_else(|| powers[1].powf(rest.into()));
        (rest..exponent).fold(power, |product, k| product * f64::from(k + 1))
    }

    /// The value and the gradient of a monomial.
    #[inline]
    pub(super) fn monomial(&self, exponents: Exponents) -> (f64, Vector) {
        let [[x, y, z], [dx, dy, dz]] =
            [0, 1].map(|order| from_fn(|k| self.derivative(k, exponents[k], order)));
        (x * y * z, [dx * y * z, x * dy * z, x * y * dz])
    }

    /// By xx, yy, zz, xy, xz and yz.
    fn second_derivatives(&self, exponents: Exponents) -> [f64; 6] {
        let [[x, y, z], [dx, dy, dz], [ddx, ddy, ddz]] =
            [0, 1, 2].map(|order| from_fn(|k| self.derivative(k, exponents[k], order)));
        [ddx * y * z, x * ddy * z, x * y * ddz, dx * dy * z, dx * y * dz, x * dy * dz]
    }
}

impl fmt::Display for FloatEquation {
    /// The polynomial in x, y and z, and then what those stand for unless they are the coordinates.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = &["x", "y", "z"][..self.polynomial.dimension];
        for (index, (exponents, c)) in self.terms().enumerate() {
            let sign = [["", "-"], [" + ", " - "]][usize::from(index > 0)][usize::from(c < 0.0)];
            write!(f, "{sign}{:?}", c.abs())?;
            for (name, &exponent) in names.iter().zip(exponents).filter(|(_, exponent)| **exponent > 0) {
                if exponent == 1 { write!(f, "*{name}") } else { write!(f, "*{name}^{exponent}") }?;
            }
        }
        if self.scale == 1.0 && self.centre == [0.0; 3] {
            return Ok(());
        }
        let origin = joined(self.origin().iter().map(|value| format!("{value:?}")), ", ");
        write!(f, " where ({}) = (point - ({origin}))/{:?}", names.join(", "), self.scale)
    }
}
