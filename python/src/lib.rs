//! `luroth._native`: handles on the library's values, and calls that give plain tuples. The Python modules beside this crate make
//! those pleasant, and `_native.pyi` states their types.

mod call;
mod function;
mod geometry;
mod handle;
mod map;
mod number;
mod system;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::call::set_memory_limit;
    #[pymodule_export]
    use crate::function::{Function, latex};
    #[pymodule_export]
    use crate::geometry::{Locator, Shape, recognize};
    #[pymodule_export]
    use crate::map::{Ideal, Inverse, Map};
    #[pymodule_export]
    use crate::number::digits;
    #[pymodule_export]
    use crate::system::{Basis, decompose};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
