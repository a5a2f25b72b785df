//! What is asked, and within which limits.

use crate::pointers::{borrowed, create, free, null};
use crate::region::Region;
use crate::status::{Status, guarded, refusal};
use allroots::{CancelToken, Error, Solver};
use std::ops::RangeInclusive;
use std::time::Duration;

/// The options of a run. By default it finds all roots to 12 digits, on all cores, and within the machine's memory.
#[derive(Clone, Default)]
pub struct Options {
    digits: Option<u32>,
    time: Option<Duration>,
    memory: Option<u64>,
    threads: Option<usize>,
    pub(crate) window: Option<allroots::Region>,
    pub(crate) real: Option<RangeInclusive<f64>>,
    token: CancelToken,
}

impl Options {
    pub(crate) fn solver(&self) -> Solver {
        let mut solver = Solver::new().cancel_token(self.token.clone());
        solver = self.digits.into_iter().fold(solver, Solver::digits);
        solver = self.time.into_iter().fold(solver, Solver::time_limit);
        solver = self.memory.into_iter().fold(solver, Solver::memory_limit);
        solver = self.threads.into_iter().fold(solver, Solver::threads);
        solver = self.window.clone().into_iter().fold(solver, Solver::window);
        self.real.clone().into_iter().fold(solver, Solver::only_real)
    }
}

unsafe fn change(
    options: *mut Options,
    edit: impl FnOnce(&mut Options) -> Result<(), Error>,
) -> Status {
    // SAFETY: The contract of this crate.
    guarded(|| edit(unsafe { options.as_mut() }.ok_or_else(null)?))
}

/// Makes the default options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_options_new(options: *mut *mut Options) -> Status {
    // SAFETY: The contract of this crate.
    unsafe { create(options, || Ok(Options::default())) }
}

/// Asks that each radius in the text be at most 10^-`digits` of its root, for up to a million digits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_options_set_digits(options: *mut Options, digits: u32) -> Status {
    let edit = |options: &mut Options| {
        options.digits = Some(digits);
        Ok(())
    };
    // SAFETY: The contract of this crate.
    unsafe { change(options, edit) }
}

/// Sets the most seconds, bytes and threads of each run. A 0 stands for the default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_options_set_limits(
    options: *mut Options,
    seconds: f64,
    bytes: u64,
    threads: usize,
) -> Status {
    let edit = |options: &mut Options| {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(refusal("the time limit is negative or NaN; give seconds, or 0 for none"));
        }
        options.time = Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds > 0.0);
        (options.memory, options.threads) =
            ((bytes > 0).then_some(bytes), (threads > 0).then_some(threads));
        Ok(())
    };
    // SAFETY: The contract of this crate.
    unsafe { change(options, edit) }
}

/// Asks only for the roots in a region, which is copied. One just outside is listed too if its disk meets the edge.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_options_set_window(
    options: *mut Options,
    window: *const Region,
) -> Status {
    // SAFETY: The contract of this crate.
    unsafe {
        change(options, |options| {
            borrowed(window).map(|window| options.window = Some(window.0.clone()))
        })
    }
}

/// Asks only for the real roots from `low` to `high`, which may be infinite. One just outside is listed too if its
/// disk reaches that interval.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_options_set_real(
    options: *mut Options,
    low: f64,
    high: f64,
) -> Status {
    let edit = |options: &mut Options| {
        let interval = (low <= high).then_some(low..=high);
        options.real = Some(interval.ok_or_else(|| {
            refusal("the interval is reversed or has NaN; give the lower end first")
        })?);
        Ok(())
    };
    // SAFETY: The contract of this crate.
    unsafe { change(options, edit) }
}

/// Stops every run with these options, now and later. Any thread may call it during a run, but not while the
/// options are being set or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_options_cancel(options: *const Options) -> Status {
    // SAFETY: The contract of this crate.
    guarded(|| unsafe { borrowed(options) }.map(|options| options.token.cancel()))
}

/// Frees options. A null pointer is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_options_free(options: *mut Options) {
    // SAFETY: The contract of this crate.
    unsafe { free(options) }
}
