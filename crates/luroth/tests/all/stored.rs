//! Stored values. The files in `fixtures` are never changed: every release must open them.

use luroth::{
    ImplicitIdeal, InversionMap, MonomialOrder, NumberField, Parametrization, Polynomial, PrimeField,
    ProperReparam, RationalFunction, Ring,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/all/fixtures/v1/{name}.json", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

/// The fixture's value, which must also survive being stored now.
fn open<T: Serialize + DeserializeOwned>(name: &str) -> T {
    let value: T = serde_json::from_str(&fixture(name)).unwrap();
    serde_json::from_str(&serde_json::to_string(&value).unwrap()).unwrap()
}

fn map(text: &str) -> Parametrization {
    text.parse().unwrap()
}

#[test]
fn version_1_opens() {
    let ring = Ring::rational(["x", "y"]).unwrap();
    assert_eq!(open::<Polynomial>("polynomial"), ring.parse("10^40 x^2 - y/3").unwrap());
    assert_eq!(open::<RationalFunction>("fraction"), ring.parse_fraction("x/(y + 1)").unwrap());
    let order = MonomialOrder::Block(vec![(1, MonomialOrder::Lex), (2, MonomialOrder::Weighted(vec![2, 3]))]);
    let modular = Ring::new(PrimeField::new(101).unwrap(), ["x", "y", "z"], order).unwrap();
    assert_eq!(open::<Polynomial<PrimeField>>("modular"), modular.parse("x - y z").unwrap());
    for (name, text) in [("square-roots", "x = sqrt(2) t"), ("named-root", "field: a^3 - 2 \n x = a^2/t")] {
        assert_eq!(
            open::<Parametrization<NumberField>>(name).functions()[0].to_string(),
            text.parse::<Parametrization<NumberField>>().unwrap().functions()[0].to_string()
        );
    }
    assert_eq!(open::<ImplicitIdeal>("ideal"), map("x = t^2, y = t^3").implicit_ideal().unwrap());
    assert_eq!(open::<InversionMap>("inverse").to_string(), "t = y/x");
    assert_eq!(open::<ProperReparam>("reparam"), map("x = t^2, y = t^4").proper_reparam().unwrap());
}

#[test]
fn larger_results_come_back() {
    fn again<T: Serialize + DeserializeOwned>(value: &T) -> T {
        serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
    }
    for text in [
        "x = t^2, y = t^4 + 1, z = 1/t^6",
        "x = u + v, y = u v, z = u^3 + v^3",
        "x = u, y = u v",
        "x = 1, y = 2",
    ] {
        let map = map(text);
        let (ideal, inverse, proper) =
            (map.implicit_ideal().unwrap(), map.inversion_map().unwrap(), map.proper_reparam().unwrap());
        assert_eq!(
            (again(&ideal), again(&inverse).relations(), again(&proper)),
            (ideal, inverse.relations(), proper)
        );
    }
}

/// Each copy of `value` in which one number is changed or one list has lost its last item.
fn damaged(value: &Value) -> Vec<Value> {
    let with = |key: &dyn Fn(&mut Value) -> &mut Value, part: &Value| {
        let replace = |new| {
            let mut whole = value.clone();
            *key(&mut whole) = new;
            whole
        };
        damaged(part).into_iter().map(replace).collect::<Vec<_>>()
    };
    match value {
        Value::Number(n) => vec![(n.as_u64().unwrap() + 1).into()],
        Value::String(text) => text.parse::<i64>().map(|n| (n + 1).to_string().into()).into_iter().collect(),
        Value::Array(items) => {
            let shorter = items.split_last().map(|(_, rest)| rest.into());
            items
                .iter()
                .enumerate()
                .flat_map(|(i, item)| with(&|whole| &mut whole[i], item))
                .chain(shorter)
                .collect()
        }
        Value::Object(fields) => {
            fields.iter().flat_map(|(name, field)| with(&|whole| &mut whole[name], field)).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn no_damage_gives_a_false_result() {
    fn loads<T: DeserializeOwned>(name: &str) -> bool {
        let copies = damaged(&serde_json::from_str(&fixture(name)).unwrap());
        assert!(copies.len() > 30);
        copies.into_iter().any(|copy| serde_json::from_value::<T>(copy).is_ok())
    }
    assert!(
        !loads::<ImplicitIdeal>("ideal")
            && !loads::<InversionMap>("inverse")
            && !loads::<ProperReparam>("reparam")
    );
}

#[test]
fn true_equations_that_are_not_the_result_are_refused() {
    let forged = |name: &str, field: &str, json: &str| {
        let mut value: Value = serde_json::from_str(&fixture(name)).unwrap();
        value[field] = serde_json::from_str(json).unwrap();
        value
    };
    // x times the equation, and the relation t² = x of too high a degree.
    let multiple = forged("ideal", "generators", r#"[[[[4, 0], ["1"]], [[1, 2], ["-1"]]]]"#);
    assert!(serde_json::from_value::<ImplicitIdeal>(multiple).unwrap_err().to_string().contains("not true"));
    let quadratic = forged("inverse", "relations", r#"[[0, [[[2, 0, 0], ["1"]], [[0, 1, 0], ["-1"]]]]]"#);
    assert!(serde_json::from_value::<InversionMap>(quadratic).unwrap_err().to_string().contains("not true"));
    assert!(
        serde_json::from_value::<ImplicitIdeal>(forged("ideal", "version", "2"))
            .unwrap_err()
            .to_string()
            .contains("format version 2")
    );
    assert!(
        serde_json::from_str::<Polynomial>(&fixture("modular"))
            .unwrap_err()
            .to_string()
            .contains("not over `Rationals`")
    );
}

#[test]
fn postcard_holds_what_json_does() {
    fn check<T: Serialize + DeserializeOwned>(name: &str) {
        let value: T = open(name);
        let again: T = postcard::from_bytes(&postcard::to_allocvec(&value).unwrap()).unwrap();
        assert_eq!(serde_json::to_value(again).unwrap(), serde_json::to_value(value).unwrap());
    }
    check::<Polynomial<PrimeField>>("modular");
    check::<RationalFunction>("fraction");
    check::<Parametrization<NumberField>>("named-root");
    check::<ImplicitIdeal>("ideal");
    check::<InversionMap>("inverse");
    check::<ProperReparam>("reparam");
}

/// In postcard: version 1, the rationals, and the variables x and y.
const RING_START: [u8; 7] = [1, 0, 2, 1, b'x', 1, b'y'];
/// A list of one block of two variables, up to that block's order.
const ONE_LEVEL: [u8; 3] = [3, 1, 2];
/// Lex, and the terms of x + y².
const LEX_AND_TERMS: [u8; 14] = [1, 2, 2, 1, 0, 1, 1, b'1', 2, 0, 2, 1, 1, b'1'];

fn nested_lex(depth: usize) -> MonomialOrder {
    (0..depth).fold(MonomialOrder::Lex, |inner, _| MonomialOrder::Block(vec![(2, inner)]))
}

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn nested_orders_open_at_any_depth_that_could_be_stored() {
    on_a_small_stack(|| {
        for depth in [1, 40, 41, 1000, 1 << 17] {
            let bytes = [&RING_START[..], &ONE_LEVEL.repeat(depth), &LEX_AND_TERMS].concat();
            let f: Polynomial = postcard::from_bytes(&bytes).unwrap();
            let ring = Ring::rational(["x", "y"]).unwrap().with_order(nested_lex(depth)).unwrap();
            assert_eq!((f.ring(), f.to_string().as_str()), (&ring, "x + y^2"));
            assert_eq!(postcard::to_allocvec(&f).unwrap() == bytes, depth <= 40);
            assert_eq!(serde_json::from_str::<Polynomial>(&serde_json::to_string(&f).unwrap()).unwrap(), f);
        }
    });
}

#[test]
fn damaged_nested_orders_are_errors() {
    on_a_small_stack(|| {
        let deep = ONE_LEVEL.repeat(50_000);
        for rest in [
            [&ONE_LEVEL.repeat((1 << 17) + 1)[..], &LEX_AND_TERMS].concat(),
            // The data ends inside the order, behind it, and behind the first of two blocks.
            deep.clone(),
            [&deep[..], &[1]].concat(),
            [&[3, 2, 2], &deep[..], &[1]].concat(),
            // The innermost block has three variables of two.
            [&deep[..], &[3, 1, 3], &LEX_AND_TERMS].concat(),
            // Each level claims 32,767 blocks.
            [3, 0xff, 0xff, 1, 2].repeat(100_000),
        ] {
            assert!(postcard::from_bytes::<Polynomial>(&[&RING_START[..], &rest].concat()).is_err());
        }
        // A refusal leaves no level open.
        let deepest = [&RING_START[..], &ONE_LEVEL.repeat(1 << 17), &LEX_AND_TERMS].concat();
        assert!(postcard::from_bytes::<Polynomial>(&deepest).is_ok());
    });
}

#[test]
fn shapes_open_and_are_checked() {
    use luroth::cad::Conversion::{Exact, ShortestDecimal};
    use luroth::cad::{BezierCurve, BezierPatch, ControlPoints, Knots, NurbsCurve, NurbsSurface};

    fn again<T: Serialize + DeserializeOwned>(value: &T) -> T {
        postcard::from_bytes(&postcard::to_allocvec(value).unwrap()).unwrap()
    }
    let knots = Knots::new(1, &[0.0, 0.0, 0.1, 1.0, 1.0], ShortestDecimal).unwrap();
    let points =
        ControlPoints::weighted([[0.0, 0.0], [0.5, -2.0], [1.0, 0.0]], &[1.0, 3.0, 1.0], Exact).unwrap();
    assert_eq!(open::<NurbsCurve>("nurbs-curve"), NurbsCurve::new(knots.clone(), points.clone()).unwrap());
    let corners = ControlPoints::new([[0.0; 3], [0.0, 1.0, 0.0], [1.0, 0.0, 0.5]], Exact).unwrap();
    let triangle =
        BezierPatch::triangular(1, corners).unwrap().with_domain_f64([[0.0, 1.0], [2.0, 3.0]]).unwrap();
    assert_eq!(open::<BezierPatch>("triangular-patch"), triangle);

    let net = ControlPoints::new((0..9).map(|k| [f64::from(k) / 7.0, 1e-300, 1e300]), Exact).unwrap();
    let (curve, patch) =
        (BezierCurve::new(points).unwrap(), BezierPatch::tensor([2, 2], net.clone()).unwrap());
    let surface = NurbsSurface::new([knots.clone(), knots], net).unwrap();
    assert_eq!((again(&curve), again(&patch), again(&surface)), (curve, patch, surface));

    for (old, new, words) in [
        ("\"3\"]", "\"-3\"]", "the denominator"),
        ("1/10", "7", "the knots fall"),
        ("1/10", "1/0", "is no number"),
        ("[1]", "[1,1]", "needs 1 degrees"),
        ("nurbs_curve", "nurbs_surface", "was asked for"),
        ("\"version\":1", "\"version\":2", "version"),
    ] {
        let error =
            serde_json::from_str::<NurbsCurve>(&fixture("nurbs-curve").replace(old, new)).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn version_2_has_constants_and_angles() {
    fn again<T: Serialize + DeserializeOwned>(value: &T) -> T {
        let (value, last): (T, u8) =
            postcard::from_bytes(&postcard::to_allocvec(&(value, 7u8)).unwrap()).unwrap();
        assert_eq!(last, 7);
        serde_json::from_str(&serde_json::to_string(&value).unwrap()).unwrap()
    }
    let path = format!("{}/tests/all/fixtures/v2/family.json", env!("CARGO_MANIFEST_DIR"));
    let stored = std::fs::read_to_string(path).unwrap();
    assert_eq!(serde_json::from_str::<Parametrization>(&stored).unwrap(), map("x(t) = a*exp(2*t)"));
    for (part, damaged) in [
        (r#""version": 2"#, r#""version": 1"#),
        (r#""version": 2"#, r#""version": 3"#),
        (r#""constants": 1"#, r#""constants": 3"#),
        (r#""variable": 0"#, r#""variable": 2"#),
        (r#""multiple": "2""#, r#""multiple": "0""#),
        (r#""name": "t""#, r#""name": "t)""#),
    ] {
        assert!(
            stored.contains(part)
                && serde_json::from_str::<Parametrization>(&stored.replace(part, damaged)).is_err(),
            "{damaged}"
        );
    }
    for text in
        ["r(t) = (a cos 2t, b sin 2t)", "r(t) = (t^2, a*t^4, b/t^2)", "(cosh t, u)", "x = t^2, y = t^3"]
    {
        let map = map(text);
        let (ideal, inverse, proper) =
            (map.implicit_ideal().unwrap(), map.inversion_map().unwrap(), map.proper_reparam().unwrap());
        assert_eq!((again(&ideal).parametrization(), again(&ideal), again(&proper)), (&map, ideal, proper));
        assert_eq!(again(&inverse).to_string(), inverse.to_string());
        assert_eq!(serde_json::to_value(&map).unwrap()["version"], if text.starts_with('x') { 1 } else { 2 });
    }
}
