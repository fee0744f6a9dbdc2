//! Bézier and NURBS shapes, and prepared models.

mod arrays;
mod data;
mod locator;
mod rows;
mod shape;

pub(crate) use locator::Locator;
pub(crate) use shape::{Shape, recognize};
