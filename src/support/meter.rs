//! Counts evaluations and work, and stops a run at its limits.

use super::{Halt, StopReason};
use crate::arithmetic::{Alarm, Cutoff, Instant};
use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::Duration;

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

    /// Stops every run that holds the token, within a fraction of a second.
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
    /// In bytes.
    pub memory: Option<u64>,
}

impl Limits {
    /// Takes off what some work has used.
    pub fn deduct(&mut self, time: Duration, evaluations: u64) {
        self.time = self.time.map(|limit| limit.saturating_sub(time));
        self.evaluations = self.evaluations.map(|limit| limit.saturating_sub(evaluations));
    }

    /// The limits on time and memory of the work that this thread is doing, for a computation inside it.
    pub fn inherited() -> Self {
        let Cutoff { deadline, cancelled, room } = Cutoff::current();
        let time = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let memory = room.map(|room| room.load(Relaxed));
        Self { evaluations: None, time, cancel: cancelled.map(CancelToken), memory }
    }
}

/// What a run has used so far.
///
/// *Work* is counted from the operations that are done, in units of about a nanosecond of one core. It does
/// not depend on the clock or the machine, so a choice that rests on it is the same in every run.
#[derive(Debug)]
pub struct Meter {
    cutoff: Cutoff,
    start: Instant,
    evaluations: AtomicU64,
    most_evaluations: u64,
    work: AtomicU64,
    /// The work at which the present budget is spent.
    most_work: AtomicU64,
}

/// The meter of a problem: its own, or that of the problem which it is a view of.
#[derive(Debug)]
pub enum SharedMeter<'a> {
    Own(Meter),
    Borrowed(&'a Meter),
}

impl std::ops::Deref for SharedMeter<'_> {
    type Target = Meter;

    #[inline]
    fn deref(&self) -> &Meter {
        match self {
            Self::Own(meter) => meter,
            Self::Borrowed(meter) => meter,
        }
    }
}

impl From<Alarm> for Halt {
    fn from(alarm: Alarm) -> Self {
        Self::Stopped(match alarm {
            Alarm::Cancelled => StopReason::Cancelled,
            Alarm::Late => StopReason::TimeLimit,
            Alarm::Full => StopReason::MemoryLimit,
        })
    }
}

impl Meter {
    /// Starts the clock.
    pub fn start(limits: Limits) -> Self {
        let start = Instant::now();
        let deadline = limits.time.and_then(|time| start.checked_add(time));
        let room = limits.memory.map(|bytes| Arc::new(bytes.into()));
        Self {
            cutoff: Cutoff { deadline, cancelled: limits.cancel.map(|token| token.0), room },
            start,
            evaluations: AtomicU64::new(0),
            most_evaluations: limits.evaluations.unwrap_or(u64::MAX),
            work: AtomicU64::new(0),
            most_work: AtomicU64::new(u64::MAX),
        }
    }

    /// Books `count` evaluations, unless the run has to stop before them.
    pub fn charge(&self, count: usize) -> Result<(), Halt> {
        self.cutoff.check()?;
        let book = |used: u64| {
            used.checked_add(count as u64).filter(|&total| total <= self.most_evaluations)
        };
        let booked = self.evaluations.fetch_update(Relaxed, Relaxed, book);
        booked.map_err(|_| StopReason::EvaluationLimit)?;
        EVALUATIONS_HERE.set(EVALUATIONS_HERE.get() + count as u64);
        Ok(())
    }

    /// Books `work` before it is done, unless the run has to stop or the budget does not allow it. A call
    /// may read the clock, so it should stand for a microsecond or more.
    pub fn spend(&self, work: u64) -> Result<(), Halt> {
        match self.cutoff.check() {
            // A short input is read however little time there is, so that the error can give its degree.
            Err(Alarm::Late) if self.work().saturating_add(work) < Cutoff::PERIOD => {}
            outcome => outcome?,
        }
        let most = self.most_work.load(Relaxed);
        let book = |used: u64| Some(used.saturating_add(work)).filter(|&total| total <= most);
        self.work.fetch_update(Relaxed, Relaxed, book).map(drop).map_err(|_| Halt::OverBudget)
    }

    /// Says how many bytes of the limit on memory, if there is one, are left for what the form may yet build.
    pub fn leave_room(&self, bytes: u64) {
        self.cutoff.room.iter().for_each(|room| room.store(bytes, Relaxed));
    }

    /// Books work that has been done, whatever the budget.
    pub fn note(&self, work: u64) {
        self.work.fetch_add(work, Relaxed);
    }

    /// The result of `job`, or `None` if it takes more than a `budget` of work. A budget inside another gets
    /// at most what that one has left. Only one thread may set budgets.
    pub fn within<V>(
        &self,
        budget: u64,
        job: impl FnOnce() -> Result<V, Halt>,
    ) -> Result<Option<V>, Halt> {
        let (outer, own) = (self.most_work.load(Relaxed), self.work().saturating_add(budget));
        self.most_work.store(own.min(outer), Relaxed);
        let outcome = self.interruptible(job);
        self.most_work.store(outer, Relaxed);
        match outcome {
            Err(Halt::OverBudget) if own < outer => {
                // How much was booked before the refusal depends on the threads, and nothing else may.
                self.work.store(own, Relaxed);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// Runs `job` so that the time limit and the token stop it even inside an arithmetic operation.
    pub fn interruptible<V>(&self, job: impl FnOnce() -> Result<V, Halt>) -> Result<V, Halt> {
        self.cutoff.run(job)?
    }

    pub fn evaluations(&self) -> u64 {
        self.evaluations.load(Relaxed)
    }

    pub fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }
}
