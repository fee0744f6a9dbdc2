//! A parallel projection, with the z axis upwards.

use super::window::Window;

pub(super) type Vector = [f64; 3];

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub(super) struct Camera {
    /// To the right, upwards, and towards the eye.
    pub(super) frame: [Vector; 3],
    pub(super) window: Window,
    /// How far towards the eye the rays start.
    depth: f64,
}

impl Camera {
    /// One that shows the `points` from these angles in degrees, and stands before all of the `hull`.
    pub(super) fn new([around, up]: [f64; 2], points: &[Vector], hull: &[Vector]) -> Option<Self> {
        let ((sine, cosine), (height, level)) = (around.to_radians().sin_cos(), up.to_radians().sin_cos());
        let frame = [
            [-sine, cosine, 0.0],
            [-height * cosine, -height * sine, level],
            [level * cosine, level * sine, height],
        ];
        let window =
            Window::around(points.iter().map(|point| [dot(point, &frame[0]), dot(point, &frame[1])]), false)?;
        let [left, right] = window.ranges()[0];
        let nearest =
            points.iter().chain(hull).map(|point| dot(point, &frame[2])).fold(f64::NEG_INFINITY, f64::max);
        Some(Self { frame, window, depth: nearest + (right - left) })
    }

    pub(super) fn pixel(&self, point: &[f64]) -> [f64; 2] {
        self.window.pixel([dot(point, &self.frame[0]), dot(point, &self.frame[1])])
    }

    /// The origin and the direction of the ray so many pixels from the frame's corner.
    pub(super) fn ray(&self, offset: [f64; 2]) -> [Vector; 2] {
        let ([x, y], [right, up, back]) = (self.window.point(offset), self.frame);
        [
            [0, 1, 2].map(|axis| x * right[axis] + y * up[axis] + self.depth * back[axis]),
            back.map(|value| -value),
        ]
    }
}
