//! The values in the records of a STEP file.

use luroth::Result;
use step_p21::ast::{Parameter, Record};

use crate::input::syntax;

pub(super) fn attributes(record: &Record) -> Result<&[Parameter]> {
    list(&record.parameter, "attributes")
}

pub(super) fn list<'a>(value: &'a Parameter, what: &str) -> Result<&'a [Parameter]> {
    if let Parameter::List(items) = value {
        Ok(items)
    } else {
        Err(syntax(format!("expected a list of {what}")))
    }
}

/// The size and the entries of a list of rows.
pub(super) fn grid<'a>(value: &'a Parameter, what: &str) -> Result<([usize; 2], Vec<&'a Parameter>)> {
    let rows = list(value, what)?.iter().map(|row| list(row, what)).collect::<Result<Vec<_>>>()?;
    let columns = rows.first().map_or(0, |row| row.len());
    if let Some(index) = rows.iter().position(|row| row.len() != columns) {
        return Err(syntax(format!(
            "row {index} has {} {what}, and the first has {columns}",
            rows[index].len()
        )));
    }
    Ok(([rows.len(), columns], rows.into_iter().flatten().collect()))
}

pub(super) fn count(value: &Parameter, what: &str) -> Result<usize> {
    let whole = if let Parameter::Integer(whole) = value { usize::try_from(*whole).ok() } else { None };
    whole.ok_or_else(|| syntax(format!("expected a whole number for {what}")))
}

pub(super) fn numbers<'a>(values: impl IntoIterator<Item = &'a Parameter>, what: &str) -> Result<Vec<f64>> {
    let number = |value: &Parameter| match *value {
        Parameter::Real(real) => Ok(real),
        Parameter::Integer(whole) => Ok(whole as f64),
        _ => Err(syntax(format!("expected a number for {what}"))),
    };
    values.into_iter().map(number).collect()
}
