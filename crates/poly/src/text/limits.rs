//! Size limits on text input.

use crate::internal::methods::*;
use luroth_arith::{Error, ErrorKind, Result};

/// How large a text may turn out to be. A few characters can describe more than any machine holds,
/// so each limit is checked before the work that would break it.
///
/// ```
/// let mut limits = luroth::Limits::default();
/// limits.degree = 1_000_000;
/// let ring = luroth::Ring::rational(["t"])?;
/// assert!(ring.parse("t^500000").is_err());
/// assert!(ring.parse_with("t^500000", &limits, &Default::default()).is_ok());
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The total degree of any part of an expression. The default is 100,000.
    pub degree: u32,
    /// The decimal digits of a number, written out or as a power. The default is 1,000,000.
    pub digits: usize,
    /// The depth of parentheses. The default is 10,000.
    pub nesting: usize,
    /// The estimated bytes of all products and powers of sums, multiplied out. The default is 64 MiB.
    pub expanded_size: usize,
    /// The number of variables, and that of coordinates. The default is 1,000.
    pub variables: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            degree: 100_000,
            digits: 1_000_000,
            nesting: 10_000,
            expanded_size: 64 << 20,
            variables: 1_000,
        }
    }
}

/// Refuses a `size` above the limit with this name.
pub(super) fn within(name: &str, size: f64, limit: usize) -> Result<()> {
    if size <= limit as f64 {
        return Ok(());
    }
    let size = if size < 1e15 { format!("{size:.0}") } else { "over 10^15".to_owned() };
    Err(Error::new(
        ErrorKind::TooLarge,
        format!("too large: the limit on {name} is {limit}, and this needs {size}"),
    ))
}
