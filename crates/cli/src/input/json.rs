//! Curves and surfaces in the JSON format of NURBS-Python.

use luroth::{Budget, Error, ErrorKind, Result};
use luroth_cad::{ControlPoints, Conversion, Knots, NurbsCurve, NurbsSurface};
use luroth_poly::internal::methods::*;
use serde_json::Value;

use super::entry::{Entry, Geometry};
use super::{Contents, Selection, syntax};

/// Whether the text opens an object with a key, which no parametrization does.
pub(super) fn is_json(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

/// The chosen shapes, each with its own error if it is bad.
pub(super) fn read(
    text: &str,
    chosen: &Selection,
    conversion: Conversion,
    budget: &Budget,
) -> Result<Contents<Entry>> {
    // Every value but one follows one of these. A list or an object starts with room for a few.
    let room = |byte| match byte {
        b',' | b':' => 2,
        b'[' | b'{' => 6,
        _ => 0,
    };
    let _memory = budget.reserve::<Value>(text.bytes().map(room).sum())?;
    let file: Value = serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        syntax(format!("malformed JSON: {cause}")).at(error.line(), error.column().max(1))
    })?;
    let shapes = file["shape"]["data"].as_array().ok_or_else(|| {
        syntax("expected the format of NURBS-Python, which has a list of curves or surfaces in `shape.data`")
    })?;
    if shapes.is_empty() {
        return Err(Error::new(ErrorKind::NotApplicable, "the file holds no curve or surface"));
    }
    let shapes = chosen.pick(shapes.iter().collect(), "shape")?;
    let trimmed = shapes.iter().filter(|(_, shape)| shape.get("trims").is_some()).count();
    let notes = (trimmed > 0).then(|| format!("trimming is not read, and {trimmed} of the surfaces have it"));
    let items = shapes
        .into_iter()
        .map(|(index, shape)| Entry::new(index, geometry(shape, conversion, budget)))
        .collect();
    budget.check().map(|()| Contents { items, notes: notes.into_iter().collect() })
}

fn geometry(shape: &Value, conversion: Conversion, budget: &Budget) -> Result<Geometry> {
    if shape.get("degree_w").is_some() {
        return Err(Error::new(ErrorKind::NotApplicable, "volumes are not read"));
    }
    let along = |suffix: &str| {
        let [degree, values, size] = ["degree", "knotvector", "size"].map(|name| format!("{name}{suffix}"));
        let knots = Knots::new(count(shape, &degree)?, &numbers(&shape[&values], &values)?, conversion)
            .map_err(|error| Error::new(error.kind(), format!("in `{values}`, {}", error.message())))?;
        if shape.get(&size).is_some() && count(shape, &size)? != knots.point_count() {
            return Err(syntax(format!(
                "`{size}` is {}, and the knots go with {}",
                shape[&size],
                knots.point_count()
            )));
        }
        Ok(knots)
    };
    let points = control_points(shape, conversion, budget)?;
    if shape.get("degree_u").is_some() {
        NurbsSurface::new_with([along("_u")?, along("_v")?], points, budget).map(Geometry::Surface)
    } else {
        NurbsCurve::new_with(along("")?, points, budget).map(Geometry::Curve)
    }
}

fn control_points(shape: &Value, conversion: Conversion, budget: &Budget) -> Result<ControlPoints> {
    let (points, weights) = (&shape["control_points"]["points"], &shape["control_points"]["weights"]);
    let points = points.as_array().ok_or_else(|| syntax("expected a list in `control_points.points`"))?;
    let point = |point| budget.spend(1 << 10).and_then(|()| numbers(point, "control_points.points"));
    let points = points.iter().map(point).collect::<Result<Vec<_>>>()?;
    let points = match weights {
        Value::Null => ControlPoints::new(points, conversion)?,
        weights => ControlPoints::weighted(points, &numbers(weights, "control_points.weights")?, conversion)?,
    };
    // Homogeneous points in the plane would otherwise pass for points in space.
    if shape.get("dimension").is_some() && count(shape, "dimension")? != points.dimension() {
        return Err(syntax(format!(
            "`dimension` is {}, and the points have {} coordinates",
            shape["dimension"],
            points.dimension()
        )));
    }
    Ok(points)
}

fn count(shape: &Value, name: &str) -> Result<usize> {
    let whole = shape[name].as_f64().filter(|value| value.fract() == 0.0 && *value >= 0.0);
    whole.map(|value| value as usize).ok_or_else(|| syntax(format!("expected a whole number in `{name}`")))
}

fn numbers(list: &Value, name: &str) -> Result<Vec<f64>> {
    let values = list.as_array().and_then(|list| list.iter().map(Value::as_f64).collect());
    values.ok_or_else(|| syntax(format!("expected a list of numbers in `{name}`")))
}
