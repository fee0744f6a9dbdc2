//! Ideals that are made from other ideals.

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Field, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, Ring};

use crate::basis::from_reduced;
use crate::exponents::divides;
use crate::solve::{Check, Source, solve};
use crate::{GroebnerBasis, Options};

impl<F: Field> GroebnerBasis<F> {
    /// The same ideal in the ring with another order.
    ///
    /// ```
    /// use luroth::groebner::{GroebnerBasis, Options};
    /// use luroth::{MonomialOrder, System};
    ///
    /// let system: System = "vars: x, y \n x^2 = y \n y^2 = x".parse()?;
    /// let basis = GroebnerBasis::new(system.ring(), system.equations())?;
    /// assert_eq!(basis.to_order(MonomialOrder::Lex, &Options::default())?.to_string(), "y^4 - y\nx - y^2");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` if the order does not fit the ring, and as for [`new_with`](Self::new_with).
    pub fn to_order(&self, order: MonomialOrder, options: &Options) -> Result<Self> {
        let ring = self.ring().with_order(order)?;
        self.in_ring(&ring, &ring, options)
    }

    /// The same ideal in a ring that has the same variables, perhaps in another sequence, and cut
    /// down to `target`.
    fn in_ring(&self, ring: &Ring<F>, target: &Ring<F>, options: &Options) -> Result<Self> {
        let moved = moved(self.polynomials(), ring, &options.budget)?;
        if ring.variables() != self.ring().variables() {
            return Ok(Self::eliminated(ring, Source::Generators(&moved), target, options)?.resting_on(self));
        }
        // The standard monomials are a basis of the quotient in both orders. If the leading monomials
        // stay, the new standard monomials are among the old, and so they are all of them.
        let keeps_lead = |(old, new): (&Polynomial<F>, &Polynomial<F>)| old.monomial(0) == new.monomial(0);
        if ring == target && self.polynomials().iter().zip(&moved).all(keeps_lead) {
            return Ok(from_reduced(ring, moved, self.is_proved()));
        }
        let source = Source::Basis(self.polynomials(), self.ring().order());
        Ok(Self::eliminated(ring, source, target, options)?.resting_on(self))
    }

    /// The members of the ideal that are free of these variables, as an ideal of the ring of the
    /// others. That ring ranks its monomials as this one does.
    ///
    /// # Errors
    /// `InvalidArgument` for an index that is no variable's, and as for [`new_with`](Self::new_with).
    pub fn eliminate(&self, variables: &[usize], options: &Options) -> Result<Self> {
        let is_free = |monomial: &[u32]| variables.iter().all(|&variable| monomial[variable] == 0);
        let (names, target) = split_off(self.ring(), variables)?;
        // Dividing a member that is free of the variables takes only these elements.
        let free = || self.polynomials().iter().filter(|g| is_free(g.monomial(0)));
        if free().all(|g| g.monomials().all(is_free)) {
            return Ok(from_reduced(&target, moved(free(), &target, &options.budget)?, self.is_proved()));
        }
        self.in_ring(&in_front_of(&target, names)?, &target, options)
    }

    /// What [`eliminate`](Self::eliminate) gives, straight from generators. This is faster, since
    /// only the coefficients of the result are lifted.
    ///
    /// ```
    /// use luroth::groebner::{GroebnerBasis, Options};
    ///
    /// let system: luroth::System = "vars: t, x, y \n x = t^2 \n y = t^3 - t".parse()?;
    /// let curve = GroebnerBasis::eliminating(system.ring(), system.equations(), &[0], &Options::default())?;
    /// assert_eq!(curve.to_string(), "x^3 - 2*x^2 - y^2 + x");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`eliminate`](Self::eliminate).
    pub fn eliminating(
        ring: &Ring<F>,
        generators: &[Polynomial<F>],
        variables: &[usize],
        options: &Options,
    ) -> Result<Self> {
        generators.iter().try_for_each(|g| ring.require_same(g.ring()))?;
        let (names, target) = split_off(ring, variables)?;
        let wide = in_front_of(&target, names)?;
        Self::eliminated(
            &wide,
            Source::Generators(&moved(generators, &wide, &options.budget)?),
            &target,
            options,
        )
    }

