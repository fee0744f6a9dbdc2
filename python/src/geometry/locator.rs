//! Prepared models.

use luroth::cad::{self, Hit};
use pyo3::prelude::*;

use super::arrays::{Answers, Questions, array, for_rows, row};
use super::rows::{Met, met};
use super::shape::Shape;
use crate::call::{Timeout, call};

#[pyclass(frozen, module = "luroth._native")]
pub(crate) struct Locator(cad::Locator);

/// The shape, the parameters, the distance, and the ranges where the shape has collapsed.
type Place = (usize, Vec<f64>, f64, Option<Vec<[f64; 2]>>);

#[pymethods]
impl Locator {
    #[staticmethod]
    fn prepare(py: Python<'_>, shapes: Vec<Py<Shape>>, timeout: Timeout) -> PyResult<Self> {
        call(py, timeout, |budget| {
            cad::Locator::new(shapes.iter().map(|shape| shape.get().borrowed()), budget).map(Self)
        })
    }

    fn resolution(&self) -> f64 {
        self.0.resolution()
    }

    fn locate(&self, points: Questions<'_>, tolerance: f64, timeout: Timeout) -> PyResult<Vec<Vec<Place>>> {
        let place =
            |hit: &Hit| (hit.shape(), hit.parameters().to_vec(), hit.distance(), hit.range().map(Vec::from));
        for_rows(&points, timeout, |point, budget| {
            Ok(self.0.locate_with(point, tolerance, budget)?.iter().map(place).collect())
        })
    }

    /// The columns are the shape, two parameters, three coordinates, the distance, its lower bound, and 1 if that is proved.
    fn nearest<'py>(&self, points: Questions<'py>, timeout: Timeout) -> PyResult<Answers<'py>> {
        let rows = for_rows(&points, timeout, |point, budget| {
            let found = self.0.nearest(point, budget)?;
            let numbers = [found.distance(), found.lower_bound(), found.is_proved().into()];
            Ok(row::<9>(&[
                (&[found.shape() as f64], 1),
                (found.parameters(), 2),
                (found.point(), 3),
                (&numbers, 3),
            ]))
        })?;
        array(points.py(), rows)
    }

    /// A ray is its origin and then its direction. The columns are the shape or −1, two parameters, three coordinates, and the ray's parameter.
    fn first_hit<'py>(
        &self,
        rays: Questions<'py>,
        tolerance: f64,
        timeout: Timeout,
    ) -> PyResult<Answers<'py>> {
        let rows = for_rows(&rays, timeout, |ray, budget| {
            let (origin, direction) = ray.split_at(ray.len() / 2);
            Ok(match self.0.first_hit(origin, direction, tolerance, budget)? {
                Some(hit) => row::<7>(&[
                    (&[hit.shape() as f64], 1),
                    (hit.second(), 2),
                    (hit.point(), 3),
                    (&[hit.first()], 1),
                ]),
                None => row(&[(&[-1.0], 1)]),
            })
        })?;
        array(rays.py(), rows)
    }

    fn intersect(&self, py: Python<'_>, curve: &Shape, tolerance: f64, timeout: Timeout) -> PyResult<Met> {
        call(py, timeout, |budget| self.0.intersect(curve.borrowed(), tolerance, budget).map(met))
    }

    fn intersect_line(
        &self,
        py: Python<'_>,
        line: [Vec<f64>; 2],
        range: [f64; 2],
        tolerance: f64,
        timeout: Timeout,
    ) -> PyResult<Met> {
        call(py, timeout, |budget| {
            self.0.intersect_line(&line[0], &line[1], range, tolerance, budget).map(met)
        })
    }
}
