//! What the library hands back: disks, roots, the report of a run, and errors.

mod disk;
mod error;
mod orbit;
mod report;
mod roots;
#[cfg(feature = "serde")]
mod serialization;
mod stop_reason;
#[cfg(feature = "store")]
mod store_error;

pub use disk::Disk;
pub use error::{Error, Incomplete, MAX_DEGREE, check_finite};
pub use orbit::{Orbit, Outcome};
pub use report::{Phase, Report};
pub use roots::{Evidence, RealLine, Root, Roots};
pub use stop_reason::StopReason;
#[cfg(feature = "store")]
pub use store_error::StoreError;
