//! Circular and hyperbolic functions.

use std::f64::consts::PI;

use luroth_arith::{Budget, ErrorKind, NumberField, Rational};
use luroth_param::{Options, Parametrization, Preimage};
use proptest::prelude::*;

use crate::planting::{config, map, point};

type Function = fn(f64) -> f64;

const TORUS: &str = "((3 + cos v) cos u, (3 + cos v) sin u, sin v)";

/// The value of printed text that is a sum of rational multiples of square roots.
fn float(text: &str) -> f64 {
    let factor = |text: &str| match (text.strip_prefix("sqrt("), text.split_once('/')) {
        (Some(root), _) => root.trim_end_matches(')').parse::<f64>().unwrap().sqrt(),
        (_, Some((top, bottom))) => top.parse::<f64>().unwrap() / bottom.parse::<f64>().unwrap(),
        _ => text.parse().unwrap(),
    };
    let terms = text.trim_start_matches('(').replace(" - ", " + -").replace("-sqrt", "-1*sqrt");
    terms
        .split(" + ")
        .map(|term| {
            term.split('*')
                .map(|part| factor(if part.contains("sqrt") { part } else { part.trim_end_matches(')') }))
                .product::<f64>()
        })
        .sum()
}

proptest! {
    #![proptest_config(config(200))]

    /// The second coordinate makes u/2 and v the angles.
    #[test]
    fn each_function_has_its_value(index in 0..13usize, j in -3..4, k in -3..4, twelfths in -30..30) {
        let functions: [(&str, Function); 13] = [
            ("sin", f64::sin), ("cos", f64::cos), ("tan", f64::tan), ("cot", |x| 1.0 / x.tan()), ("sec", |x| 1.0 / x.cos()), ("csc", |x| 1.0 / x.sin()),
            ("sinh", f64::sinh), ("cosh", f64::cosh), ("tanh", f64::tanh), ("coth", |x| 1.0 / x.tanh()), ("sech", |x| 1.0 / x.cosh()),
            ("csch", |x| 1.0 / x.sinh()), ("exp", f64::exp),
        ];
        let ((name, function), is_circular) = (functions[index], index < 6);
        let (twelfths, other) = if is_circular { (twelfths, "cos") } else { (0, "cosh") };
        let [half, v] = [2.0f64, 7.0].map(|value| if is_circular { 2.0 * value.atan() } else { value.ln() });
        let expected = function(f64::from(j) * half + f64::from(k) * v + f64::from(twelfths) * PI / 12.0);
        let text = format!("({name}({j}*u/2 + {k}*v + {twelfths}*pi/12), {other}(u/2 + v))");
        match text.parse::<Parametrization<NumberField>>() {
            Err(error) => prop_assert!(error.kind() == ErrorKind::DivisionByZero && expected.abs() > 1e12, "{}: {}", text, error),
            Ok(map) => {
                let numbers = map.parameter_ring();
                let values = ["2", "7"].map(|text| numbers.parse(text).unwrap().terms().next().unwrap().1.clone());
                let found = float(&numbers.constant(map.evaluate(&values).unwrap().remove(0)).unwrap().to_string());
                prop_assert!((found - expected).abs() < 1e-9 * (1.0 + expected.abs()), "{}: {} and {}", text, found, expected);
                prop_assert_eq!(map.to_string().parse::<Parametrization<NumberField>>().unwrap().to_string(), map.to_string());
            }
        }
    }
}

#[test]
fn the_angle_is_the_largest_that_serves() {
    let angles =
        |text| Vec::from_iter(map(text).angles().iter().map(|angle| format!("{} {angle}", angle.argument())));
    assert_eq!(angles("(cos(4t/3), sin 2t, tan u, w)"), ["2*t/3 tan(t/3)", "2*u tan(u)"]);
    assert_eq!(angles("(cos 2πt, exp(-3u) + sinh 6u, cos(pi/3))"), ["2*pi*t tan(pi*t)", "3*u exp(3*u)"]);
}

#[test]
fn the_inverse_gives_cosines_and_sines() {
    let inverse = |text| map(text).inversion_map().unwrap().to_string();
    assert_eq!(inverse("(2 cos 3t, sin 3t)"), "cos(3*t) = 1/2*x\nsin(3*t) = y");
    assert_eq!(inverse("(cosh t, u sinh t, u)"), "cosh(t) = x\nsinh(t) = y/z\nu = z");
    let inverse = map(TORUS).inversion_map().unwrap();
    let at_half_turns = inverse
        .cosines_and_sines()
        .iter()
        .flatten()
        .map(|f| f.evaluate(&point([-2, 0, 0]), &Budget::default()).unwrap());
    assert_eq!(Vec::from_iter(at_half_turns), [-1, 0, -1, 0]);
}

#[test]
fn the_image_counts_half_turns_and_no_gaps() {
    let missing = |text| map(text).image().unwrap().missing().to_string();
    assert_eq!(missing("(cos t, sin t)"), "empty");
    assert_eq!(missing("(cos t, sin t, u)"), "empty");
    assert_eq!(missing("(cos t, sin t, cos u, sin u, w)"), "empty");
    assert_eq!(missing("(sec t, tan t)"), "x = 0, y^2 + 1 = 0");
    assert_eq!(missing("(exp t, 1 + exp 2t)"), "y - 1 = 0, x = 0");
    assert_eq!(missing("(exp(-t), u)"), "x = 0");
    let torus = map(TORUS).image().unwrap();
    assert!(
        [[-2, 0, 0], [-4, 0, 0], [0, 2, 0]]
            .iter()
            .all(|&half_turn| torus.contains(&point(half_turn)).unwrap())
    );
    assert_eq!(torus.missing().to_string(), "z^2 + 8 = 0, x^2 + y^2 = 0, y != 0");
}

#[test]
fn a_half_turn_is_not_called_missed() {
    let inverse = map("(cos t, sin t)").inversion_map().unwrap();
    assert_eq!(inverse.apply(&point([0, 1])), Ok(Preimage::Parameters(vec![Rational::from(1)])));
    assert_eq!(inverse.apply(&point([-1, 0])).unwrap_err().kind(), ErrorKind::NotApplicable);
    assert_eq!(map("(exp t, exp 2t)").inversion_map().unwrap().apply(&point([0, 0])), Ok(Preimage::Missed));
    let restricted =
        map("(cos(u + v), sin(u + v))").independent_parameters_with(&Options::default()).unwrap();
    assert_eq!(restricted, map("(cos u, sin u)"));
}
