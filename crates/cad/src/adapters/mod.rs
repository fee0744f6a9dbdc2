//! Conversions from and to the shapes of other crates, each behind the feature of its name.

#[cfg(feature = "curvo")]
mod curvo;
mod import;
#[cfg(feature = "kurbo")]
mod kurbo;
#[cfg(any(feature = "curvo", feature = "truck-geometry"))]
mod nurbs;
#[cfg(feature = "truck-geometry")]
mod truck;

pub use self::import::Import;
