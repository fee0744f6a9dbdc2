//! What a curve has in common with whole shapes, in floats.

use std::fmt;

use crate::exact::Contact;
use crate::float::span::Span;
use crate::float::vector::Vector;
use crate::text::joined;

/// All that a curve has in common with some shapes.
///
/// With no tolerance, the crossings, their contacts and the overlaps are those of the exact shapes. Each parameter of
/// a crossing is proved to be within 10⁻¹⁰ of its span's width before it is rounded.
///
/// With a tolerance, each connected set of pairs of parameters whose points are within it is one answer. That is an
/// overlap if it covers a stretch of more than ten tolerances between two ends, borders, knots or turns, and otherwise a
/// crossing at its nearest points. Sets that a path within 1.01 tolerances joins may be taken for one.
///
/// Either way a crossing at a knot or a pole comes once, and an overlap runs on across knots. A seam has two sides,
/// and each has its crossing, or with a tolerance its overlap.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Meetings {
    pub(super) crossings: Vec<MeetingPoint>,
    pub(super) overlaps: Vec<MeetingRange>,
    pub(super) exact_pairs: usize,
}

/// A point at which a curve meets a shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MeetingPoint {
    pub(super) shape: usize,
    /// How many parameters that shape has.
    count: usize,
    /// The curve's, and then the shape's.
    pub(super) parameters: [f64; 3],
    dimension: usize,
    point: Vector,
    pub(super) contact: Contact,
    pub(super) distance: f64,
}

/// A stretch of a curve that lies on a shape. Against another curve and with no tolerance, neither turns back within it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MeetingRange {
    pub(super) ends: [MeetingPoint; 2],
}

impl Meetings {
    /// The crossings by rising parameter on the curve, but for those that are in an overlap.
    pub fn crossings(&self) -> &[MeetingPoint] {
        &self.crossings
    }

    /// The overlaps, by rising start on the curve.
    pub fn overlaps(&self) -> &[MeetingRange] {
        &self.overlaps
    }

    /// For how many pairs of spans floats did not suffice, and exact arithmetic ran.
    pub fn exact_pairs(&self) -> usize {
        self.exact_pairs
    }

    /// The first point of a crossing or an overlap.
    pub(super) fn first(&self) -> Option<MeetingPoint> {
        let starts =
            self.overlaps.first().map(|overlap| &overlap.ends[0]).into_iter().chain(self.crossings.first());
        starts.min_by(|a, b| a.first().total_cmp(&b.first())).copied()
    }
}

impl MeetingPoint {
    /// At these shares of the way through the domains of two spans.
    pub(super) fn new(
        [first, second]: [&Span; 2],
        [t, u, v]: [f64; 3],
        dimension: usize,
        contact: Contact,
    ) -> Self {
        let ([own, _], [u, v]) = (first.parameters_at_ratios([t, 0.0]), second.parameters_at_ratios([u, v]));
        let (shape, count, point) = (second.shape, second.kind.axes(), first.point([t, 0.0]));
        Self { shape, count, parameters: [own, u, v], dimension, point, contact, distance: 0.0 }
    }

    /// The number of the shape in its [`Locator`](crate::Locator), and otherwise 0.
    pub fn shape(&self) -> usize {
        self.shape
    }

    /// The parameter on the curve.
    pub fn first(&self) -> f64 {
        self.parameters[0]
    }

    /// The parameters on the shape: `[t]` or `[u, v]`. At a pole they are one pair of many.
    pub fn second(&self) -> &[f64] {
        &self.parameters[1..=self.count]
    }

    /// The curve's point.
    pub fn point(&self) -> &[f64] {
        &self.point[..self.dimension]
    }

    /// How the two meet. With a tolerance they are tangent if a move within it would make them so. With none, they are
    /// tangent at a kink if one of its sides is.
    pub fn contact(&self) -> Contact {
        self.contact
    }

    /// From the curve's point to the shape's; 0 with no tolerance.
    pub fn distance(&self) -> f64 {
        self.distance
    }
}

impl MeetingRange {
    /// The number of the shape in its [`Locator`](crate::Locator), and otherwise 0.
    pub fn shape(&self) -> usize {
        self.ends[0].shape
    }

    /// Its start and end on the curve, which do not fall.
    pub fn first(&self) -> [f64; 2] {
        self.ends.map(|end| end.first())
    }

    /// Its start and end, with their points and their parameters on the shape.
    pub fn ends(&self) -> &[MeetingPoint; 2] {
        &self.ends
    }
}

impl fmt::Display for MeetingPoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {} and ({})", self.contact, self.first(), joined(self.second(), ", "))
    }
}

impl fmt::Display for MeetingRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([start, end], [from, to]) = (self.first(), self.ends.map(|end| joined(end.second(), ", ")));
        write!(f, "overlap on [{start}, {end}], from ({from}) to ({to})")
    }
}

impl fmt::Display for Meetings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = joined(
            self.crossings
                .iter()
                .map(ToString::to_string)
                .chain(self.overlaps.iter().map(ToString::to_string)),
            "; ",
        );
        f.write_str(if all.is_empty() { "none" } else { &all })
    }
}
