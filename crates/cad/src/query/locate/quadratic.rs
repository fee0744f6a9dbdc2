//! The least value of a quadratic in two variables on a box.

use std::array::from_fn;

use crate::float::cell::Cell;

/// gradient·x + ½·xᵀHx, for a symmetric H that need not be definite.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quadratic {
    pub(super) gradient: [f64; 2],
    /// The diagonal of H.
    pub(super) curvatures: [f64; 2],
    /// The entry off the diagonal.
    pub(super) twist: f64,
}

impl Quadratic {
    /// Where it is least in a box that holds zero.
    #[inline]
    pub(super) fn lowest_point(&self, room: Cell) -> [f64; 2] {
        let Self { gradient, curvatures, twist } = *self;
        let determinant = curvatures[0] * curvatures[1] - twist * twist;
        let vertex: [f64; 2] = from_fn(|axis| {
            (twist * gradient[1 - axis] - curvatures[1 - axis] * gradient[axis]) / determinant
        });
        let is_inside = |axis: usize| room[axis][0] <= vertex[axis] && vertex[axis] <= room[axis][1];
        if determinant > 0.0 && curvatures[0] > 0.0 && is_inside(0) && is_inside(1) {
            return vertex;
        }
        self.lowest_on_border(room)
    }

    /// Zero, unless a point of the border is lower.
    fn lowest_on_border(&self, room: Cell) -> [f64; 2] {
        let (mut best, mut lowest) = ([0.0; 2], 0.0);
        for (fixed, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let (free, mut point) = (1 - fixed, [room[fixed][end]; 2]);
            let (slope, curvature) = (self.gradient[free] + self.twist * point[fixed], self.curvatures[free]);
            let [low, high] = room[free];
            point[free] = if curvature > 0.0 {
                (-slope / curvature).max(low).min(high)
            } else if slope + curvature * low.midpoint(high) < 0.0 {
                high
            } else {
                low
            };
            let value = self.value(point);
            if value < lowest {
                (best, lowest) = (point, value);
            }
        }
        best
    }

    pub(super) fn value(&self, x: [f64; 2]) -> f64 {
        let along = |axis: usize| x[axis] * (self.gradient[axis] + 0.5 * self.curvatures[axis] * x[axis]);
        along(0) + along(1) + self.twist * x[0] * x[1]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_point_of_the_box_is_lower() {
        let room = [[-0.5, 1.0], [-1.0, 0.25]];
        for code in 0..5i32.pow(5) {
            let [a, b, c, d, twist] = from_fn(|k| f64::from(code / 5i32.pow(k as u32) % 5 - 2));
            let model = Quadratic { gradient: [a / 3.0, b / 3.0], curvatures: [c, d], twist };
            let best = model.lowest_point(room);
            assert_eq!(crate::float::cell::clamped(best, room), best);
            let samples = (0..42).map(|k| [-0.5 + f64::from(k / 6) / 4.0, -1.0 + f64::from(k % 6) / 4.0]);
            assert!(samples.into_iter().all(|x| model.value(best) <= model.value(x) + 1e-14), "{model:?}");
        }
    }
}
