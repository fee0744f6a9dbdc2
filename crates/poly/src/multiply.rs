//! Products and powers.

use std::borrow::Cow;
use std::ops::Mul;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use luroth_arith::internal::{Random, common_denominator};
use luroth_arith::{Budget, Error, ErrorKind, Field, Integer, Natural, Rational, Result, precompiled};
use malachite::base::polynomial::Polynomial as _;
use malachite::integer_polynomial::IntegerPolynomial;

use crate::Polynomial;
use crate::internal::methods::*;
use crate::ring::fitting_degree;
use crate::sum::Terms;

/// A dense product pays once each of its slots would get this many term products.
const PRODUCTS_PER_SLOT: usize = 12;

/// Words in one operand of a dense product. It cannot be interrupted, so it is kept to milliseconds.
const DENSE_BLOCK_WORDS: usize = 1 << 15;

/// About the work units that a dense product takes for each word of its result.
const DENSE_WORK_PER_WORD: usize = 16;

impl<F: Field> Polynomial<F> {
    /// The product, within a budget. The operator `*` uses the default one.
    ///
    /// # Errors
    /// `RingMismatch`, `ExponentOverflow`, and those of the budget.
    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        precompiled!(F, Polynomial::<F>::product as fn(&_, &_, &_) -> _)(self, other, budget)
    }

    fn product(&self, other: &Self, budget: &Budget) -> Result<Self> {
        self.ring().require_same(other.ring())?;
        fitting_degree(u64::from(self.total_degree()) + u64::from(other.total_degree()))?;
        let (short, long) =
            if self.term_count() < other.term_count() { (self, other) } else { (other, self) };
        if short.term_count() <= 1 {
            let Some((monomial, coefficient)) = short.leading_term() else { return Ok(short.clone()) };
            return long.times_term(monomial, coefficient, budget);
        }
        // Sums of fractions would take a gcd each.
        let ((short, a), (long, b)) = (short.cleared(), long.cleared());
        let product = match dense_strides(&short, &long) {
            Some(strides) => dense_product(&short, &long, &strides, budget)?,
            None => sparse_product(&short, &long, budget)?,
        };
        if a == 1u32 && b == 1u32 {
            return Ok(product);
        }
        let scale = embedded(self.field(), Rational::from_naturals(Natural::from(1u32), a * b));
        product.times_term(&vec![0; self.ring().variables().len()], &scale, budget)
    }

    /// The product with a nonzero term, whose degree is known to fit.
    fn times_term(&self, monomial: &[u32], coefficient: &F::Element, budget: &Budget) -> Result<Self> {
        let field = self.field();
        let mut exponents = Vec::with_capacity(self.term_count() * monomial.len());
        self.monomials().for_each(|own| exponents.extend(own.iter().zip(monomial).map(|(a, b)| a + b)));
        let product = |c| {
            budget.spend(field.weight(c).saturating_mul(field.weight(coefficient)))?;
            Ok(field.mul(c, coefficient))
        };
        Ok(Self::from_sorted(self.ring(), exponents, self.coefficients().iter().map(product).try_vec()?))
    }

    /// The least multiple without fractions, and its factor.
    pub(crate) fn cleared(&self) -> (Cow<'_, Self>, Natural) {
        let field = self.field();
        let relevant = if field.characteristic() == 0 { self.coefficients() } else { &[] };
        let denominator = common_denominator(field, relevant);
        if denominator == 1u32 {
            return (Cow::Borrowed(self), denominator);
        }
        (Cow::Owned(self.scaled(&embedded(field, (&denominator).into()))), denominator)
    }

    /// The power, with 0⁰ = 1.
    ///
    /// # Errors
    /// `ExponentOverflow`, and those of the budget.
    pub fn pow(&self, exponent: u32, budget: &Budget) -> Result<Self> {
        fitting_degree(u64::from(self.total_degree()) * u64::from(exponent))?;
        let Some(top_bit) = exponent.checked_ilog2() else { return Ok(self.ring().one()) };
        let mut power = self.clone();
        for bit in (0..top_bit).rev() {
            let _memory = budget.reserve::<u64>((4 * power.term_count()).saturating_mul(power.weight()))?;
            power = power.times(&power, budget)?;
            if exponent >> bit & 1 == 1 {
                power = power.times(self, budget)?;
            }
        }
        Ok(power)
    }
}

impl<F: Field> Mul for &Polynomial<F> {
    type Output = Result<Polynomial<F>>;

    /// Fails as [`Polynomial::times`] does.
    fn mul(self, other: Self) -> Self::Output {
        self.times(other, &Budget::default())
    }
}

/// A rational number in `field`, whose characteristic must not divide its denominator.
pub(crate) fn embedded<F: Field>(field: &F, value: Rational) -> F::Element {
    debug_assert!(field.characteristic() == 0 || *value.denominator_ref() == 1u32);
    field.with_coordinates(std::iter::once(value).chain(std::iter::repeat_with(Rational::default)))
}

