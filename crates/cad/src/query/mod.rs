//! What a user asks of a shape. Each call checks its arguments, and takes its answer from
//! [`float`](crate::float) or [`exact`](crate::exact).

mod intersect;
mod locate;
mod preimage;
mod variety;

pub use self::locate::{Hit, Locator};
