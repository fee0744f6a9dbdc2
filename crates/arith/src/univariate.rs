//! Dense polynomials in one variable over any field: slices, constant term first, without leading zeros.
#![allow(clippy::missing_errors_doc, reason = "all fail alike: by the budget, or by a zero divisor")]

use crate::internal::methods::*;
use crate::random::Random;
use crate::{Arithmetic, Budget, Error, ErrorKind, Field, PrimeField, Result};

type Dense<A> = Vec<<A as Arithmetic>::Element>;

/// The arithmetic of dense polynomials over one field, within one budget.
#[derive(Debug)]
pub struct Univariate<'a, A> {
    field: &'a A,
    budget: &'a Budget,
}

impl<'a, A: Arithmetic> Univariate<'a, A> {
    /// Polynomials over `field`.
    pub fn new(field: &'a A, budget: &'a Budget) -> Self {
        Self { field, budget }
    }

    /// `f` without leading zeros.
    pub fn trimmed(&self, mut f: Dense<A>) -> Dense<A> {
        while f.last().is_some_and(|c| self.field.is_zero(c)) {
            f.pop();
        }
        f
    }

    fn leading_inverse(&self, f: &[A::Element]) -> Result<A::Element> {
        let inverse = f.last().and_then(|leading| self.field.inverse(leading));
        inverse.ok_or_else(|| Error::new(ErrorKind::DivisionByZero, "division by the zero polynomial"))
    }

    /// `f` over its leading coefficient; zero stays zero.
    pub fn monic(&self, mut f: Dense<A>) -> Result<Dense<A>> {
        if !f.is_empty() {
            let inverse = self.leading_inverse(&f)?;
            self.field.scale(&mut f, &inverse);
        }
        Ok(f)
    }

    /// `f(x)`.
    pub fn evaluate(&self, f: &[A::Element], x: &A::Element) -> A::Element {
        f.iter().rev().fold(self.field.zero(), |value, c| {
            let mut next = c.clone();
            self.field.add_product(&mut next, &value, x);
            next
        })
    }

    /// `f′`.
    pub fn derivative(&self, f: &[A::Element]) -> Dense<A> {
        self.trimmed(
            f.iter().zip(0..).skip(1).map(|(c, k)| self.field.mul(c, &self.field.integer(k))).collect(),
        )
    }

    /// `f + factor · g`.
    pub fn add_scaled(&self, mut f: Dense<A>, factor: &A::Element, g: &[A::Element]) -> Dense<A> {
        f.resize(f.len().max(g.len()), self.field.zero());
        self.field.add_scaled(&mut f, factor, g);
        self.trimmed(f)
    }

    /// `f - g`.
    pub fn sub(&self, f: Dense<A>, g: &[A::Element]) -> Dense<A> {
        self.add_scaled(f, &self.field.integer(-1), g)
    }

    /// `f · g`.
    pub fn mul(&self, f: &[A::Element], g: &[A::Element]) -> Result<Dense<A>> {
        let (short, long) = if f.len() < g.len() { (f, g) } else { (g, f) };
        if short.is_empty() {
            return Ok(Vec::new());
        }
        let mut product = vec![self.field.zero(); f.len() + g.len() - 1];
        for (i, c) in short.iter().enumerate().filter(|(_, c)| !self.field.is_zero(c)) {
            self.budget.spend(long.len() * self.field.weight(c))?;
            self.field.add_scaled(&mut product[i..], c, long);
        }
        Ok(self.trimmed(product))
    }

    /// The quotient and the remainder of `f` by `g`.
    pub fn divide(&self, f: Dense<A>, g: &[A::Element]) -> Result<(Dense<A>, Dense<A>)> {
        self.divide_with(f, g, &self.leading_inverse(g)?)
    }

    /// As `divide`, given the inverse of the leading coefficient of `g`.
    pub fn divide_with(
        &self,
        mut f: Dense<A>,
        g: &[A::Element],
        inverse: &A::Element,
    ) -> Result<(Dense<A>, Dense<A>)> {
        let degree = g.len() - 1;
        for top in (degree..f.len()).rev() {
            if !self.field.is_zero(&f[top]) {
                f[top] = self.field.mul(&f[top], inverse);
                let factor = self.field.neg(&f[top]);
                self.budget.spend(g.len() * self.field.weight(&factor))?;
                self.field.add_scaled(&mut f[top - degree..top], &factor, g);
            }
        }
        let quotient = f.split_off(degree.min(f.len()));
        Ok((quotient, self.trimmed(f)))
    }

    /// `f` modulo `g`.
    pub fn rem(&self, f: Dense<A>, g: &[A::Element]) -> Result<Dense<A>> {
        Ok(self.divide(f, g)?.1)
    }

    /// The monic greatest common divisor by Euclid's algorithm, which suits finite fields.
    pub fn gcd(&self, mut f: Dense<A>, mut g: Dense<A>) -> Result<Dense<A>> {
        while !g.is_empty() {
            let remainder = self.rem(f, &g)?;
            f = std::mem::replace(&mut g, remainder);
        }
        self.monic(f)
    }

