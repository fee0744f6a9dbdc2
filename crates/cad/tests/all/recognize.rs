//! Planted primitives come back, and no bound is below the truth.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use luroth_arith::{Budget, CancelToken, ErrorKind, Rational};
use luroth_cad::Conversion::Exact;
use luroth_cad::{BezierPatch, ControlPoints, Primitive, Recognition, recognize_together, to_f64};
use proptest::prelude::*;

use crate::faces::{Built, Face, Point};
use crate::shapes::{Source, budget, config, curve, exact, octant, saddle, sphere};

const KINDS: [&str; 8] = ["line", "circle", "ellipse", "plane", "sphere", "cylinder", "cone", "torus"];

/// A range of angles: a whole turn, a sliver or anything between.
fn angles(source: &mut Source, most: f64) -> [f64; 2] {
    let width = [most, source.between(0.05, 0.15), source.between(0.3, most)][source.below(3)];
    let start = source.between(0.0, most - width) - most / 2.0;
    [start, start + width]
}

/// A face of about the size 1 that is of this kind, up to rounding.
fn planted(kind: &str, source: &mut Source) -> Face {
    let ([start, end], radius, length) =
        (angles(source, TAU), source.magnitude(-1.0, 0.5), source.magnitude(-1.5, 0.5));
    let profile = match kind {
        "line" => return Face::along(3, |t| [t * t - 0.3 * t, 0.0, 0.0]),
        "circle" => return Face::arc(0.0, 1.0, [start, end]),
        "ellipse" => return Face::arc(0.0, 1.0, [start, end]).mapped(|[x, y, z]| [x, y, length * z]),
        "plane" => Face::segment([[radius * source.below(2) as f64, 0.0, 0.0], [radius + length, 0.0, 0.0]]),
        "sphere" => Face::arc(0.0, 1.0, angles(source, PI)),
        "cylinder" => Face::segment([[radius, 0.0, 0.0], [radius, 0.0, length]]),
        "cone" => {
            let slant = [
                source.magnitude(-4.0, -1.0),
                FRAC_PI_2 - source.magnitude(-3.0, -1.0),
                source.between(0.1, 1.4),
            ];
            let ((sine, cosine), radius) =
                (slant[source.below(3)].sin_cos(), if source.below(4) == 0 { 0.0 } else { radius });
            Face::segment([[radius, 0.0, 0.0], [radius + length * sine, 0.0, length * cosine]])
        }
        _ if source.below(4) > 0 => Face::arc(1.0, source.magnitude(-2.5, 0.0), angles(source, TAU)),
        // The outside or the inside of a spindle torus, up to one of its poles.
        _ => {
            let (centre, share) =
                (source.between(-0.9, 0.9), [1.0, source.between(0.05, 1.0)][source.below(2)]);
            Face::arc(centre, 1.0, [1.0 - 2.0 * share, 1.0].map(|end| end * (-centre).acos()))
        }
    };
    profile.turned(end - start)
}

/// The distance of an exact point. The primitive is moved to it exactly, so that nothing is lost far from the origin.
fn distance(primitive: &Primitive, point: &[Rational]) -> f64 {
    let mut centred = *primitive;
    let (Primitive::Line { origin, .. }
    | Primitive::Circle { origin, .. }
    | Primitive::Ellipse { origin, .. }
    | Primitive::Plane { origin, .. }
    | Primitive::Sphere { origin, .. }
    | Primitive::Cylinder { origin, .. }
    | Primitive::Cone { origin, .. }
    | Primitive::Torus { origin, .. }) = &mut centred
    else {
        unreachable!()
    };
    let offset: Point = std::array::from_fn(|k| {
        point.get(k).map_or(0.0, |x| to_f64(&(x - exact(std::mem::take(&mut origin[k])))))
    });
    centred.distance(offset) - 4.0 * f64::EPSILON * offset.iter().map(|x| x.abs()).sum::<f64>()
}

