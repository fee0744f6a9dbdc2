//! The B-spline surfaces of a STEP file, without placements or trimming.

mod statements;

use luroth::{Budget, Error, ErrorKind, Result};
use luroth_cad::{ControlPoints, Conversion, Knots, MAX_DEGREE, NurbsSurface};
use luroth_poly::internal::methods::*;
use rayon::prelude::*;
use step_p21::ast::{Name, Parameter, Record};

use self::statements::{Instance, Statements, syntax};
use super::{Geometry, Selection, Surface};

/// The kinds of B-spline surface, and last the two that say nothing of knots.
const SURFACES: [&str; 6] = [
    "B_SPLINE_SURFACE_WITH_KNOTS",
    "BEZIER_SURFACE",
    "UNIFORM_SURFACE",
    "QUASI_UNIFORM_SURFACE",
    "B_SPLINE_SURFACE",
    "RATIONAL_B_SPLINE_SURFACE",
];

/// The chosen surfaces, each with its own error if it is bad.
pub(super) fn read(
    text: &str,
    chosen: &Selection,
    conversion: Conversion,
    budget: &Budget,
) -> Result<Vec<Surface>> {
    let statements = Statements::new(text, budget)?;
    let instances = statements.with_keyword(&SURFACES);
    if instances.is_empty() {
        let message = "the file holds no B-spline surface; planes, cylinders and other kinds are not read";
        return Err(Error::new(ErrorKind::NotApplicable, message));
    }
    let read_one = |(index, instance): (usize, &Instance)| {
        let surface =
            surface(&statements, instance, conversion, budget).map_err(|error| error.at(instance.line, 1));
        Surface { index, entity: Some(instance.id), geometry: surface.map(Geometry::Nurbs) }
    };
    let surfaces = chosen.pick(instances, "shape")?.into_par_iter().map(read_one).collect();
    budget.check().map(|()| surfaces)
}

fn surface(
    statements: &Statements,
    instance: &Instance,
    conversion: Conversion,
    budget: &Budget,
) -> Result<NurbsSurface> {
    let records = statements.records(instance)?;
    let part = |name: &str| records.iter().find(|record| record.name == name);
    let kind =
        SURFACES[..4].iter().find_map(|name| part(name)).ok_or_else(|| syntax("the surface has no knots"))?;
    // A simple instance has the attributes of its supertypes too: a name, then the seven of the surface.
    let (common, own) = match part("B_SPLINE_SURFACE") {
        Some(common) => (attributes(common)?, attributes(kind)?),
        None => attributes(kind)?.get(1..).and_then(|all| all.split_at_checked(7)).unwrap_or_default(),
    };
    let [u_degree, v_degree, rows, ..] = common else {
        return Err(syntax("the surface has too few attributes"));
    };

    let (size, references) = grid(rows, "control points")?;
    let point = |reference| budget.spend(1 << 10).and_then(|()| coordinates(statements, reference));
    let points = references.into_iter().map(point).collect::<Result<Vec<_>>>()?;
    let points = match part("RATIONAL_B_SPLINE_SURFACE").map(attributes).transpose()? {
        None => ControlPoints::new(points, conversion)?,
        Some(rational) => {
            let (found, weights) = grid(rational.first().unwrap_or(&Parameter::Omitted), "weights")?;
            if found != size {
                let ([m, n], [i, j]) = (size, found);
                return Err(syntax(format!("{m} × {n} control points have {i} × {j} weights")));
            }
            ControlPoints::weighted(points, &numbers(weights, "a weight")?, conversion)?
        }
    };
    let along = |axis: usize| {
        let degree = count([u_degree, v_degree][axis], "a degree")?;
        let knots = knots(&kind.name, own, axis, degree, size[axis])
            .and_then(|knots| Knots::new(degree, &knots, conversion));
        knots.map_err(|error| {
            Error::new(error.kind(), format!("in {}, {}", ["u", "v"][axis], error.message()))
        })
    };
    NurbsSurface::new([along(0)?, along(1)?], points)
}

