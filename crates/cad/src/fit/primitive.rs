//! The simple curves and surfaces of CAD.

use std::f64::consts::FRAC_PI_2;
use std::fmt;

use luroth_arith::Result;

use crate::check::invalid;
use crate::float::rounded::LARGEST;
use crate::float::vector::{Vector, add_scaled, cross, direction, dot, norm, sub};

/// A whole line, conic or elementary surface, which has no border.
///
/// Each stands for the set that its numbers define exactly, once its directions are scaled to length 1.
/// In the plane, z is 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Primitive {
    /// A line.
    Line {
        /// A point of it.
        origin: [f64; 3],
        /// Its direction.
        axis: [f64; 3],
    },
    /// A circle.
    Circle {
        /// Its centre.
        origin: [f64; 3],
        /// The normal of its plane.
        axis: [f64; 3],
        /// Its radius.
        radius: f64,
    },
    /// An ellipse.
    Ellipse {
        /// Its centre.
        origin: [f64; 3],
        /// The normal of its plane.
        axis: [f64; 3],
        /// The direction of its major axis, once that is projected into the plane.
        major_axis: [f64; 3],
        /// Half of its major axis.
        radius: f64,
        /// Half of its minor axis.
        minor_radius: f64,
    },
    /// A plane.
    Plane {
        /// A point of it.
        origin: [f64; 3],
        /// Its normal.
        axis: [f64; 3],
    },
    /// A sphere.
    Sphere {
        /// Its centre.
        origin: [f64; 3],
        /// Its radius.
        radius: f64,
    },
    /// A circular cylinder.
    Cylinder {
        /// A point of its axis.
        origin: [f64; 3],
        /// The direction of its axis.
        axis: [f64; 3],
        /// Its radius.
        radius: f64,
    },
    /// One nappe of a circular cone.
    Cone {
        /// Its apex.
        origin: [f64; 3],
        /// The direction in which it opens.
        axis: [f64; 3],
        /// The angle between its axis and its lines, in radians.
        half_angle: f64,
    },
    /// All that a circle sweeps about an axis in its plane. If it crosses the axis, that includes the
    /// spindle inside.
    Torus {
        /// Its centre.
        origin: [f64; 3],
        /// The direction of its axis.
        axis: [f64; 3],
        /// The distance from the axis to the circle's centre.
        radius: f64,
        /// The radius of the circle.
        minor_radius: f64,
    },
}

