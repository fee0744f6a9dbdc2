//! Equations within a tolerance, held against exact arithmetic.

use std::time::Duration;

use luroth_arith::{Budget, ErrorKind, Rational};
use luroth_cad::Conversion::Exact;
use luroth_cad::{BezierPatch, ControlPoints, FloatEquation, ImplicitPiece, PieceLimits};
use proptest::prelude::*;

use crate::faces::{Built, Face};
use crate::shapes::{Source, budget, config, curve, exact, q, rounded, saddle, sphere};

fn exact_value(equation: &FloatEquation, point: &[Rational]) -> Rational {
    let variables: Vec<_> =
        point.iter().zip(equation.origin()).map(|(x, &o)| (x - exact(o)) / exact(equation.scale())).collect();
    let term = |(exponents, c): (&[u32], f64)| {
        variables
            .iter()
            .zip(exponents)
            .flat_map(|(x, &e)| std::iter::repeat_n(x, e as usize))
            .fold(exact(c), |product, x| product * x)
    };
    equation.terms().map(term).sum()
}

/// Some piece has these parameters, and its equation changes its sign, exactly, within its bound of the point.
#[track_caller]
fn assert_covered(pieces: &[ImplicitPiece], at: &[f64], point: &[Rational]) {
    let holds = |piece: &&ImplicitPiece| {
        piece.domain().iter().zip(at).all(|([low, high], t)| (low..=high).contains(&t))
    };
    let piece = pieces.iter().find(holds).unwrap_or_else(|| panic!("no piece has {at:?}"));
    let gradient = piece.equation().gradient(&rounded(point)).unwrap();
    let step = 1.0001 * piece.deviation() / gradient.iter().map(|slope| slope * slope).sum::<f64>().sqrt();
    let [behind, ahead] = [-step, step].map(|step| {
        exact_value(
            piece.equation(),
            &point.iter().zip(gradient).map(|(x, slope)| x + exact(step * slope)).collect::<Vec<_>>(),
        )
    });
    assert!(behind <= 0u32 && ahead >= 0u32, "{piece} at {at:?}");
}

#[track_caller]
fn checked(face: &Built, tolerance: f64, degree: usize) -> Vec<ImplicitPiece> {
    let pieces = face
        .shape()
        .approximate_implicit(tolerance, PieceLimits::default().degree(degree), &budget())
        .unwrap();
    assert!(pieces.iter().all(|piece| piece.deviation() <= tolerance && piece.equation().degree() <= degree));
    face.exact_samples(4).iter().for_each(|(at, point)| assert_covered(&pieces, at, point));
    pieces
}

fn wavy(source: &mut Source) -> impl Fn(f64, f64) -> [f64; 3] + use<> {
    let [a, b, c, d] = [(); 4].map(|()| source.between(-3.0, 3.0));
    move |u, v| [u + 0.1 * (a * v).sin(), v + 0.1 * (b * u).cos(), 0.3 * (c * u + d * v * v).sin()]
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn a_surface_is_within_its_bounds(seed: u64, degree in 2..=5usize) {
        let source = &mut Source::new(seed);
        let face = Face::over(1 + source.below(2), wavy(source)).hurried(source.magnitude(-0.5, 0.5));
        checked(&face.placed(source.magnitude(0.0, 6.0), source).build(), source.magnitude(-4.0, -2.0), degree);
    }

    /// Random control points make loops and sharp turns.
    #[test]
    fn so_is_a_curve(seed: u64, degree in 1..=6usize) {
        let source = &mut Source::new(seed);
        let face = Face::along(3, |t| [t, 0.0, 0.0]).shaken(0.5, source);
        checked(&face.build_in(2), source.magnitude(-2.0 - degree as f64, -2.0), degree);
    }

    #[test]
    fn a_narrow_bump_is_too(seed: u64) {
        let source = &mut Source::new(seed);
        let (at, width, lift) = (source.between(0.1, 0.4), source.magnitude(-12.0, -6.0), 1e-4 * source.magnitude(-0.5, 1.0));
        checked(&Face::along(1, |t| [t, t * t, 0.0]).bumped(at, width, [0.0, lift, 0.0]).build_in(2), 1e-4, 3);
        checked(&Face::over(1, |u, v| [u, v, u * v]).bumped(at, width, [0.0, 0.0, lift]).build(), 1e-4, 3);
    }
}

