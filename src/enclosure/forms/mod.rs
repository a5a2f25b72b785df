//! Each way to give a polynomial, as a [`Form`](super::form::Form).

mod custom;
mod deferred;
mod list;
mod list_formula;
mod program;
mod program_values;
mod series;

pub use custom::prepare;
