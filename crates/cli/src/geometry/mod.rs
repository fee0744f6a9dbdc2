//! The subcommands that work on whole curves and surfaces, and print floats.

mod answers;
mod compare;
mod intersect;
mod locate;
mod prepared;
mod project;
mod recognize;

pub(crate) use answers::equation_json;
pub(crate) use compare::Compare;
pub(crate) use intersect::Intersect;
pub(crate) use locate::Locate;
pub(crate) use prepared::Prepared;
pub(crate) use project::Project;
pub(crate) use recognize::Recognize;
