//! The checks and bounds that make a factorization certain, whatever search proposed it.
//!
//! Factors are proved by exact division or multiplication. They are irreducible because their images are, or
//! because the degrees of modular factors or a lattice leave no smaller factor.

use luroth_arith::{Budget, Error, ErrorKind, Field, Integer, Natural, Result};
use malachite::base::num::arithmetic::traits::{DivRem, Gcd, SubMulAssign};
use malachite::base::num::logic::traits::SignificantBits;

use crate::Polynomial;
use crate::internal::methods::*;

/// The degrees that a proper factor of a polynomial can still have, given how its images factor.
///
/// A factor's degree is a sum of the degrees of irreducible factors in each image that keeps the full degree.
#[derive(Clone, Debug)]
pub struct FactorDegrees {
    degree: usize,
    /// Up to half the degree, since a larger factor has a smaller cofactor.
    is_possible: Vec<bool>,
}

impl FactorDegrees {
    /// All degrees that a proper factor of a polynomial of this degree can have.
    pub fn new(degree: usize) -> Self {
        Self { degree, is_possible: (0..=degree / 2).map(|k| k > 0).collect() }
    }

    /// Keeps the degrees that a square-free image of the full degree allows. Each of its `parts` is a degree
    /// and the dense product of its irreducible factors of that degree.
    pub fn restrict(&mut self, parts: &[(usize, Vec<u64>)]) {
        debug_assert_eq!(parts.iter().map(|(_, part)| part.len() - 1).sum::<usize>(), self.degree);
        let mut is_sum: Vec<bool> = (0..self.is_possible.len()).map(|k| k == 0).collect();
        for &(degree, ref part) in parts {
            for _ in 0..(part.len() - 1) / degree {
                (degree..is_sum.len()).rev().for_each(|k| is_sum[k] |= is_sum[k - degree]);
            }
        }
        self.is_possible.iter_mut().zip(is_sum).for_each(|(is_possible, is_sum)| *is_possible &= is_sum);
    }

    /// Whether no degree is left. A constant is not irreducible.
    pub fn proves_irreducible(&self) -> bool {
        self.degree > 0 && !self.is_possible.contains(&true)
    }
}

/// Whether the Newton polytope of `f`, which no variable divides, is a segment without inner lattice
/// points, and so no Minkowski sum.
pub(super) fn is_primitive_binomial<F: Field>(f: &Polynomial<F>) -> bool {
    f.term_count() == 2 && f.monomials().flatten().fold(0, |gcd: u32, &e| gcd.gcd(e)) == 1
}

/// The length of the sum of the absolute values of the coefficients.
pub(super) fn norm_bits(f: &[Integer]) -> u64 {
    f.iter().map(Integer::unsigned_abs_ref).sum::<Natural>().significant_bits()
}

/// A length that no coefficient of f·g′/g exceeds, for any factor g of `f` over Z. It is a sum of up to deg f
/// quotients f/(x − α), whose coefficients are at most the norm of `f`.
pub(super) fn logarithmic_derivative_bits(f: &[Integer]) -> u64 {
    norm_bits(f) + u64::from(f.len().ilog2()) + 1
}

/// How many first rows of a lattice basis, with these Gram `determinants`, span all its vectors of squared
/// length up to `bound`. A last row that is longer even when orthogonalized is no part of such a vector.
pub(super) fn rows_spanning_short_vectors(determinants: &[Integer], bound: &Integer) -> Result<usize> {
    let last = determinants.windows(2).rposition(|pair| pair[1] <= bound * &pair[0]);
    last.map(|last| last + 1)
        .ok_or_else(|| Error::new(ErrorKind::Internal, "the lattice of factors is empty"))
}

/// `f / g`, if that is integral and so has coefficients of at most `bits` plus its degree in bits.
pub(super) fn exact_quotient(
    mut f: Vec<Integer>,
    g: &[Integer],
    bits: u64,
    budget: &Budget,
) -> Result<Option<Vec<Integer>>> {
    let (degree, most_bits) = (g.len() - 1, bits + f.len() as u64);
    for top in (degree..f.len()).rev() {
        let (digit, remainder) = (&f[top]).div_rem(&g[degree]);
        if remainder != 0 || digit.significant_bits() > most_bits {
            return Ok(None);
        }
        budget.spend(degree.saturating_mul(bits as usize) / 8)?;
        f[top - degree..top].iter_mut().zip(g).for_each(|(target, c)| target.sub_mul_assign(&digit, c));
        f[top] = digit;
    }
    let quotient = f.split_off(degree);
    Ok(f.iter().all(|c| *c == 0).then_some(quotient))
}

