//! `intersect` and `project`.

use serde_json::{Value, json};

use crate::readers::{ARC, SADDLE, json_file};
use crate::{MODEL, file, run};

fn polyline(points: Value) -> String {
    let count = points.as_array().unwrap().len();
    let knots: Vec<_> = (0..count + 2).map(|k| k.clamp(1, count) - 1).collect();
    json!({ "degree": 1, "knotvector": knots, "control_points": { "points": points } }).to_string()
}

#[test]
fn each_pair_that_meets_has_a_line() {
    let (roof, far, wall) = (
        polyline(json!([[-1, 1], [1, 1]])),
        polyline(json!([[5, 5], [6, 5]])),
        polyline(json!([[0, 0], [0, 2]])),
    );
    let (first, second) = (json_file(&[&far, ARC, &roof]), json_file(&[&wall, &far, &roof]));
    let all = run(&["intersect", &first, &second]);
    assert_eq!((all.status, all.field("shapes")), (0, json!([[0, 1], [1, 0], [1, 2], [2, 0], [2, 2]])));
    let touch = json!([{ "first": [3.0], "second": [0.5], "point": [0.0, 1.0], "contact": "tangent", "distance": 0.0 }]);
    assert_eq!(
        [&all.lines[2]["crossings"], &all.lines[0]["overlaps"]],
        [&touch, &json!([{ "first": [0.0, 1.0], "second": [[0.0], [1.0]] }])]
    );
    assert_eq!(run(&["intersect", &first, &second, "--pairwise"]).field("shapes"), json!([[2, 2]]));
    assert_eq!(
        run(&["intersect", &first, &second, "--shape=1", "--second-shape=2"]).field("shapes"),
        json!([[1, 2]])
    );

    let knot = json_file(&[&far, &polyline(json!([[0, 0], [2, 0], [1, 1], [1, 1e-9]]))]);
    assert_eq!(run(&["intersect", &knot]).lines, Vec::<Value>::new());
    assert_eq!(run(&["intersect", &knot, "--tolerance=1e-7"]).field("shapes"), json!([[1, 1]]));
}

#[test]
fn a_step_file_gives_its_curves_first_and_its_surfaces_second() {
    let model = file("step", MODEL.replace("#90=", "#60=B_SPLINE_CURVE_WITH_KNOTS('',1,(#1,#2),.UNSPECIFIED.,.F.,.F.,(2,2),(0.,4.),.UNSPECIFIED.);\n#90="));
    let found = run(&["intersect", &model, &model, "--verbose"]);
    assert_eq!(
        (found.field("shapes"), &found.lines[0]["overlaps"][0]["first"]),
        (json!([[0, 0], [0, 1]]), &json!([0.0, 4.0]))
    );
    assert!(found.messages.contains("took exact arithmetic: 2"), "{}", found.messages);
}

#[test]
fn misfits_are_refused_and_a_bad_shape_costs_only_itself() {
    let (arcs, saddles) = (json_file(&[ARC, ARC]), json_file(&[SADDLE]));
    run(&["intersect", &arcs, &saddles]).assert_refused("the curves are in the plane");
    run(&["intersect", &arcs, &saddles, "--pairwise"]).assert_refused("has 2 and 1");
    run(&["intersect", &arcs, &saddles, "--pairwise", "--shape=0"]).assert_refused("has 2 coordinates");
    run(&["intersect", &saddles, &arcs]).assert_refused("must hold curves");
    run(&["intersect", &arcs, "--tolerance=NaN"]).assert_refused("a distance above 0");

    let mixed = json_file(&["{}", ARC]);
    let found = run(&["intersect", &mixed, &mixed]);
    assert!(
        found.status == 2 && found.lines[0]["error"].is_string() && found.lines[1]["shapes"] == json!([1, 1]),
        "{:?}",
        found.lines
    );
}

#[test]
fn each_point_has_its_nearest() {
    let found =
        run(&["project", &file("step", MODEL), "--points", &file("txt", "x y z\n0 2 1.5\n\n-3 -4 0")]);
    assert_eq!(
        [found.field("line"), found.field("shape"), found.field("proved")],
        [json!([2, 4]), json!([1, 0]), json!([true, true])]
    );
    assert_eq!(
        (&found.lines[1]["distance"], &found.lines[1]["parameters"]),
        (&json!(5.0), &json!([0.0, 0.0]))
    );
    let on_arc = run(&["project", &json_file(&[ARC]), "--points", &file("txt", "0 3\n1e60 0")]);
    assert_eq!(on_arc.field("point"), json!([[0.0, 1.0]]));
    on_arc.assert_refused("line 2: the point is past 1e50");
}
