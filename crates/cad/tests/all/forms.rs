//! The way back to floating point.

use std::cmp::Ordering;

use luroth_arith::ErrorKind;
use luroth_cad::{BernsteinForm, BezierPatch};
use luroth_poly::Ring;
use proptest::prelude::*;

use crate::shapes::*;

#[track_caller]
fn assert_bound_holds(form: &BernsteinForm, point: &[f64]) {
    let at: Vec<_> = point.iter().map(|&x| exact(x)).collect();
    let (truth, estimate) =
        (form.equation().evaluate(&at, &budget()).unwrap() * form.scale(), form.evaluate(point).unwrap());
    let (value, error) = (exact(estimate.value), exact(estimate.error));
    assert!(&value - &error <= truth && truth <= value + error, "{estimate}");
    assert_eq!(Some(form.side(point).unwrap()), truth.partial_cmp(&0u32));
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn bounds_hold_on_the_curve_and_far_from_it(seed: u64, degree in 1..8usize) {
        let mut source = Source::new(seed);
        let curve = source.curve(degree, 2, 0);
        let form = curve.implicit_form(&budget()).unwrap();
        for _ in 0..8 {
            assert_bound_holds(&form, &rounded(&curve.evaluate(&source.fraction()).unwrap()));
            assert_bound_holds(&form, &[(); 2].map(|()| 9.0 * source.unit() - 4.0));
        }
    }
}

#[test]
fn degree_eighteen_is_usable_far_from_the_origin() {
    let heights = [3, -1, 4, 1, -5, 9, 2, -6, 5, 3, -5, 8, 9, -7, 9, 3];
    let point = |k: usize| {
        [
            1000 + 9 * (k / 4) as i32 + heights[15 - k] / 2,
            2000 + 9 * (k % 4) as i32 + heights[(k + 5) % 16] / 2,
            heights[k],
        ]
    };
    let patch = BezierPatch::tensor([3, 3], net(&(0..16).map(point).collect::<Vec<_>>())).unwrap();
    let form = patch.implicit_form(&budget()).unwrap();
    assert_eq!(form.degrees(), [18; 3]);
    let on = rounded(&patch.evaluate(&[q(2, 5), q(3, 7)]).unwrap());
    assert_bound_holds(&form, &on);
    let [below, above] = [-1e-3, 1e-3].map(|step| form.evaluate(&[on[0], on[1], on[2] + step]).unwrap());
    assert!(
        below.value * above.value < 0.0 && below.value.abs() > below.error && above.value.abs() > above.error,
        "{below} {above}"
    );
}

#[test]
fn a_sign_that_rounding_has_flipped_is_refused() {
    let line = Ring::rational(["x", "y"]).unwrap().parse("x/3 - y/7").unwrap();
    let form = BernsteinForm::new(&line, &[[-0.1, 0.7]; 2], &budget()).unwrap();
    let mut flipped = 0;
    for point in (1..200).map(|step| [0.003, 0.007].map(|slope| slope * f64::from(step))) {
        assert_bound_holds(&form, &point);
        let sign = form.evaluate(&point).unwrap().value.partial_cmp(&0.0).unwrap();
        flipped += usize::from(sign.is_ne() && sign == form.side(&point).unwrap().reverse());
    }
    assert!(flipped > 0);
}

#[test]
fn sides_are_exact_at_the_extremes() {
    let form = octant().implicit_form(&budget()).unwrap();
    assert_eq!(form.side(&[0.0, 1.0, 0.0]).unwrap(), Ordering::Equal);
    assert_eq!(form.side(&[5e-324, 1.0, 0.0]).unwrap(), Ordering::Greater);
    assert_eq!(form.side(&[1e308, -1e308, 0.0]).unwrap(), Ordering::Greater);
    assert_eq!(form.side(&[0.0; 3]).unwrap(), Ordering::Less);
    assert!(form.side(&[f64::NAN; 3]).is_err() && form.side(&[0.0; 2]).is_err());
    let in_space = curve(&[[0, 0, 0], [1, 1, 1]]).implicit_form(&budget());
    assert_eq!(in_space.unwrap_err().kind(), ErrorKind::NotApplicable);
    assert_eq!(
        curve(&[[0, 5], [1, 5]]).implicit_form(&budget()).unwrap().side(&[9.0, 5.0]).unwrap(),
        Ordering::Equal
    );

    let line = Ring::rational(["x", "y"]).unwrap().parse("x/3 - y/7").unwrap();
    assert_bound_holds(&BernsteinForm::new(&line, &[[-0.1, 0.7]; 2], &budget()).unwrap(), &[0.3, 0.7]);
    for side in [[1.0, 1.0], [1.0, 0.0], [0.0, f64::NAN], [-1e308, 1e308]] {
        assert!(BernsteinForm::new(&line, &[[0.0, 1.0], side], &budget()).is_err());
    }
}
