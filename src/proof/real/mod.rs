//! The real roots without the others: where they can be, a disk for each, and the check that none is missing.

mod answer;
mod closed;
mod descartes;
mod sign_change;
mod small;

pub use closed::is_in_interval;
pub use descartes::{Isolation, Piece};
pub use sign_change::prove_sign_change;
pub use small::{Guess, MAX_SMALL, isolate_small};
