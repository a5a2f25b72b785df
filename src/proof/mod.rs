//! Layer 4, trusted: from enclosures to a certificate.
//!
//! Four tests make a [`ProvedDisk`]: those of Rouché, Pellet and Gershgorin, and the warranty of
//! Schleicher and Stoll. Later layers may drop, repeat or reorder such disks, but cannot make or change
//! one. The [gate](Gate) checks that disks are disjoint and that their counts add up to the degree. It is
//! the only source of a [`Certificate`]. [Narrowing](narrow) then puts them in the scalar of the answer.

mod batch;
mod box_tree;
mod disk;
mod exclusion;
mod gate;
mod gershgorin;
mod narrowing;
mod overlap;
mod pellet;
mod real_line;
mod rouche;
mod rows;
mod strips;
#[cfg(test)]
pub mod tests;
mod uncertain;
mod warranty;

pub use batch::{CertifiedRow, prove_rows};
pub use box_tree::BoxTree;
pub use disk::{
    AsBall, FoundDisk, MixedDisks, ProvedDisk, Symmetry, UnprovedDisk, all_converted, root_at_zero,
};
pub use exclusion::has_no_root_in;
#[cfg(feature = "store")]
pub use gate::CellTally;
#[cfg(test)]
pub use gate::Rejection;
pub use gate::{Certificate, CheckedDisks, Gate};
pub use gershgorin::{Corrections, Value};
pub use narrowing::{NarrowedDisks, narrow};
pub use overlap::{
    are_apart, crossings, isolated, largest_reach, meeting_pairs, near_fine, order, sort,
};
pub use pellet::prove_cluster;
pub use real_line::RealLine;
pub use rouche::{narrowed_in_isolation, prove_simple};
#[cfg(feature = "store")]
pub use rows::{CheckedRows, checksum};
pub use rows::{Row, encode};
pub use uncertain::prove_uncertain;
pub use warranty::{bound_steps, prove_by_warranty, radius_above, widen};
