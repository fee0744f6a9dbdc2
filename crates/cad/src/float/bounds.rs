//! Boxes in space.

use std::array::from_fn;

use super::vector::{Vector, sub};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub(crate) low: Vector,
    pub(crate) high: Vector,
}

impl Bounds {
    pub(crate) const EMPTY: Self = Self { low: [f64::INFINITY; 3], high: [f64::NEG_INFINITY; 3] };

    pub(crate) fn around(points: impl IntoIterator<Item = Vector>) -> Self {
        points.into_iter().fold(Self::EMPTY, Self::with)
    }

    pub(crate) fn with(self, point: Vector) -> Self {
        self.union(Self { low: point, high: point })
    }

    /// The cube that holds the ball of this radius.
    pub(crate) fn cube(centre: Vector, radius: f64) -> Self {
        Self { low: centre.map(|value| value - radius), high: centre.map(|value| value + radius) }
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            low: from_fn(|k| self.low[k].min(other.low[k])),
            high: from_fn(|k| self.high[k].max(other.high[k])),
        }
    }

    /// Shifted, and widened on every side.
    pub(crate) fn moved(self, offset: Vector, margin: f64) -> Self {
        Self {
            low: from_fn(|k| self.low[k] + offset[k] - margin),
            high: from_fn(|k| self.high[k] + offset[k] + margin),
        }
    }

    pub(crate) fn diagonal(&self) -> Vector {
        sub(self.high, self.low)
    }

    /// Whether the two boxes share a point. It does not branch, since the answer is hard to predict.
    #[inline]
    pub(crate) fn meets(&self, other: &Self) -> bool {
        (0..3).fold(true, |meets, k| meets & (self.low[k] <= other.high[k]) & (other.low[k] <= self.high[k]))
    }
}