#[track_caller]
fn assert_found(face: &Built, kind: &str, tolerance: f64) -> Recognition {
    let found = face.shape().recognize(tolerance, &budget()).unwrap();
    let found = found.unwrap_or_else(|| panic!("no {kind} within {tolerance:e}"));
    let rank = |kind| KINDS.iter().position(|&other| other == kind);
    assert!(
        rank(found.primitive().kind()) <= rank(kind) && found.deviation() <= tolerance,
        "{found} for a {kind} within {tolerance:e}"
    );
    for (at, point) in face.exact_samples(2) {
        assert!(distance(found.primitive(), &point) <= found.deviation(), "{found} at {at:?}");
    }
    found
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn whatever_is_within_a_third_of_the_tolerance_is_found(seed: u64, kind in 0..8usize) {
        let source = &mut Source::new(seed);
        let (tolerance, size) = (source.magnitude(-9.0, -2.5), source.magnitude(-2.0, 3.0));
        let mut face = planted(KINDS[kind], source);
        face = match source.below(4) {
            0 => face.hurried(source.magnitude(-0.7, 0.7)),
            1 => (0..5).fold(face, |face, _| face.refined(source.between(0.01, 0.99))),
            2 if kind > 2 => face.transposed(),
            _ => face,
        };
        let face = face.placed(source.magnitude(-1.0, 4.0), source);
        let face = match source.below(3) {
            0 => face.shaken(tolerance / 3.0, source),
            1 => face.snapped(tolerance / 3.0),
            _ => face,
        };
        assert_found(&face.mapped(|point| point.map(|x| x * size)).build(), KINDS[kind], tolerance * size);
    }
}

proptest! {
    #![proptest_config(config(60))]

    /// The parameter lines are no circles and no lines, and the shape only comes near the primitive.
    #[test]
    fn so_is_a_skewed_interpolation(seed: u64, kind in 4..8usize) {
        let source = &mut Source::new(seed);
        let (origin, axis, radius, half_angle) = ([0.0; 3], [0.0, 0.0, 1.0], source.magnitude(-1.5, -0.1), source.between(0.05, 1.4));
        let (spread, skew, start) = ([(); 2].map(|()| source.magnitude(-1.0, 0.3)), source.between(-0.6, 0.6), source.between(-1.0, 1.0));
        let (primitive, profile): (_, &dyn Fn(f64) -> [f64; 2]) = match KINDS[kind] {
            "sphere" => (Primitive::Sphere { origin, radius: 1.0 }, &|t| [(0.4 * t).cos(), (0.4 * t).sin()]),
            "cylinder" => (Primitive::Cylinder { origin, axis, radius }, &|t| [radius, t]),
            "cone" => (Primitive::Cone { origin, axis, half_angle }, &|t| [half_angle.sin(), half_angle.cos()].map(|x| x * (t + 2.5))),
            _ => (Primitive::Torus { origin, axis, radius: 1.0, minor_radius: radius }, &|t| [1.0 + radius * (2.0 * t).cos(), radius * (2.0 * t).sin()]),
        };
        let face = Face::over(1 + source.below(3), |u, v| {
            let (turn, [r, z]) = (spread[0] * (u + skew * v * v), profile(start + spread[1] * (v - skew * u)));
            [r * turn.cos(), r * turn.sin(), z]
        });
        let error = face.build().exact_samples(6).iter().map(|(_, point)| distance(&primitive, point)).fold(0.0, f64::max);
        assert_found(&face.placed(10.0, source).build(), KINDS[kind], 3.3 * error);
    }

    /// No grid meets these bumps. Either they are refused, or the bound holds on top of them.
    #[test]
    fn a_narrow_bump_counts(seed: u64, kind in 1..8usize) {
        let source = &mut Source::new(seed);
        let (face, tolerance, at) = (planted(KINDS[kind], source), 1e-8, source.between(0.03, 0.2));
        let bumped = |height: f64, source: &mut Source| {
            face.bumped(at, source.magnitude(-12.0, -6.0), source.direction().map(|x| x * height)).build()
        };
        assert_found(&bumped(tolerance / 3.0, source), KINDS[kind], tolerance);
        let high = bumped(tolerance * source.magnitude(0.0, 2.0), source);
        if high.shape().recognize(tolerance, &budget()).unwrap().is_some() {
            assert_found(&high, if kind < 3 { "ellipse" } else { "torus" }, tolerance);
        }
    }
}

#[test]
fn a_bump_from_knots_or_from_weights_is_refused() {
    let wall = Face::segment([[1.0, 0.0, 0.0], [1.0, 0.0, 2.0]]).turned(TAU);
    assert_found(&wall.build(), "cylinder", 1e-9);
    let ridge = wall.bumped(0.01, 1e-13, [1e-8, 0.0, 0.0]).build();
    assert_eq!(ridge.shape().recognize(1e-9, &budget()), Ok(None));

    // All of the rise to z = 1/2 is in the first 10⁻⁶ of the parameter.
    let points = [[0.0, 0.0, 0.0], [1.0, 0.0, 1.0], [2.0, 0.0, 0.0], [3.0, 0.0, 0.0]];
    let spike =
        Face { points: points.into(), weights: vec![1e-12, 1e-6, 1.0, 1.0], ..Face::along(1, |_| [0.0; 3]) }
            .build();
    assert_eq!(spike.shape().recognize(1e-2, &budget()), Ok(None));
    let axis = Primitive::Line { origin: [0.0; 3], axis: [1.0, 0.0, 0.0] };
    assert!(axis.holds(spike.shape(), 0.4, &budget()).unwrap().far_parameters().unwrap()[0] < 1e-5);
    assert!(axis.holds(spike.shape(), 0.5, &budget()).unwrap().is_within());
}

