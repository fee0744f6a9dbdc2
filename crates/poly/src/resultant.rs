//! Resultants and subresultants.

use easy_ext::ext;
use luroth_arith::{Budget, Field, Result, precompiled};

use crate::Polynomial;
use crate::internal::methods::*;
use crate::pseudo_division::full_pseudo_remainder;

impl<F: Field> Polynomial<F> {
    /// The resultant with respect to one variable: Sylvester's determinant, and zero if either
    /// polynomial is zero. It comes from Collins's subresultant sequence.
    ///
    /// ```
    /// let ring = luroth::Ring::rational(["t", "x", "y"])?;
    /// let (f, g) = (ring.parse("t^2 - x")?, ring.parse("t^3 - y")?);
    /// assert_eq!(f.resultant(&g, 0, &Default::default())?, ring.parse("y^2 - x^3")?);
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `RingMismatch`, `InvalidArgument` if there is no such variable, `ExponentOverflow`, and those
    /// of the budget.
    pub fn resultant(&self, other: &Self, variable: usize, budget: &Budget) -> Result<Self> {
        precompiled!(F, Polynomial::<F>::by_subresultants as fn(&_, &_, _, &_) -> _)(
            self, other, variable, budget,
        )
    }

    fn by_subresultants(&self, other: &Self, variable: usize, budget: &Budget) -> Result<Self> {
        self.ring().require_same(other.ring())?;
        self.ring().require_variable(variable)?;
        let (mut f, mut g, mut negate) = (self.clone(), other.clone(), false);
        let (mut last_leading, mut scale) = (self.ring().one(), self.ring().one());
        while !f.is_zero() && !g.is_zero() {
            let (m, n) = (f.degree_in(variable), g.degree_in(variable));
            negate ^= m % 2 == 1 && n % 2 == 1;
            if m < n {
                std::mem::swap(&mut f, &mut g);
                continue;
            }
            if n == 0 {
                let resultant = next_scale(&scale, &g, m, budget)?;
                return Ok(if negate { -&resultant } else { resultant });
            }
            let divisor = last_leading.times(&scale.pow(m - n, budget)?, budget)?;
            let remainder = f.pseudo_remainder_in(&g, variable, budget)?.divide_exactly(&divisor, budget)?;
            last_leading = g.leading_in(variable);
            scale = next_scale(&scale, &last_leading, m - n, budget)?;
            f = std::mem::replace(&mut g, remainder);
        }
        Ok(self.ring().zero())
    }
}

/// Methods of [`Polynomial`] for Luroth's own crates.
#[ext(PolynomialResultantInternals)]
#[doc(hidden)]
impl<F: Field> Polynomial<F>
where
    Self: Sized,
{
    /// Up to sign, the subresultants whose degree in `variable` is their index, by falling degree and
    /// below that of `other`, which must be positive and at most its own. The principal coefficients of
    /// all others are zero. This is the algorithm of Ducos, "Optimizations of the subresultant algorithm".
    pub fn subresultants(&self, other: &Self, variable: usize, budget: &Budget) -> Result<Vec<Self>> {
        debug_assert!((1..=self.degree_in(variable)).contains(&other.degree_in(variable)));
        let gap = self.degree_in(variable) - other.degree_in(variable);
        let mut scale = other.leading_in(variable).pow(gap, budget)?;
        let (mut regular, mut next) = (Vec::new(), self.pseudo_remainder_in(other, variable, budget)?);
        while !next.is_zero() {
            let (previous, degree) = (regular.last().unwrap_or(other), next.degree_in(variable));
            let (leading, mut current) = (next.leading_in(variable), next.clone());
            for _ in degree + 1..previous.degree_in(variable) {
                current = current.times(&leading, budget)?.divide_exactly(&scale, budget)?;
            }
            next = match degree {
                0 => self.ring().zero(),
                _ => {
                    reduction(previous, &next, &current, variable, budget)?.divide_exactly(&scale, budget)?
                }
            };
            scale = current.leading_in(variable);
            regular.push(current);
        }
        Ok(regular)
    }

    /// The remainder by a nonzero `divisor` after multiplying by its leading coefficient in
    /// `variable` to the power of the difference in degree plus one.
    pub fn pseudo_remainder_in(&self, divisor: &Self, variable: usize, budget: &Budget) -> Result<Self> {
        full_pseudo_remainder(self.clone(), divisor, variable, budget)
    }
}

/// The remainder of the monic multiple of `f` by `g`, times the leading coefficients of `g` and of
/// `regular`, the subresultant that is a multiple of `g`. Unlike pseudo-division, it multiplies no more
/// than two coefficients before it divides.
fn reduction<F: Field>(
    f: &Polynomial<F>,
    g: &Polynomial<F>,
    regular: &Polynomial<F>,
    variable: usize,
    budget: &Budget,
) -> Result<Polynomial<F>> {
    let (degree, leading, scale) =
        (g.degree_in(variable), g.leading_in(variable), regular.leading_in(variable));
    let coefficients = f.coefficients_in(variable);
    let mut sum = f.ring().zero();
    for (&exponent, coefficient) in coefficients.range(..degree) {
        sum = sum.plus(coefficient.times(&scale, budget)?.shifted(variable, exponent)?);
    }
    // The remainder of `scale` times the next power of the variable.
    let mut power = scale.shifted(variable, degree)?.minus(regular);
    for exponent in degree.. {
        if let Some(coefficient) = coefficients.get(&exponent) {
            sum = sum.plus(coefficient.times(&power, budget)?);
        }
        power = power.shifted(variable, 1)?;
        if exponent + 1 == f.degree_in(variable) {
            break;
        }
        let excess = power.coefficient_in(variable, degree).times(g, budget)?;
        power = power.minus(&excess.divide_exactly(&leading, budget)?);
    }
    let excess = power.coefficient_in(variable, degree).times(g, budget)?;
    let sum = sum.divide_exactly(&f.leading_in(variable), budget)?.plus(power);
    Ok(sum.times(&leading, budget)?.minus(&excess))
}

/// `leading` to the power `gap`, over `scale` to the power `gap − 1`.
fn next_scale<F: Field>(
    scale: &Polynomial<F>,
    leading: &Polynomial<F>,
    gap: u32,
    budget: &Budget,
) -> Result<Polynomial<F>> {
    match gap.checked_sub(1) {
        Some(less) => leading.pow(gap, budget)?.divide_exactly(&scale.pow(less, budget)?, budget),
        None => Ok(scale.clone()),
    }
}
