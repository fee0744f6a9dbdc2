//! Primitives in the parameters that suit a fit.
//!
//! Centres and radii run off to infinity as a shape flattens, and a fit crawls after them. So a model is a
//! frame at a point of the primitive among the samples, and curvatures there (Lukács, Martin and Marshall,
//! *Faithful Least-Squares Fitting of Spheres, Cylinders, Cones and Tori for Reliable Segmentation*). Each
//! kind is then the next one with a curvature held at zero.
//!
//! The frame's z is the normal. On a surface x runs along the meridian and y along the parallel. On a curve
//! x is the tangent, and y is the normal of its plane.

use std::array::from_fn;

use super::residual::{FromCircle, Residual, Tilt, Turned};
use crate::fit::primitive::Primitive;
use crate::float::vector::{Vector, add_scaled, cross, direction, dot, perpendicular, scale, sub};

/// A parallel of less curvature than this has an axis in no direction that rounding leaves.
const LEAST_CURVATURE: f64 = 1e-10;

/// A step moves the frame along its axes, turns it about them, and changes the three curvatures.
pub(super) type Step = [f64; 9];
const SHIFT_Y: usize = 1;
const SHIFT_Z: usize = 2;
const TURN_X: usize = 3;
const TURN_Y: usize = 4;
const TURN_Z: usize = 5;
const FIRST: usize = 6;
const SECOND: usize = 7;
const THIRD: usize = 8;

/// A kind of primitive, with what its three curvatures mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Family {
    Line,
    /// The first is its curvature.
    Circle,
    /// With (a, b, c), it is 2z + a(x + bz)² + cz² = 0.
    Ellipse,
    /// The same with c held, for an arc whose best conic is no ellipse.
    LongEllipse,
    Plane,
    /// The first is its curvature.
    Sphere,
    /// For this and the next two: the normal and the geodesic curvature of the parallel, and the curvature
    /// of the meridian.
    Cylinder,
    Cone,
    Torus,
    /// The same for a shape that goes through the axis, on to the meridian's other part. With both parts to
    /// choose from, the points near a mere tip would lead a fit astray.
    CrossingTorus,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Model {
    pub(super) family: Family,
    pub(super) anchor: Vector,
    /// Orthonormal and right-handed.
    pub(super) axes: [Vector; 3],
    pub(super) curvatures: [f64; 3],
}

impl Family {
    pub(super) const CURVES: [Self; 3] = [Self::Line, Self::Circle, Self::Ellipse];
    pub(super) const SURFACES: [Self; 6] =
        [Self::Plane, Self::Sphere, Self::Cylinder, Self::Cone, Self::Torus, Self::CrossingTorus];

    /// The entries of a step that change the primitive.
    pub(super) fn freedoms(self) -> &'static [usize] {
        const CURVE: &[usize] = &[SHIFT_Y, SHIFT_Z, TURN_Y, TURN_Z, TURN_X, FIRST, SECOND, THIRD];
        const SURFACE: &[usize] = &[SHIFT_Z, TURN_X, TURN_Y, FIRST, TURN_Z, SECOND, THIRD];
        match self {
            Self::Line => &CURVE[..4],
            Self::Circle => &CURVE[..6],
            Self::LongEllipse => &CURVE[..7],
            Self::Ellipse => CURVE,
            Self::Plane => &SURFACE[..3],
            Self::Sphere => &SURFACE[..4],
            Self::Cylinder => &SURFACE[..5],
            Self::Cone => &SURFACE[..6],
            Self::Torus | Self::CrossingTorus => SURFACE,
        }
    }

    fn is_curve(self) -> bool {
        matches!(self, Self::Line | Self::Circle | Self::Ellipse | Self::LongEllipse)
    }
}

impl Model {
    /// A model without curvature, whose x is as near to `along` as a right angle with `normal` allows.
    pub(super) fn flat(family: Family, anchor: Vector, normal: Vector, along: Vector) -> Self {
        let z = direction(normal);
        let y = Some(direction(cross(z, along))).filter(|y| *y != [0.0; 3]);
        let y = y.unwrap_or_else(|| perpendicular(z));
        let x = direction(cross(y, z));
        Self { family, anchor, axes: [x, cross(z, x), z], curvatures: [0.0; 3] }
    }

    #[inline]
    pub(super) fn in_frame(&self, point: Vector) -> Vector {
        let offset = sub(point, self.anchor);
        self.axes.map(|axis| dot(axis, offset))
    }

    fn in_space(&self, [x, y, z]: Vector) -> Vector {
        add_scaled(add_scaled(scale(self.axes[0], x), y, self.axes[1]), z, self.axes[2])
    }

