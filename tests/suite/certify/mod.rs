//! The checks and estimates of the paper.

mod given;
mod paper_bounds;
mod precision;
