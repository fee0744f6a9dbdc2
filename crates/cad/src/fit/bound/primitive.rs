//! The distance from a net to a primitive.
//!
//! Each kind has a polynomial that vanishes on it, and that is the distance times a factor which is easy
//! to bound from below. They are written in the primitive's own axes, with height h along its axis and
//! distance ρ from it, in forms that lose no more to cancellation than the primitive's numbers do to rounding.

use luroth_arith::{Budget, Result};

use super::{Bound, Target, axis_to_halve, distance_to_zero};
use crate::fit::primitive::Primitive;
use crate::float::enclosure::Frame;
use crate::float::function::{Function, Functions};
use crate::float::interval::{self, Interval, IntervalVector};
use crate::float::net::Net;
use crate::float::vector::{Vector, perpendicular};

/// A valid primitive in the frame of some shapes.
pub(in crate::fit) struct PrimitiveTarget {
    /// Its radii are exact, and its origin is rounded.
    local: Primitive,
    /// Two unit vectors across its axis, and one along it.
    axes: [IntervalVector; 3],
    /// The coordinates of the frame's origin in those axes.
    offsets: IntervalVector,
    /// Of a cone's half angle.
    sine_cosine: (Interval, Interval),
}

/// A net in a primitive's axes.
struct InAxes<'a> {
    functions: Functions<'a>,
    across: [Function; 2],
    height: Function,
}

impl PrimitiveTarget {
    pub(in crate::fit) fn new(primitive: &Primitive, frame: Frame) -> Self {
        let axis = primitive.axis().unwrap_or([0.0, 0.0, 1.0]);
        let first = if let Primitive::Ellipse { major_axis, .. } = *primitive {
            major_axis
        } else {
            perpendicular(axis)
        };
        let [axis, first] = [axis, first].map(|vector| vector.map(Interval::from));
        let second = interval::cross(axis, first);
        let axes = [interval::cross(second, axis), second, axis].map(interval::direction);
        let origin = frame.enclose(primitive.origin());
        Self {
            local: primitive.moved(frame.to_local(primitive.origin()), 1.0 / frame.unit),
            axes,
            offsets: axes.map(|axis| -interval::dot(axis, origin)),
            sine_cosine: match *primitive {
                Primitive::Cone { half_angle, .. } => Interval::sin_cos(half_angle),
                _ => (Interval::ZERO, Interval::ONE),
            },
        }
    }

    /// More than the error of [`estimate`](Target::estimate) at a point of the shapes.
    pub(in crate::fit) fn estimate_error(&self, point: Vector) -> f64 {
        let lengths = self
            .local
            .origin()
            .into_iter()
            .chain(point)
            .chain(self.local.radius())
            .chain(self.local.minor_radius());
        32.0 * f64::EPSILON * lengths.map(f64::abs).sum::<f64>()
    }
}

impl Target for PrimitiveTarget {
    fn bound(&self, net: &Net, budget: &Budget) -> Result<Bound> {
        let order = match self.local {
            Primitive::Plane { .. } => 1,
            Primitive::Torus { .. } => 4,
            _ => 2,
        };
        let functions = Functions::new(net, order, budget)?;
        let [a, b, height] = [0, 1, 2].map(|k| functions.affine(self.axes[k], self.offsets[k]));
        let net = InAxes { functions, across: [a, b], height };
        match self.local {
            Primitive::Line { .. } => {
                Ok(net.bound(norm(net.across.each_ref().map(Function::range)), &net.across.each_ref(), None))
            }
            Primitive::Circle { radius, .. } => net.beside_circle(radius.into()),
            Primitive::Ellipse { radius, minor_radius, .. } => {
                net.beside_ellipse(radius.into(), minor_radius.into())
            }
            Primitive::Plane { .. } => Ok(net.bound(net.height.range().magnitude(), &[&net.height], None)),
            Primitive::Sphere { radius, .. } => {
                let square = net.functions.sum(&[net.rho_squared()?, net.height_squared()?], Interval::ZERO);
                Ok(net.beside_round(&square, radius.into()))
            }
            Primitive::Cylinder { radius, .. } => Ok(net.beside_round(&net.rho_squared()?, radius.into())),
            Primitive::Cone { .. } => net.beside_cone(self.sine_cosine),
            Primitive::Torus { radius, minor_radius, .. } => {
                net.beside_torus(radius.into(), minor_radius.into())
            }
        }
    }

