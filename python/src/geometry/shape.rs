//! One class for all four kinds of shape.

use luroth::cad::{self, BezierCurve, BezierPatch, Conversion, NurbsCurve, NurbsSurface, PieceLimits};
use luroth::{Error, Result};
use pyo3::prelude::*;

use super::arrays::{Answers, Questions, array, for_rows, row};
use super::data::{Data, Number, pair, rationals};
use super::rows::{self, Bounds, Met, Piece, Recognized};
use crate::call::{Timeout, call, invalid};
use crate::function::Function;
use crate::handle::{from_json, to_json};
use crate::map::Map;
use crate::number::{Exact, exact};

#[derive(PartialEq)]
enum Kind {
    BezierCurve(BezierCurve),
    BezierPatch(Box<BezierPatch>),
    NurbsCurve(NurbsCurve),
    NurbsSurface(NurbsSurface),
}

#[pyclass(frozen, eq, module = "luroth._native")]
#[derive(PartialEq)]
pub(crate) struct Shape(Kind);

/// The deviation if it is within the tolerance, and otherwise a far point and its parameters.
type Proximity = (Option<f64>, Option<Vec<f64>>, Option<Vec<f64>>);

macro_rules! of_its_kind {
    ($shape:expr, $value:pat => $body:expr) => {
        match &$shape.0 {
            Kind::BezierCurve($value) => $body,
            Kind::BezierPatch($value) => $body,
            Kind::NurbsCurve($value) => $body,
            Kind::NurbsSurface($value) => $body,
        }
    };
}

fn wrong_kind() -> Error {
    invalid("this does not apply to that kind of shape")
}

impl Shape {
    pub(super) fn borrowed(&self) -> cad::Shape<'_> {
        match &self.0 {
            Kind::BezierCurve(curve) => curve.into(),
            Kind::BezierPatch(patch) => cad::Shape::BezierPatch(patch),
            Kind::NurbsCurve(curve) => curve.into(),
            Kind::NurbsSurface(surface) => surface.into(),
        }
    }

    fn of_curve(curve: BezierCurve) -> Self {
        Self(Kind::BezierCurve(curve))
    }

    fn of_patch(patch: BezierPatch) -> Self {
        Self(Kind::BezierPatch(Box::new(patch)))
    }

    fn curve(&self) -> Result<&BezierCurve> {
        if let Kind::BezierCurve(curve) = &self.0 { Ok(curve) } else { Err(wrong_kind()) }
    }
}

#[pymethods]
impl Shape {
    #[staticmethod]
    fn build(py: Python<'_>, kind: &str, data: Data, timeout: Timeout) -> PyResult<Self> {
        call(py, timeout, |budget| {
            let patch = |patch: BezierPatch| {
                patch.with_domain([data.domain(0)?, data.domain(1)?]).map(Self::of_patch)
            };
            match (kind, &data.2[..]) {
                ("BezierCurve", [_]) => {
                    BezierCurve::new(data.points()?)?.with_domain(data.domain(0)?).map(Self::of_curve)
                }
                ("BezierPatch", [(m, _), (n, _)]) => patch(BezierPatch::tensor([*m, *n], data.points()?)?),
                ("BezierTriangle", [(degree, _), _]) => {
                    patch(BezierPatch::triangular(*degree, data.points()?)?)
                }
                ("NurbsCurve", [_]) => NurbsCurve::new_with(data.knots(0)?, data.points()?, budget)
                    .map(Kind::NurbsCurve)
                    .map(Self),
                ("NurbsSurface", [_, _]) => {
                    NurbsSurface::new_with([data.knots(0)?, data.knots(1)?], data.points()?, budget)
                        .map(Kind::NurbsSurface)
                        .map(Self)
                }
                _ => Err(invalid("a curve needs one degree and one list of knots, and a surface two")),
            }
        })
    }

