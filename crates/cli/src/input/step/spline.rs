//! One B-spline curve or surface, from its instance.

use luroth::{Budget, Error, Result};
use luroth_cad::{ControlPoints, Conversion, Knots, MAX_DEGREE, NurbsCurve, NurbsSurface};
use luroth_poly::internal::methods::*;
use step_p21::ast::{Name, Parameter};

use super::family::{Family, KnotKind};
use super::parameters::{attributes, count, grid, list, numbers};
use super::statements::{Instance, Statements};
use crate::input::entry::Geometry;
use crate::input::syntax;

pub(super) fn read(
    statements: &Statements,
    instance: &Instance,
    family: &Family,
    conversion: Conversion,
    budget: &Budget,
) -> Result<Geometry> {
    let (records, axes, noun) = (statements.records(instance, budget)?, family.parameter_count, family.noun);
    let part = |name: &str| records.iter().find(|record| record.name == name);
    let (record, kind) = (family.knot_kinds.iter().find_map(|&(name, kind)| Some((part(name)?, kind))))
        .ok_or_else(|| syntax(format!("the {noun} has no knots")))?;
    // A simple instance has the attributes of its supertypes too, behind a name.
    let (common_name, common_count) = family.common;
    let (common, own) = match part(common_name) {
        Some(common) => (attributes(common)?, attributes(record)?),
        None => attributes(record)?
            .get(1..)
            .and_then(|all| all.split_at_checked(common_count))
            .unwrap_or_default(),
    };
    let references = common.get(axes).ok_or_else(|| syntax(format!("the {noun} has too few attributes")))?;

    let table = |value, what| {
        if axes == 2 {
            grid(value, what)
        } else {
            list(value, what).map(|row| ([row.len(), 1], row.iter().collect()))
        }
    };
    let (size, references) = table(references, "control points")?;
    let point = |reference| coordinates(statements, reference, axes, budget);
    let points = references.into_iter().map(point).collect::<Result<Vec<_>>>()?;
    let weights = match part(family.rational).map(attributes).transpose()? {
        None => vec![1.0; points.len()],
        Some(rational) => match table(rational.first().unwrap_or(&Parameter::Omitted), "weights")? {
            (found, weights) if found == size => numbers(weights, "a weight")?,
            ([i, j], _) => {
                return Err(syntax(format!(
                    "{} × {} control points have {i} × {j} weights",
                    size[0], size[1]
                )));
            }
        },
    };

    let along = |axis: usize| {
        let degree = count(&common[axis], "a degree")?;
        let listed = own.get(axis).zip(own.get(axes + axis));
        let knots = knots(kind, listed, degree, size[axis], conversion);
        let prefix = if axes == 1 { "" } else { ["in u, ", "in v, "][axis] };
        knots.map_err(|error| Error::new(error.kind(), format!("{prefix}{}", error.message())))
    };
    // Periodic knots go with more points than are listed: the first ones come again.
    let control_points = |[rows, columns]: [usize; 2]| {
        let numbers = (0..rows * columns).map(|k| k / columns % size[0] * size[1] + k % columns % size[1]);
        let points = numbers.clone().map(|number| &points[number]);
        match part(family.rational) {
            None => ControlPoints::new(points, conversion),
            Some(_) => ControlPoints::weighted(
                points,
                &numbers.map(|number| weights[number]).collect::<Vec<_>>(),
                conversion,
            ),
        }
    };
    if axes == 1 {
        let knots = along(0)?;
        let points = control_points([knots.point_count(), 1])?;
        return NurbsCurve::new_with(knots, points, budget).map(Geometry::Curve);
    }
    let knots = [along(0)?, along(1)?];
    let points = control_points(knots.each_ref().map(Knots::point_count))?;
    NurbsSurface::new_with(knots, points, budget).map(Geometry::Surface)
}

