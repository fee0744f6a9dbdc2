//! Points always come back, and singular places are reported whole.

use luroth_arith::Rational;
use luroth_cad::Conversion::Exact;
use luroth_cad::{BezierPatch, ControlPoints, Hit, Knots, Locator, NurbsCurve, Shape};
use proptest::prelude::*;

use crate::shapes::*;

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

/// Whether a hit is near the parameters, or has them in its range.
fn covers(hit: &Hit, at: &[f64], slack: f64) -> bool {
    let in_range = |range: &[[f64; 2]]| {
        range.iter().zip(at).all(|(&[low, high], &x)| low - slack <= x && x <= high + slack)
    };
    distance(hit.parameters(), at) <= slack || hit.range().is_some_and(in_range)
}

#[track_caller]
fn assert_hits<const N: usize>(hits: &[Hit], expected: &[[f64; N]], slack: f64) {
    let agree =
        |(hit, at): (&Hit, &[f64; N])| distance(hit.parameters(), at) <= slack && hit.range().is_none();
    assert!(hits.len() == expected.len() && hits.iter().zip(expected).all(agree), "{hits:?}");
}

/// A ratio that is often an end.
fn ratio(source: &mut Source) -> Rational {
    if source.below(4) == 0 { q(source.below(2) as i64, 1) } else { exact(source.unit()) }
}

/// A point up to `radius` from the given one.
fn near(source: &mut Source, point: &[Rational], radius: f64) -> Vec<f64> {
    rounded(point).iter().map(|x| x + radius * (2.0 * source.unit() - 1.0) / 3f64.sqrt()).collect()
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn points_on_curves_come_back(seed: u64, size in prop::sample::select(vec![0, 0, 2])) {
        let mut source = Source::new(seed);
        let curve = source.nurbs_curve(size);
        let (locator, spans) = (prepared(&curve), curve.spans(&budget()).unwrap());
        for span in spans.iter().cycle().take(20) {
            let t = within(span.domain(), ratio(&mut source));
            let point = near(&mut source, &span.evaluate(&t).unwrap(), 0.9e-11);
            let hits = locator.locate(&point, 1e-11).unwrap();
            let at = &rounded(&[t]);
            assert!(hits.iter().any(|hit| covers(hit, at, if size == 0 { 1e-6 } else { 0.05 })), "{at:?} {hits:?}");
            for hit in hits {
                let t = exact(hit.parameters()[0]);
                let there = spans.iter().find_map(|span| span.evaluate(&t).ok()).unwrap();
                assert!((distance(&rounded(&there), &point) - hit.distance()).abs() < 1e-12 && hit.distance() <= 1e-11);
            }
        }
    }

    #[test]
    fn points_on_surfaces_come_back(seed: u64, size in prop::sample::select(vec![0, 0, 2])) {
        let mut source = Source::new(seed);
        let surface = source.nurbs_surface(size);
        let (locator, spans) = (prepared(&surface), surface.spans(&budget()).unwrap());
        for span in spans.iter().cycle().take(20) {
            let at = span.domain().each_ref().map(|range| within(range, ratio(&mut source)));
            let point = near(&mut source, &span.evaluate(&at).unwrap(), 0.9e-9);
            let hits = locator.locate(&point, 1e-9).unwrap();
            let at = rounded(&at);
            assert!(hits.iter().any(|hit| covers(hit, &at, if size == 0 { 1e-5 } else { 0.1 })), "{at:?} {hits:?}");
            for hit in hits {
                let at = [0, 1].map(|axis| exact(hit.parameters()[axis]));
                let there = spans.iter().find_map(|span| span.evaluate(&at).ok()).unwrap();
                assert!((distance(&rounded(&there), &point) - hit.distance()).abs() < 1e-12 && hit.distance() <= 1e-9);
            }
        }
    }

    /// Flattened into the plane, a patch folds over and has many preimages.
    #[test]
    fn hits_are_the_exact_preimages(seed: u64) {
        let mut source = Source::new(seed);
        let patch = match source.below(2) {
            0 => BezierPatch::tensor([3, 2], source.points(12, 2, 1000)).unwrap(),
            _ => BezierPatch::triangular(3, source.points(10, 2, 1000)).unwrap(),
        };
        let point = patch.evaluate(&[(); 2].map(|()| source.fraction() / q(2, 1))).unwrap();
        let preimages = patch.parameters_of(&point, &budget()).unwrap();
        let expected: Vec<_> = preimages.iter().map(|found| [0, 1].map(|axis| found.as_point().unwrap()[axis].to_f64())).collect();
        assert!(!expected.is_empty());
        assert_hits(&prepared(&patch).locate(&rounded(&point), 1e-9).unwrap(), &expected, 1e-8);
    }

    #[test]
    fn wide_tolerances_find_the_nearest_point(seed: u64) {
        let mut source = Source::new(seed);
        let (patch, point) = (source.patch(3, 0), [(); 3].map(|()| source.unit()));
        let samples = (0..=8).flat_map(|i| (0..=8).map(move |j| [q(i, 8), q(j, 8)]));
        let points = samples.filter_map(|at| patch.evaluate(&at).ok());
        let nearest = points.map(|sample| distance(&rounded(&sample), &point)).fold(f64::INFINITY, f64::min);
        assert!(!prepared(&patch).locate(&point, 1.002 * nearest).unwrap().is_empty());
    }
}