    #[staticmethod]
    fn load(py: Python<'_>, stored: (String, String)) -> PyResult<Self> {
        let (kind, json) = &stored;
        call(py, None, |budget| match kind.as_str() {
            "BezierCurve" => from_json(json, budget).map(Self::of_curve),
            "BezierPatch" => from_json(json, budget).map(Self::of_patch),
            "NurbsCurve" => from_json(json, budget).map(Kind::NurbsCurve).map(Self),
            _ => from_json(json, budget).map(Kind::NurbsSurface).map(Self),
        })
    }

    fn store(&self, py: Python<'_>) -> PyResult<(&'static str, String)> {
        let kind = match self.0 {
            Kind::BezierCurve(_) => "BezierCurve",
            Kind::BezierPatch(_) => "BezierPatch",
            Kind::NurbsCurve(_) => "NurbsCurve",
            Kind::NurbsSurface(_) => "NurbsSurface",
        };
        call(py, None, |_| Ok((kind, of_its_kind!(self, shape => to_json(shape))?)))
    }

    fn text(&self) -> String {
        of_its_kind!(self, shape => shape.to_string())
    }

    fn dimension(&self) -> usize {
        of_its_kind!(self, shape => shape.points().dimension())
    }

    fn points(&self) -> Vec<(Vec<f64>, f64)> {
        of_its_kind!(self, shape => shape.points().to_f64())
    }

    /// For each parameter the degree, and any knots.
    fn axes(&self) -> Vec<(usize, Vec<f64>)> {
        let axis = |knots: &cad::Knots| (knots.degree(), knots.values().iter().map(cad::to_f64).collect());
        match &self.0 {
            Kind::BezierCurve(curve) => vec![(curve.degree(), Vec::new())],
            Kind::BezierPatch(patch) => patch.degrees().map(|degree| (degree, Vec::new())).into(),
            Kind::NurbsCurve(curve) => vec![axis(curve.knots())],
            Kind::NurbsSurface(surface) => surface.knots().iter().map(axis).collect(),
        }
    }

    fn domain(&self) -> Vec<[f64; 2]> {
        self.borrowed().domain_f64()
    }

