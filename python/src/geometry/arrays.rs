//! Batches: one row of a NumPy array for each question, and one for each answer.

use luroth::{Budget, Error, Result};
use luroth_arith::internal::map_small_tasks;
use luroth_poly::internal::methods::*;
use numpy::{PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::call::{Timeout, call};

/// From this many on, questions are shared among threads.
const PARALLEL_ROWS: usize = 256;

pub(super) type Questions<'py> = PyReadonlyArray2<'py, f64>;
pub(super) type Answers<'py> = Bound<'py, PyArray2<f64>>;

/// Asks about each row. They are copied first, since other threads may write to the array.
pub(super) fn for_rows<T: Send>(
    questions: &Questions<'_>,
    timeout: Timeout,
    answer: impl Fn(&[f64], &Budget) -> Result<T> + Sync,
) -> PyResult<Vec<T>> {
    let (count, width) = (questions.shape()[0], questions.shape()[1]);
    let numbers: Vec<f64> = questions.as_array().iter().copied().collect();
    call(questions.py(), timeout, |budget| {
        map_small_tasks(count, count >= PARALLEL_ROWS, |row| {
            budget.check()?;
            answer(&numbers[row * width..][..width], budget).map_err(|error| {
                if count == 1 || error.is_budget() {
                    error
                } else {
                    Error::new(error.kind(), format!("row {row}: {error}"))
                }
            })
        })
    })
}

pub(super) fn array<const WIDTH: usize>(py: Python<'_>, rows: Vec<[f64; WIDTH]>) -> PyResult<Answers<'_>> {
    let count = rows.len();
    PyArray1::from_vec(py, rows.into_flattened()).reshape([count, WIDTH])
}

/// Each part in so many columns, and NaN in those that it does not fill.
pub(super) fn row<const WIDTH: usize>(parts: &[(&[f64], usize)]) -> [f64; WIDTH] {
    let (mut row, mut start) = ([f64::NAN; WIDTH], 0);
    for (part, columns) in parts {
        row[start..][..part.len()].copy_from_slice(part);
        start += columns;
    }
    row
}