#[test]
fn a_sphere_has_a_seam_and_poles() {
    let (locator, diagonal) = (prepared(&sphere()), 0.5f64.sqrt());
    assert_hits(&locator.locate(&[1.0, 0.0, 0.0], 1e-7).unwrap(), &[[0.0, 1.0], [4.0, 1.0]], 1e-12);
    assert_hits(&locator.locate(&[0.0, 1.0, 0.0], 1e-7).unwrap(), &[[1.0, 1.0]], 1e-12);
    assert_hits(&locator.locate(&[diagonal, diagonal, 0.0], 0.0).unwrap(), &[[0.5, 1.0]], 1e-12);
    for (point, v) in [([0.0, 0.0, 1.0], 0.0), ([6e-8, -5e-8, -1.0], 2.0), ([0.0, 0.0, 1.0 + 9e-8], 0.0)] {
        let hits = locator.locate(&point, 1e-7).unwrap();
        let range = hits[0].range().unwrap();
        assert!(hits.len() == 1 && range[0] == [0.0, 4.0] && distance(&range[1], &[v, v]) < 1e-6, "{hits:?}");
    }
    assert_hits(&locator.locate(&[-1e-6, 0.0, 1.0], 1e-7).unwrap(), &[[2.0, 0.0]], 1e-5);
    for (height, count) in [(0.99e-7, 1), (-0.99e-7, 1), (1.01e-7, 0), (-1.01e-7, 0)] {
        for point in [[0.36, 0.48, 0.8], [0.0, 0.0, 1.0]] {
            assert_eq!(locator.locate(&point.map(|x| x * (1.0 + height)), 1e-7).unwrap().len(), count);
        }
    }
    assert_eq!([0.9, 1.1].map(|tolerance| locator.locate(&[0.0; 3], tolerance).unwrap().len()), [0, 1]);
    assert_eq!(locator.locate(&[1e308, 0.0, 0.0], 1e-7).unwrap(), []);
}

#[test]
fn each_turn_of_a_helix_is_a_place() {
    let (turns, pitch, circle) = (200, 1e-6, circle_points());
    let (points, weights): (Vec<_>, Vec<_>) = (0..=8 * turns)
        .map(|i| (circle[i % 8], i as f64 / 8.0 * pitch))
        .map(|(([x, y], w), z)| ([x, y, z], w))
        .unzip();
    let helix =
        NurbsCurve::new(arc_knots(4 * turns), ControlPoints::weighted(points, &weights, Exact).unwrap())
            .unwrap();
    let (locator, point) = (prepared(&helix), [0.0, 1.0, 77.25 * pitch]);
    assert_hits(&locator.locate(&point, 1e-7).unwrap(), &[[309.0]], 1e-9);
    assert_hits(&locator.locate(&point, 1.5 * pitch).unwrap(), &[[305.0], [309.0], [313.0]], 1e-9);
}

