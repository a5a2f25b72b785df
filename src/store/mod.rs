//! Roots in a directory: for degrees that do not fit in memory, runs that must survive a crash, and
//! clusters. It needs the feature `store`.
//!
//! ```
//! use allroots::{Solver, families::MandelbrotCenters, store::Store};
//! # let folder = tempfile::tempdir()?;
//! # let directory = folder.path();
//!
//! // After a crash, the same call goes on where this one stopped.
//! let solver = Solver::new().memory_limit(256 << 20);
//! solver.solve_in_store(&MandelbrotCenters::new(16)?, directory)?;
//!
//! let store = Store::open(directory)?;
//! assert!(store.is_proved());
//! assert_eq!((store.len(), store.real_count()), (32_768, Some(2068)));
//! for root in store.roots().within(-2.0..-1.999_999, ..)? {
//!     println!("{:.20}", root?.value().re);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The [manual](crate::manual::store) has the format, what survives which failure, and MPI.

mod format;
mod work;

pub use crate::support::StoreError;
pub use format::selection::{Iter, Selection};
pub use format::store::Store;
pub use work::team::Team;

pub(crate) use format::stream::StoredRoot;
pub(crate) use work::disk_estimate;
