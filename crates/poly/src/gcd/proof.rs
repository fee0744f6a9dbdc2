//! Why a gcd is right: exact division shows it to be a common divisor, and images in one variable show that
//! no common divisor has a higher degree.

use luroth_arith::internal::{Random, Univariate};
use luroth_arith::{Arithmetic, Budget, Field, Result};

use crate::Polynomial;
use crate::internal::methods::*;
use crate::reduced::Reduced;

pub(super) fn is_common_divisor<F: Field>(
    candidate: &Polynomial<F>,
    [f, g]: [&Polynomial<F>; 2],
    budget: &Budget,
) -> Result<bool> {
    Ok(!candidate.is_zero()
        && f.divide(candidate, budget)?.is_some()
        && g.divide(candidate, budget)?.is_some())
}

/// The primitive part of `multiple` in `main`, if it is that of the gcd of `inputs`.
///
/// The gcd of two images never has too low a degree, so a common divisor of `image_degree` is the greatest.
pub(super) fn proved_primitive_gcd<F: Field>(
    multiple: &Polynomial<F>,
    inputs: [&Polynomial<F>; 2],
    main: usize,
    image_degree: u32,
    budget: &Budget,
) -> Result<Option<Polynomial<F>>> {
    let candidate = multiple.primitive_in(main, budget)?;
    let is_gcd = candidate.degree_in(main) == image_degree && is_common_divisor(&candidate, inputs, budget)?;
    Ok(is_gcd.then_some(candidate))
}

/// The monic gcd of two images, unless one has lost degree and so says nothing.
pub(super) fn image_gcd<A: Arithmetic>(
    field: &A,
    f: Vec<A::Element>,
    g: Vec<A::Element>,
    budget: &Budget,
) -> Result<Option<Vec<A::Element>>> {
    // Inverting, unlike a test for zero, also rules out single lanes.
    if field.inverse(&field.mul(&f[f.len() - 1], &g[g.len() - 1])).is_none() {
        return Ok(None);
    }
    Univariate::new(field, budget).gcd(f, g).map(Some)
}

/// Upper bounds for the degree of the gcd in each variable, which are nearly always exact.
pub(super) fn degree_bounds<A: Arithmetic>(
    field: &A,
    f: &Reduced<'_, A>,
    g: &Reduced<'_, A>,
    budget: &Budget,
) -> Result<Vec<u32>> {
    let mut bounds: Vec<u32> = f.degrees.iter().zip(&g.degrees).map(|(a, b)| *a.min(b)).collect();
    // Scaling every variable at once serves them all, since a scaling changes no degree.
    let mut random = Random::new(0);
    let [mut f_terms, mut g_terms] = [f, g].map(|h| h.coefficients.clone());
    for variable in 0..bounds.len() {
        let value = field.random(&mut random);
        budget.spend(8 * (f_terms.len() + g_terms.len()))?;
        f.apply(field, &mut f_terms, variable, &value);
        g.apply(field, &mut g_terms, variable, &value);
    }
    for (main, bound) in bounds.iter_mut().enumerate().filter(|(_, bound)| **bound > 0) {
        let _memory =
            budget.reserve::<A::Element>(2 * (f.degrees[main] as usize + g.degrees[main] as usize))?;
        if let Some(common) =
            image_gcd(field, f.collect(field, &f_terms, main), g.collect(field, &g_terms, main), budget)?
        {
            *bound = common.len() as u32 - 1;
        }
    }
    Ok(bounds)
}

#[cfg(test)]
mod tests {
    use luroth_arith::PrimeField;

    use super::*;
    use crate::{MonomialOrder, Ring};

    #[test]
    fn only_the_gcd_is_proved() {
        let ring = Ring::rational(["x", "y"]).unwrap();
        let parse = |text: &str| ring.parse(text).unwrap();
        let (f, g) = (parse("(x*y + 1)*(x - y)*(x + 2)"), parse("(x*y + 1)*(x - y)*(x + 3)"));
        let proved = |text| proved_primitive_gcd(&parse(text), [&f, &g], 0, 2, &Budget::default()).unwrap();
        assert_eq!(proved("3*y*(x*y + 1)*(x - y)"), Some(parse("(x*y + 1)*(x - y)")));
        for wrong in ["(x - y)*(x + 2)", "(x - y)*(x + 3)", "(x*y + 1)*(x - y) + 1", "x - y", "1", "0"] {
            assert_eq!(proved(wrong), None, "{wrong}");
        }
        assert_eq!(is_common_divisor(&ring.zero(), [&f, &g], &Budget::default()), Ok(false));
    }

    #[test]
    fn the_bounds_are_the_degrees_of_the_gcd() {
        let field = PrimeField::new((1 << 61) - 1).unwrap();
        let ring = Ring::new(field, ["x", "y", "z"], MonomialOrder::Grevlex).unwrap();
        let [f, g] = [1, 2].map(|c| ring.parse(&format!("(x^3 + y + 5)*(x*y^2*z + {c})")).unwrap());
        assert_eq!(
            degree_bounds(&field, &Reduced::of(&f), &Reduced::of(&g), &Budget::default()),
            Ok(vec![3, 1, 0])
        );
    }

    #[test]
    fn images_that_lose_degree_bound_nothing() {
        let (field, mut random) = (PrimeField::new((1 << 61) - 1).unwrap(), Random::new(0));
        let ring = Ring::new(field, ["x", "y"], MonomialOrder::Grevlex).unwrap();
        // At the point that the bounds use, both images of the common factor are 1.
        let common = format!("(x - {})*(y - {}) + 1", field.random(&mut random), field.random(&mut random));
        let [f, g] = [1, 2].map(|c| ring.parse(&format!("({common})*(x + y + {c})")).unwrap());
        let budget = Budget::default();
        assert_eq!(degree_bounds(&field, &Reduced::of(&f), &Reduced::of(&g), &budget), Ok(vec![2, 2]));
        assert_eq!(f.gcd(&g, &budget), ring.parse(&common));
    }

    #[test]
    fn an_input_of_the_bounding_degrees_must_still_divide() {
        let (field, mut random) = (PrimeField::new((1 << 61) - 1).unwrap(), Random::new(0));
        let ring = Ring::new(field, ["x", "y"], MonomialOrder::Grevlex).unwrap();
        let planted = format!("(x - {})*(y - {})", field.random(&mut random), field.random(&mut random));
        let [f, g] = [1, 2].map(|c| ring.parse(&format!("({planted} + {c})*(x + y + 1)")).unwrap());
        assert_eq!(f.gcd(&g, &Budget::default()), ring.parse("x + y + 1"));
    }
}
