//! Triangular relations between the parameters and the coordinates.

use std::fmt;

use luroth_arith::{Budget, CharZero, Rationals, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction};

use crate::parametrization::{Parametrization, relabelled};

/// An equation of least degree for one parameter, given the coordinates and the parameters of the
/// relations before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Relation<K: CharZero = Rationals> {
    parameter: usize,
    polynomial: Polynomial<K>,
}

impl<K: CharZero> Relation<K> {
    pub(crate) fn new(parameter: usize, polynomial: Polynomial<K>) -> Self {
        Self { parameter, polynomial: polynomial.normalized() }
    }

    /// Σ coefficients[i] · monomials[i], with those in the coordinates and these in the parameters.
    pub(crate) fn from_terms(
        map: &Parametrization<K>,
        parameter: usize,
        monomials: &[Polynomial<K>],
        coefficients: &[Polynomial<K>],
        budget: &Budget,
    ) -> Result<Self> {
        debug_assert_eq!(monomials.len(), coefficients.len());
        let ring = map.graph_ring()?;
        let mut sum = ring.zero();
        for (monomial, coefficient) in monomials.iter().zip(coefficients) {
            sum = sum.plus(coefficient.to_ring(&ring)?.times(&monomial.to_ring(&ring)?, budget)?);
        }
        Ok(Self::new(parameter, sum))
    }

    /// The coefficient of the highest power of its parameter.
    pub(crate) fn initial(&self) -> Polynomial<K> {
        self.polynomial.leading_in(self.parameter)
    }

    /// The index of its parameter.
    pub fn parameter(&self) -> usize {
        self.parameter
    }

    /// The polynomial that vanishes. Its ring has the parameters, then the coordinates, and then any constants.
    pub fn polynomial(&self) -> &Polynomial<K> {
        &self.polynomial
    }

    /// Its degree in its parameter.
    pub fn degree(&self) -> u32 {
        self.polynomial.degree_in(self.parameter)
    }
}

impl<K: CharZero> fmt::Display for Relation<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = 0", self.polynomial)
    }
}

/// The number of their common solutions.
pub(crate) fn degree_product<K: CharZero>(relations: &[Relation<K>]) -> u64 {
    relations.iter().map(|relation| u64::from(relation.degree())).fold(1, u64::saturating_mul)
}

/// The functions of a map in its pair ring.
pub(crate) struct PairedFunctions<K: CharZero> {
    /// In the parameters.
    pub(crate) own: Vec<RationalFunction<K>>,
    /// In their copies, which stand for general values.
    pub(crate) general: Vec<RationalFunction<K>>,
}

impl<K: CharZero> PairedFunctions<K> {
    pub(crate) fn new(map: &Parametrization<K>) -> Result<Self> {
        let (ring, count) = (map.pair_ring()?, map.parameter_count());
        let in_half = |half: usize| {
            let sources: Vec<_> = (0..2 * count).map(|v| (v / count == half).then_some(v % count)).collect();
            relabelled(map.functions(), &ring, &sources)
        };
        Ok(Self { own: in_half(0)?, general: in_half(1)? })
    }
}

/// The relations at the point that general values of the parameters give, in the pair ring.
pub(crate) fn generic_fibre<K: CharZero>(
    map: &Parametrization<K>,
    relations: &[Relation<K>],
    budget: &Budget,
) -> Result<Vec<Polynomial<K>>> {
    let (ring, count) = (map.pair_ring()?, map.parameter_count());
    if degree_product(relations) == 1 {
        let difference =
            |r: &Relation<K>| Ok(ring.variable(r.parameter)?.minus(&ring.variable(count + r.parameter)?));
        return relations.iter().map(difference).collect();
    }
    let mut values = (0..count).map(|v| ring.variable(v).map(Into::into)).try_vec()?;
    values.extend(PairedFunctions::new(map)?.general);
    let equation = |relation: &Relation<K>| {
        let [numerator, _] =
            RationalFunction::from(relation.polynomial.clone()).substitute_unreduced(&values, budget)?;
        numerator.primitive_in(relation.parameter, budget)
    };
    relations.iter().map(equation).collect()
}

/// Each parameter as a function of the coordinates, from relations that are all linear. Earlier
/// formulas are put into later ones where they are needed.
pub(crate) fn solve_linear<K: CharZero>(
    map: &Parametrization<K>,
    relations: &[Relation<K>],
    budget: &Budget,
) -> Result<Vec<RationalFunction<K>>> {
    debug_assert_eq!(degree_product(relations), 1);
    let (ring, count) = (map.coordinate_ring(), map.parameter_count());
    let mut values = vec![RationalFunction::from(ring.zero()); count];
    for index in 0..ring.variables().len() {
        values.push(ring.variable(index)?.into());
    }
    for Relation { parameter, polynomial } in relations {
        let (top, bottom) =
            (-&polynomial.coefficient_in(*parameter, 0), polynomial.coefficient_in(*parameter, 1));
        values[*parameter] =
            if (0..count).all(|other| other == *parameter || polynomial.degree_in(other) == 0) {
                RationalFunction::new(top.to_ring(ring)?, bottom.to_ring(ring)?, budget)?
            } else {
                RationalFunction::from_coprime(top, bottom)?.substitute(&values, budget)?
            };
    }
    values.truncate(count);
    Ok(values)
}
