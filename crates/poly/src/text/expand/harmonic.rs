//! Circular and hyperbolic functions as rational functions of s = tan(φ/2) and w = exp(φ).

use luroth_arith::{Field, Integer, Rational, Result};

use super::{Expander, Value, reciprocal};
use crate::Polynomial;
use crate::internal::methods::*;
use crate::text::angles::Harmonic;
use crate::text::functions::{Function, Ratio};

/// 4·cos(kπ/12) for k up to 6, as a sum of multiples of square roots.
const COSINES: [&[(i32, u32)]; 7] =
    [&[(4, 1)], &[(1, 6), (1, 2)], &[(2, 3)], &[(2, 2)], &[(2, 1)], &[(1, 6), (-1, 2)], &[]];

/// The cosine and the sine of an angle, or their hyperbolic likes, over a common denominator.
struct Point<F: Field> {
    cosine: Polynomial<F>,
    sine: Polynomial<F>,
    radius: Polynomial<F>,
}

impl<F: Field> Expander<'_, F> {
    pub(super) fn harmonic(&mut self, harmonic: &Harmonic) -> Result<Value<F>> {
        let [top, bottom] = match harmonic.function {
            Function::Exponential => self.exponential(harmonic)?,
            Function::Hyperbolic(ratio) => {
                let [top, bottom] = self.exponential(harmonic)?;
                let (rising, falling) = (self.times(&top, &top)?, self.times(&bottom, &bottom)?);
                let radius = self.times(&top, &bottom)?.scaled(&self.ring.field().integer(2));
                Point { cosine: rising.clone().plus(falling.clone()), sine: rising.minus(&falling), radius }
                    .quotient(ratio)
            }
            Function::Circular(ratio) => self.on_circle(harmonic, ratio)?.quotient(ratio),
        };
        let value = self.product(Value::Polynomial(top), reciprocal(Value::Polynomial(bottom))?)?;
        self.power(value, Some(harmonic.power.into()))
    }

    fn times(&mut self, f: &Polynomial<F>, g: &Polynomial<F>) -> Result<Polynomial<F>> {
        self.admit(&[(f, 1.0), (g, 1.0)])?;
        f.times(g, self.budget)
    }

    /// A numerator and a denominator.
    fn exponential(&self, harmonic: &Harmonic) -> Result<[Polynomial<F>; 2]> {
        let part = |sign: i64| {
            let raised = |product: Polynomial<F>, &(variable, multiple): &(usize, i64)| {
                product.shifted(variable, (sign * multiple).max(0) as u32)
            };
            harmonic.multiples.iter().try_fold(self.ring.one(), raised)
        };
        Ok([part(1)?, part(-1)?])
    }

    /// Of a constant angle only what `ratio` needs is right, so that cos(π/3) asks for no root.
    fn on_circle(&mut self, harmonic: &Harmonic, ratio: Ratio) -> Result<Point<F>> {
        let is_needed = |others: [Ratio; 2]| !harmonic.multiples.is_empty() || !others.contains(&ratio);
        let mut part = |twelfths: usize, others| {
            if is_needed(others) { self.cosine(twelfths) } else { Ok(self.ring.zero()) }
        };
        let cosine = part(harmonic.twelfths, [Ratio::Sine, Ratio::Cosecant])?;
        let sine = part((harmonic.twelfths + 18) % 24, [Ratio::Cosine, Ratio::Secant])?;
        let mut point = Point { cosine, sine, radius: self.ring.one() };
        for &(variable, multiple) in &harmonic.multiples {
            let turn = self.multiple_angle(variable, multiple)?;
            point = Point {
                cosine: self.times(&point.cosine, &turn.cosine)?.minus(&self.times(&point.sine, &turn.sine)?),
                sine: self.times(&point.sine, &turn.cosine)?.plus(self.times(&point.cosine, &turn.sine)?),
                radius: self.times(&point.radius, &turn.radius)?,
            };
        }
        Ok(point)
    }

    /// exp(ikφ) = (1 + is)²ᵏ / (1 + s²)ᵏ.
    fn multiple_angle(&mut self, variable: usize, multiple: i64) -> Result<Point<F>> {
        let (ring, degree) = (self.ring, 2 * multiple.unsigned_abs());
        self.admit(&[(&ring.one().plus(ring.variable(variable)?), degree as f64)])?;
        let (mut parts, mut binomial) = ([Vec::new(), Vec::new()], Integer::from(1));
        for k in 0..=degree {
            self.budget.spend(degree as usize)?;
            let is_negative = (k % 4 >= 2) != (k % 2 == 1 && multiple < 0);
            let term = Rational::from(if is_negative { -&binomial } else { binomial.clone() });
            parts[k as usize % 2]
                .push(ring.field().try_rational(term).unwrap_or_else(|| ring.field().zero()));
            parts[1 - k as usize % 2].push(ring.field().zero());
            binomial = binomial * Integer::from(degree - k) / Integer::from(k + 1);
        }
        let [cosine, sine] = parts.map(|dense| Polynomial::from_dense(ring, variable, dense));
        let radius =
            ring.one().plus(ring.one().shifted(variable, 2)?).pow((degree / 2) as u32, self.budget)?;
        Ok(Point { cosine, sine, radius })
    }

    fn cosine(&mut self, twelfths: usize) -> Result<Polynomial<F>> {
        let folded = twelfths.min(24 - twelfths);
        let (sign, index) = if folded > 6 { (-1, 12 - folded) } else { (1, folded) };
        let mut terms = Vec::new();
        for &(multiple, radicand) in COSINES[index] {
            let root = self.root(&self.constant(radicand.into())?)?;
            terms.push(self.product(self.constant(Rational::from_signeds(sign * multiple, 4))?, root)?);
        }
        Ok(self.sum(terms.into_iter())?.into_fraction().numerator().clone())
    }
}

impl<F: Field> Point<F> {
    /// A numerator and a denominator. The tangent and the cotangent are those of half the angle.
    fn quotient(self, ratio: Ratio) -> [Polynomial<F>; 2] {
        let Self { cosine, sine, radius } = self;
        match ratio {
            Ratio::Sine => [sine, radius],
            Ratio::Cosine => [cosine, radius],
            Ratio::Secant => [radius, cosine],
            Ratio::Cosecant => [radius, sine],
            Ratio::Tangent => [sine, radius.plus(cosine)],
            // Only at a half turn is the quotient below 0/0.
            Ratio::Cotangent if sine.is_zero() && cosine != radius => [sine, radius],
            Ratio::Cotangent => [radius.plus(cosine), sine],
        }
    }
}