impl Primitive {
    /// Its kind as one word in lower case, such as `cylinder`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Line { .. } => "line",
            Self::Circle { .. } => "circle",
            Self::Ellipse { .. } => "ellipse",
            Self::Plane { .. } => "plane",
            Self::Sphere { .. } => "sphere",
            Self::Cylinder { .. } => "cylinder",
            Self::Cone { .. } => "cone",
            Self::Torus { .. } => "torus",
        }
    }

    /// The `origin` of any kind.
    pub fn origin(&self) -> [f64; 3] {
        *{ *self }.origin_mut()
    }

    /// The `axis` of any kind but a sphere.
    pub fn axis(&self) -> Option<[f64; 3]> {
        match *self {
            Self::Sphere { .. } => None,
            Self::Line { axis, .. }
            | Self::Circle { axis, .. }
            | Self::Ellipse { axis, .. }
            | Self::Plane { axis, .. }
            | Self::Cylinder { axis, .. }
            | Self::Cone { axis, .. }
            | Self::Torus { axis, .. } => Some(axis),
        }
    }

    /// The `radius` of the kinds that have one.
    pub fn radius(&self) -> Option<f64> {
        { *self }.radii_mut().0.copied()
    }

    /// The `minor_radius` of an ellipse or a torus.
    pub fn minor_radius(&self) -> Option<f64> {
        { *self }.radii_mut().1.copied()
    }

    fn origin_mut(&mut self) -> &mut Vector {
        let (Self::Line { origin, .. }
        | Self::Circle { origin, .. }
        | Self::Ellipse { origin, .. }
        | Self::Plane { origin, .. }
        | Self::Sphere { origin, .. }
        | Self::Cylinder { origin, .. }
        | Self::Cone { origin, .. }
        | Self::Torus { origin, .. }) = self;
        origin
    }

    fn radii_mut(&mut self) -> (Option<&mut f64>, Option<&mut f64>) {
        match self {
            Self::Line { .. } | Self::Plane { .. } | Self::Cone { .. } => (None, None),
            Self::Circle { radius, .. } | Self::Sphere { radius, .. } | Self::Cylinder { radius, .. } => {
                (Some(radius), None)
            }
            Self::Ellipse { radius, minor_radius, .. } | Self::Torus { radius, minor_radius, .. } => {
                (Some(radius), Some(minor_radius))
            }
        }
    }

    /// The similar primitive with this origin, and with its radii times `factor`.
    pub(super) fn moved(mut self, origin: Vector, factor: f64) -> Self {
        *self.origin_mut() = origin;
        let (radius, minor_radius) = self.radii_mut();
        radius.into_iter().chain(minor_radius).for_each(|length| *length *= factor);
        self
    }

    /// The distance from a point, in floating point.
    pub fn distance(&self, point: [f64; 3]) -> f64 {
        let (offset, axis) = (sub(point, self.origin()), direction(self.axis().unwrap_or([0.0, 0.0, 1.0])));
        let height = dot(offset, axis);
        let across = add_scaled(offset, -height, axis);
        let from_axis = norm(across);
        match *self {
            Self::Line { .. } => from_axis,
            Self::Circle { radius, .. } => height.hypot(from_axis - radius),
            Self::Ellipse { major_axis, radius, minor_radius, .. } => {
                let minor = direction(cross(axis, major_axis));
                let in_plane = [dot(across, cross(minor, axis)), dot(across, minor)];
                height.hypot(distance_from_ellipse([radius, minor_radius], in_plane))
            }
            Self::Plane { .. } => height.abs(),
            Self::Sphere { radius, .. } => (norm(offset) - radius).abs(),
            Self::Cylinder { radius, .. } => (from_axis - radius).abs(),
            Self::Cone { half_angle, .. } => {
                let (sine, cosine) = half_angle.sin_cos();
                let is_behind_apex = from_axis * sine + height * cosine < 0.0;
                if is_behind_apex { norm(offset) } else { (from_axis * cosine - height * sine).abs() }
            }
            Self::Torus { radius, minor_radius, .. } => {
                let from_tube = |centre: f64| (height.hypot(from_axis - centre) - minor_radius).abs();
                from_tube(radius).min(from_tube(-radius))
            }
        }
    }

    pub(super) fn require_valid(&self) -> Result<()> {
        let is_length = |length: f64| (1.0 / LARGEST..LARGEST).contains(&length);
        let fault = match *self {
            _ if !self.origin().iter().all(|value| value.abs() < LARGEST) => {
                "an origin that is not finite, or past 1e50"
            }
            _ if !self.axis().map(norm).is_none_or(is_length) => "an axis that is zero or not finite",
            _ if !self.radius().into_iter().chain(self.minor_radius()).all(is_length) => {
                "a radius that is not positive and finite"
            }
            Self::Cone { half_angle, .. } if !(half_angle > 0.0 && half_angle <= FRAC_PI_2) => {
                "a half angle that is not between 0 and π/2"
            }
            Self::Ellipse { radius, minor_radius, .. } if minor_radius > radius => {
                "a minor radius above its radius"
            }
            Self::Ellipse { axis, major_axis, .. }
                if !(0.5..2.0).contains(&norm(cross(direction(axis), direction(major_axis)))) =>
            {
                "a major axis that is not across its axis"
            }
            _ => return Ok(()),
        };
        Err(invalid(format!("the {} has {fault}", self.kind())))
    }
}

/// The nearest point of a quarter of an ellipse is where the distance stops falling, and it does so once.
fn distance_from_ellipse([a, b]: [f64; 2], point: [f64; 2]) -> f64 {
    let [x, y] = point.map(f64::abs);
    // By the tangent of half the angle, the quarter runs from 0 to 1.
    let cosine_sine = |t: f64| ((1.0 - t * t) / (1.0 + t * t), 2.0 * t / (1.0 + t * t));
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..64 {
        let middle = f64::midpoint(low, high);
        let (cosine, sine) = cosine_sine(middle);
        let is_falling = (b * sine - y) * b * cosine < (a * cosine - x) * a * sine;
        *if is_falling { &mut low } else { &mut high } = middle;
    }
    let (cosine, sine) = cosine_sine(low);
    (a * cosine - x).hypot(b * sine - y)
}

impl fmt::Display for Primitive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let vector = |[x, y, z]: Vector| format!("({x:?}, {y:?}, {z:?})");
        write!(f, "{}: origin {}", self.kind(), vector(self.origin()))?;
        self.axis().iter().try_for_each(|&axis| write!(f, ", axis {}", vector(axis)))?;
        self.radius().iter().try_for_each(|radius| write!(f, ", radius {radius:?}"))?;
        self.minor_radius().iter().try_for_each(|radius| write!(f, ", minor radius {radius:?}"))?;
        match *self {
            Self::Ellipse { major_axis, .. } => write!(f, ", major axis {}", vector(major_axis)),
            Self::Cone { half_angle, .. } => write!(f, ", half angle {half_angle:?}"),
            _ => Ok(()),
        }
    }
}
