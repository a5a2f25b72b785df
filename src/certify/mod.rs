//! Turns approximations, anyone's, into proved disks.
//!
//! A disk is proved to hold a root by Rouché's theorem, in ball arithmetic. Disjoint disks whose
//! counts add up to the degree hold all roots. Nothing here depends on how the points were found.
//!
//! [`certify`] does all of that. The other items are the tests of Schleicher and Stoll: the disk of
//! radius d·|p/p′| ([`StepBound::disk`]), the [`warranty`] of d disjoint disks, the improved bound
//! from known roots ([`KnownDisks`], [`improved_disks`]), and the sum and product of [`Viete`].

mod assemble;
mod box_tree;
mod buckets;
mod conclude;
mod disks;
mod estimate;
mod gershgorin;
mod given;
mod goal;
mod isolate;
mod ledger;
mod newton_disks;
mod overlap;
mod partition;
mod pellet;
mod real_line;
mod strips;
#[cfg(test)]
mod tests;
mod viete;
mod warranty;

pub use given::{certify, certify_to_digits};
pub use newton_disks::{KnownDisks, StepBound, bound_steps, improved_disks, overlapping, warranty};
pub use viete::{Spread, Viete};

pub(crate) use conclude::{Findings, Subject, conclude};
pub(crate) use disks::{Disks, Obstacles, is_tame};
pub(crate) use gershgorin::{Corrections, correction_above};
pub(crate) use goal::Goal;
pub(crate) use isolate::{isolate, narrowed_in_isolation};
pub(crate) use ledger::Ledger;
pub(crate) use overlap::{are_apart, largest_reach};
pub(crate) use partition::Partition;
pub(crate) use pellet::prove_cluster;
pub(crate) use warranty::isolated;
#[cfg(feature = "store")]
pub(crate) use {conclude::judge, overlap::order};
