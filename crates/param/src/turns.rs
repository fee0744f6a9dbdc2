//! Routes that take turns, measured in work and four times as long in each round, until one answers.

use luroth_arith::internal::Turn;
use luroth_arith::internal::methods::*;
use luroth_arith::{Error, ErrorKind, Result};

pub(crate) const GROWTH: u64 = 4;

/// `contenders` has each route with its first turn. One that declines or fails leaves, and the last that is left has no limit.
pub(crate) fn take_turns<C: Copy, T>(
    contenders: &[(C, u64)],
    mut turn: impl FnMut(C, u64) -> Result<Turn<T>>,
) -> Result<T> {
    let (mut remaining, mut first_failure) = (contenders.to_vec(), None);
    while !remaining.is_empty() {
        let is_alone = remaining.len() == 1;
        for (contender, work) in std::mem::take(&mut remaining) {
            match turn(contender, if is_alone { u64::MAX } else { work })? {
                Turn::Answered(answer) => return Ok(answer),
                Turn::Unfinished => remaining.push((contender, work.saturating_mul(GROWTH))),
                Turn::Declined => {}
                Turn::Failed(error) => first_failure = first_failure.or(Some(error)),
            }
        }
    }
    Err(first_failure.unwrap_or_else(|| Error::new(ErrorKind::Internal, "every route declined")))
}
