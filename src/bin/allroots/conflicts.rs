//! Refuses options that do not go together.

use crate::arguments::{Arguments, Command, FormatName, Problem};
use crate::failure::Failure;
use allroots::io::Format;

pub fn check(Arguments { command, solving, window, output }: &Arguments) -> Result<(), Failure> {
    let problem = match command {
        Command::Problem(problem) | Command::Verify { problem, .. } => Some(problem),
        Command::Export { .. } => None,
    };
    let is_csv = match (output.format, output.output.as_ref().and_then(Format::of_path)) {
        (Some(name), _) => matches!(name, FormatName::Csv),
        (None, format) => format.is_none_or(|format| format == Format::Csv),
    };
    let named = |is_given: bool, name: &'static str| is_given.then_some(name);
    let verify = named(matches!(command, Command::Verify { .. }), "`verify`");
    let export = named(matches!(command, Command::Export { .. }), "`export`");
    let (store, partial) =
        (named(solving.store.is_some(), "--store"), named(output.partial, "--partial"));
    let (real, plot) = (named(output.real, "--real"), named(output.plot.is_some(), "--plot"));
    let (count, not_csv) =
        (named(output.count.is_some(), "--count"), named(!is_csv, "a format other than CSV"));
    let problem_file = named(output.problem_file.is_some(), "--problem");
    let conflicts = [
        (problem_file, [export].to_vec()),
        (
            named(problem.is_some_and(Problem::is_exact), "an exact type"),
            [verify, store, partial, count].to_vec(),
        ),
        (
            named(problem.is_some_and(Problem::has_multipliers), "--multiplier"),
            [verify, store, partial, count, not_csv].to_vec(),
        ),
        (
            named(problem.and_then(Problem::uncertainty).is_some(), "--uncertainty"),
            [verify, store, partial, named(solving.isolate, "--isolate")].to_vec(),
        ),
        (
            named(problem.is_some_and(Problem::has_rows), "--rows"),
            [verify, store, partial, plot, not_csv, problem_file].to_vec(),
        ),
        (count, [verify, export, store, partial, real, plot, not_csv].to_vec()),
        (named(window.is_given(), "a window"), [verify].to_vec()),
        (named(window.is_round(), "--center"), [export].to_vec()),
        (named(output.range.is_some(), "--range"), [export, store].to_vec()),
    ];
    for (option, others) in conflicts {
        if let Some((option, other)) = option.zip(others.into_iter().flatten().next()) {
            return Err(Failure::bad_input(format_args!(
                "{option} does not go with {other}; leave out one of them"
            )));
        }
    }
    if output.range.is_some() && !output.real {
        return Err(Failure::bad_input("--range chooses among the real roots; add --real"));
    }
    if output.plot_size.is_some() && output.plot.is_none() {
        return Err(Failure::bad_input("--plot-size is the size of a picture; add --plot"));
    }
    Ok(())
}
