//! What the exact subcommands answer for: a parametrization, a patch, or one span of a NURBS.

use luroth::{Budget, CharZero, Error, ErrorKind, Limits, NumberField, Parametrization, Rational, Result};
use luroth_cad::{BezierCurve, BezierPatch, to_f64};
use luroth_param::internal::parse_assuming;
use luroth_poly::internal::Over;
use luroth_poly::internal::methods::*;
use serde_json::json;

use super::Selection;
use super::entry::{Entry, Geometry, Tag};

pub(crate) type Map = Over<Parametrization, Parametrization<NumberField>>;

pub(crate) struct Shape {
    pub(crate) tag: Tag,
    source: Result<Source>,
}

enum Source {
    Text(Map, Vec<String>),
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
    pub(super) fn parse(
        text: &str,
        settings: &[(String, String)],
        limits: &Limits,
        budget: &Budget,
    ) -> Result<Self> {
        let read = Over::least_field(member(text, settings, limits, budget), || {
            member(text, settings, limits, budget)
        })?;
        let (map, assumed) = match read {
            Over::Rationals((map, assumed)) => (Map::Rationals(map), assumed),
            Over::NumberField((map, assumed)) => (Map::NumberField(map), assumed),
        };
        Ok(Self { tag: Tag::default(), source: Ok(Source::Text(map, assumed)) })
    }

    /// The names that were taken for parameters, since the text does not say which are.
    pub(crate) fn assumed(&self) -> &[String] {
        if let Ok(Source::Text(_, assumed)) = &self.source { assumed } else { &[] }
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
            Source::Text(map, _) => map.clone(),
            Source::Curve(curve) => Map::Rationals(curve.parametrization(budget)?),
            Source::Patch(patch) => Map::Rationals(patch.parametrization(budget)?),
        })
    }
}

/// The map of a text with these values for its constants, and the names that were taken for parameters.
fn member<K: CharZero>(
    text: &str,
    settings: &[(String, String)],
    limits: &Limits,
    budget: &Budget,
) -> Result<(Parametrization<K>, Vec<String>)> {
    let (map, assumed) = parse_assuming::<K>(text, limits, budget)?;
    if settings.is_empty() {
        return Ok((map, assumed));
    }
    let refusal = || {
        let message =
            format!("--set needs one value for each of the constants [{}]", map.constants().join(", "));
        Error::new(ErrorKind::InvalidArgument, message)
    };
    let numbers = map.coordinate_ring().with_variables([""; 0])?;
    let value = |constant: &String| {
        let setting = settings.iter().find(|(name, _)| name == constant).ok_or_else(refusal)?;
        let parsed = numbers.parse_with(&setting.1, limits, budget);
        parsed
            .map_err(|error| Error::new(error.kind(), format!("--set {constant}: {}", error.message())))?
            .evaluate(&[], budget)
    };
    let values = map.constants().iter().map(value).collect::<Result<Vec<_>>>()?;
    if values.len() != settings.len() {
        return Err(refusal());
    }
    Ok((map.specialize(&values, budget)?, assumed))
}
