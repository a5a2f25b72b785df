//! Trusted: what every later layer needs. These are errors, limits and threads.

mod disk;
mod error;
mod escape;
mod halt;
mod lists;
mod meter;
mod seeded;
mod stop_reason;
#[cfg(feature = "store")]
mod store_error;
mod workers;

pub use disk::Disk;
pub use error::{Error, Incomplete, MAX_DEGREE, check_degree, check_finite};
pub use escape::escape_controls;
pub use halt::{Halt, keep_successes};
pub use lists::{extract, order_by_key, permute, push_sparingly, reserved_bytes, sort_indices};
pub use meter::{CancelToken, Limits, Meter, SharedMeter, evaluations_on_this_thread};
pub use seeded::uniform;
pub use stop_reason::StopReason;
#[cfg(feature = "store")]
pub use store_error::StoreError;
pub use workers::{Workers, lock};

use crate::arithmetic::Backend;

/// The machine that a piece of work runs on, and the limits that it obeys.
#[derive(Clone, Copy)]
pub struct Resources<'a> {
    pub backend: Backend,
    pub workers: Workers,
    pub meter: &'a Meter,
}
