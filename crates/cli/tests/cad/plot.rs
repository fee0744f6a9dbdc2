//! Pictures, which are read back.

use serde_json::json;
use tiny_skia::Pixmap;

use super::{MODEL, Outcome, file, run};

const ACNODE: &str = "x = t^2 + 1, y = t^3 + t";

fn plot(extension: &str, words: &[&str]) -> (Outcome, Vec<u8>) {
    let picture = file(extension, "");
    (run(&[&["plot", "-o", &picture], words].concat()), std::fs::read(picture).unwrap())
}

fn svg_of(curves: &[&str], flags: &[&str]) -> String {
    let files: Vec<String> = curves.iter().map(|curve| file("param", curve)).collect();
    let (outcome, bytes) =
        plot("svg", &[&files.iter().map(String::as_str).collect::<Vec<_>>(), flags].concat());
    assert_eq!(outcome.status, 0, "{}", outcome.messages);
    String::from_utf8(bytes).unwrap()
}

/// The marked points, to six decimals.
fn marks(svg: &str) -> Vec<String> {
    let mark = |rest: &str| {
        let (kind, point) = rest.trim_start().split_once(')').unwrap().0.split_once(" (").unwrap();
        let coordinates =
            point.split(", ").map(|value| (value.parse::<f64>().unwrap() * 1e6).round() / 1e6 + 0.0);
        format!("{kind} {:?}", coordinates.collect::<Vec<_>>())
    };
    let mut all: Vec<String> = svg.split("<title>").skip(1).map(mark).collect();
    all.sort();
    all
}

/// The points of the first curve's dashed or solid line, in a picture of the window from −5 to 5 and from −4 to 4.
fn drawn(svg: &str, is_dashed: bool) -> Vec<[f64; 2]> {
    let path =
        svg.lines().find(|line| line.contains("#0072b2") && line.contains("dasharray") == is_dashed).unwrap();
    let point = |pixel: &str| {
        let [x, y] =
            <[&str; 2]>::from(pixel.split_once(',').unwrap()).map(|value| value.parse::<f64>().unwrap());
        [(x - 72.0) / 64.0 - 5.0, 4.0 - (y - 44.0) / 64.0]
    };
    path.split('"').nth(1).unwrap().split([' ', 'M']).filter(|word| !word.is_empty()).map(point).collect()
}

#[test]
fn special_points_are_marked_by_their_kind() {
    for (curve, expected) in [
        (ACNODE, &["isolated point [0.0, 0.0]"][..]),
        ("x = t^2 - 2, y = t^3 - 2t", &["singular point [0.0, 0.0]"]),
        ("x = t^2 + 1, y = t^3 - 2", &["singular point [1.0, -2.0]"]),
        ("x = (1 - t^2)/(1 + t^2), y = 2t/(1 + t^2)", &["missing point [-1.0, 0.0]"]),
        ("x = sqrt(2)*(1 - t^2)/(1 + t^2), y = 2t/(1 + t^2)", &["missing point [-1.414214, 0.0]"]),
        ("x = exp(t), y = exp(2t) + 1", &["missing point [0.0, 1.0]"]),
        ("x = cos t, y = sin t", &[]),
        ("x = 3, y = t", &[]),
    ] {
        assert_eq!(marks(&svg_of(&[curve], &[])), expected, "{curve}");
    }
    assert!(svg_of(&["x = t^2, y = t^3 + sqrt(2)"], &[]).contains("are not all"));
    // A Lissajous figure of frequencies m and n has 2mn − m − n nodes.
    let nodes = marks(&svg_of(&["x = 100000 + cos 5t, y = sin(6t)/8"], &[]));
    assert_eq!(nodes.iter().filter(|mark| mark.starts_with("singular")).count(), 49);
}

#[test]
fn a_part_is_traced_over_the_whole_zero_set() {
    for curve in ["x = cosh t, y = sinh t", "x = (t^4 + 1)/(2t^2), y = (t^4 - 1)/(2t^2)"] {
        let svg = svg_of(&[curve], &["--window", "-5,-4,5,4"]);
        let (whole, traced) = (drawn(&svg, true), drawn(&svg, false));
        assert!(whole.iter().chain(&traced).all(|[x, y]| (x * x - y * y - 1.0).abs() < 0.01));
        assert!(traced.iter().all(|[x, _]| *x > 0.0) && whole.iter().any(|[x, y]| *x < 0.0 && *y > 3.99));
        assert!([-4.0, 4.0].into_iter().all(|end| traced.iter().any(|[_, y]| (y - end).abs() < 0.01)));
    }
}