#[test]
fn the_numbers_are_those_that_were_planted() {
    let found = |face: Face| {
        *face
            .mapped(|[x, y, z]| [x + 5.0, z, y])
            .build()
            .shape()
            .recognize(1e-9, &budget())
            .unwrap()
            .unwrap()
            .primitive()
    };
    let is_near = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-9);
    let cone = found(Face::segment([[2.0, 0.0, -1.0], [3.0, 0.0, -2.0]]).turned(1.0));
    assert!(
        matches!(cone, Primitive::Cone { origin, axis, half_angle }
        if is_near(&origin, &[5.0, 1.0, 0.0]) && is_near(&axis, &[0.0, -1.0, 0.0]) && is_near(&[half_angle], &[PI / 4.0])),
        "{cone}"
    );
    let torus = found(Face::arc(3.0, 0.5, [0.0, 1.5]).turned(2.0));
    assert!(is_near(
        &[torus.radius().unwrap(), torus.minor_radius().unwrap(), torus.axis().unwrap()[1].abs()],
        &[3.0, 0.5, 1.0]
    ));
    let ellipse = found(Face::arc(0.0, 1.0, [0.0, 2.0]).mapped(|[x, y, z]| [x, y, 3.0 * z]));
    assert!(
        matches!(ellipse, Primitive::Ellipse { major_axis, radius, minor_radius, .. }
        if is_near(&[major_axis[1].abs(), radius, minor_radius], &[1.0, 3.0, 1.0])),
        "{ellipse}"
    );
}

#[test]
fn equations_vanish_on_their_primitive_and_not_beside_it() {
    for (seed, kind) in (0..).zip(KINDS) {
        let source = &mut Source::new(seed);
        let face = planted(kind, source).placed(3.0, source).build();
        let primitive = *assert_found(&face, kind, 1e-10).primitive();
        let size = |point: &[f64]| {
            primitive.equations().iter().map(|f| f.value(point).unwrap().abs()).fold(0.0, f64::max)
        };
        let samples = face.exact_samples(2);
        assert!(samples.iter().all(|(_, point)| size(&crate::shapes::rounded(point)) < 1e-8), "{primitive}");
        assert!(primitive.kind() == kind && size(&[7.0, -9.0, 8.0]) > 1e-2, "{primitive}");
    }
}

#[test]
fn every_kind_of_shape_is_taken() {
    let kind = |found: Option<Recognition>| found.map(|found| found.primitive().kind());
    assert_eq!(kind(octant().recognize(1e-11, &budget()).unwrap()), Some("sphere"));
    assert_eq!(kind(sphere().recognize(1e-11, &budget()).unwrap()), Some("sphere"));
    assert_eq!(kind(saddle().recognize(1e-2, &budget()).unwrap()), None);
    assert_eq!(kind(saddle().recognize(1e300, &budget()).unwrap()), Some("plane"));
    // The stereographic image of a triangle.
    let points = [[0, 0, -1, 1], [0, 1, -1, 1], [0, 2, 0, 2], [1, 0, -1, 1], [1, 1, -1, 1], [2, 0, 0, 2]];
    let triangle = BezierPatch::triangular(
        2,
        ControlPoints::homogeneous(points.map(|point| point.map(f64::from)), Exact).unwrap(),
    );
    assert_eq!(kind(triangle.unwrap().recognize(1e-11, &budget()).unwrap()), Some("sphere"));
    // The long way round a circle, by a negative weight.
    let long_arc = crate::shapes::weighted_curve(&[[1, 0], [1, 1], [0, 1]], &[1.0, -1.0, 2.0]);
    assert_eq!(kind(long_arc.recognize(1e-10, &budget()).unwrap()), Some("circle"));
}

/// Across so narrow a strip, a little noise turns the normals a long way.
#[test]
fn a_narrow_strip_is_found_by_its_points() {
    for seed in 0..20 {
        let source = &mut Source::new(seed);
        let strip = Face::over(3, |u, v| {
            let latitude = 0.5 + 2e-3 * (v - 0.4 * u);
            [latitude.cos() * (0.5 * u).cos(), latitude.cos() * (0.5 * u).sin(), latitude.sin()]
        });
        assert_found(&strip.shaken(1e-5, source).placed(10.0, source).build(), "sphere", 4e-5);
    }
}

