//! First guesses at a primitive, by linear algebra on points and normals.
//!
//! Two views complement each other. The normals of a surface of revolution all meet its axis, which places
//! that axis on a wide patch (Pottmann and Randrup, *Rotational and Helical Surface Approximation for Reverse
//! Engineering*). On a small patch the principal curvatures are the better guide.

use std::array::from_fn;
use std::cell::OnceCell;

use super::model::{Family, Model};
use super::ribbon::Ribbon;
use crate::fit::samples::Sample;
use crate::float::linear::{LeastSquares, centred_axes, eigenvectors, principal_axes};
use crate::float::vector::{Vector, add_scaled, cross, direction, dot, norm, scale, sub};

pub(super) struct Starts<'a> {
    samples: &'a [Sample],
    /// A sample near the middle, with a direction even if the shape has none there.
    anchor: Sample,
    centroid: Vector,
    /// From the direction in which the points reach least to that in which they reach most.
    extents: [Vector; 3],
    revolution_axes: OnceCell<[Line; 2]>,
    principal: OnceCell<[Model; 2]>,
    ribbon: OnceCell<Option<Ribbon>>,
}

#[derive(Clone, Copy)]
struct Line {
    point: Vector,
    direction: Vector,
}

impl<'a> Starts<'a> {
    pub(super) fn new(samples: &'a [Sample], middle: Sample) -> Self {
        let (centroid, extents) = centred_axes(samples.iter().map(|sample| sample.point));
        let directed = [middle].into_iter().chain(samples.iter().copied()).find(Sample::has_direction);
        let anchor = directed.unwrap_or(Sample { direction: extents[0], ..middle });
        Self {
            samples,
            anchor,
            centroid,
            extents,
            revolution_axes: OnceCell::new(),
            principal: OnceCell::new(),
            ribbon: OnceCell::new(),
        }
    }

    /// The likelier ones first.
    pub(super) fn of(&self, family: Family) -> impl Iterator<Item = Model> {
        let is_curved = matches!(family, Family::Sphere | Family::Cylinder | Family::Cone | Family::Torus);
        let ribbon = move || {
            let points = || {
                [&self.anchor].into_iter().chain(self.samples).map(|sample| sample.point).collect::<Vec<_>>()
            };
            self.ribbon.get_or_init(|| Ribbon::new(&points())).as_ref().map(|ribbon| ribbon.start(family))
        };
        self.by_directions(family)
            .into_iter()
            .chain(std::iter::once_with(ribbon).take(usize::from(is_curved)).flatten())
    }

    fn by_directions(&self, family: Family) -> Vec<Model> {
        let (Sample { point, direction }, [thinnest, _, longest]) = (self.anchor, self.extents);
        let about_axis = |index: usize| {
            self.about(family, self.revolution_axes.get_or_init(|| self.revolution_axes())[index])
        };
        let principal = |index: usize| {
            let model = self.principal.get_or_init(|| self.principal_frames())[index];
            let [parallel, _, meridian] = model.curvatures;
            Model {
                family,
                curvatures: [parallel, 0.0, if family == Family::Torus { meridian } else { 0.0 }],
                ..model
            }
        };
        match family {
            Family::Line | Family::Plane => {
                // A shape in the plane then gets a line or a plane with no rounding across it.
                let normal =
                    if family == Family::Line { cross(longest, thinnest) } else { self.facing(thinnest) };
                vec![Model::flat(family, self.centroid, normal, longest)]
            }
            Family::Circle => vec![
                self.bent(Model::flat(family, point, cross(direction, thinnest), direction), [1.0, 0.0, 1.0]),
            ],
            Family::Ellipse | Family::LongEllipse => {
                vec![self.conic(Model::flat(family, point, cross(direction, thinnest), direction))]
            }
            Family::Sphere => vec![self.bent(Model::flat(family, point, direction, longest), [1.0; 3])],
            Family::Cylinder => {
                let [axis, ..] = principal_axes(self.samples.iter().map(|sample| sample.direction));
                vec![self.bent(Model::flat(family, point, direction, axis), [0.0, 1.0, 1.0]), principal(0)]
            }
            Family::Cone => vec![about_axis(0), principal(0)],
            Family::Torus => vec![about_axis(0), principal(1), principal(0), about_axis(1)],
            Family::CrossingTorus => vec![about_axis(0)],
        }
    }

    /// `normal` or its opposite, whichever agrees with the shape's.
    fn facing(&self, normal: Vector) -> Vector {
        scale(normal, 1f64.copysign(dot(normal, self.anchor.direction)))
    }

    fn in_frame(&self, model: &Model) -> impl Iterator<Item = Vector> {
        self.samples.iter().map(|sample| model.in_frame(sample.point))
    }

    /// `model` with the curvature κ for which 2z + κ·(the squares of the `counted` coordinates) is least.
    fn bent(&self, model: Model, counted: Vector) -> Model {
        let pairs =
            self.in_frame(&model).map(|point| (point[2], dot(counted, point.map(|value| value * value))));
        Model { curvatures: [curvature_through(pairs), 0.0, 0.0], ..model }
    }

    fn conic(&self, model: Model) -> Model {
        let mut problem = LeastSquares::new(3, self.samples.len());
        self.in_frame(&model).for_each(|[x, _, z]| problem.push(1.0, [x * x, 2.0 * x * z, z * z], -2.0 * z));
        let unknowns = problem.solve().unknowns;
        let shear = unknowns[1] / unknowns[0];
        Model { curvatures: [unknowns[0], shear, unknowns[2] - shear * unknowns[1]], ..model }
    }

