//! Whole shapes within a tolerance.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use luroth_cad::{Contact, NurbsCurve, Shape};
use proptest::prelude::*;

use crate::faces::Face;
use crate::intersect::{assert_firsts, firsts, met, plane_curve, polyline};
use crate::shapes::*;

/// The number of connected sets of a grid of parameter pairs whose points are within each of two distances.
fn sets_on_a_grid(curves: [&NurbsCurve; 2], distances: [f64; 2]) -> [usize; 2] {
    const STEPS: usize = 700;
    let [a, b] = curves.map(|curve| {
        let [low, high] = Shape::from(curve).domain_f64()[0];
        let point = |k: usize| {
            curve
                .evaluate_f64((low + (high - low) * k as f64 / STEPS as f64).min(high))
                .unwrap()
                .point()
                .to_vec()
        };
        (0..=STEPS).map(point).collect::<Vec<_>>()
    });
    distances.map(|distance| {
        let mut near: Vec<Vec<_>> = a
            .iter()
            .map(|p| b.iter().map(|q| (p[0] - q[0]).hypot(p[1] - q[1]) <= distance).collect())
            .collect();
        let mut floods = |start: [usize; 2]| {
            let (mut pending, is_new) = (vec![start], near[start[0]][start[1]]);
            while let Some([i, j]) = pending.pop() {
                if near.get_mut(i).and_then(|row| row.get_mut(j)).is_some_and(std::mem::take) {
                    pending
                        .extend((0..9).map(|k| [(i + k / 3).wrapping_sub(1), (j + k % 3).wrapping_sub(1)]));
                }
            }
            is_new
        };
        (0..(STEPS + 1).pow(2)).filter(|k| floods([k / (STEPS + 1), k % (STEPS + 1)])).count()
    })
}

