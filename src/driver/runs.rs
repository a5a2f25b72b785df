//! Several runs under one set of limits, for the questions that take more than one.

use super::options::Options;
use crate::answer::Roots;
use crate::arithmetic::Scalar;
use crate::enclosure::Evaluable;
use crate::support::{Error, Limits, Meter};

pub struct Runs<'a> {
    pub(super) options: &'a Options,
    pub meter: Meter,
}

impl<'a> Runs<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self { options, meter: Meter::start(options.limits.clone()) }
    }

    /// What is left of the limits.
    pub(super) fn limits(&self) -> Limits {
        let mut limits = self.options.limits.clone();
        limits.deduct(self.meter.elapsed(), self.meter.evaluations());
        limits
    }

    /// Solves `p` within what is left of the limits, after `change` has had the options.
    pub fn solve<T: Scalar>(
        &self,
        p: &impl Evaluable,
        change: &dyn Fn(&mut Options),
    ) -> Result<Roots<T>, Error> {
        let mut options = Options { limits: self.limits(), ..self.options.clone() };
        change(&mut options);
        let outcome = options.start::<T>(p, Vec::new());
        let report = outcome
            .as_ref()
            .map_or_else(|error| error.roots().map(Roots::report), |roots| Some(roots.report()));
        self.meter.charge(report.map_or(0, |report| report.evaluations() as usize))?;
        outcome
    }
}

/// The same error without the disks of a run, which are not those that the caller asked for.
pub fn without_disks(error: Error) -> Error {
    error.stop_reason().map_or(error, Error::Interrupted)
}
