//! Subresultants with respect to t of polynomials in s and t.
//!
//! Putting a large power of 2 for s (Kronecker substitution) makes each coefficient one integer, so the
//! sequence runs on fast integer products, and the polynomials in s are read back from the digits.

use luroth_arith::{Budget, Error, ErrorKind, Integer, Natural, Rational, Result};
use malachite::base::num::arithmetic::traits::DivExact;
use malachite::base::num::logic::traits::SignificantBits;

use super::dense::{Dense, cleared_denominators, sparse, words};
use super::plane::plane;
use crate::Polynomial;
use crate::internal::methods::*;

/// One product of larger numbers than this would take too long to be cancelled.
const MOST_BITS: u64 = 1 << 23;

/// The two polynomials, and the regular subresultants of lower degree, each up to a constant factor.
/// They fall in degree. The last has degree 0 unless the two have a common factor with t in it.
pub(super) struct Subresultants {
    /// The words in a digit.
    width: usize,
    members: Vec<Dense>,
}

/// Bounds on every subresultant, as a polynomial in s.
struct Size {
    /// Of a coefficient, with its sign.
    bits: u64,
    terms: u64,
}

impl Size {
    /// For two polynomials and their coefficients as integers.
    fn new([f, g]: [&Polynomial; 2], integral: &[Vec<Integer>; 2]) -> Self {
        // A subresultant is a determinant with at most this many rows of each polynomial.
        let rows = [g, f].map(|other| u64::from(other.degree_in(1).max(1)));
        let norm_bits = |values: &[Integer]| {
            values.iter().map(Integer::unsigned_abs_ref).sum::<Natural>().significant_bits()
        };
        let by_rows = rows[0] * u64::from(f.degree_in(0)) + rows[1] * u64::from(g.degree_in(0));
        let by_bezout = u64::from(f.total_degree().max(1)) * u64::from(g.total_degree().max(1));
        Self {
            bits: rows[0] * norm_bits(&integral[0]) + rows[1] * norm_bits(&integral[1]) + 2,
            terms: by_rows.min(by_bezout) + 1,
        }
    }

    fn require_within_limit(&self) -> Result<()> {
        if self.bits.saturating_mul(self.terms) <= MOST_BITS {
            return Ok(());
        }
        let (degree, bits) = (self.terms - 1, self.bits);
        let message = format!(
            "the query needs a resultant of degree {degree} with {bits}-bit coefficients, and the limit is {MOST_BITS} bits in all"
        );
        Err(Error::new(ErrorKind::TooLarge, message))
    }
}

impl Subresultants {
    /// For nonzero polynomials.
    pub(super) fn new(f: &Polynomial, g: &Polynomial, budget: &Budget) -> Result<Self> {
        debug_assert!(!f.is_zero() && !g.is_zero());
        let (f, g) = if f.degree_in(1) >= g.degree_in(1) { (f, g) } else { (g, f) };
        let integral = [f, g].map(|f| cleared_denominators(f.coefficients().iter()));
        let size = Size::new([f, g], &integral);
        size.require_within_limit()?;

        let width = size.bits.div_ceil(64) as usize;
        let entries = (f.degree_in(1) as usize + 1) * (g.degree_in(1) as usize + 3);
        let _memory = budget.reserve::<u64>((width * size.terms as usize).saturating_mul(entries))?;
        let pack = |f: &Polynomial, values: &[Integer]| {
            let mut packed = vec![Integer::from(0); f.degree_in(1) as usize + 1];
            for (monomial, value) in f.monomials().zip(values) {
                let place = width * monomial[0] as usize;
                budget.spend(place)?;
                packed[monomial[1] as usize] += value << (64 * place);
            }
            Ok::<_, Error>(packed)
        };
        Ok(Self { width, members: sequence(pack(f, &integral[0])?, pack(g, &integral[1])?, budget)? })
    }

    /// The degree in t of each member.
    pub(super) fn degrees(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
        self.members.iter().map(|member| member.len() - 1)
    }

    /// The coefficient of a power of t in a member.
    pub(super) fn coefficient(&self, member: usize, power: usize) -> Polynomial {
        let packed = &self.members[member][power];
        let (base, mut carry) = (Integer::from(1) << (64 * self.width), Integer::from(0));
        let (half, limbs) = (&base >> 1u32, packed.unsigned_abs_ref().to_limbs_asc());
        let mut digits = Dense::new();
        for chunk in limbs.chunks(self.width * 8 / size_of_val(limbs.first().unwrap_or(&0))) {
            let digit = Integer::from(Natural::from_limbs_asc(chunk)) + carry;
            carry = Integer::from(digit >= half);
            digits.push(digit - &base * &carry);
        }
        digits.push(carry);
        sparse(&digits).scaled(&Rational::from(if *packed < 0 { -1 } else { 1 }))
    }

