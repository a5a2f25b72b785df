//! The end of a run: why it fell short if it did, and what goes to the gate.

use super::conclude::{RunEnd, conclude};
use super::diagnose;
use super::found_roots::FoundRoots;
use super::parts::SettledDisks;
use super::progress::Journal;
use super::run::{RealRoots, Run};
use crate::answer::{Phase, Roots};
use crate::arithmetic::{DoubleDouble, Multiple, Precision, Scalar, nearest};
use crate::enclosure::Tier;
use crate::plan::Method;
use crate::proof::Symmetry;
use crate::search::Log;
use crate::support::{Error, Halt, StopReason, Workers};

/// A run that has ended. `end` has all its disks but the settled ones.
pub struct Ended<'a, W: Scalar> {
    pub end: RunEnd<'a, W>,
    pub settled: SettledDisks,
    journal: Journal<'a>,
    /// The real roots, if they are the answer.
    real_roots: Option<Box<RealRoots>>,
}

/// A run that has ended, in whichever scalar it got to.
pub enum AnyEnded<'a> {
    DoubleDouble(Ended<'a, DoubleDouble>),
    Multiple(Ended<'a, Multiple>),
}

impl<'a, W: Tier> Run<'a, W> {
    pub(super) fn end(mut self, outcome: Result<(), Halt>) -> Result<Ended<'a, W>, Error> {
        let stop = match outcome {
            Err(Halt::Failed(error)) => return Err(*error),
            outcome => outcome.err().and_then(|halt| halt.reason()),
        };
        let (problem, settings, stated) = (self.problem, self.settings, self.problem.stated_degree);
        if self.found.pending.symmetry().is_none() && problem.is_real {
            self.found.pending = self.found.pending.with_symmetry(Symmetry::of(problem));
        }
        let (found, bits) = (&self.found, self.journal.report.highest_precision());
        let (count, is_secular) = (found.root_count(), self.notes.has_secular_disks);
        let real_roots = self.notes.real_roots.take().filter(|real| real.is_finished);
        let shortfall =
            match stop.or(self.notes.failure.filter(|_| is_secular || count < found.degree)) {
                Some(reason) => reason,
                None if is_secular => StopReason::PrecisionLimit { bits },
                None if count >= found.degree || real_roots.is_some() => StopReason::Stalled,
                None if matches!(settings.start.method, Method::Circle(_))
                    && found.unproved.is_empty() =>
                {
                    StopReason::StartsExhausted
                }
                None => {
                    let unproved: Vec<_> = found.unproved.iter().take(32).map(nearest).collect();
                    diagnose::stall(problem, &unproved, bits)
                        .or_else(|halt| halt.reason().ok_or(halt))?
                }
            };
        if !is_secular {
            self.journal.enter(Phase::Merge, count);
        }
        let has_root_outside = || {
            let disk = problem.stated_disk();
            disk.is_some()
                && found.pending.hulls().iter().any(|hull| diagnose::is_outside(disk, hull))
        };
        let objection = if found.degree != stated {
            Some(diagnose::degree_objection(problem, found.degree, count))
        } else if has_root_outside() {
            Some(StopReason::RootOutsideDisk)
        } else if is_secular {
            stop.filter(|reason| reason.is_interruption())
        } else {
            // An answer that was not refined in its scalar is not what was asked for.
            stop.filter(|_| settings.answer > Precision::DOUBLE)
        };
        if !is_secular {
            let settled = found.settled.parts().map(|part| part.summary.fine_count).sum::<u64>();
            let raised = &mut self.journal.report.raised_roots;
            *raised = stated.min(*raised + settled + found.pending.fine_root_count());
        }
        let FoundRoots { degree, settled, pending: disks, .. } = self.found;
        // To isolate, an answer in multiple precision takes all the bits that were used.
        let answer = if settings.goal.is_isolating() {
            disks.precision().max(settings.answer)
        } else if objection.is_some_and(|reason| reason.is_interruption()) {
            // Disks that were stopped early are not padded with zeros to the length that was asked.
            disks.precision().max(Precision::LEAST_MULTIPLE).min(settings.answer)
        } else {
            settings.answer
        };
        let end =
            RunEnd { problem, goal: settings.goal, disks, degree, answer, shortfall, objection };
        Ok(Ended { end, settled, journal: self.journal, real_roots })
    }
}

impl<'a, W: Scalar> Ended<'a, W> {
    /// Passes all disks through the gate, and narrows them to `T`.
    pub(super) fn answer<T: Scalar>(self, workers: Workers) -> Result<Roots<T>, Error> {
        let mut finish = self.journal.finisher();
        match self.real_roots {
            Some(real) => real.answer(self.end.problem, self.end.goal, finish()),
            None => conclude(self.end, self.settled, workers, &mut finish),
        }
    }

    /// The parts, and the call that ends the report.
    pub fn into_parts(
        self,
    ) -> (RunEnd<'a, W>, SettledDisks, impl FnMut() -> crate::answer::Report + 'a) {
        (self.end, self.settled, self.journal.finisher())
    }
}
