//! How many primes turn vanishing modulo each of them into vanishing.
//!
//! That a form vanishes on a map is a set of linear conditions on its coefficients. Their own
//! coefficients are those of products of the map's polynomials, and heights add up under products.

use luroth_arith::internal::{Guarantee, height_bits};
use luroth_arith::{CharZero, Natural};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;
use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::logic::traits::SignificantBits;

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

/// For the resultant of q₁x − p₁ and q₂y − p₂, if the dense coefficients of both fractions are rational integers.
///
/// It is Hadamard's bound for Sylvester's matrix where |x| = |y| = 1 (Goldstein and Graham, "A Hadamard-type bound on the
/// coefficients of a determinant of polynomials").
pub(crate) fn of_resultant<K: CharZero>(field: &K, fractions: &[[Vec<K::Element>; 2]]) -> Option<Guarantee> {
    if field.degree() > 1 {
        return None;
    }
    let length = |i: usize| fractions[i][0].len().max(fractions[i][1].len());
    let squared_row = |i: usize| {
        let mut entries = vec![Natural::from(0u32); length(i)];
        for part in &fractions[i] {
            entries
                .iter_mut()
                .zip(part)
                .for_each(|(entry, c)| *entry += field.to_coordinates(c)[0].numerator_ref());
        }
        entries.into_iter().map(Square::square).sum::<Natural>()
    };
    let twice_the_bits = squared_row(0).significant_bits() * (length(1) as u64 - 1)
        + squared_row(1).significant_bits() * (length(0) as u64 - 1);
    Some(Guarantee::Integers { bits: twice_the_bits.div_ceil(2).max(1) })
}

#[cfg(test)]
mod tests {
    use luroth_arith::{Budget, Rationals};
    use luroth_poly::Ring;

    use super::*;

    /// The resultant of x − 1000·t³ and y·t² − 1000 has the term 1000⁵, which has 50 bits.
    #[test]
    fn the_bound_for_a_resultant_is_sharp() {
        let dense = |values: &[i32]| values.iter().map(|&value| value.into()).collect();
        let fractions = [[dense(&[0, 0, 0, 1000]), dense(&[1])], [dense(&[1000]), dense(&[0, 0, 1])]];
        assert!(matches!(of_resultant(&Rationals, &fractions), Some(Guarantee::Integers { bits: 50 })));
    }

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
