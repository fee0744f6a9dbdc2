//! Fields of square roots: which roots are independent, and the change between the basis of their
//! products, which people read, and the power basis of their sum, in which the field computes.

use malachite::base::num::arithmetic::traits::{CheckedSqrt, DivisibleBy};
use malachite::base::num::logic::traits::SignificantBits;

use super::Rationals;
use crate::echelon::Echelon;
use crate::internal::methods::*;
use crate::{Budget, Error, ErrorKind, Integer, Natural, Rational, Result};

const MOST_INDEPENDENT_ROOTS: usize = 6;

/// Square factors up to this bound are taken out of a radicand. It only affects how roots print.
const TIDY_BELOW: u32 = 1000;

/// A product of roots is named by the bit set of its factors.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Radicals {
    radicands: Vec<Integer>,
    /// Row k holds θᵏ in the basis of products.
    powers: Vec<Vec<Rational>>,
    /// Row s holds the product s in the power basis.
    products: Vec<Vec<Rational>>,
}

impl Radicals {
    /// Q, with the minimal polynomial of θ = 0.
    pub(super) fn none() -> (Self, Vec<Rational>) {
        let identity = vec![vec![Rational::from(1)]];
        let radicals = Self { radicands: Vec::new(), powers: identity.clone(), products: identity };
        (radicals, vec![Rational::from(0), Rational::from(1)])
    }

    /// The field of these roots, with the minimal polynomial of θ.
    pub(super) fn adjoin(wanted: &[Rational]) -> Result<(Self, Vec<Rational>)> {
        wanted.iter().try_for_each(|radicand| require_short(radicand.significant_bits(), 1))?;
        let mut sorted: Vec<Integer> = wanted.iter().map(tidy).collect();
        sorted.arrange_by(|a, b| (a.unsigned_abs_ref(), b).cmp(&(b.unsigned_abs_ref(), a)));
        let mut radicands = Vec::new();
        for radicand in sorted {
            if as_product(&radicands, &Rational::from(&radicand)).is_none() {
                radicands.push(radicand);
            }
            if radicands.len() > MOST_INDEPENDENT_ROOTS {
                let message = format!("more than {MOST_INDEPENDENT_ROOTS} independent square roots");
                return Err(Error::new(ErrorKind::TooLarge, message));
            }
        }

        radicands
            .iter()
            .try_for_each(|radicand| require_short(radicand.significant_bits(), radicands.len()))?;
        let degree = 1 << radicands.len();
        let unit = |index| (0..degree).map(|i| Rational::from(u8::from(i == index))).collect::<Vec<_>>();
        let budget = Budget::default();
        let mut basis = Echelon::new(&Rationals, &budget)?;
        let (mut powers, mut power) = (Vec::new(), unit(0));
        for _ in 0..degree {
            basis.insert(power.clone())?;
            let next = times_sum_of_roots(&radicands, &power);
            powers.push(std::mem::replace(&mut power, next));
        }
        let express = |vector| {
            let failure =
                || Error::new(ErrorKind::Internal, "the sum of the roots does not generate their field");
            basis.express(vector)?.ok_or_else(failure)
        };
        let products = (0..degree).map(|set| express(unit(set))).try_vec()?;
        let minimal_polynomial = express(power)?.into_iter().map(|c| -c).chain([Rational::from(1)]).collect();
        Ok((Self { radicands, powers, products }, minimal_polynomial))
    }

    pub(super) fn radicands(&self) -> &[Integer] {
        &self.radicands
    }

    /// The root in the power basis.
    pub(super) fn square_root(&self, radicand: &Rational) -> Option<Vec<Rational>> {
        let (factor, set) = as_product(&self.radicands, radicand)?;
        Some(self.products[set].iter().map(|c| c * &factor).collect())
    }

    pub(super) fn summands(&self, coordinates: &[Rational]) -> Vec<(Rational, String)> {
        let mut sum = vec![Rational::default(); self.powers.len()];
        for (coordinate, power) in coordinates.iter().zip(&self.powers) {
            Rationals.add_scaled(&mut sum, coordinate, power);
        }
        let symbol =
            |set| members(&self.radicands, set).map(|n| format!("sqrt({n})")).collect::<Vec<_>>().join("*");
        sum.into_iter().enumerate().map(|(set, c)| (c, symbol(set))).collect()
    }
}

/// The change of basis is found without a budget, so its numbers are kept small.
fn require_short(bits: u64, roots: usize) -> Result<()> {
    let most = (1 << 16) >> (2 * roots);
    if bits <= most {
        return Ok(());
    }
    Err(Error::new(
        ErrorKind::TooLarge,
        format!("with {roots} independent square roots, a radicand may have at most {most} bits"),
    ))
}

fn members(radicands: &[Integer], set: usize) -> impl Iterator<Item = &Integer> {
    radicands.iter().enumerate().filter(move |(i, _)| set >> i & 1 == 1).map(|(_, n)| n)
}

/// An integer whose root is a rational multiple of that of `radicand`.
fn tidy(radicand: &Rational) -> Integer {
    let mut size = radicand.numerator_ref() * radicand.denominator_ref();
    for square in (2..TIDY_BELOW).map(|n| Natural::from(n * n)) {
        while size >= square && (&size).divisible_by(&square) {
            size /= &square;
        }
    }
    Integer::from_sign_and_abs(*radicand >= 0u32, size)
}

/// The principal root of `radicand` as a rational factor times a product of the given roots.
fn as_product(radicands: &[Integer], radicand: &Rational) -> Option<(Rational, usize)> {
    (0..1 << radicands.len()).find_map(|set| {
        let ratio = radicand / Rational::from(members(radicands, set).product::<Integer>());
        let factor = Some(ratio).filter(|ratio| *ratio >= 0u32)?.checked_sqrt()?;
        // Each pair of imaginary roots multiplies to minus the principal root.
        let imaginary_pairs = members(radicands, set).filter(|n| **n < 0).count() / 2;
        Some((if imaginary_pairs % 2 == 1 { -factor } else { factor }, set))
    })
}

fn times_sum_of_roots(radicands: &[Integer], element: &[Rational]) -> Vec<Rational> {
    let mut product = vec![Rational::default(); element.len()];
    for (set, coefficient) in element.iter().enumerate() {
        for (i, radicand) in radicands.iter().enumerate() {
            let squared = set >> i & 1 == 1;
            product[set ^ 1 << i] +=
                if squared { coefficient * Rational::from(radicand) } else { coefficient.clone() };
        }
    }
    product
}
