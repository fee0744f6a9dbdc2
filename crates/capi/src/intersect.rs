//! Where curves, lines and rays meet shapes.

use luroth::cad::{Contact, MeetingPoint, Meetings};

use crate::budget::LurothBudget;
use crate::pointers::{In, Out};
use crate::shape::{LurothLocator, LurothShape, padded};
use crate::status::{Failure, LurothStatus, guarded};

/// How two shapes meet at a point. Later versions may add values.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum LurothContact {
    /// At an angle.
    Transversal = 0,
    /// With a common tangent.
    Tangent = 1,
    /// Where a surface's parametrization has no normal, or a curve is at rest.
    Singular = 2,
}

/// A point at which a curve meets a shape. What a curve or the plane does not have is 0.
#[repr(C)]
#[derive(Debug)]
pub struct LurothCrossing {
    /// The index of the shape in its locator, and otherwise 0.
    pub shape: usize,
    /// The parameter on the curve.
    pub first: f64,
    /// Those on the shape.
    pub second: [f64; 2],
    /// The curve's point.
    pub point: [f64; 3],
    /// From there to the shape's; 0 with no tolerance.
    pub distance: f64,
    /// How they meet.
    pub contact: LurothContact,
}

/// The crossings and the overlaps of a curve with some shapes, each by rising parameter on the curve.
///
/// With a tolerance of 0 they are those of the exact shapes. With more, each connected set of parameters whose points
/// are within it is one answer. A crossing at a knot or a pole comes once, and an overlap runs on across knots.
#[derive(Debug)]
pub struct LurothMeetings(Meetings);

impl From<&MeetingPoint> for LurothCrossing {
    fn from(found: &MeetingPoint) -> Self {
        let contact = match found.contact() {
            Contact::Transversal => LurothContact::Transversal,
            Contact::Tangent => LurothContact::Tangent,
            _ => LurothContact::Singular,
        };
        Self {
            shape: found.shape(),
            first: found.first(),
            second: padded(found.second()),
            point: padded(found.point()),
            distance: found.distance(),
            contact,
        }
    }
}

/// Where a curve meets another curve or a surface. If `other` is null, where it meets itself.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_intersect(
    curve: In<LurothShape>,
    other: In<LurothShape>,
    tolerance: f64,
    budget: In<LurothBudget>,
    meetings: Out<*mut LurothMeetings>,
) -> LurothStatus {
    guarded(|| {
        meetings.require()?;
        let (curve, budget) = (curve.get()?.shape(), &budget.start());
        meetings.give(LurothMeetings(match other.optional() {
            Some(other) => curve.intersect(other.shape(), tolerance, budget)?,
            None => curve.self_intersections(tolerance, budget)?,
        }));
        Ok(())
    })
}

/// Where a curve meets the shapes of a locator.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_locator_intersect(
    locator: In<LurothLocator>,
    curve: In<LurothShape>,
    tolerance: f64,
    budget: In<LurothBudget>,
    meetings: Out<*mut LurothMeetings>,
) -> LurothStatus {
    guarded(|| {
        meetings.require()?;
        meetings.give(LurothMeetings(locator.get()?.0.intersect(
            curve.get()?.shape(),
            tolerance,
            &budget.start(),
        )?));
        Ok(())
    })
}

/// The same for the points origin + t·direction with t from `start` to `end`, which may be infinite.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_locator_intersect_line(
    locator: In<LurothLocator>,
    origin: In<f64>,
    direction: In<f64>,
    dimension: usize,
    start: f64,
    end: f64,
    tolerance: f64,
    budget: In<LurothBudget>,
    meetings: Out<*mut LurothMeetings>,
) -> LurothStatus {
    guarded(|| {
        meetings.require()?;
        let (origin, direction) = (origin.slice(dimension)?, direction.slice(dimension)?);
        meetings.give(LurothMeetings(locator.get()?.0.intersect_line(
            origin,
            direction,
            [start, end],
            tolerance,
            &budget.start(),
        )?));
        Ok(())
    })
}

/// The first point of the ray origin + t·direction, with t ≥ 0, that is on a shape. `hit` is written only if `found`.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_first_hit(
    locator: In<LurothLocator>,
    origin: In<f64>,
    direction: In<f64>,
    dimension: usize,
    tolerance: f64,
    budget: In<LurothBudget>,
    hit: Out<LurothCrossing>,
    found: Out<bool>,
) -> LurothStatus {
    guarded(|| {
        hit.require().and(found.require())?;
        let first = locator.get()?.0.first_hit(
            origin.slice(dimension)?,
            direction.slice(dimension)?,
            tolerance,
            &budget.start(),
        )?;
        found.set(first.is_some());
        hit.fill(first.iter().map(LurothCrossing::from));
        Ok(())
    })
}

/// The number of crossings.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_meetings_crossing_count(meetings: In<LurothMeetings>) -> usize {
    meetings.optional().map_or(0, |meetings| meetings.0.crossings().len())
}

/// The number of overlaps.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_meetings_overlap_count(meetings: In<LurothMeetings>) -> usize {
    meetings.optional().map_or(0, |meetings| meetings.0.overlaps().len())
}

/// One crossing.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_meetings_crossing(
    meetings: In<LurothMeetings>,
    index: usize,
    crossing: Out<LurothCrossing>,
) -> LurothStatus {
    guarded(|| {
        crossing.require()?;
        crossing.set(
            meetings
                .get()?
                .0
                .crossings()
                .get(index)
                .ok_or_else(|| Failure::invalid("there is no crossing with this index"))?
                .into(),
        );
        Ok(())
    })
}

/// One overlap. `ends` has room for two, and gets its start and its end.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_meetings_overlap(
    meetings: In<LurothMeetings>,
    index: usize,
    ends: Out<LurothCrossing>,
) -> LurothStatus {
    guarded(|| {
        ends.require()?;
        let overlap = meetings
            .get()?
            .0
            .overlaps()
            .get(index)
            .ok_or_else(|| Failure::invalid("there is no overlap with this index"))?;
        ends.fill(overlap.ends().iter().map(LurothCrossing::from));
        Ok(())
    })
}

/// Frees the crossings and overlaps.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_meetings_free(meetings: Out<LurothMeetings>) {
    meetings.free();
}
