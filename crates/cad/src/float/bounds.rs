//! Boxes in space.

use std::array::from_fn;

use super::vector::{Vector, norm, sub};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub(crate) low: Vector,
    pub(crate) high: Vector,
}

impl Bounds {
    pub(crate) const EMPTY: Self = Self { low: [f64::INFINITY; 3], high: [f64::NEG_INFINITY; 3] };

    #[inline]
    pub(crate) fn around(points: impl IntoIterator<Item = Vector>) -> Self {
        points.into_iter().fold(Self::EMPTY, Self::with)
    }

    #[inline]
    pub(crate) fn with(self, point: Vector) -> Self {
        self.union(Self { low: point, high: point })
    }

    /// The cube that holds the ball of this radius.
    pub(crate) fn cube(centre: Vector, radius: f64) -> Self {
        Self { low: centre.map(|value| value - radius), high: centre.map(|value| value + radius) }
    }

    #[inline]
    pub(crate) fn union(self, other: Self) -> Self {
        // These are faster than `min` and `max`, and pass over a NaN in `other` as those do.
        let low = |k: usize| if other.low[k] < self.low[k] { other.low[k] } else { self.low[k] };
        let high = |k: usize| if other.high[k] > self.high[k] { other.high[k] } else { self.high[k] };
        Self { low: [low(0), low(1), low(2)], high: [high(0), high(1), high(2)] }
    }

    /// Shifted, and widened on every side.
    #[inline]
    pub(crate) fn moved(self, offset: Vector, margin: f64) -> Self {
        Self {
            low: from_fn(|k| self.low[k] + offset[k] - margin),
            high: from_fn(|k| self.high[k] + offset[k] + margin),
        }
    }

    #[inline]
    pub(crate) fn diagonal(&self) -> Vector {
        sub(self.high, self.low)
    }

    /// The distance to the nearest point of the box.
    #[inline]
    pub(crate) fn distance_from(&self, point: Vector) -> f64 {
        norm(from_fn(|k| (self.low[k] - point[k]).max(point[k] - self.high[k]).max(0.0)))
    }

    /// The part of `range` in which start + t·direction is within `margin` of the box in each coordinate. The
    /// `reciprocals` are those of the direction. The margin must be positive, and cover a few roundings of the coordinates.
    #[inline]
    pub(crate) fn clip(
        &self,
        start: Vector,
        reciprocals: Vector,
        margin: f64,
        mut range: [f64; 2],
    ) -> Option<[f64; 2]> {
        for k in 0..3 {
            let (a, b) = (
                (self.low[k] - margin - start[k]) * reciprocals[k],
                (self.high[k] + margin - start[k]) * reciprocals[k],
            );
            let (enters, leaves) = if a < b { (a, b) } else { (b, a) };
            range = [
                if enters > range[0] { enters } else { range[0] },
                if leaves < range[1] { leaves } else { range[1] },
            ];
        }
        (range[0] <= range[1]).then_some(range)
    }

    /// Whether the two boxes share a point. It does not branch, since the answer is hard to predict.
    #[inline]
    pub(crate) fn meets(&self, other: &Self) -> bool {
        (0..3).fold(true, |meets, k| meets & (self.low[k] <= other.high[k]) & (other.low[k] <= self.high[k]))
    }
}