/// Both are turned and moved alike, and rounded apart.
fn placed<const N: usize>(faces: [Face; N], seed: u64) -> [crate::faces::Built; N] {
    faces.map(|face| face.placed(100.0, &mut Source::new(seed)).build())
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn a_small_tolerance_finds_the_exact_crossings(seed: u64) {
        let source = &mut Source::new(seed);
        let (a, b, surface) = (plane_curve(source, 5), plane_curve(source, 5), source.nurbs_surface(0));
        let curve = source.curve(4, 3, 0);
        let pairs = [[0.0, 1e-10].map(|t| met(&a, &b, t)), [0.0, 1e-10].map(|t| met(&curve, &surface, t)), [0.0, 1e-10].map(|t| a.self_intersections(t, &budget()).unwrap())];
        for [exactly, nearly] in pairs {
            assert_firsts(&nearly, &firsts(&exactly).0, &[], 1e-9);
            assert!(nearly.crossings().iter().all(|crossing| crossing.contact() == Contact::Transversal));
        }
    }

    /// Crossings that are in an overlap are not listed, so they can only be counted where there is none.
    #[test]
    fn a_wide_tolerance_finds_the_sets_that_a_grid_does(seed: u64) {
        let source = &mut Source::new(seed);
        let (a, b, tolerance) = (plane_curve(source, 3), plane_curve(source, 3), source.between(0.03, 0.1));
        let (found, [narrow, wide]) = (met(&a, &b, tolerance), sets_on_a_grid([&a, &b], [0.85 * tolerance, 1.15 * tolerance]));
        let own = sets_on_a_grid([&a, &b], [0.99 * tolerance, 1.01 * tolerance]);
        let count = found.crossings().len() + found.overlaps().len();
        assert!([wide; 3] != [narrow, own[0], own[1]] || count == wide || (count < wide && !found.overlaps().is_empty()), "{wide}: {found}");
    }

    #[test]
    fn a_copy_overlaps_however_it_is_parametrized_until_it_is_moved_too_far(seed: u64) {
        let source = &mut Source::new(seed);
        let (tolerance, [start, end]) = (source.magnitude(-10.0, -4.0), [source.between(0.1, 1.5), source.between(2.0, 4.5)]);
        let whole = Face::arc(0.0, 1.0, [0.0, 5.0]).refined(source.between(0.1, 0.9));
        for (radial, axial, is_near) in [(0.0, 0.0, true), (0.6, -0.6, true), (-0.8, 0.8, false), (3.0, 0.0, false)] {
            let part = Face::arc(0.0, 1.0 + radial * tolerance, [start, end]).mapped(|[x, _, z]| [x, axial * tolerance, z]);
            let [part, whole] = placed([part, whole.clone()], seed);
            let (own, others) = (met(part.shape(), whole.shape(), tolerance), met(whole.shape(), part.shape(), tolerance));
            assert_firsts(&own, &[], &[[0.0, 1.0]][..usize::from(is_near)], 0.0);
            let ends: Vec<_> = own.overlaps().iter().map(|overlap| overlap.ends().map(|end| end.second()[0])).collect();
            assert_firsts(&others, &[], &ends, 1e-9);
        }
    }

    #[test]
    fn a_graze_is_one_tangency_until_it_is_deeper_than_the_tolerance(seed: u64) {
        let tolerance = Source::new(seed).magnitude(-9.0, -5.0);
        let (circle, ball) = (Face::arc(0.0, 1.0, [0.2, 2.9]), Face::arc(0.0, 1.0, [-FRAC_PI_2, FRAC_PI_2]).turned(TAU));
        for (height, count) in [(1.2, 0), (0.8, 1), (0.0, 1), (-0.8, 1), (-1.2, 2)] {
            let level = 1.0 + height * tolerance;
            // The ball is touched at a pole, along its equator's knot line, and within a span.
            let (roof, belt) = (Face::segment([[-1.0, 0.0, level], [1.0, 0.0, level]]), Face::segment([[-level, -1.0, 0.0], [-level, 1.0, 0.0]]));
            let slanted = roof.clone().mapped(|[x, _, z]| [0.36 * z + 0.8 * x, 0.48 * z - 0.6 * x, 0.8 * z]);
            for pair in [[roof.clone(), circle.clone()], [roof.mapped(|[x, _, z]| [0.6 * x, 0.8 * x, z]), ball.clone()], [belt, ball.clone()], [slanted, ball.clone()]] {
                let [line, other] = placed(pair, seed);
                let found = met(line.shape(), other.shape(), tolerance);
                assert_firsts(&found, &vec![0.5; count], &[], if height > 0.0 { 1e-5 } else { tolerance.sqrt() });
                assert!(count != 1 || found.crossings()[0].contact() != Contact::Transversal, "{found}");
            }
        }
    }

    #[test]
    fn an_edge_lies_on_its_face_up_to_the_border(seed: u64) {
        let source = &mut Source::new(seed);
        let (tolerance, tilt) = (source.magnitude(-9.0, -5.0), source.between(0.2, 1.2));
        let (pipe, ball) = (Face::segment([[1.0, 0.0, -3.0], [1.0, 0.0, 3.0]]).turned(PI), Face::arc(0.0, 1.0, [-FRAC_PI_2, FRAC_PI_2]).turned(PI));
        // They run across the spans at a slant, and leave at y = 0, halfway.
        let ellipse = Face::arc(0.0, 1.0, [1.0, TAU - 1.0]).mapped(|[x, _, z]| [x, z, tilt * x]);
        let circle = ellipse.clone().mapped(|[x, y, _]| [x * tilt.cos(), y, x * tilt.sin()]);
        let meridian = Face::arc(0.0, 1.0, [0.0, PI]).mapped(|[x, _, z]| [x * tilt.cos(), x * tilt.sin(), z]);
        let ruling = Face::segment([[1.0, 0.0, 0.0], [1.0, 0.0, 6.0]]);
        for pair in [[ellipse, pipe.clone()], [circle, ball.clone()], [meridian, ball], [ruling, pipe]] {
            let [edge, face] = placed(pair, seed);
            assert_firsts(&met(edge.shape(), face.shape(), tolerance), &[], &[[0.0, 0.5]], 2.0 * tolerance);
        }
    }

    #[test]
    fn a_t_junction_and_a_pole_survive_a_rotation(seed: u64) {
        let arch = Face::along(1, |t| [t, t * (1.0 - t), 0.0]);
        let [stem, arch] = placed([Face::segment([[0.25, 0.1875, 0.0], [0.3, 1.0, 0.2]]), arch], seed);
        assert_firsts(&met(arch.shape(), stem.shape(), 1e-9), &[0.25], &[], 1e-12);
        let [axis, ball] = placed([Face::segment([[0.0, 0.0, -2.0], [0.0, 0.0, 2.0]]), Face::arc(0.0, 1.0, [-FRAC_PI_2, FRAC_PI_2]).turned(TAU)], seed);
        assert_firsts(&met(axis.shape(), ball.shape(), 1e-7), &[0.25, 0.75], &[], 1e-7);
    }
}

#[test]
fn two_crossings_are_one_only_if_the_way_between_them_is_near() {
    let axis = polyline(&[[-1.0, 0.0], [1.0, 0.0]]);
    let count =
        |depth: f64| met(&polyline(&[[-1.0, 1.0], [0.0, -depth], [1.0, 1.0]]), &axis, 1e-7).crossings().len();
    assert_eq!([-1.05e-7, -0.95e-7, 0.95e-7, 1.05e-7].map(count), [0, 1, 1, 2]);
    // They are within the tolerance over a tenth of their length, and pass no end there.
    let slanted = met(&polyline(&[[-1.0, -1e-6], [1.0, 1e-6]]), &axis, 1e-7);
    assert_firsts(&slanted, &[0.5], &[], 1e-9);
    let shared =
        |length: f64| met(&polyline(&[[1.0 - length, 0.0], [2.0, 0.0]]), &axis, 1e-7).overlaps().len();
    assert_eq!([9e-7, 11e-7].map(shared), [0, 1]);
}

