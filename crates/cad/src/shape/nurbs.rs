//! NURBS curves and surfaces, and their exact spans.

use std::fmt;

use luroth_arith::{Budget, Rational, Result};
use luroth_poly::internal::methods::*;

use super::control::{ControlPoints, Layout};
use super::curve::BezierCurve;
use super::grid::Grid;
use super::knots::{KnotSpan, Knots};
use super::patch::BezierPatch;
use crate::text::joined;

/// A NURBS curve in the plane or in space, whose denominator has no zero in its domain.
///
/// ```
/// use luroth::Budget;
/// use luroth::cad::{ControlPoints, Conversion::Exact, Knots, NurbsCurve};
///
/// let points = ControlPoints::new(&[[0.0, 0.0], [1.0, 2.0], [3.0, 2.0], [4.0, 0.0]], Exact)?;
/// let curve = NurbsCurve::new(Knots::new(2, &[0.0, 0.0, 0.0, 0.5, 1.0, 1.0, 1.0], Exact)?, points)?;
/// let spans = curve.spans(&Budget::default())?;
/// assert_eq!(spans[1].to_string(), "Bézier curve of degree 2 over [1/2, 1]: (2 : 2 : 1), (3 : 2 : 1), (4 : 0 : 1)");
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NurbsCurve {
    knots: Knots,
    points: ControlPoints,
}

/// A tensor-product NURBS surface, whose denominator has no zero in its domain.
///
/// ```
/// use luroth::Budget;
/// use luroth::cad::{ControlPoints, Conversion::Exact, Knots, NurbsSurface};
///
/// let roof = [[0., 0., 0.], [0., 4., 0.], [1., 0., 1.], [1., 4., 1.], [2., 0., 0.], [2., 4., 0.]];
/// let knots = [Knots::new(1, &[0., 0., 1., 2., 2.], Exact)?, Knots::new(1, &[0., 0., 1., 1.], Exact)?];
/// let surface = NurbsSurface::new(knots, ControlPoints::new(&roof, Exact)?)?;
/// assert_eq!(surface.spans(&Budget::default())?.len(), 2);
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NurbsSurface {
    knots: [Knots; 2],
    points: ControlPoints,
}

impl NurbsCurve {
    /// The curve with these knots and control points.
    ///
    /// # Errors
    /// `InvalidArgument` if their numbers do not fit, and `DivisionByZero` as for [`BezierCurve::new`].
    pub fn new(knots: Knots, points: ControlPoints) -> Result<Self> {
        Self::new_with(knots, points, &Budget::default())
    }

    /// [`new`](Self::new) within a budget, which matters only if the weights differ in sign.
    ///
    /// # Errors
    /// Those of `new` and of the budget.
    pub fn new_with(knots: Knots, points: ControlPoints, budget: &Budget) -> Result<Self> {
        let (degree, count) = (knots.degree(), knots.point_count() + knots.degree() + 1);
        points.require_count(
            knots.point_count(),
            format_args!("a curve of degree {degree} with {count} knots"),
        )?;
        let curve = Self { knots, points };
        if !curve.points.has_one_sign() {
            curve
                .spans(budget)?
                .iter()
                .try_for_each(|span| budget.check().and_then(|()| span.require_denominator()))?;
        }
        Ok(curve)
    }

    /// The degree and the knots.
    pub fn knots(&self) -> &Knots {
        &self.knots
    }

    /// The control points.
    pub fn points(&self) -> &ControlPoints {
        &self.points
    }

    /// Its exact pieces in order, each with its knot interval as its domain.
    ///
    /// # Errors
    /// Those of the budget.
    pub fn spans(&self, budget: &Budget) -> Result<Vec<BezierCurve>> {
        let (degree, mut memory) = (self.knots.degree(), budget.reserve::<u8>(0)?);
        let extract = |span: KnotSpan| {
            budget.spend(degree << 10)?;
            memory.grow::<[Rational; 8]>(degree + 1)?;
            let points = (0..=degree).map(|i| self.points.get(span.first + i).to_vec()).collect();
            let mut grid = Grid { degrees: [degree, 0], points };
            grid.blend(0, &span.blends, budget)?;
            Ok(BezierCurve { points: ControlPoints::from_rationals(grid.points)?, domain: span.domain })
        };
        self.knots.spans().map(extract).collect()
    }
}

