//! Faces as a kernel has them: rounded, placed anywhere and parametrized in any way.

use std::array::from_fn;
use std::f64::consts::{FRAC_PI_2, TAU};

use luroth_arith::Rational;
use luroth_cad::Conversion::Exact;
use luroth_cad::{ControlPoints, Knots, NurbsCurve, NurbsSurface};

use crate::shapes::{Source, budget, exact};

pub(crate) type Point = [f64; 3];

/// A curve if it has one knot vector, and otherwise a surface.
#[derive(Clone, Debug)]
pub(crate) struct Face {
    pub(crate) knots: Vec<(usize, Vec<f64>)>,
    pub(crate) points: Vec<Point>,
    pub(crate) weights: Vec<f64>,
}

pub(crate) enum Built {
    Curve(NurbsCurve),
    Surface(NurbsSurface),
}

impl Source {
    pub(crate) fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.unit()
    }

    /// Between two powers of ten, evenly in the exponent.
    pub(crate) fn magnitude(&mut self, low: f64, high: f64) -> f64 {
        10f64.powf(self.between(low, high))
    }

    pub(crate) fn direction(&mut self) -> Point {
        let (z, (sine, cosine)) = (self.between(-1.0, 1.0), self.between(0.0, TAU).sin_cos());
        [(1.0 - z * z).sqrt() * cosine, (1.0 - z * z).sqrt() * sine, z]
    }
}

fn bezier_knots(degree: usize, spans: usize) -> (usize, Vec<f64>) {
    let knot = |i: usize| ((i.max(1) - 1) / degree).min(spans) as f64 / spans as f64;
    (degree, (0..degree * (spans + 1) + 2).map(knot).collect())
}

/// The control points of the cubic through four evenly spaced values.
fn cubic_through([a, b, c, d]: [Point; 4]) -> [Point; 4] {
    let inner = |a: Point, b: Point, c: Point, d: Point| {
        from_fn(|k| (18.0 * b[k] - 5.0 * a[k] - 9.0 * c[k] + 2.0 * d[k]) / 6.0)
    };
    [a, inner(a, b, c, d), inner(d, c, b, a), d]
}

impl Face {
    pub(crate) fn segment(ends: [Point; 2]) -> Self {
        Self { knots: vec![bezier_knots(1, 1)], points: ends.into(), weights: vec![1.0; 2] }
    }

    /// An arc about (x, 0, 0) in the xz-plane.
    pub(crate) fn arc(x: f64, radius: f64, [start, end]: [f64; 2]) -> Self {
        let spans = ((end - start) / (1.3 * FRAC_PI_2)).ceil() as usize;
        let half = (end - start) / (2 * spans) as f64;
        let weights: Vec<f64> = (0..=2 * spans).map(|i| if i % 2 == 0 { 1.0 } else { half.cos() }).collect();
        let point = |(i, weight): (usize, &f64)| {
            let (sine, cosine) = (start + i as f64 * half).sin_cos();
            [x + radius * cosine / weight, 0.0, radius * sine / weight]
        };
        Self {
            knots: vec![bezier_knots(2, spans)],
            points: weights.iter().enumerate().map(point).collect(),
            weights,
        }
    }

    /// What a curve of the xz-plane sweeps as it turns about the z-axis.
    pub(crate) fn turned(&self, angle: f64) -> Self {
        let turn = Self::arc(0.0, 1.0, [0.0, angle]);
        Self {
            knots: vec![turn.knots[0].clone(), self.knots[0].clone()],
            points: turn
                .points
                .iter()
                .flat_map(|&[c, _, s]| self.points.iter().map(move |&[r, _, z]| [r * c, r * s, z]))
                .collect(),
            weights: turn.weights.iter().flat_map(|a| self.weights.iter().map(move |b| a * b)).collect(),
        }
    }

    /// Cubic spans that interpolate a curve over [0, 1].
    pub(crate) fn along(spans: usize, curve: impl Fn(f64) -> Point) -> Self {
        let span =
            |span: usize| cubic_through(from_fn(|i| curve((3 * span + i) as f64 / (3 * spans) as f64)));
        let points: Vec<_> =
            (0..spans).flat_map(|index| span(index).into_iter().skip(index.min(1))).collect();
        Self { knots: vec![bezier_knots(3, spans)], weights: vec![1.0; points.len()], points }
    }

    /// The same for a surface over the unit square.
    pub(crate) fn over(spans: usize, surface: impl Fn(f64, f64) -> Point) -> Self {
        let count = 3 * spans + 1;
        let rows: Vec<_> = (0..count)
            .map(|i| Self::along(spans, |v| surface(i as f64 / (count - 1) as f64, v)).points)
            .collect();
        let column =
            |j: usize| Self::along(spans, |u| rows[(u * (count - 1) as f64).round() as usize][j]).points;
        let columns: Vec<_> = (0..count).map(column).collect();
        let points = (0..count * count).map(|k| columns[k % count][k / count]).collect();
        Self { knots: vec![bezier_knots(3, spans); 2], points, weights: vec![1.0; count * count] }
    }

    pub(crate) fn mapped(mut self, map: impl FnMut(Point) -> Point) -> Self {
        self.points = self.points.into_iter().map(map).collect();
        self
    }

