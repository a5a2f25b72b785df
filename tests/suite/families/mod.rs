//! The built-in families, and others from the literature.

mod built_in;
mod exact_types;
pub mod literature;
