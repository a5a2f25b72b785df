//! Solves one polynomial.

use crate::errors::shortfall;
use crate::input::Input;
use crate::kept::Kept;
use crate::options::Options;
use crate::outcome::{Outcome, Reader};
use crate::worker::{self, Context};
use allroots::Error;
use pyo3::prelude::*;

/// Makes the library's input from Python's.
type Read = fn(&Input) -> Result<allroots::Input, Error>;

fn outcome(
    input: &Input,
    read: Read,
    options: &Options,
    context: Context,
) -> Result<Outcome, Error> {
    let (mut solver, mut degree) = (context.solver.clone(), 0);
    let answer = solver.within_limits(|| read(input)).flatten().and_then(|input| {
        degree = input.degree();
        options.ask(&solver, &input).roots()
    });
    let error = match answer {
        Ok(answer) => {
            let mut outcome = answer.visit(Reader { real: options.real, context: &context })?;
            outcome.kept = Some(Kept {
                answer: answer.into(),
                real: options.real,
                periodic: input.periodic_points(),
                is_long: !options.fits_floats(),
            });
            return Ok(outcome);
        }
        Err(error) => error,
    };
    let Some(shortfall) = shortfall(&error) else { return Err(error) };
    let mut outcome = match error {
        Error::Incomplete(disks) => {
            disks.answer().visit(Reader { real: None, context: &context })?
        }
        _ => Outcome::without_disks(degree),
    };
    outcome.shortfall = Some(shortfall);
    Ok(outcome)
}

/// The outcome for the polynomial that `read` makes.
pub fn run(
    py: Python,
    input: Input,
    read: Read,
    options: &Options,
    progress: Option<&Bound<PyAny>>,
) -> PyResult<Outcome> {
    let is_quick = input.is_short_list() && options.fits_floats() && progress.is_none();
    let asked = options.clone();
    let job = move |context: Context| outcome(&input, read, &asked, context);
    if is_quick {
        let outcome = worker::try_quickly(py, options, &job)?;
        if outcome.shortfall.is_none() {
            return Ok(outcome);
        }
    }
    worker::run(py, options, progress, job)
}

#[pyfunction]
pub fn solve<'py>(
    py: Python<'py>,
    input: Input,
    options: Options,
    progress: Option<&Bound<PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    run(py, input, Input::read, &options, progress)?.into_tuple(py)
}

/// The file of the problem that `solve` gets from these.
#[pyfunction]
pub fn problem(py: Python, input: Input, options: Options) -> PyResult<Vec<u8>> {
    let asked = options.clone();
    worker::run(py, &options, None, move |Context { mut solver, .. }| {
        let (input, mut file) = (solver.within_limits(|| input.read())??, Vec::new());
        match asked.ask(&solver, &input).write_problem(&mut file) {
            Ok(()) => Ok(file),
            Err(error) => Err(error.downcast().expect("a `Vec` takes any text")),
        }
    })
}
