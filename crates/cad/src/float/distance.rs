//! The squared distance from a point to a net, as a quotient of two scalar nets.
//!
//! The shape is within d of the point where numerator − d²·denominator is not positive. That is a
//! polynomial, so its coefficients decide questions that the hull of the shape cannot, at any distance.

use super::net::{Net, binomials};
use super::scalar::ScalarNet;
use super::vector::{Vector, dot, scale, sub};

pub(crate) struct SquaredDistance {
    degrees: [usize; 2],
    /// |X − point·W|², in units of `unit` squared.
    numerator: Vec<f64>,
    /// W², which is positive.
    denominator: Vec<f64>,
    /// The distance to the farthest control point, which keeps squares from overflow and underflow.
    unit: f64,
}

impl SquaredDistance {
    /// For a net of positive weights.
    pub(crate) fn new(net: &Net, point: Vector) -> Self {
        debug_assert!(net.has_positive_weights());
        let unit = net.farthest_from(point).max(f64::MIN_POSITIVE);
        let offsets: Vec<_> = net.hull().map(|corner| scale(sub(corner, point), 1.0 / unit)).collect();
        let (terms, degrees) = (net.product_terms(), net.degrees.map(|degree| 2 * degree));
        let columns = degrees[1] + 1;
        let [mut numerator, mut denominator] = [(); 2].map(|()| vec![0.0; (degrees[0] + 1) * columns]);
        for (first, a) in terms.iter().enumerate() {
            for (second, b) in terms[..=first].iter().enumerate() {
                let index = (a.powers[0] + b.powers[0]) * columns + a.powers[1] + b.powers[1];
                let share = a.weight * b.weight * if first == second { 1.0 } else { 2.0 };
                numerator[index] += share * dot(offsets[first], offsets[second]);
                denominator[index] += share;
            }
        }
        let [along, across] = degrees.map(binomials);
        let products = along.iter().flat_map(|a| across.iter().map(move |b| a * b));
        for ((top, bottom), binomial) in numerator.iter_mut().zip(&mut denominator).zip(products) {
            (*top, *bottom) = (*top / binomial, *bottom / binomial);
        }
        Self { degrees, numerator, denominator, unit }
    }

    /// The polynomial that is negative where the squared distance, in its units, is below `level`.
    fn excess(&self, level: f64) -> ScalarNet {
        let values = self.numerator.iter().zip(&self.denominator).map(|(top, bottom)| top - level * bottom);
        ScalarNet { degrees: self.degrees, values: values.collect() }
    }

    /// No point is farther than the farthest control point, so greater distances are all alike.
    fn level(&self, distance: f64) -> f64 {
        (distance / self.unit).min(2.0).powi(2)
    }

    /// Whether it shows that no point is farther than `distance`.
    pub(crate) fn is_within(&self, distance: f64) -> bool {
        self.excess(self.level(distance)).values.iter().all(|&value| value <= 0.0)
    }

    /// Whether it shows that no point is nearer than `distance`. It does so soonest if `hint` is the nearest.
    pub(crate) fn is_beyond(&self, distance: f64, hint: [f64; 2]) -> bool {
        distance <= 0.0 || self.excess(self.level(distance) + self.rounding()).lower_bound(hint) >= 0.0
    }

    /// No point is nearer than this.
    pub(crate) fn lower_bound(&self) -> f64 {
        let quotients = self.numerator.iter().zip(&self.denominator).map(|(top, bottom)| top / bottom);
        (quotients.fold(f64::INFINITY, f64::min) - self.rounding()).max(0.0).sqrt() * self.unit
    }

    /// Whether it shows that a local minimum at this distance is the least.
    pub(crate) fn is_convex_at(&self, distance: f64) -> bool {
        self.excess(self.level(distance)).is_convex()
    }

    /// Of a squared distance in its units. A small one from a large net is a difference of large terms.
    fn rounding(&self) -> f64 {
        (2 * (self.degrees[0] + self.degrees[1]) + 16) as f64 * f64::EPSILON
    }

    /// Whether it shows that the points within `distance` are connected.
    pub(crate) fn is_connected_within(&self, distance: f64) -> bool {
        self.excess(self.level(distance)).has_one_valley()
    }

    /// The axis to halve so that these tests at `distance` decide soonest.
    pub(crate) fn axis_to_halve(&self, distance: f64) -> usize {
        self.excess(self.level(distance)).most_curved_axis()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn curve(points: &[[f64; 4]]) -> Net {
        Net { degrees: [points.len() - 1, 0], points: points.to_vec() }
    }

    #[test]
    fn a_distance_just_off_the_radius_is_refused() {
        let arc = curve(&[[1.0, 0.0, 0.0, 1.0], [1.0, 1.0, 0.0, 1.0], [0.0, 2.0, 0.0, 2.0]]);
        let (from_centre, [less, more]) = (SquaredDistance::new(&arc, [0.0; 3]), [1.0 - 1e-13, 1.0 + 1e-13]);
        assert!(from_centre.is_beyond(less, [0.3, 0.0]) && !from_centre.is_beyond(more, [0.3, 0.0]));
        assert!(from_centre.is_within(more) && !from_centre.is_within(less));
        assert!(from_centre.is_within(f64::MAX) && !from_centre.is_beyond(f64::MAX, [0.0; 2]));
    }

    #[test]
    fn the_top_of_an_arch_is_refused_as_nearest_and_as_a_link() {
        let arch = curve(&[[-1.0, 0.0, 0.0, 1.0], [0.0, 0.28, 0.0, 1.0], [1.0, 0.0, 0.0, 1.0]]);
        let from_below = SquaredDistance::new(&arch, [0.0, -10.0, 0.0]);
        assert!(!from_below.is_beyond(10.05, [0.5, 0.0]) && from_below.is_beyond(10.049, [0.5, 0.0]));
        assert!(!from_below.is_connected_within(10.1));
        assert!(SquaredDistance::new(&arch, [0.0, 10.0, 0.0]).is_connected_within(10.0));
    }

    #[test]
    fn a_distance_that_is_only_rounding_is_refused() {
        for step in 1..200 {
            // The segment passes through the origin.
            let (before, after) = (f64::from(step) / 200.0, 1.0 - f64::from(step) / 200.0);
            let segment = curve(&[[-before, -0.3 * before, 0.0, 1.0], [after, 0.3 * after, 0.0, 1.0]]);
            assert!(!SquaredDistance::new(&segment, [0.0; 3]).is_beyond(1e-10, [before, 0.0]), "{step}");
        }
    }
}
