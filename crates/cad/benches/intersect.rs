//! Intersections of single spans with exact parameters, and how whole curves grow with their spans.

use criterion::{Criterion, criterion_group, criterion_main};
use luroth_arith::Budget;
use luroth_arith::internal::Random;
use luroth_cad::Conversion::Exact;
use luroth_cad::{BezierCurve, BezierPatch, ControlPoints, Knots, NurbsCurve};

const PAIRS: usize = 64;

fn unit(random: &mut Random) -> f64 {
    random.below(1 << 53) as f64 / (1u64 << 53) as f64
}

fn curve(degree: usize, dimension: usize, random: &mut Random) -> BezierCurve {
    let points: Vec<Vec<f64>> =
        (0..=degree).map(|_| (0..dimension).map(|_| unit(random)).collect()).collect();
    BezierCurve::new(ControlPoints::new(points, Exact).unwrap()).unwrap()
}

/// A rough sheet over the unit square.
fn bicubic(random: &mut Random) -> BezierPatch {
    let point = |k: u32| {
        [
            f64::from(k / 4) / 3.0 + 0.1 * unit(random),
            f64::from(k % 4) / 3.0 + 0.1 * unit(random),
            unit(random),
        ]
    };
    BezierPatch::tensor([3, 3], ControlPoints::new((0..16).map(point), Exact).unwrap()).unwrap()
}

/// It wavers along the x-axis, so two have about as many crossings as half their spans.
fn wave(spans: usize, random: &mut Random) -> NurbsCurve {
    let knots: Vec<_> = (0..spans + 7).map(|k| k as f64 + 0.5 * unit(random)).collect();
    let points = ControlPoints::new((0..spans + 3).map(|k| [k as f64 + unit(random), unit(random)]), Exact);
    NurbsCurve::new(Knots::new(3, &knots, Exact).unwrap(), points.unwrap()).unwrap()
}

/// Each time is for one pair, in turn.
fn spans(criterion: &mut Criterion) {
    let (budget, random) = (Budget::default(), &mut Random::new(1));
    let cubics: Vec<_> = (0..PAIRS).map(|_| [(); 2].map(|()| curve(3, 2, random))).collect();
    let mut pairs = cubics.iter().cycle();
    criterion.bench_function("cubic and cubic", |bencher| {
        bencher.iter(|| pairs.next().map(|[a, b]| a.intersect(b, &budget).unwrap()))
    });
    for (name, degree) in [("line and bicubic", 1), ("cubic and bicubic", 3)] {
        let all: Vec<_> = (0..PAIRS).map(|_| (curve(degree, 3, random), bicubic(random))).collect();
        let mut pairs = all.iter().cycle();
        criterion.bench_function(name, |bencher| {
            bencher.iter(|| pairs.next().map(|(curve, patch)| patch.intersect_curve(curve, &budget).unwrap()))
        });
    }
}

/// Ten times the spans should take about ten times as long.
fn growth(criterion: &mut Criterion) {
    let (budget, random) = (Budget::default(), &mut Random::new(1));
    for spans in [50, 500, 5000] {
        let [a, b] = [(); 2].map(|()| wave(spans, random));
        for tolerance in [0.0, 1e-7] {
            let name = format!("two curves of {spans} spans, tolerance {tolerance:e}");
            criterion.bench_function(&name, |bencher| {
                bencher.iter(|| a.intersect(&b, tolerance, &budget).unwrap())
            });
        }
    }
}

criterion_group!(benches, spans, growth);
criterion_main!(benches);
