//! Substitution, by Horner's rule in each variable.

use easy_ext::ext;
use luroth_arith::{Budget, Error, ErrorKind, Field, Result, precompiled};

use crate::internal::methods::*;
use crate::ring::fitting_degree;
use crate::{Polynomial, RationalFunction, Ring};

/// A term, with the exponents of the values that are substituted.
type Term<'a, F> = (Vec<u32>, &'a <F as luroth_arith::Arithmetic>::Element);

impl<F: Field> Polynomial<F> {
    /// The value at `point`.
    ///
    /// # Errors
    /// `InvalidArgument` or `NotInField` unless the point has one field element for each variable,
    /// and those of the budget.
    pub fn evaluate(&self, point: &[F::Element], budget: &Budget) -> Result<F::Element> {
        let ring = self.ring();
        ring.require_point(point)?;
        let constants: Vec<Self> = point.iter().map(|value| ring.scalar(value.clone())).collect();
        let value = self.substitute_into(ring, &constants, budget)?.as_constant();
        value.ok_or_else(|| Error::new(ErrorKind::Internal, "the value at a point is no constant"))
    }

    /// The result of putting `values[i]` for variable i. It belongs to the ring of the values.
    ///
    /// # Errors
    /// `InvalidArgument` for a wrong number of values, `RingMismatch` unless they share one ring over
    /// the same field, `ExponentOverflow`, and those of the budget.
    pub fn substitute(&self, values: &[Self], budget: &Budget) -> Result<Self> {
        self.substitute_into(values.first().map_or(self.ring(), Self::ring), values, budget)
    }

    fn substituted(&self, ring: &Ring<F>, values: &[Self], budget: &Budget) -> Result<Self> {
        require_values(self.ring(), ring, values.iter().map(Self::ring))?;
        let terms = self.terms().map(|(monomial, c)| (monomial.to_vec(), c)).collect();
        horner(ring, terms, &values.iter().collect::<Vec<_>>(), budget)
    }
}

/// Methods of [`Polynomial`] for Luroth's own crates.
#[ext(PolynomialSubstituteInternals)]
#[doc(hidden)]
impl<F: Field> Polynomial<F>
where
    Self: Sized,
{
    /// As `substitute`, with the ring of the result given, since there may be no values.
    pub fn substitute_into(&self, ring: &Ring<F>, values: &[Self], budget: &Budget) -> Result<Self> {
        precompiled!(F, Polynomial::<F>::substituted as fn(&_, &_, &_, &_) -> _)(self, ring, values, budget)
    }

    /// The result of putting a constant for one variable.
    pub fn specialized(&self, variable: usize, value: &F::Element, budget: &Budget) -> Result<Self> {
        let (value, mut sum, mut degree) =
            (self.ring().scalar(value.clone()), self.ring().zero(), self.degree_in(variable));
        for (exponent, coefficient) in self.coefficients_in(variable).into_iter().rev() {
            sum = sum.times(&value.pow(degree - exponent, budget)?, budget)?.plus(coefficient);
            degree = exponent;
        }
        sum.times(&value.pow(degree, budget)?, budget)
    }
}

impl<F: Field> RationalFunction<F> {
    /// The result of putting `values[i]` for variable i. It belongs to the ring of the values.
    ///
    /// # Errors
    /// `DivisionByZero` if the denominator becomes zero, and as for [`Polynomial::substitute`].
    pub fn substitute(&self, values: &[Self], budget: &Budget) -> Result<Self> {
        let [numerator, denominator] = self.substitute_unreduced(values, budget)?;
        Self::new(numerator, denominator, budget)
    }

