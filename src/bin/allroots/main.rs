//! The command line of `allroots`. It uses only the library's public interface.

mod allocator;
mod arguments;
mod conflicts;
mod failure;
mod input;
mod job;
mod launcher;
mod memory;
mod messages;
mod output;
mod progress;

mod ranks;
mod rows;
mod signals;
mod source;
mod staging;
mod stores;
mod threads;
mod values;
mod window;
#[cfg(feature = "mpi")]
mod world;

use allroots::Solver;
use arguments::{Arguments, Command};
use clap::Parser;
use failure::Failure;
use job::Job;
use output::Destination;
use ranks::Ranks;
use source::is_standard_stream;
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
        (output.output, output.format, output.plot) = (None, None, None);
        (output.problem_file, output.quiet, output.explain) = (None, true, false);
    }
    Ok(arguments)
}

fn run(arguments: &Arguments, ranks: &mut Ranks) -> Result<(), Failure> {
    // Otherwise the library starts threads only for a run that gains by them.
    if arguments.solving.threads.is_some() || arguments.solving.store.is_some() {
        threads::start(arguments.solving.threads)?;
    }
    let (store, digits) = (arguments.solving.store.as_deref(), arguments.solving.digits);
    conflicts::check(arguments)?;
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
        Command::Export { directory } => return stores::export(directory, arguments),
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
    let window = arguments.window.region()?;
    let destination =
        Destination::open(&arguments.output, if store.is_some() { 0 } else { digits }, &inputs)?;
    let mut solver = window.clone().into_iter().fold(solver(arguments), Solver::window);
    let region = match arguments.output.count.map(|name| (name.region(), window)) {
        None => None,
        Some((Some(region), None) | (None, Some(region))) => Some(region),
        Some((Some(_), Some(_))) => {
            return Err(Failure::bad_input(
                "a count is for one region; use --count window, or leave out the window",
            ));
        }
        Some((None, None)) => {
            return Err(Failure::bad_input(
                "--count window needs a window; give --re and --im, or --center and --radius",
            ));
        }
    };
    if problem.has_rows() {
        return rows::solve(arguments, problem, solver, region, destination);
    }
    let input = problem.load(&mut solver, arguments.output.quiet)?;
    if arguments.output.real && !input.is_real() {
        return Err(Failure::bad_input(
            "roots can be proved real only if the coefficients are; leave out --real",
        ));
    }
    let mut job = Job { arguments, problem, solver, input, destination };
    job.write_problem(region.as_ref())?;
    match (region, list, store) {
        (Some(region), ..) => job.count(&region),
        (_, Some((path, options)), _) => job.verify(path, options),
        (.., Some(directory)) => stores::fill(job, directory, ranks),
        _ => job.solve(),
    }
}

/// A solver with the options of every question.
fn solver(Arguments { solving, .. }: &Arguments) -> Solver {
    let mut solver = Solver::new().digits(solving.digits).method(solving.method);
    solver = solving.isolate.then_some(true).into_iter().fold(solver, Solver::isolate);
    solver = solving.memory.map(memory::for_library).into_iter().fold(solver, Solver::memory_limit);
    solver = solving.time_limit.into_iter().fold(solver, Solver::time_limit);
    solving.precision_limit.into_iter().fold(solver, Solver::precision_limit)
}