/// A polynomial with numbers for all variables but one.
pub(super) enum UnivariateImage<F: Field> {
    /// Of the full degree, so that the factors of a primitive polynomial have coprime, nonconstant images.
    SquareFree(Polynomial<F>),
    RepeatedFactor,
    LostDegree,
}

impl<F: Field> UnivariateImage<F> {
    pub(super) fn new(f: &Polynomial<F>, main: usize, point: &[F::Element], budget: &Budget) -> Result<Self> {
        let image = image_at(f, main, point, budget)?;
        if image.degree_in(main) < f.degree_in(main) {
            return Ok(Self::LostDegree);
        }
        let is_square_free = image.gcd(&image.derivative(main), budget)?.is_constant();
        Ok(if is_square_free { Self::SquareFree(image) } else { Self::RepeatedFactor })
    }
}

/// The primitive parts of `multiples`, if they multiply to the normalized `f` and have `image_factors` as
/// their images at `anchor`. No factor of `f` takes only a part of one of those, so they are then
/// irreducible.
pub(super) fn proved_factors<F: Field>(
    f: &Polynomial<F>,
    main: usize,
    anchor: &[F::Element],
    image_factors: &[Vec<F::Element>],
    multiples: Vec<Polynomial<F>>,
    budget: &Budget,
) -> Result<Option<Vec<Polynomial<F>>>> {
    let (mut factors, mut product) = (Vec::new(), f.ring().one());
    for (multiple, image) in multiples.iter().zip(image_factors) {
        let factor = multiple.primitive_in(main, budget)?;
        let image = Polynomial::from_dense(f.ring(), main, image.clone());
        if image_at(&factor, main, anchor, budget)?.normalized() != image.normalized() {
            return Ok(None);
        }
        product = product.times(&factor, budget)?;
        factors.push(factor);
    }
    Ok((product.normalized() == *f).then_some(factors))
}

/// `f` with the values of `point` for all variables but `main`.
fn image_at<F: Field>(
    f: &Polynomial<F>,
    main: usize,
    point: &[F::Element],
    budget: &Budget,
) -> Result<Polynomial<F>> {
    let (field, degrees) = (f.field(), f.degrees());
    // In characteristic 0 the powers grow by a few bits each.
    let longest = degrees.iter().copied().max().unwrap_or(0) as usize + 1;
    let _memory = budget.reserve::<u64>(longest.saturating_mul(longest / 4 + 8))?;
    let mut powers = Vec::new();
    for (variable, value) in point.iter().enumerate() {
        let mut row = vec![field.one()];
        for k in 0..if variable == main { 0 } else { degrees[variable] as usize } {
            budget.spend(field.weight(&row[k]))?;
            row.push(field.mul(&row[k], value));
        }
        powers.push(row);
    }
    let mut dense = vec![field.zero(); degrees[main] as usize + 1];
    for (monomial, coefficient) in f.terms() {
        let occurring = (0..point.len()).filter(|&v| v != main && monomial[v] > 0);
        let mut factors = occurring.map(|v| &powers[v][monomial[v] as usize]);
        let first = factors.next().unwrap_or(&powers[main][0]);
        let value = factors.fold(coefficient.clone(), |value, power| field.mul(&value, power));
        budget.spend(field.weight(&value).saturating_mul(field.weight(first)))?;
        field.add_product(&mut dense[monomial[main] as usize], &value, first);
    }
    Ok(Polynomial::from_dense(f.ring(), main, dense))
}

#[cfg(test)]
mod tests {
    use luroth_arith::Rational;

    use super::*;
    use crate::Ring;

    fn parse(text: &str) -> Polynomial {
        Ring::rational(["x", "y"]).unwrap().parse(text).unwrap()
    }

    fn dense(text: &str) -> Vec<Rational> {
        parse(text).to_dense(0, &Budget::default()).unwrap()
    }

    fn integers(text: &str) -> Vec<Integer> {
        dense(text).into_iter().map(|c| c.try_into().unwrap()).collect()
    }

    /// Whether images prove irreducibility, each given by the degrees of its factors and their numbers.
    fn proves(degree: usize, images: &[&[(usize, usize)]]) -> bool {
        let mut possible = FactorDegrees::new(degree);
        for image in images {
            possible
                .restrict(&image.iter().map(|&(k, count)| (k, vec![1; k * count + 1])).collect::<Vec<_>>());
        }
        possible.proves_irreducible()
    }

    #[test]
    fn a_factor_counts_once_and_sizes_add() {
        assert!(proves(7, &[&[(2, 1), (5, 1)], &[(3, 1), (4, 1)]]));
        assert!(proves(9, &[&[(2, 1), (7, 1)], &[(4, 1), (5, 1)]]));
        assert_eq!(logarithmic_derivative_bits(&integers("x^8 - 1000")), 10 + 3 + 1);
    }