    fn estimate(&self, point: Vector) -> f64 {
        self.local.distance(point)
    }
}

fn norm([a, b]: [Interval; 2]) -> f64 {
    (a.square() + b.square()).sqrt().high
}

impl InAxes<'_> {
    fn bound(&self, distance: f64, residuals: &[&Function], slope: Option<&Function>) -> Bound {
        let residuals: Vec<_> = residuals.iter().map(|f| self.functions.control_values(f)).collect();
        Bound {
            distance,
            axis: axis_to_halve(&residuals, slope.map(|f| self.functions.control_values(f)).as_ref()),
        }
    }

    fn rho_squared(&self) -> Result<Function> {
        Ok(self.functions.sum(
            &[self.functions.square(&self.across[0])?, self.functions.square(&self.across[1])?],
            Interval::ZERO,
        ))
    }

    fn height_squared(&self) -> Result<Function> {
        self.functions.square(&self.height)
    }

    /// From a sphere or a cylinder, given the `square` of the distance from its centre or axis.
    fn beside_round(&self, square: &Function, radius: Interval) -> Bound {
        self.bound((square.range().sqrt() - radius).magnitude(), &[square], None)
    }

    fn beside_circle(&self, radius: Interval) -> Result<Bound> {
        let square = self.rho_squared()?;
        Ok(self.bound(norm([square.range().sqrt() - radius, self.height.range()]), &[&square], None))
    }

    /// In the plane, G = x²/a² + y²/b² − 1 has a second derivative of at most 2/b². Moving toward the
    /// centre or away from it gives a second bound, which needs no slope.
    fn beside_ellipse(&self, a: Interval, b: Interval) -> Result<Bound> {
        let squares = [self.functions.square(&self.across[0])?, self.functions.square(&self.across[1])?];
        let inverses = [a, b].map(|radius| Interval::ONE / radius.square());
        let level = self.functions.combination(2, inverses.into_iter().zip(&squares), Interval::ZERO);
        let half_slope_squared = self.functions.combination(
            2,
            inverses.map(Interval::square).into_iter().zip(&squares),
            Interval::ZERO,
        );
        let twice = |value: Interval| value + value;
        let along_gradient = distance_to_zero(
            (level.range() - Interval::ONE).magnitude(),
            twice(half_slope_squared.range().sqrt()).low,
            twice(inverses[1]).high,
        );
        let along_radius = ((level.range().sqrt() - Interval::ONE) * a).magnitude();
        Ok(self.bound(norm([along_gradient.min(along_radius).into(), self.height.range()]), &[&level], None))
    }

    /// Q = (ρ cos)² − (h sin)² is the product of ρ cos − h sin, which is the distance where h ≥ 0, and of
    /// ρ cos + h sin, which is larger. Near the apex, where that fails, the ranges of ρ and h are narrow enough. A
    /// point behind the apex has ρ sin < −h cos, and is nearest to the apex itself.
    fn beside_cone(&self, (sine, cosine): (Interval, Interval)) -> Result<Bound> {
        let (rho_squared, height) = (self.rho_squared()?, self.height.range());
        let terms = [(cosine.square(), &rho_squared), (-sine.square(), &self.height_squared()?)];
        let quadric = self.functions.combination(2, terms, Interval::ZERO);
        let size = Interval::from(quadric.range().magnitude());
        let rho = rho_squared.range().sqrt();
        let from_quadric = size.sqrt().high.min((size / (rho * cosine + height * sine)).high);
        let depth = (-height).not_negative();
        let from_apex = norm([rho, depth]).min((depth / sine).high);
        let from_ranges =
            (rho * cosine - height * sine).magnitude().max(if height.low < 0.0 { from_apex } else { 0.0 });
        let distance = if height.low >= 0.0 { from_quadric.min(from_ranges) } else { from_ranges };
        Ok(self.bound(distance, &[&quadric], Some(&self.height)))
    }

    /// With G = ρ² + h² + R² − r², the quartic F = G² − 4R²ρ² is the product of G ± 2Rρ. Each factor is
    /// s² − r² for the distance s from the centre of one of the two circles in the point's meridian plane,
    /// and the larger has the size |G| + 2Rρ.
    fn beside_torus(&self, major: Interval, minor: Interval) -> Result<Bound> {
        let functions = &self.functions;
        let squares = [self.rho_squared()?, self.height_squared()?];
        let g = functions.sum(&squares, major.square() - minor.square());
        let diameter = major + major;
        let (base, correction) = if major.low > 2.0 * minor.high {
            // On a thin torus, F = (ρ² + h² − R² − r²)² + 4R²(h² − r²) has far smaller terms.
            let base = functions.sum(&squares, -major.square() - minor.square());
            (base, (diameter.square(), functions.sum(&squares[1..], -minor.square())))
        } else {
            (g.clone(), (-diameter.square(), squares[0].clone()))
        };
        let (factor, correction) = correction;
        let terms = [
            (Interval::ONE, &functions.square(&base)?),
            (factor, &functions.product(&correction, &functions.one(2))?),
        ];
        let quartic = functions.combination(4, terms, Interval::ZERO);

        let size = Interval::from(quartic.range().magnitude());
        let larger = g.range().abs() + diameter * squares[0].range().sqrt();
        let smaller = Interval::from(size.sqrt().high.min((size / larger).high));
        let distance = (smaller / (minor + (minor.square() - smaller).sqrt())).high;
        Ok(self.bound(distance, &[&quartic], Some(&squares[0])))
    }
}

