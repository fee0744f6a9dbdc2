//! The nearest point of a model, and windows.

use std::f64::consts::{FRAC_PI_2, TAU};

use luroth_arith::ErrorKind;
use luroth_cad::{Locator, Projection, Shape};
use proptest::prelude::*;

use crate::faces::Face;
use crate::shapes::*;

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

/// The nearest point, once it has been seen on its shape at its distance.
#[track_caller]
fn nearest(shapes: &[Shape<'_>], point: &[f64]) -> Projection {
    nearest_in(&Locator::new(shapes.iter().copied(), &budget()).unwrap(), shapes, point)
}

#[track_caller]
fn nearest_in(model: &Locator, shapes: &[Shape<'_>], point: &[f64]) -> Projection {
    let found = model.nearest(point, &budget()).unwrap();
    let on_shape = shapes[found.shape()].evaluate_f64(found.parameters()).unwrap();
    let rounding = 1e-12 * (1.0 + found.distance());
    assert!(
        distance(on_shape.point(), found.point()) < rounding
            && (distance(found.point(), point) - found.distance()).abs() < rounding
    );
    assert!(
        found.lower_bound() <= found.distance()
            && (!found.is_proved() || found.lower_bound() > found.distance() - 2.0 * rounding)
    );
    found
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn no_sample_and_no_place_is_nearer(seed: u64) {
        let source = &mut Source::new(seed);
        let (surface, patch, curve) = (source.nurbs_surface(0), source.patch(3, 0), source.curve(4, 3, 0));
        let shapes = [Shape::from(&surface), (&patch).into(), (&curve).into()];
        let (model, mut samples) = (Locator::new(shapes, &budget()).unwrap(), Vec::new());
        for shape in shapes {
            let at = |k: usize| shape.domain_f64().iter().zip([k / 41, k % 41]).map(|(&[low, high], step)| (low + (high - low) * step as f64 / 40.0).min(high)).collect::<Vec<_>>();
            samples.extend((0..41 * 41).filter_map(|k| shape.evaluate_f64(&at(k)).ok()));
        }
        for _ in 0..6 {
            let (base, step) = (samples[source.below(samples.len())], source.magnitude(-9.0, 3.0));
            let point: Vec<_> = base.point().iter().zip(source.direction()).map(|(x, along)| x + step * along).collect();
            let found = nearest_in(&model, &shapes, &point);
            assert!(found.is_proved() && samples.iter().all(|sample| distance(sample.point(), &point) > found.lower_bound() - 1e-13), "{found}");
            assert_eq!(model.locate(&point, (found.distance() * (1.0 - 1e-9) - 1e-12).max(0.0)).unwrap(), []);
        }
    }
}

#[test]
fn a_whole_arc_or_sheet_of_nearest_points_is_proved() {
    let (ball, torus) = (
        Face::arc(0.0, 1.0, [-FRAC_PI_2, FRAC_PI_2]).turned(TAU).build(),
        Face::arc(3.0, 1.0, [0.3, 0.3 + TAU]).turned(TAU).build(),
    );
    let (circle, pipe) = (
        Face::arc(0.0, 2.0, [0.0, 5.0]).build(),
        Face::segment([[0.01, 0.0, -50.0], [0.01, 0.0, 50.0]]).turned(TAU).build(),
    );
    for (face, point, expected) in [
        (&ball, [0.0; 3], 1.0),
        (&ball, [0.0, 0.0, 0.5], 0.5),
        (&ball, [1e-7, 0.0, 2.0], 1.0),
        (&torus, [0.0, 0.0, 4.0], 4.0),
        (&torus, [1.8, 2.4, 0.0], 1.0),
        (&circle, [0.0, 1.5, 0.0], 2.5),
        (&pipe, [0.0, 0.0, 7.0], 0.01),
    ] {
        let found = nearest(&[face.shape()], &point);
        assert!(found.is_proved() && (found.distance() - expected).abs() < 1e-11, "{point:?}: {found}");
    }
}

#[test]
fn a_collapsed_patch_gives_its_nearest_point_and_says_if_that_is_not_proved() {
    let thread = Face::over(1, |u, v| [u + v - 1.0, (u + v - 1.0).powi(2), 0.0]).build();
    let (outside, inside) =
        (nearest(&[thread.shape()], &[0.0, -1.0, 0.0]), nearest(&[thread.shape()], &[0.0, 0.75, 0.0]));
    assert!((outside.distance() - 1.0).abs() < 1e-12 && (inside.distance() - 0.5f64.sqrt()).abs() < 1e-12);
    assert!(
        !inside.is_proved() && inside.lower_bound() > 0.69 && inside.to_string().contains("at least"),
        "{inside}"
    );
    let speck = Face::over(2, |_, _| [1.0, 2.0, 2.0]).build();
    assert!(nearest(&[speck.shape()], &[0.0; 3]).is_proved());
}

#[test]
fn a_window_keeps_to_its_shape_and_its_parameters() {
    let (pipe, ring) = (
        Face::segment([[1.0, 0.0, 0.0], [1.0, 0.0, 1.0]]).turned(TAU).build(),
        Face::arc(0.0, 1.0, [0.0, TAU]).build(),
    );
    let model = Locator::new([ring.shape(), pipe.shape()], &budget()).unwrap();
    let found = |tolerance, shape, window: &[[f64; 2]]| {
        let hits = model.locate_in(&[1.0, 0.0, 0.0], tolerance, shape, window, &budget())?;
        Ok::<_, luroth_arith::Error>(
            hits.iter()
                .map(|hit| (hit.shape(), (hit.parameters()[0] * 1e9).round() / 1e9))
                .collect::<Vec<_>>(),
        )
    };
    assert_eq!(found(1e-7, 1, &[[-1.0, 2.0], [0.0, 1.0]]).unwrap(), [(1, 0.0), (1, 1.0)]);
    assert_eq!(found(1e-7, 1, &[[0.6, 1.0], [0.0, 0.5]]).unwrap(), [(1, 1.0)]);
    assert_eq!(found(1e-7, 1, &[[0.0, 1.0], [0.1, 0.5]]).unwrap(), []);
    assert_eq!(found(0.5, 0, &[[0.03, 0.5]]).unwrap(), [(0, 0.03)]);
    for (shape, window, words) in [
        (2, &[[0.0, 1.0]][..], "no shape 2"),
        (1, &[[0.0, 1.0]], "needs 2"),
        (0, &[[1.0, f64::NAN]], "does not rise"),
    ] {
        assert!(found(1e-7, shape, window).unwrap_err().message().contains(words));
    }
}

#[test]
fn bad_points_are_named() {
    let (saddle, empty) = (prepared(&saddle()), Locator::new(Vec::<Shape<'_>>::new(), &budget()).unwrap());
    for (model, point, words) in [
        (&saddle, &[0.0; 2][..], "2 coordinates"),
        (&saddle, &[0.0, f64::NAN, 0.0], "is NaN"),
        (&empty, &[0.0; 3], "no shapes"),
    ] {
        assert!(model.nearest(point, &budget()).unwrap_err().message().contains(words));
    }
    assert_eq!(saddle.nearest(&[1e60; 3], &budget()).unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!(saddle.nearest(&[-1e40, -1e40, 0.0], &budget()).unwrap().distance(), 1e40 * 2f64.sqrt());
}
