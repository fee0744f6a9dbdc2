//! Images against known answers, against the fibres of points, and against each other.

use luroth_arith::{Budget, CancelToken, ErrorKind, NumberField, Rational};
use luroth_groebner::GroebnerBasis;
use luroth_poly::internal::methods::*;
use proptest::prelude::*;

use super::by_projection;
use crate::options::proving;
use crate::{Options, Parametrization};

fn map(text: &str) -> Parametrization {
    text.parse().unwrap()
}

/// Whether the fibre of `point` has a zero, by the Nullstellensatz.
fn has_fibre(map: &Parametrization, point: &[Rational]) -> bool {
    let options = proving(&Budget::default());
    let equation =
        |(f, x): (&luroth_poly::RationalFunction, _)| f.denominator().scaled(x).minus(f.numerator());
    let equations: Vec<_> = map.functions().iter().zip(point).map(equation).collect();
    let fibre = GroebnerBasis::new_with(map.parameter_ring(), &equations, &options).unwrap();
    !map.functions()
        .iter()
        .fold(fibre, |fibre, f| fibre.saturate(f.denominator(), &options).unwrap())
        .is_unit()
}

/// Checks each point of a small grid, and gives how many are reached and how many are missed.
fn survey(map: &Parametrization) -> (usize, usize) {
    let (image, ideal, count) =
        (map.image().unwrap(), map.implicit_ideal().unwrap(), map.functions().len() as u32);
    assert_eq!(image.reached().pieces()[0].equations(), ideal.generators());
    assert!(image.missing().dimension() < Some(ideal.dimension()));
    let mut counts = (0, 0);
    for index in 0..5i64.pow(count) {
        let point: Vec<Rational> = (0..count).map(|i| (index / 5i64.pow(i) % 5 - 2).into()).collect();
        let is_on_variety = ideal.contains(&point).unwrap();
        let is_reached = is_on_variety && has_fibre(map, &point);
        let is_missing = image.missing().contains(&point, &Budget::default()).unwrap();
        assert_eq!(image.contains(&point).unwrap(), is_reached, "{point:?} in {image}");
        assert_eq!(is_missing, is_on_variety && !is_reached, "{point:?} in {image}");
        counts = (counts.0 + usize::from(is_reached), counts.1 + usize::from(is_missing));
    }
    counts
}

#[test]
fn known_images() {
    let missing = |text| map(text).image().unwrap().missing().to_string();
    assert_eq!(
        missing("x = 2*u/(1+u^2+v^2), y = 2*v/(1+u^2+v^2), z = (u^2+v^2-1)/(1+u^2+v^2)"),
        "z - 1 = 0, x^2 + y^2 = 0"
    );
    assert_eq!(missing("x = u, y = u*v"), "x = 0, y != 0");
    assert_eq!(missing("x = u*v, y = v, z = u^2"), "empty");
    assert_eq!(missing("x = u^2-v^2, y = 2*u*v, z = u^2+v^2"), "empty");
    assert_eq!(missing("x = (u+v)/(u-v), y = 2*(v^2+u^2)/(u-v)^2, z = (2*v^3+6*u^2*v)/(u-v)^3"), "empty");
    assert_eq!(missing("params: t\nx = 1, y = 2"), "empty");
    assert_eq!(missing("x = 1/t, y = 2"), "y - 2 = 0, x = 0");
    let twice: Parametrization<NumberField> =
        "x = (t^4-4*t^2+1)/(t^4+1), y = 2*sqrt(2)*(t-t^3)/(t^4+1)".parse().unwrap();
    assert!(twice.image().unwrap().missing().is_empty());
}

#[test]
fn the_torus_misses_two_circles() {
    let radius = "(1 + (1-v^2)/(1+v^2)/2)*2";
    let torus = map(&format!("x = {radius}*(1-u^2)/(1+u^2), y = {radius}*2*u/(1+u^2), z = 2*v/(1+v^2)"));
    assert_eq!(survey(&torus), (6, 6));
}

#[test]
fn budgets_end_the_work() {
    let token = CancelToken::new();
    token.cancel();
    let options = Options::default().budget(Budget::default().cancelled_by(&token));
    assert_eq!(map("x = u, y = u*v").image_with(&options).unwrap_err().kind(), ErrorKind::Cancelled);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(24)
    })]

    #[test]
    fn curves_agree_with_projection_and_fibres(c in prop::array::uniform8(-2..3)) {
        let w = format!("(t^3 + ({})*t + ({}))", c[0], c[1]);
        let curve = map(&format!("params: t\nx = (({})*t^3 + ({})*t^2 + ({}))/{w}, y = (({})*t^2 + ({})*t + ({}))/{w}", c[2], c[3], c[4], c[5], c[6], c[7]));
        survey(&curve);
        let projected = by_projection(&curve, &Budget::default()).unwrap();
        prop_assert_eq!(projected.missing().to_string(), curve.image().unwrap().missing().to_string());
    }

    #[test]
    fn surfaces_agree_with_fibres(picks in prop::array::uniform4(0..8usize)) {
        let [x, y, z, w] = picks.map(|i| ["1", "u", "v", "u*v", "u^2 - v", "u + v - 1", "u*v - 1", "v^2"][i]);
        survey(&map(&format!("params: u, v\nx = ({x})/({w}), y = ({y})/({w}), z = {z}")));
    }
}
