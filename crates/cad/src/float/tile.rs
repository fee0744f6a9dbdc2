//! Parts of spans, with proved bounds on their rounding.
//!
//! Every step from a span's control points to a tile mixes points with shares that are not negative. So each
//! homogeneous coordinate is off by a small multiple of the largest one that went in.

use super::bounds::Bounds;
use super::cell::{Cell, halved};
use super::function::roundings;
use super::net::Net;
use super::rounded::LARGEST;
use super::span::Span;
use super::twofold::TWOFOLD_ERROR;
use super::vector::{Vector, largest};
use crate::shape::bernstein::Side;

/// Added to every extent, so that its share covers what underflow loses.
const SMALLEST: f64 = 1e-140;

/// Bounds on the control points that act on a span, less its origin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    /// On their coordinates times their weights.
    pub(crate) homogeneous: f64,
    /// On their coordinates, if the weights are positive.
    cartesian: Option<f64>,
}

/// The net of a span over a cell.
#[derive(Clone, Debug)]
pub(crate) struct Tile {
    pub(crate) net: Net,
    pub(crate) cell: Cell,
    /// No weight is off by more than this, and no other coordinate by more than this share of the span's extent.
    pub(crate) rounding: f64,
}

impl Extent {
    /// For weights of at most 1.
    pub(super) fn of(net: &Net, origin: Vector) -> Self {
        // Its share covers the error of the sums of two floats from which the origin was taken.
        let floor = 4.0 * TWOFOLD_ERROR / f64::EPSILON * largest(origin);
        let homogeneous = net.points.iter().map(|&[x, y, z, _]| largest([x, y, z])).fold(0.0, f64::max);
        let cartesian =
            || net.hull().map(largest).fold(0.0, f64::max) + floor + SMALLEST / net.weight_range()[0];
        Self {
            homogeneous: homogeneous + floor + SMALLEST,
            cartesian: net.has_positive_weights().then(cartesian),
        }
    }
}

impl Tile {
    /// In the order of [`Side::BOTH`].
    pub(crate) fn halves(self, axis: usize) -> [Self; 2] {
        let (rounding, [low, high]) =
            (self.rounding + roundings(self.net.degrees[axis]), self.net.halves(axis));
        [(low, Side::Low), (high, Side::High)].map(|(net, side)| Self {
            net,
            cell: halved(self.cell, axis, side),
            rounding,
        })
    }
}

impl Span {
    pub(crate) fn tile(&self, cell: Cell) -> Tile {
        // Along an axis each of two cuts takes three roundings a round, and the ratio of the second takes two more.
        let cut = |axis: usize| if cell[axis] == [0.0, 1.0] { 0 } else { 8 * self.net.degrees[axis] };
        Tile { net: self.net.restricted(cell), cell, rounding: self.rounding + roundings(cut(0) + cut(1)) }
    }

    /// No point of the tile, and no point of its [`hull`](Net::hull), is farther than this from the true one.
    /// That leaves room for a few more roundings.
    pub(crate) fn margin(&self, tile: &Tile) -> f64 {
        let relative = tile.rounding + roundings(8);
        let per_coordinate = match self.extent.cartesian {
            Some(extent) => 2.0 * relative * extent,
            // The errors are then relative to the heaviest weight, and not to the weight at the point.
            None => {
                let extent = self.extent.homogeneous + tile.net.hull().map(largest).fold(0.0, f64::max);
                relative * extent / (tile.net.weight_range()[0] - relative).max(0.0)
            }
        };
        (1.75 * per_coordinate).min(LARGEST * LARGEST)
    }

    /// A box in the world that holds the shape over the tile.
    pub(crate) fn bounds_of(&self, tile: &Tile) -> Bounds {
        Bounds::around(tile.net.hull())
            .moved(self.origin, self.margin(tile) + 2.0 * f64::EPSILON * largest(self.origin))
    }
}

#[cfg(test)]
mod tests {
    use luroth_arith::{Budget, Rational};
    use malachite::base::num::arithmetic::traits::Abs;

    use crate::float::span::spans_of;
    use crate::float::testing::{exact, exact_point};
    use crate::{ControlPoints, Conversion, Knots, NurbsCurve, to_f64};

    /// The margin stays small far from the origin, and the errors come within sight of it.
    #[test]
    fn a_tile_is_within_its_margin_of_the_exact_shape() {
        let (budget, mut worst) = (Budget::default(), 0.0f64);
        for (offset, weights) in [
            (0.0, [1.0, 3.0, 0.7, 2.0, 1.0]),
            (1e11, [1.0, 1e5, 1e-3, 2.0, 1.0]),
            (3e9, [-1.0, 0.2, -3.0, -1.0, -0.9]),
        ] {
            let points = (0..5).map(|k| [offset + f64::from(k) / 3.0, offset - f64::from(k * k) / 7.0]);
            let points = ControlPoints::weighted(points, &weights, Conversion::ShortestDecimal).unwrap();
            let knots =
                Knots::new(3, &[-1.0, -0.7, -0.1, 0.0, 0.3, 1.0, 1.0, 1.5, 2.0], Conversion::Exact).unwrap();
            let curve = NurbsCurve::new(knots, points).unwrap();
            for (span, truth) in
                spans_of((&curve).into(), 0, &budget).unwrap().iter().zip(curve.spans(&budget).unwrap())
            {
                let [tile, _] = span.tile([[0.3, 0.4], [0.0; 2]]).halves(0);
                let ratio = exact(0.3) + ((exact(0.4) - exact(0.3)) >> 2u32);
                let truth = truth.with_domain([0, 1].map(Rational::from)).unwrap().evaluate(&ratio).unwrap();
                let (found, margin) = (exact_point(&tile.net, [0.5, 0.0]), span.margin(&tile));
                assert!(margin < 1e-11);
                (0..2).for_each(|k| {
                    worst = worst.max(to_f64(&(exact(span.origin[k]) + &found[k] - &truth[k]).abs()) / margin)
                });
            }
        }
        assert!(1e-4 < worst && worst < 0.5, "{worst}");
    }
}
