//! Weights of the parameters for which each coordinate is homogeneous.

use luroth_arith::{Budget, CharZero, Integer, Result};
use luroth_poly::RationalFunction;
use luroth_poly::internal::methods::*;

use crate::Parametrization;
use crate::lattice::{Lattice, difference};

/// A basis of a map's gradings.
pub(crate) struct Gradings {
    /// For each parameter, and for each coordinate, its weight in each grading.
    pub(crate) of_parameters: Vec<Vec<Integer>>,
    pub(crate) of_coordinates: Vec<Vec<Integer>>,
}

impl Gradings {
    /// `None` if there is none.
    pub(crate) fn of<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Option<Self>> {
        let width = map.parameter_count();
        let parts = map.functions().iter().flat_map(|f| [f.numerator(), f.denominator()]);
        let differences =
            parts.flat_map(|part| part.monomials().skip(1).map(|m| difference(m, part.monomial(0))));
        if width == 1 && differences.clone().next().is_some() {
            return Ok(None);
        }
        let differences = Lattice::spanned_by(width, differences, budget)?;
        if differences.index().is_some() {
            return Ok(None);
        }
        let gradings = Lattice::relations(&columns(differences.basis(), width), budget)?;
        let weights = |f: &RationalFunction<K>| {
            let degree = difference(f.numerator().monomial(0), f.denominator().monomial(0));
            gradings.iter().map(|grading| grading.iter().zip(&degree).map(|(a, b)| a * b).sum()).collect()
        };
        let of_coordinates = map.functions().iter().map(weights).collect();
        Ok(Some(Self { of_parameters: columns(gradings.iter(), width), of_coordinates }))
    }
}

pub(crate) fn columns<'a>(rows: impl Iterator<Item = &'a Vec<Integer>>, width: usize) -> Vec<Vec<Integer>> {
    let rows: Vec<_> = rows.collect();
    (0..width).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect()
}
