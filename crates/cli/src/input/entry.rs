//! The whole curves and surfaces of a file.

use luroth::Result;
use luroth_cad::{BezierPatch, ControlPoints, NurbsCurve, NurbsSurface};
use serde_json::Value;

/// A curve, a patch or a surface.
pub(crate) struct Entry {
    /// Its place in the file.
    pub(crate) index: usize,
    pub(crate) tag: Tag,
    pub(crate) geometry: Result<Geometry>,
}

pub(crate) enum Geometry {
    Patch(Box<BezierPatch>),
    Curve(NurbsCurve),
    Surface(NurbsSurface),
}

/// What tells an answer from the others of a run.
#[derive(Clone, Default)]
pub(crate) struct Tag {
    /// For people.
    pub(crate) label: Option<String>,
    /// For programs.
    fields: Vec<(&'static str, Value)>,
}

impl Entry {
    pub(super) fn new(index: usize, geometry: Result<Geometry>) -> Self {
        Self { index, tag: Tag::default().with(&format!("shape {index}"), "shape", index), geometry }
    }

    pub(crate) fn plane_curve(&self) -> Option<&NurbsCurve> {
        match &self.geometry {
            Ok(Geometry::Curve(curve)) if curve.points().dimension() == 2 => Some(curve),
            _ => None,
        }
    }

    pub(crate) fn shape(&self) -> Result<luroth_cad::Shape<'_>> {
        Ok(match self.geometry.as_ref().map_err(Clone::clone)? {
            Geometry::Patch(patch) => luroth_cad::Shape::BezierPatch(patch),
            Geometry::Curve(curve) => curve.into(),
            Geometry::Surface(surface) => surface.into(),
        })
    }
}

impl Geometry {
    pub(crate) fn is_curve(&self) -> bool {
        matches!(self, Self::Curve(_))
    }

    pub(crate) fn points(&self) -> &ControlPoints {
        match self {
            Self::Patch(patch) => patch.points(),
            Self::Curve(curve) => curve.points(),
            Self::Surface(surface) => surface.points(),
        }
    }
}

impl Tag {
    /// With more `words` in its label, and one more field.
    pub(crate) fn with(mut self, words: &str, name: &'static str, value: impl Into<Value>) -> Self {
        self.label.get_or_insert_default().push_str(words);
        self.fields.reserve_exact(1);
        self.fields.push((name, value.into()));
        self
    }

    pub(crate) fn field(&self, name: &str) -> Option<&Value> {
        self.fields.iter().find(|(own, _)| *own == name).map(|(_, value)| value)
    }

    /// `answer` behind the fields that say what it is for.
    pub(crate) fn before(&self, answer: Value) -> Value {
        let Value::Object(fields) = answer else { return answer };
        self.fields.iter().map(|(name, value)| ((*name).to_owned(), value.clone())).chain(fields).collect()
    }
}
