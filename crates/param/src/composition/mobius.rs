//! The choice among the proper parametrizations of a curve, which differ by Möbius transformations.

use luroth_arith::internal::reduce_lattice;
use luroth_arith::{Budget, CharZero, Error, Integer, Rational, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction};
use malachite::base::num::arithmetic::traits::{DivRound, ExtendedGcd};
use malachite::base::rounding_modes::RoundingMode;

use super::pencil::PartialComposition;
use crate::parametrization::homogeneous;

/// The same composition with a polynomial outer part if there is one, and with small coefficients.
pub(crate) fn tidied<K: CharZero>(
    found: PartialComposition<K>,
    budget: &Budget,
) -> Result<PartialComposition<K>> {
    let (field, ring) = (found.inner.ring().field(), found.inner.ring());
    let old = [found.inner.numerator(), found.inner.denominator()];
    let forms = homogeneous(&found.outer, budget)?;
    let (poles, degree) =
        (&forms[forms.len() - 1], forms.iter().map(Polynomial::total_degree).max().unwrap_or(0));
    let pole = poles.square_free_part(budget)?;

    // A curve with one point at infinity is polynomial once that point has an infinite parameter.
    let is_polynomial = poles.is_constant() || pole.total_degree() == 1 && poles.total_degree() == degree;
    let mut new = old.map(Polynomial::clone);
    if is_polynomial && !poles.is_constant() {
        new = [
            old[1].clone(),
            RationalFunction::from(pole).substitute_unreduced(std::slice::from_ref(&found.inner), budget)?[0]
                .clone(),
        ];
    }
    if field.degree() == 1 {
        new = shortened(new, is_polynomial, budget)?;
    }

    // Each old polynomial lacks the other's leading power, so these coefficients tell the combinations.
    let share = |f: &Polynomial<K>, of: &Polynomial<K>| {
        f.coefficient_in(0, of.total_degree()).divide_exactly(&of.leading_in(0), budget)
    };
    let [a, b, c, d] =
        [share(&new[0], old[0])?, share(&new[0], old[1])?, share(&new[1], old[0])?, share(&new[1], old[1])?];
    let variable = ring.variable(0)?;
    let back = [RationalFunction::from_coprime(
        d.times(&variable, budget)?.minus(&b),
        a.minus(&c.times(&variable, budget)?),
    )?];
    let moved = |f: &RationalFunction<K>| {
        f.substitute_unreduced(&back, budget)
            .and_then(|[top, bottom]| RationalFunction::from_coprime(top, bottom))
    };
    let [top, bottom] = new;
    Ok(PartialComposition {
        outer: found.outer.iter().map(moved).try_vec()?,
        inner: RationalFunction::from_coprime(top, bottom)?,
    })
}

/// A reduced basis of the integer polynomials in the span of two over Q, the second of which may have to stay.
fn shortened<K: CharZero>(
    pencil: [Polynomial<K>; 2],
    keep_second: bool,
    budget: &Budget,
) -> Result<[Polynomial<K>; 2]> {
    let ring = pencil[0].ring().clone();
    let length = pencil[0].total_degree().max(pencil[1].total_degree()) as usize + 1;
    let vector = |f: Polynomial<K>| {
        let integer =
            |c: &K::Element| Integer::try_from(&ring.field().to_coordinates(c)[0]).unwrap_or_default();
        let mut entries: Vec<Integer> = f.normalized().to_dense(0, budget)?.iter().map(integer).collect();
        entries.resize(length, Integer::from(0));
        Ok::<_, Error>(entries)
    };
    let polynomial = |entries: &[Integer]| {
        Polynomial::from_dense(&ring, 0, entries.iter().map(|c| ring.field().rational(Rational::from(c))))
    };
    let less = |first: &[Integer], multiple: &Integer, second: &[Integer]| {
        first.iter().zip(second).map(|(a, b)| a - multiple * b).collect::<Vec<_>>()
    };
    let [first, second] = pencil;
    let (first, second) = (vector(first)?, vector(second)?);

    // With a form that is 1 on the second vector, the lattice is that vector and the form's kernel.
    let (mut on_second, mut on_first) = (Integer::from(0), Integer::from(0));
    for (a, b) in first.iter().zip(&second) {
        let (gcd, x, y) = on_second.extended_gcd(b);
        (on_second, on_first) = (gcd.into(), on_first * x + a * y);
    }
    let mut rows = [vector(polynomial(&less(&first, &on_first, &second)))?, second];
    if keep_second {
        let dot = |row: &[Integer]| row.iter().zip(&rows[1]).map(|(a, b)| a * b).sum::<Integer>();
        rows[0] = less(&rows[0], &dot(&rows[0]).div_round(dot(&rows[1]), RoundingMode::Nearest).0, &rows[1]);
    } else {
        rows.reverse();
        reduce_lattice(&mut rows, budget)?;
        rows.reverse();
    }
    Ok(rows.map(|row| polynomial(&row).normalized()))
}
