//! What a user asks of a shape. Each call checks its arguments, and takes its answer from
//! [`float`](crate::float) or [`exact`](crate::exact).

mod evaluate;
mod in_floats;
mod intersect;
mod locate;
mod model;
mod preimage;
mod union_find;
mod variety;

pub use self::evaluate::Derivatives;
pub use self::intersect::{MeetingPoint, MeetingRange, Meetings};
pub use self::locate::{Hit, Locator, Projection};
