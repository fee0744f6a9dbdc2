//! Monomial orders.

use std::cmp::Ordering;

use crate::internal::methods::*;
use easy_ext::ext;
use luroth_arith::{Error, ErrorKind, Result};

/// How the monomials of a ring are ranked. In each order the ring's first variable is the greatest
/// of those that weigh the same.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// By total degree, then by the smaller exponent of the last variable that differs.
    #[default]
    Grevlex,
    /// By the exponent of the first variable that differs.
    Lex,
    /// Like `Grevlex`, with a positive degree for each variable.
    Weighted(Vec<u32>),
    /// Runs of consecutive variables, each with its length and its order. Earlier runs decide first,
    /// so this order eliminates them.
    ///
    /// Blocks may hold blocks. Where they lie more than 40 deep, a ring keeps the innermost ones side by
    /// side instead, which ranks monomials alike.
    Block(Vec<(usize, MonomialOrder)>),
}

/// The deepest blocks that a ring keeps as they were given. Comparing, cloning and dropping an order all
/// recurse, and JSON readers stop soon after this depth.
const DEEPEST_NESTING: usize = 40;

impl MonomialOrder {
    /// This order if it is shallow, and otherwise one list of blocks that ranks monomials alike.
    ///
    /// # Errors
    /// `InvalidArgument` unless it fits this many variables.
    pub(crate) fn fitted(self, variables: usize) -> Result<Self> {
        match self.checked_depth(variables) {
            Ok(depth) if depth <= DEEPEST_NESTING => Ok(self),
            // A refused order is taken apart too, since dropping it whole would recurse.
            checked => {
                let flat = self.flattened(variables);
                checked.map(|_| flat)
            }
        }
    }

    /// How many blocks lie inside one another, if each part fits its variables.
    fn checked_depth(&self, variables: usize) -> Result<usize> {
        let (mut deepest, mut pending) = (0, vec![(self, variables, 0)]);
        while let Some((order, length, depth)) = pending.pop() {
            order.require_length(length)?;
            if let Self::Block(blocks) = order {
                deepest = deepest.max(depth + 1);
                pending.extend(blocks.iter().rev().map(|(length, inner)| (inner, *length, depth + 1)));
            }
        }
        Ok(deepest)
    }

    /// Checks the outermost level alone.
    fn require_length(&self, variables: usize) -> Result<()> {
        let refuse = |message: String| Err(Error::new(ErrorKind::InvalidArgument, message));
        match self {
            Self::Weighted(weights) if weights.len() != variables => {
                refuse(format!("{} weights for {variables} variables", weights.len()))
            }
            Self::Weighted(weights) if weights.contains(&0) => refuse("weights must be positive".to_owned()),
            Self::Block(blocks) => {
                let covered = blocks.iter().fold(0usize, |sum, (length, _)| sum.saturating_add(*length));
                if covered != variables {
                    return refuse(format!("blocks of {covered} variables in all for a ring of {variables}"));
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// The innermost blocks that have variables, side by side.
    fn flattened(self, variables: usize) -> Self {
        let (mut innermost, mut pending) = (Vec::new(), vec![(variables, self)]);
        while let Some(block) = pending.pop() {
            match block {
                (_, Self::Block(inner)) => pending.extend(inner.into_iter().rev()),
                (0, _) => {}
                block => innermost.push(block),
            }
        }
        Self::Block(innermost)
    }

    fn extend_key(&self, monomial: &[u32], key: &mut SortKey) {
        let exponents = monomial.iter().map(|&e| u64::from(e));
        match self {
            Self::Lex => return exponents.for_each(|e| key.push(e, false)),
            Self::Block(blocks) => {
                let mut start = 0;
                for (length, order) in blocks {
                    order.extend_key(&monomial[start..start + length], key);
                    start += length;
                }
                return;
            }
            Self::Grevlex => key.push(exponents.clone().sum(), false),
            Self::Weighted(weights) => {
                key.push(exponents.clone().zip(weights).map(|(e, &w)| e * u64::from(w)).sum(), false)
            }
        }
        exponents.rev().for_each(|e| key.push(e, true));
    }
}

/// Methods of [`MonomialOrder`] for Luroth's own crates.
#[ext(MonomialOrderInternals)]
#[doc(hidden)]
impl MonomialOrder
where
    Self: Sized,
{
    /// Compares exponent vectors of a ring that has this order.
    #[inline]
    pub fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        let reverse_lex = || b.iter().rev().cmp(a.iter().rev());
        match self {
            Self::Grevlex => a.iter().sum::<u32>().cmp(&b.iter().sum()).then_with(reverse_lex),
            Self::Lex => a.cmp(b),
            Self::Weighted(weights) => {
                let degree = |m: &[u32]| {
                    m.iter().zip(weights).map(|(&e, &w)| u64::from(e) * u64::from(w)).sum::<u64>()
                };
                degree(a).cmp(&degree(b)).then_with(reverse_lex)
            }
            Self::Block(blocks) => {
                let mut start = 0;
                let compare_block = |(length, order): &(usize, Self)| {
                    let range = start..start + length;
                    start += length;
                    order.compare(&a[range.clone()], &b[range])
                };
                blocks.iter().map(compare_block).find(|ordering| ordering.is_ne()).unwrap_or(Ordering::Equal)
            }
        }
    }

    /// A number that ranks monomials as `compare` does, except that different ones may tie.
    pub fn sort_key(&self, monomial: &[u32]) -> u128 {
        let mut key = SortKey { bytes: [0; 16], length: 0 };
        self.extend_key(monomial, &mut key);
        u128::from_be_bytes(key.bytes)
    }
}

/// The first numbers that an order compares, a byte for each.
struct SortKey {
    bytes: [u8; 16],
    length: usize,
}

impl SortKey {
    fn push(&mut self, number: u64, smaller_wins: bool) {
        let Some(slot) = self.bytes.get_mut(self.length) else { return };
        let byte = u8::try_from(number).unwrap_or(u8::MAX);
        *slot = if smaller_wins { !byte } else { byte };
        // A full byte stands for many numbers, so nothing after it may decide.
        self.length = if byte == u8::MAX { self.bytes.len() } else { self.length + 1 };
    }
}
