//! The exact calls, for arguments that are floats. Each float stands for its binary value, but an end of
//! [`domain_f64`](crate::Shape::domain_f64) for that end of the domain.

use luroth_arith::{Budget, Rational, Result};

use crate::conversion::{Conversion, to_f64};
use crate::exact::{PatchIntersections, Place};
use crate::shape::{BezierCurve, BezierPatch};

impl BezierCurve {
    /// [`with_domain`](Self::with_domain) for floats.
    ///
    /// # Errors
    /// `InvalidArgument` unless the domain is finite and rises.
    pub fn with_domain_f64(self, domain: [f64; 2]) -> Result<Self> {
        self.with_domain(exact_array(domain, "an end of the domain")?)
    }

    /// [`segment`](Self::segment) for floats. The part is exact, so it overlaps the whole exactly.
    ///
    /// # Errors
    /// `InvalidArgument` unless the range rises and lies in the domain.
    pub fn segment_f64(&self, range: [f64; 2]) -> Result<Self> {
        self.segment(exact_range(range, self.domain())?)
    }

    /// [`parameters_of`](Self::parameters_of) for floats. A computed point is rarely exactly on a shape; for such, see
    /// [`Locator::locate`](crate::Locator::locate).
    ///
    /// # Errors
    /// As for `parameters_of`, and `InvalidArgument` unless the point is finite.
    pub fn parameters_of_f64(&self, point: &[f64], budget: &Budget) -> Result<Vec<Place>> {
        self.parameters_of(&exact_all(point, "a coordinate of the point")?, budget)
    }
}

impl BezierPatch {
    /// [`with_domain`](Self::with_domain) for floats.
    ///
    /// # Errors
    /// `InvalidArgument` unless both ranges are finite and rise.
    pub fn with_domain_f64(self, [u, v]: [[f64; 2]; 2]) -> Result<Self> {
        self.with_domain([exact_array(u, "an end of the domain")?, exact_array(v, "an end of the domain")?])
    }

    /// [`segment`](Self::segment) for floats.
    ///
    /// # Errors
    /// As for `segment`.
    pub fn segment_f64(&self, [u, v]: [[f64; 2]; 2]) -> Result<Self> {
        self.segment([exact_range(u, &self.domain()[0])?, exact_range(v, &self.domain()[1])?])
    }

    /// [`parameters_of`](Self::parameters_of) for floats.
    ///
    /// # Errors
    /// As for `parameters_of`, and `InvalidArgument` unless the point is finite.
    pub fn parameters_of_f64(&self, point: &[f64], budget: &Budget) -> Result<Vec<Place>> {
        self.parameters_of(&exact_all(point, "a coordinate of the point")?, budget)
    }

    /// [`intersect_line`](Self::intersect_line) for floats. For many lines, see
    /// [`Locator::intersect_line`](crate::Locator::intersect_line).
    ///
    /// # Errors
    /// As for `intersect_line`, and `InvalidArgument` unless the coordinates are finite.
    pub fn intersect_line_f64(
        &self,
        origin: [f64; 3],
        direction: [f64; 3],
        budget: &Budget,
    ) -> Result<PatchIntersections> {
        self.intersect_line(
            &exact_array(origin, "a coordinate of the origin")?,
            &exact_array(direction, "a coordinate of the direction")?,
            budget,
        )
    }
}

fn exact_all(values: &[f64], name: &str) -> Result<Vec<Rational>> {
    values.iter().map(|&value| Conversion::Exact.named(value, || name.to_owned())).collect()
}

fn exact_array<const N: usize>(values: [f64; N], name: &str) -> Result<[Rational; N]> {
    let mut values = exact_all(&values, name)?;
    Ok(std::array::from_fn(|k| std::mem::take(&mut values[k])))
}

fn exact_range(range: [f64; 2], domain: &[Rational; 2]) -> Result<[Rational; 2]> {
    let exact = exact_array(range, "an end of the range")?;
    Ok(std::array::from_fn(|end| {
        if range[end] == to_f64(&domain[end]) { domain[end].clone() } else { exact[end].clone() }
    }))
}
