//! Rational functions on a variety from their values at random points of it, modulo primes.

use luroth_arith::internal::{Echelon, Lanes, Packed};
use luroth_arith::{Arithmetic, Budget, Result};
use luroth_poly::internal::methods::*;

use super::sampling::monomial_at;

/// Points beyond those that determine the functions, which confirm them.
const SPARE_POINTS: usize = 2;

/// The values of some functions at one point.
pub(crate) struct Values<'a> {
    pub(crate) point: &'a [Packed],
    pub(crate) values: &'a [Packed],
}

/// Monomials of at most some degree that span all such polynomials on the variety, in rising grevlex order.
#[derive(Clone)]
pub(crate) struct Monomials(pub(crate) Vec<Vec<u32>>);

/// Functions over their common denominator, with a coefficient for each of the [`Monomials`].
pub(crate) struct Fractions {
    /// Each with the index of its function. Those that are zero are left out.
    pub(crate) numerators: Vec<(usize, Vec<Packed>)>,
    /// Monic, and without the zeros behind its leading term.
    pub(crate) denominator: Vec<Packed>,
}

impl Monomials {
    /// Those of degree 0.
    pub(crate) fn constant(variables: usize) -> Self {
        Self(vec![vec![0; variables]])
    }

    /// Those of the next degree too.
    pub(crate) fn raised(&self) -> Self {
        let mut all = self.0.clone();
        for (monomial, variable) in
            self.0.iter().flat_map(|m| (0..m.len()).map(move |variable| (m, variable)))
        {
            let mut product = monomial.clone();
            product[variable] += 1;
            all.push(product);
        }
        let degree = |monomial: &[u32]| monomial.iter().sum::<u32>();
        all.arrange_by(|a, b| degree(a).cmp(&degree(b)).then_with(|| b.iter().rev().cmp(a.iter().rev())));
        all.dedup();
        Self(all)
    }

    /// So many points determine a numerator and a denominator.
    pub(crate) fn points_needed(&self) -> usize {
        2 * self.0.len() + SPARE_POINTS
    }

    /// Drops those that depend on earlier ones on the variety. Then gives the functions over the
    /// denominator with the least leading monomial, if these monomials can write them.
    pub(crate) fn interpolate(
        &mut self,
        lanes: &Lanes,
        samples: &[Values<'_>],
        budget: &Budget,
    ) -> Result<Option<Fractions>> {
        debug_assert!(samples.len() >= self.points_needed());
        let _memory =
            budget.reserve::<Packed>(samples.len().saturating_mul(self.0.len() + samples[0].values.len()))?;
        let (mut polynomials, mut columns) = (Echelon::new(lanes, budget)?, Vec::new());
        for monomial in std::mem::take(&mut self.0) {
            budget.spend(32 * samples.len())?;
            let column: Vec<Packed> =
                samples.iter().map(|sample| monomial_at(lanes, &monomial, sample.point)).collect();
            if polynomials.insert(column.clone())? {
                self.0.push(monomial);
                columns.push(column);
            }
        }
        let values_of =
            |function: usize| samples.iter().map(|sample| sample.values[function]).collect::<Vec<_>>();
        let nonzero = (0..samples[0].values.len()).filter(|&f| !lanes.is_zero(&samples[0].values[f]));
        let (indices, functions): (Vec<usize>, Vec<Vec<Packed>>) = nonzero.map(|f| (f, values_of(f))).unzip();

        let Some(denominator) = least_denominator(lanes, &polynomials, &columns, &functions, budget)? else {
            return Ok(None);
        };
        let mut denominator_values = vec![Packed::ZERO; samples.len()];
        denominator
            .iter()
            .zip(&columns)
            .for_each(|(c, column)| lanes.add_scaled(&mut denominator_values, c, column));
        let numerator = |(index, mut values): (usize, Vec<Packed>)| {
            lanes.multiply_each(&mut values, &denominator_values);
            Ok(polynomials.express(values)?.map(|numerator| (index, numerator)))
        };
        let numerators = indices.into_iter().zip(functions).map(numerator).collect::<Result<Option<_>>>()?;
        Ok(numerators.map(|numerators| Fractions { numerators, denominator }))
    }
}

/// The first combination of `columns` whose product with each of `functions` is among the `polynomials`.
fn least_denominator(
    lanes: &Lanes,
    polynomials: &Echelon<'_, Lanes>,
    columns: &[Vec<Packed>],
    functions: &[Vec<Packed>],
    budget: &Budget,
) -> Result<Option<Vec<Packed>>> {
    let mut remainders = Echelon::new(lanes, budget)?;
    for column in columns {
        let mut remainder = Vec::new();
        for function in functions {
            let mut product = column.clone();
            lanes.multiply_each(&mut product, function);
            polynomials.reduce(&mut product)?;
            remainder.extend(product);
        }
        if let Some(weights) = remainders.insert_or_express(remainder)? {
            return Ok(Some(weights.iter().map(|weight| lanes.neg(weight)).chain([Packed::ONE]).collect()));
        }
    }
    Ok(None)
}
