//! From postfix code to rational functions, within the limits.

mod harmonic;

use luroth_arith::internal::height_bits;
use luroth_arith::{Budget, Error, ErrorKind, Field, NumberField, Rational, Result};

use super::limits::{Limits, within};
use super::parser::{Expression, Step};
use crate::internal::methods::*;
use crate::sum::Terms;
use crate::{Polynomial, RationalFunction, Ring};

/// Most values are polynomials, which need no gcds.
enum Value<F: Field> {
    Polynomial(Polynomial<F>),
    Fraction(RationalFunction<F>),
}

impl<F: Field> Value<F> {
    fn into_fraction(self) -> RationalFunction<F> {
        match self {
            Self::Polynomial(polynomial) => polynomial.into(),
            Self::Fraction(fraction) => fraction,
        }
    }

    fn from_fraction(fraction: RationalFunction<F>) -> Self {
        if fraction.denominator().is_constant() {
            Self::Polynomial(fraction.numerator().clone())
        } else {
            Self::Fraction(fraction)
        }
    }

    fn as_rational(&self) -> Option<Rational> {
        let Self::Polynomial(polynomial) = self else { return None };
        let constant = polynomial.as_constant()?;
        let coordinates = polynomial.field().to_coordinates(&constant);
        coordinates[1..].iter().all(|c| *c == 0u32).then(|| coordinates[0].clone())
    }
}

pub(super) struct Expander<'a, F: Field> {
    ring: &'a Ring<F>,
    limits: &'a Limits,
    budget: &'a Budget,
    expanded_bytes: f64,
    /// The radicand whose root the field lacked, if that is why expanding failed.
    pub(super) missing_root: Option<Rational>,
}

pub(super) fn require_polynomial<F: Field>(fraction: RationalFunction<F>) -> Result<Polynomial<F>> {
    match Value::from_fraction(fraction) {
        Value::Polynomial(polynomial) => Ok(polynomial),
        Value::Fraction(_) => {
            Err(Error::new(ErrorKind::NotRational, "a polynomial is needed here, and this has a denominator"))
        }
    }
}

impl<'a, F: Field> Expander<'a, F> {
    pub(super) fn new(ring: &'a Ring<F>, limits: &'a Limits, budget: &'a Budget) -> Self {
        Self { ring, limits, budget, expanded_bytes: 0.0, missing_root: None }
    }

    pub(super) fn expand(&mut self, expression: &Expression) -> Result<RationalFunction<F>> {
        let (mut stack, mut memory, mut deepest) =
            (Stack { operands: Vec::new() }, self.budget.reserve::<u8>(0)?, 0);
        for (step, place) in &expression.steps {
            self.budget.spend(64 + self.ring.variables().len())?;
            self.run(step, &mut stack).map_err(|error| place.mark(error))?;
            // A long sum holds all its operands, and then copies them twice.
            if stack.operands.len() > deepest {
                deepest += 1;
                memory.grow::<u32>(3 * self.ring.variables().len() + 64)?;
            }
        }
        Ok(stack.pop()?.value.into_fraction())
    }

    fn run(&mut self, step: &Step, stack: &mut Stack<F>) -> Result<()> {
        // Exponents are integers even where coefficients are residues, so they are tracked apart.
        let is_modular = self.ring.field().characteristic() != 0;
        let next = match step {
            Step::Scientific(letter) if self.ring.index_of(letter.encode_utf8(&mut [0; 4])).is_some() => {
                return Err(Error::new(
                    ErrorKind::Syntax,
                    format!(
                        "`{letter}` is a variable, so this number is ambiguous: write `*{letter}` or `*10^`"
                    ),
                ));
            }
            Step::Scientific(_) => return Ok(()),
            Step::Number(number) => Operand {
                value: self.constant((**number).clone())?,
                literal: is_modular.then(|| (**number).clone()),
            },
            Step::Name { name, called } => Value::Polynomial(self.name(name, *called)?).into(),
            Step::Harmonic(harmonic) => self.harmonic(harmonic)?.into(),
            Step::Call(call) => {
                return Err(Error::new(
                    ErrorKind::NotRational,
                    format!("`{}` is not read here", call.function),
                ));
            }
            Step::Negate => stack.pop()?.negated(),
            Step::Root => self.root(&stack.pop()?.value)?.into(),
            Step::Sum(count) => self.sum(stack.pop_many(*count)?)?.into(),
            Step::Times | Step::Over | Step::Power => {
                let (Operand { value: right, literal }, left) = (stack.pop()?, stack.pop()?.value);
                let value = match step {
                    Step::Times => self.product(left, right)?,
                    Step::Over => self.product(left, reciprocal(right)?)?,
                    _ => self.power(left, if is_modular { literal } else { right.as_rational() })?,
                };
                value.into()
            }
        };
        stack.operands.push(next);
        Ok(())
    }

