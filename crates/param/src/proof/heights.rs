//! How many primes turn vanishing modulo each of them into vanishing.
//!
//! That a form vanishes on a map is a set of linear conditions on its coefficients. Their own
//! coefficients are those of products of the map's polynomials, and heights add up under products.

use luroth_arith::CharZero;
use luroth_arith::internal::{Guarantee, height_bits};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

/// The height that putting `forms` into a form of this degree adds to that of its coefficients.
/// The forms must be free of fractions, as [`homogeneous`](crate::parametrization::homogeneous) gives them.
pub(crate) fn substitution_bits<K: CharZero>(forms: &[Polynomial<K>], degree: u32) -> u64 {
    let highest = forms.iter().map(|f| height_bits(f.field(), f.coefficients())).max().unwrap_or(0);
    1 + u64::from(degree) * highest
}

/// For forms of this degree that vanish on `forms` modulo each prime.
pub(crate) fn vanishing_on<K: CharZero>(forms: &[Polynomial<K>], degree: u32) -> Guarantee {
    Guarantee::LinearForms { height: substitution_bits(forms, degree) }
}

/// For a sum of such forms, each times one of `generators`. Those may have fractions, which one factor
/// must clear for all of them.
pub(crate) fn vanishing_with_generators<K: CharZero>(
    forms: &[Polynomial<K>],
    degree: u32,
    generators: &[Polynomial<K>],
) -> Guarantee {
    let coefficients: Vec<_> = generators.iter().flat_map(Polynomial::coefficients).cloned().collect();
    Guarantee::LinearForms {
        height: substitution_bits(forms, degree) + height_bits(forms[0].field(), &coefficients),
    }
}

#[cfg(test)]
mod tests {
    use luroth_arith::{Budget, Rationals};
    use luroth_poly::Ring;

    use super::*;

    /// Powers of the largest form come within two bits of the bound, from below.
    #[test]
    fn the_bounds_hold_and_are_sharp() {
        let (ring, budget) = (Ring::rational(["t"]).unwrap(), Budget::default());
        let parse = |text| ring.parse(text).unwrap();
        let (forms, generators) =
            ([parse("t"), parse("1000*t + 23"), parse("7")], [parse("t/3"), parse("84")]);
        for degree in [1, 2, 7] {
            let power = forms[1].pow(degree, &budget).unwrap();
            let with_generator = power.times(&parse("3*84"), &budget).unwrap();
            for (product, guarantee) in [
                (power, vanishing_on(&forms, degree)),
                (with_generator, vanishing_with_generators(&forms, degree, &generators)),
            ] {
                let Guarantee::LinearForms { height } = guarantee else { panic!("nothing is guaranteed") };
                assert_eq!(height, height_bits(&Rationals, product.coefficients()) + 1);
            }
        }
    }
}
