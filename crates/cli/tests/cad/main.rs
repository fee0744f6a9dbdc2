//! The command on STEP files and files of points.

mod plot;
mod queries;
mod readers;
mod tolerance;

use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::{Value, json};

/// Two planes that meet in a ridge, and a quarter of the unit cylinder. The numbers are not in file order.
const MODEL: &str = "ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('it''s; a /* part'),'2;1');
FILE_NAME('','',(),(),'','','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));
ENDSEC;
DATA;
/* #7=B_SPLINE_SURFACE_WITH_KNOTS(); */
#90=B_SPLINE_SURFACE_WITH_KNOTS('roof',1,1,((#1,#2),(#3,#4),(#5,#6)),.UNSPECIFIED.,.F.,.F.,.U.,
  (2,1,2),(2,2),(0.,2.,6.),(0.,1.),.UNSPECIFIED.);
#20 = ( BOUNDED_SURFACE() B_SPLINE_SURFACE(2,1,((#11,#12),(#13,#14),(#15,#16)),.UNSPECIFIED.,.F.,.F.,.F.)
  BEZIER_SURFACE() GEOMETRIC_REPRESENTATION_ITEM() RATIONAL_B_SPLINE_SURFACE(((1.,1.),(1.,1.),(2.,2.)))
  REPRESENTATION_ITEM('') SURFACE() );
#1=CARTESIAN_POINT('',(0.,0.,0.));#2=CARTESIAN_POINT('',(0.,4.,0.));
#3=CARTESIAN_POINT('',(1.,0.,1E-1));#4=CARTESIAN_POINT('',(1.,4,.1));
#5=CARTESIAN_POINT('',(2.,0.,0.));#6=CARTESIAN_POINT('',(2.,4.
0,0.));
#11=CARTESIAN_POINT('',(1.,0.,0.));#12=CARTESIAN_POINT('',(1.,0.,1.));
#13=CARTESIAN_POINT('',(1.,1.,0.));#14=CARTESIAN_POINT('',(1.,1.,1.));
#15=CARTESIAN_POINT('',(0.,1.,0.));#16=CARTESIAN_POINT('',(0.,1.,1.));
ENDSEC;
END-ISO-10303-21;
";

struct Outcome {
    status: i32,
    lines: Vec<Value>,
    messages: String,
}

fn file(extension: &str, content: impl AsRef<[u8]>) -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let name = format!("cad-{}.{extension}", COUNT.fetch_add(1, Ordering::Relaxed));
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, content).unwrap();
    path.to_str().unwrap().to_owned()
}

fn run(words: &[&str]) -> Outcome {
    let output = Command::new(env!("CARGO_BIN_EXE_luroth")).args(words).arg("--json").output().unwrap();
    let lines = String::from_utf8(output.stdout).unwrap().lines().map(|line| line.parse().unwrap()).collect();
    Outcome {
        status: output.status.code().unwrap(),
        lines,
        messages: String::from_utf8(output.stderr).unwrap(),
    }
}

fn implicitize(model: &str, flags: &[&str]) -> Outcome {
    run(&[&["implicitize", &file("STP", model)], flags].concat())
}

impl Outcome {
    fn field(&self, name: &str) -> Value {
        self.lines.iter().map(|line| line[name].clone()).collect()
    }

    #[track_caller]
    fn assert_refused(&self, words: &str) {
        assert!(self.status == 2 && self.messages.contains(words), "{}: {}", self.status, self.messages);
    }
}

#[test]
fn surfaces_are_read_span_by_span() {
    for model in
        [MODEL.to_owned(), MODEL.replace('\n', "\r\n"), MODEL.replace('\n', "\r"), MODEL.to_lowercase()]
    {
        let outcome = implicitize(&model, &[]);
        assert_eq!(
            outcome.field("ideal"),
            json!([["x - 10*z"], ["x + 10*z - 2"], ["x^2 + y^2 - 1"]]),
            "{}",
            outcome.messages
        );
        assert_eq!([outcome.field("shape"), outcome.field("span")], [json!([0, 0, 1]), json!([0, 1, 0])]);
        assert_eq!((outcome.status, &outcome.lines[1]["domain"]), (0, &json!([[2.0, 6.0], [0.0, 1.0]])));
    }
}

