//! Polynomials and rational functions.

use luroth::{CharZero, Polynomial, RationalFunction};
use luroth_poly::internal::methods::*;
use luroth_poly::internal::typeset;
use pyo3::prelude::*;

use crate::call::{Timeout, call};
use crate::handle::{Stored, handle, loaded, over_its_field, stored};
use crate::number::{Argument, Value, elements, named_field, values};

handle!(Function, RationalFunction);

impl Function {
    pub(crate) fn of<K: CharZero>(polynomial: &Polynomial<K>) -> Self
    where
        Self: From<RationalFunction<K>>,
    {
        RationalFunction::from(polynomial.clone()).into()
    }

    pub(crate) fn of_all<K: CharZero>(polynomials: &[Polynomial<K>]) -> Vec<Self>
    where
        Self: From<RationalFunction<K>>,
    {
        polynomials.iter().map(Self::of).collect()
    }
}

/// `terms`, `degree` and `factor` are those of the numerator.
#[pymethods]
impl Function {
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

    fn text(&self, py: Python<'_>) -> String {
        py.detach(|| over_its_field!(&self.0, f => f.to_string()))
    }

    fn variables(&self) -> Vec<String> {
        over_its_field!(&self.0, f => f.ring().variables().to_vec())
    }

    fn field(&self) -> Option<String> {
        over_its_field!(&self.0, f => named_field(f.ring()))
    }

    fn parts(&self) -> (Self, Self) {
        over_its_field!(&self.0, f => (Self::of(f.numerator()), Self::of(f.denominator())))
    }

    fn is_zero(&self) -> bool {
        over_its_field!(&self.0, f => f.numerator().is_zero())
    }

    fn degree(&self) -> u32 {
        over_its_field!(&self.0, f => f.numerator().total_degree())
    }

    fn terms(&self, py: Python<'_>) -> PyResult<Vec<(Vec<u32>, Value)>> {
        call(py, None, |_| {
            over_its_field!(&self.0, f => {
                let monomials = f.numerator().terms().map(|(monomial, _)| monomial.to_vec());
                Ok(monomials.zip(values(f.ring(), f.numerator().coefficients())?).collect())
            })
        })
    }

    fn evaluate(&self, py: Python<'_>, point: Vec<Argument>, timeout: Timeout) -> PyResult<Value> {
        call(py, timeout, |budget| {
            over_its_field!(&self.0, f => {
                let value = f.evaluate(&elements(f.ring(), &point, budget)?, budget)?;
                Ok(values(f.ring(), [&value])?.swap_remove(0))
            })
        })
    }

    fn factor(&self, py: Python<'_>, timeout: Timeout) -> PyResult<(Value, Vec<(Self, u32)>)> {
        call(py, timeout, |budget| {
            over_its_field!(&self.0, f => {
                let found = f.numerator().factor(budget)?;
                let factors = found.factors().iter().map(|(factor, power)| (Self::of(factor), *power)).collect();
                Ok((values(f.ring(), [found.constant()])?.swap_remove(0), factors))
            })
        })
    }
}

#[pyfunction]
pub(crate) fn latex(formula: &str) -> String {
    typeset::formula(formula)
}