    fn constant(&self, value: Rational) -> Result<Value<F>> {
        let element = self.ring.field().try_rational(value);
        let element = element.ok_or_else(|| {
            Error::new(ErrorKind::DivisionByZero, "the characteristic divides this number's denominator")
        })?;
        Ok(Value::Polynomial(self.ring.scalar(element)))
    }

    fn name(&self, name: &str, called: bool) -> Result<Polynomial<F>> {
        let field = self.ring.field();
        if let Some(index) = self.ring.index_of(name) {
            return self.ring.variable(index);
        }
        if let Some(numbers) =
            field.as_number_field().filter(|numbers| numbers.generator_name() == Some(name))
        {
            return Ok(self
                .ring
                .scalar(field.with_coordinates(numbers.generator().coordinates().iter().cloned())));
        }
        if called {
            return Err(Error::new(
                ErrorKind::NotRational,
                format!(
                    "`{name}` is no variable, and no function that is read here; a factor is written `{name}*(`"
                ),
            ));
        }
        let is_product = name.chars().all(|c| self.ring.index_of(c.encode_utf8(&mut [0; 4])).is_some());
        let hint = if is_product { "; a product of names needs `*`" } else { "" };
        Err(Error::new(
            ErrorKind::BadName,
            format!("`{name}` is not among the variables [{}]{hint}", self.ring.variables().join(", ")),
        ))
    }

    fn root(&mut self, value: &Value<F>) -> Result<Value<F>> {
        let field = self.ring.field();
        let Some(radicand) = value.as_rational().filter(|_| field.characteristic() == 0) else {
            return Err(match value {
                Value::Polynomial(f) if f.is_constant() => Error::new(
                    ErrorKind::NotInField,
                    "only rational numbers have roots here; name others in a `field:` line",
                ),
                _ => Error::new(ErrorKind::NotRational, "the root of a variable is no rational function"),
            });
        };
        let numbers = field.as_number_field().cloned().unwrap_or_else(NumberField::default);
        let Some(root) = numbers.square_root(&radicand) else {
            let message = match (field.as_number_field(), numbers.generator_name()) {
                (None, _) => format!("sqrt({radicand}) is not rational: read this text over a `NumberField`"),
                (_, Some(name)) => format!(
                    "sqrt({radicand}) cannot stand beside a named generator: write it in terms of `{name}`"
                ),
                _ => format!("sqrt({radicand}) is not in the field of {}", self.ring),
            };
            self.missing_root = Some(radicand);
            return Err(Error::new(ErrorKind::NotInField, message));
        };
        Ok(Value::Polynomial(self.ring.scalar(field.with_coordinates(root.coordinates().iter().cloned()))))
    }

    fn sum(&mut self, values: impl Iterator<Item = Value<F>>) -> Result<Value<F>> {
        let (mut terms, mut fractions) = (Terms::new(self.ring), Vec::new());
        for value in values {
            match value {
                Value::Polynomial(f) => terms.append(f),
                Value::Fraction(f) => fractions.push(f),
            }
        }
        if fractions.is_empty() {
            return Ok(Value::Polynomial(terms.finish()));
        }
        let mut sum = RationalFunction::from(terms.finish());
        for next in &fractions {
            if sum.denominator() != next.denominator() {
                self.admit(&[(sum.numerator(), 1.0), (next.denominator(), 1.0)])?;
                self.admit(&[(sum.denominator(), 1.0), (next.numerator(), 1.0)])?;
                self.admit(&[(sum.denominator(), 1.0), (next.denominator(), 1.0)])?;
            }
            sum = sum.plus(next, self.budget)?;
        }
        Ok(Value::from_fraction(sum))
    }

    fn product(&mut self, left: Value<F>, right: Value<F>) -> Result<Value<F>> {
        if let (Value::Polynomial(f), Value::Polynomial(g)) = (&left, &right) {
            self.admit(&[(f, 1.0), (g, 1.0)])?;
            return f.times(g, self.budget).map(Value::Polynomial);
        }
        let (f, g) = (left.into_fraction(), right.into_fraction());
        self.admit(&[(f.numerator(), 1.0), (g.numerator(), 1.0)])?;
        self.admit(&[(f.denominator(), 1.0), (g.denominator(), 1.0)])?;
        f.times(&g, self.budget).map(Value::from_fraction)
    }

