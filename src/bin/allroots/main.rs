//! The command line of `allroots`. It uses only the library's public interface.

mod allocator;
mod arguments;
mod failure;
mod input;
mod launcher;
mod memory;
mod messages;
mod output;
mod progress;
mod questions;
mod ranks;
mod signals;
mod source;
mod staging;
mod stores;
mod threads;
mod values;
#[cfg(feature = "mpi")]
mod world;

use allroots::io::Listing;
use allroots::{BigFloat, DoubleDouble, Error, Evaluable, Roots, Scalar, Solver, StopReason};
use arguments::{Arguments, Command, ListOptions};
use clap::Parser;
use failure::{Code, Failure, say};
use input::{Subject, with_subject};
use output::Destination;
use progress::Bar;
use questions::{Question, WithMultipliers};
use ranks::Ranks;
use source::is_standard_stream;
use std::any::TypeId;
use std::path::Path;
use std::process::ExitCode;

fn main() -> ExitCode {
    signals::survive_file_size_limit();
    let mut ranks = Ranks::default();
    let outcome = start(&mut ranks).and_then(|arguments| run(&arguments, &mut ranks));
    ranks.leave(outcome)
}

/// Reads the arguments and, for a run with a store, joins the other ranks.
fn start(ranks: &mut Ranks) -> Result<Arguments, Failure> {
    let mut arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => return Err(ranks.refuse_arguments(error)),
    };
    memory::set_limit(&arguments);
    if arguments.solving.store.is_some() {
        ranks.join()?;
    }
    if ranks.is_helper() {
        let output = &mut arguments.output;
        (output.output, output.format, output.plot, output.quiet) = (None, None, None, true);
    }
    Ok(arguments)
}

fn run(arguments: &Arguments, ranks: &mut Ranks) -> Result<(), Failure> {
    threads::start(arguments.solving.threads)?;
    let (store, digits) = (arguments.solving.store.as_deref(), arguments.solving.digits);
    let question = Question::of(arguments)?;
    let (problem, list) = match &arguments.command {
        Command::Problem(problem) => (problem, None),
        _ if store.is_some() => {
            return Err(Failure::bad_input(
                "only a command that finds roots fills a store; leave out --store",
            ));
        }
        Command::Verify { approximations, list, problem } => {
            (problem, Some((approximations.as_path(), list)))
        }
        Command::Export { directory, re, im } => {
            return stores::export(directory, (re, im), arguments);
        }
    };
    let mut inputs: Vec<_> = problem.file().into_iter().chain(list.map(|(path, _)| path)).collect();
    if inputs.iter().filter(|path| is_standard_stream(path)).count() > 1 {
        return Err(Failure::bad_input(
            "only one of the two files can be standard input; name the other",
        ));
    }
    if let Some(store) = store {
        ranks.check_input(inputs.iter().any(|path| is_standard_stream(path)))?;
        inputs.push(store);
    }
    let destination =
        Destination::open(&arguments.output, if store.is_some() { 0 } else { digits }, &inputs)?;
    let subject = problem.load(arguments.output.quiet)?;
    // A store knows an expression by its coefficients, wherever it has them. An uncertainty is about those too.
    let wants_coefficients = store.is_some() || question.uncertainty.is_some();
    let subject = wants_coefficients.then(|| subject.multiplied_out()).flatten().unwrap_or(subject);
    let job = Job { arguments, question, subject, destination, prints_roots: list.is_none() };
    if arguments.output.real && !with_subject!(&job.subject, p => Evaluable::is_real(p)) {
        return Err(Failure::bad_input(
            "roots can be proved real only if the coefficients are; leave out --real",
        ));
    }
    if let Some(region) = arguments.output.count {
        return job.count(&region.into());
    }
    match (list, store, digits) {
        (Some(list), _, ..=13) => job.verify::<f64>(list),
        (Some(list), _, _) => job.verify::<BigFloat>(list),
        (None, Some(store), ..=15) => job.fill::<f64>(store, ranks),
        (None, Some(store), ..=30) => job.fill::<DoubleDouble>(store, ranks),
        (None, Some(store), _) => job.fill::<BigFloat>(store, ranks),
        (None, None, ..=15) => job.solve::<f64>(),
        (None, None, ..=30) => job.solve::<DoubleDouble>(),
        (None, None, _) => job.solve::<BigFloat>(),
    }
}

struct Job<'a> {
    arguments: &'a Arguments,
    question: Question,
    subject: Subject,
    destination: Destination,
    /// Whether the roots go to standard output unless a file is named.
    prints_roots: bool,
}

