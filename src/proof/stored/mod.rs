//! Disks in files, and when they count as proved again.

mod rows;

#[cfg(feature = "store")]
pub use rows::{CheckedRows, checksum};
pub use rows::{Row, encode};
