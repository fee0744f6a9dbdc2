//! Nothing in a file is lost in silence.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::{MODEL, file, implicitize, run};

pub(crate) const ARC: &str = r#"{"degree": 2, "knotvector": [0, 0, 0, 3, 3, 3], "dimension": 2,
    "control_points": {"points": [[1, 0], [1, 1], [0, 1]], "weights": [1, 1, 2]}}"#;
pub(crate) const SADDLE: &str = r#"{"degree_u": 1, "degree_v": 1, "knotvector_u": [0, 0, 1, 1], "knotvector_v": [0, 0, 1, 1],
    "size_u": 2, "size_v": 2, "control_points": {"points": [[0, 0, 0], [0, 1, 0], [1, 0, 0], [1, 1, 1]]}}"#;

pub(crate) fn json_file(shapes: &[&str]) -> String {
    file("json", format!(r#"{{"shape": {{"data": [{}]}}}}"#, shapes.join(",")))
}

/// The model with more statements before each of its two surfaces.
fn around_surfaces(first: &str, second: &str) -> String {
    MODEL.replace("#90=", &format!("{first}\n#90=")).replace("#20 =", &format!("{second}\n#20 ="))
}

#[test]
fn strings_comments_and_directives_hide_no_surface() {
    let expected = implicitize(MODEL, &[]).lines;
    for text in [
        r"'\S\' 1'",
        r"'\PA\\S\''",
        r"'\X2\00E9\X0\\S\';'",
        r"'\\S\'",
        r"'C:\S\'",
        "'\\S\n\\' a'",
        "'it'\n's'",
        r"'/* \N\'",
    ] {
        let model = around_surfaces(&format!("#70=NOTE({text},$);"), &format!("#71=NOTE({text},'x');"));
        assert_eq!(implicitize(&model, &[]).lines, expected, "{text}");
    }
    for comment in ["/* one *\n/", "/\r\n* it's **/", "/*/ ; */", r"\N\ \F\"] {
        assert_eq!(implicitize(&around_surfaces(comment, comment), &[]).lines, expected, "{comment}");
    }
    let sections =
        "ANCHOR;<a'b>=#1{note:'c'};ENDSEC;REFERENCE;#99=<o'brien/*;.stp#pt>;@5=<d>;ENDSEC;DATA('e',('F'));";
    assert_eq!(implicitize(&MODEL.replace("DATA;", sections), &[]).lines, expected);
    assert_eq!(implicitize(&around_surfaces("#70=NOTE(<);", "/* -> */"), &[]).lines, expected);
    implicitize(&MODEL.repeat(2), &[]).assert_refused("a second STEP file");
    // A line may end after any character.
    assert_eq!(implicitize(&MODEL.chars().flat_map(|c| [c, '\n']).collect::<String>(), &[]).lines, expected);
}

#[test]
fn a_statement_that_is_not_understood_refuses_the_file() {
    implicitize(&around_surfaces("#70=NOTE('it's');", "#71=NOTE('it's');"), &[])
        .assert_refused("line 9, column 1: a string is followed by `s`");
    implicitize(&MODEL.replace("#90=", ""), &[]).assert_refused("is not understood");
    implicitize(&MODEL.replace("#90=", "90="), &[]).assert_refused("is not understood");
    implicitize(&MODEL.replace("DATA;", "DATA"), &[]).assert_refused("is not understood");
}

#[test]
fn other_kinds_are_counted_and_the_basis_of_an_offset_is_marked() {
    let others = "#50=PLANE('',#1);#51=PLANE('',#1);#52=(SURFACE() TOROIDAL_SURFACE(1.,2.));#53=OFFSET_SURFACE('',#54,2.,.F.);
        #54=RECTANGULAR_TRIMMED_SURFACE('',#20,0.,1.,0.,1.,.T.,.T.);";
    let model = around_surfaces(others, "");
    let (exact, located) = (implicitize(&model, &[]), crate::locate(&model, "0.6 0.8 0.5"));
    for outcome in [&exact, &located] {
        assert!(
            outcome.status == 0 && outcome.messages.contains("2 PLANE, 1 TOROIDAL_SURFACE, 1 OFFSET_SURFACE"),
            "{}",
            outcome.messages
        );
    }
    assert_eq!(exact.field("basis_of_offset"), json!([null, null, 53]));
    assert_eq!(located.lines[0]["hits"][0]["basis_of_offset"], 53);
    implicitize(&model, &["--curves"]).assert_refused("no B-spline curve");
}

#[test]
fn curves_are_read_and_periodic_knots_close_them() {
    let curves = "#60=B_SPLINE_CURVE_WITH_KNOTS('',2,(#1,#2,#6,#5),.UNSPECIFIED.,.T.,.F.,(1,1,1,1,1),(0.,1.,2.,3.,4.),.UNSPECIFIED.);
        #61=(B_SPLINE_CURVE(2,(#11,#13,#15),.UNSPECIFIED.,.F.,.F.) BEZIER_CURVE() RATIONAL_B_SPLINE_CURVE((1.,1.,2.)));
        #62=CIRCLE('',#1,1.);";
    let model = file("step", around_surfaces(curves, ""));
    let arc = run(&["implicitize", &model, "--curves", "--shape", "1"]);
    assert_eq!(
        (arc.field("ideal"), arc.field("domain")),
        (json!([["z", "x^2 + y^2 - 1"]]), json!([[[0.0, 1.0]]]))
    );
    assert!(arc.messages.contains("1 CIRCLE"), "{}", arc.messages);
    // It starts and ends between its first two points.
    let hits = run(&["locate", &model, "--curves", "--points", &file("txt", "0 2 0\n1 0 0")]).field("hits");
    let parameters = |hits: &Value| {
        hits.as_array()
            .unwrap()
            .iter()
            .map(|hit| hit["parameters"][0].as_f64().unwrap().round())
            .collect::<Vec<_>>()
    };
    assert_eq!((parameters(&hits[0]), parameters(&hits[1])), (vec![0.0, 4.0], vec![3.0, 0.0]));
}

#[test]
fn step_and_json_are_told_by_their_content() {
    assert_eq!(run(&["analyze", &file("txt", format!("/* a part */ {MODEL}"))]).lines.len(), 3);
    for (text, count) in [(MODEL.to_owned(), 3), (format!(r#" {{ "shape": {{"data": [{ARC}]}}}}"#), 1)] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_luroth"));
        let mut child = command
            .args(["analyze", "-", "--json"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
        assert_eq!(
            String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap().lines().count(),
            count
        );
    }
    assert_eq!(run(&["implicitize", &file("json", "x = t, y = t")]).field("ideal"), json!([["x - y"]]));
}

#[test]
fn json_serves_every_subcommand() {
    let both = json_file(&[ARC, SADDLE]);
    assert_eq!(run(&["implicitize", &both]).field("ideal"), json!([["x^2 + y^2 - 1"], ["x*y - z"]]));
    for subcommand in ["analyze", "invert", "reparam", "mu-basis", "image"] {
        let outcome = run(&[subcommand, &both]);
        assert_eq!((outcome.status, outcome.field("shape")), (0, json!([0, 1])), "{subcommand}");
    }
    let located = run(&["locate", &json_file(&[ARC]), "--points", &file("csv", "y,x\n0.8,0.6")]);
    assert!((located.lines[0]["hits"][0]["parameters"][0].as_f64().unwrap() - 1.5).abs() < 1e-9);
    run(&["locate", &both, "--points", &file("txt", "0 0 0")]).assert_refused("shape 0: it is in the plane");
}

#[test]
fn a_json_number_is_its_nearest_double() {
    let line = |number: &str, flags: &[&str]| {
        let shape = format!(
            r#"{{"degree": 1, "knotvector": [0, 0, 1, 1], "control_points": {{"points": [[{number}, 0], [{number}, 1]]}}}}"#
        );
        run(&[&["implicitize", &json_file(&[&shape])], flags].concat()).lines[0]["ideal"][0].clone()
    };
    assert_eq!(line("0.1", &[]), "36028797018963968*x - 3602879701896397");
    assert_eq!(line("0.1", &["--snap", "1e-12"]), "10*x - 1");
    // Just above the middle between two doubles.
    assert_eq!(line("9007199254740993.0000000000000000001", &[]), "x - 9007199254740994");
}

#[test]
fn bad_json_is_named() {
    for (good, bad, words) in [
        ("[0, 0, 1, 1],\n", "[0, 2, 1, 1],\n", "in `knotvector_v`, the knots fall"),
        (r#""size_u": 2"#, r#""size_u": 3"#, "`size_u` is 3"),
        (r#""size_u": 2"#, r#""dimension": 2"#, "`dimension` is 2"),
        (r#""size_u": 2"#, r#""degree_w": 1"#, "volumes"),
        (r#""degree_v": 1"#, r#""degree_v": 1.5"#, "whole number in `degree_v`"),
        (r#""degree_v": 1"#, r#""degree_v": 1e30"#, "degree"),
        ("[1, 1, 1]", r#"[1, "1", 1]"#, "list of numbers"),
        (", [1, 1, 1]", "", "has 3"),
        ("]]}", r#"]], "weights": [1, 1, 1, -1]}"#, "denominator vanishes"),
    ] {
        let outcome = run(&["implicitize", &json_file(&[&SADDLE.replace(good, bad), ARC])]);
        outcome.assert_refused(words);
        assert_eq!(outcome.field("degree"), json!([null, 2]));
    }
    let deep = format!(r#"{{"shape": {}"#, "[".repeat(100_000));
    for (text, words) in [
        ("", "malformed JSON"),
        ("[]", "shape.data"),
        (r#"{"shape": 1e999}"#, "out of range"),
        (&deep, "recursion limit"),
    ] {
        run(&["analyze", &file("json", text)]).assert_refused(words);
    }
    run(&["analyze", &json_file(&[])]).assert_refused("no curve or surface");
    assert_eq!(run(&["analyze", &json_file(&[&"[],".repeat(20_000), "0"]), "--memory", "1"]).status, 3);
}

#[test]
fn patches_come_indexed_and_in_either_order() {
    let numbers: Vec<String> = (1..=16).rev().map(|number| number.to_string()).collect();
    let vertices: String = (0..16).map(|k| format!("{},{}, {}\n", k / 4, k % 4, k / 4 * (k % 4))).collect();
    let indexed = format!("1\n{}\n16\n{vertices}", numbers.join(","));
    for text in [indexed.clone(), indexed.replace(',', " ")] {
        assert_eq!(run(&["implicitize", &file("bpt", text)]).field("ideal"), json!([["x*y - z"]]));
    }
    run(&["implicitize", &file("bpt", indexed.replace("\n16,", "\n17,"))])
        .assert_refused("line 2, column 1: expected the number of a vertex");

    let trough = file("bpt", "1\n1 2\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n0 2 4\n1 2 4\n");
    let (unsaid, said) =
        (run(&["implicitize", &trough]), run(&["implicitize", &trough, "--point-order", "u-fastest"]));
    assert!(
        unsaid.field("degree") == json!([4]) && unsaid.messages.contains("--point-order u-fastest"),
        "{}",
        unsaid.messages
    );
    assert_eq!((said.field("ideal"), said.messages), (json!([["y^2 - z"]]), String::new()));
}
