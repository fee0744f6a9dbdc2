//! Recombination over Z/p, where an irreducible polynomial has reducible images in one variable but,
//! by Bertini's theorem, irreducible ones on most planes.

use luroth_arith::internal::{Random, Univariate, dependencies};
use luroth_arith::{Budget, Field, PrimeField, Result};

use super::knapsack::equal_columns;
use super::series::PowerSeries;
use crate::Polynomial;
use crate::internal::methods::*;

/// Multiplies together those factors of the image of `f` at `anchor` that no factor of `f` can part. For a
/// factor g, the series f·g′/g along a line through the anchor is a polynomial, and that is a linear
/// condition on which of them divide the image of g.
pub(super) fn recombine(
    f: &Polynomial<PrimeField>,
    main: usize,
    anchor: &[u64],
    image_factors: Vec<Vec<u64>>,
    random: &mut Random,
    budget: &Budget,
) -> Result<Vec<Vec<u64>>> {
    let (field, plane) = (f.field(), f.ring().with_variables(["t", "x"])?);
    let (polynomials, series) = (Univariate::new(field, budget), PowerSeries::new(field, budget));
    let mut on_line =
        |&a| Polynomial::from_dense(&plane, 0, [a, 1 + random.below(field.characteristic() - 1)]);
    let mut values: Vec<_> = anchor.iter().map(&mut on_line).collect();
    values[main] = plane.variable(1)?;
    let section = f.substitute(&values, budget)?;
    let (rows, columns) = (section.degree_in(0) as usize + 1, section.degree_in(1) as usize + 1);
    let precision = 2 * rows + columns;
    let _memory =
        budget.reserve::<u64>(precision.saturating_mul(columns).saturating_mul(image_factors.len() + 1))?;
    let mut image = vec![vec![0; columns]; rows];
    section.terms().for_each(|(monomial, c)| image[monomial[0] as usize][monomial[1] as usize] = *c);
    let image: Vec<_> = image.into_iter().map(|row| polynomials.trimmed(row)).collect();
    let Some(factors) = series.lift(&image, &image_factors, precision)? else { return Ok(image_factors) };

    let excess = factors.iter().map(|factor| {
        let derivative: Vec<_> = factor.iter().map(|row| polynomials.derivative(row)).collect();
        let quotient = series.divide(series.mul(&image, &derivative, precision)?, factor)?;
        let padded = |row: Vec<u64>| row.into_iter().chain(std::iter::repeat(0)).take(columns);
        Ok(quotient.into_iter().skip(rows).flat_map(padded).collect())
    });
    let product =
        |group: &Vec<usize>| group.iter().try_fold(vec![1], |g, &i| polynomials.mul(&g, &image_factors[i]));
    inseparable_groups(field, excess.try_vec()?, budget)?.iter().map(product).collect()
}

/// The indices of `vectors`, grouped where every linear relation gives them the same weight.
pub(super) fn inseparable_groups(
    field: &PrimeField,
    vectors: Vec<Vec<u64>>,
    budget: &Budget,
) -> Result<Vec<Vec<usize>>> {
    let count = vectors.len();
    let relations = dependencies(field, vectors.into_iter(), budget)?.relations;
    Ok(equal_columns(&relations, count))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{MonomialOrder, Ring};

    #[test]
    fn only_the_images_of_one_factor_are_joined() {
        let ring = Ring::new(PrimeField::new(101).unwrap(), ["x", "y"], MonomialOrder::Grevlex).unwrap();
        let f = ring.parse("(x^2 - y)*(x^2 - y - 5)").unwrap();
        let linear = [2, 3, 98, 99].map(|c| vec![c, 1]).to_vec();
        let joined = recombine(&f, 0, &[0, 4], linear, &mut Random::new(1), &Budget::default());
        assert_eq!(joined, Ok(vec![vec![101 - 4, 0, 1], vec![101 - 9, 0, 1]]));
    }
}
