//! Approximate implicitization: equations of low degree for pieces of a shape.
//!
//! A piece gets the lowest degree whose fit the proof accepts. If there is none, it is cut in two, across
//! whichever parameter leaves the better fits.

mod least_squares;

use std::cmp::Reverse;
use std::fmt;

use luroth_arith::internal::methods::*;
use luroth_arith::internal::with_standard_floats;
use luroth_arith::{Budget, Error, ErrorKind, Result};

use self::least_squares::Cloud;
use super::bound::equation::EquationTarget;
use super::bound::{Verdict, verify};
use super::equation::FloatEquation;
use super::samples::{Rulers, Sample};
use super::{Prepared, prepare};
use crate::check::invalid;
use crate::float::cell::Cell;
use crate::float::enclosure::Enclosure;
use crate::float::rounded::Kind;
use crate::shape::Shape;
use crate::text::{joined, upper_bound};

/// Beyond this degree, monomials are too nearly dependent for a fit in floats.
const HIGHEST_DEGREE: usize = 8;
/// How often the proof may send the fit of one degree back with more points.
const MOST_EXCHANGES: usize = 5;

/// What [`Shape::approximate_implicit`] may use: degree 4 and 10,000 pieces, unless they are set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct PieceLimits {
    degree: usize,
    pieces: usize,
}

/// A piece of a shape, and an equation whose zeros are near all of it.
///
/// The equation's gradient is proved not to vanish within the tolerance of the piece, so its sign there tells the
/// two sides apart. The positive side is that of the normal ∂u × ∂v, or a curve's right, unless the piece folds
/// back on itself or jumps. On the piece the gradient has the length 1 on average, and nowhere less than 1/1024.
#[derive(Clone, Debug, PartialEq)]
pub struct ImplicitPiece {
    domain: Vec<[f64; 2]>,
    equation: FloatEquation,
    deviation: f64,
}

impl Default for PieceLimits {
    fn default() -> Self {
        Self { degree: 4, pieces: 10_000 }
    }
}

impl PieceLimits {
    /// Sets the highest degree, from 1 to 8.
    pub fn degree(self, degree: usize) -> Self {
        Self { degree, ..self }
    }

    /// Sets the most pieces.
    pub fn pieces(self, pieces: usize) -> Self {
        Self { pieces, ..self }
    }
}

impl ImplicitPiece {
    /// The range of each of the shape's parameters. An end at a knot is the float nearest to it. On a
    /// triangular patch the piece is the part of this rectangle that is in the triangle.
    pub fn domain(&self) -> &[[f64; 2]] {
        &self.domain
    }

    /// The equation.
    pub fn equation(&self) -> &FloatEquation {
        &self.equation
    }

    /// A proved bound on the distance from every point of the piece to the equation's zeros, which is at most
    /// the tolerance.
    pub fn deviation(&self) -> f64 {
        self.deviation
    }
}

impl Shape<'_> {
    /// Equations of low degree for pieces that cover a surface in space or a curve in the plane, each within
    /// `tolerance`. There is one piece if that will do, and each has the lowest degree that is found.
    ///
    /// Around a point where the shape is singular, the pieces shrink until a plane or a line is near enough. A
    /// shape that has collapsed gets equations too, with an arbitrary positive side.
    ///
    /// ```
    /// use luroth::Budget;
    /// use luroth::cad::{BezierCurve, ControlPoints, Conversion, PieceLimits};
    ///
    /// let points = ControlPoints::new([[0.0, 0.0], [1.0, 1.0], [2.0, 1.1], [3.0, 0.0]], Conversion::Exact)?;
    /// let pieces = BezierCurve::new(points)?.approximate_implicit(1e-2, PieceLimits::default(), &Budget::default())?;
    /// assert_eq!((pieces.len(), pieces[0].equation().degree()), (1, 2));
    /// assert!(pieces[0].equation().value(&[0.0, -0.01])? > 0.0);
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `NotApplicable` for a curve in space or a surface in the plane, which no one equation describes.
    /// `InvalidArgument` for a degree that is not from 1 to 8, and `TooLarge` if more pieces are needed than the
    /// limit allows. As for [`recognize`](Self::recognize).
    pub fn approximate_implicit(
        self,
        tolerance: f64,
        limits: PieceLimits,
        budget: &Budget,
    ) -> Result<Vec<ImplicitPiece>> {
        with_standard_floats(|| pieces(self, tolerance, limits, budget))
    }
}