impl Job<'_> {
    /// Calls `work` with a solver whose progress is shown.
    fn with_solver<T: Scalar, V>(&self, work: impl FnOnce(Solver<T>) -> V) -> V {
        let (options, bar) = (&self.arguments.solving, Bar::new(!self.arguments.output.quiet));
        let mut solver = Solver::new()
            .digits(options.digits)
            .isolate(options.isolate)
            .method(options.method)
            .observer(bar.observer(options.store.is_some() && !self.arguments.output.quiet));
        if let Some(bytes) = options.memory {
            solver = solver.memory_limit(memory::for_library(bytes));
        }
        if let Some(limit) = options.time_limit {
            solver = solver.time_limit(limit);
        }
        if let Some(bits) = options.precision_limit {
            solver = solver.precision_limit(bits);
        }
        // A store and a verification are about all roots.
        if self.arguments.output.real && self.prints_roots && options.store.is_none() {
            solver = solver.only_real(self.real_range());
        }
        work(solver.scalar())
    }

    /// Coefficients have no limits of range, so they get a turn where a formula fell short for no limit of the user's.
    fn second_form(&self, error: &Error) -> Option<Subject> {
        match error.stop_reason() {
            Some(StopReason::TimeLimit | StopReason::MemoryLimit | StopReason::Cancelled) => None,
            _ => self.subject.multiplied_out(),
        }
    }

    fn solve<T: Scalar>(self) -> Result<(), Failure> {
        let error = match self.roots::<T>() {
            Ok(roots) => return self.deliver(&roots, None),
            Err(error) => error,
        };
        if let Some(subject) = self.second_form(&error) {
            return Job { subject, ..self }.solve::<T>();
        }
        if let Error::Interrupted(StopReason::OutOfRange | StopReason::NotSeparated) = error
            && TypeId::of::<T>() != TypeId::of::<BigFloat>()
        {
            return self.solve::<BigFloat>();
        }
        let Error::Incomplete(incomplete) = &error else { return Err(error.into()) };
        match (error.stop_reason(), incomplete.roots_in::<BigFloat>(), incomplete.roots_in::<T>()) {
            (Some(StopReason::OutOfRange | StopReason::NotSeparated), Some(roots), _) => {
                return self.deliver(roots, None);
            }
            (_, _, Some(roots)) if self.arguments.output.partial => {
                match self.destination.write(&Listing::all(roots), true) {
                    Ok(()) | Err(Failure::ClosedPipe) => {}
                    failure => return failure,
                }
            }
            _ => {}
        }
        Err(error.into())
    }

    fn verify<T: Scalar>(self, (path, options): (&Path, &ListOptions)) -> Result<(), Failure> {
        let digits = self.arguments.solving.digits;
        let (points, lines) = input::read_points::<T>(
            path,
            options,
            64 + digits * 10 / 3,
            self.arguments.output.quiet,
        )?;
        let verification = match self.with_solver::<T, _>(
            |solver| with_subject!(&self.subject, p => solver.verify(p, &points)),
        ) {
            Err(error)
                if matches!(
                    error.stop_reason(),
                    Some(StopReason::OutOfRange | StopReason::NotSeparated)
                ) && !is_standard_stream(path)
                    && TypeId::of::<T>() != TypeId::of::<BigFloat>() =>
            {
                return self.verify::<BigFloat>((path, options));
            }
            outcome => outcome?,
        };
        if !verification.is_proved() {
            return Err(Failure::Error(
                Code::Mismatch,
                messages::faults(&verification, &lines, digits),
            ));
        }
        let accuracy = match verification.digits() {
            digits if digits.is_finite() => format!("each to at least {} digits", digits.floor()),
            _ => "exactly".into(),
        };
        self.deliver(
            verification.roots(),
            Some(format!("Proved: the list has all {} roots, {accuracy}.", points.len())),
        )
    }

    /// Writes a full answer, and then the summary.
    fn deliver<T: Scalar>(self, roots: &Roots<T>, summary: Option<String>) -> Result<(), Failure> {
        let options = &self.arguments.output;
        let listing = if options.real {
            Listing::real_in(roots, self.real_range())?
        } else {
            Listing::all(roots)
        };
        let summary =
            (!options.quiet).then(|| summary.unwrap_or_else(|| self.summary(roots, &listing)));
        let may_print = self.prints_roots || options.output.is_some() || options.format.is_some();
        match &self.subject {
            Subject::Periodic(family) if self.question.has_multipliers => {
                self.destination.write(&WithMultipliers(&listing, family), may_print)
            }
            _ => self.destination.write(&listing, may_print),
        }?;
        summary.into_iter().for_each(say);
        Ok(())
    }
}