    /// The inverse of `f` modulo `modulus`, if they are coprime.
    pub fn inverse_mod(&self, f: &[A::Element], modulus: &[A::Element]) -> Result<Option<Dense<A>>> {
        let (mut upper, mut lower) = (modulus.to_vec(), self.rem(f.to_vec(), modulus)?);
        let (mut upper_factor, mut lower_factor) = (Vec::new(), vec![self.field.one()]);
        while lower.len() > 1 {
            let (quotient, remainder) = self.divide(upper, &lower)?;
            let factor = self.sub(upper_factor, &self.mul(&quotient, &lower_factor)?);
            upper = std::mem::replace(&mut lower, remainder);
            upper_factor = std::mem::replace(&mut lower_factor, factor);
        }
        if lower.is_empty() {
            return Ok(None);
        }
        self.field.scale(&mut lower_factor, &self.leading_inverse(&lower)?);
        Ok(Some(lower_factor))
    }

    /// `f` to the power `exponent`, modulo `modulus`.
    pub fn pow_mod(&self, f: &[A::Element], exponent: u64, modulus: &[A::Element]) -> Result<Dense<A>> {
        let inverse = self.leading_inverse(modulus)?;
        let reduced = |product| Ok::<_, Error>(self.divide_with(product, modulus, &inverse)?.1);
        let mut power = reduced(vec![self.field.one()])?;
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = reduced(self.mul(&power, &power)?)?;
            if exponent >> bit & 1 == 1 {
                power = reduced(self.mul(&power, f)?)?;
            }
        }
        Ok(power)
    }

    /// The polynomial of degree below `nodes.len()` with these values at these distinct nodes.
    pub fn interpolate(&self, nodes: &[A::Element], values: &[A::Element]) -> Result<Dense<A>> {
        let field = self.field;
        let (mut result, mut vanishing) = (Vec::new(), vec![field.one()]);
        for (node, value) in nodes.iter().zip(values) {
            let step =
                field.div(&field.sub(value, &self.evaluate(&result, node)), &self.evaluate(&vanishing, node));
            let step = step.ok_or_else(|| Error::new(ErrorKind::DivisionByZero, "two nodes are equal"))?;
            result = self.add_scaled(result, &step, &vanishing);
            vanishing = self.mul(&vanishing, &[field.neg(node), field.one()])?;
        }
        Ok(result)
    }
}

impl Univariate<'_, PrimeField> {
    /// The distinct roots of a nonzero `f` in a field of odd order, by Cantor and Zassenhaus's splitting.
    pub fn roots(&self, f: &[u64], random: &mut Random) -> Result<Vec<u64>> {
        let linear_factors = self.gcd(self.frobenius_minus_x(f)?, f.to_vec())?;
        let (mut roots, mut pending) = (Vec::new(), vec![linear_factors]);
        while let Some(g) = pending.pop() {
            if let [constant, _] = g[..] {
                roots.push(self.field.neg(&constant));
            } else if g.len() > 2 {
                let power =
                    self.pow_mod(&[self.field.random(random), 1], self.field.characteristic() / 2, &g)?;
                let part = self.gcd(self.sub(power, &[1]), g.clone())?;
                pending.extend([self.divide(g, &part)?.0, part]);
            }
        }
        Ok(roots)
    }

    /// A polynomial congruent to xᵖ − x modulo `f`, and divisible by it only if `f` splits into
    /// distinct linear factors.
    pub fn frobenius_minus_x(&self, f: &[u64]) -> Result<Vec<u64>> {
        self.rem(self.sub(self.pow_mod(&[0, 1], self.field.characteristic(), f)?, &[0, 1]), f)
    }

    /// For each degree that occurs, the product of the irreducible factors of that degree of a monic
    /// square-free `f`.
    pub fn distinct_degree_parts(&self, f: &[u64]) -> Result<Vec<(usize, Vec<u64>)>> {
        let degree = f.len().saturating_sub(1);
        let _memory = self.budget.reserve::<u64>(degree.saturating_mul(degree))?;
        // Raising to the p-th power is linear; entry (i, j) is the coefficient of xⁱ in x^(pj).
        let x_to_p = self.pow_mod(&[0, 1], self.field.characteristic(), f)?;
        let (mut frobenius, mut column) = (vec![0; degree * degree], vec![1]);
        for j in 0..degree {
            column.iter().enumerate().for_each(|(i, &c)| frobenius[i * degree + j] = c);
            column = self.divide_with(self.mul(&column, &x_to_p)?, f, &1)?.1;
        }

        let (mut parts, mut rest, mut power) = (Vec::new(), f.to_vec(), vec![0, 1]);
        for k in 1.. {
            if rest.len() <= 2 * k {
                break;
            }
            self.budget.spend(degree * degree)?;
            power = self.trimmed(frobenius.chunks(degree).map(|row| self.field.dot(row, &power)).collect());
            let part = self.gcd(self.sub(power.clone(), &[0, 1]), rest.clone())?;
            if part.len() > 1 {
                rest = self.divide_with(rest, &part, &1)?.0;
                parts.push((k, part));
            }
        }
        if rest.len() > 1 {
            parts.push((rest.len() - 1, rest));
        }
        Ok(parts)
    }
}