fn pieces(
    shape: Shape<'_>,
    tolerance: f64,
    limits: PieceLimits,
    budget: &Budget,
) -> Result<Vec<ImplicitPiece>> {
    if !(1..=HIGHEST_DEGREE).contains(&limits.degree) {
        return Err(invalid(format!(
            "the degree is {}, and must be from 1 to {HIGHEST_DEGREE}",
            limits.degree
        )));
    }
    let (shapes, tolerance) = prepare(&[shape], tolerance, budget)?;
    let (Prepared { enclosure, parts }, dimension) = (&shapes[0], shape.points().dimension());
    if enclosure.kind.axes() + 1 != dimension {
        let what = if dimension == 3 { "a curve in space" } else { "a surface in the plane" };
        return Err(Error::new(ErrorKind::NotApplicable, format!("no one equation describes {what}")));
    }
    let cutter = Cutter {
        enclosure,
        rulers: Rulers::new(enclosure, parts),
        highest_degree: limits.degree,
        tolerance,
        budget,
    };
    let (mut pieces, mut memory) = (Vec::new(), budget.reserve::<u8>(0)?);
    let mut pending = vec![(enclosure.domain(), cutter.cloud(enclosure.domain()))];
    while let Some((domain, cloud)) = pending.pop() {
        if pieces.len() + pending.len() >= limits.pieces {
            let message = format!(
                "more than {} pieces of degree {} are needed for this tolerance",
                limits.pieces, limits.degree
            );
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        match cutter.piece(domain, cloud)? {
            Some(piece) => {
                memory.grow::<[f64; 3]>(piece.equation.terms().len() + 8)?;
                pieces.push(piece);
            }
            None => pending.extend(cutter.halves(domain)?.into_iter().rev()),
        }
    }
    Ok(pieces)
}

struct Cutter<'a> {
    enclosure: &'a Enclosure,
    rulers: Rulers<'a>,
    highest_degree: usize,
    tolerance: f64,
    budget: &'a Budget,
}

