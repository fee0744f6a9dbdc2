//! NURBS from arrays, their spans, and the location of points on them.

use std::sync::OnceLock;

use luroth::cad::{
    self, BezierCurve, BezierPatch, ControlPoints, Conversion, Knots, Locator, NurbsCurve, NurbsSurface,
};

use crate::budget::LurothBudget;
use crate::map::{LurothParametrization, Over};
use crate::pointers::{In, Out};
use crate::status::{Failure, LurothStatus, Outcome, guarded};

/// Each double stands for its exact binary value.
pub const LUROTH_CONVERT_EXACT: u32 = 0;
/// Each double stands for the shortest decimal that reads back as it.
pub const LUROTH_CONVERT_SHORTEST_DECIMAL: u32 = 1;
/// Each double stands for the simplest fraction within a tolerance.
pub const LUROTH_CONVERT_SIMPLEST: u32 = 2;

/// Control points. A surface's run along v first: point (i, j) is number i·columns + j.
#[repr(C)]
#[derive(Debug)]
pub struct LurothPoints {
    /// `dimension` numbers for each point, and with `homogeneous` its weight after them.
    pub coordinates: In<f64>,
    /// One for each point, or null for all 1. It is not read with `homogeneous`.
    pub weights: In<f64>,
    /// The number of points.
    pub count: usize,
    /// 2 or 3.
    pub dimension: usize,
    /// Whether the coordinates are already multiplied by the weights.
    pub homogeneous: bool,
    /// A `LUROTH_CONVERT_…` value, for these and for the knots.
    pub conversion: u32,
    /// The tolerance of `LUROTH_CONVERT_SIMPLEST`.
    pub tolerance: f64,
}

/// The degree and the knots of one parameter.
#[repr(C)]
#[derive(Debug)]
pub struct LurothKnots {
    /// The degree.
    pub degree: usize,
    /// Every knot, as often as it counts.
    pub values: In<f64>,
    /// Their number: that of the control points in this direction, plus the degree, plus 1.
    pub count: usize,
}

/// A NURBS curve or surface, with its exact Bézier spans.
#[derive(Debug)]
pub struct LurothShape(Nurbs);

/// The spans are made when the first is asked for, as queries in floats need none.
#[derive(Debug)]
enum Nurbs {
    Curve(NurbsCurve, OnceLock<Vec<BezierCurve>>),
    Surface(Box<NurbsSurface>, OnceLock<Vec<BezierPatch>>),
}

/// Shapes prepared for finding points on them, and where curves and rays meet them.
#[derive(Debug)]
pub struct LurothLocator(pub(crate) Locator);

/// A place within the tolerance of a point.
#[repr(C)]
#[derive(Debug)]
pub struct LurothHit {
    /// The index of the shape.
    pub shape: usize,
    /// The nearest parameters. On a curve the second is 0.
    pub parameters: [f64; 2],
    /// The distance from there to the point.
    pub distance: f64,
    /// The least value of each parameter. It is the nearest one unless the place is a pole or a collapsed edge.
    pub low: [f64; 2],
    /// The greatest.
    pub high: [f64; 2],
}

/// The nearest point of some shapes. What a curve or the plane does not have is 0.
#[repr(C)]
#[derive(Debug)]
pub struct LurothProjection {
    /// The index of the shape.
    pub shape: usize,
    /// Its parameters there.
    pub parameters: [f64; 2],
    /// Its point there.
    pub point: [f64; 3],
    /// The distance from there to the given point.
    pub distance: f64,
    /// No point is nearer than this.
    pub lower_bound: f64,
    /// Whether that is the distance, but for rounding.
    pub proved: bool,
}

/// A point of a shape and the derivatives there. What a curve or the plane does not have is 0.
#[repr(C)]
#[derive(Debug)]
pub struct LurothDerivatives {
    /// The point.
    pub point: [f64; 3],
    /// By t, or by u and by v.
    pub first: [[f64; 3]; 2],
    /// By u twice, by u and v, and by v twice.
    pub second: [[f64; 3]; 3],
    /// A unit vector along ∂u × ∂v, or to the right of a curve in the plane; 0 where there is none.
    pub normal: [f64; 3],
}

