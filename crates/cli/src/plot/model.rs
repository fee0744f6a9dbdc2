//! The picture of shapes in space, each in the colour of the primitive that it is. Surfaces are shaded by one ray for each pixel.

use luroth::{Budget, Error, ErrorKind, Result};
use luroth_cad::{Locator, Shape};
use luroth_poly::internal::methods::*;
use rayon::prelude::*;
use tiny_skia::{IntSize, Pixmap};

use super::camera::{Camera, Vector, dot};
use super::polyline::polyline;
use super::scene::{Colour, FRAME, GREY, Mark, PALETTE, PAPER, Pen, Scene};
use crate::input::Entry;

const USUAL_VIEW: [f64; 2] = [-55.0, 25.0];
/// As a part of the model's size, unless one is given.
const TOLERANCE: f64 = 1e-6;
/// Towards the lamp, in the camera's frame.
const LAMP: Vector = [-0.36, 0.48, 0.8];
/// A pixel on an outline is the mean of this many rays squared.
const FINER: u32 = 3;

const KINDS: [(&str, Colour); 9] = [
    ("plane", PALETTE[5]),
    ("cylinder", PALETTE[2]),
    ("cone", PALETTE[4]),
    ("sphere", PALETTE[1]),
    ("torus", PALETTE[3]),
    ("line", PALETTE[0]),
    ("circle", [0x00, 0x60, 0x45]),
    ("ellipse", [0x80, 0x30, 0x90]),
    ("other", GREY),
];

struct Surfaces<'a> {
    shapes: Vec<(Shape<'a>, Colour)>,
    locator: Locator,
    camera: &'a Camera,
    budget: &'a Budget,
}

/// The number of the surface that a ray sees, and its light.
type Sight = (Option<usize>, [f64; 3]);

pub(super) fn draw(
    title: &str,
    entries: &[Entry],
    view: Option<[f64; 2]>,
    tolerance: Option<f64>,
    budget: &Budget,
) -> Result<Scene> {
    let shapes = entries.iter().map(Entry::shape).try_vec()?;
    let points = shapes.iter().map(|&shape| samples(shape, budget)).try_vec()?.concat();
    let nets =
        entries.iter().flat_map(|entry| &entry.geometry).flat_map(|geometry| geometry.points().to_f64());
    let hull: Vec<Vector> = nets
        .filter_map(|(point, _)| point.try_into().ok())
        .filter(|point: &Vector| dot(point, point).is_finite())
        .collect();
    let camera = Camera::new(view.unwrap_or(USUAL_VIEW), &points, &hull)
        .ok_or_else(|| Error::new(ErrorKind::TooLarge, "the shapes are too large or too small to draw"))?;
    let tolerance = tolerance.unwrap_or_else(|| usual_tolerance(&points));
    let kinds: Vec<usize> =
        shapes.par_iter().map(|&shape| kind(shape, tolerance, budget)).collect::<Result<_>>()?;

    let mut scene = Scene::new(title);
    let coloured = shapes.iter().zip(&kinds).map(|(&shape, &kind)| (shape, KINDS[kind].1));
    let (curves, surfaces): (Vec<_>, Vec<_>) = coloured.partition(|(shape, _)| shape.domain_f64().len() == 1);
    if !surfaces.is_empty() {
        let locator = Locator::new(surfaces.iter().map(|(shape, _)| *shape), budget)?;
        scene
            .marks
            .push(Mark::Image(Surfaces { shapes: surfaces, locator, camera: &camera, budget }.image()?));
    }
    for (curve, colour) in curves {
        scene.marks.push(Mark::Lines(
            vec![polyline(curve, 64, |point| camera.pixel(point), budget)?],
            Pen::solid(colour, 2.0),
        ));
    }
    for (index, (name, colour)) in KINDS.into_iter().enumerate().filter(|(index, _)| kinds.contains(index)) {
        scene.explain_pen(
            Pen::solid(colour, 12.0),
            &format!("{name} ({})", kinds.iter().filter(|&&kind| kind == index).count()),
        );
    }
    scene.remark(&format!("within {tolerance:e}"));
    Ok(scene)
}

/// A round number, and more than rounding leaves open.
fn usual_tolerance(points: &[Vector]) -> f64 {
    let reach = |from: &Vector| {
        points
            .iter()
            .flat_map(|point| [0, 1, 2].map(|axis| (point[axis] - from[axis]).abs()))
            .fold(0.0, f64::max)
    };
    let tolerance = (TOLERANCE * reach(&points[0])).max(1e-13 * reach(&[0.0; 3])).max(1e-40);
    format!("{tolerance:.0e}").parse().unwrap_or(tolerance)
}