#[cfg(test)]
mod tests {
    use luroth_arith::internal::Random;

    use super::*;
    use crate::float::enclosure::Enclosure;
    use crate::float::vector::{add_scaled, scale};
    use crate::{BezierCurve, ControlPoints, Conversion};

    /// Short segments all around each kind, and through its singular points. No bound may be below the distance,
    /// and next to the primitive none may be far above it.
    #[test]
    fn a_bound_is_above_the_distance_and_close_to_it() {
        let (origin, axis, major_axis, budget) =
            ([0.1, -0.2, 0.3], [1.0, 2.0, 2.0], [2.0, 1.0, -1.9], Budget::default());
        let torus = |radius, minor_radius| Primitive::Torus { origin, axis, radius, minor_radius };
        let unit = ControlPoints::new([[-1.0, 0.0, 0.0], [1.0, 0.0, 0.0]], Conversion::Exact).unwrap();
        let frame =
            Enclosure::of_all(&[(&BezierCurve::new(unit).unwrap()).into()], &budget).unwrap()[0].frame;
        let mut random = Random::new(1);
        let mut vector = |size: f64| [(); 3].map(|()| size * random.signed(1000) as f64 / 1000.0);
        for primitive in [
            Primitive::Line { origin, axis },
            Primitive::Circle { origin, axis, radius: 0.7 },
            Primitive::Ellipse { origin, axis, major_axis, radius: 0.9, minor_radius: 0.3 },
            Primitive::Plane { origin, axis },
            Primitive::Sphere { origin, radius: 0.7 },
            Primitive::Cylinder { origin, axis, radius: 0.4 },
            Primitive::Cone { origin, axis, half_angle: 0.4 },
            Primitive::Cone { origin, axis, half_angle: 1.5 },
            torus(0.7, 0.2),
            torus(0.5, 0.5),
            torus(0.2, 0.6),
        ] {
            let (target, mut tight) = (PrimitiveTarget::new(&primitive, frame), 0);
            for case in 0..4000 {
                let start = add_scaled(origin, 1.0, vector([1.0, 0.02][case % 8 / 7]));
                let ends = [start, add_scaled(start, 1.0, vector([1e-9, 0.1][case % 2]))];
                let points =
                    ends.map(|end| scale(end, 1.0 / frame.unit)).map(|[x, y, z]| [x, y, z, 1.0]).to_vec();
                let bound =
                    target.bound(&Net { degrees: [1, 0], points }, &budget).unwrap().distance * frame.unit;
                let distance = primitive.distance(ends[0]).max(primitive.distance(ends[1]));
                assert!(bound >= distance - 1e-15, "{primitive}: {bound} < {distance} at {ends:?}");
                tight += usize::from(bound < 1.2 * distance);
            }
            assert!(tight > 50, "{primitive}: {tight}");
        }
    }
}