/// The least tolerance for which one piece is enough, to a few percent.
fn least_tolerance(face: &Built, degree: usize) -> f64 {
    let (limits, mut range) = (PieceLimits::default().degree(degree).pieces(1), [1e-13f64, 1.0]);
    for _ in 0..10 {
        let middle = (range[0] * range[1]).sqrt();
        range[usize::from(face.shape().approximate_implicit(middle, limits, &budget()).is_ok())] = middle;
    }
    range[1]
}

/// An equation has one coefficient to spare for its scale. Each of the others cancels a term of the shape's series,
/// which gives the orders of Dokken's *Approximate Implicitization*.
#[test]
fn the_error_falls_at_the_order_that_theory_gives() {
    let order = |face: &dyn Fn(f64) -> Built, size: f64, degree| {
        (least_tolerance(&face(size), degree) / least_tolerance(&face(size / 2.0), degree)).log2()
    };
    let spiral = |size: f64| {
        let point = |t: f64| [(2.0 * t).cos(), (2.0 * t).sin(), 0.0].map(|x| x * (1.0 + t + t * t));
        Face::along(64, |t| point(size * (t - 0.5))).build_in(2)
    };
    for (degree, size, expected) in [(1, 0.1, 2.0), (2, 0.2, 5.0), (3, 1.0, 9.0)] {
        let found = order(&spiral, size, degree);
        assert!((found - expected).abs() < 0.9, "a curve, degree {degree}: {found}");
    }
    let sheet = |size: f64| {
        let point = |u: f64, v: f64| {
            [
                u + 0.3 * v * v * v - 0.4 * u * u * v,
                v + 0.5 * u * u * u + u * v * v,
                u * u - 0.6 * v * v + u * u * u * v * v + 0.7 * u * v * v,
            ]
        };
        Face::over(1, |u, v| point(size * (u - 0.5), size * (v - 0.5))).build()
    };
    for (degree, size, expected) in [(1, 0.1, 2.0), (2, 0.05, 3.0), (3, 0.1, 5.0), (4, 0.3, 7.0)] {
        let found = order(&sheet, size, degree);
        assert!(found > expected - 0.5 && found < expected + 1.5, "a surface, degree {degree}: {found}");
    }
}

#[test]
fn the_degree_is_the_lowest_and_the_positive_side_is_the_normal_s() {
    let degrees = |face: Face| {
        checked(&face.build(), 1e-8, 4).iter().map(|piece| piece.equation().degree()).collect::<Vec<_>>()
    };
    assert_eq!(degrees(Face::over(2, |u, v| [u * u + v, v, u * u])), [1]);
    assert_eq!(degrees(Face::over(1, |u, v| [u, v, u * v])), [2]);
    assert_eq!(degrees(Face::over(1, |u, v| [u, v, u * u * u + v * v * v])), [3]);
    assert_eq!(degrees(Face::arc(2.0, 1.0, [0.0, 6.0]).turned(6.0)), [4]);

    let side = |patch: &BezierPatch| {
        patch.approximate_implicit(1e-6, PieceLimits::default(), &budget()).unwrap()[0]
            .equation()
            .value(&[1.0, 1.0, 1.001])
            .unwrap()
    };
    let flipped =
        BezierPatch::tensor([1, 1], crate::shapes::net(&[[0, 0, 0], [4, 0, 0], [0, 4, 0], [4, 4, 16]]))
            .unwrap();
    assert!(side(&saddle()) > 0.0 && side(&flipped) < 0.0);
}

/// The exact equation of this loop has no gradient at its node, so it will not do.
#[test]
fn the_gradient_does_not_vanish_near_a_piece() {
    let (nodal, tolerance) = (
        Face::along(1, |t| [(4.0 * t - 2.0).powi(2) - 1.0, (4.0 * t - 2.0).powi(3) - 4.0 * t + 2.0, 0.0]),
        1e-7,
    );
    let pieces = checked(&nodal.build_in(2), tolerance, 3);
    for piece in pieces.iter().filter(|piece| {
        [0.25, 0.75].iter().any(|t| (piece.domain()[0][0]..=piece.domain()[0][1]).contains(t))
    }) {
        let [x, y, _] = piece.equation().gradient(&[0.0, 0.0]).unwrap();
        assert!(x.hypot(y) > 9e-4, "{piece}");
    }
    assert!(pieces.len() > 1);
}

