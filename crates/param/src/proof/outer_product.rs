//! That moving hyperplanes are a μ-basis: their outer product is the map, up to a constant.

use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use super::rank::{Eliminated, bareiss};

/// A moving hyperplane: a polynomial in the parameters for each coordinate, and last the constant term.
pub(crate) type Row<K> = Vec<Polynomial<K>>;

/// Whether `rows` are a μ-basis of the map with these `forms`; for a curve, one of least degrees.
pub(crate) fn is_mu_basis<K: CharZero>(
    rows: &[Row<K>],
    forms: &[Polynomial<K>],
    budget: &Budget,
) -> Result<bool> {
    for row in rows {
        if !dot(row, forms, budget)?.is_zero() {
            return Ok(false);
        }
    }
    let is_curve = forms[0].ring().variables().len() == 1;
    if rows.len() + 1 != forms.len()
        || is_curve && rows.iter().map(|row| degree(row)).sum::<u32>() != degree(forms)
    {
        return Ok(false);
    }
    let excess = excess(rows, forms, budget)?;
    Ok(excess.is_constant() && !excess.is_zero())
}

pub(crate) fn degree<K: CharZero>(row: &[Polynomial<K>]) -> u32 {
    row.iter().map(Polynomial::total_degree).max().unwrap_or(0)
}

pub(crate) fn dot<K: CharZero>(
    row: &[Polynomial<K>],
    point: &[Polynomial<K>],
    budget: &Budget,
) -> Result<Polynomial<K>> {
    row.iter().zip(point).try_fold(point[0].ring().zero(), |sum, (a, b)| Ok(sum.plus(a.times(b, budget)?)))
}

/// The factor by which the outer product of independent syzygies exceeds `forms`, up to its sign; zero for dependent ones.
pub(crate) fn excess<K: CharZero>(
    rows: &[Row<K>],
    forms: &[Polynomial<K>],
    budget: &Budget,
) -> Result<Polynomial<K>> {
    let denominator = &forms[forms.len() - 1];
    match bareiss(rows.iter().map(|row| row[..rows.len()].to_vec()).collect(), budget)? {
        Eliminated { rank, minor: Some(minor) } if rank == rows.len() => {
            minor.divide_exactly(denominator, budget)
        }
        _ => Ok(denominator.ring().zero()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::map;

    fn accepts<const N: usize>(text: &str, rows: &[[&str; N]]) -> bool {
        let (map, budget) = (map(text), Budget::default());
        let row =
            |row: &[&str; N]| row.iter().map(|entry| map.parameter_ring().parse(entry).unwrap()).collect();
        is_mu_basis(&rows.iter().map(row).collect::<Vec<_>>(), &map.homogeneous(&budget).unwrap(), &budget)
            .unwrap()
    }

    #[test]
    fn planes_that_do_not_generate_all_others_are_refused() {
        let (saddle, p, q) = ("x = u, y = v, z = u*v", ["1", "0", "0", "-u"], ["0", "1", "0", "-v"]);
        assert!(accepts(saddle, &[p, q, ["v", "0", "-1", "0"]]));
        assert!(!accepts(saddle, &[p, q, ["v", "0", "-1", "1"]]), "it does not follow the map");
        assert!(!accepts(saddle, &[p, q, ["u*v", "0", "-u", "0"]]), "the product has a factor");
        assert!(!accepts(saddle, &[p, q, ["v", "-u", "0", "0"]]), "they are dependent");
        assert!(!accepts(saddle, &[p, q, p]), "they are dependent, and a smaller minor is 1");
        assert!(!accepts(saddle, &[p, q]), "they are too few");
    }

    #[test]
    fn lines_of_needless_degree_are_refused() {
        let (parabola, p) = ("x = t, y = t^2", ["1", "0", "-t"]);
        assert!(accepts(parabola, &[p, ["t", "-1", "0"]]));
        assert!(!accepts(parabola, &[p, ["0", "1", "-t^2"]]));
    }
}
