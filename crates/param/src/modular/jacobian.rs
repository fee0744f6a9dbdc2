//! What the Jacobian matrix at a random point says about dimension and dependence.
//!
//! Its rank there, modulo a prime, is a proved lower bound for the dimension, and almost surely equal.

use luroth_arith::internal::{Echelon, Lanes, Packed, Random};
use luroth_arith::{Arithmetic, Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::RationalFunction;
use luroth_poly::internal::methods::*;

use super::sampling::{Reduced, lanes_for};
use crate::Parametrization;

pub(crate) struct Jacobian {
    /// A largest set of coordinates that are algebraically independent.
    pub(crate) coordinates: Vec<usize>,
    /// As many parameters, in which those coordinates are independent.
    pub(crate) parameters: Vec<usize>,
    /// The first coordinate that depends on earlier ones, behind those that it depends on.
    pub(crate) circuit: Vec<usize>,
}

impl Jacobian {
    pub(crate) fn new<K: CharZero>(functions: &[RationalFunction<K>], budget: &Budget) -> Result<Self> {
        let ring = functions[0].ring();
        if ring.variables().len() > 1 {
            return Self::modulo(&lanes_for(ring.field(), functions, budget)?, functions, budget);
        }
        let is_constant = |&i: &usize| functions[i].is_constant();
        let coordinates: Vec<usize> = (0..functions.len()).find(|i| !is_constant(i)).into_iter().collect();
        let dependent = (0..functions.len()).find(|i| !coordinates.contains(i));
        let circuit = coordinates
            .iter()
            .copied()
            .filter(|_| dependent.is_some_and(|i| !is_constant(&i)))
            .chain(dependent)
            .collect();
        Ok(Self { parameters: (0..coordinates.len()).collect(), coordinates, circuit })
    }

    /// The structure that the map has modulo each prime that is live afterwards, at the least.
    pub(crate) fn modulo<K: CharZero>(
        lanes: &Lanes,
        functions: &[RationalFunction<K>],
        budget: &Budget,
    ) -> Result<Self> {
        let mut random = lanes.sampler();
        let point: Vec<Packed> =
            functions[0].ring().variables().iter().map(|_| lanes.random(&mut random)).collect();
        let (mut rows, mut coordinates, mut circuit) = (Echelon::new(lanes, budget)?, Vec::new(), Vec::new());
        for (index, function) in functions.iter().enumerate() {
            budget.check()?;
            let (top, mut row) = Reduced::new(lanes, function.numerator()).with_gradient(&point);
            let (bottom, slopes) = Reduced::new(lanes, function.denominator()).with_gradient(&point);
            lanes.require_nonzero(&bottom);
            lanes.scale(&mut row, &bottom);
            lanes.add_scaled(&mut row, &lanes.neg(&top), &slopes);
            // The row is now the gradient of the quotient, up to a factor.
            match rows.insert_or_express(row)? {
                None => coordinates.push(index),
                Some(weights) if circuit.is_empty() => {
                    circuit.extend(
                        coordinates.iter().zip(&weights).filter(|(_, w)| !lanes.is_zero(w)).map(|(&i, _)| i),
                    );
                    circuit.push(index);
                }
                Some(_) => {}
            }
        }
        let mut parameters: Vec<usize> = rows.pivots().collect();
        parameters.sort_unstable();
        Ok(Self { coordinates, parameters, circuit })
    }

    pub(crate) fn rank(&self) -> usize {
        self.coordinates.len()
    }

    /// `map` in its own parameters alone, with the others fixed at small integers that keep the rank.
    pub(crate) fn restrict<K: CharZero>(
        &self,
        map: &Parametrization<K>,
        budget: &Budget,
    ) -> Result<Parametrization<K>> {
        if self.rank() == map.parameter_count() {
            return Ok(map.clone());
        }
        for values in small_integers(map.parameter_count() - self.rank()) {
            budget.check()?;
            if let Some(restricted) = map.restricted(&self.parameters, &values, budget)?
                && Self::new(restricted.functions(), budget)?.rank() >= self.rank()
            {
                return Ok(restricted);
            }
        }
        Err(Error::new(ErrorKind::Internal, "no integers keep the rank of the Jacobian"))
    }
}

/// Lists of integers: all 0, all 1, and then from ever larger boxes, which outgrow any hypersurface.
pub(crate) fn small_integers(length: usize) -> impl Iterator<Item = Vec<i64>> {
    let mut random = Random::new(0);
    (0..u32::MAX).map(move |size| {
        (0..length).map(|_| if size < 2 { size.into() } else { random.signed(size) }).collect()
    })
}

/// Whether a coordinate depends on a parameter outside `kept`.
pub(crate) fn uses_other_parameters<K: CharZero>(map: &Parametrization<K>, kept: &[usize]) -> bool {
    let occurs = |v| {
        map.functions().iter().any(|f| f.numerator().degree_in(v) > 0 || f.denominator().degree_in(v) > 0)
    };
    (0..map.parameter_count()).any(|v| !kept.contains(&v) && occurs(v))
}
