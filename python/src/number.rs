//! Exact numbers between Python and the library. Integers cross in hexadecimal, on which Python sets no limit of length.

use luroth::{Budget, CharZero, Integer, Limits, Polynomial, Rational, RationalFunction, Result, Ring};
use luroth_poly::internal::methods::*;
use malachite::base::num::conversion::traits::FromStringBase;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyInt, PyType};

use crate::function::Function;

/// An `int` or a `Fraction`.
#[derive(Clone)]
pub(crate) struct Exact(pub(crate) Rational);

/// An element of a coefficient field, from Python.
#[derive(FromPyObject)]
pub(crate) enum Argument {
    Text(String),
    Exact(Exact),
}

/// An element of a coefficient field, for Python.
#[derive(IntoPyObject)]
pub(crate) enum Value {
    Exact(Exact),
    Algebraic(Function),
}

impl FromPyObject<'_, '_> for Exact {
    type Error = PyErr;

    fn extract(number: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let part = |name| -> PyResult<Integer> {
            let part = number.getattr(name)?;
            if let Ok(small) = part.extract::<i64>() {
                return Ok(small.into());
            }
            let digits: String = part.call_method1("__format__", ("x",))?.extract()?;
            Integer::from_string_base(16, &digits).ok_or_else(|| PyValueError::new_err("expected an integer"))
        };
        match (part("numerator")?, part("denominator")?) {
            (top, bottom) if bottom != 0 => Ok(Self(Rational::from_integers(top, bottom))),
            _ => Err(PyValueError::new_err("a denominator is zero")),
        }
    }
}

impl<'py> IntoPyObject<'py> for Exact {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        let integer = |digits: String| py.get_type::<PyInt>().call1((digits, 16));
        let top = integer(format!("{}{:x}", if self.0 < 0 { "-" } else { "" }, self.0.numerator_ref()))?;
        if *self.0.denominator_ref() == 1u32 {
            return Ok(top);
        }
        FRACTION
            .import(py, "fractions", "Fraction")?
            .call1((top, integer(format!("{:x}", self.0.denominator_ref()))?))
    }
}

pub(crate) fn exact(values: &[Rational]) -> Vec<Exact> {
    values.iter().cloned().map(Exact).collect()
}

/// The `arguments` in the field of `ring`.
pub(crate) fn elements<K: CharZero>(
    ring: &Ring<K>,
    arguments: &[Argument],
    budget: &Budget,
) -> Result<Vec<K::Element>> {
    let element = |argument: &Argument| match argument {
        Argument::Exact(value) => Ok(ring.field().rational(value.0.clone())),
        Argument::Text(text) => {
            numbers(ring)?.parse_with(text, &Limits::default(), budget)?.evaluate(&[], budget)
        }
    };
    arguments.iter().map(element).collect()
}

pub(crate) fn values<'a, K: CharZero>(
    ring: &Ring<K>,
    elements: impl IntoIterator<Item = &'a K::Element>,
) -> Result<Vec<Value>>
where
    Function: From<RationalFunction<K>>,
{
    let value = |element: &K::Element| match &*ring.field().to_coordinates(element) {
        [first, others @ ..] if others.iter().all(|other| *other == 0) => {
            Ok(Value::Exact(Exact(first.clone())))
        }
        _ => numbers(ring)?
            .constant(element.clone())
            .map(|constant: Polynomial<K>| Value::Algebraic(Function::of(&constant))),
    };
    elements.into_iter().map(value).collect()
}

/// The minimal polynomial of the ring's named number.
pub(crate) fn named_field<K: CharZero>(ring: &Ring<K>) -> Option<String> {
    ring.field_line().strip_prefix("field: ").map(|polynomial| polynomial.trim_end().to_owned())
}

fn numbers<K: CharZero>(ring: &Ring<K>) -> Result<Ring<K>> {
    Ring::new(ring.field().clone(), [""; 0], Default::default())
}

/// Python's own printing of a long number is limited, and takes quadratic time.
#[pyfunction]
pub(crate) fn digits(py: Python<'_>, number: Exact) -> String {
    py.detach(|| number.0.to_string())
}