impl LurothShape {
    pub(crate) fn shape(&self) -> cad::Shape<'_> {
        match &self.0 {
            Nurbs::Curve(curve, _) => cad::Shape::NurbsCurve(curve),
            Nurbs::Surface(surface, _) => cad::Shape::NurbsSurface(surface),
        }
    }
}

pub(crate) fn all_shapes(handles: &In<In<LurothShape>>, count: usize) -> Outcome<Vec<cad::Shape<'_>>> {
    handles.slice(count)?.iter().map(|handle| handle.get().map(LurothShape::shape)).collect()
}

/// With zeros for the values that are missing.
pub(crate) fn padded<const N: usize>(values: &[f64]) -> [f64; N] {
    std::array::from_fn(|k| values.get(k).copied().unwrap_or(0.0))
}

fn made_once<T>(spans: &OnceLock<Vec<T>>, make: impl FnOnce() -> luroth::Result<Vec<T>>) -> Outcome<&[T]> {
    Ok(match spans.get() {
        Some(spans) => spans,
        None => make().map(|made| spans.get_or_init(|| made))?,
    })
}

fn span_count(knots: &Knots) -> usize {
    knots.values()[knots.degree()..=knots.point_count()].windows(2).filter(|ends| ends[0] < ends[1]).count()
}

impl LurothPoints {
    fn conversion(&self) -> Outcome<Conversion> {
        match self.conversion {
            LUROTH_CONVERT_EXACT => Ok(Conversion::Exact),
            LUROTH_CONVERT_SHORTEST_DECIMAL => Ok(Conversion::ShortestDecimal),
            LUROTH_CONVERT_SIMPLEST => Ok(Conversion::SimplestWithin(self.tolerance)),
            _ => Err(Failure::invalid("the conversion is no LUROTH_CONVERT_… value")),
        }
    }

    fn read(&self) -> Outcome<ControlPoints> {
        if !(2..=3).contains(&self.dimension) {
            return Err(Failure::invalid("the dimension must be 2 or 3"));
        }
        let (width, conversion) = (self.dimension + usize::from(self.homogeneous), self.conversion()?);
        let points = self.coordinates.slice(self.count.saturating_mul(width))?.chunks(width);
        Ok(if self.homogeneous {
            ControlPoints::homogeneous(points, conversion)
        } else if self.weights.optional().is_some() {
            ControlPoints::weighted(points, self.weights.slice(self.count)?, conversion)
        } else {
            ControlPoints::new(points, conversion)
        }?)
    }
}

/// A curve from one `LurothKnots`, or a surface from those of u and of v. The arrays are copied.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_shape_new(
    knots: In<LurothKnots>,
    parameter_count: usize,
    points: In<LurothPoints>,
    budget: In<LurothBudget>,
    shape: Out<*mut LurothShape>,
) -> LurothStatus {
    guarded(|| {
        shape.require()?;
        let points = points.get()?;
        let budget = &budget.start();
        budget.check()?;
        let read = |knots: &LurothKnots| {
            Ok::<_, Failure>(Knots::new(
                knots.degree,
                knots.values.slice(knots.count)?,
                points.conversion()?,
            )?)
        };
        shape.give(LurothShape(match knots.slice(parameter_count)? {
            [t] => Nurbs::Curve(NurbsCurve::new_with(read(t)?, points.read()?, budget)?, OnceLock::new()),
            [u, v] => Nurbs::Surface(
                Box::new(NurbsSurface::new_with([read(u)?, read(v)?], points.read()?, budget)?),
                OnceLock::new(),
            ),
            _ => return Err(Failure::invalid("a shape has one or two parameters")),
        }));
        Ok(())
    })
}

/// The number of Bézier spans.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_shape_span_count(shape: In<LurothShape>) -> usize {
    shape.optional().map_or(0, |shape| match &shape.0 {
        Nurbs::Curve(curve, _) => span_count(curve.knots()),
        Nurbs::Surface(surface, _) => surface.knots().iter().map(span_count).product(),
    })
}

