//! A tensor grid of exact Bézier points. A curve is a grid of degree 0 in its second parameter.

use luroth_arith::{Budget, Rational, Result};
use luroth_poly::internal::methods::*;

use super::bernstein::{Blend, Side, de_casteljau, line_starts, stride};
use super::domain::{ratio_in, require_range};

#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub(crate) degrees: [usize; 2],
    /// Homogeneous points, the weight last.
    pub(crate) points: Vec<Vec<Rational>>,
}

pub(super) fn mix(a: &[Rational], b: &[Rational], ratio: &Rational) -> Vec<Rational> {
    a.iter().zip(b).map(|(a, b)| a + (b - a) * ratio).collect()
}

pub(super) fn weight(point: &[Rational]) -> &Rational {
    &point[point.len() - 1]
}

/// The coordinates of a homogeneous point whose weight is not zero.
pub(super) fn cartesian(point: &[Rational]) -> impl Iterator<Item = Rational> {
    point[..point.len() - 1].iter().map(|value| value / weight(point))
}

impl Grid {
    /// Applies the steps to each line along `axis`.
    pub(crate) fn blend(&mut self, axis: usize, blends: &[Blend<Rational>], budget: &Budget) -> Result<()> {
        let stride = stride(self.degrees, axis);
        for start in line_starts(self.degrees, axis) {
            for Blend { target, left, ratio } in blends {
                budget.spend(1 << 10)?;
                let left = start + left * stride;
                self.points[start + target * stride] =
                    mix(&self.points[left], &self.points[left + stride], ratio);
            }
        }
        Ok(())
    }

    /// The part on one side of the parameter `ratio`.
    pub(super) fn cut(mut self, axis: usize, ratio: &Rational, side: Side) -> Self {
        de_casteljau(&mut self.points, self.degrees, axis, side, |a, b| mix(a, b, ratio));
        self
    }

    /// The part over a `range` of the parameter `axis`, which runs over `domain`.
    pub(super) fn over(self, axis: usize, domain: &[Rational; 2], range: &[Rational; 2]) -> Result<Self> {
        require_range(range)?;
        let (start, end) = (ratio_in(domain, &range[0])?, ratio_in(domain, &range[1])?);
        Ok(self.cut(axis, &end, Side::Low).cut(axis, &(start / end), Side::High))
    }

    /// The point at parameters of the unit square, at which the denominator is not zero.
    pub(super) fn evaluate(self, [u, v]: [&Rational; 2]) -> Vec<Rational> {
        let n = self.degrees[1];
        let mut points = self.cut(0, u, Side::High).points;
        points.truncate(n + 1);
        cartesian(&Self { degrees: [0, n], points }.cut(1, v, Side::High).points[0]).collect()
    }
}
