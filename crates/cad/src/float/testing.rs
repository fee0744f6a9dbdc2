//! Exact arithmetic on floats, for the tests of error bounds.

use luroth_arith::Rational;

use super::net::Net;
use crate::shape::bernstein::{Side, de_casteljau};

pub(crate) fn exact(value: f64) -> Rational {
    Rational::try_from(value).unwrap()
}

pub(crate) fn exact_point(net: &Net, at: [f64; 2]) -> [Rational; 3] {
    let mut points: Vec<[Rational; 4]> = net.points.iter().map(|point| point.map(exact)).collect();
    for (axis, ratio) in at.map(exact).iter().enumerate() {
        let mix =
            |a: &[Rational; 4], b: &[Rational; 4]| std::array::from_fn(|k| &a[k] + (&b[k] - &a[k]) * ratio);
        de_casteljau(&mut points, net.degrees, axis, Side::High, mix);
    }
    std::array::from_fn(|k| &points[0][k] / &points[0][3])
}
