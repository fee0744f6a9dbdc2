//! Planted answers, naive references and bad input.

mod adapters;
mod approximate;
mod curves;
mod evaluate;
mod faces;
mod forms;
mod intersect;
mod invariance;
mod lies_on;
mod locate;
mod near;
mod nearest;
mod nudged;
mod patches;
mod project;
mod recognize;
mod reduce;
mod refusals;
mod shapes;
mod spans;
