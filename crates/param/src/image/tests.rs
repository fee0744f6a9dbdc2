//! Images against known answers, against the fibres of points, and against each other.

use luroth_arith::{Budget, CancelToken, ErrorKind, NumberField, Rational};
use luroth_charset::ConstructibleSet;
use luroth_groebner::GroebnerBasis;
use luroth_poly::internal::methods::*;
use proptest::prelude::*;

use super::{Image, by_projection, surface};
use crate::modular::jacobian::Jacobian;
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

/// Holds the image by the boundary against Wu's projection, as sets.
fn by_boundary(map: &Parametrization) -> Image {
    let budget = &Budget::default();
    let (found, projected) =
        (surface::image(map, &Options::default()).unwrap(), by_projection(map, budget).unwrap());
    for (own, other) in [(found.reached(), projected.reached()), (found.missing(), projected.missing())] {
        let is_within = |a: &ConstructibleSet, b| a.difference(b, budget).unwrap().is_empty();
        assert!(
            is_within(own, other) && is_within(other, own) && own.dimension() == other.dimension(),
            "{map}\n{found}\n{projected}"
        );
    }
    found
}

#[test]
fn the_boundary_has_all_that_a_surface_misses() {
    for (text, dimension) in [
        // Conjugate base points, one above another, and a line that is contracted.
        ("x = 2*u/(1+u^2+v^2), y = 2*v/(1+u^2+v^2), z = (u^2+v^2-1)/(1+u^2+v^2)", Some(1)),
        ("x = (u^2 - 2)/v, y = (u^2 - 2)^2/v^3 + u", Some(1)),
        ("x = u, y = u^3*v", Some(1)),
        ("x = u*v - 1, y = u*(u*v - 1) + u^2*v", Some(1)),
        // Limits that a curve of parameters reaches but for some points, or whole.
        ("x = u*v - 1 + u, y = v*(u*v - 1)", Some(0)),
        ("x = (u + 1)*(u*v - 1), y = v*(u*v - 1) + u^2*v^2", Some(0)),
        ("x = u*(u*v - 1), y = u*v*(u*v - 1) + u", None),
        ("x = u/(1 + u^2), y = v", None),
        ("x = u*v, y = v, z = u^2", None),
        ("(cos u cos v, cos u sin v, sin u)", Some(1)),
        ("(sec u, tan u, exp v)", Some(1)),
        ("(v/(2 + cos u), sin u)", None),
    ] {
        assert_eq!(by_boundary(&map(text)).missing().dimension(), dimension, "{text}");
    }
}

#[test]
fn a_patch_misses_its_sides_at_infinity_but_where_it_crosses_itself() {
    let forms = [
        "u^2*v^2 + 3*u - v^2 + 1",
        "2*u^2*v - u*v^2 + v + u^2",
        "u^2 - u*v + 2*v^2*u^2 - 5",
        "u^2*v^2 + u^2 + u*v^2 + v^2 + 2",
    ];
    let patch = map(&format!("(({})/({3}), ({})/({3}), ({})/({3}))", forms[0], forms[1], forms[2], forms[3]));
    let image = surface::image(&patch, &Options::default()).unwrap();
    let at_infinity =
        map("(v^2/(v^2 + 1), (2*v + 1)/(v^2 + 1), (2*v^2 + 1)/(v^2 + 1))").evaluate(&[3.into()]).unwrap();
    assert!(
        !image.contains(&at_infinity).unwrap()
            && image.missing().contains(&at_infinity, &Budget::default()).unwrap()
    );
    assert!(image.contains(&patch.evaluate(&[3.into(), 5.into()]).unwrap()).unwrap());
    let budget = Budget::default();
    let crossings = image.reached().pieces().iter().filter(|piece| piece.equations().len() > 1);
    let reached = crossings.map(|piece| {
        let points = luroth_groebner::internal::from_reduced(image.ring(), piece.equations().to_vec(), true);
        let equations = super::holes::pulled_back(&points, &patch.first_chart().unwrap(), &budget).unwrap();
        let fibres = GroebnerBasis::new(patch.parameter_ring(), &equations).unwrap();
        !fibres.saturate(&patch.poles(&budget).unwrap(), &Default::default()).unwrap().is_unit()
    });
    assert_eq!(reached.reduce(|all, is| all && is), Some(true));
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
        for third in [format!("z = {z}"), String::new()] {
            let surface = map(&format!("params: u, v\nx = ({x})/({w}), y = ({y})*({z})/({w}), {third}"));
            survey(&surface);
            if Jacobian::new(surface.functions(), &Budget::default()).unwrap().rank() == 2 {
                by_boundary(&surface);
            }
        }
    }
}
