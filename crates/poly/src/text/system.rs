//! Files of polynomial equations.

use std::str::FromStr;

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Rationals, Result, precompiled};

use super::document::{Header, bare_names};
use super::expand::require_polynomial;
use super::lexer::Kind;
use super::limits::Limits;
use super::parser::{Parser, Step};
use crate::{Polynomial, Ring};

/// Polynomial equations and inequations, read from text: `vars:` with the greatest variable first,
/// then on each line `p`, `p = q` or `p != q`.
///
/// ```
/// let system: luroth::System = "vars: y, x \n x*y = 1 \n x != 0".parse()?;
/// assert_eq!(system.equations()[0].to_string(), "y*x - 1");
/// assert_eq!(system.inequations().len(), 1);
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System<K: CharZero = Rationals> {
    ring: Ring<K>,
    equations: Vec<Polynomial<K>>,
    inequations: Vec<Polynomial<K>>,
}

impl<K: CharZero> System<K> {
    /// Reads a system. `str::parse` does so with the default limits and budget.
    ///
    /// # Errors
    /// As for [`Ring::parse`].
    pub fn parse_with(text: &str, limits: &Limits, budget: &Budget) -> Result<Self> {
        precompiled!(K, System::<K>::read as fn(&_, &_, &_) -> _)(text, limits, budget)
    }

    fn read(text: &str, limits: &Limits, budget: &Budget) -> Result<Self> {
        let (mut parser, mut lines) = (Parser::new(text, limits, budget)?, Vec::new());
        let header = Header::read(&mut parser, |parser| {
            let (mut difference, place) = (parser.expression(false)?, parser.place());
            let is_inequation = parser.take(&Kind::Differs);
            if is_inequation || parser.take(&Kind::Equals) {
                difference.steps.extend(parser.expression(false)?.steps);
                difference.steps.extend([(Step::Negate, place), (Step::Sum(2), place)]);
            }
            lines.push((difference, is_inequation));
            Ok(())
        })?;
        if let Some((_, place)) = header.constants.iter().flatten().next() {
            return Err(
                place.error(ErrorKind::Syntax, "a system has no constants: list them last in `vars:`")
            );
        }
        let assumed =
            || bare_names(lines.iter().map(|(line, _)| line), |name| header.generator() == Some(name));
        header.expand(
            &header.variables.clone().map_or_else(assumed, Ok)?,
            limits,
            budget,
            |ring, expander| {
                let mut system = Self { ring: ring.clone(), equations: Vec::new(), inequations: Vec::new() };
                for (expression, is_inequation) in &lines {
                    let polynomial = require_polynomial(expander.expand(expression)?)
                        .map_err(|error| expression.start.mark(error))?;
                    if *is_inequation { &mut system.inequations } else { &mut system.equations }
                        .push(polynomial);
                }
                Ok(system)
            },
        )
    }

    /// The ring of its polynomials, in grevlex order.
    pub fn ring(&self) -> &Ring<K> {
        &self.ring
    }

    /// The polynomials that must vanish.
    pub fn equations(&self) -> &[Polynomial<K>] {
        &self.equations
    }

    /// The polynomials that must not vanish.
    pub fn inequations(&self) -> &[Polynomial<K>] {
        &self.inequations
    }
}

impl<K: CharZero> FromStr for System<K> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse_with(text, &Limits::default(), &Budget::default())
    }
}
