//! Hypersurfaces that scalings of the parameters map onto themselves.
//!
//! If each coordinate is homogeneous for some weights of the parameters, so is the equation. It is
//! then, up to a monomial, a relation among the monomials in the coordinates of weight zero, and
//! those parametrize a hypersurface of lower dimension.

use luroth_arith::internal::reduce_lattice;
use luroth_arith::{Budget, CharZero, Integer, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction, Ring};

use crate::Parametrization;
use crate::gradings::{Gradings, columns};
use crate::lattice::{Lattice, laurent};

/// The most factors other than monomials in a product of weight zero. More would raise its degree
/// by more than the lower dimension saves.
const MOST_FACTORS: u64 = 4;

/// A graded hypersurface modulo its scalings.
pub(super) struct Quotient<K: CharZero> {
    /// Its coordinates are the invariants.
    pub(super) map: Parametrization<K>,
    /// The exponents of a basis of the monomials in the coordinates that have weight zero.
    invariants: Vec<Vec<Integer>>,
}

impl<K: CharZero> Quotient<K> {
    /// For a hypersurface in which every coordinate occurs, if it has a useful grading.
    pub(super) fn new(map: &Parametrization<K>, budget: &Budget) -> Result<Option<Self>> {
        let Some(Gradings { of_coordinates: weights, .. }) = Gradings::of(map, budget)? else {
            return Ok(None);
        };
        let mut invariants = Lattice::relations(&weights, budget)?;
        reduce_lattice(&mut invariants, budget)?;
        let products = invariants.iter().map(|exponents| product(map, exponents, budget));
        let Some(products) = products.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
        let map = Parametrization::new(&map.coordinate_ring().variables()[..products.len()], products)?;
        Ok(Some(Self { map, invariants }))
    }

    /// The hypersurface's equation from the quotient's. The invariants extend to a basis of all monomials,
    /// so it stays irreducible.
    pub(super) fn pull_back(&self, equation: &Polynomial<K>, ring: &Ring<K>) -> Result<Polynomial<K>> {
        let by_coordinate = columns(self.invariants.iter(), ring.variables().len());
        let replace = |monomial: &[u32]| {
            let exponent =
                |column: &Vec<Integer>| column.iter().zip(monomial).map(|(a, &e)| a * Integer::from(e)).sum();
            by_coordinate.iter().map(exponent).collect()
        };
        Ok(laurent(std::slice::from_ref(equation), ring, replace)?.swap_remove(0).normalized())
    }
}

/// The product of the coordinates to these exponents, unless it is too large.
fn product<K: CharZero>(
    map: &Parametrization<K>,
    exponents: &[Integer],
    budget: &Budget,
) -> Result<Option<RationalFunction<K>>> {
    let (mut product, mut factors) = (RationalFunction::from(map.parameter_ring().one()), 0);
    for (f, exponent) in map.functions().iter().zip(exponents) {
        let (top, bottom) = (f.numerator(), f.denominator());
        let Ok(size) = u32::try_from(exponent.unsigned_abs_ref()) else { return Ok(None) };
        if top.term_count() + bottom.term_count() > 2 {
            factors += u64::from(size);
        }
        let degree = u64::from(size) * u64::from(top.total_degree().max(bottom.total_degree()));
        if factors > MOST_FACTORS || degree.saturating_mul(exponents.len() as u64) > u64::from(u32::MAX) {
            return Ok(None);
        }
        let power = RationalFunction::from_coprime(top.pow(size, budget)?, bottom.pow(size, budget)?)?;
        product = product.times(&if *exponent < 0 { power.reciprocal()? } else { power }, budget)?;
    }
    Ok(Some(product))
}
