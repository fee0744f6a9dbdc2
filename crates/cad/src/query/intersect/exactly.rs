//! Whole shapes with no tolerance: floats for each pair of spans, and exact arithmetic where they do not decide.

use std::collections::BTreeMap;

use luroth_arith::{Budget, Rational, Result};

use super::assembly::Assembly;
use super::candidates::{Candidate, candidates};
use super::degenerate::{curve_and_patch, is_along_a_side};
use super::filter::{Filter, is_outside, settled, shared_level};
use super::meetings::{MeetingPoint, Meetings};
use super::probe::Probe;
use crate::conversion::to_f64;
use crate::exact::{Contact, CurveIntersections, Parameter, Place, curve_curve, preimage};
use crate::float::roots::{Roots, SimpleRoot};
use crate::float::span::Span;
use crate::float::tree::Tree;
use crate::query::locate::project;
use crate::query::model::Model;
use crate::shape::{Bezier, BezierCurve, BezierPatch};

/// A root whose bounds are wider than this share of its spans is refined.
const LOOSEST: f64 = 5e-11;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    All,
    /// Only the first on the curve need be there.
    First,
    /// The model is the curve itself, and its first parameter is the lesser.
    Loops,
}

/// Bounds on the shares of the way through the domains of two spans.
type Extent = [[Rational; 2]; 3];

struct Search<'a> {
    probe: &'a Probe<'a>,
    model: &'a Model<'a>,
    wanted: Wanted,
    assembly: Assembly,
    budget: &'a Budget,
}

pub(super) fn meetings(
    probe: &Probe<'_>,
    model: &Model<'_>,
    wanted: Wanted,
    budget: &Budget,
) -> Result<Meetings> {
    let mut search = Search { probe, model, wanted, assembly: Assembly::default(), budget };
    let (mut filter, mut own_levels) = (Filter::new(probe.dimension, budget), None);
    let mut level_of = |shape: usize| {
        let others = model.levels[shape].as_deref()?;
        shared_level(own_levels.get_or_insert_with(|| probe.levels()).as_deref()?, others)
    };
    for (index, span) in probe.spans.iter().enumerate() {
        let (mut pairs, mut first_other, mut horizon) = (BTreeMap::new(), 0, f64::INFINITY);
        if wanted == Wanted::Loops {
            pairs = loops_nearby(&probe.spans, index, level_of(0), &mut filter)?;
            first_other = index + pairs.len();
        }
        for Candidate { range, leaf } in candidates(span, model, 0.0, budget)? {
            if leaf.span < first_other || range[0] > horizon {
                continue;
            }
            let (other, roots) = (&model.spans[leaf.span], pairs.entry(leaf.span).or_insert(Roots::NONE));
            filter.isolate(
                [(span, &span.tile([range, [0.0; 2]])), (other, leaf.tile(other))],
                level_of(other.shape),
                roots,
            )?;
            if let (Wanted::First, Roots::Simple(roots)) = (wanted, roots) {
                horizon = roots
                    .iter()
                    .filter(|root| is_inside(root, other))
                    .map(|root| root.bounds()[0][1])
                    .fold(horizon, f64::min);
            }
        }
        search.add_pairs(index, &pairs)?;
    }
    search.assembly.finish(wanted == Wanted::Loops, budget)
}

/// The roots of a span with itself, and with the next one if that is sure to continue it.
fn loops_nearby(
    spans: &[Span],
    index: usize,
    level: Option<usize>,
    filter: &mut Filter<'_>,
) -> Result<BTreeMap<usize, Roots>> {
    let span = &spans[index];
    let mut pairs = BTreeMap::from([(index, filter.loops_within(span, level)?)]);
    if let Some(next) =
        spans.get(index + 1).filter(|next| next.first_point[0] - span.first_point[0] <= span.net.degrees[0])
    {
        let tiles = [span, next].map(|span| (span, span.tile(span.kind.whole())));
        filter.loops_across(tiles, level, pairs.entry(index + 1).or_insert(Roots::NONE))?;
    }
    Ok(pairs)
}

