//! Projection, after Wu, "On a projection theorem of quasi-varieties in elimination theory".
//!
//! Each component above a variety has a triangular set with the eliminated variables on top. Its lower
//! links give the closure of its image. The upper ones can be solved wherever their initials and the
//! inequations keep nonzero norms, and the same question is then asked of the places where they do not.

use std::collections::BTreeMap;

use luroth_arith::{Budget, CharZero, Result};
use luroth_groebner::GroebnerBasis;
use luroth_poly::internal::Terms;
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, Ring};

use super::strata::{Membership, Side};
use crate::QuasiVariety;
use crate::prime::{Prime, distinct_factors, proving};
use crate::tower::{Link, norm};

/// Links and inequations of up to this many terms in all have small norms.
const FEW_TERMS: usize = 14;

/// Lists of polynomials, such that a point of an image's closure is in the image unless a whole list
/// vanishes there.
type ExceptionalLoci<K> = Vec<Vec<Polynomial<K>>>;

pub(super) struct Projection<'a, K: CharZero> {
    pieces: &'a [QuasiVariety<K>],
    variables: &'a [usize],
    kept: Vec<usize>,
    pub(super) target: Ring<K>,
    /// The components that were met so far.
    projected: Vec<ProjectedComponent<'a, K>>,
    budget: &'a Budget,
}

/// A component of part of a piece, and the closure of its projection.
struct ProjectedComponent<'a, K: CharZero> {
    piece: &'a QuasiVariety<K>,
    component: Prime<K>,
    closure: Prime<K>,
    /// The links of the eliminated variables.
    upper: Vec<Link<K>>,
}

/// One exceptional locus: the variety, and the leading coefficients that go with one least leading monomial.
struct LeadingCoefficients<'a, K: CharZero> {
    least: &'a [u32],
    equations: Vec<Polynomial<K>>,
}

impl<'a, K: CharZero> Projection<'a, K> {
    pub(super) fn new(
        ring: &Ring<K>,
        pieces: &'a [QuasiVariety<K>],
        variables: &'a [usize],
        budget: &'a Budget,
    ) -> Result<Self> {
        variables.iter().try_for_each(|&variable| ring.require_variable(variable))?;
        let kept: Vec<usize> = (0..ring.variables().len()).filter(|v| !variables.contains(v)).collect();
        let target = ring.with_variables(kept.iter().map(|&v| &ring.variables()[v]))?;
        Ok(Self { pieces, variables, kept, target, projected: Vec::new(), budget })
    }

    /// How the projection meets the variety of `prime`.
    pub(super) fn membership(&mut self, prime: &Prime<K>) -> Result<Membership<K>> {
        let budget = self.budget;
        for part in &self.projected {
            if part.closure.dimension() == prime.dimension() && prime.lies_in(&part.closure, budget)? {
                return self.exceptions(prime, part);
            }
        }
        let mut exceptions = Vec::new();
        for piece in self.pieces {
            for component in prime.section(piece.ring(), piece.equations(), piece.inequations(), budget)? {
                let (closure, upper) = component.eliminate(self.variables, &self.target, budget)?;
                let part = ProjectedComponent { piece, component, closure, upper };
                if part.closure.dimension() == prime.dimension() {
                    return self.exceptions(prime, &part);
                }
                exceptions.push(part.closure.clone());
                self.projected.push(part);
            }
        }
        Ok(Membership { generic: Side::Outside, exceptions })
    }

    /// The answer for a variety that is the closure of `part`.
    fn exceptions(&self, prime: &Prime<K>, part: &ProjectedComponent<'_, K>) -> Result<Membership<K>> {
        let links = part.upper.iter().map(|link| &*link.polynomial);
        let terms: usize = links.chain(part.piece.inequations()).map(Polynomial::term_count).sum();
        let loci =
            if terms <= FEW_TERMS { self.norms(part)? } else { self.leading_coefficients(prime, part)? };
        let mut exceptions = Vec::new();
        for equations in &loci {
            exceptions.extend(prime.section(&self.target, equations, &[], self.budget)?);
        }
        Ok(Membership { generic: Side::Inside, exceptions })
    }

    /// Wu's exceptional loci: the norms of the initials and the inequations.
    fn norms(&self, part: &ProjectedComponent<'_, K>) -> Result<ExceptionalLoci<K>> {
        let budget = self.budget;
        let upper = part.component.irreducible_above(&part.upper, &part.closure, &self.kept, budget)?;
        let conditions = upper.iter().map(Link::initial).chain(part.piece.inequations().iter().cloned());
        let norms = distinct_factors(conditions, budget)?.into_iter().map(|f| norm(&upper, f, budget));
        Ok(distinct_factors(norms.try_vec()?, budget)?.iter().map(|f| self.coefficients(f)).collect())
    }

