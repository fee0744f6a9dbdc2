//! The results that the library stores, and proves again when it loads them.

use luroth::{ImplicitIdeal, InversionMap, Preimage};
use luroth_param::internal::solved_lines;
use pyo3::prelude::*;

use super::{Map, within};
use crate::call::{Timeout, call};
use crate::function::Function;
use crate::handle::{Stored, handle, loaded, over_its_field, stored};
use crate::number::{Argument, Value, elements, values};
use crate::system::Basis;

handle!(Ideal, ImplicitIdeal);
handle!(Inverse, InversionMap);

#[pymethods]
impl Ideal {
    fn __eq__(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    #[staticmethod]
    fn load(py: Python<'_>, stored: Stored) -> PyResult<Self> {
        loaded!(py, stored)
    }

    fn store(&self, py: Python<'_>) -> PyResult<Stored> {
        stored!(py, self)
    }

    fn basis(&self) -> Basis {
        over_its_field!(&self.0, ideal => ideal.basis().clone().into())
    }

    fn dimension_and_degree(&self) -> (usize, u64) {
        over_its_field!(&self.0, ideal => (ideal.dimension(), ideal.degree()))
    }

    fn condition(&self, py: Python<'_>, timeout: Timeout) -> PyResult<Vec<Function>> {
        call(
            py,
            timeout,
            |budget| over_its_field!(&self.0, ideal => Ok(Function::of_all(ideal.condition(&within(budget))?.nonzero()))),
        )
    }
}

#[pymethods]
impl Inverse {
    #[staticmethod]
    fn load(py: Python<'_>, stored: Stored) -> PyResult<Self> {
        loaded!(py, stored)
    }

    fn store(&self, py: Python<'_>) -> PyResult<Stored> {
        stored!(py, self)
    }

    fn map(&self) -> Map {
        over_its_field!(&self.0, inverse => inverse.parametrization().clone().into())
    }

    fn map_degree(&self) -> u64 {
        over_its_field!(&self.0, inverse => inverse.map_degree())
    }

    /// Each with its left side. There are none unless the map is proper.
    fn formulas(&self) -> Vec<(String, Function)> {
        over_its_field!(&self.0, inverse => solved_lines(inverse).into_iter().map(|(name, f)| (name, f.clone().into())).collect())
    }

    /// Each with the index of its parameter.
    fn relations(&self) -> Vec<(usize, Function)> {
        over_its_field!(&self.0, inverse => {
            inverse.relations().iter().map(|relation| (relation.parameter(), Function::of(relation.polynomial()))).collect()
        })
    }

    /// The parameters that alone give a point, or else why there are none.
    fn apply(
        &self,
        py: Python<'_>,
        point: Vec<Argument>,
        timeout: Timeout,
    ) -> PyResult<(Option<Vec<Value>>, &'static str)> {
        call(py, timeout, |budget| {
            over_its_field!(&self.0, inverse => {
                let ring = inverse.parametrization().coordinate_ring();
                Ok(match inverse.apply_with(&elements(ring, &point, budget)?, &within(budget))? {
                    Preimage::Parameters(parameters) => (Some(values(ring, &parameters)?), "one"),
                    Preimage::Several(_) => (None, "several"),
                    Preimage::Missed => (None, "missed"),
                    Preimage::NotOnVariety => (None, "not on variety"),
                })
            })
        })
    }

    fn condition(&self, py: Python<'_>, timeout: Timeout) -> PyResult<Vec<Function>> {
        call(
            py,
            timeout,
            |budget| over_its_field!(&self.0, inverse => Ok(Function::of_all(inverse.condition(&within(budget))?.nonzero()))),
        )
    }
}