#[test]
fn some_kinds_imply_their_knots() {
    let listed = ",\n  (2,1,2),(2,2),(0.,2.,6.),(0.,1.),.UNSPECIFIED.";
    for kind in ["UNIFORM_SURFACE", "QUASI_UNIFORM_SURFACE", "BEZIER_SURFACE"] {
        let model =
            MODEL.replace("#90=B_SPLINE_SURFACE_WITH_KNOTS", &format!("#90={kind}")).replace(listed, "");
        let outcome = implicitize(&model, &["--shape", "0"]);
        assert_eq!(
            outcome.field("domain"),
            json!([[[0.0, 1.0], [0.0, 1.0]], [[1.0, 2.0], [0.0, 1.0]]]),
            "{kind}"
        );
        assert_eq!(outcome.field("ideal"), json!([["x - 10*z"], ["x + 10*z - 2"]]));
    }
}

#[test]
fn flags_pick_shapes_and_snap_numbers() {
    assert_eq!(implicitize(MODEL, &["--shape", "1"]).field("entity"), json!([20]));
    assert_eq!(implicitize(MODEL, &["--shape", "0-1", "--span", "0"]).field("shape"), json!([0, 1]));
    implicitize(MODEL, &["--shape", "0,2"]).assert_refused("there is no shape 2");
    implicitize(MODEL, &["--shape", "1-0"]).assert_refused("such as 0,3-5");
    let patches = file("bpt", "2\n0 0\n1 2 3\n0 1\n0 0 0\n1 0 0\n");
    assert_eq!(run(&["implicitize", &patches, "--shape", "1"]).field("ideal").as_array().unwrap().len(), 1);
    run(&["implicitize", &patches, "--span", "0"]).assert_refused("only to STEP");

    let noisy = MODEL.replace("(1.,1.,1.));", "(1.0000000000001,1.,1.));");
    assert_eq!(implicitize(&noisy, &["--shape", "1"]).field("degree"), json!([4]));
    assert_eq!(
        implicitize(&noisy, &["--shape", "1", "--snap", "1e-9"]).field("ideal"),
        json!([["x^2 + y^2 - 1"]])
    );
}

#[test]
fn a_bad_surface_does_not_cost_the_others() {
    let deep = format!("{}0.{}", "(".repeat(100_000), ")".repeat(100_000));
    for (good, bad, words) in [
        ("(0.,2.,6.)", "(0.,7.,6.)", "line 9, column 1: in u, the knots fall"),
        ("(2,1,2)", "(2,99999999999,2)", "need 5 knots"),
        ("(2,1,2)", "(2,99999999999999999999999,2)", "whole number"),
        ("(2,1,2)", "(2,2)", "3 knots have 2 multiplicities"),
        ("(#5,#6)", "(#5)", "row 2 has 1 control points"),
        ("(#5,#6)", "(#5,#66)", "#66 is not defined"),
        ("(#5,#6)", "(#5,#90)", "#90 is no point"),
        ("#5=", "#1=", "#1 is defined twice"),
        ("'roof',1,1", "'roof',1,,1", "#90 is malformed"),
        ("'roof',1,1", "'roof',1,-1", "whole number for a degree"),
        ("(2.,0.,0.)", "(2.,NaN,0.)", "line 16, column 1: `NAN` is not a finite number"),
        ("(2.,0.,0.)", "(2.,1.E99999999999999999999,0.)", "not a finite number"),
        ("(2.,0.,0.)", &deep, "nest deeper"),
    ] {
        let outcome = implicitize(&MODEL.replace(good, bad), &[]);
        outcome.assert_refused(words);
        outcome.assert_refused("shape 0 (#90)");
        assert_eq!(outcome.field("ideal"), json!([null, ["x^2 + y^2 - 1"]]));
    }
    let outcome = implicitize(&MODEL.replace("(2.,2.)", "(0.,2.)"), &[]);
    outcome.assert_refused("the denominator vanishes at (u, v) = (1, 0)");
    assert_eq!(outcome.field("degree"), json!([1, 1, null]));
}

#[test]
fn bad_files_are_refused() {
    for end in (14..MODEL.len() - 3).step_by(53) {
        implicitize(&MODEL[..end], &[]).assert_refused("truncated");
    }
    implicitize(&MODEL.replace("SURFACE", "CURVE"), &[]).assert_refused("no B-spline surface");
    implicitize("x = t; y = t", &[]).assert_refused("no STEP file");
    implicitize("", &[]).assert_refused("no STEP file");
}

fn locate(model: &str, points: impl AsRef<[u8]>) -> Outcome {
    run(&["locate", &file("step", model), "--points", &file("csv", points)])
}

/// For each point, the shape and the rounded parameters of each hit.
fn places(outcome: &Outcome) -> Value {
    let place = |hit: &Value| {
        let [u, v] = [0, 1].map(|axis| (hit["parameters"][axis].as_f64().unwrap() * 1e6).round() / 1e6);
        json!([hit["shape"], u, v])
    };
    outcome
        .lines
        .iter()
        .map(|line| line["hits"].as_array().unwrap().iter().map(place).collect::<Value>())
        .collect()
}

