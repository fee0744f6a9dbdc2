//! One shape on another, within a tolerance.

use std::f64::consts::TAU;

use luroth_arith::ErrorKind;
use luroth_cad::{Locator, Proximity};
use proptest::prelude::*;

use crate::faces::{Built, Face};
use crate::shapes::{Source, budget, config, octant, rounded, sphere};

/// The verdict, once point location has agreed with its evidence.
#[track_caller]
fn checked(face: &Built, other: &Built, tolerance: f64) -> Proximity {
    let (found, locator) = (
        face.shape().lies_on(other.shape(), tolerance, &budget()).unwrap(),
        Locator::new([other.shape()], &budget()).unwrap(),
    );
    match (found.deviation(), found.far_point()) {
        (Some(bound), None) => {
            assert!(bound <= tolerance);
            for (at, point) in face.exact_samples(2) {
                assert!(
                    !locator.locate(&rounded(&point), 1.001 * bound).unwrap().is_empty(),
                    "{found} at {at:?}"
                );
            }
        }
        (None, Some(point)) => {
            assert!(locator.locate(point, 0.999 * tolerance).unwrap().is_empty(), "{found}");
            assert!(
                !Locator::new([face.shape()], &budget()).unwrap().locate(point, 1e-11).unwrap().is_empty(),
                "{found}"
            );
        }
        _ => unreachable!(),
    }
    found
}

fn some_face(source: &mut Source) -> Face {
    match source.below(5) {
        0 => Face::along(3, |t| [t, (3.0 * t).sin(), t * t]).shaken(0.05, source),
        1 => Face::arc(0.0, 1.0, [0.0, TAU]),
        2 => Face::over(2, |u, v| [u, v, 0.0]).shaken(0.05, source),
        3 => Face::arc(0.0, 1.0, [-TAU / 4.0, TAU / 4.0]).turned(TAU),
        _ => Face::arc(2.0, 0.5, [0.0, 2.0]).turned(source.between(1.0, TAU)),
    }
    .placed(10.0, source)
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn a_shape_lies_on_itself_with_more_knots(seed: u64) {
        let source = &mut Source::new(seed);
        let face = some_face(source);
        let finer = (0..4).fold(face.clone(), |face, _| face.refined(source.between(0.01, 0.99)));
        let finer = if face.knots.len() == 2 { finer.transposed().refined(source.between(0.01, 0.99)) } else { finer };
        prop_assert!(checked(&face.build(), &finer.build(), 1e-10).is_within());
        prop_assert!(checked(&finer.build(), &face.build(), 1e-10).is_within());
    }

    #[test]
    fn and_at_other_parameters(seed: u64) {
        let source = &mut Source::new(seed);
        let (face, tolerance) = (some_face(source), source.magnitude(-7.0, -3.0));
        let other = face.clone().hurried(source.between(0.7, 1.5)).shaken(tolerance / 3.0, source);
        prop_assert!(checked(&face.build(), &other.build(), tolerance).is_within());
    }

    #[test]
    fn a_narrow_bump_is_found(seed: u64) {
        let source = &mut Source::new(seed);
        let (face, at) = (some_face(source), source.between(0.03, 0.2));
        let bumped = face.bumped(at, source.magnitude(-11.0, -7.0), source.direction().map(|x| 1e-4 * x));
        let found = checked(&bumped.build(), &face.build(), 1e-7);
        prop_assert!((found.far_parameters().unwrap()[0] - at).abs() < 1e-6);
        prop_assert!(checked(&bumped.build(), &face.build(), 2e-4).is_within());
    }
}

#[test]
fn a_part_lies_on_the_whole_and_a_curve_on_a_surface() {
    let ring = |angle| Face::arc(2.0, 0.5, [0.0, TAU]).turned(angle).build();
    assert!(checked(&ring(1.0), &ring(TAU), 1e-7).is_within());
    assert!(!checked(&ring(1.001), &ring(1.0), 1e-4).is_within());
    // It winds over the seams and the knot lines.
    let winding = Face::along(40, |t| {
        let (turn, tube) = (9.0 * t - 1.0, 14.0 * t);
        [(2.0 + 0.5 * tube.cos()) * turn.cos(), (2.0 + 0.5 * tube.cos()) * turn.sin(), 0.5 * tube.sin()]
    });
    assert!(checked(&winding.build(), &ring(TAU), 1e-4).is_within());
    assert!(!checked(&winding.build(), &ring(TAU), 1e-7).is_within());
    assert!(!checked(&ring(TAU), &winding.build(), 1e-1).is_within());
    assert!(octant().lies_on(&sphere(), 1e-6, &budget()).unwrap().is_within());
}

#[test]
fn tilted_faces_of_one_plane_lie_on_each_other() {
    let tilted = |face: Face| face.placed(100.0, &mut Source::new(4)).build();
    let (square, disc) = (
        Face::over(1, |u, v| [4.0 * u - 2.0, 4.0 * v - 2.0, 0.0]),
        Face::segment([[0.0; 3], [1.0, 0.0, 0.0]]).turned(TAU),
    );
    assert!(checked(&tilted(disc.clone()), &tilted(square.clone()), 1e-7).is_within());
    assert!(!checked(&tilted(square), &tilted(disc), 1e-7).is_within());
}

#[test]
fn a_tie_and_mixed_dimensions_are_errors() {
    let line = |y: f64| Face::segment([[0.0, y, 0.0], [1.0, y, 0.0]]);
    let verdict = |tolerance| {
        line(0.25)
            .build()
            .shape()
            .lies_on(line(0.0).build().shape(), tolerance, &budget())
            .map(|found| found.is_within())
    };
    assert_eq!([verdict(0.2501), verdict(0.2499)], [Ok(true), Ok(false)]);
    assert_eq!(verdict(0.25).unwrap_err().kind(), ErrorKind::TooLarge);
    let error = line(0.0).build_in(2).shape().lies_on(line(0.0).build().shape(), 1.0, &budget()).unwrap_err();
    assert!(error.message().contains("coordinates"), "{error}");
}
