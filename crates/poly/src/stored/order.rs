//! The stored form of a monomial order: the one part of the format that holds itself.
//!
//! Blocks can be stored inside one another to any depth, and serde can read them only by recursion. A limit
//! that is safe on every stack would refuse values that were rightly stored, so the recursion moves to the
//! heap when the stack runs low. A ring then flattens what is deep.

use std::cell::Cell;
use std::fmt;

use serde::de::{Error as _, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::MonomialOrder;

/// This bounds the memory of the recursion. To store more levels by recursion takes more than 8 MiB of stack.
const MOST_LEVELS: usize = 1 << 17;

/// The bytes of stack that one level may take, and those that are added when fewer are left.
const STACK_PER_LEVEL: usize = 32 << 10;
const STACK_SEGMENT: usize = 1 << 20;

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum StoredOrder {
    Grevlex,
    Lex,
    Weighted(Vec<u32>),
    Block(Blocks),
}

/// The length and the order of each block.
#[derive(Debug, Serialize)]
#[serde(transparent)]
pub(super) struct Blocks(Vec<(usize, StoredOrder)>);

fn with_enough_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_PER_LEVEL, STACK_SEGMENT, level)
}

impl Drop for Blocks {
    fn drop(&mut self) {
        with_enough_stack(|| self.0.clear());
    }
}

impl From<&MonomialOrder> for StoredOrder {
    /// The order is a ring's, and so is shallow.
    fn from(order: &MonomialOrder) -> Self {
        match order {
            MonomialOrder::Grevlex => Self::Grevlex,
            MonomialOrder::Lex => Self::Lex,
            MonomialOrder::Weighted(weights) => Self::Weighted(weights.clone()),
            MonomialOrder::Block(blocks) => {
                Self::Block(Blocks(blocks.iter().map(|(length, order)| (*length, order.into())).collect()))
            }
        }
    }
}

impl From<StoredOrder> for MonomialOrder {
    /// The result may be too deep to drop, and must go straight into a ring.
    fn from(order: StoredOrder) -> Self {
        match order {
            StoredOrder::Grevlex => Self::Grevlex,
            StoredOrder::Lex => Self::Lex,
            StoredOrder::Weighted(weights) => Self::Weighted(weights),
            StoredOrder::Block(mut blocks) => with_enough_stack(|| {
                Self::Block(blocks.0.drain(..).map(|(length, order)| (length, order.into())).collect())
            }),
        }
    }
}

thread_local! {
    /// The lists of blocks that this thread is in the middle of. A derived `Deserialize` passes no state
    /// down.
    static OPEN_LEVELS: Cell<usize> = const { Cell::new(0) };
}

/// Reads one list of blocks, and counts as an open level while it lives.
struct Level;

impl Level {
    fn open() -> Option<Self> {
        (OPEN_LEVELS.get() < MOST_LEVELS).then(|| {
            OPEN_LEVELS.set(OPEN_LEVELS.get() + 1);
            Self
        })
    }
}

impl Drop for Level {
    fn drop(&mut self) {
        OPEN_LEVELS.set(OPEN_LEVELS.get() - 1);
    }
}

impl<'de> Visitor<'de> for Level {
    type Value = Blocks;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of blocks")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Blocks, A::Error> {
        // `Vec` would reserve up to a megabyte for a claimed length, and do so at every level.
        let mut blocks = Blocks(Vec::new());
        while let Some(block) = list.next_element()? {
            blocks.0.push(block);
        }
        Ok(blocks)
    }
}

impl<'de> Deserialize<'de> for Blocks {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let too_deep =
            || D::Error::custom(format!("the stored order has blocks more than {MOST_LEVELS} deep"));
        let level = Level::open().ok_or_else(too_deep)?;
        with_enough_stack(|| deserializer.deserialize_seq(level))
    }
}
