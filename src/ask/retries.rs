//! The one ladder of retries: the scalar that the digits need, then `BigFloat`, then the other form of the input.

use super::answer::Answer;
use super::input::{Input, Kind};
use crate::answer::{Roots, StepReport};
use crate::arithmetic::{BigFloat, DoubleDouble, Kind as ScalarKind, Scalar};
use crate::driver::Solver;
use crate::support::{Error, Incomplete, StopReason};
use std::time::Duration;

/// Several runs under one set of limits.
pub(super) struct Attempts {
    /// Its limits are what is left.
    pub solver: Solver,
    /// The steps of the runs that fell short.
    pub steps: Vec<StepReport>,
}

/// Whether a wider scalar would hold the answer.
fn needs_wider_scalar(error: &Error) -> bool {
    matches!(error.stop_reason(), Some(StopReason::OutOfRange | StopReason::NotSeparated))
}

/// The whole answer, if the run has it and only its scalar fell short.
pub(super) fn full_answer(error: Error) -> Result<Answer, Error> {
    fn take<T: Scalar>(incomplete: &mut Incomplete) -> Option<Roots<T>> {
        let mut roots = incomplete.take(|roots: &Roots<T>| roots.is_proved())?;
        roots.report_mut().stop_reason = StopReason::Complete;
        Some(roots)
    }
    let is_narrow = needs_wider_scalar(&error);
    let Error::Incomplete(mut incomplete) = error else { return Err(error) };
    // An answer in double-double is the full one only if there is no wider one.
    let answer = match incomplete.roots_in::<BigFloat>() {
        _ if !is_narrow => None,
        Some(_) => take::<BigFloat>(&mut incomplete).map(Answer::from),
        None => take::<DoubleDouble>(&mut incomplete).map(Answer::from),
    };
    answer.ok_or(Error::Incomplete(incomplete))
}

impl Attempts {
    pub fn new(solver: &Solver) -> Self {
        Self { solver: solver.clone(), steps: Vec::new() }
    }

    /// Makes one attempt, and takes what it used off the limits.
    fn make<V>(&mut self, job: impl FnOnce(&Solver) -> Result<V, Error>) -> Result<V, Error> {
        self.solver.spending(job).inspect_err(|error| {
            let report = error.roots().map(Roots::report);
            let evaluations = report.map_or(0, |report| report.evaluations());
            self.solver.options.limits.deduct(Duration::ZERO, evaluations);
            self.steps.extend(report.into_iter().flat_map(|report| report.steps()));
        })
    }

    /// The coefficients of an input that is kept as a formula, if they can be had.
    pub fn multiplied_out(&mut self, input: &Input) -> Result<Option<Input>, Error> {
        let Kind::Expandable(multiply_out) = &input.kind else { return Ok(None) };
        match self.solver.within_limits(&**multiply_out)? {
            Err(error @ Error::Interrupted(_)) => Err(error),
            outcome => Ok(outcome.ok().map(Input::from)),
        }
    }

    /// Climbs the ladder from a scalar of that kind, until `job` succeeds or nothing is left that could help it.
    pub fn climb<V>(
        &mut self,
        input: &Input,
        scalar: ScalarKind,
        job: &dyn Fn(&Solver, &Input, ScalarKind) -> Result<V, Error>,
    ) -> Result<V, Error> {
        let error = match self.make(|solver| job(solver, input, scalar)) {
            Err(error) if !error.stop_reason().is_some_and(StopReason::is_interruption) => error,
            outcome => return outcome,
        };
        if needs_wider_scalar(&error) && scalar != ScalarKind::Multiple {
            return self.climb(input, ScalarKind::Multiple, job);
        }
        // Coefficients have no limits of range, and show every multiplicity.
        match self.multiplied_out(input)? {
            Some(coefficients) => self.climb(&coefficients, scalar, job),
            None => Err(error),
        }
    }
}
