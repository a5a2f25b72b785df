//! From the command line to a polynomial, or a list of points.

use crate::arguments::{ListOptions, Problem};
use crate::failure::{Failure, say};
use crate::messages;
use crate::source::{is_standard_stream, read};
use allroots::families::{MandelbrotCenters, Misiurewicz, PeriodicPoints, QuadraticComposition};
use allroots::io::{
    ExpressionReader, Layout, List, Order, escape_controls, is_expression, is_pol,
    read_pol_definition,
};
use allroots::{Basis, Error, Input, Polynomial, Question, Solver, Uncertainty};
use std::path::Path;

/// Says what was read, so that a misreading does not go unseen.
struct Notes {
    /// The file, or `--expr`.
    name: String,
    /// Whether only what was assumed or left out is worth a line.
    is_quiet: bool,
}

impl Notes {
    fn say(&self, what: &str, has_assumptions: bool) {
        if has_assumptions || !self.is_quiet {
            say(escape_controls(format_args!("note: {}: read {what}", self.name)));
        }
    }

    fn list(&self, list: &List, noun: &str) {
        self.say(
            &messages::list(list, noun),
            list.has_unnamed_pairs() || !list.skipped_lines().is_empty(),
        );
    }
}

impl Problem {
    /// The file that it reads.
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::Solve { file, .. } | Self::Compose { file, .. } => file.as_deref(),
            _ => None,
        }
    }

    /// The question that the command asks of its input.
    pub fn question<'a>(&self, solver: &'a Solver, input: &'a Input) -> Question<'a> {
        let uncertainty = self.uncertainty().map(Uncertainty::relative);
        let question = uncertainty.into_iter().fold(solver.ask(input), Question::uncertainty);
        if self.is_exact() { question.exact_type() } else { question }
    }

    /// Reads the polynomial within the limits of the solver. Waiting for a file does not count.
    pub fn load(&self, solver: &mut Solver, is_quiet: bool) -> Result<Input, Failure> {
        Ok(match self {
            Self::Misiurewicz { preperiod, period } => {
                Misiurewicz::new(*preperiod, *period)?.into()
            }
            Self::Mandelbrot { period, .. } => MandelbrotCenters::new(*period)?.into(),
            Self::Periodic { period, c, .. } => PeriodicPoints::new(*c, *period)?.into(),
            Self::Compose { file: Some(path), list, .. } => {
                let points = Points::read(path, list, solver, is_quiet)?;
                let constants = points.list.points(f64::MANTISSA_DIGITS);
                QuadraticComposition::new(constants.map_err(|error| points.failure(error))?)?.into()
            }
            Self::Compose { random, seed, list, .. } => {
                refuse_list_options(list, "--random")?;
                QuadraticComposition::random(random.unwrap_or(0), *seed)?.into()
            }
            Self::Solve {
                file,
                expr,
                variable,
                ascending,
                descending,
                basis,
                interval,
                list,
                ..
            } => {
                let series = basis.map(Basis::from).map(|basis| {
                    (
                        basis,
                        interval
                            .clone()
                            .unwrap_or(basis.default_interval().map(|end| end.to_string())),
                    )
                });
                let notes = Notes { name: file.as_deref().map_or("--expr".into(), name), is_quiet };
                let order = ascending
                    .then_some(Order::Ascending)
                    .or(descending.then_some(Order::Descending));
                let (text, variable) = (expr.as_deref().unwrap_or_default(), variable.as_deref());
                let mut input = || match file {
                    Some(path) => {
                        let (bytes, reading) = (
                            read(path)?,
                            Reading { order, series: series.clone(), list, variable },
                        );
                        solver.within_limits(|| read_polynomial(path, bytes, reading, &notes))?
                    }
                    None => solver
                        .within_limits(|| read_expression(text.as_bytes(), variable, &notes))?,
                };
                input().map_err(|failure| failure.in_file(&notes.name))?
            }
        })
    }
}

/// The polynomials of a file that has one in each row.
pub fn read_rows(
    problem: &Problem,
    solver: &mut Solver,
    is_quiet: bool,
) -> Result<Vec<Polynomial>, Failure> {
    let Problem::Solve { file: Some(path), ascending, descending, list, .. } = problem else {
        return Ok(Vec::new());
    };
    let order = ascending.then_some(Order::Ascending).or(descending.then_some(Order::Descending));
    let rows = |bytes: Vec<u8>| {
        let list = list.reader().layout(Layout::Rows).read(bytes)?;
        Notes { name: name(path), is_quiet }.list(&list, "coefficient");
        let located = |(row, number): (Result<_, Error>, u64)| {
            row.map_err(|error| Failure::from(error).in_file(format_args!("row {number}")))
        };
        list.rows(order)?.zip(1..).map(located).collect()
    };
    read(path)
        .and_then(|bytes| solver.within_limits(|| rows(bytes))?)
        .map_err(|failure| failure.in_file(name(path)))
}

