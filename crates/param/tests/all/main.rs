//! Planted answers, worked examples, and the methods held against each other.

mod angles;
mod budgets;
mod families;
mod implicit;
mod inversion;
mod mu_basis;
mod papers;
mod planting;
mod reparam;
mod routes;
mod support;
mod typed;