    /// Smaller exceptional loci, from a Gröbner basis of the fibre. Large links have initials that vanish in
    /// many harmless places.
    ///
    /// With finite fibres, the map is finite and so onto where some power of each variable keeps a leading
    /// coefficient. Otherwise the basis stays one where each least leading monomial does (Kalkbrener).
    fn leading_coefficients(
        &self,
        prime: &Prime<K>,
        part: &ProjectedComponent<'_, K>,
    ) -> Result<ExceptionalLoci<K>> {
        let (basis, below) = (self.fibre_basis(prime, part)?, prime.basis(self.budget)?.polynomials());
        let upper = basis.ring().variables().len() - self.kept.len();
        let is_finite = part.component.dimension() == prime.dimension();
        let mut groups: Vec<LeadingCoefficients<'_, K>> = Vec::new();
        for f in basis.polynomials() {
            let leading = &f.monomial(0)[..upper];
            let occurring = leading.iter().filter(|&&e| e > 0).count();
            if occurring == 0 || is_finite && occurring > 1 {
                continue;
            }
            let terms = f.terms().take_while(|(monomial, _)| monomial[..upper] == *leading);
            let coefficient =
                self.target.polynomial(terms.map(|(monomial, c)| (&monomial[upper..], c.clone())))?;
            // The elements come by rising leading monomial, so divisors come first.
            match groups.iter_mut().find(|group| group.least.iter().zip(leading).all(|(a, b)| a <= b)) {
                Some(group) if is_finite || group.least == leading => group.equations.push(coefficient),
                Some(_) => {}
                None => groups.push(LeadingCoefficients {
                    least: leading,
                    equations: [below, &[coefficient]].concat(),
                }),
            }
        }
        let simplified = |group: LeadingCoefficients<'_, K>| {
            Ok(GroebnerBasis::new_with(&self.target, &group.equations, &proving(self.budget))?
                .polynomials()
                .to_vec())
        };
        groups.into_iter().map(simplified).collect()
    }

    /// The basis of the component above `prime`. Its first block has a variable for the inverse of the
    /// inequations and the eliminated ones, and its second the kept ones.
    fn fibre_basis(&self, prime: &Prime<K>, part: &ProjectedComponent<'_, K>) -> Result<GroebnerBasis<K>> {
        let (ring, budget) = (part.piece.ring(), self.budget);
        let eliminated = ring.variables().iter().filter(|name| self.target.index_of(name).is_none());
        let mut names: Vec<String> =
            std::iter::once(ring.fresh_name("w", &[])).chain(eliminated.cloned()).collect();
        let blocks = [names.len(), self.kept.len()].map(|length| (length, MonomialOrder::Grevlex));
        names.extend_from_slice(self.target.variables());
        let wide = Ring::new(ring.field().clone(), names, MonomialOrder::Block(blocks.to_vec()))?;
        let factors = distinct_factors(part.piece.inequations().iter().cloned(), budget)?;
        let product = factors.iter().try_fold(ring.one(), |product, f| product.times(f, budget))?;
        let mut generators = vec![product.to_ring(&wide)?.shifted(0, 1)?.minus(&wide.one())];
        for f in part.component.basis(budget)?.polynomials().iter().chain(prime.basis(budget)?.polynomials())
        {
            generators.push(f.to_ring(&wide)?);
        }
        GroebnerBasis::new_with(&wide, &generators, &proving(budget))
    }

    /// The coefficients of `f` as a polynomial in the eliminated variables.
    fn coefficients(&self, f: &Polynomial<K>) -> Vec<Polynomial<K>> {
        let mut groups = BTreeMap::new();
        for (monomial, coefficient) in f.terms() {
            let key: Vec<u32> = self.variables.iter().map(|&v| monomial[v]).collect();
            let group = groups.entry(key).or_insert_with(|| Terms::new(&self.target));
            group.push(self.kept.iter().map(|&v| monomial[v]), coefficient.clone());
        }
        groups.into_values().map(Terms::finish).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{parse, ring};

    /// Whether the image in the (y, x) plane holds the points (1, 0) and (1, 2).
    fn holds(equation: &str, inequations: &[&str]) -> [bool; 2] {
        let inequations = inequations.iter().map(|text| parse(text)).collect();
        let piece = QuasiVariety::new(&ring(), vec![parse(equation)], inequations).unwrap();
        let image = piece.project(&[0], &Budget::default()).unwrap();
        [0, 2].map(|x| image.contains(&[1.into(), x.into()], &Budget::default()).unwrap())
    }

    #[test]
    fn points_of_the_closure_with_empty_fibres_are_refused() {
        // Small links are judged by norms, and large ones by leading coefficients.
        let large = "(z + (x + y + 1)^4)";
        assert!(parse(large).term_count() > FEW_TERMS);
        for z in ["z", large] {
            assert_eq!(holds(&format!("x*{z} - y"), &[]), [false, true], "the root escapes at x = 0");
            assert_eq!(holds(&format!("{z} - x"), &[z]), [false, true], "the root is forbidden at x = 0");
            assert_eq!(holds(&format!("x*{z}^2 + {z} - y"), &[]), [true, true], "one root of two stays");
        }
    }
}
