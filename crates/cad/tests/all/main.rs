//! Planted answers, naive references and bad input.

mod adapters;
mod approximate;
mod curves;
mod faces;
mod forms;
mod invariance;
mod lies_on;
mod locate;
mod nearest;
mod patches;
mod recognize;
mod reduce;
mod refusals;
mod shapes;
mod spans;
