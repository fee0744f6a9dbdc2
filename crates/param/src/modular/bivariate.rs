//! Dense polynomials in two variables modulo primes: resultants, and common zeros.

use luroth_arith::internal::{Lanes, Packed, Random, Univariate};
use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use super::interpolation::Axis;

/// For each power of the outer variable, a polynomial in the inner one. Neither has leading zeros.
pub(crate) type Bivariate = Vec<Vec<Packed>>;

/// The arithmetic of [`Bivariate`]s.
pub(crate) struct Bivariates<'a> {
    pub(crate) lanes: &'a Lanes,
    pub(crate) univariates: Univariate<'a, Lanes>,
    pub(crate) budget: &'a Budget,
}

/// Finitely many points, as many above each of their values of the inner variable.
pub(crate) struct TriangularSet {
    /// Monic and square-free, in the inner variable.
    pub(crate) base: Vec<Packed>,
    /// Monic in the outer variable, and reduced modulo the base.
    pub(crate) above: Bivariate,
}

/// How Euclid's algorithm ends where the coefficients are taken modulo a square-free polynomial.
enum Euclid {
    Gcd(Bivariate),
    /// A leading coefficient vanishes at the roots of this factor of the modulus, and not at the others.
    ZeroDivisor(Vec<Packed>),
}

impl<'a> Bivariates<'a> {
    pub(crate) fn new(lanes: &'a Lanes, budget: &'a Budget) -> Self {
        Self { lanes, univariates: Univariate::new(lanes, budget), budget }
    }

    /// A polynomial in one or two variables, of which the last becomes the inner one.
    pub(crate) fn reduce<K: CharZero>(&self, f: &Polynomial<K>) -> Result<Bivariate> {
        let exponents = |monomial: &[u32]| match *monomial {
            [outer, inner] => [outer as usize, inner as usize],
            _ => [0, monomial[0] as usize],
        };
        let [outer, inner] = exponents(&f.degrees());
        let _memory = self.budget.reserve::<Packed>((outer + 1).saturating_mul(inner + 1))?;
        let mut dense = vec![vec![Packed::ZERO; inner + 1]; outer + 1];
        for (monomial, c) in f.terms() {
            let [outer, inner] = exponents(monomial);
            dense[outer][inner] = self.lanes.reduce(f.field(), c);
        }
        Ok(trimmed(dense.into_iter().map(|c| self.univariates.trimmed(c)).collect()))
    }

    /// The sum of the polynomials, each times its weight.
    pub(crate) fn combination<'b>(
        &self,
        parts: impl IntoIterator<Item = (&'b Bivariate, Packed)>,
    ) -> Bivariate {
        let mut sum: Bivariate = Vec::new();
        for (part, weight) in parts {
            sum.resize(sum.len().max(part.len()), Vec::new());
            for (total, f) in sum.iter_mut().zip(part) {
                *total = self.univariates.add_scaled(std::mem::take(total), &weight, f);
            }
        }
        trimmed(sum)
    }

    pub(crate) fn product(&self, f: &Bivariate, g: &Bivariate) -> Result<Bivariate> {
        let mut product = vec![Vec::new(); f.len() + g.len()];
        for (i, a) in f.iter().enumerate() {
            for (total, b) in product[i..].iter_mut().zip(g) {
                *total = self.univariates.add_scaled(self.univariates.mul(a, b)?, &Packed::ONE, total);
            }
        }
        Ok(trimmed(product))
    }

    /// With the two variables exchanged.
    pub(crate) fn transposed(&self, f: &Bivariate) -> Bivariate {
        let column = |j: usize| {
            self.univariates
                .trimmed(f.iter().map(|row| row.get(j).copied().unwrap_or(Packed::ZERO)).collect())
        };
        (0..f.iter().map(Vec::len).max().unwrap_or(0)).map(column).collect()
    }

