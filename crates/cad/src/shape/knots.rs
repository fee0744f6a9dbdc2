//! Knot vectors, and the steps that turn a span into Bézier form.

use luroth_arith::internal::with_standard_floats;
use luroth_arith::{Rational, Result};
use luroth_poly::internal::methods::*;

use super::bernstein::Blend;
use super::control::require_degree;
use super::numbers::Numbers;
use crate::check::invalid;
use crate::conversion::{Conversion, to_f64};

/// A degree and its knots: as many as the control points, plus the degree, plus one.
///
/// They need not be clamped, and may repeat. With degree p and n control points the domain runs from
/// knot p to knot n, counting from 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Knots {
    degree: usize,
    values: Numbers,
}

/// A knot interval that is not empty.
#[derive(Clone, Debug)]
pub(crate) struct KnotSpan {
    /// The first of the control points that act on it.
    pub(crate) first: usize,
    pub(crate) domain: [Rational; 2],
    /// What turns those control points into Bézier points.
    pub(crate) blends: Vec<Blend<Rational>>,
}

impl Knots {
    /// From every knot, repeated as often as it counts.
    ///
    /// # Errors
    /// `InvalidArgument` if a knot is not finite or is less than the one before, if there are too few,
    /// or if the domain is empty. `TooLarge` past [`MAX_DEGREE`](crate::MAX_DEGREE).
    pub fn new(degree: usize, knots: &[f64], conversion: Conversion) -> Result<Self> {
        let convert = |(index, &knot)| conversion.named(knot, || format!("knot {index}"));
        let values = (!conversion.keeps(knots))
            .then(|| knots.iter().enumerate().map(convert).try_vec())
            .transpose()?;
        with_standard_floats(|| {
            // A conversion may make falling knots equal.
            require_rising(knots, |&knot| knot)?;
            match values {
                Some(values) => Self::from_rationals(degree, values),
                None => Self::checked(degree, Numbers::from_floats(knots.to_vec(), 1)),
            }
        })
    }

    /// From exact knots.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn from_rationals(degree: usize, values: Vec<Rational>) -> Result<Self> {
        require_rising(&values, to_f64)?;
        Self::checked(degree, Numbers::from_rationals(values))
    }

    /// For values that do not fall.
    fn checked(degree: usize, values: Numbers) -> Result<Self> {
        require_degree(degree)?;
        let (least, found) = (2 * degree + 2, values.len());
        if found < least {
            return Err(invalid(format!("degree {degree} needs at least {least} knots, and has {found}")));
        }
        let (knots, last) = (Self { degree, values }, found - degree - 1);
        if knots.are_equal(degree, last) {
            return Err(invalid(format!("the domain is empty: knots {degree} to {last} are equal")));
        }
        Ok(knots)
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// Every knot.
    pub fn values(&self) -> &[Rational] {
        self.values.exact()
    }

    /// The float nearest to a knot.
    pub(crate) fn rounded(&self, index: usize) -> f64 {
        self.values.rounded(index)
    }

    fn are_equal(&self, i: usize, j: usize) -> bool {
        self.values
            .floats()
            .map_or_else(|| self.values()[i] == self.values()[j], |floats| floats[i] == floats[j])
    }

    /// The first and the last parameter.
    pub fn domain(&self) -> [&Rational; 2] {
        [&self.values()[self.degree], &self.values()[self.point_count()]]
    }

    /// The number of control points that go with these knots.
    pub fn point_count(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    /// The knots of one Bézier span.
    pub(crate) fn bezier(degree: usize, domain: &[Rational; 2]) -> Self {
        Self {
            degree,
            values: Numbers::from_rationals(
                domain.iter().flat_map(|end| vec![end.clone(); degree + 1]).collect(),
            ),
        }
    }

    pub(crate) fn spans(&self) -> impl Iterator<Item = KnotSpan> {
        self.first_points().map(|first| self.span(first))
    }

    /// For each span, the first of the control points that act on it.
    pub(crate) fn first_points(&self) -> impl Iterator<Item = usize> {
        let rises = |index: usize| with_standard_floats(|| !self.are_equal(index, index + 1));
        (0..self.point_count() - self.degree).filter(move |first| rises(first + self.degree))
    }

    /// Whether those control points are the span's Bézier points already.
    pub(crate) fn is_bezier(&self, first: usize) -> bool {
        let index = first + self.degree;
        self.degree == 0
            || (self.are_equal(first + 1, index) && self.are_equal(index + 1, index + self.degree))
    }

    /// The span on which the control points from `first` on act. It must not be empty.
    pub(crate) fn span(&self, first: usize) -> KnotSpan {
        let index = first + self.degree;
        KnotSpan {
            first,
            domain: [index, index + 1].map(|index| self.values()[index].clone()),
            blends: self.start_insertion(index).into_iter().chain(self.end_insertion(index)).collect(),
        }
    }

    /// Boehm's insertion of knot `index`, at which a span starts, until it counts as often as the degree.
    pub(crate) fn start_insertion(&self, index: usize) -> Vec<Blend<Rational>> {
        let (p, start) = (self.degree, &self.values()[index]);
        let (near, mut blends) = (&self.values()[index + 1 - p..], Vec::new());
        for round in 1..=p {
            for j in (0..=p - round).filter(|j| near[j + round - 1] != *start) {
                let from = &near[j + round - 1];
                blends.push(Blend { target: j, left: j, ratio: (start - from) / (&near[j + p] - from) });
            }
        }
        blends
    }

    /// The same for the end of a span whose start has been inserted.
    fn end_insertion(&self, index: usize) -> Vec<Blend<Rational>> {
        let (p, start, after) = (self.degree, &self.values()[index], &self.values()[index + 1..]);
        let (end, mut blends) = (&after[0], Vec::new());
        for round in 1..=p {
            for j in (round..=p).rev().filter(|j| after[j - round] != *end) {
                let ratio = (end - start) / (&after[j - round] - start);
                blends.push(Blend { target: j, left: j - 1, ratio });
            }
        }
        blends
    }
}

fn require_rising<T: PartialOrd>(knots: &[T], shown: impl Fn(&T) -> f64) -> Result<()> {
    let Some(index) = (1..knots.len()).find(|&i| knots[i] < knots[i - 1]) else { return Ok(()) };
    let (before, knot) = (shown(&knots[index - 1]), shown(&knots[index]));
    Err(invalid(format!("the knots fall: knot {index} is {knot}, after {before}")))
}