    /// A polynomial in s with the resultant's roots; zero if there is a common factor.
    pub(super) fn eliminant(&self) -> Polynomial {
        let last = self.members.len() - 1;
        if self.members[last].len() == 1 { self.coefficient(last, 0) } else { plane().zero() }
    }
}

/// A polynomial in s that vanishes wherever two polynomials have a common root in t.
pub fn eliminant(f: &Polynomial, g: &Polynomial, budget: &Budget) -> Result<Polynomial> {
    if f.is_zero() || g.is_zero() {
        return Ok(plane().zero());
    }
    Ok(Subresultants::new(f, g, budget)?.eliminant())
}

fn product(a: &Integer, b: &Integer, budget: &Budget) -> Result<Integer> {
    budget.spend(words(a).saturating_mul(words(b))).map(|()| a * b)
}

fn exact_quotient(a: Integer, b: &Integer, budget: &Budget) -> Result<Integer> {
    budget.spend(words(&a).saturating_mul(words(b))).map(|()| a.div_exact(b))
}

/// Collins's sequence, where each defective member gives way to the regular one of its degree.
fn sequence(mut f: Dense, mut g: Dense, budget: &Budget) -> Result<Vec<Dense>> {
    let (mut members, mut is_input) = (vec![f.clone(), g.clone()], true);
    let (mut divisor, mut principal) = (Integer::from(1), Integer::from(1));
    loop {
        let (gap, leading) = (f.len() - g.len(), g[g.len() - 1].clone());
        // The principal coefficient is leadingᵍᵃᵖ / principalᵍᵃᵖ⁻¹, and each step towards it is exact.
        let mut next_principal = if gap == 0 { principal.clone() } else { leading.clone() };
        for _ in 1..gap {
            next_principal = exact_quotient(product(&next_principal, &leading, budget)?, &principal, budget)?;
        }
        if !std::mem::take(&mut is_input) {
            let regular = |value| exact_quotient(product(value, &next_principal, budget)?, &leading, budget);
            members.push(if gap == 1 { g.clone() } else { g.iter().map(regular).try_vec()? });
        }
        if g.len() == 1 {
            return Ok(members);
        }
        for _ in 0..gap {
            divisor = product(&divisor, &principal, budget)?;
        }
        let rest = pseudo_remainder(f, &g, budget)?;
        if rest.is_empty() {
            return Ok(members);
        }
        let rest = rest.into_iter().map(|entry| exact_quotient(entry, &divisor, budget));
        f = std::mem::replace(&mut g, rest.try_vec()?);
        (divisor, principal) = (leading, next_principal);
    }
}

/// The remainder by `g` after a product with its leading coefficient for each step of the division.
fn pseudo_remainder(mut f: Dense, g: &[Integer], budget: &Budget) -> Result<Dense> {
    let leading = &g[g.len() - 1];
    for offset in (0..=f.len() - g.len()).rev() {
        let top = f.remove(f.len() - 1);
        for (index, entry) in f.iter_mut().enumerate() {
            *entry = product(entry, leading, budget)?;
            if index >= offset {
                *entry -= product(&top, &g[index - offset], budget)?;
            }
        }
    }
    while f.pop_if(|entry| *entry == 0).is_some() {}
    Ok(f)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::real::plane::parsed;

    /// A digit that is too narrow would let neighbouring coefficients run into each other.
    #[test]
    fn digits_hold_the_largest_coefficients() {
        let budget = Budget::default();
        for bits in 1..70 {
            let big = format!("(2^{bits} - 1)");
            for [f, g] in [
                [format!("{big}*(s + 1)*t + {big}*s + 1"), format!("{big}*(s - 1)*t - {big}*s + 3")],
                [format!("t^5 - {big}*s*t + 1"), format!("{big}*(s + 1)*t^2 - s^2")],
                [format!("t^4 + {big}*s"), format!("t^4 - t + {big}*s^3")],
            ] {
                let (f, g) = (parsed(&f), parsed(&g));
                let expected = f.resultant(&g, 1, &budget).unwrap().normalized();
                assert_eq!(eliminant(&f, &g, &budget).unwrap().normalized(), expected);
            }
        }
    }

    #[test]
    fn a_common_factor_gives_zero_and_a_huge_resultant_is_refused() {
        let budget = Budget::default();
        let common = eliminant(&parsed("(t - s)*(t + 1)"), &parsed("(t - s)*(t^2 + s)"), &budget);
        assert!(common.unwrap().is_zero());
        let huge = eliminant(&parsed("t^60 + 2^200*s^60"), &parsed("t^60 + 3*s^60 + 1"), &budget);
        assert_eq!(huge.unwrap_err().kind(), ErrorKind::TooLarge);
    }
}