#[test]
fn only_traced_parts_cross() {
    let svg = svg_of(&["x = t^2, y = t^4", "x = t, y = 1", "x = 2, y = 1/t"], &["--window", "-5,-5,5,5"]);
    assert_eq!(
        marks(&svg),
        ["crossing [1.0, 1.0]", "crossing [2.0, 1.0]", "crossing [2.0, 4.0]", "missing point [2.0, 0.0]"]
    );

    let curve =
        |points| json!({ "degree": 1, "knotvector": [0, 0, 1, 1], "control_points": { "points": points } });
    let data = [curve([[0, 0], [2, 2]]), curve([[0, 2], [2, 0]]), curve([[0, 5], [1, 4]])];
    let (_, bytes) =
        plot("svg", &[&file("json", json!({ "shape": { "type": "curve", "data": data } }).to_string())]);
    assert_eq!(marks(&String::from_utf8(bytes).unwrap()), ["crossing [1.0, 1.0]"]);
}

#[test]
fn joints_and_missing_points_are_no_crossings_and_rounded_tangents_are() {
    let (circle, rational) = ("x = cos t, y = sin t", "x = (1 - t^2)/(1 + t^2), y = 2t/(1 + t^2)");
    assert_eq!(marks(&svg_of(&[circle, rational], &[])), ["missing point [-1.0, 0.0]"]);
    assert_eq!(
        marks(&svg_of(&[rational, "x = t, y = 0"], &[])),
        ["crossing [1.0, 0.0]", "missing point [-1.0, 0.0]"]
    );
    assert!(
        marks(&svg_of(&["x = t, y = t^2", "x = t, y = t^2 + 1/1000"], &["--tolerance", "0.01"])).is_empty()
    );
    let tangent = svg_of(&[circle, "x(t) = t, y(t) = c*sqrt(2) - t"], &["--set", "c=1"]);
    assert!(
        marks(&tangent).len() == 1
            && marks(&tangent)[0].starts_with("crossing [0.707")
            && !tangent.contains("are not all")
    );
}

#[test]
fn the_window_does_not_depend_on_the_parameter_and_the_marks_not_on_the_window() {
    let labels = |curve: &str| {
        let svg = svg_of(&[curve], &[]);
        svg.lines()
            .filter(|line| line.replace('−', "-").parse::<f64>().is_ok())
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    for curve in ["x = (1 - T^2)/(1 + T^2), y = 2T/(1 + T^2)", "x = T, y = 1/T"] {
        assert_eq!(labels(&curve.replace('T', "(t - 1000)")), labels(curve));
    }
    assert_eq!(
        marks(&svg_of(&["x = t^2, y = t^3"], &["--window", "-1,-1,0,1"])),
        ["singular point [0.0, 0.0]"]
    );
}

#[test]
fn names_stay_text() {
    let named = file("<b>&\u{1}.param", "ξ = t, height = t^2");
    let svg = String::from_utf8(plot("svg", &[&named]).1).unwrap();
    assert!(svg.contains("&lt;b&gt;&amp;\u{fffd}.param") && !svg.contains("<b>"));
    assert!(svg.lines().any(|line| line == "ξ") && svg.lines().any(|line| line == "height"));
}

#[test]
fn faces_have_the_colours_of_their_kinds() {
    let model = file("step", MODEL);
    let svg = String::from_utf8(plot("svg", &[&model, "--tolerance", "1e-3"]).1).unwrap();
    assert!(
        ["cylinder (1)", "other (1)", "within 1e-3", "data:image/png"]
            .iter()
            .all(|words| svg.contains(words))
    );

    // The cylinder is green, and from above it is seen edge-on.
    let green_pixels = |view: &str| {
        let picture = Pixmap::decode_png(&plot("PNG", &[&model, "--view", view]).1).unwrap();
        let in_frame = picture.pixels().chunks(picture.width() as usize).flat_map(|row| &row[..712]);
        in_frame.filter(|pixel| pixel.green() > pixel.red().saturating_add(30)).count()
    };
    assert!(green_pixels("-55,25") > 5000 && green_pixels("0,90") < 500);
}

#[test]
fn what_cannot_be_drawn_is_refused_and_writes_nothing() {
    let (curve, model) = (file("param", ACNODE), file("step", MODEL));
    for (words, cause) in [
        (&[&*file("param", "x = u, y = v, z = u*v")][..], "only plane curves"),
        (&[&file("param", "x(t) = a*t, y(t) = t^2")], "--set"),
        (&[&file("param", "x = sqrt(-1)*t, y = t^2")], "no one real value"),
        (&[&file("param", "x = t^65, y = t")], "degree 64"),
        (&[&file("param", "x = 1e400*t, y = t^2")], "too large"),
        (&[&curve, &file("param", "y = t, x = t^2")], "different orders"),
        (&[&curve, &model], "a picture each"),
        (&[&curve, "--view", "0,0"], "--view"),
        (&[&model, "--window", "0,0,1,1"], "--window"),
        (&[&curve, "--window", "0,0,0,1"], "lower left"),
    ] {
        let (outcome, bytes) = plot("svg", words);
        outcome.assert_refused(cause);
        assert!(bytes.is_empty());
    }
    plot("pdf", &[&curve]).0.assert_refused(".svg or .png");
    assert_eq!(plot("png", &[&model, "--timeout", "0"]).0.status, 3);
}
