//! Classes, initials, ranks and pseudo-remainders.

use std::cmp::Reverse;

use luroth_arith::{Budget, Error, ErrorKind, Field, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::sparse_pseudo_remainder;

/// Ritt's measure of a polynomial: its [`class`], then its degree in that variable. Constants are lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rank {
    class: Option<Reverse<usize>>,
    degree: u32,
}

impl Rank {
    /// The index of the greatest variable that occurs, or `None` for a constant.
    pub fn class(self) -> Option<usize> {
        self.class.map(|Reverse(variable)| variable)
    }

    /// The degree in that variable; 0 for a constant.
    pub fn degree(self) -> u32 {
        self.degree
    }
}

/// The index of the greatest variable that occurs in `f`, which is the least index. A constant has none.
pub fn class<F: Field>(f: &Polynomial<F>) -> Option<usize> {
    f.monomials().filter_map(|monomial| monomial.iter().position(|&e| e > 0)).min()
}

/// The rank of `f`.
///
/// ```
/// use luroth::charset::{initial, rank};
///
/// let ring = luroth::Ring::rational(["y", "x"])?;
/// let f = ring.parse("(x + 1)*y^2 + x^5")?;
/// assert_eq!((rank(&f).class(), rank(&f).degree()), (Some(0), 2));
/// assert!(rank(&initial(&f)) < rank(&f));
/// # Ok::<(), luroth::Error>(())
/// ```
pub fn rank<F: Field>(f: &Polynomial<F>) -> Rank {
    let class = class(f);
    Rank { class: class.map(Reverse), degree: class.map_or(0, |variable| f.degree_in(variable)) }
}

/// The coefficient of the highest power of its [`class`]. A constant is its own initial.
pub fn initial<F: Field>(f: &Polynomial<F>) -> Polynomial<F> {
    class(f).map_or_else(|| f.clone(), |variable| f.leading_in(variable))
}

/// The remainder of `f`, times one initial of `divisor` for each step of the division, in the class of
/// `divisor`. By a constant it is zero.
///
/// ```
/// let ring = luroth::Ring::rational(["y", "x"])?;
/// let (f, divisor) = (ring.parse("y^2 - 2")?, ring.parse("x*y - 1")?);
/// let remainder = luroth::charset::pseudo_remainder(&f, &divisor, &Default::default())?;
/// assert_eq!(remainder, ring.parse("1 - 2*x^2")?);
/// # Ok::<(), luroth::Error>(())
/// ```
///
/// # Errors
/// `DivisionByZero`, `RingMismatch`, `ExponentOverflow`, and those of the budget.
pub fn pseudo_remainder<F: Field>(
    f: &Polynomial<F>,
    divisor: &Polynomial<F>,
    budget: &Budget,
) -> Result<Polynomial<F>> {
    f.ring().require_same(divisor.ring())?;
    match class(divisor) {
        Some(variable) => sparse_pseudo_remainder(f.clone(), divisor, variable, budget),
        None if divisor.is_zero() => Err(Error::new(ErrorKind::DivisionByZero, "division by zero")),
        None => Ok(f.ring().zero()),
    }
}
