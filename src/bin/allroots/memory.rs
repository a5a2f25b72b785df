//! How `--memory` is shared between the program and the library.

use crate::arguments::Arguments;
use allroots::Error;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

/// The code, the stacks and the buffers of the program.
pub const PROGRAM_BYTES: u64 = 9 << 20;
/// The picture of `--plot`, and its encoder.
const PLOT_BYTES: u64 = 8 << 20;

/// The limit of the process, or 0 if there is none.
static LIMIT: AtomicU64 = AtomicU64::new(0);
/// The part of it that the library is not given.
static WITHHELD: AtomicU64 = AtomicU64::new(0);

/// Sets the limit of the process, which the allocator then holds it to.
pub fn set_limit(arguments: &Arguments) {
    let Some(limit) = arguments.solving.memory else { return };
    // A run with a store leaves room for the program by itself.
    if arguments.solving.store.is_none() {
        let plot = if arguments.output.plot.is_some() { PLOT_BYTES } else { 0 };
        WITHHELD.store(PROGRAM_BYTES + plot, Relaxed);
    }
    LIMIT.store(limit, Relaxed);
}

/// The limit of the process.
#[inline]
pub fn limit() -> Option<u64> {
    Some(LIMIT.load(Relaxed)).filter(|&limit| limit > 0)
}

/// The library's share of the limit of the process.
pub fn for_library(limit: u64) -> u64 {
    limit.saturating_sub(WITHHELD.load(Relaxed))
}

/// The same error, with the amounts of the whole process.
pub fn for_process(mut error: Error) -> Error {
    if let Error::OutOfMemory { needed, limit, .. } = &mut error {
        let withheld = WITHHELD.load(Relaxed);
        *needed = needed.saturating_add(withheld);
        // Any other limit is the machine's.
        *limit = self::limit().filter(|&whole| for_library(whole) == *limit).unwrap_or(*limit);
    }
    error
}
