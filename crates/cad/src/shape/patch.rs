//! Tensor and triangular Bézier patches.

use std::fmt;

use luroth_arith::{Budget, Error, ErrorKind, Rational, Result};
use luroth_param::Parametrization;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::Region;

use super::bernstein::{Side, edge};
use super::control::{ControlPoints, Layout, require_degree};
use super::curve::BezierCurve;
use super::domain::{ratio_in, require_range, unit, within};
use super::grid::{Grid, mix};
use super::homogeneous::Homogeneous;
use crate::check::invalid;
use crate::conversion::to_f64;

/// A rational Bézier patch, tensor or triangular, whose denominator has no zero in its domain.
///
/// The domain is the unit square or triangle, or a pair of knot intervals for a span of a
/// [`NurbsSurface`](crate::NurbsSurface). Every parameter that goes in or comes out is one of that domain.
///
/// ```
/// use luroth::Budget;
/// use luroth::cad::{BezierPatch, ControlPoints, Conversion};
///
/// let corners = [[0.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 1.0]];
/// let saddle = BezierPatch::tensor([1, 1], ControlPoints::new(&corners, Conversion::Exact)?)?;
/// let ideal = saddle.parametrization(&Budget::default())?.implicit_ideal()?;
/// assert_eq!(ideal.generators()[0].to_string(), "x*y - z");
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BezierPatch {
    pub(super) layout: Layout,
    pub(super) points: ControlPoints,
    pub(super) domain: [[Rational; 2]; 2],
}

impl BezierPatch {
    /// The patch of degrees `[m, n]` over the unit square. Point (i, j) is number i·(n+1)+j, with u
    /// over i and v over j.
    ///
    /// # Errors
    /// `InvalidArgument` for a wrong number of points, and as for [`BezierCurve::new`](crate::BezierCurve::new).
    pub fn tensor([m, n]: [usize; 2], points: ControlPoints) -> Result<Self> {
        require_degree(m.max(n))?;
        points.require_count((m + 1) * (n + 1), format_args!("a patch of degrees {m} and {n}"))?;
        Self::checked(Layout::Tensor([m, n]), points)
    }

    /// The patch of total degree n over u ≥ 0, v ≥ 0, u + v ≤ 1. The points come in rows i = 0, …, n,
    /// each with j = 0, …, n−i, and point (i, j) goes with uⁱ vʲ (1−u−v)ⁿ⁻ⁱ⁻ʲ.
    ///
    /// # Errors
    /// As for [`tensor`](Self::tensor).
    pub fn triangular(degree: usize, points: ControlPoints) -> Result<Self> {
        require_degree(degree)?;
        let count = (degree + 1) * (degree + 2) / 2;
        points.require_count(count, format_args!("a triangular patch of degree {degree}"))?;
        Self::checked(Layout::Triangular(degree), points)
    }

    fn checked(layout: Layout, points: ControlPoints) -> Result<Self> {
        let patch = Self { layout, points, domain: [unit(), unit()] };
        patch.require_denominator()?;
        Ok(patch)
    }

    /// The same points of space, with parameters that run over `domain`.
    ///
    /// # Errors
    /// `InvalidArgument` unless both ranges rise.
    pub fn with_domain(self, domain: [[Rational; 2]; 2]) -> Result<Self> {
        domain.iter().try_for_each(require_range)?;
        Ok(Self { domain, ..self })
    }

    /// The degrees in u and in v; for a triangular patch, its total degree twice.
    pub fn degrees(&self) -> [usize; 2] {
        self.layout.degrees()
    }

    /// Whether the domain is only the half of [`domain`](Self::domain) that holds its first corner.
    pub fn is_triangular(&self) -> bool {
        matches!(self.layout, Layout::Triangular(_))
    }

    /// The control points.
    pub fn points(&self) -> &ControlPoints {
        &self.points
    }

    /// The ranges of u and of v.
    pub fn domain(&self) -> &[[Rational; 2]; 2] {
        &self.domain
    }