#[test]
fn singular_and_collapsed_shapes_get_equations() {
    assert_eq!(sphere().approximate_implicit(1e-9, PieceLimits::default(), &budget()).unwrap().len(), 1);
    checked(&Face::segment([[0.0; 3], [1.0, 0.0, 2.0]]).turned(6.0).build(), 1e-3, 4);
    checked(&Face::along(1, |t| [(t - 0.4).powi(2), (t - 0.4).powi(3), 0.0]).build_in(2), 1e-6, 4);
    assert_eq!(checked(&Face::over(1, |_, _| [1.0, 2.0, 3.0]).build(), 1e-6, 4).len(), 1);
    assert_eq!(checked(&Face::along(1, |_| [1.0, 2.0, 0.0]).build_in(2), 1e-6, 4).len(), 1);
    assert!(checked(&Face::over(1, |u, _| [u, u * u, u * u * u]).build(), 1e-6, 4).len() < 20);
}

#[test]
fn the_pieces_of_a_triangle_cover_it() {
    let source = &mut Source::new(3);
    let corners = (0..=3).flat_map(|i| (0..=3 - i).map(move |j| [f64::from(i), f64::from(j)]));
    let points: Vec<_> = corners.map(|[x, y]| [x + 0.3 * source.unit(), y, source.unit()]).collect();
    let patch = BezierPatch::triangular(3, ControlPoints::new(points, Exact).unwrap()).unwrap();
    let pieces = patch.approximate_implicit(1e-3, PieceLimits::default().degree(2), &budget()).unwrap();
    assert!(pieces.len() > 4);
    for at in (0..=16).flat_map(|i| (0..=16 - i).map(move |j| [q(i, 16), q(j, 16)])) {
        assert_covered(&pieces, &rounded(&at), &patch.evaluate(&at).unwrap());
    }
}

#[test]
fn limits_and_misfits_are_named() {
    let (face, limits) = (Face::over(2, wavy(&mut Source::new(1))).build(), PieceLimits::default());
    let kind =
        |limits, budget: &Budget| face.shape().approximate_implicit(1e-9, limits, budget).unwrap_err().kind();
    assert_eq!([0, 9].map(|degree| kind(limits.degree(degree), &budget())), [ErrorKind::InvalidArgument; 2]);
    assert_eq!([0, 5].map(|pieces| kind(limits.pieces(pieces), &budget())), [ErrorKind::TooLarge; 2]);
    assert_eq!(
        kind(limits.degree(1).pieces(usize::MAX), &Budget::default().timeout(Duration::from_millis(20))),
        ErrorKind::TimedOut
    );
    assert_eq!(
        kind(limits.degree(1).pieces(usize::MAX), &Budget::default().memory(100_000)),
        ErrorKind::OutOfMemory
    );
    let in_space = curve(&[[0, 0, 0], [1, 1, 1]]).approximate_implicit(1e-3, limits, &budget());
    assert_eq!(in_space.unwrap_err().kind(), ErrorKind::NotApplicable);
}

#[test]
fn an_exact_equation_in_floats_is_finite_and_vanishes() {
    for size in [1.0, 1e-60, 1e60] {
        let face = Face::along(1, |t| [t, 0.0, 0.0])
            .shaken(0.5, &mut Source::new(2))
            .mapped(|point| point.map(|x| x * size));
        let Built::Curve(spline) = face.hurried(1.7).build_in(2) else { unreachable!() };
        let span = spline.spans(&budget()).unwrap().remove(0);
        let ideal = span.parametrization(&budget()).unwrap().implicit_ideal().unwrap();
        let equation = FloatEquation::rounded(&ideal.generators()[0]).unwrap();
        assert!(
            equation.terms().len() == 10 && equation.terms().all(|(_, c)| c.is_normal() && c.abs() <= 2.0)
        );
        let point = rounded(&span.evaluate(&q(1, 3)).unwrap());
        let [x, y, _] = equation.gradient(&point).unwrap();
        assert!(equation.value(&point).unwrap().abs() < 1e-12 * size * x.hypot(y), "{equation}");
        assert_eq!(equation.value(&[1e300, 1.0]).unwrap_err().kind(), ErrorKind::TooLarge);
        assert_eq!(equation.value(&[1.0, 2.0, 3.0]).unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
}
