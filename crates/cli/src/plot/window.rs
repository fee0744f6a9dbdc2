//! The rectangle that the frame shows.

use super::scene::{CORNER, FRAME, Pixel};

/// The room around what must be seen, as a part of its size.
const MARGIN: f64 = 0.08;
/// A shape that is more slender than this has its axes scaled apart, where that is allowed.
const MOST_SLENDER: f64 = 8.0;
/// No side is shorter than this part of its coordinates, so that floats can tell its pixels apart.
const RESOLUTION: f64 = 1e-11;

/// A rising range of each coordinate, within what the geometric queries take.
#[derive(Clone, Copy)]
pub(super) struct Window([[f64; 2]; 2]);

impl Window {
    pub(super) fn new(ranges: [[f64; 2]; 2]) -> Option<Self> {
        let is_usable = |&[low, high]: &[f64; 2]| {
            let size = low.abs().max(high.abs());
            high - low > RESOLUTION * size / 2.0 && (1e-40..1e40).contains(&size)
        };
        ranges.iter().all(is_usable).then_some(Self(ranges))
    }

    /// One with the frame's proportions, unless the points are slender and it `may_stretch`.
    pub(super) fn around(points: impl IntoIterator<Item = [f64; 2]>, may_stretch: bool) -> Option<Self> {
        let mut ranges = [[f64::INFINITY, f64::NEG_INFINITY]; 2];
        for point in points {
            ranges = [0, 1].map(|axis| [ranges[axis][0].min(point[axis]), ranges[axis][1].max(point[axis])]);
        }
        let centre = ranges.map(|[low, high]| low.midpoint(high));
        let mut steps = [0, 1]
            .map(|axis| (ranges[axis][1] - ranges[axis][0]) * (1.0 + 2.0 * MARGIN) / f64::from(FRAME[axis]));
        let (fine, coarse) = (steps[0].min(steps[1]), steps[0].max(steps[1]));
        if !may_stretch || fine * MOST_SLENDER >= coarse || fine <= RESOLUTION * coarse {
            steps = [if coarse > 0.0 { coarse } else { 1.0 / f64::from(FRAME[1]) }; 2];
        }
        Self::new([0, 1].map(|axis| {
            let half = (steps[axis] * f64::from(FRAME[axis]) / 2.0).max(RESOLUTION * centre[axis].abs());
            [centre[axis] - half, centre[axis] + half]
        }))
    }

    pub(super) fn ranges(self) -> [[f64; 2]; 2] {
        self.0
    }

    /// So many times as large, about its centre.
    pub(super) fn enlarged(self, factor: f64) -> Self {
        Self(self.0.map(|[low, high]| {
            [-factor, factor].map(|reach| low.midpoint(high) + reach * (high - low) / 2.0)
        }))
    }

    pub(super) fn contains(self, point: [f64; 2]) -> bool {
        self.0.iter().zip(point).all(|(&[low, high], value)| (low..=high).contains(&value))
    }

    pub(super) fn pixel(self, [x, y]: [f64; 2]) -> Pixel {
        let [[left, right], [bottom, top]] = self.0;
        let shares = [(x - left) / (right - left), (top - y) / (top - bottom)];
        [0, 1].map(|axis| f64::from(CORNER[axis]) + f64::from(FRAME[axis]) * shares[axis])
    }

    /// The point so many pixels from the frame's corner.
    pub(super) fn point(self, [column, row]: [f64; 2]) -> [f64; 2] {
        let [[left, right], [bottom, top]] = self.0;
        [
            left + (right - left) * column / f64::from(FRAME[0]),
            top - (top - bottom) * row / f64::from(FRAME[1]),
        ]
    }
}
