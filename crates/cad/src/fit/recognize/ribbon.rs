//! First guesses for a narrow strip along an arc, such as a thin fillet or a chamfer. Noise can spoil all its
//! normals, so these use its points alone.

use super::model::{Family, Model};
use crate::float::linear::{LeastSquares, centred_axes};
use crate::float::vector::{Vector, add_scaled, cross, direction, distance, dot, norm, scale, sub};

/// A strip is narrow if its section is below this share of its length.
const NARROW: f64 = 0.1;

/// The points of a strip, turned about the axis of its arc into one half-plane.
pub(super) struct Ribbon {
    /// The arc's centre.
    centre: Vector,
    /// Away from the axis in that half-plane, and along the axis.
    axes: [Vector; 2],
    /// The points in those axes, with the middle one first.
    section: Vec<Vector>,
}

/// The centre of the circle that fits points of the xy-plane best, algebraically.
fn circle_centre(points: &[Vector]) -> Vector {
    let mut problem = LeastSquares::new(3, points.len());
    for [x, y, _] in points.iter().map(|&point| sub(point, points[0])) {
        problem.push(1.0, [2.0 * x, 2.0 * y, 1.0], x * x + y * y);
    }
    let unknowns = problem.solve().unknowns;
    [points[0][0] + unknowns[0], points[0][1] + unknowns[1], 0.0]
}

impl Ribbon {
    /// `None` unless the points, of which the first is near the middle, are a narrow strip.
    pub(super) fn new(points: &[Vector]) -> Option<Self> {
        let (centroid, [axis, across, along]) = centred_axes(points.iter().copied());
        let in_plane =
            |&point: &Vector| [along, across, [0.0; 3]].map(|unit| dot(unit, sub(point, centroid)));
        let [x, y, _] = circle_centre(&points.iter().map(in_plane).collect::<Vec<_>>());
        let centre = add_scaled(add_scaled(centroid, x, along), y, across);
        let radial = |point: Vector| cross(axis, cross(sub(point, centre), axis));
        let section: Vec<_> =
            points.iter().map(|&point| [norm(radial(point)), dot(sub(point, centre), axis), 0.0]).collect();
        let extent =
            |points: &[Vector]| points.iter().map(|&point| distance(point, points[0])).fold(0.0, f64::max);
        (extent(&section) < NARROW * extent(points)).then(|| Self {
            centre,
            axes: [direction(radial(points[0])), axis],
            section,
        })
    }

    /// A model about the arc's axis whose meridian follows the section.
    pub(super) fn start(&self, family: Family) -> Model {
        let anchor = self.section[0];
        let (normal, bend) = match family {
            Family::Cylinder => ([1.0, 0.0, 0.0], 0.0),
            Family::Torus => {
                let from_centre = sub(anchor, circle_centre(&self.section));
                (direction(from_centre), 1.0 / norm(from_centre))
            }
            _ => {
                let (_, [.., [x, y, _]]) = centred_axes(self.section.iter().copied());
                ([y, -x, 0.0], 0.0)
            }
        };
        let in_space = |[x, y, _]: Vector| add_scaled(scale(self.axes[0], x), y, self.axes[1]);
        let (point, meridian) =
            (add_scaled(self.centre, 1.0, in_space(anchor)), [-normal[1], normal[0], 0.0]);
        let geodesic = if family == Family::Sphere { 0.0 } else { meridian[0] / anchor[0] };
        Model {
            curvatures: [normal[0] / anchor[0], geodesic, bend],
            ..Model::flat(family, point, in_space(normal), in_space(meridian))
        }
    }
}