/// Its place among the [`KINDS`].
fn kind(shape: Shape<'_>, tolerance: f64, budget: &Budget) -> Result<usize> {
    let found = shape.recognize(tolerance, budget)?;
    let is_its_own = |(name, _): &(&str, _)| found.is_some_and(|found| found.primitive().kind() == *name);
    Ok(KINDS.iter().position(is_its_own).unwrap_or(KINDS.len() - 1))
}

fn samples(shape: Shape<'_>, budget: &Budget) -> Result<Vec<Vector>> {
    const COUNT: usize = 32;
    budget.check()?;
    let (domain, mut points) = (shape.domain_f64(), Vec::new());
    for index in 0..COUNT * COUNT {
        let steps = if domain.len() == 1 {
            [(index, COUNT * COUNT); 2]
        } else {
            [(index / COUNT, COUNT), (index % COUNT, COUNT)]
        };
        let along = |(&[low, high], (step, count)): (&[f64; 2], _)| {
            high.min(low + (high - low) * step as f64 / (count - 1) as f64)
        };
        let at = shape.evaluate_f64(&domain.iter().zip(steps).map(along).collect::<Vec<_>>())?;
        points.push([0, 1, 2].map(|axis| at.point().get(axis).copied().unwrap_or(0.0)));
    }
    Ok(points)
}

impl Surfaces<'_> {
    fn image(&self) -> Result<Pixmap> {
        let [width, height] = FRAME.map(|length| length as usize);
        let offset = |index: usize, within: [f64; 2]| {
            [(index % width) as f64 + within[0], (index / width) as f64 + within[1]]
        };
        let all = || (0..width * height).into_par_iter();
        let sights: Vec<Sight> =
            all().map(|index| self.sight(offset(index, [0.5; 2]))).collect::<Result<_>>()?;
        let pixel = |index: usize| {
            let (shape, light) = sights[index];
            let differs = |other: usize| sights.get(other).is_some_and(|sight| sight.0 != shape);
            if ![index + 1, index + width, index.wrapping_sub(1), index.wrapping_sub(width)]
                .into_iter()
                .any(differs)
            {
                return Ok(light);
            }
            let within = |part: u32| {
                [part % FINER, part / FINER].map(|step| (f64::from(step) + 0.5) / f64::from(FINER))
            };
            let parts = (0..FINER * FINER).map(|part| self.sight(offset(index, within(part)))).try_vec()?;
            // Darkening the pixels at the border of a face draws that.
            let shade = if parts.iter().any(|part| part.0 != shape) {
                0.7
            } else if shape.is_some() {
                0.85
            } else {
                1.0
            };
            Ok([0, 1, 2].map(|channel| {
                shade * parts.iter().map(|part| part.1[channel]).sum::<f64>() / parts.len() as f64
            }))
        };
        let opaque = |[red, green, blue]: [f64; 3]| [red as u8, green as u8, blue as u8, u8::MAX];
        let pixels: Vec<[u8; 4]> = all().map(|index| pixel(index).map(opaque)).collect::<Result<_>>()?;
        let image = IntSize::from_wh(FRAME[0], FRAME[1])
            .and_then(|size| Pixmap::from_vec(pixels.into_flattened(), size));
        Ok(image.expect("there is a pixel for each place of the frame"))
    }

    fn sight(&self, offset: [f64; 2]) -> Result<Sight> {
        let [origin, direction] = self.camera.ray(offset);
        let Some(hit) = self.locator.first_hit(&origin, &direction, 0.0, self.budget)? else {
            return Ok((None, PAPER.map(f64::from)));
        };
        let (shape, colour) = self.shapes[hit.shape()];
        let at = shape.evaluate_f64(hit.second())?;
        let normal =
            at.normal().map_or([0.0, 0.0, 1.0], |normal| self.camera.frame.map(|axis| dot(normal, &axis)));
        // Either side of a face is lit when it is seen.
        let facing = (dot(&normal, &LAMP) * normal[2].signum()).max(0.0);
        let (diffuse, gleam) = (0.45 + 0.2 * normal[2].abs() + 0.35 * facing, 0.2 * facing.powi(24));
        Ok((
            Some(hit.shape()),
            colour.map(|value| f64::from(value) * diffuse * (1.0 - gleam) + 255.0 * gleam),
        ))
    }
}
