//! The tests that prove a disk to hold roots: those of Rouché, Pellet, Gershgorin and Sturm, and the warranty of
//! Schleicher and Stoll.

mod batch;
mod eigenvalues;
mod exact_root;
mod gershgorin;
mod pellet;
mod rouche;
mod warranty;

pub use batch::{CertifiedRow, RowDisks, prove_short_list};
pub use eigenvalues::prove_eigenvalues;
pub use exact_root::prove_exact_root;
pub use gershgorin::{Corrections, Value};
pub use pellet::prove_cluster;
#[cfg(test)]
pub(super) use pellet::sum_above;
pub use rouche::{narrowed_in_isolation, prove_simple};
pub use warranty::{bound_steps, prove_by_warranty, radius_above, widen};