/// A coefficient of a polynomial whose denominators were cleared.
pub(crate) fn integral(coefficient: &Rational) -> Result<Integer> {
    Integer::try_from(coefficient)
        .map_err(|_| Error::new(ErrorKind::Internal, "a denominator was not cleared"))
}

/// Accumulates in a table whose hash is linear in the exponents, so a product's hash is a sum.
fn sparse_product<F: Field>(f: &Polynomial<F>, g: &Polynomial<F>, budget: &Budget) -> Result<Polynomial<F>> {
    let (field, width) = (f.field(), f.ring().variables().len());
    let hash = |monomial: &[u32]| {
        let mut multipliers = Random::new(0);
        monomial.iter().fold(0u64, |sum, &e| sum.wrapping_add(multipliers.word().wrapping_mul(e.into())))
    };
    let hashes: Vec<u64> = g.monomials().map(hash).collect();
    let (f_words, g_words, mut memory) = (f.weight(), g.weight(), budget.reserve::<u8>(0)?);
    let mut table: HashTable<(u64, usize)> = HashTable::with_capacity(2 * g.term_count());
    let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
    for (left, a) in f.terms() {
        let (left_hash, known) = (hash(left), coefficients.len());
        for ((right, b), right_hash) in g.terms().zip(&hashes) {
            budget.spend(f_words.saturating_mul(g_words) / 8 + 4)?;
            let key = left_hash.wrapping_add(*right_hash).rotate_left(26);
            let product = || left.iter().zip(right).map(|(x, y)| x + y);
            let is_product = |&(other, i): &(u64, usize)| {
                other == key && product().eq(exponents[i * width..][..width].iter().copied())
            };
            match table.entry(key, is_product, |&(key, _)| key) {
                Entry::Occupied(entry) => {
                    let &(_, index) = entry.get();
                    field.add_product(&mut coefficients[index], a, b);
                }
                Entry::Vacant(entry) => {
                    entry.insert((key, coefficients.len()));
                    exponents.extend(product());
                    coefficients.push(field.mul(a, b));
                }
            }
        }
        memory.grow::<u64>((coefficients.len() - known).saturating_mul(f_words + g_words + width + 4))?;
    }
    Ok(Terms::from_parts(f.ring(), exponents, coefficients).finish())
}

/// The strides of a Kronecker substitution, and last the length of the product, if a dense
/// product is cheaper.
fn dense_strides<F: Field>(f: &Polynomial<F>, g: &Polynomial<F>) -> Option<Vec<usize>> {
    let most_slots = f.term_count().saturating_mul(g.term_count()) / PRODUCTS_PER_SLOT;
    if f.field().degree() > 1 || most_slots < g.term_count() {
        return None;
    }
    let mut strides = vec![1usize];
    for (variable, (a, b)) in f.degrees().into_iter().zip(g.degrees()).enumerate() {
        strides
            .push(strides[variable].checked_mul((a + b) as usize + 1).filter(|&slots| slots <= most_slots)?);
    }
    Some(strides)
}

/// Multiplies polynomials with integer coefficients as dense ones in a single variable.
fn dense_product<F: Field>(
    f: &Polynomial<F>,
    g: &Polynomial<F>,
    strides: &[usize],
    budget: &Budget,
) -> Result<Polynomial<F>> {
    let (field, slots, words) = (f.field(), strides[strides.len() - 1], f.weight() + g.weight());
    let _memory = budget.reserve::<u64>(slots.saturating_mul(2 * words + 8))?;
    let block = (DENSE_BLOCK_WORDS / words.saturating_sub(14).max(2)).max(1);
    let blocks = |h: &Polynomial<F>| {
        let mut dense = Vec::new();
        for (monomial, coefficient) in h.terms() {
            let slot: usize = monomial.iter().zip(strides).map(|(&e, stride)| e as usize * stride).sum();
            dense.resize(dense.len().max(slot + 1), Integer::from(0));
            dense[slot] = integral(&field.to_coordinates(coefficient)[0])?;
        }
        let pieces =
            dense.chunks(block).map(|chunk| IntegerPolynomial::from_coefficients_asc(chunk.to_vec()));
        Result::<Vec<_>>::Ok(pieces.collect())
    };
    budget.spend(slots.saturating_mul(words).saturating_mul(DENSE_WORK_PER_WORD))?;
    let (mut dense, right) = (vec![Integer::from(0); slots], blocks(g)?);
    for (i, a) in blocks(f)?.iter().enumerate() {
        for (j, b) in right.iter().enumerate() {
            budget.check()?;
            dense[(i + j) * block..]
                .iter_mut()
                .zip((a * b).into_coefficients_asc())
                .for_each(|(sum, c)| *sum += c);
        }
    }
    let mut terms = Terms::new(f.ring());
    for (slot, coefficient) in dense.into_iter().enumerate().rev().filter(|(_, c)| *c != 0) {
        let monomial = strides.windows(2).map(|pair| (slot % pair[1] / pair[0]) as u32);
        terms.push(monomial, field.with_coordinates(std::iter::once(coefficient.into())));
    }
    Ok(terms.finish())
}
