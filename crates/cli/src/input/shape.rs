//! What the exact subcommands answer for: a parametrization, a patch, or one span of a NURBS.

use luroth::{Budget, Error, Limits, NumberField, Parametrization, Rational, Result};
use luroth_cad::{BezierCurve, BezierPatch, to_f64};
use luroth_poly::internal::Over;
use serde_json::json;

use super::Selection;
use super::entry::{Entry, Geometry, Tag};

pub(crate) type Map = Over<Parametrization, Parametrization<NumberField>>;

pub(crate) struct Shape {
    pub(crate) tag: Tag,
    source: Result<Source>,
}

enum Source {
    Text(Map),
    Curve(Box<BezierCurve>),
    Patch(Box<BezierPatch>),
}

/// A span over the unit interval or square, where its coefficients are far smaller than in the knots' own
/// parameters.
struct Span {
    domain: Vec<[f64; 2]>,
    source: Result<Source>,
}

impl Span {
    fn of_curve(curve: BezierCurve) -> Self {
        let domain = vec![curve.domain().each_ref().map(to_f64)];
        Self {
            domain,
            source: curve.with_domain([0, 1].map(Rational::from)).map(Box::new).map(Source::Curve),
        }
    }

    fn of_patch(patch: BezierPatch) -> Self {
        let domain = patch.domain().iter().map(|range| range.each_ref().map(to_f64)).collect();
        let unit_square = [[0, 1]; 2].map(|range| range.map(Rational::from));
        Self { domain, source: patch.with_domain(unit_square).map(Box::new).map(Source::Patch) }
    }
}

impl Shape {
    pub(super) fn parse(text: &str, limits: &Limits, budget: &Budget) -> Result<Self> {
        let map = Over::least_field(Parametrization::parse_with(text, limits, budget), || {
            Parametrization::parse_with(text, limits, budget)
        })?;
        Ok(Self { tag: Tag::default(), source: Ok(Source::Text(map)) })
    }

    /// One shape for a patch or a bad entry, and otherwise one for each chosen span.
    pub(super) fn spans_of(
        Entry { tag, geometry, .. }: Entry,
        chosen: &Selection,
        budget: &Budget,
    ) -> Vec<Self> {
        let spans = match geometry {
            Ok(Geometry::Patch(patch)) => return vec![Self { tag, source: Ok(Source::Patch(patch)) }],
            Ok(Geometry::Curve(curve)) => {
                curve.spans(budget).map(|spans| spans.into_iter().map(Span::of_curve).collect())
            }
            Ok(Geometry::Surface(surface)) => {
                surface.spans(budget).map(|spans| spans.into_iter().map(Span::of_patch).collect())
            }
            Err(error) => Err(error),
        };
        let shape = |(index, Span { domain, source }): (usize, Span)| {
            let ranges: Vec<_> = domain.iter().map(|[low, high]| format!("[{low}, {high}]")).collect();
            let tag = tag.clone().with(&format!(", span {index}"), "span", index);
            Self {
                tag: tag.with(&format!(", over {}", ranges.join(" × ")), "domain", json!(domain)), source
            }
        };
        match spans.and_then(|spans| chosen.pick(spans, "span")) {
            Ok(spans) => spans.into_iter().map(shape).collect(),
            Err(error) => vec![Self { tag, source: Err(error) }],
        }
    }

    /// Its parametrization, which is made only now so that this work is shared among threads too.
    pub(crate) fn map(&self, budget: &Budget) -> Result<Map> {
        Ok(match self.source.as_ref().map_err(Error::clone)? {
            Source::Text(map) => map.clone(),
            Source::Curve(curve) => Map::Rationals(curve.parametrization(budget)?),
            Source::Patch(patch) => Map::Rationals(patch.parametrization(budget)?),
        })
    }
}