    #[test]
    fn a_degree_that_all_images_allow_is_not_ruled_out() {
        assert!(proves(1, &[]) && proves(5, &[&[(5, 1)]]) && proves(4, &[&[(2, 2)], &[(1, 1), (3, 1)]]));
        assert!(proves(6, &[&[(3, 2)], &[(2, 3)]]));
        assert!(!proves(0, &[]) && !proves(2, &[]) && !proves(2, &[&[(1, 2)]]));
        // Half the degree, a sum of equal degrees, and a sum of different ones.
        assert!(!proves(6, &[&[(3, 2)]]));
        assert!(!proves(8, &[&[(4, 2)], &[(2, 4)]]));
        assert!(!proves(7, &[&[(3, 1), (4, 1)], &[(1, 1), (2, 1), (4, 1)]]));
    }

    #[test]
    fn binomials_with_inner_lattice_points_may_split() {
        assert!(is_primitive_binomial(&parse("x^4 - y^9")));
        assert!(
            !is_primitive_binomial(&parse("x^4 - y^6")) && !is_primitive_binomial(&parse("x^2 + 3*x + 2"))
        );
    }

    #[test]
    fn the_bound_holds_for_the_logarithmic_derivatives_of_factors() {
        // With g = f the coefficients come within a factor of two of the bound.
        for (g, cofactor) in [("1022*x^62 + 1", "1"), ("(x + 1)^20", "(x - 1)^20"), ("x - 1000", "x^9 + 1")] {
            let bound = logarithmic_derivative_bits(&integers(&format!("({g})*({cofactor})")));
            let product = integers(&format!("({})*({cofactor})", parse(g).derivative(0)));
            assert!(product.iter().all(|c| c.significant_bits() <= bound), "{g}");
        }
    }

    #[test]
    fn no_row_is_dropped_that_a_short_vector_may_need() {
        // The orthogonalized rows have the squared lengths 2, 50, 9 and 10.
        let determinants = [1, 2, 100, 900, 9000].map(Integer::from);
        let rows = |bound: i32| rows_spanning_short_vectors(&determinants, &bound.into()).ok();
        assert_eq!([10, 9, 8, 1].map(rows), [Some(4), Some(3), Some(1), None]);
    }

    #[test]
    fn only_an_exact_quotient_is_given() {
        let quotient = |f, g| exact_quotient(integers(f), &integers(g), 8, &Budget::default()).unwrap();
        assert_eq!(quotient("(2*x + 3)*(5*x^2 - 7)", "2*x + 3"), Some(integers("5*x^2 - 7")));
        assert_eq!(quotient("(2*x + 3)*(5*x^2 - 7) + 1", "2*x + 3"), None);
        // Rounding the first digit would leave no remainder.
        assert_eq!(quotient("3*x + 3", "2*x + 3"), None);
        // Here the limit is 8 + 2 bits.
        assert_eq!([quotient("1023*x", "x"), quotient("1024*x", "x")], [Some(integers("1023")), None]);
    }

    #[test]
    fn an_image_must_keep_the_degree_and_be_square_free() {
        let f = parse("((y - 1)*x + 1)*(x^2 - y)");
        let at = |y: i32| UnivariateImage::new(&f, 0, &[0.into(), y.into()], &Budget::default()).unwrap();
        assert!(matches!(at(1), UnivariateImage::LostDegree));
        assert!(matches!(at(0), UnivariateImage::RepeatedFactor));
        assert!(matches!(at(2), UnivariateImage::SquareFree(image) if image == parse("(x + 1)*(x^2 - 2)")));
    }

    #[test]
    fn factors_need_the_right_product_and_the_right_images() {
        let (f, anchor) = (parse("(x + y)*(x - y)*(x^2 + y)"), [0, 2].map(Rational::from));
        let images = ["x + 2", "x - 2", "x^2 + 2"].map(dense);
        let proved = |multiples: [&str; 3]| {
            proved_factors(&f, 0, &anchor, &images, multiples.map(parse).into(), &Budget::default()).unwrap()
        };
        let factors = ["x + y", "x - y", "x^2 + y"].map(parse);
        assert_eq!(proved(["y*(x + y)", "-3*(x - y)", "x^2 + y"]), Some(factors.into()));
        assert_eq!(proved(["x + y", "x - y", "x^2 + 2*y - 2"]), None, "the images are right");
        assert_eq!(proved(["x^2 - y^2", "1", "x^2 + y"]), None, "the product is right");
    }
}
