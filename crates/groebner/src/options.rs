//! How a basis is to be computed.

use luroth_arith::Budget;

/// The settings of a computation. The default has the default [`Budget`] and asks for no proof.
///
/// ```
/// use luroth::Budget;
/// use std::time::Duration;
///
/// let budget = Budget::default().timeout(Duration::from_secs(1));
/// let options = luroth::groebner::Options::default().budget(budget).prove(true);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) budget: Budget,
    pub(crate) prove: bool,
}

impl Options {
    /// Sets the deadline, cancellation, memory limit and progress observer.
    pub fn budget(mut self, budget: Budget) -> Self {
        self.budget = budget;
        self
    }

    /// Whether a result in characteristic 0 must be proved.
    ///
    /// The proof builds each element from the generators, and checks Buchberger's criterion. For a large
    /// system over Q that takes about ten times as long as the result alone, and far longer over a number field.
    pub fn prove(mut self, prove: bool) -> Self {
        self.prove = prove;
        self
    }
}
