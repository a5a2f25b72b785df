//! From the command line to a polynomial, or a list of points.

use crate::arguments::{ListOptions, Problem};
use crate::failure::{Failure, say};
use allroots::families::{MandelbrotCenters, PeriodicPoints, QuadraticComposition};
use allroots::io::{List, is_npy, is_pol, read_npy, read_pol};
use allroots::{Complex, Complex64, Error, Polynomial, Scalar};
use std::io::{IsTerminal, Read};
use std::path::Path;

/// The largest input file.
const MAX_BYTES: u64 = 1 << 30;

/// A polynomial of any of the kinds that a command can name.
pub enum Subject {
    Coefficients(Polynomial),
    Mandelbrot(MandelbrotCenters),
    Periodic(PeriodicPoints),
    Composition(QuadraticComposition),
}

/// Evaluates an expression for the polynomial in a [`Subject`].
macro_rules! with_subject {
    ($subject:expr, $p:ident => $value:expr) => {
        match $subject {
            Subject::Coefficients($p) => $value,
            Subject::Mandelbrot($p) => $value,
            Subject::Periodic($p) => $value,
            Subject::Composition($p) => $value,
        }
    };
}
pub(crate) use with_subject;

impl Problem {
    /// The file that it reads.
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::Solve { file, .. } | Self::Compose { file, .. } => file.as_deref(),
            _ => None,
        }
    }

    pub fn load(&self) -> Result<Subject, Failure> {
        Ok(match self {
            Self::Mandelbrot { period } => Subject::Mandelbrot(MandelbrotCenters::new(*period)?),
            Self::Periodic { period, c } => Subject::Periodic(PeriodicPoints::new(*c, *period)?),
            Self::Compose { file: Some(path), list, .. } => {
                Subject::Composition(QuadraticComposition::new(read_points(path, list, 53)?.0)?)
            }
            Self::Compose { random, seed, .. } => {
                Subject::Composition(QuadraticComposition::random(random.unwrap_or(0), *seed)?)
            }
            Self::Solve { file: Some(path), ascending, descending, list, .. } => {
                let is_ascending = (*ascending || *descending).then_some(*ascending);
                Subject::Coefficients(
                    read_polynomial(path, is_ascending, list)
                        .map_err(|failure| failure.in_file(name(path)))?,
                )
            }
            Self::Solve { expr, .. } => {
                let parsed = expr.as_deref().unwrap_or_default().parse::<Polynomial>();
                Subject::Coefficients(
                    parsed.map_err(|error| Failure::from(error).in_file("--expr"))?,
                )
            }
        })
    }
}

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

fn name(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".into() } else { path.display().to_string() }
}

fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let mut take = |reader: &mut dyn Read| reader.take(MAX_BYTES + 1).read_to_end(&mut bytes);
    let outcome = if is_standard_stream(path) {
        if std::io::stdin().is_terminal() {
            say("Type the numbers, and end with Ctrl-D.");
        }
        take(&mut std::io::stdin())
    } else {
        std::fs::File::open(path).and_then(|mut file| take(&mut file))
    };
    match outcome {
        Ok(length) if length as u64 <= MAX_BYTES => Ok(bytes),
        Ok(_) => Err(Failure::bad_input("this is larger than 1 GiB; give a smaller file")),
        Err(error) => Err(Failure::bad_input(format_args!(
            "{error}; give a file that can be read, or an expression after --expr"
        ))),
    }
}

/// Says what was assumed about a list, so that a misreading does not go unseen.
fn mention_assumptions(path: &Path, list: &List) {
    let heading = match list.skipped_lines() {
        [] if !list.has_unnamed_pairs() => return,
        [] => String::new(),
        [line] => format!(", after a title or header in line {line}"),
        [first, .., last] => format!(", after a title or header in lines {first} to {last}"),
    };
    let pairs = if list.has_unnamed_pairs() { " from two columns as re and im" } else { "" };
    say(format_args!("note: {}: read {} numbers{pairs}{heading}", name(path), list.lines().len()));
}

fn read_polynomial(
    path: &Path,
    is_ascending: Option<bool>,
    options: &ListOptions,
) -> Result<Polynomial, Failure> {
    let bytes = read(path)?;
    let order = || {
        is_ascending.ok_or_else(|| Failure::bad_input("the order of coefficients is never guessed; use --ascending if the constant term is first, or --descending if it is last"))
    };
    if is_npy(&bytes) {
        let numbers = read_npy(&bytes)?;
        return Ok(if order()? {
            Polynomial::from_ascending(numbers)
        } else {
            Polynomial::from_descending(numbers)
        }?);
    }
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pol"))
        || is_pol(&bytes)
    {
        if is_ascending == Some(false) {
            return Err(Failure::bad_input(
                "a .pol file is always ascending; leave out --descending",
            ));
        }
        let file = read_pol(&bytes)?;
        if file.surplus > 0 {
            say(format_args!(
                "note: {}: {} words follow the last coefficient of its degree, and are ignored",
                name(path),
                file.surplus
            ));
        }
        return Ok(file.polynomial);
    }
    let list = options.reader().read(&bytes)?;
    mention_assumptions(path, &list);
    Ok(if order()? { list.ascending() } else { list.descending() }?)
}

/// The numbers of a file, and the line of each if it is text.
pub fn read_points<T: Scalar>(
    path: &Path,
    options: &ListOptions,
    bits: u32,
) -> Result<(Vec<Complex<T>>, Vec<usize>), Failure> {
    let points = || {
        let bytes = read(path)?;
        if is_npy(&bytes) {
            let point =
                |z: &Complex64| Complex::new(T::from_f64(z.re, bits), T::from_f64(z.im, bits));
            return Ok((read_npy(&bytes)?.iter().map(point).collect(), Vec::new()));
        }
        let list = options.reader().may_be_one_number(true).read(&bytes)?;
        mention_assumptions(path, &list);
        let points = list.points(bits).map_err(|error| match error {
            Error::NotFinite { index, .. } => Failure::bad_input(format_args!("line {}: this number is beyond the range of a 64-bit float; correct it or, for `verify`, ask for --digits 14 or more", list.lines()[index])),
            error => error.into(),
        })?;
        Ok((points, list.lines().to_vec()))
    };
    points().map_err(|failure: Failure| failure.in_file(name(path)))
}
