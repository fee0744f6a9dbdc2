//! Knot vectors, and the steps that turn a span into Bézier form.

use luroth_arith::{Rational, Result};

use super::bernstein::Blend;
use super::control::require_degree;
use crate::check::invalid;
use crate::conversion::{Conversion, to_f64};

/// A degree and its knots: as many as the control points, plus the degree, plus one.
///
/// They need not be clamped, and may repeat. With degree p and n control points the domain runs from
/// knot p to knot n, counting from 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Knots {
    degree: usize,
    values: Vec<Rational>,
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
        let values = knots.iter().enumerate().map(convert).collect::<Result<_>>()?;
        // A conversion may make falling knots equal.
        require_rising(knots, |&knot| knot)?;
        Self::from_rationals(degree, values)
    }

    /// From exact knots.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn from_rationals(degree: usize, values: Vec<Rational>) -> Result<Self> {
        require_degree(degree)?;
        require_rising(&values, to_f64)?;
        let (least, found) = (2 * degree + 2, values.len());
        if found < least {
            return Err(invalid(format!("degree {degree} needs at least {least} knots, and has {found}")));
        }
        let last = found - degree - 1;
        if values[degree] == values[last] {
            return Err(invalid(format!("the domain is empty: knots {degree} to {last} are equal")));
        }
        Ok(Self { degree, values })
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// Every knot.
    pub fn values(&self) -> &[Rational] {
        &self.values
    }

    /// The first and the last parameter.
    pub fn domain(&self) -> [&Rational; 2] {
        [&self.values[self.degree], &self.values[self.point_count()]]
    }

    /// The number of control points that go with these knots.
    pub fn point_count(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    /// The knots of one Bézier span.
    pub(crate) fn bezier(degree: usize, domain: &[Rational; 2]) -> Self {
        Self { degree, values: domain.iter().flat_map(|end| vec![end.clone(); degree + 1]).collect() }
    }

    pub(crate) fn spans(&self) -> impl Iterator<Item = KnotSpan> {
        let starts = (self.degree..self.point_count()).filter(|&i| self.values[i] < self.values[i + 1]);
        starts.map(|index| self.span(index - self.degree))
    }

    /// The span on which the control points from `first` on act. It must not be empty.
    pub(crate) fn span(&self, first: usize) -> KnotSpan {
        let index = first + self.degree;
        KnotSpan {
            first,
            domain: [self.values[index].clone(), self.values[index + 1].clone()],
            blends: self.start_insertion(index).into_iter().chain(self.end_insertion(index)).collect(),
        }
    }

    /// Boehm's insertion of knot `index`, at which a span starts, until it counts as often as the degree.
    pub(crate) fn start_insertion(&self, index: usize) -> Vec<Blend<Rational>> {
        let (p, start) = (self.degree, &self.values[index]);
        let (near, mut blends) = (&self.values[index + 1 - p..], Vec::new());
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
        let (p, start, after) = (self.degree, &self.values[index], &self.values[index + 1..]);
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