    /// The exact point at a pair of parameters.
    ///
    /// # Errors
    /// `InvalidArgument` outside the domain.
    pub fn evaluate(&self, parameters: &[Rational; 2]) -> Result<Vec<Rational>> {
        let [u, v] = parameters;
        let (s, mut t) = (ratio_in(&self.domain[0], u)?, ratio_in(&self.domain[1], v)?);
        if self.is_triangular() && t != 0u32 {
            let height = Rational::from(1) - &s;
            if t > height {
                return Err(invalid(format!(
                    "the parameters ({}, {}) are outside the triangle",
                    to_f64(u),
                    to_f64(v)
                )));
            }
            t /= height;
        }
        Ok(self.grid().evaluate([&s, &t]))
    }

    /// The exact part over these ranges of u and of v, which become its domain.
    ///
    /// # Errors
    /// `InvalidArgument` unless both ranges rise and lie in the domain. `NotApplicable` for a triangular patch.
    pub fn segment(&self, ranges: [[Rational; 2]; 2]) -> Result<Self> {
        if self.is_triangular() {
            return Err(Error::new(
                ErrorKind::NotApplicable,
                "a triangular patch has no rectangular segments",
            ));
        }
        let mut part = self.grid();
        for (axis, range) in ranges.iter().enumerate() {
            part = part.over(axis, &self.domain[axis], range)?;
        }
        Ok(Self { layout: self.layout, points: ControlPoints::from_rationals(part.points)?, domain: ranges })
    }

    /// The curve over [0, 1] on which one parameter of its [`grid`](Self::grid) is `ratio`.
    pub(crate) fn isocurve(&self, axis: usize, ratio: &Rational) -> Result<BezierCurve> {
        let Grid { degrees, points } = self.grid().cut(axis, ratio, Side::Low);
        Ok(BezierCurve {
            points: ControlPoints::from_rationals(edge(&points, degrees, axis, Side::High))?,
            domain: unit(),
        })
    }

    /// The coordinates `x`, `y` and in space `z`, as exact functions of `u` and `v`.
    ///
    /// # Errors
    /// Those of the budget.
    pub fn parametrization(&self, budget: &Budget) -> Result<Parametrization> {
        self.homogeneous(budget)?.parametrization(&["u", "v"], &self.domain, budget)
    }

    /// The map over the unit domain, whose coefficients are smaller.
    pub(crate) fn unit_parametrization(&self, budget: &Budget) -> Result<Parametrization> {
        self.homogeneous(budget)?.parametrization(&["u", "v"], &[unit(), unit()], budget)
    }

    pub(crate) fn homogeneous(&self, budget: &Budget) -> Result<Homogeneous> {
        Homogeneous::new(&self.points, self.layout, budget)
    }

    pub(crate) fn region(&self) -> Region {
        if self.is_triangular() { Region::Triangle } else { Region::Square }
    }

    /// A triangle becomes a square through (u, v) = (s, (1−s)·t), which raises each row to the full degree.
    pub(crate) fn grid(&self) -> Grid {
        let (degrees, points) = (self.degrees(), self.points.rows());
        let Layout::Triangular(n) = self.layout else { return Grid { degrees, points } };
        let mut points = points.into_iter();
        let raised = |i: usize| {
            let mut row: Vec<_> = points.by_ref().take(n - i + 1).collect();
            for degree in n - i + 1..=n {
                row.push(row[degree - 1].clone());
                for j in (1..degree).rev() {
                    row[j] = mix(&row[j], &row[j - 1], &Rational::from_unsigneds(j, degree));
                }
            }
            row
        };
        Grid { degrees, points: (0..=n).flat_map(raised).collect() }
    }

    pub(super) fn require_denominator(&self) -> Result<()> {
        if self.points.has_one_sign() {
            return Ok(());
        }
        self.grid().require_denominator(|[s, t]| {
            let t = if self.is_triangular() { (Rational::from(1) - &s) * t } else { t };
            let (u, v) = (within(&self.domain[0], &s), within(&self.domain[1], &t));
            format!("(u, v) = ({}, {})", to_f64(&u), to_f64(&v))
        })
    }
}

impl fmt::Display for BezierPatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.layout {
            Layout::Tensor([m, n]) => write!(f, "Bézier patch of degrees {m} and {n}")?,
            Layout::Triangular(n) => write!(f, "triangular Bézier patch of degree {n}")?,
        }
        let [[u0, u1], [v0, v1]] = &self.domain;
        write!(f, " over [{u0}, {u1}] × [{v0}, {v1}]: {}", self.points)
    }
}
