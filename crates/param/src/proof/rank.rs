//! The exact rank of the Jacobian matrix, which is the dimension of the image.

use luroth_arith::internal::Route;
use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction};

use crate::Parametrization;
use crate::modular::jacobian::{Jacobian, uses_other_parameters};

/// Whether the rank at a point is the most that the matrix has room for.
pub(crate) fn is_rank_evident<K: CharZero>(map: &Parametrization<K>, jacobian: &Jacobian) -> bool {
    jacobian.rank() == map.functions().len() || !uses_other_parameters(map, &jacobian.parameters)
}

/// Proves that the rank is no higher than at the random point.
pub(crate) fn require_rank<K: CharZero>(
    map: &Parametrization<K>,
    jacobian: &Jacobian,
    budget: &Budget,
) -> Result<()> {
    let rank = || Ok(bareiss(jacobian_numerators(map, budget)?, budget)?.rank);
    if is_rank_evident(map, jacobian) || Route::new("proof of the rank", budget).run(rank)? == jacobian.rank()
    {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Internal, "the Jacobian's rank fell at a random point"))
}

/// Proves that the image has this dimension.
pub(crate) fn require_dimension<K: CharZero>(
    map: &Parametrization<K>,
    dimension: usize,
    budget: &Budget,
) -> Result<()> {
    let jacobian = Jacobian::new(map.functions(), budget)?;
    if jacobian.rank() != dimension {
        return Err(Error::new(ErrorKind::Internal, "a dimension is not the rank of the Jacobian"));
    }
    require_rank(map, &jacobian, budget)
}

/// The Jacobian matrix, each row times the square of its function's denominator.
pub(super) fn jacobian_numerators<K: CharZero>(
    map: &Parametrization<K>,
    budget: &Budget,
) -> Result<Vec<Vec<Polynomial<K>>>> {
    let row = |f: &RationalFunction<K>| {
        let (top, bottom) = (f.numerator(), f.denominator());
        let slope = |v| {
            Ok(top.derivative(v).times(bottom, budget)?.minus(&top.times(&bottom.derivative(v), budget)?))
        };
        (0..map.parameter_count()).map(slope).collect()
    };
    map.functions().iter().map(row).collect()
}

/// What elimination tells of a matrix of polynomials.
pub(super) struct Eliminated<K: CharZero> {
    pub(super) rank: usize,
    /// A nonzero minor of that size up to its sign, unless the rank is 0.
    pub(super) minor: Option<Polynomial<K>>,
}

/// Bareiss's elimination, with the shortest entry as each pivot.
pub(super) fn bareiss<K: CharZero>(
    mut rows: Vec<Vec<Polynomial<K>>>,
    budget: &Budget,
) -> Result<Eliminated<K>> {
    let (mut rank, mut last_pivot) = (0, None::<Polynomial<K>>);
    loop {
        let entries = rows
            .iter()
            .enumerate()
            .flat_map(|(i, row)| row.iter().enumerate().map(move |(j, entry)| (entry.term_count(), i, j)));
        let Some((_, i, j)) = entries.filter(|(terms, ..)| *terms > 0).min() else {
            return Ok(Eliminated { rank, minor: last_pivot });
        };
        let mut pivot_row = rows.swap_remove(i);
        let pivot = pivot_row.swap_remove(j);
        for row in &mut rows {
            let factor = -&row.swap_remove(j);
            for (entry, other) in row.iter_mut().zip(&pivot_row) {
                let cross = entry.times(&pivot, budget)?.plus(other.times(&factor, budget)?);
                *entry = if let Some(divisor) = &last_pivot {
                    cross.divide_exactly(divisor, budget)?
                } else {
                    cross
                };
            }
        }
        (rank, last_pivot) = (rank + 1, Some(pivot));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::map;

    #[test]
    fn a_rank_that_is_too_low_is_refused() {
        let rank_one = Jacobian { coordinates: vec![0], parameters: vec![0], circuit: vec![0, 1] };
        let holds = |text: &str| require_rank(&map(text), &rank_one, &Budget::default()).is_ok();
        assert!(holds("x = (u + v)/(u - v), y = u^2/v^2, z = v/(u + 2*v)"));
        assert!(!holds("x = (u + v)/(u - v), y = u^2/v^2, z = v/(u + 2)"));
        assert!(holds("x = u*v") && holds("params: u, v \n x = u, y = u^2"));
    }

    #[test]
    fn a_rank_is_evident_where_it_fills_the_rows_or_the_columns() {
        let is_evident = |text: &str| {
            let map = map(text);
            is_rank_evident(&map, &Jacobian::new(map.functions(), &Budget::default()).unwrap())
        };
        assert_eq!(
            ["x = u*v", "x = u, y = u^2", "x = u*v, y = u^2*v^2"].map(is_evident),
            [true, true, false]
        );
    }

    #[test]
    fn any_other_dimension_is_refused() {
        let surface = map("x = a + b, y = b*c, z = (a + b)/(b*c), w = (a + b)^2");
        let holds =
            [1, 2, 3].map(|dimension| require_dimension(&surface, dimension, &Budget::default()).is_ok());
        assert_eq!(holds, [false, true, false]);
    }
}