    /// The polynomials that some power of `f` multiplies into the ideal. This removes the components
    /// on which `f` vanishes.
    ///
    /// ```
    /// use luroth::groebner::{GroebnerBasis, Options};
    ///
    /// let ring = luroth::Ring::rational(["x", "y"])?;
    /// let lines = GroebnerBasis::new(&ring, &[ring.parse("x^2*(y - 1)")?])?;
    /// assert_eq!(lines.saturate(&ring.parse("x")?, &Options::default())?.to_string(), "y - 1");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `RingMismatch`, and as for [`new_with`](Self::new_with).
    pub fn saturate(&self, f: &Polynomial<F>, options: &Options) -> Result<Self> {
        self.ring().require_same(f.ring())?;
        let wide = self.with_one_more_variable()?;
        let mut generators = moved(self.polynomials(), &wide, &options.budget)?;
        generators.push(f.to_ring(&wide)?.shifted(0, 1)?.minus(&wide.one()));
        Ok(Self::eliminated(&wide, Source::Generators(&generators), self.ring(), options)?.resting_on(self))
    }

    /// The polynomials that lie in both ideals, whose zeros are those of either.
    ///
    /// ```
    /// use luroth::groebner::{GroebnerBasis, Options};
    ///
    /// let ring = luroth::Ring::rational(["x", "y"])?;
    /// let line = GroebnerBasis::new(&ring, &[ring.parse("x")?])?;
    /// let point = GroebnerBasis::new(&ring, &[ring.parse("x - 1")?, ring.parse("y")?])?;
    /// assert_eq!(line.intersect(&point, &Options::default())?.to_string(), "x*y\nx^2 - x");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `RingMismatch`, and as for [`new_with`](Self::new_with).
    pub fn intersect(&self, other: &Self, options: &Options) -> Result<Self> {
        self.ring().require_same(other.ring())?;
        let (wide, mut generators) = (self.with_one_more_variable()?, Vec::new());
        // With t for the new variable, the intersection is what t·I + (t − 1)·J has without t.
        for f in moved(self.polynomials(), &wide, &options.budget)? {
            generators.push(f.shifted(0, 1)?);
        }
        for g in moved(other.polynomials(), &wide, &options.budget)? {
            generators.push(g.clone().shifted(0, 1)?.minus(&g));
        }
        Ok(Self::eliminated(&wide, Source::Generators(&generators), self.ring(), options)?
            .resting_on(self)
            .resting_on(other))
    }

    /// A minimal lex basis of the ideal that this one generates over the field of rational functions
    /// in `parameters`. Its elements are members of this ideal, by rising leading monomial in the
    /// other variables. They are as sure as a basis from [`to_order`](Self::to_order).
    ///
    /// For a prime ideal and a largest set of [independent variables](Self::independent_variables)
    /// there is one for each other variable: the least in which it leads, when the parameters rank
    /// last. That is lemma 10 of Gao and Chou, "Implicitization of rational parametric equations".
    /// If the parameters are dependent, the result is one polynomial in them alone, which is a unit
    /// over that field.
    ///
    /// ```
    /// use luroth::groebner::{GroebnerBasis, Options};
    ///
    /// let system: luroth::System = "vars: t, y, x \n x = t^2 \n y = t^3".parse()?;
    /// let graph = GroebnerBasis::new(system.ring(), system.equations())?;
    /// let chain = graph.over_parameters(&[2], &Options::default())?;
    /// assert_eq!(chain, [system.ring().parse("x^3 - y^2")?, system.ring().parse("t*x - y")?]);
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`eliminate`](Self::eliminate).
    pub fn over_parameters(&self, parameters: &[usize], options: &Options) -> Result<Vec<Polynomial<F>>> {
        let (last, others) = split_off(self.ring(), parameters)?;
        let names = others.variables().iter().cloned().chain(last);
        let ring = Ring::new(self.ring().field().clone(), names, MonomialOrder::Lex)?;
        let lex = self.in_ring(&ring, &ring, options)?;
        let (count, mut minimal) = (others.variables().len(), Vec::<&Polynomial<F>>::new());
        for g in lex.polynomials() {
            options.budget.spend(minimal.len())?;
            if !minimal.iter().any(|kept| divides(&kept.monomial(0)[..count], g.monomial(0))) {
                minimal.push(g);
            }
        }
        Ok(moved(minimal, self.ring(), &options.budget)?.into_iter().map(Polynomial::normalized).collect())
    }

    fn with_one_more_variable(&self) -> Result<Ring<F>> {
        in_front_of(self.ring(), vec![self.ring().fresh_name("t", &[])])
    }
}

fn moved<'a, F: Field>(
    polynomials: impl IntoIterator<Item = &'a Polynomial<F>>,
    ring: &Ring<F>,
    budget: &Budget,
) -> Result<Vec<Polynomial<F>>> {
    budget.check()?;
    let convert = |f: &Polynomial<F>| budget.spend(256 * f.term_count()).and_then(|()| f.to_ring(ring));
    polynomials.into_iter().map(convert).collect()
}

