//! Text in and out.
//!
//! Reading has three steps: the lexer makes tokens, the parser turns each expression into postfix
//! code, and the expander runs that code within the [`Limits`]. None of them recurses.
//!
//! A parametrization has more on the way. `latex` and `functions` rewrite its tokens, `statements` reads tuples, and
//! `angles` finds the variables in which its functions are rational.

mod angles;
mod definitions;
mod document;
mod expand;
mod functions;
mod latex;
pub(crate) mod least_field;
mod lexer;
mod limits;
mod parser;
pub(crate) mod print;
mod statements;
mod system;
pub(crate) mod typeset;

pub use definitions::Definitions;
pub use functions::hides_a_function;
pub use lexer::read_number;
pub use limits::Limits;
use luroth_arith::{Budget, Field, Result, precompiled};
pub use system::System;

use self::expand::Expander;
use self::parser::Parser;
use crate::internal::methods::*;
use crate::{Polynomial, RationalFunction, Ring};

impl<F: Field> Ring<F> {
    /// Reads a polynomial, such as `3*x^2*y - (x + 0.5)^2`, within the default limits.
    ///
    /// # Errors
    /// As for [`parse_with`](Self::parse_with), and `NotRational` if a denominator is left.
    pub fn parse(&self, text: &str) -> Result<Polynomial<F>> {
        expand::require_polynomial(self.parse_fraction(text)?).map_err(|error| error.at(1, 1))
    }

    /// Reads a rational function within the default limits.
    ///
    /// # Errors
    /// As for [`parse_with`](Self::parse_with).
    pub fn parse_fraction(&self, text: &str) -> Result<RationalFunction<F>> {
        self.parse_with(text, &Limits::default(), &Budget::default())
    }

    /// Reads a rational function.
    ///
    /// # Errors
    /// `Syntax`, `BadName`, `NotRational`, `NotInField`, `DivisionByZero` or `TooLarge`, each with its
    /// position, and those of the budget.
    pub fn parse_with(&self, text: &str, limits: &Limits, budget: &Budget) -> Result<RationalFunction<F>> {
        precompiled!(F, Ring::<F>::read as fn(&_, &_, &_, &_) -> _)(self, text, limits, budget)
    }

    fn read(&self, text: &str, limits: &Limits, budget: &Budget) -> Result<RationalFunction<F>> {
        let mut parser = Parser::new(text, limits, budget)?;
        parser.skip_separators();
        let expression = parser.expression(true)?;
        parser.require_end()?;
        Expander::new(self, limits, budget).expand(&expression)
    }
}
