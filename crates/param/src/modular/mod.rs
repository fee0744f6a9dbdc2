//! Machinery for work modulo primes. Implicitization, inversion and the proofs all use it, and it
//! knows none of them.

pub(crate) mod bivariate;
pub(crate) mod chart;
pub(crate) mod curve_relations;
pub(crate) mod fibre;
pub(crate) mod fractions;
pub(crate) mod grid;
pub(crate) mod interpolation;
pub(crate) mod jacobian;
pub(crate) mod polytope;
pub(crate) mod sampling;
pub(crate) mod supports;
pub(crate) mod syzygies;
