//! Each way to give a polynomial, as a [`Form`](super::form::Form).

mod custom;
mod list;
mod list_formula;
mod program;
mod program_values;

pub use custom::prepare;
