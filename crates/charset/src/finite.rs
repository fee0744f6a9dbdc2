//! The components of finitely many zeros, from a lex basis.
//!
//! Above a zero of the lower variables, the least element for the next variable whose initial does not vanish there has exactly
//! the values that extend it (Gianni, *Properties of Gröbner Bases under Specializations*, and Kalkbrener, *Solving Systems of
//! Algebraic Equations by Using Gröbner Bases*). So factoring from the bottom up finds all.

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_groebner::{GroebnerBasis, Options};
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial};

use crate::QuasiVariety;
use crate::prime::{Prime, proving};
use crate::rank::class;
use crate::tower::{Link, Tower};

/// The proved grevlex basis of finitely many zeros that hold all of the set, if it is finite. The proof waits until that is likely.
pub(crate) fn basis<K: CharZero>(
    zeros: &QuasiVariety<K>,
    budget: &Budget,
) -> Result<Option<GroebnerBasis<K>>> {
    let ring = zeros.ring().with_order(MonomialOrder::Grevlex)?;
    let equations = zeros.equations().iter().map(|f| f.to_ring(&ring)).collect::<Result<Vec<_>>>()?;
    let if_finite = |options: &Options| {
        let mut basis = GroebnerBasis::new_with(&ring, &equations, options)?;
        for f in zeros.inequations() {
            if basis.dimension() > Some(0) {
                basis = basis.saturate(&f.to_ring(&ring)?, options)?;
            }
        }
        Ok::<_, Error>(Some(basis).filter(|basis| basis.dimension() <= Some(0)))
    };
    match if_finite(&Options::default().budget(budget.clone()))? {
        Some(basis) if !basis.is_proved() => if_finite(&proving(budget)),
        found => Ok(found),
    }
}

/// The maximal ideals of the zeros of that basis at which no inequation vanishes.
pub(crate) fn points<K: CharZero>(
    zeros: &QuasiVariety<K>,
    basis: &GroebnerBasis<K>,
    budget: &Budget,
) -> Result<Vec<Prime<K>>> {
    let (ring, options) = (zeros.ring(), proving(budget));
    if basis.is_unit() {
        return Ok(Vec::new());
    }
    let lex = basis.to_order(MonomialOrder::Lex, &options)?;
    let lex = lex.polynomials().iter().map(|f| f.to_ring(ring)).collect::<Result<Vec<_>>>()?;
    let mut towers = vec![Tower::new(ring, Vec::new())];
    for variable in (0..ring.variables().len()).rev() {
        for lower in std::mem::take(&mut towers) {
            for factor in lower.extensions(&least_link(&lex, variable, &lower, budget)?, budget)? {
                let standard = lower.standard((*factor.polynomial).clone(), variable, budget)?;
                towers.push(lower.with(Link::new(variable, standard)));
            }
        }
    }
    let (count, mut primes) = (basis.degree_with(&options)?, Vec::new());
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
