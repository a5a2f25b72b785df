//! Puts a question to the library, and writes its answer.

use crate::arguments::{Arguments, ListOptions, Problem};
use crate::failure::{Code, Failure, note_step, say};
use crate::input::Points;
use crate::messages;
use crate::output::{Destination, WithMultipliers};
use crate::progress::Bar;
use allroots::families::PeriodicPoints;
use allroots::io::Listing;
use allroots::{AnswerVisitor, BigCount, Error, Input, Question, Region, Roots, Scalar, Solver};
use std::ops::RangeInclusive;
use std::path::Path;

pub struct Job<'a> {
    pub arguments: &'a Arguments,
    pub problem: &'a Problem,
    pub solver: Solver,
    pub input: Input,
    pub destination: Destination,
}

impl Job<'_> {
    /// Calls `work` with the question, and shows its progress.
    pub fn ask<V>(&self, work: impl FnOnce(Question) -> V) -> V {
        let (output, has_store) = (&self.arguments.output, self.arguments.solving.store.is_some());
        let bar = Bar::new(!output.quiet);
        let explain = output.explain.then(|| bar.step_observer());
        let solver = self.solver.clone().observer(bar.observer(has_store && !output.quiet));
        let solver = solver.step_observer(move |step| {
            note_step(step);
            explain.iter().for_each(|explain| explain(step));
        });
        work(self.problem.question(&solver, &self.input))
    }

    pub fn write_problem(&mut self, counted: Option<&Region>) -> Result<(), Failure> {
        let solver = counted.cloned().into_iter().fold(self.solver.clone(), Solver::window);
        let range = self.arguments.output.real.then(|| self.real_range());
        let solver = range.into_iter().fold(solver, Solver::only_real);
        self.destination.write_problem(&self.problem.question(&solver, &self.input))
    }

    fn real_range(&self) -> RangeInclusive<f64> {
        self.arguments.output.range.clone().unwrap_or(f64::NEG_INFINITY..=f64::INFINITY)
    }

    pub fn solve(mut self) -> Result<(), Failure> {
        if self.arguments.output.real {
            self.solver = self.solver.clone().only_real(self.real_range());
        }
        match self.ask(|question| question.roots()) {
            Ok(answer) => answer.visit(Delivery { job: self, verdict: None }),
            Err(Error::Incomplete(incomplete)) if self.arguments.output.partial => {
                match incomplete.answer().visit(Partial(self.destination)) {
                    Ok(()) | Err(Failure::ClosedPipe) => Err(Error::Incomplete(incomplete).into()),
                    failure => failure,
                }
            }
            Err(error) => Err(error.into()),
        }
    }

    pub fn verify(mut self, path: &Path, options: &ListOptions) -> Result<(), Failure> {
        let points = Points::read(path, options, &mut self.solver, self.arguments.output.quiet)?;
        let verdict = self
            .ask(|question| question.verify(&points.list))
            .map_err(|error| points.failure(error))?;
        if !verdict.is_proved {
            let (mismatches, lines) = (&verdict.mismatches[..], points.list.lines());
            let faults =
                messages::Faults { mismatches, lines, digits: self.arguments.solving.digits };
            return Err(Failure::Error(Code::Mismatch, verdict.answer.visit(faults)));
        }
        let accuracy = match verdict.digits {
            digits if digits.is_finite() => format!("each to at least {} digits", digits.floor()),
            _ => "exactly".into(),
        };
        let summary = format!("Proved: the list has all {} roots, {accuracy}.", points.list.len());
        verdict.answer.visit(Delivery { job: self, verdict: Some(summary) })
    }

    pub fn count(self, region: &Region) -> Result<(), Failure> {
        let count = self.ask(|question| question.big_count(region))?;
        self.destination.write(&count, true)?;
        let BigCount { inside, on, outside, undecided, .. } = count;
        if undecided.bits() > 0 {
            let remedy = match self.problem.uncertainty() {
                Some(_) => "a smaller --uncertainty may decide them",
                None => "only exact rational coefficients can show that a root is on it",
            };
            let message = format!(
                "{undecided} of the roots are undecided, since their disks meet the boundary; {remedy}"
            );
            return Err(Failure::Error(Code::Incomplete, message));
        }
        if !self.arguments.output.quiet {
            let [inside, on, outside] = [inside, on, outside].map(messages::briefly);
            say(format_args!(
                "Proved: {inside} inside, {on} on the boundary and {outside} outside."
            ));
        }
        Ok(())
    }

    fn summary<T: Scalar>(&self, roots: &Roots<T>, listing: &Listing<T>) -> String {
        let (output, digits) =
            (&self.arguments.output, messages::to_digits(self.arguments.solving.digits));
        let accuracy = match (self.problem.uncertainty(), &output.range) {
            (Some(_), _) => "for every polynomial within the uncertainty".into(),
            (None, Some(_)) => {
                let count: u64 = listing.disks().iter().map(|root| root.multiplicity()).sum();
                format!("the {count} real in or next to the range {digits}")
            }
            (None, None) if output.real && listing.disks().is_empty() => "so none is listed".into(),
            (None, None) if output.real => format!("the real ones {digits}"),
            (None, None) if self.problem.is_exact() => {
                format!("each of exactly this type and {digits}")
            }
            (None, None) => digits,
        };
        match roots.count() {
            _ if roots.real_range().is_some() => messages::real_summary(
                roots,
                listing.disks(),
                output.range.is_some(),
                self.arguments.solving.digits,
            ),
            0 if roots.window().is_some() => {
                format!(
                    "Proved: no root {}is in the window.",
                    if self.problem.is_exact() { "of exactly this type " } else { "" }
                )
            }
            0 if self.problem.is_exact() => "Proved: no root has exactly this type.".into(),
            _ => messages::summary(roots, &accuracy),
        }
    }
}

/// Writes a full answer, and then the summary.
struct Delivery<'a> {
    job: Job<'a>,
    /// The summary of a list that was checked. Its roots are printed only if that is asked.
    verdict: Option<String>,
}

impl AnswerVisitor for Delivery<'_> {
    type Output = Result<(), Failure>;

    fn visit<T: Scalar>(self, roots: &Roots<T>) -> Self::Output {
        let Self { job, verdict } = self;
        let options = &job.arguments.output;
        let listing = if options.real {
            Listing::real_in(roots, job.real_range())?
        } else {
            Listing::all(roots)
        };
        let may_print = verdict.is_none() || options.output.is_some() || options.format.is_some();
        let summary =
            (!options.quiet).then(|| verdict.unwrap_or_else(|| job.summary(roots, &listing)));
        match *job.problem {
            Problem::Periodic { period, c, multiplier: true, .. } => {
                let family = PeriodicPoints::new(c, period)?;
                job.destination.write(&WithMultipliers(&listing, &family), may_print)
            }
            _ => job.destination.write(&listing, may_print),
        }?;
        summary.into_iter().for_each(say);
        Ok(())
    }
}

/// Writes the disks of a run that fell short.
struct Partial(Destination);

impl AnswerVisitor for Partial {
    type Output = Result<(), Failure>;

    fn visit<T: Scalar>(self, roots: &Roots<T>) -> Self::Output {
        self.0.write(&Listing::all(roots), true)
    }
}
