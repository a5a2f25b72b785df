//! Runs inside a step, on other polynomials whose roots give those that were asked for.

use super::run::Run;
use crate::enclosure::{Problem, Tier};
use crate::support::{Halt, Meter};

impl<W: Tier> Run<'_, W> {
    /// A meter with what is left of the limits. It has no budget, since nothing is cheaper than such a run.
    pub(super) fn inner_meter(&self) -> Meter {
        let (mut limits, meter) = (self.settings.options.limits.clone(), &self.problem.meter);
        limits.deduct(meter.elapsed(), meter.evaluations());
        Meter::start(limits)
    }

    /// Books what an inner run has used.
    pub(super) fn book(&self, inner: &Problem) -> Result<(), Halt> {
        self.problem.meter.note(inner.meter.work());
        self.problem.meter.charge(inner.meter.evaluations() as usize)
    }
}
