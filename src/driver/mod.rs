//! Not trusted: the one loop that serves every form of polynomial.
//!
//! The [planner](crate::plan) names the next step. To [take it](steps), the [run](run) has a search propose
//! points, has the proof layer judge them, and collects the disks. At the end all disks go to the gate. A fault
//! here can lose or repeat a disk, but then the gate gives no certificate.

mod batch;
mod buckets;
mod chart_task;
mod charts;
mod conclude;
mod count;
mod diagnose;
mod disjoint_disks;
mod drive;
mod eigenvalues;
mod ending;
mod estimate;
mod found_roots;
mod inner;
mod machine;
mod memory;
mod options;
pub(crate) mod parts;
mod product;
mod progress;
mod proof_results;
mod prove;
mod real_roots;
mod root_disk;
mod run;
mod runs;
mod settings;
mod short_list;
mod situation;
mod small_factors;
mod solver;
mod start;
mod steps;
mod sweep;
#[cfg(test)]
mod tests;
mod uncertain;
mod unit_circle;
mod window;

pub use conclude::{RunEnd, conclude};
pub use disjoint_disks::DisjointDisks;
pub use estimate::estimate_steps;
pub use progress::Progress;
pub use prove::simple_disks;
pub use root_disk::derived_root_disk;
pub use runs::{Runs, without_disks};
pub use solver::{Solver, find_all_roots};
#[cfg(feature = "store")]
pub use {
    conclude::judge,
    drive::drive,
    ending::{AnyEnded, Ended},
    memory::Budget,
    options::Options,
    proof_results::{ProofResults, TaskResults},
    settings::Settings,
    start::Prepare,
    window::TiledRun,
};
