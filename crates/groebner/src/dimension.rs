//! What the leading monomials tell about the set of zeros.

use luroth_arith::{Error, ErrorKind, Field, Result};
use luroth_poly::MonomialOrder;
use luroth_poly::internal::methods::*;

use crate::hilbert::Numerator;
use crate::{GroebnerBasis, Options};

impl<F: Field> GroebnerBasis<F> {
    /// The dimension of the set of zeros over the algebraic closure, or `None` if it is empty.
    ///
    /// ```
    /// let system: luroth::System = "vars: z, y, x \n y = x^2 \n z = x^3".parse()?;
    /// let cubic = luroth::groebner::GroebnerBasis::new(system.ring(), system.equations())?;
    /// assert_eq!((cubic.dimension(), cubic.degree()?), (Some(1), 3));
    /// # Ok::<(), luroth::Error>(())
    /// ```
    pub fn dimension(&self) -> Option<usize> {
        (!self.is_unit()).then(|| self.independent_variables().len())
    }

    /// As many variables as the dimension, in rising order, of which no polynomial lies in the ideal.
    /// The unit ideal has none.
    ///
    /// Of all largest sets in which no leading monomial lies, this one has the latest variables. For
    /// a prime ideal in lex order they are those that lead no element.
    pub fn independent_variables(&self) -> Vec<usize> {
        if self.is_unit() {
            return Vec::new();
        }
        let support = |lead: &[u32]| (0..lead.len()).filter(|&variable| lead[variable] > 0).collect();
        let supports = self.polynomials().iter().map(|g| support(g.monomial(0))).collect();
        largest_independent_set(supports, self.ring().variables().len())
    }

    /// The number of points, with multiplicities, in which a general linear space of complementary
    /// dimension meets the set of zeros. It is 0 for the unit ideal, and does not depend on the order.
    ///
    /// # Errors
    /// As for [`degree_with`](Self::degree_with).
    pub fn degree(&self) -> Result<u64> {
        self.degree_with(&Options::default())
    }

    /// The same with a budget. In positive dimension the degree comes from the grevlex basis, which
    /// is computed if the ring has another order.
    ///
    /// # Errors
    /// `TooLarge` if the degree does not fit in 64 bits, and as for [`new_with`](Self::new_with).
    pub fn degree_with(&self, options: &Options) -> Result<u64> {
        let Some(dimension) = self.dimension() else { return Ok(0) };
        if dimension > 0 && *self.ring().order() != MonomialOrder::Grevlex {
            return self.to_order(MonomialOrder::Grevlex, options)?.degree_with(options);
        }
        let width = self.ring().variables().len();
        let leads = self.polynomials().iter().map(|g| g.monomial(0).to_vec()).collect();
        let degree = Numerator::of(leads, &vec![1; width], &options.budget)?.multiplicity(width - dimension);
        u64::try_from(&degree).map_err(|_| {
            Error::new(ErrorKind::TooLarge, format!("the degree {degree} does not fit in 64 bits"))
        })
    }
}

/// The largest set of variables that holds none of `supports`, by branch and bound. It decides on
/// the last variable first, and tries to take it before it leaves it out.
fn largest_independent_set(mut supports: Vec<Vec<usize>>, width: usize) -> Vec<usize> {
    supports.arrange_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    supports.dedup();
    let mut best = Vec::new();
    let mut branches = vec![Branch { undecided: width, taken: Vec::new(), supports }];
    while let Some(mut branch) = branches.pop() {
        if branch.upper_bound() <= best.len() {
            continue;
        }
        if branch.undecided == 0 {
            best = branch.taken.into_iter().rev().collect();
            continue;
        }
        branches.extend(branch.leaving_out_next());
        branches.extend(branch.taking_next());
    }
    best
}

/// The sets of variables that agree on all from `undecided` on.
struct Branch {
    undecided: usize,
    /// The last variable first.
    taken: Vec<usize>,
    /// The undecided part of each support from which nothing was left out.
    supports: Vec<Vec<usize>>,
}

impl Branch {
    fn upper_bound(&mut self) -> usize {
        self.supports.arrange_by_key(Vec::len);
        self.taken.len() + self.undecided - disjoint_count(&self.supports, self.undecided)
    }

    /// `None` if no support has the next variable, so that leaving it out gains nothing.
    fn leaving_out_next(&self) -> Option<Self> {
        let variable = self.undecided - 1;
        let lacks_it = |support: &&Vec<usize>| support.last() != Some(&variable);
        if self.supports.iter().all(|support| lacks_it(&support)) {
            return None;
        }
        let supports = self.supports.iter().filter(lacks_it).cloned().collect();
        Some(Self { undecided: variable, taken: self.taken.clone(), supports })
    }

    /// `None` if the next variable would complete a support.
    fn taking_next(mut self) -> Option<Self> {
        self.undecided -= 1;
        self.taken.push(self.undecided);
        for support in &mut self.supports {
            support.pop_if(|last| *last == self.undecided);
        }
        self.supports.iter().all(|support| !support.is_empty()).then_some(self)
    }
}

/// The size of a family of disjoint supports. Each of them costs a variable.
fn disjoint_count(supports: &[Vec<usize>], width: usize) -> usize {
    let mut is_used = vec![false; width];
    let claim = |support: &&Vec<usize>| {
        let is_new = support.iter().all(|&variable| !is_used[variable]);
        support.iter().for_each(|&variable| is_used[variable] |= is_new);
        is_new
    };
    supports.iter().filter(claim).count()
}