    pub(super) fn stepped(&self, step: &Step) -> Self {
        let (shift, turn) =
            (self.in_space(from_fn(|k| step[k])), self.in_space(from_fn(|k| step[TURN_X + k])));
        // Cayley's rotation, which agrees with the turn to second order.
        let share = 1.0 / (1.0 + 0.25 * dot(turn, turn));
        let turned = |axis: Vector| {
            add_scaled(axis, share, add_scaled(cross(turn, axis), 0.5, cross(turn, cross(turn, axis))))
        };
        let moved = Self::flat(
            self.family,
            add_scaled(self.anchor, 1.0, shift),
            turned(self.axes[2]),
            turned(self.axes[0]),
        );
        Self { curvatures: from_fn(|k| self.curvatures[k] + step[FIRST + k]), ..moved }
    }

    /// Calls `visit` with the index of each point and its residual. On a curve, and behind a cone's apex, there are two
    /// at right angles.
    #[inline]
    pub(super) fn for_each_residual(&self, points: &[Vector], mut visit: impl FnMut(usize, Residual)) {
        let tilt = self.tilt();
        for (index, point) in points.iter().map(|&point| self.in_frame(point)).enumerate() {
            visit(index, self.residual(point, &tilt));
            if self.family.is_curve() {
                visit(index, Residual::new(point[1], point, [0.0, 1.0, 0.0], [0.0; 3]));
            } else if self.family == Family::Cone {
                self.behind_apex(point, &tilt).into_iter().for_each(|residual| visit(index, residual));
            }
        }
    }

    pub(super) fn distance(&self, point: Vector) -> f64 {
        let mut square = 0.0;
        self.for_each_residual(&[point], |_, residual| square += residual.value * residual.value);
        square.sqrt()
    }

    #[inline]
    fn residual(&self, point @ [x, y, z]: Vector, tilt: &Tilt) -> Residual {
        let [a, b, c] = self.curvatures;
        match self.family {
            Family::Line | Family::Plane => Residual::new(z, point, [0.0, 0.0, 1.0], [0.0; 3]),
            Family::Circle | Family::Sphere => {
                let y = if self.family == Family::Sphere { y } else { 0.0 };
                let circle = FromCircle::new(a, z, (x * x + y * y).sqrt());
                let per_radii = 1.0 / (1.0 + a * circle.value).max(f64::MIN_POSITIVE);
                Residual::new(
                    circle.value,
                    point,
                    [a * x * per_radii, a * y * per_radii, circle.by_normal],
                    [circle.by_curvature, 0.0, 0.0],
                )
            }
            Family::Ellipse | Family::LongEllipse => {
                // The value over the gradient is the distance to first order.
                let sheared = x + b * z;
                let gradient = [a * sheared, 0.0, 1.0 + a * b * sheared + c * z];
                let per_slope = 1.0 / dot(gradient, gradient).sqrt().max(f64::MIN_POSITIVE);
                let value = (z + 0.5 * (a * sheared * sheared + c * z * z)) * per_slope;
                Residual::new(
                    value,
                    point,
                    scale(gradient, per_slope),
                    scale([0.5 * sheared * sheared, a * sheared * z, 0.5 * z * z], per_slope),
                )
            }
            Family::Cylinder | Family::Cone | Family::Torus | Family::CrossingTorus => {
                self.revolved_residual(point, tilt)
            }
        }
    }

    /// Turns the point about the axis into the anchor's meridian plane, and measures it from the meridian there.
    #[inline]
    fn revolved_residual(&self, point: Vector, tilt: &Tilt) -> Residual {
        let measured =
            |turned: Turned| (FromCircle::new(self.curvatures[2], turned.normal, turned.along), turned);
        let mut nearest = measured(Turned::new(point, tilt, false));
        if self.family == Family::CrossingTorus {
            let opposite = measured(Turned::new(point, tilt, true));
            nearest =
                std::cmp::min_by(nearest, opposite, |(a, _), (b, _)| a.value.abs().total_cmp(&b.value.abs()));
        }
        let (from_meridian, turned) = nearest;
        turned.residual(&from_meridian, tilt)
    }

    /// How far along a cone's meridian a point is behind the apex, if it is.
    #[inline]
    fn behind_apex(&self, point: Vector, tilt: &Tilt) -> Option<Residual> {
        let (turned, geodesic) = (Turned::new(point, tilt, false), self.curvatures[1]);
        (1.0 + geodesic * turned.along < 0.0).then(|| {
            let overshoot = FromCircle {
                value: turned.along + 1.0 / geodesic,
                by_normal: 0.0,
                by_tangent: 1.0,
                by_curvature: 0.0,
            };
            let mut residual = turned.residual(&overshoot, tilt);
            residual.slopes[SECOND] -= 1.0 / (geodesic * geodesic);
            residual
        })
    }

    fn tilt(&self) -> Tilt {
        let [normal, geodesic, _] = self.curvatures;
        let curvature = (normal * normal + geodesic * geodesic).sqrt();
        if curvature < LEAST_CURVATURE {
            return Tilt { sine: 0.0, cosine: 1.0, curvature: LEAST_CURVATURE };
        }
        Tilt { sine: geodesic / curvature, cosine: normal / curvature, curvature }
    }

