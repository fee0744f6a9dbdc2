//! What the convex hull property proves: that a denominator has no zero, and that a box holds a shape.

use std::cmp::Ordering;

use luroth_arith::{Error, ErrorKind, Rational, Result};
use luroth_poly::internal::methods::*;
use malachite::base::num::arithmetic::traits::Sign;

use super::bernstein::{Side, alternating_axis};
use super::domain::{unit, within};
use super::grid::{Grid, cartesian, weight};
use crate::conversion::to_f64;

/// A denominator is given up on when its sign is open after this many halvings, or this much work.
const DEEPEST_HALVING: usize = 80;
const MOST_BLENDS: usize = 1 << 21;

/// A grid over a part of the unit square.
struct Part {
    grid: Grid,
    cell: [[Rational; 2]; 2],
    depth: usize,
}

/// Why a denominator is refused, and at which point of the unit square.
struct Refusal {
    fault: &'static str,
    at: Box<[Rational; 2]>,
}

impl Grid {
    /// Proves that the denominator has no zero. `place` puts parameters of the unit square into words.
    pub(super) fn require_denominator(&self, place: impl Fn([Rational; 2]) -> String) -> Result<()> {
        let weights = self.points.iter().map(|point| vec![weight(point).clone()]).collect();
        let denominator = Self { degrees: self.degrees, points: weights };
        denominator.visit_hulls(|_| ()).map_err(|Refusal { fault, at }| {
            Error::new(ErrorKind::DivisionByZero, format!("the denominator {fault} {}", place(*at)))
        })
    }

    /// A box of floats that holds the shape, whose denominator was proved to have no zero.
    pub(crate) fn bounds(&self) -> Result<Vec<[f64; 2]>> {
        let mut bounds = vec![[f64::INFINITY, f64::NEG_INFINITY]; self.points[0].len() - 1];
        let widen = |part: &Self| {
            for point in &part.points {
                for (value, [low, high]) in cartesian(point).zip(&mut bounds) {
                    let value = to_f64(&value);
                    (*low, *high) = (low.min(value.next_down()), high.max(value.next_up()));
                }
            }
        };
        // The halvings of a segment are not those of the whole curve, and may reach their limit.
        self.visit_hulls(widen).map_err(|Refusal { fault, .. }| {
            Error::new(ErrorKind::DivisionByZero, format!("the denominator {fault} its domain"))
        })?;
        Ok(bounds)
    }

    /// Halves the grid until the weights of each part have one sign, so that its hull holds it.
    fn visit_hulls(&self, mut visit: impl FnMut(&Self)) -> Result<(), Refusal> {
        let (expected, half) = (weight(&self.points[0]).sign(), Rational::from_signeds(1, 2));
        let mut pending = vec![Part { grid: self.clone(), cell: [unit(), unit()], depth: 0 }];
        let mut blends = 0;
        while let Some(part) = pending.pop() {
            part.require_corners(expected)?;
            let Part { grid, cell, depth } = part;
            if grid.points.iter().all(|point| weight(point).sign() == expected) {
                visit(&grid);
                continue;
            }
            let (axis, centre) =
                (alternating_axis(self.degrees, depth), cell.each_ref().map(|range| within(range, &half)));
            blends += grid.points.len() * self.degrees[axis];
            if depth == DEEPEST_HALVING || blends > MOST_BLENDS {
                return Err(Refusal {
                    fault: "vanishes, or is too close to zero to tell, near",
                    at: Box::new(centre),
                });
            }
            for side in [Side::High, Side::Low] {
                let mut cell = cell.clone();
                cell[axis] = side.part(cell[axis].clone(), centre[axis].clone());
                pending.push(Part { grid: grid.clone().cut(axis, &half, side), cell, depth: depth + 1 });
            }
        }
        Ok(())
    }
}

impl Part {
    /// The weights at the corners are values of the denominator.
    fn require_corners(&self, expected: Ordering) -> Result<(), Refusal> {
        let [m, n] = self.grid.degrees;
        for [i, j] in [[0, 0], [0, 1], [1, 0], [1, 1]] {
            let fault = match weight(&self.grid.points[i * m * (n + 1) + j * n]).sign() {
                Ordering::Equal => "vanishes at",
                sign if sign != expected => "vanishes in the domain: it has changed its sign by",
                _ => continue,
            };
            return Err(Refusal { fault, at: Box::new([self.cell[0][i].clone(), self.cell[1][j].clone()]) });
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn curve(points: &[[i32; 2]]) -> Grid {
        let points: Vec<_> = points.iter().map(|point| point.map(Rational::from).to_vec()).collect();
        Grid { degrees: [points.len() - 1, 0], points }
    }

    #[test]
    fn a_hull_with_a_negative_weight_is_refused_as_a_box() {
        // The control points are 0, 1 and 0, and the curve reaches −9.
        let [low, _] = curve(&[[0, 10], [-9, -9], [0, 10]]).bounds().unwrap()[0];
        assert!(low <= -9.0);
    }

    #[test]
    fn a_box_holds_what_rounds_inwards() {
        for third in [1, -1] {
            let [low, high] =
                curve(&[[third, 3]]).bounds().unwrap()[0].map(|end| Rational::try_from(end).unwrap());
            assert!(low < Rational::from_signeds(third, 3) && Rational::from_signeds(third, 3) < high);
        }
    }

    #[test]
    fn a_denominator_that_dips_to_zero_between_all_samples_is_refused() {
        // (3t − 1)² plus a constant.
        let is_accepted = |constant: Rational| {
            let points = [1, -2, 4].map(|weight| vec![Rational::from(weight) + &constant]).to_vec();
            Grid { degrees: [2, 0], points }.require_denominator(|_| String::new()).is_ok()
        };
        let tiny = Rational::from(1) >> 100u32;
        assert_eq!([-&tiny, Rational::from(0), tiny].map(is_accepted), [false, false, true]);
    }
}
