//! The loop of a run: ask the planner for a step, and take it within its budget.

use super::ending::AnyEnded;
use super::run::Run;
use super::settings::Settings;
use crate::arithmetic::{Kind, Multiple, Precision};
use crate::enclosure::{ExactPoint, Problem, Tier};
use crate::plan::{Outcome, Planner, Step};
use crate::support::{Error, Halt, StopReason, Workers};

/// Looks for all roots, from the `given` points on.
pub fn drive<'a>(
    problem: &'a Problem,
    settings: &'a Settings,
    given: &'a [ExactPoint],
    workers: Workers,
) -> Result<AnyEnded<'a>, Error> {
    let mut planner = Planner::default();
    let mut run = Run::new(problem, settings, given, workers);
    // Only the degree of a formula or an evaluator can turn out to be another than was stated.
    let first = run.begin().map(|()| match settings.first_step {
        Some(step) if settings.start.is_list => Some(step),
        _ => planner.next(&run.situation()),
    });
    let mut step = match first.and_then(|first| run.take_steps(first, &mut planner)) {
        Ok(Some(step)) => step,
        outcome => return run.end(outcome.map(drop)).map(AnyEnded::DoubleDouble),
    };
    let mut run: Run<Multiple> = run.widened(step.precision);
    // The planner raises the precision only up to its limit.
    loop {
        match run.take_steps(Some(step), &mut planner) {
            Ok(Some(next)) => (run, step) = (run.widened(next.precision), next),
            outcome => return run.end(outcome.map(drop)).map(AnyEnded::Multiple),
        }
    }
}

impl<W: Tier> Run<'_, W> {
    /// Takes steps until the run ends, or until one is returned that needs more precision than its disks have.
    fn take_steps(
        &mut self,
        mut next: Option<Step>,
        planner: &mut Planner,
    ) -> Result<Option<Step>, Halt> {
        // Each step uses up a row of the table in some precision, gains roots, or raises its own price.
        while let Some(step) = next {
            if step.precision > self.precision() {
                debug_assert!(
                    W::KIND == Kind::Multiple || step.precision >= Precision::LEAST_MULTIPLE
                );
                self.check_degree()?;
                self.check_memory_in(step.precision, 0)?;
                return Ok(Some(step));
            }
            let outcome = self.take_within_budget(&step)?;
            if step.ends_run(outcome) {
                break;
            }
            let situation = self.situation();
            planner.record(&step, outcome, &situation);
            next = planner.next(&situation);
        }
        self.check_degree().map(|()| None)
    }

    fn take_within_budget(&mut self, step: &Step) -> Result<Outcome, Halt> {
        let meter = &self.problem.meter;
        self.settings.share_out_memory(self.problem, step.precision, self.workers.threads())?;
        self.journal.begin_step(self.found.root_count());
        let budget = if step.has_budget_per_root() { u64::MAX } else { step.budget() as u64 };
        let outcome = match meter.within(budget, || self.take(step)) {
            Ok(outcome) => Ok(outcome.unwrap_or(Outcome::GaveUp)),
            // Another way may get past these. Values that are all rounding error can have a derivative of 0.
            Err(Halt::Stopped(reason @ (StopReason::Stalled | StopReason::NotANumber))) => {
                self.notes.failure = Some(reason);
                Ok(Outcome::Failed)
            }
            Err(halt) => Err(halt),
        };
        let has_finished = matches!(outcome, Ok(Outcome::Finished));
        self.journal.end_step((step.name, step.reason), has_finished, self.found.root_count());
        outcome
    }
}