fn is_inside(root: &SimpleRoot, other: &Span) -> bool {
    root.bounds()[..=other.kind.axes()].iter().all(|&[low, high]| 0.0 < low && high < 1.0)
}

impl Search<'_> {
    /// For a span of the curve, and its roots with each span of the model.
    fn add_pairs(&mut self, index: usize, pairs: &BTreeMap<usize, Roots>) -> Result<()> {
        let (span, mut undecided) = (&self.probe.spans[index], Vec::new());
        for (&number, roots) in pairs {
            let other = &self.model.spans[number];
            let is_clear = |root: &SimpleRoot| {
                is_inside(root, other) && root.radii.iter().all(|&radius| radius <= LOOSEST)
            };
            match roots {
                Roots::Simple(roots) if roots.iter().all(|root| is_outside(root) || is_clear(root)) => {
                    for &SimpleRoot { at: [t, s, r], .. } in roots.iter().filter(|root| !is_outside(root)) {
                        let [u, v] = other.ratios([s, r]);
                        self.assembly.add_inner(self.point([span, other], [t, u, v], Contact::Transversal));
                    }
                }
                _ => undecided.push((
                    number,
                    roots,
                    self.model.shape(other.shape).unit_span(other.first_point, self.budget)?,
                )),
            }
        }
        if undecided.is_empty() {
            return Ok(());
        }
        let curve = self.probe.exact_span(span, self.budget)?;
        self.assembly.exact_pairs += undecided.len();
        // A span that runs along a side is in an overlap as a whole, whatever the patches around it have.
        let mut holders = Vec::new();
        for (number, roots, exact) in &undecided {
            let other = &self.model.spans[*number];
            if let (Roots::Undecided, Bezier::Patch(patch)) = (roots, exact)
                && !holders.contains(&other.shape)
                && !curve.is_point()
                && is_along_a_side(&curve, patch, self.budget)?
            {
                holders.push(other.shape);
                self.add_on_patch([span, other], [0.0, 1.0])?;
            }
        }
        for (number, roots, exact) in
            undecided.iter().filter(|(number, ..)| !holders.contains(&self.model.spans[*number].shape))
        {
            let spans = [span, &self.model.spans[*number]];
            match (settled(roots, spans, &curve, exact.shape(), self.budget)?, exact) {
                (Some(found), _) => found
                    .iter()
                    .for_each(|ratios| self.add_crossing(spans, extent(ratios), Contact::Transversal)),
                (None, Bezier::Curve(_)) if self.wanted == Wanted::Loops && *number == index => {
                    self.add_curves(
                        spans,
                        &curve_curve::self_intersect(&curve, self.budget)?,
                        curve.is_point(),
                    );
                }
                (None, Bezier::Curve(other)) => {
                    self.add_curves(
                        spans,
                        &curve_curve::intersect(&curve, other, self.budget)?,
                        curve.is_point() || other.is_point(),
                    );
                }
                (None, Bezier::Patch(patch)) => self.add_patch(spans, &curve, patch)?,
            }
        }
        Ok(())
    }

    fn point(&self, spans: [&Span; 2], ratios: [f64; 3], contact: Contact) -> MeetingPoint {
        MeetingPoint::new(spans, ratios, self.probe.dimension, contact)
    }

    /// For a connected set of parameters with one point in space, which has these `corners`.
    fn add_crossing(&mut self, spans: [&Span; 2], corners: Extent, contact: Contact) {
        let is_on_border = |bounds: &[[Rational; 2]]| {
            bounds.iter().any(|ends| ends.iter().any(|end| *end == 0u32 || *end == 1u32))
        };
        let ends =
            [0, 1].map(|end| self.point(spans, corners.each_ref().map(|range| to_f64(&range[end])), contact));
        if is_on_border(&corners[..=spans[1].kind.axes()]) {
            self.assembly.add_on_knot(ends);
        } else {
            self.assembly.add_inner(ends[0]);
        }
    }

    /// If a span is at rest, its overlaps are one point in space.
    fn add_curves(&mut self, spans: [&Span; 2], found: &CurveIntersections, is_at_rest: bool) {
        for crossing in found.crossings() {
            self.add_crossing(
                spans,
                extent(&crossing.parameters().each_ref().map(|ratio| ratio.bounds().clone())),
                crossing.contact(),
            );
        }
        for overlap in found.overlaps() {
            let ranges = [overlap.first(), overlap.second()];
            if is_at_rest {
                self.add_crossing(spans, extent(&ranges.map(from_end_to_end)), Contact::Singular);
            } else {
                let end = |end: usize| {
                    self.point(
                        spans,
                        [ranges[0][end].to_f64(), ranges[1][end].to_f64(), 0.0],
                        Contact::Tangent,
                    )
                };
                self.assembly.add_overlap([end(0), end(1)]);
            }
        }
    }

    fn add_patch(&mut self, spans: [&Span; 2], curve: &BezierCurve, patch: &BezierPatch) -> Result<()> {
        let with_first = |first: [Rational; 2], place: &Place| {
            let [u, v] = place_extent(place);
            [first, u, v]
        };
        if let Some(point) = curve.points().only_point() {
            for place in preimage::on_patch(patch, &point, self.budget)? {
                self.add_crossing(spans, with_first([0, 1].map(Rational::from), &place), Contact::Singular);
            }
        } else if let Some(point) = patch.points().only_point() {
            for place in preimage::on_curve(curve, &point, self.budget)? {
                let [first, _] = place_extent(&place);
                self.add_crossing(spans, with_first(first, &Place::Everywhere), Contact::Singular);
            }
        } else {
            let found = curve_and_patch(curve, patch, self.budget)?;
            for crossing in found.crossings() {
                self.add_crossing(
                    spans,
                    with_first(crossing.parameter().bounds().clone(), crossing.on_patch()),
                    crossing.contact(),
                );
            }
            for ends in found.overlaps() {
                self.add_on_patch(spans, ends.each_ref().map(Parameter::to_f64))?;
            }
        }
        Ok(())
    }

    /// For a range of the curve's span that lies in a patch.
    fn add_on_patch(&mut self, spans @ [span, other]: [&Span; 2], range: [f64; 2]) -> Result<()> {
        let mut unit = other.clone();
        unit.domain = [[0.0, 1.0]; 2];
        let (unit, dimension) = ([unit], self.probe.dimension);
        let tree = Tree::coarse(&unit, self.budget)?;
        let [start, end] = range.map(|t| {
            let [u, v] = project(&unit, &tree, span.point([t, 0.0]), dimension, self.budget)?.parameters;
            Ok::<_, luroth_arith::Error>(self.point(spans, [t, u, v], Contact::Tangent))
        });
        self.assembly.add_overlap([start?, end?]);
        Ok(())
    }
}

/// With 0 for the parameter that a curve lacks.
fn extent(ranges: &[[Rational; 2]]) -> Extent {
    std::array::from_fn(|axis| ranges.get(axis).cloned().unwrap_or_default())
}

fn from_end_to_end([start, end]: &[Parameter; 2]) -> [Rational; 2] {
    [start.bounds()[0].clone(), end.bounds()[1].clone()]
}

fn place_extent(place: &Place) -> [[Rational; 2]; 2] {
    match place {
        Place::Point(parameters) => {
            [0, 1].map(|axis| parameters.get(axis).map(|ratio| ratio.bounds().clone()).unwrap_or_default())
        }
        Place::Arc(ranges) => ranges.each_ref().map(from_end_to_end),
        Place::Everywhere => [[0, 1]; 2].map(|range| range.map(Rational::from)),
    }
}
