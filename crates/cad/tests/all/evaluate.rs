//! Evaluation and the exact calls, for floats.

use luroth_arith::{ErrorKind, Rational};
use luroth_cad::{BezierPatch, Derivatives, Shape};
use proptest::prelude::*;

use crate::shapes::*;

/// Holds the derivatives against exact differences over a tiny step.
#[track_caller]
fn assert_derivatives(found: Derivatives, at: &[f64], evaluate: impl Fn(&[Rational; 2]) -> Vec<Rational>) {
    let step = q(1, 1) >> 80u32;
    let moved =
        |steps: [i64; 2]| evaluate(&[0, 1].map(|k| exact(at[k.min(at.len() - 1)]) + q(steps[k], 1) * &step));
    let difference = |orders: [i64; 2]| {
        let mut sum = vec![q(0, 1); found.point().len()];
        for steps in (0..=orders[0]).flat_map(|i| (0..=orders[1]).map(move |j| [i, j])) {
            let share: i64 = (0..2)
                .map(|k| [[1, 0, 0], [-1, 1, 0], [1, -2, 1]][orders[k] as usize][steps[k] as usize])
                .product();
            sum.iter_mut()
                .zip(moved(steps))
                .for_each(|(sum, x)| *sum += (x * q(share, 1)) << (80 * (orders[0] + orders[1])));
        }
        rounded(&sum)
    };
    let vectors = [found.point()].into_iter().chain(found.first()).chain(found.second());
    for (vector, orders) in vectors.zip([[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]]) {
        let expected = difference(orders);
        assert!(
            vector.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-11 * (1.0 + b.abs())),
            "{orders:?}: {vector:?} {expected:?}"
        );
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn all_kinds_have_the_derivatives_of_their_exact_spans(seed: u64) {
        let source = &mut Source::new(seed);
        let (curve, surface) = (source.nurbs_curve(0), source.nurbs_surface(0));
        let patch = source.patch(4, 0).with_domain_f64([[1.0, 3.0], [-1.0, 0.5]]).unwrap();
        // A span's first parameter is a knot, where it counts and not the span before.
        let mut inside = |shape: Shape<'_>| shape.domain_f64().iter().map(|[low, high]| low + (high - low) * source.below(3) as f64 * 0.2).collect::<Vec<_>>();
        for span in curve.spans(&budget()).unwrap() {
            let at = inside((&span).into());
            for found in [curve.evaluate_f64(at[0]), span.evaluate_f64(at[0])] {
                assert_derivatives(found.unwrap(), &at, |[t, _]| span.evaluate(t).unwrap());
            }
        }
        for span in surface.spans(&budget()).unwrap().iter().step_by(3) {
            let at = inside(span.into());
            assert_derivatives(surface.evaluate_f64([at[0], at[1]]).unwrap(), &at, |at| span.evaluate(at).unwrap());
        }
        let at = inside((&patch).into());
        assert_derivatives(patch.evaluate_f64([at[0], at[1]]).unwrap(), &at, |at| patch.evaluate(at).unwrap());
    }

    #[test]
    fn a_segment_of_a_patch_has_its_points(seed: u64) {
        let source = &mut Source::new(seed);
        let patch = BezierPatch::tensor([2, 3], source.points(12, 3, 0)).unwrap().with_domain([[q(1, 3), q(2, 1)], [q(0, 1), q(1, 10)]]).unwrap();
        let part = patch.segment_f64([[1.0 / 3.0, 1.5], [0.025, 0.1]]).unwrap();
        let at = part.domain().each_ref().map(|range| within(range, source.fraction()));
        assert_eq!((part.evaluate(&at).unwrap(), &part.domain()[0][0], &part.domain()[1][1]), (patch.evaluate(&at).unwrap(), &q(1, 3), &q(1, 10)));
    }
}

#[test]
fn a_normal_is_its_limit_at_a_pole_and_at_a_halt() {
    let sphere = sphere();
    let [[_, last_u], [first_v, last_v]] = Shape::from(&sphere).domain_f64()[..] else { panic!() };
    let outward = |at: [f64; 2]| {
        let found = sphere.evaluate_f64(at).unwrap();
        found.point().iter().zip(found.normal().unwrap()).map(|(x, n)| x * n).sum::<f64>()
    };
    let sign = outward([0.3, 0.4]);
    for at in [[0.0, first_v], [0.7, first_v], [0.7, last_v], [last_u, last_v], [0.0, 0.4], [last_u, 0.4]] {
        assert!((outward(at) - sign).abs() < 1e-14 && (sign.abs() - 1.0).abs() < 1e-14, "{at:?}");
    }
    let halting = curve(&[[0, 0], [0, 0], [1, 0], [1, 0]]);
    assert!([0.0, 0.5, 1.0].iter().all(|&t| halting.evaluate_f64(t).unwrap().normal() == Some(&[0.0, -1.0])));
    assert_eq!(curve(&[[1, 1], [1, 1]]).evaluate_f64(0.5).unwrap().normal(), None);
    assert_eq!(curve(&[[0, 0, 0], [1, 1, 1]]).evaluate_f64(0.5).unwrap().normal(), None);
}

#[test]
fn floats_stand_for_their_values_and_are_printed_as_floats() {
    let (arch, saddle) = (curve(&[[0, 0], [1, 2], [2, 0]]), saddle());
    assert_eq!(arch.parameters_of_f64(&[1.0, 1.0], &budget()).unwrap()[0].to_string(), "(1/2)");
    assert_eq!(saddle.parameters_of_f64(&[1.0, 2.0, 2.0], &budget()).unwrap()[0].to_string(), "(1/4, 1/2)");
    assert_eq!(
        saddle.intersect_line_f64([1.0, 2.0, 0.0], [0.0, 0.0, 0.5], &budget()).unwrap().to_string(),
        "transversal at 4 and (1/4, 1/2)"
    );
    assert_eq!(
        arch.intersect(&arch.segment_f64([0.1, 0.7]).unwrap(), &budget()).unwrap().overlaps().len(),
        1
    );

    let triangle = BezierPatch::triangular(1, net(&[[0, 0, 0], [0, 1, 0], [1, 0, 0]])).unwrap();
    for (error, words) in [
        (
            arch.evaluate(&exact(1f64.next_up())).unwrap_err(),
            "1.0000000000000002 is outside the domain [0, 1]",
        ),
        (arch.evaluate_f64(f64::NAN).unwrap_err(), "NaN is outside"),
        (arch.segment_f64([0.7, 0.1]).unwrap_err(), "from 0.7 to 0.1"),
        (arch.clone().with_domain_f64([0.0, f64::INFINITY]).unwrap_err(), "an end of the domain is inf"),
        (triangle.evaluate(&[exact(0.7), exact(0.6)]).unwrap_err(), "(0.7, 0.6) are outside the triangle"),
        (triangle.evaluate_f64([0.7, 0.6]).unwrap_err(), "(0.7, 0.6) are outside the triangle"),
        (Shape::from(&saddle).evaluate_f64(&[0.5]).unwrap_err(), "the shape has 2"),
    ] {
        assert!(error.message().contains(words), "{error}");
    }
    assert_eq!(triangle.segment_f64([[0.0, 0.5]; 2]).unwrap_err().kind(), ErrorKind::NotApplicable);
}