fn name(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".into() } else { path.display().to_string() }
}

fn refuse_list_options(options: &ListOptions, source: &str) -> Result<(), Failure> {
    options.first_selective().map_or(Ok(()), |option| {
        Err(Failure::bad_input(format_args!("{option} does not apply to {source}; leave it out")))
    })
}

fn read_expression(source: &[u8], variable: Option<&str>, notes: &Notes) -> Result<Input, Failure> {
    let reader = variable.into_iter().fold(ExpressionReader::new(), ExpressionReader::variable);
    let expression = reader.read(source)?;
    let has_assumptions =
        expression.cancelled_degree() > 0 || !expression.skipped_lines().is_empty();
    notes.say(&messages::expression(&expression), has_assumptions);
    Ok(expression.into())
}

/// What the options say of a file.
struct Reading<'a> {
    order: Option<Order>,
    /// The basis and the ends of its interval.
    series: Option<(Basis, [String; 2])>,
    list: &'a ListOptions,
    variable: Option<&'a str>,
}

fn read_polynomial(
    path: &Path,
    bytes: Vec<u8>,
    reading: Reading,
    notes: &Notes,
) -> Result<Input, Failure> {
    let Reading { order, series, list: options, variable } = reading;
    let as_expression = || {
        refuse_list_options(options, "an expression")?;
        if order.is_some() {
            notes.say("no list, so the order of coefficients has no effect", false);
        }
        read_expression(&bytes, variable, notes)
    };
    if variable.is_some() {
        return as_expression();
    }
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pol"))
        || is_pol(&bytes)
    {
        if order == Some(Order::Descending) {
            return Err(Failure::bad_input(
                "a .pol file is always ascending; leave out --descending",
            ));
        }
        if series.is_some() {
            return Err(Failure::bad_input("a .pol file states its own basis; leave out --basis"));
        }
        refuse_list_options(options, "a .pol file")?;
        let file = read_pol_definition(&bytes)?;
        let has_assumptions =
            file.surplus + file.uncounted_terms > 0 || file.mpsolve_difference.is_some();
        notes.say(&messages::pol(&file), has_assumptions);
        return Ok(file.polynomial.into());
    }
    // An expression over several lines can pass for a title and one number.
    let list = match options.reader().read(&bytes) {
        Ok(list) if list.len() > 1 => list,
        _ if series.is_none() && is_expression(&bytes) => {
            return as_expression();
        }
        outcome => outcome?,
    };
    drop(bytes);
    notes.list(&list, "coefficient");
    Ok(match series {
        Some((basis, interval)) => list.into_series(order, basis, interval)?.into(),
        None => list.into_definition(order)?.into(),
    })
}

/// A file of complex numbers.
pub struct Points {
    pub list: List,
    name: String,
}

impl Points {
    pub fn read(
        path: &Path,
        options: &ListOptions,
        solver: &mut Solver,
        is_quiet: bool,
    ) -> Result<Self, Failure> {
        let (name, reader) = (name(path), options.reader().may_be_one_number(true));
        let list = read(path).and_then(|bytes| Ok(solver.within_limits(|| reader.read(bytes))??));
        let list = list.map_err(|failure| failure.in_file(&name))?;
        Notes { name: name.clone(), is_quiet }.list(&list, "number");
        Ok(Self { list, name })
    }

    /// The failure for an error, with its line if it is about one of these numbers.
    pub fn failure(&self, error: Error) -> Failure {
        let (index, fault) = match error {
            Error::NotFinite { index, .. } => {
                (index, "this number is beyond the range of a 64-bit float; correct it")
            }
            Error::InvalidCoefficient { index, .. } => (
                index,
                "an irrational number can be only in a coefficient; write this number as a decimal",
            ),
            error => return error.into(),
        };
        let place = self
            .list
            .lines()
            .get(index)
            .map_or(format!("index {index}"), |line| format!("line {line}"));
        Failure::bad_input(format_args!("{place}: {fault}")).in_file(&self.name)
    }
}