    /// Reflected in a random plane, and moved this far.
    pub(crate) fn placed(self, distance: f64, source: &mut Source) -> Self {
        let (normal, shift) = (source.direction(), source.direction());
        self.mapped(|point| {
            let height: f64 = (0..3).map(|k| point[k] * normal[k]).sum();
            from_fn(|k| point[k] - 2.0 * height * normal[k] + distance * shift[k])
        })
    }

    /// With each control point moved this far, so that no point of it moves farther.
    pub(crate) fn shaken(self, distance: f64, source: &mut Source) -> Self {
        self.mapped(|point| {
            let shift = source.direction();
            from_fn(|k| point[k] + distance * shift[k])
        })
    }

    /// On a grid so fine that no point moves farther than this. Points that were equal stay so.
    pub(crate) fn snapped(self, distance: f64) -> Self {
        let step = 2.0 * distance / 3f64.sqrt();
        self.mapped(|point| point.map(|x| (x / step).round() * step))
    }

    fn columns(&self) -> usize {
        self.knots.get(1).map_or(1, |(degree, knots)| knots.len() - degree - 1)
    }

    /// The same points at other parameters, if all its spans along u are in Bézier form.
    pub(crate) fn hurried(mut self, ratio: f64) -> Self {
        let columns = self.columns();
        self.weights
            .iter_mut()
            .enumerate()
            .for_each(|(k, weight)| *weight *= ratio.powi((k / columns) as i32));
        self
    }

    pub(crate) fn transposed(mut self) -> Self {
        let (columns, rows) = (self.columns(), self.points.len() / self.columns());
        let order = || (0..rows * columns).map(|k| k % rows * columns + k / rows);
        (self.points, self.weights) =
            (order().map(|k| self.points[k]).collect(), order().map(|k| self.weights[k]).collect());
        self.knots.reverse();
        self
    }

    /// With one more knot in u, inserted in floats.
    pub(crate) fn refined(&self, knot: f64) -> Self {
        let ((degree, knots), columns, mut finer) = (&self.knots[0], self.columns(), self.clone());
        let after = knots.partition_point(|&value| value <= knot);
        finer.knots[0].1.insert(after, knot);
        let mixed = |k: usize| match k / columns {
            row if row + degree < after => (self.points[k], self.weights[k]),
            row if row >= after => (self.points[k - columns], self.weights[k - columns]),
            row => {
                let share = (knot - knots[row]) / (knots[row + degree] - knots[row]);
                let (a, b) = ((1.0 - share) * self.weights[k - columns], share * self.weights[k]);
                (from_fn(|i| (a * self.points[k - columns][i] + b * self.points[k][i]) / (a + b)), a + b)
            }
        };
        (finer.points, finer.weights) = (0..self.points.len() + columns).map(mixed).unzip();
        finer
    }

    /// With a bump along u = `at` that is four `width`s wide and at least half as high as `lift`.
    pub(crate) fn bumped(&self, at: f64, width: f64, lift: Point) -> Self {
        let mut face = (-2..=2).fold(self.clone(), |face, step| face.refined(at + f64::from(step) * width));
        let row = face.knots[0].1.partition_point(|&knot| knot < at) - face.knots[0].0.div_ceil(2);
        let columns = face.columns();
        face.points[row * columns..][..columns]
            .iter_mut()
            .for_each(|point| *point = from_fn(|k| point[k] + lift[k]));
        face
    }

    pub(crate) fn build(&self) -> Built {
        self.build_in(3)
    }

    pub(crate) fn build_in(&self, dimension: usize) -> Built {
        let points = ControlPoints::weighted(
            self.points.iter().map(|point| &point[..dimension]),
            &self.weights,
            Exact,
        )
        .unwrap();
        let knots = |axis: usize| Knots::new(self.knots[axis].0, &self.knots[axis].1, Exact).unwrap();
        match self.knots.len() {
            1 => Built::Curve(NurbsCurve::new(knots(0), points).unwrap()),
            _ => Built::Surface(NurbsSurface::new([knots(0), knots(1)], points).unwrap()),
        }
    }
}

impl Built {
    pub(crate) fn shape(&self) -> luroth_cad::Shape<'_> {
        match self {
            Self::Curve(curve) => curve.into(),
            Self::Surface(surface) => surface.into(),
        }
    }

    /// Parameters and exact points: on every span, however narrow, a grid with so many steps along each parameter.
    pub(crate) fn exact_samples(&self, steps: i64) -> Vec<(Vec<f64>, Vec<Rational>)> {
        let line = |[low, high]: &[Rational; 2]| -> Vec<Rational> {
            (0..=steps)
                .map(|step| {
                    exact(luroth_cad::to_f64(&(low + (high - low) * Rational::from_signeds(step, steps))))
                })
                .collect()
        };
        let mut samples = Vec::new();
        match self {
            Self::Curve(curve) => {
                for span in curve.spans(&budget()).unwrap() {
                    samples.extend(
                        line(span.domain())
                            .into_iter()
                            .map(|t| (vec![luroth_cad::to_f64(&t)], span.evaluate(&t).unwrap())),
                    );
                }
            }
            Self::Surface(surface) => {
                for span in surface.spans(&budget()).unwrap() {
                    let [along, across] = span.domain().each_ref().map(line);
                    for at in along.iter().flat_map(|u| across.iter().map(move |v| [u.clone(), v.clone()])) {
                        samples.push((crate::shapes::rounded(&at), span.evaluate(&at).unwrap()));
                    }
                }
            }
        }
        samples
    }
}
