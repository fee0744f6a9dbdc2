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

/// An ideal of finitely many zeros.
pub(crate) struct Finite<K: CharZero> {
    /// Proved, and in grevlex order.
    basis: GroebnerBasis<K>,
    /// The smallest that are known.
    generators: Vec<Polynomial<K>>,
}

/// One that holds all of the set, if that is finite. The proof waits until that is likely.
pub(crate) fn ideal<K: CharZero>(zeros: &QuasiVariety<K>, budget: &Budget) -> Result<Option<Finite<K>>> {
    let ring = zeros.ring().with_order(MonomialOrder::Grevlex)?;
    let equations = zeros.equations().iter().map(|f| f.to_ring(&ring)).collect::<Result<Vec<_>>>()?;
    let if_finite = |options: &Options| {
        let (mut basis, mut generators) =
            (GroebnerBasis::new_with(&ring, &equations, options)?, equations.clone());
        for f in zeros.inequations() {
            if basis.dimension() > Some(0) {
                basis = basis.saturate(&f.to_ring(&ring)?, options)?;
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
    if !lex.is_proved() && !is_triangular_basis(&lex, count, generators, budget)? {
        lex = basis.to_order(MonomialOrder::Lex, &options)?;
    }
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

/// Whether `lex` is the basis of the ideal of `generators`, which has `count` zeros with their multiplicities.
///
/// Powers of distinct variables for leading monomials make it a basis. If its ideal holds theirs and has as many zeros, the two are
/// equal. That is far cheaper to see than that its elements, which have high degrees, are in their ideal.
fn is_triangular_basis<K: CharZero>(
    lex: &GroebnerBasis<K>,
    count: u64,
    generators: &[Polynomial<K>],
    budget: &Budget,
) -> Result<bool> {
    let (ring, elements) = (lex.ring(), lex.polynomials());
    let power = |(f, variable): (&Polynomial<K>, usize)| {
        let leading = f.monomial(0);
        if leading.iter().sum::<u32>() == leading[variable] { u64::from(leading[variable]) } else { 0 }
    };
    let zeros = elements.iter().rev().zip(0..ring.variables().len()).map(power).fold(1, u64::saturating_mul);
    if elements.len() != ring.variables().len() || zeros != count {
        return Ok(false);
    }
    generators.iter().try_fold(true, |all, f| Ok(all && lex.contains(&f.to_ring(ring)?, budget)?))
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

#[cfg(test)]
mod tests {
    use luroth_groebner::internal::from_reduced;

    use super::*;
    use crate::testing::{parse, ring};

    #[test]
    fn a_lex_basis_that_loses_or_moves_a_zero_is_refused() {
        let lex = ring().with_order(MonomialOrder::Lex).unwrap();
        let is_basis = |elements: &[&str]| {
            let elements = elements.iter().map(|text| lex.parse(text).unwrap()).collect();
            let generators = ["x*y - 1", "x + y - 3", "z"].map(parse);
            is_triangular_basis(&from_reduced(&lex, elements, false), 2, &generators, &Budget::default())
                .unwrap()
        };
        assert!(is_basis(&["x^2 - 3*x + 1", "y + x - 3", "z"]));
        assert!(!is_basis(&["x^2 - 3*x + 2", "y + x - 3", "z"]));
        // Each of these holds the generators.
        assert!(!is_basis(&["1"]) && !is_basis(&["x^2 - 3*x + 1", "y + x - 3", "z", "x"]));
        let point =
            from_reduced(&lex, ["x - 1", "y", "z"].map(|text| lex.parse(text).unwrap()).into(), false);
        assert_eq!(
            is_triangular_basis(&point, 2, &["x^2 - 1", "y", "z"].map(parse), &Budget::default()),
            Ok(false)
        );
    }
}
