//! The real roots without the others: where they can be, a disk for each, and the check that none is missing.

mod answer;
mod descartes;
mod sign_change;

pub use descartes::{Isolation, Piece};
pub use sign_change::prove_sign_change;
