//! From points of the patch on the curve's variety to crossings.

use luroth_arith::Result;
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::{AlgebraicPoint, MonotoneArc, Root};

use super::fibre::{CurveParameter, fibre};
use super::pair::{Pair, joint_ring, of_curve, of_patch};
use super::point::VarietyPoint;
use crate::exact::equations::normal;
use crate::exact::parameter::Parameter;
use crate::exact::results::{Contact, PatchCrossing, PatchIntersections, Place};

/// Which parameters of a point count. A point may be found by several searches, and each takes its own.
#[derive(Clone, Copy)]
pub(super) enum Wanted<'a> {
    All,
    RootsOf(&'a Polynomial),
    AllButRootsOf(&'a Polynomial),
}

/// The crossings so far, outside the given overlaps.
pub(super) struct Crossings<'a> {
    pair: &'a Pair<'a>,
    overlaps: Vec<[Root; 2]>,
    found: Vec<PatchCrossing>,
}

impl<'a> Crossings<'a> {
    pub(super) fn new(pair: &'a Pair<'a>, overlaps: Vec<[Root; 2]>) -> Self {
        Self { pair, overlaps, found: Vec::new() }
    }

    pub(super) fn add_point(&mut self, on_patch: AlgebraicPoint, wanted: Wanted<'_>) -> Result<()> {
        let mut point = VarietyPoint::new(on_patch, self.pair);
        for mut parameter in self.parameters(&mut point, wanted)? {
            let at = Parameter::of_point(&mut point.on_patch, self.pair.patch_domain, self.pair.budget)?;
            let contact = contact(&mut point, &mut parameter)?;
            self.push(&parameter, Place::Point(at.into()), contact);
        }
        Ok(())
    }

    /// For an arc that the patch maps to one point.
    pub(super) fn add_arc(&mut self, arc: MonotoneArc) -> Result<()> {
        let place = Place::Arc(Box::new(Parameter::of_arc(&arc, self.pair.patch_domain)));
        for parameter in self.parameters(&mut VarietyPoint::new(arc.sample, self.pair), Wanted::All)? {
            self.push(&parameter, place.clone(), Contact::Singular);
        }
        Ok(())
    }

    pub(super) fn finish(self) -> PatchIntersections {
        let Self { pair, overlaps, found: mut crossings } = self;
        crossings.arrange_by(|a, b| a.parameter.bounds().cmp(b.parameter.bounds()));
        let placed = |ends: &[Root; 2]| ends.each_ref().map(|end| Parameter::of_root(end, pair.curve_domain));
        PatchIntersections { crossings, overlaps: overlaps.iter().map(placed).collect() }
    }

    fn push(&mut self, parameter: &CurveParameter, on_patch: Place, contact: Contact) {
        let parameter = Parameter::in_domain(&parameter.bounds, self.pair.curve_domain);
        self.found.push(PatchCrossing { parameter, on_patch, contact });
    }

    /// The wanted parameters of a point that are in no overlap.
    fn parameters(&self, point: &mut VarietyPoint<'_>, wanted: Wanted<'_>) -> Result<Vec<CurveParameter>> {
        let mut kept = Vec::new();
        for mut parameter in fibre(point)? {
            if self.is_in_overlap(point, &mut parameter)? {
                continue;
            }
            let is_wanted = match wanted {
                Wanted::All => true,
                Wanted::RootsOf(f) => parameter.sign(point, &of_curve(f))?.is_eq(),
                Wanted::AllButRootsOf(f) => parameter.sign(point, &of_curve(f))?.is_ne(),
            };
            if is_wanted {
                kept.push(parameter);
            }
        }
        Ok(kept)
    }

    fn is_in_overlap(&self, point: &mut VarietyPoint<'_>, parameter: &mut CurveParameter) -> Result<bool> {
        let mut order = |end: &Root| end.order_of(|f| parameter.sign(point, &of_curve(f)));
        for [start, end] in &self.overlaps {
            if order(start)?.is_ge() && order(end)?.is_le() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn contact(point: &mut VarietyPoint<'_>, parameter: &mut CurveParameter) -> Result<Contact> {
    let Pair { patch, hodograph, budget, .. } = point.pair;
    let (normal, mut normal_speed) = (normal(patch, budget)?, joint_ring().zero());
    for (across, along) in normal.iter().zip(&hodograph.tangent) {
        normal_speed = normal_speed.plus(of_patch(across).times(&of_curve(along), budget)?);
    }
    Ok(if parameter.sign(point, &normal_speed)?.is_ne() {
        Contact::Transversal
    } else if point.on_patch.satisfies(&normal, budget)? {
        Contact::Singular
    } else {
        Contact::Tangent
    })
}
