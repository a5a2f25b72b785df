//! The files and texts that are read and written.

pub mod binary_files;
mod expression_dialects;
mod formats;
mod fuzz;
mod list_dialects;
mod mixtures;
mod readers;