    fn homogeneous_parts(&self, values: &[Self], budget: &Budget) -> Result<[Polynomial<F>; 2]> {
        let ring = values.first().map_or(self.ring(), Self::ring);
        require_values(self.ring(), ring, values.iter().map(Self::ring))?;

        // Both parts are made homogeneous, of one degree, in each group of variables whose values
        // share a denominator; that denominator is the value of the group's new variable.
        let mut all: Vec<&Polynomial<F>> = values.iter().map(Self::numerator).collect();
        let parts = [self.numerator(), self.denominator()];
        let mut terms = parts.map(|part| part.terms().map(|(m, c)| (m.to_vec(), c)).collect::<Vec<_>>());
        for denominator in values.iter().map(Self::denominator) {
            if denominator.is_constant() || all[values.len()..].contains(&denominator) {
                continue;
            }
            all.push(denominator);
            let group: Vec<usize> =
                (0..values.len()).filter(|&i| values[i].denominator() == denominator).collect();
            let degree = |monomial: &[u32]| group.iter().map(|&i| monomial[i]).sum::<u32>();
            let top = terms.iter().flatten().map(|(monomial, _)| degree(monomial)).max().unwrap_or(0);
            terms.iter_mut().flatten().for_each(|(monomial, _)| monomial.push(top - degree(monomial)));
        }
        let [numerator, denominator] = terms;
        Ok([horner(ring, numerator, &all, budget)?, horner(ring, denominator, &all, budget)?])
    }
}

/// Methods of [`RationalFunction`] for Luroth's own crates.
#[ext(RationalFunctionSubstituteInternals)]
#[doc(hidden)]
impl<F: Field> RationalFunction<F>
where
    Self: Sized,
{
    /// A numerator and a denominator of the result of `substitute`, without the gcd.
    pub fn substitute_unreduced(&self, values: &[Self], budget: &Budget) -> Result<[Polynomial<F>; 2]> {
        precompiled!(F, RationalFunction::<F>::homogeneous_parts as fn(&_, &_, &_) -> _)(self, values, budget)
    }
}

fn require_values<'a, F: Field>(
    from: &Ring<F>,
    to: &Ring<F>,
    rings: impl ExactSizeIterator<Item = &'a Ring<F>>,
) -> Result<()> {
    from.require_count(rings.len(), "values")?;
    if from.field() != to.field() {
        from.require_same(to)?;
    }
    rings.into_iter().try_for_each(|ring| to.require_same(ring))
}

/// Goes through the terms in falling lex order with one partial sum for each variable, so that the
/// number of variables costs no stack.
fn horner<F: Field>(
    ring: &Ring<F>,
    mut terms: Vec<Term<'_, F>>,
    values: &[&Polynomial<F>],
    budget: &Budget,
) -> Result<Polynomial<F>> {
    let degrees: Vec<u64> = values.iter().map(|value| value.total_degree().into()).collect();
    for (monomial, _) in &terms {
        fitting_degree(
            monomial.iter().zip(&degrees).fold(0u64, |sum, (&e, d)| sum.saturating_add(u64::from(e) * d)),
        )?;
    }
    terms.arrange_by(|(a, _), (b, _)| b.cmp(a));
    let raised = |sum: Polynomial<F>, variable: usize, exponent: u32| match exponent {
        0 => Ok(sum),
        1 => sum.times(values[variable], budget),
        _ => sum.times(&values[variable].pow(exponent, budget)?, budget),
    };
    let mut sums = vec![ring.zero(); values.len()];
    for (index, (monomial, coefficient)) in terms.iter().enumerate() {
        let next = terms.get(index + 1).map(|(next, _)| next);
        let differing = next.and_then(|next| (0..values.len()).find(|&i| next[i] != monomial[i]));
        debug_assert_eq!(next.is_some(), differing.is_some(), "no monomial stands twice");
        let mut carry = ring.scalar((*coefficient).clone());
        for variable in (differing.map_or(0, |i| i + 1)..values.len()).rev() {
            let sum = std::mem::replace(&mut sums[variable], ring.zero());
            carry = raised(sum.plus(carry), variable, monomial[variable])?;
        }
        let (Some(next), Some(variable)) = (next, differing) else { return Ok(carry) };
        let sum = std::mem::replace(&mut sums[variable], ring.zero());
        sums[variable] = raised(sum.plus(carry), variable, monomial[variable] - next[variable])?;
    }
    Ok(ring.zero())
}
