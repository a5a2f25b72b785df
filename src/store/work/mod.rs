//! How a run fills a store, resumes, and shares its jobs among ranks. Only `takeover` is trusted.

mod admission;
#[cfg(feature = "mpi")]
mod communicator;
mod fill;
mod fingerprint;
mod generations;
mod merging;
mod presence;
mod receipts;
mod searching;
mod session;
mod takeover;
mod task_files;
pub mod team;
mod tiles;

pub use admission::disk_estimate;
