//! From the command line to a polynomial, or a list of points.

use crate::arguments::{ListOptions, Problem};
use crate::failure::{Failure, say};
use crate::messages;
use crate::source::{is_standard_stream, read};
use allroots::families::{MandelbrotCenters, Misiurewicz, PeriodicPoints, QuadraticComposition};
use allroots::io::{
    Definition, Expression, ExpressionReader, List, Order, escape_controls, is_expression, is_pol,
    read_pol_definition,
};
use allroots::{Basis, Complex, Error, Family, Polynomial, Scalar};
use std::path::Path;

/// A polynomial of any of the kinds that a command can name.
#[expect(clippy::large_enum_variant, reason = "there is one for each run")]
pub enum Subject {
    Coefficients(Polynomial),
    /// With the expression that it is, if it is one.
    Formula(Family, Option<Box<Expression>>),
    Mandelbrot(MandelbrotCenters),
    Misiurewicz(Misiurewicz),
    Periodic(PeriodicPoints),
    Composition(QuadraticComposition),
}

/// Evaluates an expression for the polynomial in a [`Subject`].
macro_rules! with_subject {
    ($subject:expr, $p:ident => $value:expr) => {
        match $subject {
            Subject::Coefficients($p) => $value,
            Subject::Formula($p, _) => $value,
            Subject::Mandelbrot($p) => $value,
            Subject::Misiurewicz($p) => $value,
            Subject::Periodic($p) => $value,
            Subject::Composition($p) => $value,
        }
    };
}
pub(crate) use with_subject;

impl Subject {
    fn new(definition: Definition, expression: Option<Expression>) -> Result<Self, Failure> {
        match definition {
            Definition::Coefficients(polynomial) => Ok(Self::Coefficients(polynomial)),
            Definition::Formula(family) => Ok(Self::Formula(family, expression.map(Box::new))),
            _ => Err(Failure::bad_input("this program cannot solve such a polynomial; upgrade it")),
        }
    }

    /// The coefficients of an expression that was kept as a formula, if it can be multiplied out.
    pub fn multiplied_out(&self) -> Option<Self> {
        let Self::Formula(_, Some(expression)) = self else { return None };
        expression.multiplied_out().ok().map(Self::Coefficients)
    }
}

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

    pub fn load(&self, is_quiet: bool) -> Result<Subject, Failure> {
        Ok(match self {
            Self::Misiurewicz { preperiod, period } => {
                Subject::Misiurewicz(Misiurewicz::new(*preperiod, *period)?)
            }
            Self::Mandelbrot { period, .. } => {
                Subject::Mandelbrot(MandelbrotCenters::new(*period)?)
            }
            Self::Periodic { period, c, .. } => {
                Subject::Periodic(PeriodicPoints::new(*c, *period)?)
            }
            Self::Compose { file: Some(path), list, .. } => Subject::Composition(
                QuadraticComposition::new(read_points(path, list, 53, is_quiet)?.0)?,
            ),
            Self::Compose { random, seed, list, .. } => {
                refuse_list_options(list, "--random")?;
                Subject::Composition(QuadraticComposition::random(random.unwrap_or(0), *seed)?)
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
                let subject = match file {
                    Some(path) => {
                        read_polynomial(path, (order, series), list, variable.as_deref(), &notes)
                    }
                    None => read_expression(
                        expr.as_deref().unwrap_or_default().as_bytes(),
                        variable.as_deref(),
                        &notes,
                    ),
                };
                subject.map_err(|failure| failure.in_file(&notes.name))?
            }
        })
    }
}

fn name(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".into() } else { path.display().to_string() }
}

fn refuse_list_options(options: &ListOptions, source: &str) -> Result<(), Failure> {
    options.first_selective().map_or(Ok(()), |option| {
        Err(Failure::bad_input(format_args!("{option} does not apply to {source}; leave it out")))
    })
}

fn read_expression(
    source: &[u8],
    variable: Option<&str>,
    notes: &Notes,
) -> Result<Subject, Failure> {
    let reader = variable.into_iter().fold(ExpressionReader::new(), ExpressionReader::variable);
    let expression = reader.read(source)?;
    let has_assumptions =
        expression.cancelled_degree() > 0 || !expression.skipped_lines().is_empty();
    notes.say(&messages::expression(&expression), has_assumptions);
    Subject::new(expression.definition().clone(), Some(expression))
}

fn read_polynomial(
    path: &Path,
    (order, series): (Option<Order>, Option<(Basis, [String; 2])>),
    options: &ListOptions,
    variable: Option<&str>,
    notes: &Notes,
) -> Result<Subject, Failure> {
    let bytes = read(path)?;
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
        return Subject::new(file.polynomial, None);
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
    match series {
        Some((basis, interval)) => {
            Ok(Subject::Formula(list.into_series(order, basis, interval)?, None))
        }
        None => Subject::new(list.into_definition(order)?, None),
    }
}

/// The numbers of a file, and the line of each if it is text.
pub fn read_points<T: Scalar>(
    path: &Path,
    options: &ListOptions,
    bits: u32,
    is_quiet: bool,
) -> Result<(Vec<Complex<T>>, Vec<usize>), Failure> {
    let points = || {
        let list = options.reader().may_be_one_number(true).read(read(path)?)?;
        Notes { name: name(path), is_quiet }.list(&list, "number");
        let place = |index: usize| {
            list.lines().get(index).map_or(format!("index {index}"), |line| format!("line {line}"))
        };
        let points = list.points(bits).map_err(|error| match error {
            Error::NotFinite { index, .. } => Failure::bad_input(format_args!("{}: this number is beyond the range of a 64-bit float; correct it or, for `verify`, ask for --digits 14 or more", place(index))),
            Error::InvalidCoefficient { index, .. } => Failure::bad_input(format_args!("{}: a square root or π can be only in a coefficient; write this number as a decimal", place(index))),
            error => error.into(),
        })?;
        Ok((points, list.lines().to_vec()))
    };
    points().map_err(|failure: Failure| failure.in_file(name(path)))
}