    /// Its numbers may be infinite or NaN where the model is degenerate.
    pub(super) fn primitive(&self) -> Primitive {
        let ([x, y, z], [first, _, meridian]) = (self.axes, self.curvatures);
        let centre_of = |curvature: f64| add_scaled(self.anchor, -1.0 / curvature, z);
        let Tilt { sine, cosine, curvature } = self.tilt();
        let (outward, axis) = (self.in_space([sine, 0.0, cosine]), self.in_space([cosine, 0.0, -sine]));
        let on_axis = add_scaled(self.anchor, -1.0 / curvature, outward);
        match self.family {
            Family::Line => Primitive::Line { origin: self.anchor, axis: x },
            Family::Circle => {
                Primitive::Circle { origin: centre_of(first), axis: y, radius: 1.0 / first.abs() }
            }
            Family::Ellipse | Family::LongEllipse => self.ellipse(),
            Family::Plane => Primitive::Plane { origin: self.anchor, axis: z },
            Family::Sphere => Primitive::Sphere { origin: centre_of(first), radius: 1.0 / first.abs() },
            Family::Cylinder => Primitive::Cylinder { origin: on_axis, axis, radius: 1.0 / curvature },
            Family::Cone => Primitive::Cone {
                origin: add_scaled(self.anchor, -1.0 / (curvature * sine), x),
                axis: scale(axis, (sine * cosine).signum()),
                half_angle: sine.abs().atan2(cosine.abs()),
            },
            Family::Torus | Family::CrossingTorus => Primitive::Torus {
                origin: add_scaled(on_axis, sine / meridian, axis),
                axis,
                radius: (1.0 / curvature - cosine / meridian).abs(),
                minor_radius: 1.0 / meridian.abs(),
            },
        }
    }

    /// About its centre, the conic is ac(x + bz)² + c²z² = 1.
    fn ellipse(&self) -> Primitive {
        let [a, b, c] = self.curvatures;
        let [xx, xz, zz] = [a * c, a * b * c, a * b * b * c + c * c];
        let larger = xx.midpoint(zz) + (0.5 * (xx - zz)).hypot(xz);
        let lesser = (a * c * c * c / larger).min(larger);
        let major = if xx >= zz { [-xz, 0.0, larger - zz] } else { [larger - xx, 0.0, -xz] };
        Primitive::Ellipse {
            origin: add_scaled(self.anchor, 1.0 / c, self.in_space([b, 0.0, -1.0])),
            axis: self.axes[1],
            major_axis: if major == [0.0; 3] { self.axes[0] } else { direction(self.in_space(major)) },
            radius: 1.0 / lesser.sqrt(),
            minor_radius: 1.0 / larger.sqrt(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn models() -> impl Iterator<Item = Model> {
        let curvatures = |family| match family {
            Family::Cylinder => [-0.8, 0.0, 0.0],
            Family::Cone => [0.8, -0.5, 0.0],
            _ => [0.8, -0.5, 1.7],
        };
        let model = move |family| Model {
            curvatures: curvatures(family),
            ..Model::flat(family, [0.1, 0.2, 0.3], [1.0, 2.0, 2.0], [1.0, 0.0, 0.0])
        };
        Family::CURVES.into_iter().chain(Family::SURFACES).map(model)
    }

    /// A point of the model some way from the anchor, by Newton's steps.
    fn point_of(model: &Model) -> Vector {
        let mut point = add_scaled(model.anchor, 1.0, model.in_space([0.3, 0.2, 0.0]));
        for _ in 0..20 {
            model.for_each_residual(&[point], |_, Residual { value, slopes }| {
                point = add_scaled(point, value, model.in_space(from_fn(|k| slopes[k])));
            });
        }
        point
    }

    #[test]
    fn slopes_are_the_derivatives_of_the_residuals() {
        for model in models() {
            let residuals = |model: &Model, point| {
                let mut all = Vec::new();
                model.for_each_residual(&[point], |_, residual| all.push(residual));
                all
            };
            for &entry in model.family.freedoms() {
                let (point, moved) =
                    (point_of(&model), model.stepped(&from_fn(|k| if k == entry { 1e-7 } else { 0.0 })));
                for (before, after) in residuals(&model, point).iter().zip(residuals(&moved, point)) {
                    assert!(
                        ((after.value - before.value) / 1e-7 - before.slopes[entry]).abs() < 1e-6,
                        "{model:?} {entry}"
                    );
                }
            }
        }
    }

    #[test]
    fn a_model_and_its_primitive_have_the_same_points() {
        for model in models() {
            assert!(model.primitive().distance(point_of(&model)) < 1e-14, "{model:?}");
            assert!(model.primitive().require_valid().is_ok());
        }
    }
}
