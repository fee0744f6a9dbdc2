//! Curves and surfaces in the JSON format of NURBS-Python.

mod field;

use luroth::{Budget, Error, ErrorKind, Rational, Result};
use luroth_cad::{ControlPoints, Conversion, Knots, NurbsCurve, NurbsSurface};
use luroth_poly::internal::methods::*;
use serde::Deserialize;

use self::field::Field;
use super::entry::{Entry, Geometry};
use super::{Contents, Selection, syntax};

#[derive(Deserialize)]
struct File {
    shape: Container,
}

#[derive(Deserialize)]
struct Container {
    /// Each is freed when its shape is made, which takes its room.
    #[expect(clippy::vec_box, reason = "one list of them all would have to be freed last")]
    data: Vec<Box<Fields>>,
}

/// Those of a curve, a surface or a volume.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Fields {
    dimension: Field,
    control_points: Net,
    degree: Field,
    knotvector: Field,
    size: Field,
    degree_u: Field,
    knotvector_u: Field,
    size_u: Field,
    degree_v: Field,
    knotvector_v: Field,
    size_v: Field,
    degree_w: Field,
    trims: Field,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Net {
    points: Field,
    weights: Field,
}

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
    // Every number but the first of a list follows a comma, and each object may be a shape.
    let count = |mark: u8| {
        text.as_bytes()
            .chunks(255)
            .map(|chunk| usize::from(chunk.iter().map(|&byte| u8::from(byte == mark)).sum::<u8>()))
            .sum()
    };
    let mut memory = budget.reserve::<[Rational; 2]>(count(b','))?;
    memory.grow::<(Fields, Entry)>(count(b'{'))?;
    let File { shape: Container { data: shapes } } = serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        let message = if error.is_data() {
            format!("expected the format of NURBS-Python, which has a list of curves or surfaces in `shape.data`: {cause}")
        } else {
            format!("malformed JSON: {cause}")
        };
        syntax(message).at(error.line(), error.column().max(1))
    })?;
    if shapes.is_empty() {
        return Err(Error::new(ErrorKind::NotApplicable, "the file holds no curve or surface"));
    }
    let shapes = chosen.pick(shapes, "shape")?;
    let trimmed = shapes.iter().filter(|(_, shape)| shape.trims.is_given()).count();
    let notes = (trimmed > 0).then(|| format!("trimming is not read, and {trimmed} of the surfaces have it"));
    let items = shapes
        .into_iter()
        .map(|(index, shape)| Entry::new(index, geometry(&shape, conversion, budget)))
        .collect();
    budget.check().map(|()| Contents { items, notes: notes.into_iter().collect() })
}

fn geometry(shape: &Fields, conversion: Conversion, budget: &Budget) -> Result<Geometry> {
    if shape.degree_w.is_given() {
        return Err(Error::new(ErrorKind::NotApplicable, "volumes are not read"));
    }
    let along = |[degree, values, size]: [&Field; 3], suffix: &str| {
        let (degree, values) = (
            degree.count(format_args!("degree{suffix}"))?,
            values.numbers(format_args!("knotvector{suffix}"))?,
        );
        let knots = Knots::new(degree, values, conversion).map_err(|error| {
            Error::new(error.kind(), format!("in `knotvector{suffix}`, {}", error.message()))
        })?;
        match size.is_given().then(|| size.count(format_args!("size{suffix}"))).transpose()? {
            Some(size) if size != knots.point_count() => Err(syntax(format!(
                "`size{suffix}` is {size}, and the knots go with {}",
                knots.point_count()
            ))),
            _ => Ok(knots),
        }
    };
    let points = control_points(shape, conversion, budget)?;
    if shape.degree_u.is_given() {
        let u = along([&shape.degree_u, &shape.knotvector_u, &shape.size_u], "_u")?;
        let v = along([&shape.degree_v, &shape.knotvector_v, &shape.size_v], "_v")?;
        NurbsSurface::new_with([u, v], points, budget).map(Geometry::Surface)
    } else {
        NurbsCurve::new_with(along([&shape.degree, &shape.knotvector, &shape.size], "")?, points, budget)
            .map(Geometry::Curve)
    }
}

fn control_points(shape: &Fields, conversion: Conversion, budget: &Budget) -> Result<ControlPoints> {
    let Net { points: Field::Rows(points), weights } = &shape.control_points else {
        return Err(syntax("expected a list of numbers for each point in `control_points.points`"));
    };
    budget.spend(points.len() << 8)?;
    let points = match weights {
        Field::Missing => ControlPoints::new(points, conversion)?,
        weights => ControlPoints::weighted(points, weights.numbers("control_points.weights")?, conversion)?,
    };
    // Homogeneous points in the plane would otherwise pass for points in space.
    match shape.dimension.is_given().then(|| shape.dimension.count("dimension")).transpose()? {
        Some(stated) if stated != points.dimension() => Err(syntax(format!(
            "`dimension` is {stated}, and the points have {} coordinates",
            points.dimension()
        ))),
        _ => Ok(points),
    }
}
