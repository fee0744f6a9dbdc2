//! Hensel lifting of polynomials in x whose coefficients are power series in t.

use crate::internal::methods::*;
use luroth_arith::internal::Univariate;
use luroth_arith::{Arithmetic, Budget, Error, ErrorKind, Result};

/// A polynomial in x, constant term first.
pub(super) type Dense<A> = Vec<<A as Arithmetic>::Element>;

/// The coefficients of the powers of t.
pub(super) type Series<A> = Vec<Dense<A>>;

/// The arithmetic of series over one finite field.
pub(super) struct PowerSeries<'a, A> {
    field: &'a A,
    budget: &'a Budget,
    polynomials: Univariate<'a, A>,
}

impl<'a, A: Arithmetic> PowerSeries<'a, A> {
    pub(super) fn new(field: &'a A, budget: &'a Budget) -> Self {
        Self { field, budget, polynomials: Univariate::new(field, budget) }
    }

    /// Puts t + `offset` for t.
    pub(super) fn translate(&self, f: &mut Series<A>, offset: &A::Element) -> Result<()> {
        for start in 1..f.len() {
            for k in (start..f.len()).rev() {
                self.budget.spend(8 * f[k].len() + 1)?;
                f[k - 1] = self.polynomials.add_scaled(std::mem::take(&mut f[k - 1]), offset, &f[k]);
            }
        }
        Ok(())
    }

    /// The coefficient of the power `k` of t in `f · g`.
    fn convolution(&self, f: &[Dense<A>], g: &[Dense<A>], k: usize) -> Result<Dense<A>> {
        let mut sum = Vec::new();
        for i in (k + 1).saturating_sub(g.len())..f.len().min(k + 1) {
            self.add_product(&mut sum, &f[i], &g[k - i])?;
        }
        Ok(self.polynomials.trimmed(sum))
    }

    fn add_product(&self, sum: &mut Dense<A>, f: &[A::Element], g: &[A::Element]) -> Result<()> {
        let (short, long) = if f.len() < g.len() { (f, g) } else { (g, f) };
        if !short.is_empty() && sum.len() < f.len() + g.len() - 1 {
            sum.resize(f.len() + g.len() - 1, self.field.zero());
        }
        for (i, c) in short.iter().enumerate() {
            self.budget.spend(4 * long.len())?;
            self.field.add_scaled(&mut sum[i..], c, long);
        }
        self.budget.spend(1)
    }

    /// The first `precision` coefficients of `f · g`.
    pub(super) fn mul(&self, f: &[Dense<A>], g: &[Dense<A>], precision: usize) -> Result<Series<A>> {
        (0..precision).map(|k| self.convolution(f, g, k)).collect()
    }

    /// `f / g`, for a `g` that divides it and has its full degree in x at t = 0.
    pub(super) fn divide(&self, f: Series<A>, g: &[Dense<A>]) -> Result<Series<A>> {
        let inverse = g[0].last().and_then(|c| self.field.inverse(c));
        let inverse = inverse.ok_or_else(|| Error::new(ErrorKind::Internal, "a series has no inverse"))?;
        let mut quotient = Vec::new();
        for (k, row) in f.into_iter().enumerate() {
            let rest = self.polynomials.sub(row, &self.convolution(g, &quotient, k)?);
            let (next, _) = self.polynomials.divide_with(rest, &g[0], &inverse)?;
            quotient.push(next);
        }
        Ok(quotient)
    }

    /// The first `precision` coefficients of the factors of `f` that are multiples of `at_zero` at t = 0,
    /// each scaled to the leading coefficient that `f` has in x. `None` unless those are coprime and their
    /// product is a multiple of `f` at t = 0, where `f` must keep its degree.
    pub(super) fn lift(
        &self,
        f: &[Dense<A>],
        at_zero: &[Dense<A>],
        precision: usize,
    ) -> Result<Option<Vec<Series<A>>>> {
        let degree = f.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1);
        let _memory = self.budget.reserve::<A::Element>(
            (at_zero.len() + 2).saturating_mul(degree + 1).saturating_mul(precision),
        )?;
        let leading: Series<A> = f.iter().map(|row| row.get(degree).into_iter().cloned().collect()).collect();
        if leading[0].first().and_then(|c| self.field.inverse(c)).is_none() {
            return Ok(None);
        }
        let padded = (0..precision).map(|k| f.get(k).cloned().unwrap_or_default());
        let monic = self.divide(padded.collect(), &leading)?;
        let Some(mut hensel) = self.start_lifting(&monic[0], at_zero)? else { return Ok(None) };
        for target in monic.into_iter().skip(1) {
            self.lift_one_power(&mut hensel, target)?;
        }
        let scaled = hensel.factors.iter().map(|factor| self.mul(factor, &leading, precision));
        scaled.try_vec().map(Some)
    }

    /// The state at t = 0, if `factors` are nonconstant and coprime, and multiply to a multiple of the monic
    /// `f`.
    fn start_lifting(&self, f: &Dense<A>, factors: &[Dense<A>]) -> Result<Option<Hensel<A>>> {
        let polynomials = &self.polynomials;
        let mut hensel = Hensel { factors: Vec::new(), products: Vec::new(), inverses: Vec::new() };
        let mut product = vec![self.field.one()];
        for factor in factors {
            if factor.len() < 2 {
                return Ok(None);
            }
            let factor = polynomials.monic(factor.clone())?;
            let (cofactor, _) = polynomials.divide(f.clone(), &factor)?;
            let Some(inverse) = polynomials.inverse_mod(&cofactor, &factor)? else { return Ok(None) };
            product = polynomials.mul(&product, &factor)?;
            hensel.products.push(vec![product.clone()]);
            hensel.factors.push(vec![factor]);
            hensel.inverses.push(inverse);
        }
        Ok(polynomials.sub(f.clone(), &product).is_empty().then_some(hensel))
    }

    /// Gives each factor its next coefficient, so that the next coefficient of their product is `target`.
    fn lift_one_power(&self, hensel: &mut Hensel<A>, target: Dense<A>) -> Result<()> {
        let (Hensel { factors, products, inverses }, polynomials) = (hensel, &self.polynomials);
        let (k, last, one) = (factors[0].len(), factors.len() - 1, self.field.one());
        products[0].push(Vec::new());
        for j in 1..=last {
            let known = self.convolution(&products[j - 1], &factors[j], k)?;
            products[j].push(known);
        }
        // The error is split into partial fractions, and `change` is what they add to the product so far.
        let (error, mut change) = (polynomials.sub(target, &products[last][k]), Vec::new());
        for (j, factor) in factors.iter_mut().enumerate() {
            let reduced = |g| polynomials.divide_with(g, &factor[0], &one).map(|(_, rest)| rest);
            let step = reduced(polynomials.mul(&reduced(error.clone())?, &inverses[j])?)?;
            if j < last {
                change = polynomials.mul(&change, &factor[0])?;
                let before = if j == 0 { std::slice::from_ref(&one) } else { &products[j - 1][0] };
                self.add_product(&mut change, before, &step)?;
                products[j][k] = polynomials.add_scaled(std::mem::take(&mut products[j][k]), &one, &change);
            }
            factor.push(step);
        }
        Ok(())
    }
}

/// Monic factors up to some power of t.
struct Hensel<A: Arithmetic> {
    factors: Vec<Series<A>>,
    /// The products of the first one, two, … factors.
    products: Vec<Series<A>>,
    /// At t = 0, the inverse of each factor's cofactor modulo that factor.
    inverses: Vec<Dense<A>>,
}
