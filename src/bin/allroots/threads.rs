//! The threads that a run works on.

use crate::failure::say;
use allroots::Error;
use rayon::ThreadPoolBuilder;

/// Starts the global pool, whose start at its first use would panic if it failed. Unless several threads
/// were asked for, the calling thread can do the work alone.
pub fn start(count: Option<u16>) -> Result<(), Error> {
    let pool = ThreadPoolBuilder::new().num_threads(count.map_or(0, usize::from));
    let Err(cause) = pool.build_global() else { return Ok(()) };
    let failure = || Error::Threads(cause.to_string());
    match count {
        None => say(format_args!(
            "warning: the threads could not be started ({cause}); going on with one"
        )),
        Some(1) => {}
        Some(_) => return Err(failure()),
    }
    let alone = ThreadPoolBuilder::new().num_threads(1).use_current_thread().build();
    // This thread belongs to that pool until the process ends.
    alone.map(std::mem::forget).map_err(|_| failure())
}
