//! The μ-basis of a curve: syzygies whose entries are polynomials in one variable, by linear algebra modulo primes.

use std::collections::BTreeMap;

use luroth_arith::internal::{Echelon, Image, Lanes, Lift, Packed, Scaled, seed_of};
use luroth_arith::{Arithmetic, Budget, CharZero, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use crate::proof::heights::vanishing_on;
use crate::proof::outer_product::Row;

/// A power of the variable, and the index of the polynomial that it multiplies.
#[derive(Clone, Copy, PartialEq)]
struct Column {
    exponent: usize,
    polynomial: usize,
}

/// The index of each monomial in the other variables.
type Equations = BTreeMap<Vec<u32>, usize>;

/// The basis of least degrees, in Popov form, of the combinations of `polynomials` that vanish and
/// whose coefficients hold only `variable`.
pub(super) fn minimal_basis<K: CharZero>(
    polynomials: &[Polynomial<K>],
    variable: usize,
    budget: &Budget,
) -> Result<Vec<Row<K>>> {
    let ring = polynomials[0].ring();
    // Each monomial in the other variables is one equation.
    let mut equations: Equations = polynomials
        .iter()
        .flat_map(Polynomial::monomials)
        .map(|monomial| (without(monomial, variable), 0))
        .collect();
    equations.values_mut().enumerate().for_each(|(index, slot)| *slot = index);

    let image = |lanes: &Lanes| {
        let vectors = polynomials.iter().map(|f| as_vector(lanes, f, variable, &equations, budget));
        least_syzygies(lanes, &vectors.try_vec()?, equations.len(), budget).map(Some)
    };
    let row = |(columns, list): (&Vec<Column>, Scaled<K::Element>)| {
        let mut dense = vec![Vec::new(); polynomials.len()];
        columns.iter().zip(list.numerators).for_each(|(column, c)| dense[column.polynomial].push(c));
        dense.into_iter().map(|entry| Polynomial::from_dense(ring, variable, entry)).collect()
    };
    Lift::new(ring.field(), seed_of(polynomials), budget)?.run(vanishing_on(polynomials, 1), image, |found| {
        Ok(Some(found.shape.iter().zip(found.lists).map(row).collect()))
    })
}

fn without(monomial: &[u32], variable: usize) -> Vec<u32> {
    [&monomial[..variable], &monomial[variable + 1..]].concat()
}

/// The coefficients of `f` for all equations, one power of `variable` after the other.
fn as_vector<K: CharZero>(
    lanes: &Lanes,
    f: &Polynomial<K>,
    variable: usize,
    equations: &Equations,
    budget: &Budget,
) -> Result<Vec<Packed>> {
    let length = equations.len().saturating_mul(f.degree_in(variable) as usize + 1);
    let _memory = budget.reserve::<Packed>(length)?;
    let mut vector = vec![Packed::ZERO; length];
    for (monomial, c) in f.terms() {
        let equation = equations[&without(monomial, variable)];
        vector[monomial[variable] as usize * equations.len() + equation] = lanes.reduce(f.field(), c);
    }
    Ok(vector)
}

/// Raises the power of the variable until each vector is dependent that can be.
fn least_syzygies(
    lanes: &Lanes,
    vectors: &[Vec<Packed>],
    equations: usize,
    budget: &Budget,
) -> Result<Image<Vec<Vec<Column>>>> {
    let (argument, mut values) = (lanes.random(&mut lanes.sampler()), Echelon::new(lanes, budget)?);
    for vector in vectors {
        let mut value = vec![Packed::ZERO; equations];
        lanes.evaluate_all(&mut value, vector, &argument);
        values.insert(value)?;
    }
    let (mut span, mut standard) = (Echelon::new(lanes, budget)?, Vec::new());
    let (mut independent, mut exponent) = (Vec::from_iter(0..vectors.len()), 0);
    let mut syzygies = Image { shape: Vec::new(), lists: Vec::new() };
    while independent.len() > values.rank() {
        for polynomial in std::mem::take(&mut independent) {
            let shifted = [&vec![Packed::ZERO; exponent * equations], &vectors[polynomial][..]].concat();
            let column = Column { exponent, polynomial };
            if let Some(weights) = span.insert_or_express(shifted)? {
                syzygies.shape.push([&standard[..], &[column]].concat());
                syzygies.lists.push(weights.iter().map(|w| lanes.neg(w)).chain([Packed::ONE]).collect());
            } else {
                standard.push(column);
                independent.push(polynomial);
            }
        }
        exponent += 1;
    }
    Ok(syzygies)
}
