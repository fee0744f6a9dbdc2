//! A zero of a tower modulo a prime, which shows at once that most polynomials are not in its ideal.

use luroth_arith::internal::{Random, Univariate, seed_of};
use luroth_arith::{Arithmetic, Budget, CharZero, PrimeField, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, Ring};

use super::link::Link;

const PRIME_BITS: u32 = 30;
const ATTEMPTS: usize = 48;
/// Beyond this degree, finding a root costs more than it is likely to save.
const HIGHEST_DEGREE: u32 = 256;

/// A common zero of the links at which no initial vanishes. By the remainder formula, which has no
/// denominators, every member of the prime ideal vanishes there.
#[derive(Clone, Debug)]
pub(super) struct Witness {
    pub(super) field: PrimeField,
    /// The image of the number field's generator.
    generator: u64,
    point: Vec<u64>,
}

impl Witness {
    pub(super) fn find<K: CharZero>(
        ring: &Ring<K>,
        links: &[Link<K>],
        budget: &Budget,
    ) -> Result<Option<Self>> {
        if links.iter().any(|link| link.degree() > HIGHEST_DEGREE) {
            return Ok(None);
        }
        let mut random = Random::new(seed_of(&links.last().map(|link| &link.polynomial)));
        for _ in 0..ATTEMPTS {
            if let Some(witness) = Self::attempt(ring, links, &mut random, budget)? {
                return Ok(Some(witness));
            }
        }
        Ok(None)
    }

    /// Draws a prime and the parameters, and solves for one link after the other.
    fn attempt<K: CharZero>(
        ring: &Ring<K>,
        links: &[Link<K>],
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let field = PrimeField::draw(random, PRIME_BITS);
        let point = ring.variables().iter().map(|_| field.random(random)).collect();
        let mut witness = Self { field, generator: 0, point };
        if let Some(numbers) = ring.field().as_number_field() {
            let minimal = numbers.minimal_polynomial().iter().map(|c| field.reduce(c)).collect();
            let Some(generator) = root(&field, minimal, random, budget)? else { return Ok(None) };
            witness.generator = generator;
        }
        for link in links {
            let image = witness.image(&link.polynomial, Some(link.variable), budget)?;
            let Some(value) = root(&field, image, random, budget)? else { return Ok(None) };
            witness.point[link.variable] = value;
        }
        Ok(Some(witness))
    }

    /// Whether `f` vanishes here, or has no value.
    pub(super) fn may_be_zero_of<K: CharZero>(&self, f: &Polynomial<K>, budget: &Budget) -> Result<bool> {
        Ok(self.image(f, None, budget)?.is_none_or(|value| value == [0]))
    }

    /// The dense coefficients in `free` at this point, unless the prime divides a denominator.
    fn image<K: CharZero>(
        &self,
        f: &Polynomial<K>,
        free: Option<usize>,
        budget: &Budget,
    ) -> Result<Option<Vec<u64>>> {
        let field = &self.field;
        let mut dense = vec![0; free.map_or(0, |variable| f.degree_in(variable)) as usize + 1];
        for (monomial, coefficient) in f.terms() {
            budget.spend(8 * monomial.len() + f.field().weight(coefficient))?;
            let horner = |sum, c| Some(field.add(&field.mul(&sum, &self.generator), &field.reduce(c)?));
            let coordinates = f.field().to_coordinates(coefficient);
            let Some(mut value) = coordinates.iter().rev().try_fold(0, horner) else { return Ok(None) };
            for (variable, &exponent) in
                monomial.iter().enumerate().filter(|&(v, &e)| e > 0 && Some(v) != free)
            {
                value = field.mul(&value, &field.pow(&self.point[variable], exponent.into()));
            }
            let sum = &mut dense[free.map_or(0, |variable| monomial[variable]) as usize];
            *sum = field.add(sum, &value);
        }
        Ok(Some(dense))
    }
}

/// A root of a dense `image`, if there is an image and its initial does not vanish.
fn root(
    field: &PrimeField,
    image: Option<Vec<u64>>,
    random: &mut Random,
    budget: &Budget,
) -> Result<Option<u64>> {
    match image.as_deref() {
        None | Some([.., 0]) => Ok(None),
        Some([constant, slope]) => Ok(field.div(&field.neg(constant), slope)),
        Some(f) => Ok(Univariate::new(field, budget).roots(f, random)?.first().copied()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_at_which_an_initial_vanishes_is_no_witness() {
        let field = PrimeField::new(101).unwrap();
        let root_of =
            |image: &[u64]| root(&field, Some(image.to_vec()), &mut Random::new(1), &Budget::default());
        assert!(matches!(root_of(&[97, 0, 1]), Ok(Some(2 | 99))));
        assert_eq!(root_of(&[97, 0, 1, 0]), Ok(None));
    }
}
