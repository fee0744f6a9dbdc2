//! Where curves that are cut into parts cross each other.

use luroth::{Budget, Result};
use luroth_cad::{BezierCurve, Locator, MeetingPoint, MeetingRange, Meetings};
use luroth_poly::internal::methods::*;

/// A shared stretch of fewer tolerances than about this is reported as a crossing.
const SHORTEST_OVERLAP: f64 = 12.0;

/// Where the parts of each curve meet those of the others. Two parts also meet where an overlap goes on in the next part, and at
/// `missing` points, which are no crossings.
pub(super) fn crossings(
    curves: &[Vec<BezierCurve>],
    missing: &[[f64; 2]],
    tolerance: f64,
    touching: f64,
    budget: &Budget,
) -> Result<Vec<[f64; 2]>> {
    let (mut points, mut excluded) = (Vec::new(), missing.to_vec());
    let point = |meeting: &MeetingPoint| [meeting.point()[0], meeting.point()[1]];
    for (index, parts) in curves.iter().enumerate().skip(1).filter(|(_, parts)| !parts.is_empty()) {
        let locator = Locator::new(parts, budget)?;
        for earlier in &curves[..index] {
            let meetings = earlier.iter().map(|part| locator.intersect(part, tolerance, budget)).try_vec()?;
            excluded.truncate(missing.len());
            excluded
                .extend(meetings.iter().flat_map(Meetings::overlaps).flat_map(MeetingRange::ends).map(point));
            let is_apart = |[x, y]: &[f64; 2]| {
                excluded
                    .iter()
                    .all(|end| (end[0] - x).hypot(end[1] - y) > SHORTEST_OVERLAP * tolerance + touching)
            };
            points.extend(meetings.iter().flat_map(Meetings::crossings).map(point).filter(is_apart));
        }
    }
    Ok(points)
}
