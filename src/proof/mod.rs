//! Trusted: every inference that ends in "proved".
//!
//! The tests in `inclusion` make a [`ProvedDisk`]. Later layers may drop, repeat or reorder such disks, but
//! cannot make or change one. The [gate](Gate) checks that disks are disjoint and that their counts add up to
//! the degree. It is the only source of a [`Certificate`]. [Narrowing](narrow) then puts them in the scalar of
//! the answer. That gives [`Findings`], from which `questions` draws further conclusions. All of these rest on
//! `geometry`. `window` counts the roots in a part of the plane, which then takes the place of the degree, and `real`
//! does that for a part of the real axis. `stored` says when disks from a file count as proved.

mod circle;
mod disk;
mod gate;
mod geometry;
mod inclusion;
mod narrowing;
mod product;
mod questions;
mod real;
mod stored;
#[cfg(test)]
pub mod tests;
mod window;

pub use circle::{CircleMap, add_reciprocals};
pub use disk::{
    FoundDisk, MixedDisks, ProvedDisk, Symmetry, UnprovedDisk, all_converted, all_unframed,
    root_at_zero,
};
#[cfg(test)]
pub use gate::Rejection;
#[cfg(feature = "store")]
pub use gate::{CellTally, is_degree_bound};
pub use gate::{Certificate, CheckedDisks, Gate, check_arithmetic};
pub use geometry::*;
pub use inclusion::*;
pub use narrowing::*;
pub use product::{FactorDisks, ProductDisks, Tangle};
pub use questions::*;
pub use real::*;
pub use stored::*;
pub use window::*;
