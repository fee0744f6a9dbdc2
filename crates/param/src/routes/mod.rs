//! The fast algorithms among which [`Method::Auto`](crate::Method::Auto) chooses for more than one
//! kind of question. The named methods use none of them.

pub(crate) mod determinantal;
pub(crate) mod kernel;
pub(crate) mod lowering;
pub(crate) mod luroth;
pub(crate) mod weighted;
