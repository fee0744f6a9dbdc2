//! The stored form of shapes. Loading goes through the constructors, so it checks all that they do.

use luroth_arith::{Budget, Rational, Result};
use luroth_poly::Loader;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::{Storable, Version};
use serde::de::DeserializeSeed;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::check::invalid;
use crate::shape::{BezierCurve, BezierPatch, ControlPoints, Knots, NurbsCurve, NurbsSurface};

/// Exact fractions such as `-1/3`.
type Numbers = Vec<String>;

/// The stored form of any shape.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredShape {
    version: Version,
    kind: Kind,
    /// One for each parameter.
    degrees: Vec<usize>,
    /// For each parameter all knots, or of a Bézier shape the two ends of its domain.
    knots: Vec<Numbers>,
    /// Each times its weight, which is last.
    points: Vec<Numbers>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Kind {
    BezierCurve,
    TensorPatch,
    TriangularPatch,
    NurbsCurve,
    NurbsSurface,
}

impl StoredShape {
    fn new(kind: Kind, degrees: &[usize], knots: &[&[Rational]], points: &ControlPoints) -> Self {
        let texts = |values: &[Rational]| values.iter().map(ToString::to_string).collect();
        Self {
            version: Version,
            kind,
            degrees: degrees.to_vec(),
            knots: knots.iter().copied().map(texts).collect(),
            points: points.iter().map(texts).collect(),
        }
    }

    /// The points, if it has one of these kinds and this many parameters.
    fn points(&self, kinds: &[Kind], count: usize, budget: &Budget) -> Result<ControlPoints> {
        if !kinds.contains(&self.kind) {
            return Err(invalid(format!(
                "the stored shape is a {:?}, and a {:?} was asked for",
                self.kind, kinds[0]
            )));
        } else if self.degrees.len() != count || self.knots.len() != count {
            return Err(invalid(format!(
                "the stored shape needs {count} degrees and as many lists of knots"
            )));
        }
        ControlPoints::from_rationals(self.points.iter().map(|point| numbers(point, budget)).try_vec()?)
    }

    fn knots(&self, axis: usize, budget: &Budget) -> Result<Knots> {
        Knots::from_rationals(self.degrees[axis], numbers(&self.knots[axis], budget)?)
    }

    fn range(&self, axis: usize, budget: &Budget) -> Result<[Rational; 2]> {
        numbers(&self.knots[axis], budget)?.try_into().map_err(|_| invalid("a stored domain needs two ends"))
    }
}

fn numbers(texts: &[String], budget: &Budget) -> Result<Vec<Rational>> {
    budget.check()?;
    texts
        .iter()
        .map(|text| text.parse().map_err(|()| invalid(format!("the stored `{text:.40}` is no number"))))
        .collect()
}

impl Storable for BezierCurve {
    type Stored = StoredShape;

    fn store(&self) -> StoredShape {
        StoredShape::new(Kind::BezierCurve, &[self.degree()], &[self.domain()], self.points())
    }

    fn load(stored: StoredShape, budget: &Budget) -> Result<Self> {
        let (points, degree) = (stored.points(&[Kind::BezierCurve], 1, budget)?, stored.degrees[0]);
        points.require_count(degree.saturating_add(1), format_args!("a curve of degree {degree}"))?;
        Self::new(points)?.with_domain(stored.range(0, budget)?)
    }
}

impl Storable for BezierPatch {
    type Stored = StoredShape;

    fn store(&self) -> StoredShape {
        let (kind, [u, v]) =
            (if self.is_triangular() { Kind::TriangularPatch } else { Kind::TensorPatch }, self.domain());
        StoredShape::new(kind, &self.degrees(), &[u, v], self.points())
    }

    fn load(stored: StoredShape, budget: &Budget) -> Result<Self> {
        let points = stored.points(&[Kind::TensorPatch, Kind::TriangularPatch], 2, budget)?;
        let patch = match (stored.kind, [stored.degrees[0], stored.degrees[1]]) {
            (Kind::TensorPatch, degrees) => Self::tensor(degrees, points),
            (_, [m, n]) if m == n => Self::triangular(m, points),
            _ => Err(invalid("the two degrees of a stored triangular patch differ")),
        };
        patch?.with_domain([stored.range(0, budget)?, stored.range(1, budget)?])
    }
}

impl Storable for NurbsCurve {
    type Stored = StoredShape;

    fn store(&self) -> StoredShape {
        StoredShape::new(Kind::NurbsCurve, &[self.knots().degree()], &[self.knots().values()], self.points())
    }

    fn load(stored: StoredShape, budget: &Budget) -> Result<Self> {
        let points = stored.points(&[Kind::NurbsCurve], 1, budget)?;
        Self::new_with(stored.knots(0, budget)?, points, budget)
    }
}

impl Storable for NurbsSurface {
    type Stored = StoredShape;

    fn store(&self) -> StoredShape {
        let knots = self.knots().each_ref();
        StoredShape::new(
            Kind::NurbsSurface,
            &knots.map(Knots::degree),
            &knots.map(Knots::values),
            self.points(),
        )
    }

    fn load(stored: StoredShape, budget: &Budget) -> Result<Self> {
        let points = stored.points(&[Kind::NurbsSurface], 2, budget)?;
        Self::new_with([stored.knots(0, budget)?, stored.knots(1, budget)?], points, budget)
    }
}

macro_rules! serde_for_shapes {
    ($($kind:ident),*) => {$(
        impl Serialize for $kind {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.store().serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $kind {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Loader::new(&Budget::default()).deserialize(deserializer)
            }
        }
    )*};
}

serde_for_shapes!(BezierCurve, BezierPatch, NurbsCurve, NurbsSurface);