    fn power(&mut self, mut base: Value<F>, exponent: Option<Rational>) -> Result<Value<F>> {
        let hint = if exponent.is_none() { "; the exponential function is `exp(t)`" } else { "" };
        let no_integer =
            || Error::new(ErrorKind::NotRational, format!("an exponent must be an integer{hint}"));
        let exponent = exponent.ok_or_else(no_integer)?;
        if *exponent.denominator_ref() == 2u32 && base.as_rational().is_some() {
            base = self.root(&base)?;
        } else if *exponent.denominator_ref() != 1u32 {
            return Err(no_integer());
        }
        if exponent < 0u32 {
            base = reciprocal(base)?;
        }
        let size = u64::try_from(exponent.numerator_ref()).map_or(f64::MAX, |size| size as f64);
        let mut raise = |f: &Polynomial<F>| {
            self.admit(&[(f, size)])?;
            within("exponents", size, u32::MAX as usize)?;
            f.pow(size as u32, self.budget)
        };
        match base {
            Value::Polynomial(f) => raise(&f).map(Value::Polynomial),
            Value::Fraction(f) => {
                RationalFunction::from_coprime(raise(f.numerator())?, raise(f.denominator())?)
                    .map(Value::from_fraction)
            }
        }
    }

    /// Checks an upper bound for the size of a product of powers before it is computed.
    fn admit(&mut self, powers: &[(&Polynomial<F>, f64)]) -> Result<()> {
        let total =
            |measure: &dyn Fn(&Polynomial<F>) -> f64| powers.iter().map(|(f, n)| measure(f) * n).sum::<f64>();
        let degree = total(&|f| f.total_degree().into());
        within("degree", degree, self.limits.degree as usize)?;
        let field = self.ring.field();
        if powers.iter().all(|(f, n)| f.term_count() <= 1 && f.weight() as f64 * n <= 512.0)
            && self.limits.digits >= 10_000
        {
            return Ok(());
        }
        let bits = |f: &Polynomial<F>| match f.coefficients() {
            [only] if *only == field.one() || *only == field.integer(-1) => 0.0,
            all => {
                (height_bits(field, all)
                    + 64 * (f.cleared().1.limb_count() - 1)
                    + u64::from(f.cleared().1 > 1u32) * 8) as f64
            }
        };
        let bits = if field.characteristic() == 0 { total(&bits) } else { 0.0 };
        within("digits", bits * std::f64::consts::LOG10_2, self.limits.digits)?;

        let variables = self.ring.variables().len();
        let extents: Vec<f64> =
            (0..variables).map(|v| total(&|f| f.degree_in(v).into())).filter(|&d| d > 0.0).collect();
        let in_box: f64 = extents.iter().map(|d| d + 1.0).product();
        let choices: f64 =
            powers.iter().map(|(f, n)| binomial(f.term_count().saturating_sub(1) as f64, *n)).product();
        let terms = choices.min(in_box).min(binomial(extents.len() as f64, degree));
        self.expanded_bytes += terms * ((bits / 8.0 + 56.0) * field.degree() as f64 + 4.0 * variables as f64);
        within("expanded size", self.expanded_bytes, self.limits.expanded_size)
    }
}

struct Operand<F: Field> {
    value: Value<F>,
    /// The number that it was written as, where the field forgets that.
    literal: Option<Rational>,
}

impl<F: Field> Operand<F> {
    fn negated(self) -> Self {
        let value = match self.value {
            Value::Polynomial(f) => Value::Polynomial(-&f),
            Value::Fraction(f) => Value::Fraction(-&f),
        };
        Self { value, literal: self.literal.map(|number| -number) }
    }
}

impl<F: Field> From<Value<F>> for Operand<F> {
    fn from(value: Value<F>) -> Self {
        Self { value, literal: None }
    }
}

struct Stack<F: Field> {
    operands: Vec<Operand<F>>,
}

impl<F: Field> Stack<F> {
    fn pop(&mut self) -> Result<Operand<F>> {
        self.operands.pop().ok_or_else(missing_operand)
    }

    fn pop_many(&mut self, count: usize) -> Result<impl Iterator<Item = Value<F>>> {
        let first = self.operands.len().checked_sub(count).ok_or_else(missing_operand)?;
        Ok(self.operands.drain(first..).map(|operand| operand.value))
    }
}

fn missing_operand() -> Error {
    Error::new(ErrorKind::Internal, "an operator has no operand")
}

fn reciprocal<F: Field>(value: Value<F>) -> Result<Value<F>> {
    value.into_fraction().reciprocal().map(Value::from_fraction)
}

/// The number of ways to choose `a` of `a + b` things.
fn binomial(a: f64, b: f64) -> f64 {
    (1..=a.min(b).min(1100.0) as u32).map(|k| (a.max(b) + f64::from(k)) / f64::from(k)).product()
}
