//! Whole shapes with no tolerance.

use std::f64::consts::{PI, TAU};

use luroth_arith::{Budget, CancelToken, ErrorKind};
use luroth_cad::Conversion::Exact;
use luroth_cad::{
    BezierPatch, Contact, ControlPoints, Knots, Locator, Meetings, NurbsCurve, Shape, internal,
};
use proptest::prelude::*;

use crate::faces::Face;
use crate::nudged::{check_curves, check_patch};
use crate::shapes::*;

pub(crate) fn polyline<const D: usize>(points: &[[f64; D]]) -> NurbsCurve {
    let knots: Vec<_> = (0..points.len() + 2).map(|k| (k.clamp(1, points.len()) - 1) as f64).collect();
    NurbsCurve::new(Knots::new(1, &knots, Exact).unwrap(), ControlPoints::new(points, Exact).unwrap())
        .unwrap()
}

/// The curve's parameter at each crossing and at the ends of each overlap.
pub(crate) fn firsts(found: &Meetings) -> (Vec<f64>, Vec<[f64; 2]>) {
    (
        found.crossings().iter().map(|crossing| crossing.first()).collect(),
        found.overlaps().iter().map(|overlap| overlap.first()).collect(),
    )
}

#[track_caller]
pub(crate) fn assert_firsts(found: &Meetings, crossings: &[f64], overlaps: &[[f64; 2]], slack: f64) {
    let are_close =
        |a: &[f64], b: &[f64]| a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() <= slack);
    let (own_crossings, own_overlaps) = firsts(found);
    assert!(
        are_close(&own_crossings, crossings)
            && are_close(own_overlaps.as_flattened(), overlaps.as_flattened()),
        "{found}"
    );
}

/// The answer, once each of its points has been seen on both shapes.
#[track_caller]
pub(crate) fn met<'a>(curve: impl Into<Shape<'a>>, other: impl Into<Shape<'a>>, tolerance: f64) -> Meetings {
    let (curve, other) = (curve.into(), other.into());
    let found = curve.intersect(other, tolerance, &budget()).unwrap();
    for meeting in found.crossings().iter().chain(found.overlaps().iter().flat_map(|overlap| overlap.ends()))
    {
        let [own, others] = [curve.evaluate_f64(&[meeting.first()]), other.evaluate_f64(meeting.second())]
            .map(Result::unwrap);
        let gap = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt();
        let rounding = 1e-11 * (1.0 + gap(own.point(), &[0.0; 3]));
        assert!(
            gap(own.point(), meeting.point()) < rounding && meeting.distance() <= 1.01 * tolerance + rounding,
            "{meeting}"
        );
        assert!((gap(own.point(), others.point()) - meeting.distance()).abs() < rounding, "{meeting}");
    }
    let prepared = prepared(other).intersect(curve, tolerance, &budget()).unwrap();
    assert_eq!(
        [prepared.crossings().len(), prepared.overlaps().len()],
        [found.crossings().len(), found.overlaps().len()],
        "{prepared}; {found}"
    );
    found
}

