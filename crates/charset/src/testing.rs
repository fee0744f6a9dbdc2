//! What the unit tests share.

use luroth_poly::{Polynomial, Ring};

pub(crate) fn ring() -> Ring {
    Ring::rational(["z", "y", "x"]).unwrap()
}

pub(crate) fn parse(text: &str) -> Polynomial {
    ring().parse(text).unwrap()
}
