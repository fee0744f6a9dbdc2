//! Printing, in the notation that the parser reads.

use std::any::Any;
use std::fmt::{self, Write};
use std::ops::Range;

use easy_ext::ext;
use luroth_arith::internal::Decimal;
use luroth_arith::{Field, Natural, NumberField, Rational};

use crate::internal::methods::*;
use crate::multiply::embedded;
use crate::{Polynomial, RationalFunction, Ring};

/// Methods of [`Polynomial`] for Luroth's own crates.
#[ext(PolynomialPrintInternals)]
#[doc(hidden)]
impl<F: Field> Polynomial<F>
where
    Self: Sized,
{
    /// The numerators of some coefficients over Q, and none over other fields.
    pub fn numerators(&self, range: Range<usize>) -> Vec<&Natural> {
        let over_q: Option<&Polynomial> = (self as &dyn Any).downcast_ref();
        over_q.map_or(&[][..], |f| &f.coefficients()[range]).iter().map(Rational::numerator_ref).collect()
    }

    /// Writes some of the terms, so that a long polynomial can be printed in parallel.
    pub fn write_terms(&self, out: &mut dyn Write, range: Range<usize>, decimal: &Decimal) -> fmt::Result {
        if self.is_zero() {
            return out.write_char('0');
        }
        let numerators = self.numerators(range.clone());
        let mut digits = decimal.texts(&numerators);
        for index in range {
            let (monomial, coefficient) = (self.monomial(index), &self.coefficients()[index]);
            let mut term =
                Term { out: &mut *out, is_first: index == 0, has_factor: false, digits: digits.next() };
            let coordinates = self.field().to_coordinates(coefficient);
            let has_variable = monomial.iter().any(|&e| e > 0);
            match self.field().as_number_field() {
                None => term.coefficient(&coordinates[0], has_variable)?,
                Some(field) => term.algebraic_coefficient(field, &coordinates, has_variable)?,
            }
            term.monomial(self.ring().variables(), monomial)?;
        }
        Ok(())
    }
}

struct Term<'a> {
    out: &'a mut dyn Write,
    is_first: bool,
    has_factor: bool,
    /// Those of the coefficient's numerator, if they are known.
    digits: Option<String>,
}

impl Term<'_> {
    /// Writes the sign, and the size unless it is a 1 that other factors follow.
    fn coefficient(&mut self, value: &Rational, has_more: bool) -> fmt::Result {
        self.out
            .write_str([[" + ", " - "], ["", "-"]][usize::from(self.is_first)][usize::from(*value < 0u32)])?;
        let (numerator, denominator) = value.numerator_and_denominator_ref();
        self.has_factor = !(has_more && *numerator == 1u32 && *denominator == 1u32);
        if self.has_factor {
            self.out.write_str(&self.digits.take().unwrap_or_else(|| numerator.to_string()))?;
        }
        if *denominator != 1u32 {
            write!(self.out, "/{denominator}")?;
        }
        Ok(())
    }

    fn algebraic_coefficient(
        &mut self,
        field: &NumberField,
        coordinates: &[Rational],
        has_more: bool,
    ) -> fmt::Result {
        let element = field.with_coordinates(coordinates.iter().cloned());
        match &field.summands(&element)[..] {
            [(factor, symbol)] if symbol.is_empty() => self.coefficient(factor, has_more),
            [(factor, symbol)] => self.coefficient(factor, true).and_then(|()| self.factor(symbol)),
            _ => {
                self.coefficient(&Rational::from(1), true)?;
                self.factor(&format!("({})", field.display(&element)))
            }
        }
    }

    fn monomial(&mut self, names: &[String], exponents: &[u32]) -> fmt::Result {
        for (name, &exponent) in names.iter().zip(exponents).filter(|(_, e)| **e > 0) {
            self.factor(name)?;
            if exponent > 1 {
                write!(self.out, "^{exponent}")?;
            }
        }
        Ok(())
    }

    fn factor(&mut self, text: &str) -> fmt::Result {
        if std::mem::replace(&mut self.has_factor, true) {
            self.out.write_char('*')?;
        }
        self.out.write_str(text)
    }
}

/// Methods of [`Ring`] for Luroth's own crates.
#[ext(RingPrintInternals)]
#[doc(hidden)]
impl<F: Field> Ring<F>
where
    Self: Sized,
{
    /// The `field:` line, with its line end, that text over this ring needs in order to be read back.
    pub fn field_line(&self) -> String {
        let line = self.field().as_number_field().and_then(|field| {
            let ring = Ring::rational([field.generator_name()?]).ok()?;
            Some(format!(
                "field: {}\n",
                Polynomial::from_dense(&ring, 0, field.minimal_polynomial().to_vec())
            ))
        });
        line.unwrap_or_default()
    }
}

impl<F: Field> fmt::Display for Polynomial<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = 0..self.term_count();
        self.write_terms(f, all.clone(), &Decimal::new(&self.numerators(all)))
    }
}

impl<F: Field> fmt::Debug for Polynomial<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<F: Field> fmt::Display for RationalFunction<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.denominator().is_constant() {
            return write!(f, "{}", self.numerator());
        }
        let (numerator, scale) = self.numerator().cleared();
        let field = self.ring().field();
        let bottom = self.denominator().scaled(&embedded(field, scale.into())).to_string();
        let wrapped =
            |text: String, splits: &[char]| if text.contains(splits) { format!("({text})") } else { text };
        write!(f, "{}/{}", wrapped(numerator.to_string(), &[' ']), wrapped(bottom, &[' ', '*']))
    }
}

impl<F: Field> fmt::Debug for RationalFunction<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