#[test]
fn degenerate_curves_give_all_their_parameters() {
    // x = 32t³ − 48t² + 18t turns back at 1/4 and at 3/4.
    let locator = prepared(&curve(&[[0, 0], [6, 6], [-4, -4], [2, 2]]));
    let gap = 3f64.sqrt() / 4.0;
    assert_hits(&locator.locate(&[1.0, 1.0], 1e-9).unwrap(), &[[0.5 - gap], [0.5], [0.5 + gap]], 1e-9);
    assert_hits(&locator.locate(&[2.0, 2.0], 1e-9).unwrap(), &[[0.25], [1.0]], 1e-4);
    let doubled = prepared(&curve(&[[0, 0], [0, 0], [3, 1], [3, 1]]));
    assert_hits(&doubled.locate(&[0.0, 0.0], 1e-9).unwrap(), &[[0.0]], 1e-4);

    let polyline = |knots: &[f64], points: &[[i32; 3]]| {
        NurbsCurve::new(Knots::new(1, knots, Exact).unwrap(), net(points)).unwrap()
    };
    let resting = polyline(&[0.0, 0.0, 1.0, 2.0, 3.0, 3.0], &[[0, 0, 0], [1, 0, 0], [1, 0, 0], [1, 1, 0]]);
    let hits = prepared(&resting).locate(&[1.0, 0.0, 0.0], 1e-9).unwrap();
    assert!(hits.len() == 1 && distance(&hits[0].range().unwrap()[0], &[1.0, 2.0]) < 1e-9, "{hits:?}");
    let torn = polyline(&[0.0, 0.0, 1.0, 1.0, 2.0, 2.0], &[[0, 0, 0], [1, 0, 0], [5, 5, 0], [6, 5, 0]]);
    assert_hits(&prepared(&torn).locate(&[5.0, 5.0, 0.0], 1e-9).unwrap(), &[[1.0]], 1e-9);
    assert_hits::<1>(&prepared(&torn).locate(&[3.0, 2.5, 0.0], 1e-9).unwrap(), &[], 0.0);
}

#[test]
fn degenerate_patches_give_ranges() {
    let only_range = |patch: &BezierPatch, point: [f64; 3], expected: [[f64; 2]; 2], slack| {
        let hits = prepared(patch).locate(&point, 1e-7).unwrap();
        let range = hits[0].range().unwrap_or_else(|| panic!("{hits:?}"));
        assert!(
            hits.len() == 1 && distance(range.as_flattened(), expected.as_flattened()) < slack,
            "{hits:?}"
        );
    };
    let tensor = |points: &[[i32; 3]]| BezierPatch::tensor([1, 1], net(points)).unwrap();
    only_range(&tensor(&[[1, 2, 3]; 4]), [1.0, 2.0, 3.0], [[0.0, 1.0]; 2], 1e-9);
    let bow_tie = tensor(&[[-1, -1, -1], [-1, 1, -1], [2, 2, 2], [2, -2, 2]]);
    only_range(&bow_tie, [0.0; 3], [[1.0 / 3.0; 2], [0.0, 1.0]], 1e-6);
    let diagonal = tensor(&[[0, 0, 0], [1, 1, 1], [1, 1, 1], [2, 2, 2]]);
    only_range(&diagonal, [0.7; 3], [[0.0, 0.7]; 2], 0.1);
    assert_eq!(prepared(&diagonal).locate(&[0.7, 0.7, 0.7 + 2e-7], 1e-7).unwrap(), []);

    let triangle = prepared(&BezierPatch::triangular(1, net(&[[0, 0, 0], [0, 1, 0], [1, 0, 0]])).unwrap());
    for [u, v] in [[1.0, 0.0], [0.0, 1.0], [0.0, 0.0], [0.5, 0.5], [1.0 - 1e-7, 5e-8]] {
        assert_hits(&triangle.locate(&[u, v, 0.0], 1e-7).unwrap(), &[[u, v]], 1e-9);
    }
}

#[test]
fn batches_agree_with_single_points() {
    let (sphere, saddle, mut source) = (sphere(), saddle(), Source::new(5));
    let locator = Locator::new([Shape::from(&sphere), Shape::from(&saddle)], &budget()).unwrap();
    let points: Vec<_> = (0..1500).map(|_| [(); 3].map(|()| source.unit())).collect();
    let single: Vec<_> = points.iter().map(|point| locator.locate(point, 0.05).unwrap()).collect();
    assert!(single.iter().any(|hits| hits.iter().map(Hit::shape).eq([0, 1])));
    assert_eq!(locator.locate_all(&points, 0.05, &budget()).unwrap(), single);
}

#[test]
fn weights_that_would_underflow_are_refused() {
    let prepare = |weight: f64| {
        let points = ControlPoints::weighted([[0.0, 11.6], [2.0, 11.6]], &[weight; 2], Exact).unwrap();
        Locator::new([&luroth_cad::BezierCurve::new(points).unwrap()], &budget())
    };
    assert_eq!(prepare(8.2e-322).unwrap_err().kind(), luroth_arith::ErrorKind::TooLarge);
    assert_eq!(prepare(1e-140).unwrap().locate(&[1.0, 11.6], 1e-9).unwrap().len(), 1);
}