#[test]
fn points_are_located_however_they_were_saved() {
    let plain = "1.5 1 0.05\n0.6 0.8 0.06\n-9 9 9\n";
    let commas = plain.replace(' ', ",");
    let texts = [
        plain.to_owned(),
        plain.replace('\n', " # note, 1\r"),
        format!("\u{feff}X,Y,Z\r\n{}", commas.replace('\n', "\r\n")),
        format!("Scan 7\n\nx [mm]\ty [mm]\tz [mm]\n{}", plain.replace(' ', "\t")),
        format!("sep=;\nx;y;z\nmm;mm;mm\n{};;\n", plain.replace(' ', ";").replace('.', ",")),
        plain.replace('.', ",").replace('-', "−"),
        plain.replace(' ', ", "),
        "(1.5, 1, 5e-2)\n[0.6, 0.8, 0.06],\n\"-9\",\"9\",\"9\"".to_owned(),
        "id,z,note,y,x\n1,0.05,\"a, b\",1,1.5\n2,0.06,,0.8,0.6\n3,9,c,9,-9\n".to_owned(),
    ];
    let wide: Vec<u8> = format!("\u{feff}{commas}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = [b"H\xf6he der Punkte\n", plain.as_bytes()].concat();
    for content in texts.into_iter().map(String::into_bytes).chain([wide, latin]) {
        let outcome = locate(MODEL, &content);
        let expected = json!([[[0, 4.0, 0.25]], [[0, 1.2, 0.2], [1, 0.5, 0.06]], []]);
        assert_eq!(places(&outcome), expected, "{}{}", String::from_utf8_lossy(&content), outcome.messages);
    }
}

#[test]
fn bad_points_are_named() {
    for (content, words) in [
        ("", "no points"),
        ("x,y,z\n", "no points"),
        ("1 2 3\n1 2\n", "line 2, column 1: expected x, y and z, found 2"),
        ("1 2 3 4\n", "a header row"),
        ("1 2 nan\n", "`nan` is not a finite number"),
        ("l 2 3\n4 5 6\n", "`l` is not a finite number"),
        ("#N/A,2,3\n4,5,6\n", "`#N/A` is not a finite number"),
        ("1,234;0.5;1\n", "mixes decimal points and commas"),
        ("id,x,y,z\n1,,2,3\n", "a coordinate is missing"),
    ] {
        locate(MODEL, content).assert_refused(words);
    }
    run(&["locate", &file("param", "x = t, y = t"), "--points", &file("txt", "1 2 3")])
        .assert_refused("no domain");
}

#[test]
fn locate_keeps_the_numbers_of_good_surfaces() {
    for (good, bad, words) in
        [("(0.,2.,6.)", "(0.,7.,6.)", "knots fall"), ("(2.,0.,0.)", "(2.E99,0.,0.)", "too large")]
    {
        let outcome = locate(&MODEL.replace(good, bad), "0.6 0.8 0.06");
        outcome.assert_refused(words);
        assert_eq!(places(&outcome), json!([[[1, 0.5, 0.06]]]));
    }
    let fan = file("bpt", "1\n1 1\n0 0 1\n0 0 1\n1 0 0\n0 1 0\n");
    let outcome = run(&["locate", &fan, "--points", &file("txt", "0 0 1.01"), "--tolerance", "0.01001"]);
    assert_eq!(outcome.lines[0]["hits"][0]["range"], json!([[0.0, 0.0], [0.0, 1.0]]));
}

#[test]
fn a_raised_tolerance_is_reported() {
    assert_eq!(locate(MODEL, "0.6 0.8 0.06").messages, "");
    // The point is 1e-5 from the second shape.
    let outcome = locate(&MODEL.replace("(2.,2.)", "(1.E12,1.E12)"), "1.00001 0 0.5");
    let note = "note: the tolerance 1e-7 is raised to as much as 3.8e-3 on shape 1 (#20);";
    assert!(outcome.status == 0 && outcome.messages.contains(note), "{}", outcome.messages);
    let distance = outcome.lines[0]["hits"][0]["distance"].as_f64().unwrap();
    assert!(1e-7 < distance && distance <= 3.8e-3, "{distance}");

    let exact = run(&["locate", &file("step", MODEL), "--points", &file("txt", "0 0 0"), "--tolerance", "0"]);
    assert!(
        exact.messages.lines().count() == 1 && exact.messages.contains("on 1 more"),
        "{}",
        exact.messages
    );
}
