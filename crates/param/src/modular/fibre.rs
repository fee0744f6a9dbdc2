//! The fibre of a random point modulo a random prime.

use luroth_arith::internal::{Lanes, Random, Route};
use luroth_arith::{Budget, CharZero, Error, ErrorKind, PrimeField, Result};
use luroth_groebner::GroebnerBasis;
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, RationalFunction, Ring};

use super::sampling::lanes_for;
use crate::equations::fibre_equations;
use crate::options::proving;

/// A random prime, and random numbers modulo it.
pub(crate) struct Specialization {
    lanes: Lanes,
    pub(crate) field: PrimeField,
    pub(crate) random: Random,
}

impl Specialization {
    pub(crate) fn new<K: CharZero>(functions: &[RationalFunction<K>], budget: &Budget) -> Result<Self> {
        let lanes = lanes_for(functions[0].ring().field(), functions, budget)?;
        Ok(Self { field: lanes.field(0), random: lanes.sampler(), lanes })
    }

    /// The ring with the same variables over the prime field.
    pub(crate) fn ring<K: CharZero>(&self, ring: &Ring<K>) -> Result<Ring<PrimeField>> {
        Ring::new(self.field, ring.variables(), MonomialOrder::Grevlex)
    }

    pub(crate) fn reduce<K: CharZero>(
        &self,
        f: &Polynomial<K>,
        ring: &Ring<PrimeField>,
    ) -> Result<Polynomial<PrimeField>> {
        let reduced = ring.polynomial(
            f.terms().map(|(monomial, c)| (monomial, self.lanes.unpack(&self.lanes.reduce(f.field(), c), 0))),
        );
        if self.lanes.live().next() == Some(0) { reduced } else { Err(unlucky()) }
    }
}

fn unlucky() -> Error {
    Error::new(ErrorKind::Internal, "a random prime or point was unlucky")
}

/// The fibre through a random point modulo a random prime, which is almost surely like the generic one.
pub(crate) fn random_fibre<K: CharZero>(
    functions: &[RationalFunction<K>],
    budget: &Budget,
) -> Result<GroebnerBasis<PrimeField>> {
    Route::new("fibre of a random point", budget).run(|| solve_at_random_point(functions, budget))
}

fn solve_at_random_point<K: CharZero>(
    functions: &[RationalFunction<K>],
    budget: &Budget,
) -> Result<GroebnerBasis<PrimeField>> {
    let mut modular = Specialization::new(functions, budget)?;
    let ring = modular.ring(functions[0].ring())?;
    let reduce = |f: &RationalFunction<K>| {
        RationalFunction::from_coprime(
            modular.reduce(f.numerator(), &ring)?,
            modular.reduce(f.denominator(), &ring)?,
        )
    };
    let functions = functions.iter().map(reduce).try_vec()?;
    let parameters: Vec<u64> =
        ring.variables().iter().map(|_| modular.field.random(&mut modular.random)).collect();
    let point = functions.iter().map(|f| f.evaluate(&parameters, budget)).try_vec()?;

    let options = proving(budget);
    let mut basis = GroebnerBasis::new_with(&ring, &fibre_equations(&functions, &point), &options)?;
    for (index, f) in functions.iter().enumerate() {
        let is_one_point = basis.dimension() == Some(0) && basis.degree_with(&options)? == 1;
        if !is_one_point
            && !f.denominator().is_constant()
            && functions[..index].iter().all(|g| g.denominator() != f.denominator())
        {
            basis = basis.saturate(f.denominator(), &options)?;
        }
    }
    Ok(basis)
}

/// The number of points in a general fibre, almost surely; `None` if it is infinite.
pub(crate) fn probable_degree<K: CharZero>(
    functions: &[RationalFunction<K>],
    budget: &Budget,
) -> Result<Option<u64>> {
    let fibre = random_fibre(functions, budget)?;
    (fibre.dimension() == Some(0)).then(|| fibre.degree_with(&proving(budget))).transpose()
}
