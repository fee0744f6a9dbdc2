//! A box of one shape's parameters, to which a search keeps.

use std::array::from_fn;

use luroth_arith::internal::methods::*;
use luroth_arith::{Error, ErrorKind, Result};

use crate::check::invalid;
use crate::float::cell::{Cell, intersection, local, width};
use crate::float::rounded::Kind;
use crate::float::span::Span;
use crate::float::tree::Leaf;

pub(super) struct Window<'a> {
    spans: &'a [Span],
    shape: usize,
    /// On a curve the second range is that of its spans.
    pub(super) cell: Cell,
}

impl<'a> Window<'a> {
    pub(super) fn new(spans: &'a [Span], shape: usize, ranges: &[[f64; 2]]) -> Result<Self> {
        let first = spans.get(spans.partition_point(|span| span.shape < shape));
        let kind = first.ok_or_else(|| invalid(format!("there is no shape {shape}")))?.kind;
        if kind == Kind::Triangle {
            return Err(Error::new(ErrorKind::NotApplicable, "a triangular patch has no rectangular window"));
        } else if ranges.len() != kind.axes() {
            return Err(invalid(format!(
                "the window has {} ranges, and needs {}",
                ranges.len(),
                kind.axes()
            )));
        } else if let Some([low, high]) = ranges.iter().find(|[low, high]| !low.lt(high)) {
            return Err(invalid(format!("the window's range from {low} to {high} does not rise")));
        }
        Ok(Self { spans, shape, cell: from_fn(|axis| ranges.get(axis).copied().unwrap_or([0.0, 1.0])) })
    }

    /// What is in the window of a leaf, if that is more than a border.
    pub(super) fn part_of(&self, leaf: &Leaf) -> Option<Leaf> {
        let span = Some(&self.spans[leaf.span]).filter(|span| span.shape == self.shape)?;
        let shared = intersection(self.cell, span.domain)?;
        let [low, high] = [0, 1].map(|end| local(shared.map(|range| range[end]), span.domain));
        // A span whose knots round to one float is in the window as a whole.
        let ratios =
            from_fn(|axis| if width(span.domain, axis) > 0.0 { [low[axis], high[axis]] } else { [0.0, 1.0] });
        let cell = intersection(ratios, leaf.cell)?;
        (0..span.kind.axes()).all(|axis| width(cell, axis) > 0.0).then(|| leaf.over(cell))
    }
}