    /// Three columns each for the point, the two first derivatives, the three second ones and the normal.
    fn evaluate<'py>(&self, parameters: Questions<'py>) -> PyResult<Answers<'py>> {
        let rows = for_rows(&parameters, None, |parameters, _| {
            let at = self.borrowed().evaluate_f64(parameters)?;
            let ([u, v], [uu, uv, vv]) = (at.first(), at.second());
            Ok(row::<21>(
                &[at.point(), u, v, uu, uv, vv, at.normal().unwrap_or(&[])].map(|vector| (vector, 3)),
            ))
        })?;
        array(parameters.py(), rows)
    }

    fn approximate_implicit(
        &self,
        py: Python<'_>,
        tolerance: f64,
        degree: usize,
        pieces: usize,
        timeout: Timeout,
    ) -> PyResult<Vec<Piece>> {
        let limits = PieceLimits::default().degree(degree).pieces(pieces);
        call(py, timeout, |budget| {
            Ok(self
                .borrowed()
                .approximate_implicit(tolerance, limits, budget)?
                .iter()
                .map(rows::piece)
                .collect())
        })
    }

    fn lies_on(&self, py: Python<'_>, other: &Self, tolerance: f64, timeout: Timeout) -> PyResult<Proximity> {
        let found = call(py, timeout, |budget| self.borrowed().lies_on(other.borrowed(), tolerance, budget))?;
        Ok((found.deviation(), found.far_point().map(Vec::from), found.far_parameters().map(Vec::from)))
    }

    /// With no other shape, where it meets itself.
    fn intersect(
        &self,
        py: Python<'_>,
        other: Option<&Self>,
        tolerance: f64,
        timeout: Timeout,
    ) -> PyResult<Met> {
        call(py, timeout, |budget| match other {
            Some(other) => self.borrowed().intersect(other.borrowed(), tolerance, budget).map(rows::met),
            None => self.borrowed().self_intersections(tolerance, budget).map(rows::met),
        })
    }

    fn spans(&self, py: Python<'_>, timeout: Timeout) -> PyResult<Vec<Self>> {
        call(py, timeout, |budget| match &self.0 {
            Kind::NurbsCurve(curve) => Ok(curve.spans(budget)?.into_iter().map(Self::of_curve).collect()),
            Kind::NurbsSurface(surface) => {
                Ok(surface.spans(budget)?.into_iter().map(Self::of_patch).collect())
            }
            _ => Err(wrong_kind()),
        })
    }

    fn parametrization(&self, py: Python<'_>, timeout: Timeout) -> PyResult<Map> {
        call(py, timeout, |budget| match &self.0 {
            Kind::BezierPatch(patch) => patch.parametrization(budget).map(Map::from),
            _ => self.curve()?.parametrization(budget).map(Map::from),
        })
    }

    fn segment(&self, py: Python<'_>, ranges: Vec<Vec<Number>>) -> PyResult<Self> {
        call(py, None, |_| match (&self.0, &ranges[..]) {
            (Kind::BezierCurve(curve), [range]) => {
                curve.segment(pair(range, Conversion::Exact)?).map(Self::of_curve)
            }
            (Kind::BezierPatch(patch), [u, v]) => {
                patch.segment([pair(u, Conversion::Exact)?, pair(v, Conversion::Exact)?]).map(Self::of_patch)
            }
            _ => Err(invalid("expected one range for each parameter")),
        })
    }

    fn exact_point(&self, py: Python<'_>, parameters: Vec<Number>) -> PyResult<Vec<Exact>> {
        call(py, None, |_| match (&self.0, &rationals(&parameters, Conversion::Exact)?[..]) {
            (Kind::BezierCurve(curve), [t]) => Ok(exact(&curve.evaluate(t)?)),
            (Kind::BezierPatch(patch), [u, v]) => Ok(exact(&patch.evaluate(&[u.clone(), v.clone()])?)),
            _ => Err(invalid("expected one value for each parameter")),
        })
    }

    fn parameters_of(
        &self,
        py: Python<'_>,
        point: Vec<Number>,
        timeout: Timeout,
    ) -> PyResult<Vec<Option<[Vec<Bounds>; 2]>>> {
        call(py, timeout, |budget| {
            let point = rationals(&point, Conversion::Exact)?;
            let places = match &self.0 {
                Kind::BezierPatch(patch) => patch.parameters_of(&point, budget),
                _ => self.curve()?.parameters_of(&point, budget),
            };
            Ok(places?.iter().map(rows::place).collect())
        })
    }

    fn same_variety(&self, py: Python<'_>, other: &Self, timeout: Timeout) -> PyResult<bool> {
        call(py, timeout, |budget| match (&self.0, &other.0) {
            (Kind::BezierPatch(patch), Kind::BezierPatch(other)) => patch.same_variety(other, budget),
            _ => self.curve()?.same_variety(other.curve()?, budget),
        })
    }

    fn cusps(&self, py: Python<'_>, timeout: Timeout) -> PyResult<Vec<(Bounds, bool)>> {
        call(py, timeout, |budget| {
            Ok(self
                .curve()?
                .cusps(budget)?
                .iter()
                .map(|cusp| (rows::bounds(cusp.parameter()), cusp.reverses()))
                .collect())
        })
    }

    fn reduce(&self, py: Python<'_>, timeout: Timeout) -> PyResult<(Self, Function, [Bounds; 2])> {
        let found = call(py, timeout, |budget| self.curve()?.reduce(budget))?;
        Ok((
            Self::of_curve(found.curve().clone()),
            found.substitution().clone().into(),
            found.range().each_ref().map(rows::bounds),
        ))
    }
}

#[pyfunction]
pub(crate) fn recognize(
    py: Python<'_>,
    shapes: Vec<Py<Shape>>,
    tolerance: f64,
    timeout: Timeout,
) -> PyResult<Option<Recognized>> {
    call(py, timeout, |budget| {
        Ok(cad::recognize_together(shapes.iter().map(|shape| shape.get().borrowed()), tolerance, budget)?
            .map(rows::recognized))
    })
}