/// The names of `variables`, and the ring of the others.
fn split_off<F: Field>(ring: &Ring<F>, variables: &[usize]) -> Result<(Vec<String>, Ring<F>)> {
    variables.iter().try_for_each(|&variable| ring.require_variable(variable))?;
    let stays: Vec<bool> = (0..ring.variables().len()).map(|i| !variables.contains(&i)).collect();
    let names = |wanted| {
        ring.variables().iter().zip(&stays).filter(move |(_, s)| **s == wanted).map(|(n, _)| n.clone())
    };
    Ok((
        names(false).collect(),
        Ring::new(ring.field().clone(), names(true), restricted(ring.order(), &stays))?,
    ))
}

/// What an order does on the monomials in the variables that stay.
fn restricted(order: &MonomialOrder, mut stays: &[bool]) -> MonomialOrder {
    match order {
        MonomialOrder::Weighted(weights) => {
            MonomialOrder::Weighted(weights.iter().zip(stays).filter(|(_, s)| **s).map(|(w, _)| *w).collect())
        }
        MonomialOrder::Block(blocks) => {
            let restrict = |(length, order): &(usize, MonomialOrder)| {
                let own;
                (own, stays) = stays.split_at(*length);
                let length = own.iter().filter(|&&s| s).count();
                (length > 0).then(|| (length, restricted(order, own)))
            };
            match <[_; 1]>::try_from(blocks.iter().filter_map(restrict).collect::<Vec<_>>()) {
                Ok([(_, only)]) => only,
                Err(blocks) => MonomialOrder::Block(blocks),
            }
        }
        other => other.clone(),
    }
}

/// The ring that has `names` in a block before the variables of `ring`.
fn in_front_of<F: Field>(ring: &Ring<F>, names: Vec<String>) -> Result<Ring<F>> {
    if names.is_empty() {
        return Ok(ring.clone());
    }
    let blocks = vec![(names.len(), MonomialOrder::Grevlex), (ring.variables().len(), ring.order().clone())];
    Ring::new(ring.field().clone(), names.iter().chain(ring.variables()), MonomialOrder::Block(blocks))
}

/// The reduced basis of an elimination ideal, for a caller who can check it exactly.
///
/// The last block of `ring` has the variables and the order of `target`. The result has the leading
/// monomials of the true basis modulo one prime, and passed the `check`. Each refusal starts over with
/// other primes.
///
/// # Errors
/// `InvalidArgument` if the rings do not fit, `Internal` after several refusals, those of the check,
/// and as for [`GroebnerBasis::new_with`].
pub fn eliminate_checked<K: CharZero>(
    generators: &[Polynomial<K>],
    ring: &Ring<K>,
    target: &Ring<K>,
    budget: &Budget,
    check: Check<'_, K>,
) -> Result<Vec<Polynomial<K>>> {
    let last_block = (target.variables().len(), target.order().clone());
    let ends_in_target =
        matches!(ring.order(), MonomialOrder::Block(blocks) if blocks.last() == Some(&last_block));
    if ring != target && !(ends_in_target && ring.variables().ends_with(target.variables())) {
        return Err(Error::new(
            ErrorKind::InvalidArgument,
            format!("{target:?} is not the last block of {ring:?}"),
        ));
    }
    let options = Options::default().budget(budget.clone());
    Ok(solve(ring, Source::Generators(generators), target, &options, check)?.polynomials)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The points with x² = y and y² = x, of which the basis is only taken on trust.
    fn unproved() -> GroebnerBasis {
        let ring = Ring::rational(["x", "y"]).unwrap();
        from_reduced(&ring, ["x^2 - y", "y^2 - x"].map(|text| ring.parse(text).unwrap()).into(), false)
    }

    #[test]
    fn a_basis_is_reused_only_if_it_stays_one() {
        let options = Options::default();
        assert_eq!(
            unproved().to_order(MonomialOrder::Lex, &options).unwrap().to_string(),
            "y^4 - y\nx - y^2"
        );
        assert_eq!(unproved().eliminate(&[0], &options).unwrap().to_string(), "y^4 - y");
    }

    #[test]
    fn no_operation_proves_what_it_was_given() {
        let (basis, options) = (unproved(), Options::default().prove(true));
        let proved = GroebnerBasis::new_with(basis.ring(), basis.polynomials(), &options).unwrap();
        assert!(proved.is_proved());
        for result in [
            basis.to_order(MonomialOrder::Lex, &options),
            basis.to_order(MonomialOrder::Grevlex, &options),
            basis.eliminate(&[1], &options),
            basis.eliminate(&[], &options),
            basis.saturate(&basis.ring().parse("x").unwrap(), &options),
            basis.intersect(&proved, &options),
            proved.intersect(&basis, &options),
        ] {
            assert!(!result.unwrap().is_proved());
        }
    }
}
