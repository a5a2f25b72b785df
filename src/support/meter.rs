//! Counts evaluations, and stops a run at its limits.

use super::{Halt, StopReason};
use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::{Duration, Instant};

/// Stops a run from another thread, or from its observer. Clones share one flag.
///
/// ```
/// use allroots::{CancelToken, Solver, StopReason, families::MandelbrotCenters};
///
/// let token = CancelToken::new();
/// let solver = Solver::new().cancel_token(token.clone());
/// token.cancel();
/// let error = solver.solve(&MandelbrotCenters::new(12)?).unwrap_err();
/// assert_eq!(error.stop_reason(), Some(StopReason::Cancelled));
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every run that holds the token, before its next batch of evaluations.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

thread_local! {
    static EVALUATIONS_HERE: Cell<u64> = const { Cell::new(0) };
}

/// The evaluations that this thread has booked, with any meter. A job measures itself by it.
pub fn evaluations_on_this_thread() -> u64 {
    EVALUATIONS_HERE.get()
}

/// When a run has to stop.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    pub evaluations: Option<u64>,
    pub time: Option<Duration>,
    pub cancel: Option<CancelToken>,
}

/// What a run has used so far.
#[derive(Debug)]
pub struct Meter {
    limits: Limits,
    start: Instant,
    evaluations: AtomicU64,
}

impl Meter {
    /// Starts the clock.
    pub fn start(limits: Limits) -> Self {
        Self { limits, start: Instant::now(), evaluations: AtomicU64::new(0) }
    }

    /// Books `count` evaluations, unless the run has to stop before them.
    pub fn charge(&self, count: usize) -> Result<(), Halt> {
        if self.limits.cancel.as_ref().is_some_and(CancelToken::is_cancelled) {
            return Err(StopReason::Cancelled.into());
        }
        if self.limits.time.is_some_and(|limit| self.elapsed() >= limit) {
            return Err(StopReason::TimeLimit.into());
        }
        let limit = self.limits.evaluations.unwrap_or(u64::MAX);
        let book = |used: u64| used.checked_add(count as u64).filter(|&total| total <= limit);
        let booked = self.evaluations.fetch_update(Relaxed, Relaxed, book);
        booked.map_err(|_| StopReason::EvaluationLimit)?;
        EVALUATIONS_HERE.set(EVALUATIONS_HERE.get() + count as u64);
        Ok(())
    }

    pub fn evaluations(&self) -> u64 {
        self.evaluations.load(Relaxed)
    }

    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }
}