/// One span, exactly and in the shape's own parameters. `domain`, which may be null, gets the first and
/// the last value of each parameter: two numbers for a curve and four for a surface.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_shape_span(
    shape: In<LurothShape>,
    index: usize,
    budget: In<LurothBudget>,
    map: Out<*mut LurothParametrization>,
    domain: Out<f64>,
) -> LurothStatus {
    guarded(|| {
        map.require()?;
        let budget = &budget.start();
        let span = match &shape.get()?.0 {
            Nurbs::Curve(curve, spans) => made_once(spans, || curve.spans(budget))?
                .get(index)
                .map(|span| (span.parametrization(budget), &span.domain()[..])),
            Nurbs::Surface(surface, spans) => made_once(spans, || surface.spans(budget))?
                .get(index)
                .map(|span| (span.parametrization(budget), span.domain().as_flattened())),
        };
        let (found, ends) = span.ok_or_else(|| Failure::invalid("there is no span with this index"))?;
        map.give(LurothParametrization(Over::Rationals(found?)));
        domain.fill(ends.iter().map(cad::to_f64));
        Ok(())
    })
}

/// The point and the derivatives at `count` parameters: one on a curve, two on a surface.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_shape_evaluate(
    shape: In<LurothShape>,
    parameters: In<f64>,
    count: usize,
    derivatives: Out<LurothDerivatives>,
) -> LurothStatus {
    guarded(|| {
        derivatives.require()?;
        let found = shape.get()?.shape().evaluate_f64(parameters.slice(count)?)?;
        derivatives.set(LurothDerivatives {
            point: padded(found.point()),
            first: found.first().map(padded),
            second: found.second().map(padded),
            normal: padded(found.normal().unwrap_or_default()),
        });
        Ok(())
    })
}

/// Frees a shape. Locators and parametrizations made from it stay good.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_shape_free(shape: Out<LurothShape>) {
    shape.free();
}

/// Prepares `count` shapes, all in the plane or all in space.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_locator_new(
    shapes: In<In<LurothShape>>,
    count: usize,
    budget: In<LurothBudget>,
    locator: Out<*mut LurothLocator>,
) -> LurothStatus {
    guarded(|| {
        locator.require()?;
        locator.give(LurothLocator(Locator::new(all_shapes(&shapes, count)?, &budget.start())?));
        Ok(())
    })
}

/// Every place within `tolerance` of a point that has `dimension` coordinates. `count` gets their
/// number, and `hits` as many of them as its `capacity` allows.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_locate(
    locator: In<LurothLocator>,
    point: In<f64>,
    dimension: usize,
    tolerance: f64,
    budget: In<LurothBudget>,
    hits: Out<LurothHit>,
    capacity: usize,
    count: Out<usize>,
) -> LurothStatus {
    guarded(|| {
        count.require().and(if capacity > 0 { hits.require() } else { Ok(()) })?;
        let found = locator.get()?.0.locate_with(point.slice(dimension)?, tolerance, &budget.start())?;
        count.set(found.len());
        hits.fill(found.iter().take(capacity).map(|hit| {
            let parameters = padded(hit.parameters());
            let end = |side: usize| {
                [0, 1].map(|axis| {
                    hit.range().and_then(|range| range.get(axis)).map_or(parameters[axis], |ends| ends[side])
                })
            };
            LurothHit { shape: hit.shape(), parameters, distance: hit.distance(), low: end(0), high: end(1) }
        }));
        Ok(())
    })
}

/// The nearest point of all the shapes to one that has `dimension` coordinates.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_nearest(
    locator: In<LurothLocator>,
    point: In<f64>,
    dimension: usize,
    budget: In<LurothBudget>,
    projection: Out<LurothProjection>,
) -> LurothStatus {
    guarded(|| {
        projection.require()?;
        let found = locator.get()?.0.nearest(point.slice(dimension)?, &budget.start())?;
        projection.set(LurothProjection {
            shape: found.shape(),
            parameters: padded(found.parameters()),
            point: padded(found.point()),
            distance: found.distance(),
            lower_bound: found.lower_bound(),
            proved: found.is_proved(),
        });
        Ok(())
    })
}

/// Frees a locator.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_locator_free(locator: Out<LurothLocator>) {
    locator.free();
}
