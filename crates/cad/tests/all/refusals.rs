//! Candidates that look right to a cheap test, or to 60 digits, and that the exact queries must refuse.

use luroth_arith::Rational;
use luroth_cad::{BezierCurve, BezierPatch, Contact, ControlPoints};

use crate::shapes::*;

/// With 2⁻²⁰⁰ times `sign` added to one coordinate of the points in `which`.
fn nudged(curve: &BezierCurve, which: std::ops::Range<usize>, axis: usize, sign: i64) -> BezierCurve {
    let mut points: Vec<_> = curve.points().iter().map(<[Rational]>::to_vec).collect();
    points[which].iter_mut().for_each(|point| point[axis] += q(sign, 1) >> 200u32);
    BezierCurve::new(ControlPoints::from_rationals(points).unwrap()).unwrap()
}

fn meet(patch: &BezierPatch, curve: &BezierCurve) -> String {
    patch.intersect_curve(curve, &budget()).unwrap().to_string()
}

fn square() -> BezierPatch {
    BezierPatch::tensor([1, 1], net(&[[1, -1, 0], [1, 1, 0], [2, -1, 0], [2, 1, 0]])).unwrap()
}

#[test]
fn a_turn_just_short_of_a_border_is_no_contact() {
    let turning = curve(&[[0, 0, 0], [2, 0, 0], [0, 0, 0]]);
    assert_eq!(meet(&square(), &nudged(&turning, 0..3, 0, -1)), "none");
    let past = square().intersect_curve(&nudged(&turning, 0..3, 0, 1), &budget()).unwrap();
    assert!(past.crossings().is_empty() && past.overlaps().len() == 1, "{past}");
    // Just above the plane, its box still meets that of the square.
    assert_eq!(meet(&square(), &nudged(&curve(&[[0, 0, 0], [3, 0, 0], [3, 0, 9]]), 0..3, 2, 1)), "none");
}

#[test]
fn the_thinnest_gap_parts_two_overlaps() {
    // x = 2 − 4t(1 − t) comes down to the border at x = 1.
    let turning = curve(&[[2, 0, 0], [0, 0, 0], [2, 0, 0]]);
    assert_eq!(meet(&square(), &turning), "overlap on [0, 1]");
    let parted = square().intersect_curve(&nudged(&turning, 0..3, 0, -1), &budget()).unwrap();
    assert!(parted.crossings().is_empty() && parted.overlaps().len() == 2, "{parted}");
}

#[test]
fn a_fold_ends_an_overlap_and_has_no_tangent_plane() {
    // x = 4u(1 − u) and y = v, so the patch ends at x = 1, away from its border.
    let folded =
        BezierPatch::tensor([2, 1], net(&[[0, 0, 0], [0, 4, 0], [2, 0, 0], [2, 4, 0], [0, 0, 0], [0, 4, 0]]));
    let folded = folded.unwrap();
    assert_eq!(meet(&folded, &curve(&[[1, 1, -1], [1, 1, 1]])), "singular at 1/2 and (1/2, 1/4)");
    assert_eq!(meet(&folded, &curve(&[[-1, 1, 0], [3, 2, 0]])), "overlap on [1/4, 1/2]");
}

#[test]
fn the_smallest_angle_is_no_tangency() {
    let (parabola, axis) = (curve(&[[0, 0], [1, 0], [2, 1]]), curve(&[[0, 0], [2, 0]]));
    let contact = |curve: &BezierCurve| curve.intersect(&axis, &budget()).unwrap().crossings()[0].contact();
    assert_eq!(
        [contact(&parabola), contact(&nudged(&parabola, 1..2, 1, 1))],
        [Contact::Tangent, Contact::Transversal]
    );
    let rising = curve(&[[1, 0, 0], [2, 0, 0], [3, 0, 1]]);
    assert_eq!(meet(&square(), &rising), "tangent at 0 and (0, 1/2)");
    assert_eq!(meet(&square(), &nudged(&rising, 1..2, 2, 1)), "transversal at 0 and (0, 1/2)");
}

#[test]
fn the_other_branch_of_a_node_is_no_overlap() {
    // The node is at t = 1/3 and 2/3, and the wall stands on the first branch.
    let nodal = curve(&[[8, -24, 0], [-4, 28, 0], [-4, -28, 0], [8, 24, 0]]);
    let foot = nodal.segment([q(1, 4), q(5, 12)]).unwrap();
    let post =
        |point: &[Rational]| [-1, 1].map(|z| vec![point[0].clone(), point[1].clone(), q(z, 1), q(1, 1)]);
    let points = ControlPoints::from_rationals(foot.points().iter().flat_map(post).collect()).unwrap();
    let wall = BezierPatch::tensor([3, 1], points).unwrap();
    assert_eq!(meet(&wall, &nodal), "transversal at 2/3 and (1/2, 1/2); overlap on [1/4, 5/12]");
    // The variety runs along the wall, and this part of the curve stays off it.
    assert_eq!(meet(&wall, &nodal.segment([q(9, 20), q(3, 5)]).unwrap()), "none");
}

#[test]
fn a_contact_that_two_searches_find_comes_once() {
    // The line meets the patch in a corner only, which is an isolated point, and the curve ends there.
    assert_eq!(meet(&square(), &curve(&[[0, 0, 0], [1, 1, 0]])), "tangent at 1 and (0, 1)");
    // Here the corner is also where another parameter, which is not special, passes.
    let twice = square().intersect_curve(&curve(&[[0, 0, 0], [3, 3, 0], [1, 1, 0]]), &budget()).unwrap();
    assert_eq!(twice.to_string(), "tangent at 1/5 and (0, 1); tangent at 1 and (0, 1)");
    // The curve ends in the pole of a fan, in line with one of its rays.
    let fan = BezierPatch::tensor([1, 1], net(&[[0, 0, 0], [0, 0, 0], [1, -1, 0], [1, 1, 0]])).unwrap();
    assert_eq!(
        meet(&fan, &curve(&[[-1, 0, 0], [0, 0, 0]])),
        "singular at 1 and the arc from (0, 0) to (0, 1)"
    );
}

#[test]
fn one_common_point_is_no_common_variety() {
    // They cross at the parameter 2/7, which is the one that is tried first.
    let (a, b) = (curve(&[[0, 0], [7, 0]]), curve(&[[2, -2], [2, 5]]));
    assert!(!a.same_variety(&b, &budget()).unwrap());
    assert!(!a.same_variety(&curve(&[[2, 0], [2, 0]]), &budget()).unwrap());
}

#[test]
fn a_curve_that_barely_moves_is_no_point() {
    let point = weighted_curve(&[[1, 0, 0], [1, 0, 0]], &[1.0, 3.0]);
    assert!(square().intersect_curve(&point, &budget()).is_err());
    assert_eq!(meet(&square(), &nudged(&point, 1..2, 2, 1)), "transversal at 0 and (0, 1/2)");
}

#[test]
fn a_line_is_not_cut_short_of_the_patch() {
    // The far wall of the box is at a parameter just past a power of two.
    for (start, expected) in [
        (-1022, "overlap on [1023, 1024]"),
        (-1023, "overlap on [1024, 1025]"),
        (1026, "overlap on [-1025, -1024]"),
    ] {
        let found = square().intersect_line(
            &[start, 0, 0].map(Rational::from),
            &[1, 0, 0].map(Rational::from),
            &budget(),
        );
        assert_eq!(found.unwrap().to_string(), expected);
    }
}