impl NurbsSurface {
    /// The surface with these knots in u and in v. With n control points along v, point (i, j) is
    /// number i·n+j.
    ///
    /// # Errors
    /// As for [`NurbsCurve::new`].
    pub fn new(knots: [Knots; 2], points: ControlPoints) -> Result<Self> {
        Self::new_with(knots, points, &Budget::default())
    }

    /// [`new`](Self::new) within a budget, which matters only if the weights differ in sign.
    ///
    /// # Errors
    /// Those of `new` and of the budget.
    pub fn new_with(knots: [Knots; 2], points: ControlPoints, budget: &Budget) -> Result<Self> {
        let [rows, columns] = knots.each_ref().map(Knots::point_count);
        let count = rows.saturating_mul(columns);
        points.require_count(count, format_args!("a surface with knots for {rows} × {columns} points"))?;
        let surface = Self { knots, points };
        if !surface.points.has_one_sign() {
            surface
                .spans(budget)?
                .iter()
                .try_for_each(|span| budget.check().and_then(|()| span.require_denominator()))?;
        }
        Ok(surface)
    }

    /// The degrees and the knots in u and in v.
    pub fn knots(&self) -> &[Knots; 2] {
        &self.knots
    }

    /// The control points.
    pub fn points(&self) -> &ControlPoints {
        &self.points
    }

    /// Its exact pieces, ordered by u and then by v, each with its knot intervals as its domain.
    ///
    /// # Errors
    /// Those of the budget.
    pub fn spans(&self, budget: &Budget) -> Result<Vec<BezierPatch>> {
        let (degrees @ [m, n], columns) =
            (self.knots.each_ref().map(Knots::degree), self.knots[1].point_count());
        let across = self.knots[1].spans().map(|span| budget.check().map(|()| span)).try_vec()?;
        let (mut patches, mut memory) = (Vec::new(), budget.reserve::<u8>(0)?);
        for u in self.knots[0].spans() {
            // The whole strip is brought to Bézier form in u once, for all its spans.
            let rows = u.first * columns..(u.first + m + 1) * columns;
            let points = rows.map(|index| self.points.get(index).to_vec()).collect();
            let mut strip = Grid { degrees: [m, columns - 1], points };
            strip.blend(0, &u.blends, budget)?;
            for v in &across {
                budget.spend(((m + 1) * (n + 1)) << 6)?;
                memory.grow::<[Rational; 8]>((m + 1).saturating_mul(n + 1))?;
                let points =
                    strip.points.chunks(columns).flat_map(|row| row[v.first..][..=n].to_vec()).collect();
                let mut grid = Grid { degrees, points };
                grid.blend(1, &v.blends, budget)?;
                patches.push(BezierPatch {
                    layout: Layout::Tensor(degrees),
                    points: ControlPoints::from_rationals(grid.points)?,
                    domain: [u.domain.clone(), v.domain.clone()],
                });
            }
        }
        Ok(patches)
    }
}

impl From<BezierCurve> for NurbsCurve {
    fn from(curve: BezierCurve) -> Self {
        Self { knots: Knots::bezier(curve.degree(), &curve.domain), points: curve.points }
    }
}

impl fmt::Display for NurbsCurve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "NURBS curve of {}: {}", described(&self.knots), self.points)
    }
}

impl fmt::Display for NurbsSurface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [u, v] = self.knots.each_ref().map(described);
        write!(f, "NURBS surface of {u} in u and {v} in v: {}", self.points)
    }
}

fn described(knots: &Knots) -> String {
    format!("degree {} with knots [{}]", knots.degree(), joined(knots.values(), ", "))
}