#[test]
fn a_bump_between_all_samples_parts_an_overlap() {
    let arch = Face::along(1, |t| [t, t * t, 0.0]);
    let found =
        met(arch.bumped(0.3, 1e-5, [0.0, 1e-6, 0.0]).build_in(2).shape(), arch.build_in(2).shape(), 1e-7);
    assert_firsts(&found, &[], &[[0.0, 0.3], [0.3, 1.0]], 3e-5);
}

#[test]
fn an_edge_runs_along_a_sliver_between_two_knots() {
    let surface = |u: f64, v: f64| [u, v, u * u + v * v * v];
    for gap in [1e-13, 1e-10, 1e-8, 1e-6] {
        let (face, edge) = (
            Face::over(1, surface).refined(0.4).refined(0.4 + gap),
            Face::along(1, |t| surface(0.4, 2.0 * t)),
        );
        for face in [face.clone(), face.transposed()] {
            assert_firsts(&met(edge.build().shape(), face.build().shape(), 1e-7), &[], &[[0.0, 0.5]], 1e-7);
        }
    }
}

#[test]
fn a_cusp_or_a_dense_polyline_does_not_meet_itself() {
    let cusp = curve(&[[0, 0], [1, 1], [0, 1], [1, 0]]);
    let dense =
        polyline(&(0..200).map(|k| [f64::from(k) * 1e-3, f64::from(k % 2) * 1e-4]).collect::<Vec<_>>());
    for (shape, tolerance) in [(Shape::from(&cusp), 0.0), ((&cusp).into(), 1e-7), ((&dense).into(), 3e-3)] {
        assert_eq!(shape.self_intersections(tolerance, &budget()).unwrap().to_string(), "none");
    }
    // There and back, with the turn at 1/3.
    let retraced =
        Shape::from(&curve(&[[3, 3], [0, 0], [6, 6]])).self_intersections(1e-7, &budget()).unwrap();
    assert_firsts(&retraced, &[], &[[0.0, 1.0 / 3.0]], 1e-3);
}

#[test]
fn a_curve_that_enters_a_face_at_a_grazing_angle_overlaps_it() {
    let square = Face::over(1, |u, v| [u, v, 0.0]);
    let inflected = Face::along(1, |t| [0.1 + 0.8 * t, (2.0 * t - 1.0).powi(3) / 2.0, 0.0]);
    let skew = [2e-6, 8e-6, 2e-5].map(|rise| Face::segment([[0.1, -rise, 0.0], [0.9, rise, 0.0]]));
    for edge in skew.into_iter().chain([inflected]) {
        let [edge, face] = placed([edge, square.clone()], 1);
        assert_firsts(&met(edge.shape(), face.shape(), 1e-6), &[], &[[0.5, 1.0]], 1e-3);
    }
    let touching = Face::along(1, |t| [t, -(t - 0.4) * (t - 0.4), 0.0]);
    assert_firsts(&met(touching.build().shape(), square.build().shape(), 1e-9), &[0.4], &[], 1e-4);
}

#[test]
fn a_fold_overlaps_itself_and_a_turn_ends_an_overlap() {
    let zigzag = polyline(&[[0.0, 0.0], [3.0, 0.0], [1.0, 0.0], [4.0, 0.0]]);
    assert_firsts(&zigzag.self_intersections(1e-7, &budget()).unwrap(), &[], &[[1.0 / 3.0, 2.0]], 1e-6);
    let cubic = curve(&[[0, 0], [4, 0], [-1, 0], [3, 0]]);
    let found = Shape::from(&cubic).self_intersections(1e-7, &budget()).unwrap();
    assert_firsts(&found, &[], &[[1.0 / 6.0, 2.0 / 3.0]], 1e-3);
    let line = curve(&[[0, 0], [3, 0]]);
    for (end, turn) in [(0, 1.0 / 3.0), (1, 4.0 / 9.0)] {
        assert_firsts(&met(&line, &curve(&[[0, 0], [2, 0], [end, 0]]), 1e-7), &[], &[[0.0, turn]], 1e-6);
    }
}

#[test]
fn weights_of_both_signs_and_a_collapsed_patch_are_covered() {
    let (arc, line) =
        (weighted_curve(&[[1, 0], [1, 1], [0, 1]], &[1.0, -0.7, 1.0]), polyline(&[[-3.0, -3.1], [3.0, 3.2]]));
    let exactly = met(&arc, &line, 0.0);
    assert_eq!(exactly.crossings().len(), 1);
    assert_firsts(&met(&arc, &line, 1e-8), &firsts(&exactly).0, &[], 1e-12);
    let thread = Face::over(1, |u, v| [u + v, (u + v) * (u + v), 0.0]).build();
    assert_firsts(
        &met(&polyline(&[[0.5, 0.25, -1.0], [0.5, 0.25, 1.0]]), thread.shape(), 1e-4),
        &[0.5],
        &[],
        1e-4,
    );
}