#[test]
fn a_face_may_go_through_the_axis_of_its_torus() {
    for (radius, angle) in [(1.1, TAU), (1.5, 2.0), (3.0, 0.5)] {
        assert_found(&Face::arc(1.0, radius, [0.0, TAU]).turned(angle).build(), "torus", 1e-8);
    }
}

#[test]
fn a_collapsed_shape_is_on_the_simplest_primitive() {
    assert_found(&Face::along(2, |_| [1.0, 2.0, 3.0]).build(), "line", 1e-9);
    assert_found(&Face::over(1, |_, _| [0.0; 3]).build(), "plane", 1e-9);
    assert_found(&Face::over(1, |u, v| [u + v, 2.0 * (u + v), 1.0]).build(), "plane", 1e-9);
    assert_found(&Face::over(2, |u, _| [u, u * u, u]).build(), "plane", 1e-9);
}

#[test]
fn faces_share_a_primitive_or_do_not() {
    let wall = |radius: f64, low: f64| {
        Face::segment([[radius, 0.0, low], [radius, 0.0, low + 1.0]])
            .turned(0.5)
            .placed(9.0, &mut Source::new(1))
            .build()
    };
    let together =
        |faces: &[&Built]| recognize_together(faces.iter().map(|face| face.shape()), 1e-7, &budget());
    let kind = |faces: &[&Built]| together(faces).unwrap().map(|found| found.primitive().kind());
    assert_eq!(kind(&[&wall(2.0, 0.0), &wall(2.0, 30.0)]), Some("cylinder"));
    assert_eq!(kind(&[&wall(2.0, 0.0), &wall(2.00001, 0.5)]), None);
    let edge = Face::arc(0.0, 1.0, [0.0, 1.0]).build();
    assert!(together(&[&wall(2.0, 0.0), &edge]).unwrap_err().message().contains("curves and surfaces"));
    assert!(together(&[]).unwrap_err().message().contains("no shapes"));
}

#[test]
fn bad_tolerances_and_primitives_are_named() {
    let arch = curve(&[[0, 0], [1, 1], [2, 0]]);
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e-17] {
        let error = arch.recognize(tolerance, &budget()).unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidArgument && error.message().contains("the tolerance is"),
            "{error}"
        );
    }
    let far = Face::arc(1e9, 1.0, [0.0, 1.0]).build();
    assert!(far.shape().recognize(1e-8, &budget()).unwrap_err().message().contains("resolves only"));
    assert_found(&far, "circle", 1e-5);
    assert_eq!(
        Face::arc(0.0, 1e200, [0.0, 1.0]).build().shape().recognize(1e199, &budget()).unwrap_err().kind(),
        ErrorKind::TooLarge
    );

    let (origin, axis) = ([0.0; 3], [0.0, 0.0, 1.0]);
    for (primitive, words) in [
        (Primitive::Plane { origin, axis: origin }, "an axis"),
        (Primitive::Sphere { origin: [f64::NAN; 3], radius: 1.0 }, "an origin"),
        (Primitive::Torus { origin, axis, radius: 1.0, minor_radius: -1.0 }, "a radius"),
        (Primitive::Cone { origin, axis, half_angle: 2.0 }, "a half angle"),
        (
            Primitive::Ellipse {
                origin,
                axis,
                major_axis: [1e-12, 0.0, 1.0],
                radius: 2.0,
                minor_radius: 1.0,
            },
            "a major axis",
        ),
        (
            Primitive::Ellipse { origin, axis, major_axis: axis, radius: 2.0, minor_radius: 1.0 },
            "a major axis",
        ),
        (
            Primitive::Ellipse { origin, axis, major_axis: [1.0; 3], radius: 1.0, minor_radius: 2.0 },
            "a minor radius",
        ),
    ] {
        assert!(primitive.holds(&arch, 1.0, &budget()).unwrap_err().message().contains(words), "{primitive}");
    }
    let (point, plane) =
        (Face::segment([origin; 2]).build(), Primitive::Plane { origin: [0.0, 0.0, 1e-9], axis });
    assert_eq!(
        [1e-6, 1e-12].map(|tolerance| plane.holds(point.shape(), tolerance, &budget()).unwrap().is_within()),
        [true, false]
    );
    let token = CancelToken::new();
    token.cancel();
    assert_eq!(
        arch.recognize(1e-3, &Budget::default().cancelled_by(&token)).unwrap_err().kind(),
        ErrorKind::Cancelled
    );
}
