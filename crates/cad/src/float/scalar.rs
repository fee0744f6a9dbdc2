//! Polynomials on the unit square in the Bernstein basis, and what the signs of their coefficients show.

use crate::shape::bernstein::{Side, de_casteljau, edge, stride};

#[derive(Clone, Debug)]
pub(crate) struct ScalarNet {
    pub(super) degrees: [usize; 2],
    pub(super) values: Vec<f64>,
}

impl ScalarNet {
    /// The polynomial is nowhere below this.
    fn least(&self) -> f64 {
        self.values.iter().copied().fold(f64::INFINITY, f64::min)
    }

    fn greatest(&self) -> f64 {
        self.values.iter().copied().fold(f64::NEG_INFINITY, f64::max)
    }

    fn magnitude(&self) -> f64 {
        self.greatest().max(-self.least())
    }

    fn value(&self, at: [f64; 2]) -> f64 {
        let mut values = self.values.clone();
        for (axis, ratio) in at.into_iter().enumerate() {
            de_casteljau(&mut values, self.degrees, axis, Side::High, |a, b| (1.0 - ratio) * a + ratio * b);
        }
        values[0]
    }

    fn derivative(&self, axis: usize) -> Self {
        let (degree, stride, mut degrees) = (self.degrees[axis], stride(self.degrees, axis), self.degrees);
        if degree == 0 {
            return Self { degrees: [0, 0], values: vec![0.0] };
        }
        degrees[axis] -= 1;
        let mut values = Vec::with_capacity(self.values.len());
        for row in 0..=degrees[0] {
            let start = row * (self.degrees[1] + 1);
            let difference =
                |index: usize| degree as f64 * (self.values[index + stride] - self.values[index]);
            values.extend((start..=start + degrees[1]).map(difference));
        }
        Self { degrees, values }
    }

    /// The polynomial on an edge towards which it falls from everywhere, if the coefficients show one.
    fn downhill_edge(&self) -> Option<Self> {
        (0..2).filter(|&axis| self.degrees[axis] > 0).find_map(|axis| {
            let (slope, mut degrees) = (self.derivative(axis), self.degrees);
            let rises = (slope.least() >= 0.0).then_some(Side::Low);
            let side = rises.or((slope.greatest() <= 0.0).then_some(Side::High))?;
            degrees[axis] = 0;
            Some(Self { degrees, values: edge(&self.values, self.degrees, axis, side) })
        })
    }

    /// Whether the coefficients show that the Hessian is positive semidefinite everywhere.
    pub(super) fn is_convex(&self) -> bool {
        let (by_u, by_v) = (self.derivative(0), self.derivative(1));
        let (uu, vv, uv) =
            (by_u.derivative(0).least(), by_v.derivative(1).least(), by_u.derivative(1).magnitude());
        uu >= 0.0 && vv >= 0.0 && uu.sqrt() * vv.sqrt() >= uv
    }

    /// Whether the coefficients show that the points at which it is below any one level are connected.
    pub(super) fn has_one_valley(&self) -> bool {
        if let Some(edge) = self.downhill_edge() {
            return edge.has_one_valley();
        } else if !self.degrees.contains(&0) {
            return self.is_convex();
        }
        // A derivative changes its sign no more often than its coefficients do.
        let slopes = self.values.windows(2).map(|pair| pair[1] - pair[0]);
        slopes.skip_while(|&slope| slope <= 0.0).all(|slope| slope >= 0.0)
    }

    /// A number that the polynomial is nowhere below. It holds for any `hint`, and is the least value itself
    /// if that is taken at `hint` and the polynomial is convex or monotone.
    pub(super) fn lower_bound(&self, hint: [f64; 2]) -> f64 {
        if let Some(edge) = self.downhill_edge() {
            return edge.lower_bound(hint);
        } else if !self.is_convex() {
            return self.least();
        }
        // A convex function lies above its tangent plane.
        let fall = |axis: usize| {
            let slope = self.derivative(axis).value(hint);
            (-slope * hint[axis]).min(slope * (1.0 - hint[axis]))
        };
        self.least().max(self.value(hint) + fall(0) + fall(1))
    }

    /// The axis along which halving brings the coefficients closest to the values.
    pub(super) fn most_curved_axis(&self) -> usize {
        let [u, v] = [0, 1].map(|axis| self.derivative(axis).derivative(axis).magnitude());
        usize::from(v > u || self.degrees[0] == 0)
    }
}

#[cfg(test)]
mod tests {
    use luroth_arith::internal::Random;

    use super::*;

    fn net(degrees: [usize; 2], values: &[f64]) -> ScalarNet {
        ScalarNet { degrees, values: values.to_vec() }
    }

    /// a·x² + 2b·xy + c·y², with x = 2u − 1 and y = 2v − 1.
    fn quadratic(a: f64, b: f64, c: f64) -> ScalarNet {
        let (line, square) = ([-1.0, 0.0, 1.0], [1.0, -1.0, 1.0]);
        let value = |k: usize| a * square[k / 3] + 2.0 * b * line[k / 3] * line[k % 3] + c * square[k % 3];
        ScalarNet { degrees: [2, 2], values: (0..9).map(value).collect() }
    }

    #[test]
    fn two_valleys_are_refused() {
        assert!(net([3, 0], &[2.0, -1.0, 0.0, 9.0]).has_one_valley());
        assert!(!net([4, 0], &[1.0, -2.0, 3.0, -2.0, 1.0]).has_one_valley());
        assert!(!net([0, 2], &[0.0, 1.0, 0.0]).has_one_valley());
        // This rises along u, from an edge that has a ridge.
        assert!(!net([1, 2], &[0.0, 1.0, 0.0, 1.0, 2.0, 1.0]).has_one_valley());
        assert!(quadratic(1.0, 0.99, 1.0).has_one_valley());
        for [a, b, c] in [[1.0, 1.01, 1.0], [1.0, -1.01, 1.0], [1.0, 0.0, -0.01], [-1.0, 0.0, -1.0]] {
            assert!(!quadratic(a, b, c).has_one_valley(), "{a} {b} {c}");
        }
    }

    #[test]
    fn a_saddle_or_a_slope_is_refused_as_the_lowest_point() {
        assert_eq!(quadratic(1.0, 0.5, 1.0).lower_bound([0.5; 2]), 0.0);
        assert!(quadratic(1.0, 1.01, 1.0).lower_bound([0.5; 2]) <= -0.02);
        for hint in [[0.4, 0.5], [0.5, 0.6], [0.0, 1.0]] {
            assert!(quadratic(1.0, 0.5, 1.0).lower_bound(hint) <= 0.0);
        }
    }

    #[test]
    fn no_hint_lifts_the_bound_above_a_value() {
        let mut random = Random::new(1);
        let mut unit = || random.below(1001) as f64 / 1000.0;
        for round in 0..300 {
            // A bowl with a slope and some noise is convex, monotone or neither.
            let (mut net, tilt) = (quadratic(unit(), unit() - 0.5, unit()), [unit(), unit()]);
            for (k, value) in net.values.iter_mut().enumerate() {
                let slope = (tilt[0] - 0.5) * (k / 3) as f64 + (tilt[1] - 0.5) * (k % 3) as f64;
                *value += 0.3 * unit() + f64::from(round % 12) * slope;
            }
            let bound = net.lower_bound([unit(), unit()]);
            assert!(
                (0..121).all(|k| bound <= net.value([k / 11, k % 11].map(|i| f64::from(i) / 10.0)) + 1e-12)
            );
        }
    }
}
