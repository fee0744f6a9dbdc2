//! Real roots in [0, 1], isolated by Descartes' rule of signs (Collins and Akritas, "Polynomial real root
//! isolation using Descartes' rule of signs").

use std::cmp::Ordering;
use std::sync::Arc;

use luroth_arith::{Budget, Error, ErrorKind, Integer, Rational, Result};
use malachite::base::num::arithmetic::traits::Sign;

use super::dense::{Dense, dense, scaled_bernstein, sign_at, taylor_shift, words};
use super::root::{IsolatingInterval, Root, between};
use crate::Polynomial;
use crate::internal::methods::*;

/// What Descartes' rule says of the roots in (0, 1), counted with their multiplicities.
#[derive(Debug, PartialEq, Eq)]
enum RootCount {
    None,
    One { sign_below: Ordering },
    Undecided,
}

/// The part of [0, 1] from `index` / 2^`bits` to (`index` + 1) / 2^`bits`.
struct Subinterval {
    /// The polynomial, in a variable that runs from 0 to 1 across it.
    local: Dense,
    index: Integer,
    bits: u64,
}

/// The distinct roots in [0, 1] of a polynomial in s, rising. The bounds of one that is not known to be
/// rational are no roots. The zero polynomial is an internal error.
pub fn roots(f: &Polynomial, budget: &Budget) -> Result<Vec<Root>> {
    let polynomial = dense(f, budget)?;
    match &polynomial[..] {
        [] => return Err(Error::new(ErrorKind::Internal, "a polynomial whose roots are needed is zero")),
        [_] => return Ok(Vec::new()),
        [constant, slope] => {
            let root = Rational::from_integers(-constant, slope.clone());
            return Ok((0u32..=1u32).contains(&root).then_some(Root::Rational(root)).into_iter().collect());
        }
        _ => {}
    }
    let mut found = Vec::new();
    if count_roots(&polynomial, budget)? != RootCount::None {
        found = inner_roots(Arc::new(dense(&f.square_free_part(budget)?, budget)?), budget)?;
    }
    for end in [0, 1].map(Rational::from) {
        if sign_at(&polynomial, &end, budget)?.is_eq() {
            found.push(Root::Rational(end));
        }
    }
    found.sort_by_cached_key(Root::bounds);
    Ok(found)
}

/// A simple fraction strictly between each two neighbours of what [`roots`] gave.
pub fn separators(roots: &[Root]) -> Vec<Rational> {
    roots.windows(2).map(|pair| between(&pair[0].bounds()[1], &pair[1].bounds()[0])).collect()
}

fn count_roots(f: &[Integer], budget: &Budget) -> Result<RootCount> {
    let coefficients = scaled_bernstein(f.to_vec(), budget)?;
    let mut signs: Vec<_> = coefficients.iter().map(Sign::sign).filter(|sign| sign.is_ne()).collect();
    signs.dedup();
    debug_assert!(!signs.is_empty());
    Ok(match signs[..] {
        [_] => RootCount::None,
        [sign_below, _] => RootCount::One { sign_below },
        _ => RootCount::Undecided,
    })
}

/// The roots in (0, 1) of a square-free polynomial, in any order.
fn inner_roots(polynomial: Arc<Dense>, budget: &Budget) -> Result<Vec<Root>> {
    let mut pending = vec![Subinterval { local: polynomial.to_vec(), index: Integer::from(0), bits: 0 }];
    let mut found = Vec::new();
    while let Some(part) = pending.pop() {
        let size: usize = part.local.iter().map(words).sum();
        let _memory = budget.reserve::<u64>((pending.len() + 2).saturating_mul(size))?;
        match count_roots(&part.local, budget)? {
            RootCount::None => {}
            RootCount::One { sign_below } => {
                let interval = IsolatingInterval::new(polynomial.clone(), part.index, part.bits, sign_below);
                found.push(Root::Isolated(interval).settled(budget)?);
            }
            RootCount::Undecided => {
                let [left, right] = part.halves(budget)?;
                if right.local[0] == 0 {
                    found.push(Root::Rational(Rational::from(&right.index) >> right.bits));
                }
                pending.extend([left, right]);
            }
        }
    }
    Ok(found)
}

impl Subinterval {
    fn halves(self, budget: &Budget) -> Result<[Self; 2]> {
        let (degree, index, bits) = (self.local.len() - 1, self.index << 1u32, self.bits + 1);
        let left: Dense = self.local.into_iter().enumerate().map(|(k, c)| c << (degree - k)).collect();
        let mut right = Self { local: left.clone(), index: &index + Integer::from(1), bits };
        taylor_shift(&mut right.local, budget)?;
        Ok([Self { local: left, index, bits }, right])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::real::plane::parsed;

    fn roots_of(text: &str) -> Vec<Root> {
        roots(&parsed(text), &Budget::default()).unwrap()
    }

    #[test]
    fn a_pair_just_off_the_axis_is_refused_and_one_on_it_is_told_apart() {
        assert!(roots_of("(3*s - 1)^2 + 1/2^300").is_empty());
        let (pair, third) = (roots_of("(3*s - 1)^2 - 1/2^301"), Rational::from_signeds(1, 3));
        assert!(pair.iter().map(|root| root.exceeds(&third, &Budget::default()).unwrap()).eq([false, true]));
        let between = [separators(&pair).remove(0), Rational::from(0)];
        assert!(parsed("(3*s - 1)^2 - 1/2^301").evaluate(&between, &Budget::default()).unwrap() < 0u32);
    }

    #[test]
    fn roots_just_outside_are_refused() {
        for text in ["s + 1/2^200", "s - 1 - 1/2^200", "(s + 1/2^200)*(s - 1 - 1/2^200)", "7"] {
            assert!(roots_of(text).is_empty(), "{text}");
        }
    }

    #[test]
    fn ends_midpoints_and_multiple_roots_come_once() {
        let found = roots_of("s^2*(s - 1)*(2*s - 1)^3*(4*s - 3)*(7*s - 2)^2");
        let expected = [(0, 1), (2, 7), (1, 2), (3, 4), (1, 1)].map(|(n, d)| Rational::from_signeds(n, d));
        assert!(found.iter().map(Root::bounds).eq(expected.map(|root| [root.clone(), root])));
    }

    #[test]
    fn zero_is_not_taken_to_have_no_roots() {
        assert_eq!(roots(&parsed("0"), &Budget::default()).unwrap_err().kind(), ErrorKind::Internal);
    }
}