/// Every knot along one parameter: those listed, or those that the kind of surface implies.
fn knots(kind: &str, own: &[Parameter], axis: usize, degree: usize, points: usize) -> Result<Vec<f64>> {
    if degree > MAX_DEGREE || degree >= points {
        let most = MAX_DEGREE.min(points - 1);
        return Err(syntax(format!(
            "the degree is {degree}, and with {points} control points the limit is {most}"
        )));
    }
    let total = points + degree + 1;
    let implied = |knot: &dyn Fn(usize) -> f64| Ok((0..total).map(knot).collect());
    match (kind, own) {
        ("UNIFORM_SURFACE", _) => implied(&|i| i as f64 - degree as f64),
        ("QUASI_UNIFORM_SURFACE", _) => implied(&|i| (i.clamp(degree, points) - degree) as f64),
        ("BEZIER_SURFACE", _) if degree > 0 && (points - 1).is_multiple_of(degree) => {
            implied(&|i| ((i.clamp(1, points) - 1) / degree) as f64)
        }
        ("BEZIER_SURFACE", _) => {
            Err(syntax(format!("{points} control points make no Bézier spans of degree {degree}")))
        }
        (_, [_, _, _, _, ..]) => {
            let repeats =
                list(&own[axis], "multiplicities")?.iter().map(|value| count(value, "a multiplicity"));
            let repeats = repeats.collect::<Result<Vec<_>>>()?;
            let values = numbers(list(&own[2 + axis], "knots")?, "a knot")?;
            let found = repeats.iter().fold(0, |sum: usize, &repeat| sum.saturating_add(repeat));
            if repeats.len() != values.len() {
                return Err(syntax(format!("{} knots have {} multiplicities", values.len(), repeats.len())));
            } else if found != total {
                return Err(syntax(format!(
                    "{points} control points of degree {degree} need {total} knots, and have {found}"
                )));
            }
            Ok(values
                .into_iter()
                .zip(repeats)
                .flat_map(|(value, repeat)| std::iter::repeat_n(value, repeat))
                .collect())
        }
        _ => Err(syntax("the knots are missing")),
    }
}

fn coordinates(statements: &Statements, reference: &Parameter) -> Result<Vec<f64>> {
    let &Parameter::Ref(Name::Entity(id)) = reference else {
        return Err(syntax("expected a reference to a control point"));
    };
    let instance = statements.find(id)?;
    let records = statements.records(instance)?;
    let point = records.iter().find(|record| record.name == "CARTESIAN_POINT").map(attributes).transpose()?;
    match point.and_then(<[_]>::last) {
        Some(Parameter::List(values)) if values.len() == 3 => numbers(values, "a coordinate"),
        _ => Err(syntax(format!("the control point #{id} is no point in space"))),
    }
    .map_err(|error| error.at(instance.line, 1))
}

fn attributes(record: &Record) -> Result<&[Parameter]> {
    list(&record.parameter, "attributes")
}

fn list<'a>(value: &'a Parameter, what: &str) -> Result<&'a [Parameter]> {
    if let Parameter::List(items) = value {
        Ok(items)
    } else {
        Err(syntax(format!("expected a list of {what}")))
    }
}

/// The size and the entries of a list of rows.
fn grid<'a>(value: &'a Parameter, what: &str) -> Result<([usize; 2], Vec<&'a Parameter>)> {
    let rows = list(value, what)?.iter().map(|row| list(row, what)).collect::<Result<Vec<_>>>()?;
    let columns = rows.first().map_or(0, |row| row.len());
    if let Some(index) = rows.iter().position(|row| row.len() != columns) {
        return Err(syntax(format!(
            "row {index} has {} {what}, and the first has {columns}",
            rows[index].len()
        )));
    }
    Ok(([rows.len(), columns], rows.into_iter().flatten().collect()))
}

fn count(value: &Parameter, what: &str) -> Result<usize> {
    let whole = if let Parameter::Integer(whole) = value { usize::try_from(*whole).ok() } else { None };
    whole.ok_or_else(|| syntax(format!("expected a whole number for {what}")))
}

fn numbers<'a>(values: impl IntoIterator<Item = &'a Parameter>, what: &str) -> Result<Vec<f64>> {
    let number = |value: &Parameter| match *value {
        Parameter::Real(real) => Ok(real),
        Parameter::Integer(whole) => Ok(whole as f64),
        _ => Err(syntax(format!("expected a number for {what}"))),
    };
    values.into_iter().map(number).collect()
}
