//! The zeros of equations at which some polynomials do not vanish.

use std::fmt;
use std::str::FromStr;

use luroth_arith::{Budget, CharZero, Error, Rationals, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, Ring, System};

/// Zero(PS/DS): the points, over an algebraically closed field, at which all equations vanish and no
/// inequation does. It holds the polynomials as they were given, and parses as a [`System`] does.
///
/// ```
/// let hyperbola: luroth::charset::QuasiVariety = "vars: x, y \n x*y = 1 \n x != 1".parse()?;
/// assert_eq!(hyperbola.to_string(), "x*y - 1 = 0, x - 1 != 0");
/// assert!(!hyperbola.contains(&[1.into(), 1.into()], &Default::default())?);
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct QuasiVariety<K: CharZero = Rationals> {
    ring: Ring<K>,
    equations: Vec<Polynomial<K>>,
    inequations: Vec<Polynomial<K>>,
}

impl<K: CharZero> QuasiVariety<K> {
    /// Zero(`equations` / `inequations`). Either list may be empty.
    ///
    /// # Errors
    /// `RingMismatch` if a polynomial is not of `ring`.
    pub fn new(
        ring: &Ring<K>,
        equations: Vec<Polynomial<K>>,
        inequations: Vec<Polynomial<K>>,
    ) -> Result<Self> {
        equations.iter().chain(&inequations).try_for_each(|f| ring.require_same(f.ring()))?;
        Ok(Self { ring: ring.clone(), equations, inequations })
    }

    /// The ring of its polynomials.
    pub fn ring(&self) -> &Ring<K> {
        &self.ring
    }

    /// The polynomials that all vanish.
    pub fn equations(&self) -> &[Polynomial<K>] {
        &self.equations
    }

    /// The polynomials of which none vanishes.
    pub fn inequations(&self) -> &[Polynomial<K>] {
        &self.inequations
    }

    /// Whether it holds `point`.
    ///
    /// # Errors
    /// `InvalidArgument` or `NotInField` unless the point has one field element for each variable, and
    /// those of the budget.
    pub fn contains(&self, point: &[K::Element], budget: &Budget) -> Result<bool> {
        self.ring.require_point(point)?;
        for (polynomials, must_vanish) in [(&self.equations, true), (&self.inequations, false)] {
            for f in polynomials {
                if self.ring.field().is_zero(&f.evaluate(point, budget)?) != must_vanish {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

impl<K: CharZero> From<&System<K>> for QuasiVariety<K> {
    fn from(system: &System<K>) -> Self {
        let (equations, inequations) = (system.equations().to_vec(), system.inequations().to_vec());
        Self { ring: system.ring().clone(), equations, inequations }
    }
}

impl<K: CharZero> FromStr for QuasiVariety<K> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Self::from(&text.parse::<System<K>>()?))
    }
}

impl<K: CharZero> fmt::Display for QuasiVariety<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let equations = self.equations.iter().map(|p| format!("{p} = 0"));
        let conditions: Vec<String> =
            equations.chain(self.inequations.iter().map(|p| format!("{p} != 0"))).collect();
        f.write_str(&if conditions.is_empty() { "everything".to_owned() } else { conditions.join(", ") })
    }
}

/// The parts of a union, one a line.
pub(crate) fn write_lines(f: &mut fmt::Formatter<'_>, parts: &[impl fmt::Display]) -> fmt::Result {
    let Some((first, rest)) = parts.split_first() else { return f.write_str("empty") };
    write!(f, "{first}")?;
    rest.iter().try_for_each(|part| write!(f, "\n{part}"))
}
