//! Number fields from minimal polynomials.

use luroth_arith::{Budget, Error, ErrorKind, NumberField, Result};

use crate::Polynomial;
use crate::internal::methods::*;

impl Polynomial {
    /// The number field Q(θ) for a root θ of this polynomial, named after its variable.
    ///
    /// ```
    /// use luroth::{MonomialOrder, Ring};
    ///
    /// let field = Ring::rational(["a"])?.parse("a^3 - 2")?.root_field(&Default::default())?;
    /// let ring = Ring::new(field, ["x"], MonomialOrder::Grevlex)?;
    /// assert_eq!(ring.parse("(a*x)^4")?.to_string(), "2*a*x^4");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` unless exactly one variable occurs and the polynomial is irreducible, and
    /// those of the budget.
    pub fn root_field(&self, budget: &Budget) -> Result<NumberField> {
        let refuse = |fault| {
            Err(Error::new(ErrorKind::InvalidArgument, format!("the minimal polynomial {self} {fault}")))
        };
        let occurring: Vec<usize> =
            (0..self.ring().variables().len()).filter(|&i| self.degree_in(i) > 0).collect();
        let [variable] = occurring[..] else { return refuse("must have exactly one variable") };
        if !self.factor(budget)?.is_irreducible() {
            return refuse("is reducible");
        }
        NumberField::from_irreducible(&self.ring().variables()[variable], self.to_dense(variable, budget)?)
    }
}
