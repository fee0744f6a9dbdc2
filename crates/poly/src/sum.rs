//! Addition, and the collecting of terms.

use std::ops::{Add, Neg, Sub};

use easy_ext::ext;
use luroth_arith::{Field, Result, precompiled};

use crate::internal::methods::*;
use crate::ring::fitting_degree;
use crate::{MonomialOrder, Polynomial, Ring};

/// From this many terms on, keys cost less than the comparisons that they spare, unless the terms come in sorted runs.
const KEYED_TERMS: usize = 64;

/// Terms in any order, on their way to becoming a polynomial. The caller sees to it that each has
/// one exponent for each variable and a total degree that fits.
#[derive(Debug)]
pub struct Terms<'a, F: Field> {
    ring: &'a Ring<F>,
    exponents: Vec<u32>,
    coefficients: Vec<F::Element>,
}

impl<'a, F: Field> Terms<'a, F> {
    /// No terms.
    pub fn new(ring: &'a Ring<F>) -> Self {
        Self { ring, exponents: Vec::new(), coefficients: Vec::new() }
    }

    pub(crate) fn from_parts(ring: &'a Ring<F>, exponents: Vec<u32>, coefficients: Vec<F::Element>) -> Self {
        Self { ring, exponents, coefficients }
    }

    /// Adds a term.
    pub fn push(&mut self, monomial: impl IntoIterator<Item = u32>, coefficient: F::Element) {
        self.exponents.extend(monomial);
        self.coefficients.push(coefficient);
        debug_assert_eq!(self.exponents.len(), self.coefficients.len() * self.ring.variables().len());
    }

    fn push_checked(&mut self, exponents: &[u32], coefficient: F::Element) -> Result<()> {
        self.ring.require_count(exponents.len(), "exponents")?;
        self.ring.require_member(&coefficient)?;
        fitting_degree(exponents.iter().map(|&e| u64::from(e)).sum())?;
        self.push(exponents.iter().copied(), coefficient);
        Ok(())
    }

    /// Adds all terms of a polynomial in the same variables.
    pub fn append(&mut self, polynomial: Polynomial<F>) {
        let (exponents, coefficients) = polynomial.into_parts();
        self.exponents.extend(exponents);
        self.coefficients.extend(coefficients);
    }

    /// The sum. The sort merges runs, so adding sorted polynomials takes linear time.
    pub fn finish(self) -> Polynomial<F> {
        precompiled!(F, collect::<F> as fn(&_, _, _) -> _)(self.ring, self.exponents, self.coefficients)
    }
}

fn collect<F: Field>(ring: &Ring<F>, unsorted: Vec<u32>, coefficients: Vec<F::Element>) -> Polynomial<F> {
    let (field, width) = (ring.field(), ring.variables().len());
    let monomial = |index: usize| &unsorted[index * width..][..width];
    let mut coefficients: Vec<Option<F::Element>> = coefficients.into_iter().map(Some).collect();
    let falling = falling_order(ring.order(), &unsorted, width, coefficients.len());
    let mut terms: Vec<(usize, F::Element)> = Vec::with_capacity(falling.len());
    terms.extend(falling.into_iter().filter_map(|(_, index)| Some((index, coefficients[index].take()?))));
    terms.dedup_by(|(i, next), (j, kept)| {
        let is_like = monomial(*i) == monomial(*j);
        if is_like {
            *kept = field.add(kept, next);
        }
        is_like
    });
    terms.retain(|(_, coefficient)| !field.is_zero(coefficient));
    let mut exponents = Vec::with_capacity(terms.len() * width);
    terms.iter().for_each(|(index, _)| exponents.extend_from_slice(monomial(*index)));
    Polynomial::from_sorted(ring, exponents, terms.into_iter().map(|(_, c)| c).collect())
}

/// The index of each of `count` monomials beside its sort key, the greatest first.
fn falling_order(order: &MonomialOrder, exponents: &[u32], width: usize, count: usize) -> Vec<(u128, usize)> {
    let monomial = |index: usize| &exponents[index * width..][..width];
    let starts_with_a_run =
        || (1..KEYED_TERMS / 8).all(|i| order.compare(monomial(i - 1), monomial(i)).is_gt());
    let has_keys = count >= KEYED_TERMS && !starts_with_a_run();
    let key = |index| if has_keys { order.sort_key(monomial(index)) } else { 0 };
    let mut keyed: Vec<_> = (0..count).map(|index| (key(index), index)).collect();
    keyed.sort_by(|(a, i), (b, j)| b.cmp(a).then_with(|| order.compare(monomial(*j), monomial(*i))));
    keyed
}

impl<F: Field> Ring<F> {
    /// The sum of `terms`, each an exponent for every variable and a coefficient, in any order.
    ///
    /// ```
    /// use luroth::Rational;
    ///
    /// let ring = luroth::Ring::rational(["u", "v"])?;
    /// let f = ring.polynomial([([0, 0], Rational::from(-1)), ([2, 1], Rational::from(3))])?;
    /// assert_eq!(f.to_string(), "3*u^2*v - 1");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` for a wrong number of exponents, `ExponentOverflow`,
    /// or `NotInField`.
    pub fn polynomial(
        &self,
        terms: impl IntoIterator<Item = (impl AsRef<[u32]>, F::Element)>,
    ) -> Result<Polynomial<F>> {
        let mut sum = Terms::new(self);
        for (exponents, coefficient) in terms {
            sum.push_checked(exponents.as_ref(), coefficient)?;
        }
        Ok(sum.finish())
    }
}

/// Methods of [`Polynomial`] for Luroth's own crates.
#[ext(PolynomialSumInternals)]
#[doc(hidden)]
impl<F: Field> Polynomial<F>
where
    Self: Sized,
{
    /// The sum with a polynomial that is known to be of the same ring.
    pub fn plus(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        let ring = self.ring().clone();
        let (exponents, coefficients) = self.into_parts();
        let mut sum = Terms::from_parts(&ring, exponents, coefficients);
        sum.append(other);
        sum.finish()
    }

    /// The difference with a polynomial that is known to be of the same ring.
    pub fn minus(self, other: &Self) -> Self {
        self.plus(-other)
    }
}

impl<F: Field> Add for &Polynomial<F> {
    type Output = Result<Polynomial<F>>;

    /// Fails if the rings differ.
    fn add(self, other: Self) -> Self::Output {
        self.ring().require_same(other.ring())?;
        Ok(self.clone().plus(other.clone()))
    }
}

impl<F: Field> Sub for &Polynomial<F> {
    type Output = Result<Polynomial<F>>;

    /// Fails if the rings differ.
    fn sub(self, other: Self) -> Self::Output {
        self.ring().require_same(other.ring())?;
        Ok(self.clone().minus(other))
    }
}

impl<F: Field> Neg for &Polynomial<F> {
    type Output = Polynomial<F>;

    fn neg(self) -> Polynomial<F> {
        self.map_nonzero(|c| self.field().neg(c))
    }
}
