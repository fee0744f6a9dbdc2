//! Times library calls on files in the JSON format of NURBS-Python, for `open_cascade.py`:
//!
//! ```text
//! calls recognize FILE TOLERANCE | intersect FIRST SECOND TOLERANCE [pairwise] | project FILE POINTS
//! ```
//!
//! It prints the seconds of the fastest round, those of preparing the model, what was found, and for how many pairs of
//! spans exact arithmetic ran. With no job it does nothing.
#![expect(clippy::print_stdout, reason = "a benchmark reports")]

use std::error::Error;
use std::time::Instant;

use luroth_arith::Budget;
use luroth_cad::Conversion::Exact;
use luroth_cad::{ControlPoints, Knots, Locator, NurbsCurve, NurbsSurface, Shape};
use serde_json::{Value, from_value};

type Outcome<T> = Result<T, Box<dyn Error>>;

const ROUNDS: usize = 9;

enum Nurbs {
    Curve(NurbsCurve),
    Surface(NurbsSurface),
}

impl Nurbs {
    fn new(fields: &Value) -> Outcome<Self> {
        let knots = |suffix: &str| -> Outcome<Knots> {
            let values: Vec<f64> = from_value(fields[format!("knotvector{suffix}")].clone())?;
            Ok(Knots::new(from_value(fields[format!("degree{suffix}")].clone())?, &values, Exact)?)
        };
        let points: Vec<Vec<f64>> = from_value(fields["control_points"]["points"].clone())?;
        let weights: Option<Vec<f64>> = from_value(fields["control_points"]["weights"].clone())?;
        let points = ControlPoints::weighted(&points, &weights.unwrap_or(vec![1.0; points.len()]), Exact)?;
        Ok(match fields.get("degree") {
            Some(_) => Self::Curve(NurbsCurve::new(knots("")?, points)?),
            None => Self::Surface(NurbsSurface::new([knots("_u")?, knots("_v")?], points)?),
        })
    }

    fn shape(&self) -> Shape<'_> {
        match self {
            Self::Curve(curve) => curve.into(),
            Self::Surface(surface) => surface.into(),
        }
    }
}

fn read(path: &str) -> Outcome<Vec<Nurbs>> {
    let file: Value = serde_json::from_str(&std::fs::read_to_string(path)?)?;
    file["shape"]["data"].as_array().ok_or("no shapes")?.iter().map(Nurbs::new).collect()
}

/// The seconds of the fastest round, and its result.
fn fastest<T>(round: impl Fn() -> luroth_arith::Result<T>) -> Outcome<(f64, T)> {
    let timed = |_| {
        let start = Instant::now();
        round().map(|result| (start.elapsed().as_secs_f64(), result))
    };
    let rounds = (0..ROUNDS).map(timed).collect::<Result<Vec<_>, _>>()?;
    Ok(rounds.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).ok_or("no rounds")?)
}

/// The same for `count` calls, each of which tells what it found and its exact pairs.
fn report(
    preparation: f64,
    count: usize,
    call: impl Fn(usize) -> luroth_arith::Result<[usize; 2]>,
) -> Outcome<()> {
    let add = |[found, exact]: [usize; 2], index| call(index).map(|more| [found + more[0], exact + more[1]]);
    let (seconds, [found, exact]) = fastest(|| (0..count).try_fold([0; 2], add))?;
    println!("{seconds} {preparation} {found} {exact}");
    Ok(())
}

fn main() -> Outcome<()> {
    let words: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    let budget = &Budget::default();
    let prepare = |shapes: &[Nurbs]| fastest(|| Locator::new(shapes.iter().map(Nurbs::shape), budget));
    let counts =
        |found: luroth_cad::Meetings| [found.crossings().len() + found.overlaps().len(), found.exact_pairs()];
    match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["recognize", file, tolerance] => {
            let (faces, tolerance) = (read(file)?, tolerance.parse()?);
            report(0.0, faces.len(), |index| {
                Ok([usize::from(faces[index].shape().recognize(tolerance, budget)?.is_some()), 0])
            })
        }
        ["intersect", first, second, tolerance, "pairwise"] => {
            let (curves, others, tolerance) = (read(first)?, read(second)?, tolerance.parse()?);
            report(0.0, curves.len(), |index| {
                curves[index].shape().intersect(others[index].shape(), tolerance, budget).map(counts)
            })
        }
        ["intersect", first, second, tolerance] => {
            let (curves, (preparation, model), tolerance) =
                (read(first)?, prepare(&read(second)?)?, tolerance.parse()?);
            report(preparation, curves.len(), |index| {
                model.intersect(curves[index].shape(), tolerance, budget).map(counts)
            })
        }
        ["project", file, points] => {
            let point = |line: &str| {
                line.split_whitespace().map_while(|word| word.parse().ok()).collect::<Vec<f64>>()
            };
            let points: Vec<_> = std::fs::read_to_string(points)?.lines().map(point).collect();
            let (preparation, model) = prepare(&read(file)?)?;
            report(preparation, points.len(), |index| {
                Ok([usize::from(model.nearest(&points[index], budget)?.is_proved()), 0])
            })
        }
        _ => Ok(()),
    }
}
