//! The subcommands that work on whole curves and surfaces, and print floats.

mod answers;
mod compare;
mod locate;
mod recognize;

pub(crate) use answers::equation_json;
pub(crate) use compare::Compare;
pub(crate) use locate::Locate;
pub(crate) use recognize::Recognize;
