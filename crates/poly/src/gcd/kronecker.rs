//! The gcd over a field with too few points to interpolate at, by Kronecker's substitution.

use luroth_arith::internal::{Random, Univariate, seed_of};
use luroth_arith::{Budget, Field, Result};

use super::proof::is_common_divisor;
use crate::Polynomial;
use crate::internal::methods::*;
use crate::sum::Terms;

const ATTEMPTS: usize = 16;
/// Euclid's algorithm takes the square of this in steps.
const LONGEST_IMAGE: usize = 1 << 15;

/// The gcd, unless the images are too long or those of the cofactors keep having a common factor.
/// The image of the gcd divides that of any common divisor found here, which is thus the greatest.
pub(super) fn kronecker_gcd<F: Field>(
    f: &Polynomial<F>,
    g: &Polynomial<F>,
    budget: &Budget,
) -> Result<Option<Polynomial<F>>> {
    let (ring, field, mut random) = (f.ring(), f.field(), Random::new(seed_of(&(f, g))));
    let (polynomials, degrees) = (Univariate::new(field, budget), [f.degrees(), g.degrees()]);
    for _ in 0..ATTEMPTS {
        // A random translation and random bases give the cofactors other images at each attempt.
        let (mut strides, mut translation, mut inverse) = (vec![1usize], Vec::new(), Vec::new());
        for (variable, (a, b)) in degrees[0].iter().zip(&degrees[1]).enumerate() {
            let degree = *a.max(b) as usize;
            let base = degree + 1 + usize::from(degree > 0) * random.below(2) as usize;
            strides.push(strides[variable].saturating_mul(base));
            let offset = ring.scalar(field.random(&mut random));
            inverse.push(ring.variable(variable)?.minus(&offset));
            translation.push(ring.variable(variable)?.plus(offset));
        }
        let length = strides[strides.len() - 1];
        if length > LONGEST_IMAGE {
            break;
        }
        let image = |h: &Polynomial<F>| {
            let mut dense = vec![field.zero(); length];
            for (monomial, c) in h.substitute(&translation, budget)?.terms() {
                dense[monomial.iter().zip(&strides).map(|(&e, stride)| e as usize * stride).sum::<usize>()] =
                    c.clone();
            }
            Result::<_>::Ok(polynomials.trimmed(dense))
        };
        let mut terms = Terms::new(ring);
        for (power, c) in polynomials.gcd(image(f)?, image(g)?)?.into_iter().enumerate() {
            terms.push(strides.windows(2).map(|pair| (power % pair[1] / pair[0]) as u32), c);
        }
        let candidate = terms.finish().substitute(&inverse, budget)?;
        if is_common_divisor(&candidate, [f, g], budget)? {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use luroth_arith::PrimeField;

    use super::*;
    use crate::{MonomialOrder, Ring};

    #[test]
    fn a_factor_that_only_the_images_share_is_refused() {
        let ring = Ring::new(PrimeField::new(2).unwrap(), ["x", "y"], MonomialOrder::Grevlex).unwrap();
        // The cofactors are coprime and share zeros, through which the curve of the substitution often goes.
        for degree in 2..10 {
            let [f, g] = ["x + y", &format!("x^{degree} + y")]
                .map(|cofactor| ring.parse(&format!("(x*y + x + 1)*({cofactor})")).unwrap());
            assert_eq!(kronecker_gcd(&f, &g, &Budget::default()).unwrap(), ring.parse("x*y + x + 1").ok());
        }
    }
}
