//! The compiled part of the Python package, `allroots._native`.
//!
//! The Python files check the arguments and bring them into a few plain forms. This crate runs the solver on
//! those, and returns arrays. `_native.pyi` has the types as Python sees them.

mod batch;
mod errors;
mod float_mode;
mod input;
mod kept;
mod numbers;
mod options;
mod outcome;
mod polynomial;
mod region;
mod roots;
mod solve;
mod worker;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        batch::{count_batch, solve_batch},
        float_mode::call_in_default_mode,
        input::Input,
        kept::Kept,
        numbers::Constant,
        polynomial::Polynomial,
        region::{Region, count},
        roots::roots,
        solve::{problem, solve},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
