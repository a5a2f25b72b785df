//! Not trusted: how a run fills a store, resumes, and shares its jobs among ranks.

mod admission;
#[cfg(feature = "mpi")]
mod communicator;
mod fill;
mod identity;
mod layers;
mod merging;
mod presence;
mod receipts;
mod searching;
mod session;
mod task_files;
pub mod team;

pub use admission::disk_estimate;
