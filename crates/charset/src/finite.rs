//! The components of finitely many zeros, from a lex basis.
//!
//! Above a zero of the lower variables, the least element for the next variable whose initial does not vanish there has exactly
//! the values that extend it (Gianni, *Properties of Gröbner Bases under Specializations*, and Kalkbrener, *Solving Systems of
//! Algebraic Equations by Using Gröbner Bases*). So factoring from the bottom up finds all.

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_groebner::{GroebnerBasis, Options};
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, Ring};

use crate::QuasiVariety;
use crate::prime::{Prime, proving};
use crate::rank::class;
use crate::shape::Shape;
use crate::tower::{Link, Tower};

/// The most systems that the factors of the equations split one into.
const MOST_SYSTEMS: usize = 64;

/// An ideal of finitely many zeros.
pub(crate) struct Finite<K: CharZero> {
    /// Proved, and in grevlex order.
    basis: GroebnerBasis<K>,
    /// The smallest that are known.
    generators: Vec<Polynomial<K>>,
}

/// Ideals whose zeros together hold the set, if that is finite: one for each choice of a factor of each equation.
pub(crate) fn ideals<K: CharZero>(
    zeros: &QuasiVariety<K>,
    budget: &Budget,
) -> Result<Option<Vec<Finite<K>>>> {
    let ring = zeros.ring().with_order(MonomialOrder::Grevlex)?;
    let mut systems = vec![Vec::new()];
    for f in zeros.equations().iter().filter(|f| !f.is_zero()) {
        let f = f.to_ring(&ring)?;
        let factors = Some(f.factor(budget)?.into_distinct())
            .filter(|factors| systems.len() * factors.len() <= MOST_SYSTEMS);
        let factors = factors.unwrap_or_else(|| vec![f]);
        systems = systems
            .iter()
            .flat_map(|start| {
                factors.iter().map(move |factor| [start, std::slice::from_ref(factor)].concat())
            })
            .collect();
    }
    systems.iter().map(|equations| ideal(&ring, equations, zeros.inequations(), budget)).collect()
}

/// The proof waits until the zeros are likely to be finitely many.
fn ideal<K: CharZero>(
    ring: &Ring<K>,
    equations: &[Polynomial<K>],
    inequations: &[Polynomial<K>],
    budget: &Budget,
) -> Result<Option<Finite<K>>> {
    let if_finite = |options: &Options| {
        let (mut basis, mut generators) =
            (GroebnerBasis::new_with(ring, equations, options)?, equations.to_vec());
        for f in inequations {
            if basis.dimension() > Some(0) {
                basis = basis.saturate(&f.to_ring(ring)?, options)?;
                generators = basis.polynomials().to_vec();
            }
        }
        Ok::<_, Error>((basis.dimension() <= Some(0)).then_some(Finite { basis, generators }))
    };
    match if_finite(&Options::default().budget(budget.clone()))? {
        Some(found) if !found.basis.is_proved() => if_finite(&proving(budget)),
        found => Ok(found),
    }
}

/// The maximal ideals of the zeros of that ideal at which no inequation vanishes.
pub(crate) fn points<K: CharZero>(
    zeros: &QuasiVariety<K>,
    Finite { basis, generators }: &Finite<K>,
    budget: &Budget,
) -> Result<Vec<Prime<K>>> {
    let (ring, options) = (zeros.ring(), proving(budget));
    if basis.is_unit() {
        return Ok(Vec::new());
    }
    let count = basis.degree_with(&options)?;
    let mut lex = basis.to_order(MonomialOrder::Lex, &Options::default().budget(budget.clone()))?;
    // As many points as the ideal has zeros, with their multiplicities, are all of them. That is far cheaper to see than that
    // the lex basis, which has high degrees, lies in the ideal.
    let is_right = |shape: Shape<K>| shape.solves(count, generators, budget);
    if !lex.is_proved() && !Shape::new(&lex, budget)?.map_or(Ok(false), is_right)? {
        lex = basis.to_order(MonomialOrder::Lex, &options)?;
    }
    let lex = lex.polynomials().iter().map(|f| f.to_ring(ring)).try_vec()?;
    let mut towers = vec![Tower::new(ring, Vec::new())];
    for variable in (0..ring.variables().len()).rev() {
        for lower in std::mem::take(&mut towers) {
            for factor in lower.extensions(&least_link(&lex, variable, &lower, budget)?, budget)? {
                let standard = lower.standard((*factor.polynomial).clone(), variable, budget)?;
                towers.push(lower.with(Link::new(variable, standard)));
            }
        }
    }
    let mut primes = Vec::new();
    for tower in towers {
        if !tower.contains_any(zeros.inequations(), budget)? {
            let is_all = tower.links().iter().map(|link| u64::from(link.degree())).product::<u64>() == count;
            primes.push(Prime::of_tower(
                tower,
                Some(basis).filter(|basis| is_all && basis.ring() == ring).cloned(),
            ));
        }
    }
    Ok(primes)
}

fn least_link<K: CharZero>(
    lex: &[Polynomial<K>],
    variable: usize,
    lower: &Tower<K>,
    budget: &Budget,
) -> Result<Link<K>> {
    for f in lex.iter().filter(|f| class(f) == Some(variable)) {
        if !lower.contains(&f.leading_in(variable), budget)? {
            return Ok(Link::new(variable, lower.reduce(f.clone(), budget)?));
        }
    }
    Err(Error::new(ErrorKind::Internal, "a basis of finitely many zeros bounds no power of a variable"))
}
