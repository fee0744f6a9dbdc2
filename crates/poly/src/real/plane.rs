//! Polynomials in s and t, and the part of their plane in which zeros count.

use std::sync::LazyLock;

use luroth_arith::{Budget, Rational, Result};

use crate::internal::methods::*;
use crate::{Polynomial, Ring};

/// Where the parameters (s, t) lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Region {
    /// 0 ≤ s, t ≤ 1.
    Square,
    /// The part of it with s + t ≤ 1.
    Triangle,
}

impl Region {
    /// The greatest t, as a polynomial in s.
    pub(super) fn ceiling(self) -> Polynomial {
        match self {
            Self::Square => plane().one(),
            Self::Triangle => plane().one().minus(&variable(plane(), 0)),
        }
    }

    /// Linear polynomials that vanish on the edges. The region is where none is negative.
    pub(super) fn edges(self) -> [Polynomial; 4] {
        let [s, t] = [0, 1].map(|axis| variable(plane(), axis));
        [self.ceiling().minus(&t), plane().one().minus(&s), s, t]
    }
}

/// Q[s, t]. A polynomial in one variable is one in s.
pub fn plane() -> &'static Ring {
    static PLANE: LazyLock<Ring> = LazyLock::new(|| Ring::rational(["s", "t"]).expect("the names are valid"));
    &PLANE
}

/// A variable minus a constant.
pub fn linear_factor(ring: &Ring, variable: usize, root: &Rational) -> Polynomial {
    Polynomial::from_dense(ring, variable, [-root, Rational::from(1)])
}

/// The variable with this index.
pub fn variable(ring: &Ring, index: usize) -> Polynomial {
    linear_factor(ring, index, &Rational::from(0))
}

/// f(t, s).
pub fn swapped(f: &Polynomial) -> Polynomial {
    f.relabelled(plane(), &[Some(1), Some(0)])
}

/// a·b − c·d.
pub fn cross_difference(
    [a, b]: [&Polynomial; 2],
    [c, d]: [&Polynomial; 2],
    budget: &Budget,
) -> Result<Polynomial> {
    Ok(a.times(b, budget)?.minus(&c.times(d, budget)?))
}

#[cfg(test)]
pub(super) fn parsed(text: &str) -> Polynomial {
    plane().parse(text).unwrap()
}
