//! The subcommands that answer within a tolerance.

use serde_json::{Value, json};

use crate::{MODEL, file, run};

const BOSS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples/boss.json");

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// The value of an equation at a point, from its printed fields.
fn value(equation: &Value, point: [f64; 3]) -> f64 {
    let variable = |k: usize| (point[k] - number(&equation["origin"][k])) / number(&equation["scale"]);
    let term = |term: &Value| {
        number(&term[1]) * (0..3).map(|k| variable(k).powf(number(&term[0][k]))).product::<f64>()
    };
    equation["terms"].as_array().unwrap().iter().map(term).sum()
}

#[test]
fn the_faces_of_the_sample_are_recognized() {
    let outcome = run(&["recognize", BOSS, "--tolerance", "1e-5"]);
    assert_eq!(outcome.field("kind"), json!(["plane", "torus", "cylinder", "cone", null]));
    let [_, torus, cylinder, cone, _] = &outcome.lines[..] else { unreachable!() };
    let found = [
        &torus["radius"],
        &torus["minor_radius"],
        &cylinder["radius"],
        &cone["half_angle"],
        &cone["axis"][1],
    ];
    let planted = [12.0, 2.0, 10.0, std::f64::consts::FRAC_PI_4, 0.5];
    assert!(
        found.into_iter().zip(planted).all(|(found, planted)| (number(found) - planted).abs() < 1e-5),
        "{found:?}"
    );
    assert!(number(&torus["deviation"]) <= 1e-5);
}

#[test]
fn pieces_cover_a_surface_in_its_own_parameters() {
    let model = file("step", MODEL);
    let outcome = run(&["implicitize", &model, "--tolerance", "1e-6", "--degree", "2"]);
    let [roof, pipe] = [0, 1].map(|shape| outcome.lines[shape]["pieces"].as_array().unwrap());
    assert_eq!(
        roof.iter().map(|piece| &piece["domain"][0]).collect::<Vec<_>>(),
        [&json!([0.0, 2.0]), &json!([2.0, 6.0])]
    );
    assert!(pipe.len() == 1 && pipe[0]["degree"] == 2 && number(&pipe[0]["deviation"]) <= 1e-6);
    assert!((value(&pipe[0], [0.6006, 0.8008, 0.5]) - 1e-3).abs() < 1e-5);
    run(&["implicitize", &model, "--tolerance", "1e-6", "--degree", "1", "--max-pieces", "9"])
        .assert_refused("more than 9 pieces");
}

#[test]
fn shapes_are_compared_in_pairs() {
    let (model, taller) = (
        file("step", MODEL),
        file("step", MODEL.replace(",1.));\n#1", ",2.));\n#1").replace("(0.,1.,1.)", "(0.,1.,2.)")),
    );
    let outcome = run(&["compare", &model, &taller, "--pairwise", "--tolerance", "1e-7"]);
    assert_eq!(outcome.field("shapes"), json!([[0, 0], [1, 1]]));
    let [roofs, pipes] = &outcome.lines[..] else { unreachable!() };
    assert!(roofs["primitive"].is_null() && number(&roofs["second_on_first"]["deviation"]) <= 1e-7);
    assert!(pipes["primitive"]["kind"] == "cylinder" && pipes["first_on_second"]["within"] == true);
    assert!(number(&pipes["second_on_first"]["point"][2]) > 1.0);

    assert_eq!(
        run(&["compare", BOSS, "--shape", "1-3", "--tolerance", "1e-5"]).field("shapes"),
        json!([[1, 2], [1, 3], [2, 3]])
    );
    assert_eq!(
        run(&["compare", &model, BOSS, "--second-shape", "4", "--tolerance", "1"]).field("shapes"),
        json!([[0, 4], [1, 4]])
    );
    run(&["compare", &model, BOSS, "--pairwise", "--tolerance", "1"]).assert_refused("has 2 and 5");
}

#[test]
fn bad_tolerances_are_refused() {
    for subcommand in ["recognize", "implicitize", "compare"] {
        for tolerance in ["0", "-1", "-1e-3", "NaN", "inf"] {
            run(&[subcommand, BOSS, "--tolerance", tolerance]).assert_refused("a distance above 0");
        }
        run(&[subcommand, BOSS, "--tolerance", "1e-15"]).assert_refused("resolves only");
        run(&[subcommand, &file("param", "x = t, y = t"), "--tolerance", "1"]).assert_refused("no domain");
    }
    run(&["implicitize", BOSS, "--degree", "3"]).assert_refused("--tolerance");
}

#[test]
fn an_exact_equation_comes_in_floats() {
    let outcome =
        run(&["implicitize", &file("param", "x = 10^200*u, y = 10^200*v, z = 10^200*u*v"), "--floats"]);
    let equation = &outcome.lines[0]["floats"][0];
    assert!(
        value(equation, [2.0, 3.0, 6e-200]).abs() < 1e-14 * value(equation, [2.0, 3.0, 0.0]).abs(),
        "{equation}"
    );
    run(&["implicitize", &file("param", "x = t, y = sqrt(2)*t"), "--floats"])
        .assert_refused("rational coefficients");
}

#[test]
fn a_deadline_is_reported_once_with_advice() {
    // The equation has degree 200, and no machine finds it in time.
    let point = |k: usize| json!([k * k % 97, k * k * k % 89, k * 7 % 83]);
    let knots: Vec<_> = (0..22).map(|i| i / 11).collect();
    let face = json!({ "degree_u": 10, "degree_v": 10, "knotvector_u": knots, "knotvector_v": knots,
        "control_points": { "points": (0..121).map(point).collect::<Value>() } });
    let outcome = run(&[
        "implicitize",
        &file("json", json!({ "shape": { "data": [face, face, face] } }).to_string()),
        "--timeout",
        "1",
    ]);
    assert!(outcome.status == 3 && outcome.messages.lines().count() == 1, "{}", outcome.messages);
    assert!(
        outcome.messages.contains("2 more of the 3") && outcome.messages.contains("--tolerance"),
        "{}",
        outcome.messages
    );
    assert!(outcome.lines.len() == 3 && outcome.lines.iter().all(|line| line["error"].is_string()));
}