pub(crate) fn plane_curve(source: &mut Source, highest: usize) -> NurbsCurve {
    let knots = source.knots(highest);
    let points = source.points(knots.point_count(), 2, 0);
    NurbsCurve::new(knots, points).unwrap()
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn the_filter_agrees_with_exact_arithmetic_on_nudged_curves(seed: u64) {
        let source = &mut Source::new(seed);
        check_curves(&mut |bound| source.below(bound), &budget()).unwrap();
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn and_on_nudged_patches(seed: u64) {
        let source = &mut Source::new(seed);
        let outcome = check_patch(&mut |bound| source.below(bound), &budget());
        assert!(outcome.as_ref().err().is_none_or(|error| error.kind() == ErrorKind::NotApplicable), "{outcome:?}");
    }
}

proptest! {
    #![proptest_config(config(32))]

    #[test]
    fn whole_curves_have_the_crossings_of_their_spans(seed: u64) {
        let source = &mut Source::new(seed);
        let (a, b) = (plane_curve(source, 3), plane_curve(source, 3));
        let (own, others) = (a.spans(&budget()).unwrap(), b.spans(&budget()).unwrap());
        let (mut crossings, mut loops) = (Vec::new(), Vec::new());
        for (index, span) in own.iter().enumerate() {
            let with = |other| internal::intersect_curves(span, other, &budget()).unwrap().crossings().to_vec();
            crossings.extend(others.iter().flat_map(with));
            loops.extend(own[index + 1..].iter().flat_map(with).filter(|crossing| crossing.parameters()[0] != crossing.parameters()[1]));
            loops.extend(internal::self_intersect(span, &budget()).unwrap().crossings().to_vec());
        }
        for (found, expected) in [(met(&a, &b, 0.0), crossings), (a.self_intersections(0.0, &budget()).unwrap(), loops)] {
            let mut expected: Vec<_> = expected.iter().map(|crossing| crossing.parameters()[0].to_f64()).collect();
            expected.sort_by(f64::total_cmp);
            assert_firsts(&found, &expected, &[], 1e-12);
            assert_eq!(found.exact_pairs(), 0);
        }
    }

    #[test]
    fn a_ray_has_the_crossings_of_each_span_and_hits_the_first(seed: u64) {
        let source = &mut Source::new(seed);
        let knots = [source.knots(2), source.knots(2)];
        let points = source.points(knots[0].point_count() * knots[1].point_count(), 3, 9);
        let (surface, triangle) = (luroth_cad::NurbsSurface::new(knots, points).unwrap(), BezierPatch::triangular(2, source.points(6, 3, 9)).unwrap());
        let (origin, direction) = ([(); 3].map(|()| source.between(3.0, 6.0)), source.direction());
        let [start, end] = [0.0, 32.0].map(|t| (0..3).map(|k| exact(origin[k]) + exact(t * direction[k])).chain([q(1, 1)]).collect());
        let ray = luroth_cad::BezierCurve::new(ControlPoints::from_rationals(vec![start, end]).unwrap()).unwrap();
        let mut expected = Vec::new();
        for patch in surface.spans(&budget()).unwrap().iter().chain([&triangle]) {
            let found = internal::intersect_patch(patch, &ray, &budget()).unwrap();
            expected.extend(found.crossings().iter().map(|crossing| 32.0 * crossing.parameter().to_f64()));
        }
        expected.sort_by(f64::total_cmp);
        let model = Locator::new([Shape::from(&surface), Shape::from(&triangle)], &budget()).unwrap();
        let all = model.intersect_line(&origin, &direction, [0.0, f64::INFINITY], 0.0, &budget()).unwrap();
        assert_firsts(&all, &expected, &[], 1e-11);
        assert_eq!(model.first_hit(&origin, &direction, 0.0, &budget()).unwrap().as_ref(), all.crossings().first());
        met(&ray, &triangle, 0.0);
    }

    /// Far from the origin too, where floats alone would have few digits left.
    #[test]
    fn a_crossing_that_was_planted_in_high_degrees_is_found(seed: u64) {
        let source = &mut Source::new(seed);
        let far = exact(source.magnitude(0.0, 12.0));
        let moved = |points: &ControlPoints, by: &[luroth_arith::Rational]| {
            let rows = points.iter().map(|point| (0..3).map(|k| &point[k] + (&by[k] + &far) * &point[3]).chain([point[3].clone()]).collect());
            ControlPoints::from_rationals(rows.collect()).unwrap()
        };
        let (patch, curve) = (BezierPatch::tensor([4, 4], source.points(25, 3, 0)).unwrap(), source.curve(5, 3, 0));
        let [t, u, v] = [(); 3].map(|()| source.fraction());
        let (own, others) = (curve.evaluate(&t).unwrap(), patch.evaluate(&[u, v]).unwrap());
        let curve = luroth_cad::BezierCurve::new(moved(curve.points(), &others)).unwrap();
        let patch = BezierPatch::tensor([4, 4], moved(patch.points(), &own)).unwrap();
        let (found, whole) = (patch.intersect_curve(&curve, &budget()).unwrap(), met(&curve, &patch, 0.0));
        assert!(found.crossings().iter().any(|crossing| crossing.parameter().as_rational() == Some(&t)), "{found}");
        assert_firsts(&whole, &found.crossings().iter().map(|crossing| crossing.parameter().to_f64()).collect::<Vec<_>>(), &[], 1e-11);
    }
}

#[test]
fn a_knot_a_pole_or_a_rest_is_met_once() {
    let zigzag = polyline(&[
        [0.0, -1.0],
        [1.0, 0.0],
        [2.0, 1.0],
        [3.0, 0.0],
        [3.0, 0.0],
        [3.0, 0.0],
        [4.0, -1.0],
        [5.0, 0.0],
        [6.0, -1.0],
    ]);
    let axis = polyline(&[[-1.0, 0.0], [1.0, 0.0], [7.0, 0.0]]);
    let found = met(&zigzag, &axis, 0.0);
    assert_firsts(&found, &[1.0, 3.0, 7.0], &[], 0.0);
    assert_eq!(
        found.crossings().iter().map(|crossing| crossing.contact()).collect::<Vec<_>>(),
        [Contact::Transversal, Contact::Singular, Contact::Transversal]
    );
    assert_eq!(met(&axis, &zigzag, 0.0).crossings().len(), 3);

    let sphere = sphere();
    let through_poles = met(&polyline(&[[0.0, 0.0, -2.0], [0.0, 0.0, 2.0]]), &sphere, 0.0);
    assert_firsts(&through_poles, &[0.25, 0.75], &[], 0.0);
    assert!(through_poles.crossings().iter().all(|crossing| crossing.contact() == Contact::Singular));
    // It enters where four spans meet, and leaves on the seam, which has two sides.
    assert_firsts(
        &met(&polyline(&[[-2.0, 0.0, 0.0], [2.0, 0.0, 0.0]]), &sphere, 0.0),
        &[0.25, 0.75, 0.75],
        &[],
        0.0,
    );
    assert_eq!(
        met(&polyline(&[[-2.0, 1.0, 0.0], [2.0, 1.0, 0.0]]), &sphere, 0.0)
            .to_string()
            .matches("tangent at 0.5")
            .count(),
        1
    );
}

#[test]
fn a_torn_curve_is_met_on_each_side_of_its_knot() {
    let torn = |gap: f64| {
        let points = ControlPoints::new([[0.0, -1.0], [0.0, 0.0], [gap, 0.0], [1.0, 1.0]], Exact).unwrap();
        NurbsCurve::new(Knots::new(1, &[0.0, 0.0, 1.0, 1.0, 2.0, 2.0], Exact).unwrap(), points).unwrap()
    };
    for (gap, count) in [(0.0, 1), (0.5, 2)] {
        for tolerance in [0.0, 1e-7] {
            assert_eq!(
                torn(gap)
                    .intersect(&polyline(&[[-1.0, 0.0], [1.0, 0.0]]), tolerance, &budget())
                    .unwrap()
                    .crossings()
                    .len(),
                count
            );
            assert_eq!(torn(gap).self_intersections(tolerance, &budget()).unwrap().to_string(), "none");
        }
    }
}

#[test]
fn an_overlap_runs_on_across_knots_and_rests() {
    let path = polyline(&[[0.0, 0.0], [2.0, 0.0], [2.0, 0.0], [2.0, 2.0], [4.0, 2.0], [4.0, -1.0]]);
    let other =
        polyline(&[[5.0, 0.0], [3.0, 0.0], [3.0, 2.0], [2.0, 2.0], [2.0, 1.0], [2.0, 0.0], [1.0, 0.0]]);
    for tolerance in [0.0, 1e-7] {
        let found = met(&path, &other, tolerance);
        assert_firsts(&found, &[4.0 + 2.0 / 3.0], &[[0.5, 3.5]], 1e-14);
        assert_eq!(found.overlaps()[0].ends().map(|end| end.second()[0]), [6.0, 2.0]);
        assert_firsts(&met(&path, &path, tolerance), &[], &[[0.0, 5.0]], 0.0);
        assert_eq!(path.self_intersections(tolerance, &budget()).unwrap().to_string(), "none");

        let back = polyline(&[[0.0, 0.0], [4.0, 0.0], [1.0, 0.0], [1.0, 1.0]])
            .self_intersections(tolerance, &budget())
            .unwrap();
        assert_firsts(&back, &[], &[[0.25, 1.0]], 1e-14);
        let closed = polyline(&[[0.0, 0.0], [4.0, 0.0], [1.0, 1.0], [0.0, 0.0]]);
        assert_eq!(
            closed.self_intersections(tolerance, &budget()).unwrap().to_string(),
            "transversal at 0 and (3)"
        );
        assert_firsts(&met(&closed, &closed, tolerance), &[], &[[0.0, 3.0]], 0.0);
    }
}

#[test]
fn a_curve_in_a_flat_face_or_along_a_side_needs_no_large_resultant() {
    let source = &mut Source::new(5);
    let flat = Face::over(2, |u, v| [u, v, 0.0])
        .mapped(|[x, y, _]| [x + 0.02 * source.unit(), y + 0.02 * source.unit(), 0.0])
        .hurried(1.3)
        .build();
    let arc = Face::arc(0.5, 0.7, [0.1, 3.0]).mapped(|[x, _, z]| [x, z + 0.2, 0.0]).build();
    let (exactly, nearly) = (met(arc.shape(), flat.shape(), 0.0), met(arc.shape(), flat.shape(), 1e-9));
    assert_eq!(exactly.overlaps().len(), 1);
    assert_firsts(&nearly, &[], &firsts(&exactly).1, 1e-12);

    let wavy = Face::over(2, |u, v| [u, v, (3.0 * u + 5.0 * v).sin()]).shaken(0.01, source);
    let side =
        Face { knots: wavy.knots[1..].to_vec(), points: wavy.points[..7].to_vec(), weights: vec![1.0; 7] };
    assert_firsts(&met(side.build().shape(), wavy.build().shape(), 0.0), &[], &[[0.0, 1.0]], 0.0);

    // Each of its spans touches the next sectors of a disk, which are singular only at its centre.
    let disk = Face::segment([[0.0; 3], [1.0, 0.0, 0.0]]).turned(TAU).build();
    let circle = Face::arc(0.0, 0.5, [0.0, TAU]).mapped(|[x, _, z]| [x, z, 0.0]).build();
    assert_eq!(met(circle.shape(), disk.shape(), 0.0).overlaps().len(), 1);

    // It starts exactly on the face, at parameters that are not rational.
    let rising = Face::along(1, |t| [0.3 + 0.1 * t * t, 0.3 + 0.2 * t.sin(), t]).hurried(1.7).build();
    assert_firsts(&met(rising.shape(), flat.shape(), 0.0), &[0.0], &[], 0.0);
}

#[test]
fn a_shape_that_is_a_point_has_one_singular_crossing() {
    let (dot, line) = (polyline(&[[1.0, 1.0, 1.0]; 3]), polyline(&[[0.0; 3], [2.0; 3]]));
    let (speck, saddle) = (BezierPatch::tensor([1, 1], net(&[[1, 1, 1]; 4])).unwrap(), saddle());
    let pairs: [[Shape<'_>; 2]; 6] = [
        [&dot, &line].map(Shape::from),
        [&line, &dot].map(Shape::from),
        [&dot, &dot].map(Shape::from),
        [(&dot).into(), (&saddle).into()],
        [(&line).into(), (&speck).into()],
        [(&dot).into(), (&speck).into()],
    ];
    for tolerance in [0.0, 1e-7] {
        for [curve, other] in pairs {
            let found = met(curve, other, tolerance);
            assert!(
                matches!(found.crossings(), [only] if only.contact() == Contact::Singular)
                    && found.overlaps().is_empty(),
                "{found}"
            );
        }
        assert_eq!(dot.self_intersections(tolerance, &budget()).unwrap().to_string(), "none");
        assert_eq!(met(&polyline(&[[1.0, 1.0, 1.5]; 2]), &saddle, tolerance).to_string(), "none");
    }
}

#[test]
fn lines_have_their_own_parameter_and_a_first_hit() {
    let (torus, circle) = (
        Face::arc(3.0, 1.0, [0.3, 0.3 + TAU]).turned(1.5 * PI).build(),
        Face::arc(0.0, 1.0, [0.3, 6.0]).mapped(|[x, _, z]| [x, z, 0.0]).build_in(2),
    );
    let (model, whole) = (prepared(torus.shape()), [f64::NEG_INFINITY, f64::INFINITY]);
    for tolerance in [0.0, 1e-7] {
        let line = |origin: [f64; 3], range| {
            model.intersect_line(&origin, &[0.0, 0.5, 0.0], range, tolerance, &budget()).unwrap()
        };
        assert_firsts(&line([-1e-9, 1.0, 0.0], whole), &[-10.0, -6.0, 2.0, 6.0], &[], 1e-9);
        assert_firsts(
            &line([-1e-9, 1e6, 0.0], [-2e6 - 5.0, -2e6 + 5.0]),
            &[-2e6 - 4.0, -2e6 + 4.0],
            &[],
            1e-8,
        );
        assert_firsts(&line([9.0, 1.0, 0.0], whole), &[], &[], 0.0);
        let hit = prepared(circle.shape())
            .first_hit(&[0.0, 0.6], &[-2.0, 0.0], tolerance, &budget())
            .unwrap()
            .unwrap();
        assert!((hit.first() - 0.4).abs() < 1e-14 && hit.point().len() == 2);
        // A ray along a ruling of the saddle lies in it from its border on.
        let along = prepared(&saddle())
            .first_hit(&[1.0, -1.0, -1.0], &[0.0, 1.0, 1.0], tolerance, &budget())
            .unwrap()
            .unwrap();
        assert!(
            (along.first() - 1.0).abs() + (along.second()[0] - 0.25).abs() < 1e-14
                && along.contact() == Contact::Tangent,
            "{along}"
        );
    }
    let empty = Locator::new(Vec::<Shape<'_>>::new(), &budget()).unwrap();
    assert_eq!(empty.first_hit(&[0.0; 3], &[1.0; 3], 0.0, &budget()).unwrap(), None);
}

#[test]
fn bad_input_is_named_and_the_budget_ends_the_work() {
    let (saddle, flat, line) =
        (saddle(), polyline(&[[0.0, 0.0], [1.0, 1.0]]), polyline(&[[0.0; 3], [1.0; 3]]));
    let (model, sheet) = (
        prepared(&saddle),
        BezierPatch::tensor([1, 1], ControlPoints::new([[0.0; 2]; 4], Exact).unwrap()).unwrap(),
    );
    let ray = |origin: &[f64], direction: &[f64], range| {
        model.intersect_line(origin, direction, range, 0.0, &budget())
    };
    for (outcome, words) in [
        (flat.intersect(&saddle, 0.0, &budget()), "the curve has 2 coordinates"),
        (flat.intersect(&sheet, 0.0, &budget()), "a surface in the plane"),
        (Shape::from(&saddle).intersect(&line, 0.0, &budget()), "must be a curve"),
        (line.intersect(&saddle, f64::NAN, &budget()), "the tolerance is NaN"),
        (line.intersect(&saddle, -1.0, &budget()), "not negative"),
        (line.intersect(&saddle, 1e-17, &budget()), "resolves only"),
        (ray(&[0.0; 3], &[0.0; 3], [0.0, 1.0]), "direction of the line is zero"),
        (ray(&[0.0, f64::NAN, 0.0], &[1.0; 3], [0.0, 1.0]), "coordinate 1 of the origin is NaN"),
        (ray(&[0.0; 3], &[1.0; 2], [0.0, 1.0]), "the direction has 2 coordinates"),
        (ray(&[0.0; 3], &[1.0; 3], [0.0, f64::NAN]), "does not rise"),
    ] {
        let error = outcome.unwrap_err();
        assert!(error.kind() == ErrorKind::InvalidArgument && error.message().contains(words), "{error}");
    }
    let token = CancelToken::new();
    token.cancel();
    let (cancelled, scribble) = (
        Budget::default().cancelled_by(&token),
        Face::along(400, |t| [t, 0.0, 0.0]).shaken(1.0, &mut Source::new(1)).build_in(2),
    );
    for tolerance in [0.0, 1e-7] {
        assert_eq!(model.intersect(&line, tolerance, &cancelled).unwrap_err().kind(), ErrorKind::Cancelled);
        let brief = Budget::default().timeout(std::time::Duration::from_millis(5));
        assert_eq!(
            scribble.shape().self_intersections(tolerance, &brief).unwrap_err().kind(),
            ErrorKind::TimedOut
        );
    }
}
