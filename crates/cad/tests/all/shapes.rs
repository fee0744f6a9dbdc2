//! Shapes and helpers that the tests share.

use luroth_arith::internal::Random;
use luroth_arith::{Budget, Rational};
use luroth_cad::Conversion::Exact;
use luroth_cad::{BezierCurve, BezierPatch, ControlPoints, Knots, Locator, NurbsCurve, NurbsSurface, Shape};
use proptest::prelude::*;

pub(crate) fn config(cases: u32) -> ProptestConfig {
    // The variable asks for a longer search.
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|text| text.parse().ok()).unwrap_or(cases);
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    ProptestConfig {
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::with_cases(cases)
    }
}

pub(crate) fn budget() -> Budget {
    Budget::default().timeout(std::time::Duration::from_secs(120))
}

pub(crate) fn prepared<'a>(shape: impl Into<Shape<'a>>) -> Locator {
    Locator::new([shape], &budget()).unwrap()
}

pub(crate) fn q(numerator: i64, denominator: i64) -> Rational {
    Rational::from_signeds(numerator, denominator)
}

pub(crate) fn exact(value: f64) -> Rational {
    Exact.apply(value).unwrap()
}

pub(crate) fn rounded(point: &[Rational]) -> Vec<f64> {
    point.iter().map(luroth_cad::to_f64).collect()
}

pub(crate) fn curve<const D: usize>(points: &[[i32; D]]) -> BezierCurve {
    weighted_curve(points, &vec![1.0; points.len()])
}

pub(crate) fn weighted_curve<const D: usize>(points: &[[i32; D]], weights: &[f64]) -> BezierCurve {
    let points = points.iter().map(|point| point.map(f64::from));
    BezierCurve::new(ControlPoints::weighted(points, weights, Exact).unwrap()).unwrap()
}

pub(crate) fn net(points: &[[i32; 3]]) -> ControlPoints {
    ControlPoints::new(points.iter().map(|point| point.map(f64::from)), Exact).unwrap()
}

pub(crate) fn saddle() -> BezierPatch {
    BezierPatch::tensor([1, 1], net(&[[0, 0, 0], [0, 4, 0], [4, 0, 0], [4, 4, 16]])).unwrap()
}

/// An exact eighth of the unit sphere, whose edge v = 1 is the pole.
pub(crate) fn octant() -> BezierPatch {
    let arc = [[1.0, 0.0, 1.0], [1.0, 1.0, 1.0], [0.0, 2.0, 2.0]];
    let points = arc.iter().flat_map(|&[x, y, w]| arc.map(|[r, z, k]| [x * r, y * r, w * z, w * k]));
    BezierPatch::tensor([2, 2], ControlPoints::homogeneous(points, Exact).unwrap()).unwrap()
}

/// The unit circle's points and weights, from (1, 0) round to it again.
pub(crate) fn circle_points() -> Vec<([f64; 2], f64)> {
    let corners = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0]];
    corners
        .iter()
        .zip([1.0, 0.5f64.sqrt()].iter().cycle())
        .map(|(point, &w)| (point.map(f64::from), w))
        .collect()
}

/// The knots of `count` quadratic arcs over [0, count].
pub(crate) fn arc_knots(count: usize) -> Knots {
    let knots: Vec<f64> =
        (0..2 * count + 4).map(|i| (i.max(1) - 1).div_euclid(2).min(count) as f64).collect();
    Knots::new(2, &knots, Exact).unwrap()
}

/// The unit sphere, with its seam at u = 0 and 4 and its poles at v = 0 and 2.
pub(crate) fn sphere() -> NurbsSurface {
    let circle = circle_points();
    let (points, weights): (Vec<_>, Vec<_>) = circle
        .iter()
        .flat_map(|&([x, y], w)| circle[..5].iter().map(move |&([z, r], k)| ([x * r, y * r, z], w * k)))
        .unzip();
    NurbsSurface::new([arc_knots(4), arc_knots(2)], ControlPoints::weighted(points, &weights, Exact).unwrap())
        .unwrap()
}

pub(crate) struct Source(pub(crate) Random);

impl Source {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Random::new(seed))
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0.below(bound as u64) as usize
    }

    pub(crate) fn unit(&mut self) -> f64 {
        self.0.below(1 << 53) as f64 / (1u64 << 53) as f64
    }

    /// A number inside (0, 1).
    pub(crate) fn fraction(&mut self) -> Rational {
        q(1 + self.below(22) as i64, 23)
    }

    /// Integers up to `size`, or for size 0 floats. Half of all sets have weights.
    pub(crate) fn points(&mut self, count: usize, dimension: usize, size: usize) -> ControlPoints {
        let is_rational = self.below(2) == 0;
        let mut value = |size| if size == 0 { self.unit() } else { self.below(size + 1) as f64 };
        let points: Vec<Vec<f64>> =
            (0..count).map(|_| (0..dimension).map(|_| value(size)).collect()).collect();
        let weights: Vec<f64> =
            (0..count).map(|_| if is_rational { 0.5 + 2.0 * value(size.min(1)) } else { 1.0 }).collect();
        ControlPoints::weighted(points, &weights, Exact).unwrap()
    }

    pub(crate) fn curve(&mut self, degree: usize, dimension: usize, size: usize) -> BezierCurve {
        BezierCurve::new(self.points(degree + 1, dimension, size)).unwrap()
    }

    /// Tensor, or one time in three triangular.
    pub(crate) fn patch(&mut self, highest: usize, size: usize) -> BezierPatch {
        let [m, n] = [(); 2].map(|()| 1 + self.below(highest));
        match self.below(3) {
            0 => BezierPatch::triangular(m, self.points((m + 1) * (m + 2) / 2, 3, size)).unwrap(),
            _ => BezierPatch::tensor([m, n], self.points((m + 1) * (n + 1), 3, size)).unwrap(),
        }
    }

    /// Clamped or not, with repeated knots.
    pub(crate) fn knots(&mut self, highest: usize) -> Knots {
        let degree = 1 + self.below(highest);
        let (count, is_clamped) = (degree + 1 + self.below(4), self.below(2) == 0);
        let mut knots = vec![self.unit() - 2.0];
        for i in 1..=count + degree {
            let is_full = knots.len() >= degree && knots[i - degree] == knots[i - 1];
            let repeats = match i {
                _ if is_clamped && (i <= degree || i > count) => true,
                _ => i != count && !is_full && self.below(3) == 0,
            };
            knots.push(knots[i - 1] + if repeats { 0.0 } else { 0.05 + self.unit() });
        }
        Knots::new(degree, &knots, Exact).unwrap()
    }

    pub(crate) fn nurbs_curve(&mut self, size: usize) -> NurbsCurve {
        let (knots, dimension) = (self.knots(6), 2 + self.below(2));
        let points = self.points(knots.point_count(), dimension, size);
        NurbsCurve::new(knots, points).unwrap()
    }

    pub(crate) fn nurbs_surface(&mut self, size: usize) -> NurbsSurface {
        let knots = [self.knots(3), self.knots(4)];
        let points = self.points(knots[0].point_count() * knots[1].point_count(), 3, size);
        NurbsSurface::new(knots, points).unwrap()
    }
}

pub(crate) fn within([start, end]: &[Rational; 2], ratio: Rational) -> Rational {
    start + (end - start) * ratio
}
