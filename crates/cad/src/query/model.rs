//! Shapes that are ready to be searched.

use luroth_arith::{Budget, Rational, Result};

use crate::check::require_dimension;
use crate::float::span::{Span, spans_of};
use crate::float::tree::Tree;
use crate::shape::{HeldShape, Shape};

/// For each coordinate of a curve in space, its value if that is the same all along.
pub(super) type Levels = [Option<Rational>; 3];

#[derive(Clone)]
pub(super) struct Model<'a> {
    /// That of the shapes, if there are any.
    pub(super) dimension: Option<usize>,
    /// The number of the first shape that is no curve.
    pub(super) first_surface: Option<usize>,
    /// For the queries that floats cannot decide.
    shapes: Vec<HeldShape<'a>>,
    /// One for each shape that is a curve in space.
    pub(super) levels: Vec<Option<Box<Levels>>>,
    pub(super) spans: Vec<Span>,
    pub(super) tree: Tree,
}

impl<'a> Model<'a> {
    /// For many queries.
    pub(super) fn new(shapes: &[Shape<'_>], budget: &Budget) -> Result<Self> {
        budget.check()?;
        let (mut dimension, mut spans) = (None, Vec::new());
        for (index, &shape) in shapes.iter().enumerate() {
            let own = shape.points().dimension();
            require_dimension(own, *dimension.get_or_insert(own), &format!("shape {index}"))?;
            spans.extend(spans_of(shape, index, budget)?);
        }
        let (tree, levels) = (Tree::new(&spans, budget)?, shapes.iter().copied().map(levels).collect());
        let first_surface = shapes.iter().position(|shape| !shape.is_curve());
        Ok(Self {
            dimension,
            first_surface,
            shapes: shapes.iter().map(|shape| shape.copied()).collect(),
            levels,
            spans,
            tree,
        })
    }

    /// For one query.
    pub(super) fn of_one(shape: Shape<'a>, budget: &Budget) -> Result<Self> {
        let (dimension, spans) = (Some(shape.points().dimension()), spans_of(shape, 0, budget)?);
        let (tree, shapes) = (Tree::coarse(&spans, budget)?, vec![HeldShape::Borrowed(shape)]);
        Ok(Self {
            dimension,
            first_surface: (!shape.is_curve()).then_some(0),
            shapes,
            levels: vec![levels(shape)],
            spans,
            tree,
        })
    }

    pub(super) fn shape(&self, index: usize) -> Shape<'_> {
        self.shapes[index].get()
    }
}

pub(super) fn levels(shape: Shape<'_>) -> Option<Box<Levels>> {
    (shape.is_curve() && shape.points().dimension() == 3)
        .then(|| Box::new([0, 1, 2].map(|axis| shape.points().level(axis))))
}
