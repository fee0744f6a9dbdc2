//! How a computation is to be done.

use luroth_arith::Budget;

/// The algorithm to run. All that apply give the same ideal and degree, though perhaps other formulas.
///
/// A named one takes only the steps of its paper, and gives `NotApplicable` for a map that they do not
/// cover. Its results are still checked by proofs that all methods share. Supports, μ-bases, fibres
/// and the image of a surface have one algorithm each, whatever the method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The cheapest one that applies.
    #[default]
    Auto,
    /// Elimination with a Gröbner basis, after Gao and Chou, *Implicitization of Rational Parametric
    /// Equations*.
    Groebner,
    /// Ritt–Wu decomposition, after Gao and Chou, *Independent Parameters, Inversions and Proper
    /// Parameterization*.
    CharacteristicSet,
    /// Resultants and gcds of a [`MuBasis`](crate::MuBasis), for curves and surfaces, after Pérez-Díaz
    /// and Shen, *The μ-Basis of Improper Rational Parametric Surface and Its Application*.
    MuBasis,
}

/// The settings of the `…_with` methods of a [`Parametrization`](crate::Parametrization).
///
/// ```
/// use luroth::{Budget, Method, Options, Parametrization};
/// use std::time::Duration;
///
/// let options = Options::default().method(Method::Groebner).budget(Budget::default().timeout(Duration::from_secs(60)));
/// let cusp: Parametrization = "x = t^2, y = t^3".parse()?;
/// assert_eq!(cusp.implicit_ideal_with(&options)?, cusp.implicit_ideal()?);
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) budget: Budget,
    pub(crate) prove: bool,
}

impl Options {
    /// Chooses the algorithm.
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Also proves what is otherwise only very probable: the numbers of an
    /// [`Analysis`](crate::Analysis), and the degree that an [`ImproperReparam`](crate::ImproperReparam)
    /// is left with. All other results are always proved.
    pub fn prove(mut self, prove: bool) -> Self {
        self.prove = prove;
        self
    }

    /// Sets what the computation may spend.
    pub fn budget(mut self, budget: Budget) -> Self {
        self.budget = budget;
        self
    }
}

/// The options of a Gröbner basis on which a proof rests.
pub(crate) fn proving(budget: &Budget) -> luroth_groebner::Options {
    luroth_groebner::Options::default().budget(budget.clone()).prove(true)
}
