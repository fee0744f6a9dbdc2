//! Vectors in space. Those in the plane have z = 0.

use std::array::from_fn;

pub(crate) type Vector = [f64; 3];

#[inline]
pub(crate) fn sub(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline]
pub(crate) fn scale(a: Vector, factor: f64) -> Vector {
    [a[0] * factor, a[1] * factor, a[2] * factor]
}

#[inline]
pub(crate) fn add_scaled(a: Vector, factor: f64, b: Vector) -> Vector {
    [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]]
}

#[inline]
pub(crate) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline]
pub(crate) fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline]
pub(crate) fn norm(a: Vector) -> f64 {
    dot(a, a).sqrt()
}

/// The vector of length 1 along `a`, or zero.
#[inline]
pub(crate) fn direction(a: Vector) -> Vector {
    let length = norm(a);
    if length > 0.0 { scale(a, 1.0 / length) } else { [0.0; 3] }
}

#[inline]
pub(crate) fn distance(a: Vector, b: Vector) -> f64 {
    norm(sub(a, b))
}

/// Some vector of length 1 at right angles to `a`.
pub(crate) fn perpendicular(a: Vector) -> Vector {
    direction(cross(a, if a[0].abs() < a[1].abs() { [1.0, 0.0, 0.0] } else { [0.0, 1.0, 0.0] }))
}

/// The greatest absolute value of a coordinate.
#[inline]
pub(crate) fn largest([x, y, z]: Vector) -> f64 {
    x.abs().max(y.abs()).max(z.abs())
}

/// The part of `a` that is across a vector of length 1.
#[inline]
pub(crate) fn across(a: Vector, unit: Vector) -> Vector {
    add_scaled(a, -dot(a, unit), unit)
}

/// The rows of the inverse of a matrix with these columns. If it is singular, they are long but finite.
#[inline]
pub(crate) fn dual_basis([a, b, c]: [Vector; 3]) -> [Vector; 3] {
    let rows = [cross(b, c), cross(c, a), cross(a, b)];
    let (determinant, least) = (dot(a, rows[0]), 1e-30 * largest(a) * largest(b) * largest(c));
    let inverse = 1.0 / determinant.abs().max(least).max(1e-150).copysign(determinant);
    [scale(rows[0], inverse), scale(rows[1], inverse), scale(rows[2], inverse)]
}

/// Two vectors, and one of length 1 that is across both.
#[inline]
pub(crate) fn completed(a: Vector, b: Vector) -> [Vector; 3] {
    let normal = direction(cross(a, b));
    [a, b, if normal == [0.0; 3] { perpendicular(a) } else { normal }]
}

/// With zeros for the coordinates that are missing.
#[inline]
pub(crate) fn padded(values: &[f64]) -> Vector {
    from_fn(|k| values.get(k).copied().unwrap_or(0.0))
}
