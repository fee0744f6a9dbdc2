//! Exact division.

use std::collections::BinaryHeap;
use std::hash::Hash;

use easy_ext::ext;
use hashbrown::HashMap;
use luroth_arith::{Budget, Error, ErrorKind, Field, Result, precompiled};

use crate::Polynomial;
use crate::internal::methods::*;
use crate::sum::Terms;

impl<F: Field> Polynomial<F> {
    /// The quotient by `divisor`, or `None` if the division leaves a remainder.
    ///
    /// # Errors
    /// `DivisionByZero`, `RingMismatch`, and those of the budget.
    pub fn divide(&self, divisor: &Self, budget: &Budget) -> Result<Option<Self>> {
        precompiled!(F, Polynomial::<F>::quotient as fn(&_, &_, &_) -> _)(self, divisor, budget)
    }

    fn quotient(&self, divisor: &Self, budget: &Budget) -> Result<Option<Self>> {
        self.ring().require_same(divisor.ring())?;
        let field = self.field();
        // Any order gives the same quotient, and lex is the one that keys compare by.
        let leading = divisor.terms().max_by_key(|(monomial, _)| *monomial);
        let Some((leading, inverse)) = leading.and_then(|(monomial, c)| Some((monomial, field.inverse(c)?)))
        else {
            return Err(Error::new(ErrorKind::DivisionByZero, "division by zero"));
        };
        if self.is_zero() || divisor.is_constant() {
            return Ok(Some(self.scaled(&inverse)));
        }
        let quotient_degrees: Option<Vec<u32>> =
            self.degrees().iter().zip(divisor.degrees()).map(|(a, b)| a.checked_sub(b)).collect();
        let Some(quotient_degrees) = quotient_degrees else { return Ok(None) };

        let division = Division { divisor, leading, inverse, quotient_degrees, budget };

        // No exponent passes the dividend's, so each gets just the bits for that.
        let widths: Vec<u32> =
            self.degrees().iter().map(|degree| u32::BITS - degree.leading_zeros()).collect();
        if widths.iter().sum::<u32>() > u128::BITS {
            let multiply = |a: &Vec<u32>, b: &Vec<u32>| a.iter().zip(b).map(|(x, y)| x + y).collect();
            return division.run(
                self,
                <[u32]>::to_vec,
                |key, monomial| monomial.copy_from_slice(key),
                multiply,
            );
        }
        let pack = |monomial: &[u32]| {
            monomial.iter().zip(&widths).fold(0u128, |key, (&e, width)| key << width | u128::from(e))
        };
        let unpack = |key: &u128, monomial: &mut [u32]| {
            let mut rest = *key;
            for (exponent, width) in monomial.iter_mut().zip(&widths).rev() {
                (*exponent, rest) = ((rest & ((1 << width) - 1)) as u32, rest >> width);
            }
        };
        division.run(self, pack, unpack, |a, b| a + b)
    }
}

/// Methods of [`Polynomial`] for Luroth's own crates.
#[ext(PolynomialDivideInternals)]
#[doc(hidden)]
impl<F: Field> Polynomial<F>
where
    Self: Sized,
{
    /// The quotient by a divisor that is known to divide.
    pub fn divide_exactly(&self, divisor: &Self, budget: &Budget) -> Result<Self> {
        self.divide(divisor, budget)?
            .ok_or_else(|| Error::new(ErrorKind::Internal, "an exact division left a remainder"))
    }
}

struct Division<'a, F: Field> {
    divisor: &'a Polynomial<F>,
    leading: &'a [u32],
    /// Of the leading coefficient.
    inverse: F::Element,
    /// What they must be, if the division is exact.
    quotient_degrees: Vec<u32>,
    budget: &'a Budget,
}

impl<F: Field> Division<'_, F> {
    /// Long division, with monomials as keys that compare in lex order.
    fn run<Key: Ord + Hash + Clone>(
        &self,
        dividend: &Polynomial<F>,
        pack: impl Fn(&[u32]) -> Key,
        unpack: impl Fn(&Key, &mut [u32]),
        multiply: impl Fn(&Key, &Key) -> Key,
    ) -> Result<Option<Polynomial<F>>> {
        let (field, weight, mut memory) =
            (dividend.field(), self.divisor.weight(), self.budget.reserve::<u8>(0)?);
        let tail: Vec<_> = self
            .divisor
            .terms()
            .filter(|(monomial, _)| *monomial != self.leading)
            .map(|(monomial, c)| (pack(monomial), c))
            .collect();
        // The map is only looked into: the heap alone decides the sequence of the terms.
        let mut rest: HashMap<Key, F::Element> =
            dividend.terms().map(|(monomial, c)| (pack(monomial), c.clone())).collect();
        let mut pending: BinaryHeap<Key> = dividend.monomials().map(&pack).collect();
        let (mut quotient, mut monomial) = (Terms::new(dividend.ring()), self.quotient_degrees.clone());
        while let Some(key) = pending.pop() {
            let Some(coefficient) = rest.remove(&key).filter(|c| !field.is_zero(c)) else { continue };
            unpack(&key, &mut monomial);
            for ((exponent, lead), most) in monomial.iter_mut().zip(self.leading).zip(&self.quotient_degrees)
            {
                let Some(lowered) = exponent.checked_sub(*lead).filter(|lowered| lowered <= most) else {
                    return Ok(None);
                };
                *exponent = lowered;
            }
            let (shift, factor) = (pack(&monomial), field.mul(&coefficient, &self.inverse));
            let (negated, words, known) = (field.neg(&factor), field.weight(&factor), pending.len());
            for (other, c) in &tail {
                self.budget.spend(words.saturating_mul(weight) / 8 + 16)?;
                let sum = rest.entry(multiply(&shift, other)).or_insert_with_key(|key| {
                    pending.push(key.clone());
                    field.zero()
                });
                field.add_product(sum, &negated, c);
            }
            memory.grow::<u64>((1 + pending.len() - known).saturating_mul(words + monomial.len()))?;
            quotient.push(monomial.iter().copied(), factor);
        }
        Ok(Some(quotient.finish()))
    }
}