    /// The two lines that come nearest to meeting all normals.
    ///
    /// A line of direction a and moment ā meets the normal n at p where a·(p × n) + ā·n = 0. The best ā is
    /// linear in a, which leaves a quadratic form in a.
    fn revolution_axes(&self) -> [Line; 2] {
        let normals = || self.samples.iter().filter(|sample| sample.has_direction());
        let moment = |sample: &Sample| cross(sub(sample.point, self.centroid), sample.direction);
        let best_moments: [Vector; 3] = from_fn(|k| {
            let mut problem = LeastSquares::new(3, self.samples.len());
            normals().for_each(|sample| problem.push(1.0, sample.direction, -moment(sample)[k]));
            let unknowns = problem.damped(|_, _| 1e-9).solve().unknowns;
            from_fn(|i| unknowns[i])
        });
        let remainder =
            |sample: &Sample| from_fn(|k| moment(sample)[k] + dot(best_moments[k], sample.direction));
        let [first, second, _] = principal_axes(normals().map(remainder));
        [first, second].map(|direction| {
            let moment = (0..3).fold([0.0; 3], |sum, k| add_scaled(sum, direction[k], best_moments[k]));
            Line { point: add_scaled(self.centroid, 1.0, cross(direction, moment)), direction }
        })
    }

    /// The model that has this axis, and touches the shape at the anchor or, if that is near the axis, elsewhere.
    fn about(&self, family: Family, axis: Line) -> Model {
        let radial = |point: Vector| cross(axis.direction, cross(sub(point, axis.point), axis.direction));
        let directed = self.samples.iter().filter(|sample| sample.has_direction());
        let outermost = directed.max_by(|a, b| norm(radial(a.point)).total_cmp(&norm(radial(b.point))));
        let anchor = outermost
            .filter(|far| norm(radial(far.point)) > 10.0 * norm(radial(self.anchor.point)))
            .unwrap_or(&self.anchor);

        let (outward, radius) = (direction(radial(anchor.point)), norm(radial(anchor.point)));
        let parallel = cross(outward, axis.direction);
        let meridian = cross(parallel, anchor.direction);
        let model = Model::flat(family, anchor.point, cross(meridian, parallel), meridian);
        let [sine, _, cosine] = model.axes.map(|frame_axis| dot(frame_axis, outward));
        let in_meridian_plane = |sample: &Sample| {
            let height = dot(sub(sample.point, anchor.point), axis.direction);
            let offset =
                add_scaled(scale(outward, norm(radial(sample.point)) - radius), height, axis.direction);
            (dot(offset, model.axes[2]), dot(offset, offset))
        };
        let with_bend = |bend: f64| Model { curvatures: [cosine / radius, sine / radius, bend], ..model };
        let pairs = self.samples.iter().map(in_meridian_plane);
        match family {
            Family::Torus => with_bend(curvature_through(pairs)),
            // Samples beyond the axis are on the meridian's mirror image, and would spoil a mean.
            Family::CrossingTorus => {
                let singles = pairs
                    .step_by((self.samples.len() / 10) | 1)
                    .map(|pair| with_bend(curvature_through([pair].into_iter())));
                let misfit = |model: &Model| {
                    self.samples.iter().map(|sample| model.distance(sample.point)).sum::<f64>()
                };
                let scored = singles.map(|model| (misfit(&model), model));
                scored.min_by(|(a, _), (b, _)| a.total_cmp(b)).map_or(model, |(_, model)| model)
            }
            _ => with_bend(0.0),
        }
    }

    /// The frames of the principal curvatures at the anchor: with the meridian along the lesser, then the greater.
    /// On the samples that face the anchor's way, the normal changes linearly with the point.
    fn principal_frames(&self) -> [Model; 2] {
        let tangent = Model::flat(Family::Torus, self.anchor.point, self.anchor.direction, self.extents[2]);
        let mut problem = LeastSquares::new(3, 2 * self.samples.len());
        for sample in self.samples.iter().filter(|sample| dot(sample.direction, self.anchor.direction) > 0.3)
        {
            let ([x, y, _], [along, across, _]) =
                (tangent.in_frame(sample.point), tangent.axes.map(|axis| dot(axis, sample.direction)));
            problem.push(1.0, [x, y, 0.0], along);
            problem.push(1.0, [0.0, x, y], across);
        }
        let operator = problem.damped(|_, _| 1e-12).solve().unknowns;
        let curvature =
            |[x, y, _]: Vector| operator[0] * x * x + 2.0 * operator[1] * x * y + operator[2] * y * y;
        let [first, second, _] = eigenvectors([
            [operator[0], operator[1], 0.0],
            [operator[1], operator[2], 0.0],
            [0.0, 0.0, f64::MAX],
        ]);
        let [lesser, greater] =
            if curvature(first).abs() <= curvature(second).abs() { [first, second] } else { [second, first] };
        [(lesser, greater), (greater, lesser)].map(|(meridian, parallel)| {
            let along = add_scaled(scale(tangent.axes[0], meridian[0]), meridian[1], tangent.axes[1]);
            let model = Model::flat(Family::Torus, self.anchor.point, self.anchor.direction, along);
            Model { curvatures: [curvature(parallel), 0.0, curvature(meridian)], ..model }
        })
    }
}

/// The κ for which the sum of (2·height + κ·square)² is least, over pairs of a height and a square.
fn curvature_through(pairs: impl Iterator<Item = (f64, f64)>) -> f64 {
    let add = |(mixed, squares): (f64, f64), (height, square): (f64, f64)| {
        (mixed + height * square, squares + square * square)
    };
    let (mixed, squares) = pairs.fold((0.0, f64::MIN_POSITIVE), add);
    -2.0 * mixed / squares
}
