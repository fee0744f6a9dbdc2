//! Planted answers, naive references and bad input.

mod adapters;
mod curves;
mod forms;
mod invariance;
mod locate;
mod nearest;
mod patches;
mod reduce;
mod refusals;
mod shapes;
mod spans;