/// Every knot along one parameter: those `listed` by multiplicities and values, or those that the kind implies.
fn knots(
    kind: KnotKind,
    listed: Option<(&Parameter, &Parameter)>,
    degree: usize,
    points: usize,
    conversion: Conversion,
) -> Result<Knots> {
    if degree > MAX_DEGREE || degree >= points {
        let most = MAX_DEGREE.min(points.saturating_sub(1));
        return Err(syntax(format!(
            "the degree is {degree}, and with {points} control points the limit is {most}"
        )));
    }
    let implied = |knot: &dyn Fn(usize) -> f64| {
        Knots::new(degree, &Vec::from_iter((0..=points + degree).map(knot)), conversion)
    };
    match kind {
        KnotKind::Uniform => implied(&|i| i as f64 - degree as f64),
        KnotKind::QuasiUniform => implied(&|i| (i.clamp(degree, points) - degree) as f64),
        KnotKind::Bezier if degree > 0 && (points - 1).is_multiple_of(degree) => {
            implied(&|i| ((i.clamp(1, points) - 1) / degree) as f64)
        }
        KnotKind::Bezier => {
            Err(syntax(format!("{points} control points make no Bézier spans of degree {degree}")))
        }
        KnotKind::Listed => {
            let (repeats, values) = listed.ok_or_else(|| syntax("the knots are missing"))?;
            let repeats = list(repeats, "multiplicities")?.iter().map(|value| count(value, "a multiplicity"));
            listed_knots(
                &repeats.collect::<Result<Vec<_>>>()?,
                &numbers(list(values, "knots")?, "a knot")?,
                degree,
                points,
                conversion,
            )
        }
    }
}

fn listed_knots(
    repeats: &[usize],
    values: &[f64],
    degree: usize,
    points: usize,
    conversion: Conversion,
) -> Result<Knots> {
    if repeats.len() != values.len() {
        return Err(syntax(format!("{} knots have {} multiplicities", values.len(), repeats.len())));
    }
    let (found, needed) =
        (repeats.iter().fold(0, |sum: usize, &repeat| sum.saturating_add(repeat)), points + degree + 1);
    let all = || {
        values
            .iter()
            .zip(repeats)
            .flat_map(|(&value, &repeat)| std::iter::repeat_n(value, repeat))
            .collect::<Vec<_>>()
    };
    match *repeats {
        _ if found == needed => Knots::new(degree, &all(), conversion),
        // Open CASCADE's periodic form: the last knot is the first again, and neither is clamped.
        [first, .., last] if first == last && (1..=degree).contains(&first) && found == points + first => {
            let period = Knots::new(0, &all(), conversion)?;
            let (period, added) = (period.values(), degree + 1 - first);
            let length = &period[found - 1] - &period[0];
            let before = period[points - added..points].iter().map(|knot| knot - &length);
            let after = period[first..first + added].iter().map(|knot| knot + &length);
            Knots::from_rationals(degree, before.chain(period.iter().cloned()).chain(after).collect())
        }
        _ => Err(syntax(format!(
            "{points} control points of degree {degree} need {needed} knots, and have {found}"
        ))),
    }
}

fn coordinates(
    statements: &Statements,
    reference: &Parameter,
    parameter_count: usize,
    budget: &Budget,
) -> Result<Vec<f64>> {
    let &Parameter::Ref(Name::Entity(id)) = reference else {
        return Err(syntax("expected a reference to a control point"));
    };
    let instance = statements.find(id)?;
    let records = statements.records(instance, budget)?;
    let point = records.iter().find(|record| record.name == "CARTESIAN_POINT").map(attributes).transpose()?;
    match point.and_then(<[_]>::last) {
        Some(Parameter::List(values)) if (parameter_count + 1..=3).contains(&values.len()) => {
            numbers(values, "a coordinate")
        }
        _ => Err(syntax(format!("the control point #{id} is no point in space"))),
    }
    .map_err(|error| error.at(instance.line, 1))
}
