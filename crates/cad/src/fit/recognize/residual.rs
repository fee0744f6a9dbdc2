//! Signed distances with their derivatives, in the frame of a model.

use super::model::Step;
use crate::float::vector::{Vector, cross};

/// A signed distance, and its derivatives by the entries of a step.
pub(super) struct Residual {
    pub(super) value: f64,
    pub(super) slopes: Step,
}

/// The signed distance from a circle through the origin, with its derivatives.
pub(super) struct FromCircle {
    pub(super) value: f64,
    pub(super) by_normal: f64,
    pub(super) by_tangent: f64,
    pub(super) by_curvature: f64,
}

/// The direction from the axis to the anchor, in the frame: (sine, 0, cosine).
pub(super) struct Tilt {
    pub(super) sine: f64,
    pub(super) cosine: f64,
    /// One over the anchor's distance from the axis.
    pub(super) curvature: f64,
}

/// A point that has been turned about the axis into the anchor's meridian plane.
pub(super) struct Turned {
    point: Vector,
    /// Before the turn: away from the axis, and along it.
    outward: f64,
    height: f64,
    parallel: FromCircle,
    /// After it: the frame's x and z.
    pub(super) along: f64,
    pub(super) normal: f64,
}

impl FromCircle {
    /// The circle's centre is at −1/`curvature` on the normal. The form holds as that goes to infinity.
    #[inline]
    pub(super) fn new(curvature: f64, normal: f64, tangent: f64) -> Self {
        let (outward, sideways, square) =
            (1.0 + curvature * normal, curvature * tangent, normal * normal + tangent * tangent);
        let radii = (outward * outward + sideways * sideways).sqrt().max(f64::MIN_POSITIVE);
        let (value, per_radii) = ((2.0 * normal + curvature * square) / (1.0 + radii), 1.0 / radii);
        Self {
            value,
            by_normal: outward * per_radii,
            by_tangent: sideways * per_radii,
            by_curvature: 0.5 * (square - value * value) * per_radii,
        }
    }

    /// The same for the point's distance from the centre taken as negative.
    fn opposite(self, curvature: f64) -> Self {
        Self {
            value: -self.value - 2.0 / curvature,
            by_normal: -self.by_normal,
            by_tangent: -self.by_tangent,
            by_curvature: 2.0 / (curvature * curvature) - self.by_curvature,
        }
    }
}

impl Residual {
    /// From the gradient at a point in the frame, and the derivatives by the curvatures.
    #[inline]
    pub(super) fn new(value: f64, point: Vector, gradient: Vector, [a, b, c]: [f64; 3]) -> Self {
        let ([x, y, z], [about_x, about_y, about_z]) = (gradient, cross(gradient, point));
        Self { value, slopes: [-x, -y, -z, about_x, about_y, about_z, a, b, c] }
    }
}

impl Turned {
    /// It ends on the anchor's side of the axis, or on the `opposite` one.
    #[inline]
    pub(super) fn new(
        point @ [x, y, z]: Vector,
        &Tilt { sine, cosine, curvature }: &Tilt,
        opposite: bool,
    ) -> Self {
        let (outward, height) = (x * sine + z * cosine, x * cosine - z * sine);
        let parallel = FromCircle::new(curvature, outward, y);
        let parallel = if opposite { parallel.opposite(curvature) } else { parallel };
        let (along, normal) =
            (parallel.value * sine + height * cosine, parallel.value * cosine - height * sine);
        Self { point, outward, height, parallel, along, normal }
    }

    /// The chain rule, for a distance that is measured in the meridian plane.
    #[inline]
    pub(super) fn residual(
        &self,
        meridian: &FromCircle,
        &Tilt { sine, cosine, curvature }: &Tilt,
    ) -> Residual {
        let Self { point, outward, height, ref parallel, along, normal } = *self;
        let by_radius = meridian.by_tangent * sine + meridian.by_normal * cosine;
        let by_height = meridian.by_tangent * cosine - meridian.by_normal * sine;
        let by_outward = by_radius * parallel.by_normal;
        let gradient = [
            by_outward * sine + by_height * cosine,
            by_radius * parallel.by_tangent,
            by_outward * cosine - by_height * sine,
        ];
        let by_curvature = by_radius * parallel.by_curvature;
        let by_tilt = by_outward * height - by_height * outward + meridian.by_tangent * normal
            - meridian.by_normal * along;
        let across = by_tilt / curvature;
        let by_curvatures = [
            by_curvature * cosine - across * sine,
            by_curvature * sine + across * cosine,
            meridian.by_curvature,
        ];
        Residual::new(meridian.value, point, gradient, by_curvatures)
    }
}
