//! Pérez-Díaz and Shen, *The μ-Basis of Improper Rational Parametric Surface and Its Application*.
//!
//! The parameters of a point are those whose moving hyperplanes all pass through it. So all answers
//! come from resultants and gcds of a μ-basis.

mod curve;
mod equation;
#[cfg(test)]
mod examples;
mod fibres;
mod inversion;
mod reparam;
mod surface;

use luroth_arith::internal::Route;
use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

pub(crate) use self::equation::equation;
pub(crate) use self::inversion::relations;
pub(crate) use self::reparam::lowered;
use crate::Parametrization;
use crate::modular::jacobian::Jacobian;
use crate::proof::outer_product::{Row, degree, is_mu_basis};

/// A proved μ-basis (definition 1, theorems 1 and 2).
pub(crate) fn basis<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Vec<Row<K>>> {
    require_one_or_two_parameters(map)?;
    Route::new("μ-basis", budget).run(|| {
        let forms = map.homogeneous(budget)?;
        let rows = if map.parameter_count() == 1 {
            curve::minimal_basis(&forms, 0, budget)
        } else {
            surface::basis(&forms, budget)
        };
        let rows = tidied(rows?)?;
        is_mu_basis(&rows, &forms, budget)?
            .then_some(rows)
            .ok_or_else(|| Error::new(ErrorKind::Internal, "a μ-basis failed its check"))
    })
}

fn require_one_or_two_parameters<K: CharZero>(map: &Parametrization<K>) -> Result<()> {
    match map.parameter_count() {
        1 | 2 => Ok(()),
        count => Err(Error::new(
            ErrorKind::NotApplicable,
            format!("a μ-basis needs one or two parameters, and this map has {count}"),
        )),
    }
}

/// The paper's theorems are about curves and surfaces with independent parameters.
pub(crate) fn require_curve_or_surface<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<()> {
    require_one_or_two_parameters(map)?;
    if Jacobian::new(map.functions(), budget)?.rank() == map.parameter_count() {
        return Ok(());
    }
    Err(Error::new(
        ErrorKind::NotApplicable,
        "the μ-basis method needs independent parameters, and these are dependent",
    ))
}

/// The rows with small integral coefficients, by rising degree.
pub(crate) fn tidied<K: CharZero>(rows: Vec<Row<K>>) -> Result<Vec<Row<K>>> {
    let mut rows = rows.iter().map(|row| primitive(row)).try_vec()?;
    rows.arrange_by_key(|row| degree(row));
    Ok(rows)
}

/// The multiple of a row whose coefficients are integral and as small as can be.
fn primitive<K: CharZero>(row: &[Polynomial<K>]) -> Result<Row<K>> {
    let ring = row[0].ring();
    let all = Polynomial::from_dense(
        &ring.with_variables([ring.fresh_name("z", &[])])?,
        0,
        row.iter().flat_map(Polynomial::coefficients).rev().cloned(),
    );
    let scale = all
        .clone()
        .normalized()
        .coefficients()
        .first()
        .and_then(|new| ring.field().div(new, &all.coefficients()[0]));
    Ok(row
        .iter()
        .map(|entry| scale.as_ref().map_or_else(|| entry.clone(), |scale| entry.scaled(scale)))
        .collect())
}
