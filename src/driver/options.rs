//! The options of a [`Solver`](crate::Solver), as the caller has set them.

use super::progress::Observers;
use crate::answer::{Goal, Region, checked_interval};
use crate::arithmetic::{Backend, HAS_CLOCK, Kind, Precision, in_default_mode};
use crate::plan::Method;
use crate::support::{Error, Limits, Workers};
use std::ops::RangeInclusive;

/// The most threads that can be asked for.
const MAX_THREADS: usize = 4096;
/// The range of [`Solver::precision_limit`].
const PRECISION_LIMITS: RangeInclusive<u32> = Precision::DOUBLE.bits()..=Precision::MAX.bits();

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub method: Method,
    pub digits: Option<u32>,
    pub is_isolating: bool,
    /// Whether distinct roots may share a disk in a window too.
    pub allows_shared_disks: bool,
    /// Whether the caller takes the answer in the narrowest scalar that an error has it in.
    pub takes_any_scalar: bool,
    /// Whether the caller takes an answer that has only the real roots in the `real_range`.
    pub may_skip_complex: bool,
    pub window: Option<Region>,
    pub real_range: Option<RangeInclusive<f64>>,
    pub precision_limit: Option<u32>,
    pub backend: Option<Backend>,
    pub threads: Option<usize>,
    pub limits: Limits,
    pub observers: Observers,
}

impl Options {
    /// Runs a job that is as much work as a flow search for `work` roots.
    pub fn with_workers<V: Send>(
        &self,
        work: u64,
        job: impl FnOnce(Workers) -> V + Send,
    ) -> Result<V, Error> {
        let (mut job, mut result) = (Some(job), None);
        self.on_pool(work, &mut |workers| result = job.take().map(|job| job(workers)))?;
        Ok(result.expect("`on_pool` calls the job once"))
    }

    /// This is not generic, so that `rayon` is instantiated once.
    fn on_pool(&self, work: u64, job: &mut (dyn FnMut(Workers) + Send)) -> Result<(), Error> {
        match self.threads {
            Some(threads @ 2..) if Workers::are_useful(work) => {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
                let pool = pool.map_err(|error| Error::Threads(error.to_string()))?;
                in_default_mode(|| {
                    pool.install(|| in_default_mode(|| job(Workers::for_degree(work))))
                });
            }
            Some(_) => job(Workers::ONE),
            None => job(Workers::for_degree(work)),
        }
        Ok(())
    }

    /// Checks the options that do not depend on the polynomial, and returns the back end.
    pub fn checked(&self) -> Result<Backend, Error> {
        if self.threads.is_some_and(|threads| !(1..=MAX_THREADS).contains(&threads)) {
            return Err(Error::InvalidOption(format!("ask for 1 to {MAX_THREADS} threads")));
        }
        if self.precision_limit.is_some_and(|bits| !PRECISION_LIMITS.contains(&bits)) {
            return Err(Error::InvalidOption("give a precision limit of 53 to 2^24 bits".into()));
        }
        if self.limits.time.is_some() && !HAS_CLOCK {
            return Err(Error::InvalidOption(
                "this target has no clock; limit the evaluations, and not the time".into(),
            ));
        }
        let backend = self.backend.unwrap_or_else(Backend::detect);
        if backend.is_available() { Ok(backend) } else { Err(Error::BackendUnavailable(backend)) }
    }

    /// Refuses a window, for the calls that are about all roots.
    pub fn check_no_window(&self) -> Result<(), Error> {
        self.window.as_ref().map_or(Ok(()), |_| Err(Error::NoWindowHere))
    }

    /// The part of the real axis whose roots are a full answer, if there is one.
    pub fn sufficient_range(&self) -> Option<[f64; 2]> {
        let range =
            self.real_range.as_ref().filter(|_| self.may_skip_complex && self.window.is_none())?;
        checked_interval(range).ok()
    }

    pub fn goal(&self, kind: Kind) -> Result<Goal, Error> {
        let range = self.real_range.as_ref().map(checked_interval).transpose()?;
        Ok(Goal::new(self.digits, kind)?.isolating(self.is_isolating).only_within(range))
    }
}