impl Cutter<'_> {
    /// A cell of the enclosure's parameters that holds a rectangle of the shape's, and whether that meets
    /// the shape's domain at all. Only on a triangle do the two differ.
    fn cell_of(&self, domain: Cell) -> Option<Cell> {
        if self.enclosure.kind != Kind::Triangle {
            return Some(domain);
        }
        let whole = self.enclosure.domain();
        let share = |axis: usize, end: usize, outward: f64| {
            let [start, stop] = whole[axis];
            (domain[axis][end] - start + outward * 8.0 * f64::EPSILON * (start.abs() + stop.abs()))
                / (stop - start)
        };
        let [[u0, u1], [v0, v1]] = [0, 1].map(|axis| [share(axis, 0, -1.0), share(axis, 1, 1.0)]);
        let (s, t) =
            ([u0, u1.min(1.0 - v0)], [v0 / (1.0 - u0), if v1 < 1.0 - u1 { v1 / (1.0 - u1) } else { 1.0 }]);
        let range = |axis: usize, shares: [f64; 2]| {
            let [start, stop] = whole[axis];
            shares.map(|share| (start + share * (stop - start)).clamp(start, stop))
        };
        (u0 + v0 < 1.0 - 64.0 * f64::EPSILON).then(|| [range(0, s), range(1, t)])
    }

    fn cloud(&self, domain: Cell) -> Cloud {
        let cell = self.cell_of(domain).unwrap_or(domain);
        let lines = |axis: usize| {
            let spans =
                self.enclosure.span_at(axis, cell[axis][1]) - self.enclosure.span_at(axis, cell[axis][0]);
            let degree = self.highest_degree;
            if self.enclosure.kind == Kind::Curve {
                (degree + 1) * (degree + 2) + 3 + 2 * spans.min(20)
            } else {
                2 * degree + 3 + spans.min(8) / 2
            }
        };
        Cloud::new(self.rulers.grid(cell, [0, 1].map(lines)), self.enclosure, self.tolerance)
    }

    /// The equation of the lowest degree that is proved on `domain`.
    fn piece(&self, domain: Cell, mut cloud: Cloud) -> Result<Option<ImplicitPiece>> {
        let (enclosure, mut parts) = (self.enclosure, Vec::new());
        for degree in 1..=self.highest_degree {
            for _ in 0..MOST_EXCHANGES {
                let Some(equation) = cloud.equation(degree, self.budget)? else { break };
                if parts.is_empty() {
                    parts = enclosure.parts(self.cell_of(domain).unwrap_or(domain), self.budget)?;
                }
                let target = EquationTarget::new(&equation, enclosure.frame, self.tolerance);
                match verify(enclosure, &parts, &target, self.tolerance, self.budget)? {
                    Verdict::Within(deviation) => {
                        let domain = domain[..enclosure.kind.axes()].to_vec();
                        return Ok(Some(ImplicitPiece {
                            domain,
                            equation,
                            deviation: deviation * enclosure.frame.unit,
                        }));
                    }
                    Verdict::Beyond(far) => {
                        cloud.extend(far.iter().map(|far| Sample::without_direction(far.point)))
                    }
                    Verdict::Undecided => break,
                }
            }
        }
        Ok(None)
    }

    /// The two halves with the better fits, of those that meet the shape's domain.
    fn halves(&self, domain: Cell) -> Result<Vec<(Cell, Cloud)>> {
        // Where the samples fit well and the proof failed, they miss a feature, which only knots can make so narrow.
        let is_blind = self.enclosure.kind != Kind::Curve
            && self.cloud(domain).pieces_needed(self.highest_degree, self.budget)? < 0.5;
        let mut best: Option<((Reverse<usize>, f64), Vec<_>)> = None;
        for axis in 0..self.enclosure.kind.axes() {
            let Some(middle) = self.cut(axis, domain[axis]) else { continue };
            let mut halves = [domain; 2];
            (halves[0][axis][1], halves[1][axis][0]) = (middle, middle);
            let halves: Vec<_> = halves
                .into_iter()
                .filter(|&half| self.cell_of(half).is_some())
                .map(|half| (half, self.cloud(half)))
                .collect();
            let mut misfit = 0.0;
            for (_, cloud) in halves.iter().filter(|_| self.enclosure.kind != Kind::Curve) {
                misfit += cloud.pieces_needed(self.highest_degree, self.budget)?;
            }
            let is_inside = |knot: &&f64| domain[axis][0] < **knot && **knot < domain[axis][1];
            let knots =
                if is_blind { self.enclosure.breaks[axis].iter().filter(is_inside).count() } else { 0 };
            let cost = (Reverse(knots), misfit);
            if best.as_ref().is_none_or(|(least, _)| cost < *least) {
                best = Some((cost, halves));
            }
        }
        let too_fine = || {
            Error::new(
                ErrorKind::TooLarge,
                "the pieces would be narrower than floats can tell parameters apart",
            )
        };
        best.map(|(_, halves)| halves).ok_or_else(too_fine)
    }

    /// Where to cut a range: at the knot that is nearest to its middle, where the shape is less smooth, if that
    /// is not too far off.
    fn cut(&self, axis: usize, range @ [low, high]: [f64; 2]) -> Option<f64> {
        let at = |share: f64| self.rulers.parameter(axis, range, share);
        let (breaks, middle) = (&self.enclosure.breaks[axis], at(0.5));
        let span = self.enclosure.span_at(axis, middle);
        let near =
            [breaks[span], breaks[span + 1]].into_iter().filter(|knot| (at(0.15)..=at(0.85)).contains(knot));
        let knot = near.min_by(|a, b| (a - middle).abs().total_cmp(&(b - middle).abs()));
        knot.into_iter().chain([middle, low.midpoint(high)]).find(|&cut| low < cut && cut < high)
    }
}

impl fmt::Display for ImplicitPiece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let domain = joined(self.domain.iter().map(|[low, high]| format!("[{low}, {high}]")), " × ");
        write!(f, "over {domain}, within {}: {}", upper_bound(self.deviation), self.equation)
    }
}
