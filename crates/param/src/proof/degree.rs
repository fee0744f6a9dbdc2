//! An upper bound for the degree of a curve's map. A composition gives the lower one.

use luroth_arith::internal::{Lanes, Packed, Univariate};
use luroth_arith::{Arithmetic, Budget, CharZero, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction};
use malachite::base::num::arithmetic::traits::Gcd;

use crate::composition::degree_in;
use crate::modular::sampling::{lanes_for, monomial_at};

/// An upper bound, nearly always exact, for how many values of `variable` give each value of the
/// functions. It is 0 if none depends on it.
pub(crate) fn degree_bound<K: CharZero>(
    functions: &[RationalFunction<K>],
    variable: usize,
    seed: u64,
    budget: &Budget,
) -> Result<u32> {
    let moving = || functions.iter().filter(|f| degree_in(f, variable) > 0);
    let divisor = moving().map(|f| degree_in(f, variable)).fold(0, Gcd::gcd);
    if divisor <= 1 {
        return Ok(divisor);
    }
    let ring = functions[0].ring();
    let bound = |lanes: Lanes| {
        let mut random = lanes.sampler();
        let point = ring.variables().iter().map(|_| lanes.random(&mut random)).collect();
        Ok(fibre_size(&lanes, moving(), variable, point, budget)?.map_or(divisor, |size| size.min(divisor)))
    };
    // Fixed primes cost nothing to find, and a bound of 1 cannot be too high.
    if ring.field().degree() == 1 && bound(Lanes::for_bounds(ring.field(), budget)?)? == 1 {
        return Ok(1);
    }
    bound(lanes_for(ring.field(), &seed, budget)?)
}

/// How many values of `variable` give the functions their values at `point`, unless one is infinite.
fn fibre_size<'a, K: CharZero>(
    lanes: &Lanes,
    functions: impl Iterator<Item = &'a RationalFunction<K>>,
    variable: usize,
    mut point: Vec<Packed>,
    budget: &Budget,
) -> Result<Option<u32>> {
    let polynomials = Univariate::new(lanes, budget);
    let argument = std::mem::replace(&mut point[variable], Packed::ONE);
    let mut common = Vec::new();
    for f in functions {
        let length = degree_in(f, variable) as usize + 1;
        let _memory = budget.reserve::<Packed>(3 * length)?;
        let [mut top, bottom] =
            [f.numerator(), f.denominator()].map(|part| dense_at(lanes, part, variable, &point, length));
        let value = polynomials.evaluate(&top, &argument);
        lanes.scale(&mut top, &polynomials.evaluate(&bottom, &argument));
        lanes.add_scaled(&mut top, &lanes.neg(&value), &bottom);
        // With its degree kept, the fibre's polynomial can only gain common factors.
        if lanes.inverse(&top[length - 1]).is_none() {
            return Ok(None);
        }
        common = polynomials.gcd(common, top)?;
    }
    Ok(Some(common.len() as u32 - 1))
}

/// `f` in `variable` alone. `point` has the values of the others, and 1 for this one.
fn dense_at<K: CharZero>(
    lanes: &Lanes,
    f: &Polynomial<K>,
    variable: usize,
    point: &[Packed],
    length: usize,
) -> Vec<Packed> {
    let mut dense = vec![Packed::ZERO; length];
    for (monomial, c) in f.terms() {
        let others = monomial_at(lanes, monomial, point);
        lanes.add_product(&mut dense[monomial[variable] as usize], &lanes.reduce(f.field(), c), &others);
    }
    dense
}

#[cfg(test)]
mod tests {
    use luroth_arith::Rationals;

    use super::*;
    use crate::testing::map;

    #[test]
    fn an_improper_map_is_never_bounded_by_less_than_its_degree() {
        let bound = |text: &str, variable| {
            degree_bound(map(text).functions(), variable, 0, &Budget::default()).unwrap()
        };
        assert_eq!(bound("x = (t^2 + t)^2, y = 1/((t^2 + t)^4 + t^2 + t), z = 5", 0), 2);
        assert_eq!(bound("x = t^4 + t, y = t^2", 0), 1);
        assert_eq!(bound("x = t^2, y = t^3", 0), 1);
        assert_eq!(bound("x = (u^3 + v*u)^2, y = v/((u^3 + v*u)^2 + u^3 + v*u)", 0), 3);
        assert_eq!(bound("params: u, v \n x = u^2", 1), 0);
    }

    /// The fibre of t = 0 also holds t = ∞, so its finite part is too small.
    #[test]
    fn a_fibre_with_an_infinite_point_is_not_counted() {
        let (curve, budget) = (map("x = t/(t^2 + 1)"), Budget::default());
        let lanes = Lanes::for_bounds(&Rationals, &budget).unwrap();
        let size =
            |t| fibre_size(&lanes, curve.functions().iter(), 0, vec![lanes.integer(t)], &budget).unwrap();
        assert_eq!([size(0), size(3)], [None, Some(2)]);
    }
}
