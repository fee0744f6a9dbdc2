//! All that "proved" rests on in this crate. A route may find its candidate by any heuristic; these
//! checks make it an answer.
//!
//! Each is one-sided: an unlucky prime or point can make it refuse a true candidate, and never
//! accept a false one. Each has a test in which it must refuse.

pub(crate) mod completeness;
pub(crate) mod composition;
pub(crate) mod degree;
pub(crate) mod dixon;
pub(crate) mod equation;
pub(crate) mod heights;
pub(crate) mod inverse;
pub(crate) mod irreducibility;
pub(crate) mod outer_product;
pub(crate) mod points;
pub(crate) mod rank;
pub(crate) mod specialization;
pub(crate) mod vanishing;
