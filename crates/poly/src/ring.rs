//! Polynomial rings.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use easy_ext::ext;
use luroth_arith::{Error, ErrorKind, Field, Rationals, Result};

use crate::MonomialOrder;
use crate::internal::methods::*;
use crate::name::is_name;

/// A coefficient field, named variables and a monomial order. Rings that agree in all three are
/// equal, and cloning is cheap.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Ring<F: Field = Rationals>(Arc<Definition<F>>);

#[derive(PartialEq, Eq, Hash)]
struct Definition<F> {
    field: F,
    variables: Vec<String>,
    order: MonomialOrder,
}

impl Ring {
    /// The polynomials over Q in `variables`, in grevlex order.
    ///
    /// # Errors
    /// As for [`Ring::new`].
    pub fn rational(variables: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        Self::new(Rationals, variables, MonomialOrder::Grevlex)
    }
}

impl<F: Field> Ring<F> {
    /// The polynomials over `field` in `variables`, the greatest first.
    ///
    /// # Errors
    /// [`ErrorKind::BadName`] if a name is repeated, is taken by the field, or is not letters, digits
    /// and underscores that start with no digit. [`ErrorKind::InvalidArgument`] if the order does
    /// not fit the number of variables.
    pub fn new(
        field: F,
        variables: impl IntoIterator<Item = impl Into<String>>,
        order: MonomialOrder,
    ) -> Result<Self> {
        Self::with_names(field, variables.into_iter().map(Into::into).collect(), order)
    }

    fn with_names(field: F, variables: Vec<String>, order: MonomialOrder) -> Result<Self> {
        // This comes before any return, since an order that is not yet fitted may be too deep to drop.
        let order = order.fitted(variables.len());
        require_names(&variables, field.as_number_field().and_then(|field| field.generator_name()))?;
        Ok(Self(Arc::new(Definition { field, variables, order: order? })))
    }

    /// The same field and variables in another order.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidArgument`] if the order does not fit the number of variables.
    pub fn with_order(&self, order: MonomialOrder) -> Result<Self> {
        Self::new(self.field().clone(), self.variables(), order)
    }

    /// The coefficient field.
    pub fn field(&self) -> &F {
        &self.0.field
    }

    /// The names of the variables. Methods refer to a variable by its index here.
    pub fn variables(&self) -> &[String] {
        &self.0.variables
    }

    /// The monomial order.
    pub fn order(&self) -> &MonomialOrder {
        &self.0.order
    }

    /// The index of the variable called `name`.
    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.variables().iter().position(|variable| variable == name)
    }
}

/// Methods of [`Ring`] for Luroth's own crates.
#[ext(RingInternals)]
#[doc(hidden)]
impl<F: Field> Ring<F>
where
    Self: Sized,
{
    /// The same field with other variables, in grevlex order.
    pub fn with_variables(&self, variables: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        Self::new(self.field().clone(), variables, MonomialOrder::Grevlex)
    }

    /// `stem`, with as many underscores behind it as make it new to this ring and to `taken`.
    pub fn fresh_name(&self, stem: &str, taken: &[String]) -> String {
        let generator = self.field().as_number_field().and_then(|field| field.generator_name());
        let mut name = stem.to_owned();
        while self.variables().contains(&name) || taken.contains(&name) || generator == Some(&name) {
            name.push('_');
        }
        name
    }

    pub fn require_same(&self, other: &Self) -> Result<()> {
        if Arc::ptr_eq(&self.0, &other.0) || self == other {
            return Ok(());
        }
        Err(Error::new(ErrorKind::RingMismatch, format!("the rings differ: {self:?} and {other:?}")))
    }

    pub fn require_variable(&self, index: usize) -> Result<()> {
        if index < self.variables().len() {
            return Ok(());
        }
        Err(Error::new(ErrorKind::InvalidArgument, format!("{self:?} has no variable of index {index}")))
    }

    /// Checks that there is one of `what` for each variable.
    pub fn require_count(&self, count: usize, what: &str) -> Result<()> {
        if count == self.variables().len() {
            return Ok(());
        }
        let message = format!("{count} {what} for the {} variables of {self:?}", self.variables().len());
        Err(Error::new(ErrorKind::InvalidArgument, message))
    }

    pub fn require_member(&self, value: &F::Element) -> Result<()> {
        if self.field().contains(value) {
            return Ok(());
        }
        Err(Error::new(ErrorKind::NotInField, format!("{value:?} is no element of the field of {self:?}")))
    }

    /// Checks that `point` has a field element for each variable.
    pub fn require_point(&self, point: &[F::Element]) -> Result<()> {
        self.require_count(point.len(), "values")?;
        point.iter().try_for_each(|value| self.require_member(value))
    }
}

fn require_names(variables: &[String], generator: Option<&str>) -> Result<()> {
    let mut seen = BTreeSet::new();
    for name in variables {
        let fault = if !is_name(name) {
            "is not usable as a name"
        } else if !seen.insert(name) {
            "stands twice among the variables"
        } else if generator == Some(name) {
            "is the name of the number field's generator"
        } else {
            continue;
        };
        return Err(Error::new(ErrorKind::BadName, format!("`{name}` {fault}")));
    }
    Ok(())
}

/// A total degree as it is stored. Since every total degree fits, so does every sum of exponents.
pub(crate) fn fitting_degree(degree: u64) -> Result<u32> {
    u32::try_from(degree).map_err(|_| {
        Error::new(ErrorKind::ExponentOverflow, format!("degree {degree} does not fit in 32 bits"))
    })
}

impl<F: Field> fmt::Display for Ring<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (
            self.field().characteristic(),
            self.field().as_number_field().filter(|field| field.degree() > 1),
        ) {
            (0, None) => write!(f, "Q")?,
            (0, Some(field)) => {
                let roots =
                    || field.radicands().iter().map(|n| format!("sqrt({n})")).collect::<Vec<_>>().join(", ");
                write!(f, "Q({})", field.generator_name().map_or_else(roots, str::to_owned))?;
            }
            (prime, _) => write!(f, "Z/{prime}")?,
        }
        write!(f, "[{}]", self.variables().join(", "))
    }
}

impl<F: Field> fmt::Debug for Ring<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.order() {
            MonomialOrder::Grevlex => write!(f, "{self}"),
            order => write!(f, "{self} in order {order:?}"),
        }
    }
}
