//! Trusted: the files of a finished store, how they pass the gate, and how they are read.

pub mod chunk;
pub mod documents;
mod filter;
pub mod folder;
pub mod lookup;
pub mod sealing;
pub mod selection;
pub mod span;
pub mod store;
pub mod stream;
#[cfg(test)]
mod tests;