    /// Random nodes, enough for the resultant of `f` and `g`.
    pub(crate) fn axis_for(&self, f: &Bivariate, g: &Bivariate, random: &mut Random) -> Result<Axis<'a>> {
        Axis::new(self.lanes, self.lanes.random(random), resultant_degree(f, g), self.budget)
    }

    /// The resultant in the outer variable, from its values at the nodes of `axis`. `None` if those are
    /// unlucky or too few, or a polynomial is zero.
    pub(crate) fn resultant(
        &self,
        f: &Bivariate,
        g: &Bivariate,
        axis: &Axis<'_>,
    ) -> Result<Option<Vec<Packed>>> {
        let nodes = axis.nodes.get(..=resultant_degree(f, g) as usize);
        let Some(nodes) = nodes.filter(|_| !f.is_empty() && !g.is_empty()) else { return Ok(None) };
        let [mut f, mut g] = [f, g].map(ByInnerPowers::new);
        let mut values = Vec::new();
        for node in nodes {
            self.budget.spend(
                4 * (f.coefficients.len() + g.coefficients.len()) + 8 * f.value.len() * g.value.len(),
            )?;
            values.push(self.lanes.resultant_and_gcd(f.at(self.lanes, node), g.at(self.lanes, node)).0);
        }
        let Some(mut values) = self.lanes.divide_all(&values) else { return Ok(None) };
        self.budget.spend(4 * values.len() * values.len())?;
        axis.interpolate(&mut values);
        Ok(Some(self.univariates.trimmed(values)))
    }

    /// The common zeros of `equations` whose inner variable is a root of the monic, square-free `base`.
    /// Some equation must be monic in the outer variable.
    ///
    /// Euclid's algorithm runs as if `base` were irreducible, and splits it where that fails (Della Dora,
    /// Dicrescenzo and Duval).
    pub(crate) fn common_zeros(
        &self,
        base: Vec<Packed>,
        equations: &[Bivariate],
    ) -> Result<Vec<TriangularSet>> {
        let (mut open, mut sets) = (vec![base], Vec::new());
        while let Some(base) = open.pop() {
            match self.gcd_modulo(equations, &base)? {
                Euclid::Gcd(above) => sets.extend((above.len() > 1).then_some(TriangularSet { base, above })),
                Euclid::ZeroDivisor(factor) => {
                    debug_assert!(1 < factor.len() && factor.len() < base.len());
                    open.extend([self.univariates.divide(base, &factor)?.0, factor]);
                }
            }
        }
        Ok(sets)
    }

    fn gcd_modulo(&self, equations: &[Bivariate], modulus: &[Packed]) -> Result<Euclid> {
        let univariates = &self.univariates;
        let mut gcd = Bivariate::new();
        for equation in equations {
            let reduced = equation.iter().map(|c| univariates.rem(c.clone(), modulus));
            let mut next = trimmed(reduced.try_vec()?);
            while let Some(leading) = next.last() {
                let Some(inverse) = univariates.inverse_mod(leading, modulus)? else {
                    return Ok(Euclid::ZeroDivisor(univariates.gcd(leading.clone(), modulus.to_vec())?));
                };
                let monic = next.iter().map(|c| univariates.rem(univariates.mul(c, &inverse)?, modulus));
                let monic: Bivariate = monic.try_vec()?;
                next = self.remainder_modulo(gcd, &monic, modulus)?;
                gcd = monic;
            }
        }
        Ok(Euclid::Gcd(gcd))
    }

    fn remainder_modulo(&self, mut f: Bivariate, monic: &Bivariate, modulus: &[Packed]) -> Result<Bivariate> {
        let (univariates, degree) = (&self.univariates, monic.len() - 1);
        while f.len() > degree
            && let Some(top) = f.pop()
        {
            let start = f.len() - degree;
            for (c, subtrahend) in f[start..].iter_mut().zip(monic) {
                let product = univariates.rem(univariates.mul(&top, subtrahend)?, modulus)?;
                *c = univariates.sub(std::mem::take(c), &product);
            }
        }
        Ok(trimmed(f))
    }
}

/// A polynomial laid out for putting many values for its inner variable.
struct ByInnerPowers {
    coefficients: Vec<Packed>,
    value: Vec<Packed>,
}

impl ByInnerPowers {
    fn new(f: &Bivariate) -> Self {
        let layer = |j: usize| f.iter().map(move |c| c.get(j).copied().unwrap_or(Packed::ZERO));
        Self {
            coefficients: (0..=inner_degree(f)).flat_map(layer).collect(),
            value: vec![Packed::ZERO; f.len()],
        }
    }

    fn at(&mut self, lanes: &Lanes, inner: &Packed) -> &mut [Packed] {
        lanes.evaluate_all(&mut self.value, &self.coefficients, inner);
        &mut self.value
    }
}

fn trimmed(mut f: Bivariate) -> Bivariate {
    f.truncate(f.iter().rposition(|c| !c.is_empty()).map_or(0, |top| top + 1));
    f
}

fn inner_degree(f: &Bivariate) -> usize {
    f.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1)
}

/// A bound for the degree of the resultant in the outer variable: Sylvester's, or Bézout's.
fn resultant_degree(f: &Bivariate, g: &Bivariate) -> u32 {
    let outer_degree = |h: &Bivariate| h.len().saturating_sub(1);
    let total_degree = |h: &Bivariate| {
        h.iter().enumerate().filter_map(|(i, c)| Some(i + c.len().checked_sub(1)?)).max().unwrap_or(0)
    };
    let sylvester = outer_degree(f) * inner_degree(g) + outer_degree(g) * inner_degree(f);
    u32::try_from(sylvester.min(total_degree(f) * total_degree(g))).unwrap_or(u32::MAX)
}

#[cfg(test)]
mod tests {
    use luroth_arith::{Arithmetic, Rationals};
    use luroth_poly::Ring;

    use super::*;

    #[test]
    fn common_zeros_split_where_the_fibres_differ() {
        let (ring, budget) = (Ring::rational(["u", "v"]).unwrap(), Budget::default());
        let lanes = Lanes::for_bounds(&Rationals, &budget).unwrap();
        let bivariates = Bivariates::new(&lanes, &budget);
        let parse = |text| bivariates.reduce(&ring.parse(text).unwrap()).unwrap();
        // Two zeros above v = 0, one above v = 1, and none above v = 2.
        let base = parse("v*(v - 1)*(v - 2)").swap_remove(0);
        let sets = bivariates.common_zeros(base, &[parse("u^2 - 1"), parse("v*(u - v)")]).unwrap();
        let is = |f: &Bivariate, text| {
            bivariates.combination([(f, Packed::ONE), (&parse(text), lanes.integer(-1))]).is_empty()
        };
        assert_eq!(sets.len(), 2);
        for (base, above) in [("v", "u^2 - 1"), ("v - 1", "u - 1")] {
            assert!(sets.iter().any(|set| is(&vec![set.base.clone()], base) && is(&set.above, above)));
        }
    }
}
