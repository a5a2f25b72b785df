//! Lets a time limit or a cancellation end a computation from inside an arithmetic operation.
//!
//! One evaluation at a million digits can take minutes, and arithmetic has no way to return an error. So
//! long loops call [`checkpoint`], which unwinds to the [`Cutoff::run`] around them once it is time to stop.
//! Nothing that was half computed survives that. A program that is built with `panic = "abort"` cannot
//! unwind, and stops only between evaluations.

use super::clock::Instant;
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

/// When to stop. The default never does.
#[derive(Clone, Debug, Default)]
pub struct Cutoff {
    pub deadline: Option<Instant>,
    pub cancelled: Option<Arc<AtomicBool>>,
    /// The bytes that are left for [claims](super::Claim).
    pub room: Option<Arc<AtomicU64>>,
}

/// Why a [`Cutoff`] stopped its work.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Alarm {
    Cancelled,
    Late,
    /// A claim found no room.
    Full,
}

impl Alarm {
    /// Unwinds to the cutoff, where that is possible.
    pub(super) fn raise(self) {
        if cfg!(panic = "unwind") && !std::thread::panicking() {
            resume_unwind(Box::new(self));
        }
    }
}

thread_local! {
    static CURRENT: RefCell<Cutoff> = const { RefCell::new(Cutoff::NONE) };
    static UNCHECKED_WORK: Cell<u64> = const { Cell::new(0) };
}

/// Puts the outer cutoff back, also while unwinding.
struct Outer(Cutoff);

impl Drop for Outer {
    fn drop(&mut self) {
        CURRENT.set(std::mem::take(&mut self.0));
    }
}

impl Cutoff {
    /// The cutoff that never stops anything.
    pub const NONE: Self = Self { deadline: None, cancelled: None, room: None };

    /// The clock and the flag are read after about so many nanoseconds of work.
    pub const PERIOD: u64 = 1 << 17;

    /// Lets this thread work for a whole period before its next check.
    pub fn begin_period() {
        UNCHECKED_WORK.set(0);
    }

    /// The cutoff that this thread is under.
    pub fn current() -> Self {
        CURRENT.with_borrow(Self::clone)
    }

    /// Whether it is time to stop.
    pub fn check(&self) -> Result<(), Alarm> {
        if self.cancelled.as_ref().is_some_and(|flag| flag.load(Relaxed)) {
            Err(Alarm::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Alarm::Late)
        } else {
            Ok(())
        }
    }

    /// The result of `job`, unless this cutoff stops it. It takes the place of any outer cutoff.
    pub fn run<V>(&self, job: impl FnOnce() -> V) -> Result<V, Alarm> {
        catch_unwind(AssertUnwindSafe(|| self.extend_to(job))).map_err(|cause| {
            cause.downcast::<Alarm>().map_or_else(|panic| resume_unwind(panic), |alarm| *alarm)
        })
    }

    /// Runs `job` under this cutoff, and lets an alarm unwind further. That is for a thread that helps
    /// another, which is in [`run`](Self::run).
    pub fn extend_to<V>(&self, job: impl FnOnce() -> V) -> V {
        let _outer = self.install();
        job()
    }

    /// It is not generic, so that it is compiled once.
    fn install(&self) -> Outer {
        Outer(CURRENT.replace(self.clone()))
    }
}

/// Notes about so many nanoseconds of `work`, and unwinds if the cutoff of this thread says to stop.
#[inline]
pub fn checkpoint(work: u64) {
    let unchecked = UNCHECKED_WORK.get().saturating_add(work);
    UNCHECKED_WORK.set(unchecked);
    if unchecked >= Cutoff::PERIOD {
        consult_cutoff();
    }
}

#[cold]
fn consult_cutoff() {
    UNCHECKED_WORK.set(0);
    // A destructor may compute after the thread's own variables are gone.
    if let Ok(Err(alarm)) = CURRENT.try_with(|cutoff| cutoff.borrow().check()) {
        alarm.raise();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cancelled() -> Cutoff {
        Cutoff { cancelled: Some(Arc::new(true.into())), ..Cutoff::NONE }
    }

    #[test]
    fn an_alarm_ends_the_work_within_one_period() {
        let mut done = 0;
        let work = || {
            for _ in 0..4 * Cutoff::PERIOD {
                checkpoint(1);
                done += 1;
            }
        };
        assert_eq!(cancelled().run(work), Err(Alarm::Cancelled));
        assert!(done < Cutoff::PERIOD);
        let late = Cutoff { deadline: Some(Instant::now()), ..Cutoff::NONE };
        assert_eq!(late.run(|| checkpoint(Cutoff::PERIOD)), Err(Alarm::Late));
    }

    #[test]
    fn an_inner_cutoff_replaces_the_outer_one_until_it_ends() {
        let mut inner = Err(Alarm::Late);
        let outer = cancelled().run(|| {
            inner = Cutoff::NONE.run(|| checkpoint(Cutoff::PERIOD));
            checkpoint(Cutoff::PERIOD);
        });
        assert_eq!((inner, outer), (Ok(()), Err(Alarm::Cancelled)));
        assert_eq!(Cutoff::current().check(), Ok(()));
    }

    #[test]
    fn a_panic_is_no_alarm() {
        let outcome = catch_unwind(|| Cutoff::NONE.run(|| resume_unwind(Box::new(7))));
        assert_eq!(outcome.map(|_: Result<(), _>| ()).unwrap_err().downcast_ref(), Some(&7));
    }
}
