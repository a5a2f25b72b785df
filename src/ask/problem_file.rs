//! Writes the exact problem that a question poses, so that another program can check the answer.

use super::question::Question;
use crate::arithmetic::{Algebra, Expression, RoundedConstant, WithConstants, in_default_mode};
use crate::enclosure::{Boundary, ExactNumber, Number, Polynomial, Program, prepare};
use crate::support::Error;
use num_complex::Complex64;
use num_rational::BigRational;
use std::cell::{Cell, RefCell};
use std::fmt::Arguments;
use std::io::{self, BufWriter, Write};
use std::sync::Arc;

const VERSION: u32 = 1;

impl Question<'_> {
    /// Writes the problem as JSON: the exact coefficients or operations, and the solver's window and real range.
    /// The [checker](crate::manual::checker) proves an answer again from that file, whose format its page defines.
    ///
    /// ```
    /// use allroots::{Input, Polynomial, Solver};
    ///
    /// let (input, mut file) = (Input::from("x^2 - 2/3".parse::<Polynomial>()?), Vec::new());
    /// Solver::new().ask(&input).write_problem(&mut file)?;
    /// assert!(String::from_utf8(file)?.contains(r#"[0,"-2/3","0"]"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Any error of `writer`. `InvalidInput` around an [`Error`] if the range or the polynomial is not valid, or if that
    /// is an [`Evaluable`](crate::Evaluable) of your own, whose operations are not known.
    pub fn write_problem(&self, mut writer: impl Write) -> io::Result<()> {
        let mut writer = BufWriter::new(&mut writer as &mut dyn Write);
        in_default_mode(|| self.write_fields(&mut writer))?;
        writer.flush()
    }

    fn write_fields(&self, out: &mut dyn Write) -> io::Result<()> {
        let options = &self.solver.options;
        let range = options.real_range.as_ref().map(crate::answer::checked_interval);
        let range = range.transpose().map_err(refusal)?;
        let form = prepare(&self.input.polynomial).map_err(refusal)?.form;
        // What was written is better to check than what it has been reduced to, unless it is too long to record.
        let fraction = self.input.fraction.as_ref().and_then(|fraction| fraction().ok());
        let start = format!("{{\"version\":{VERSION},\n\"numerator\":");
        match (&fraction, form.coefficients()) {
            (Some((top, bottom)), _) => {
                write_operations(&start, top, out)?;
                bottom.iter().try_for_each(|p| write_operations(",\n\"denominator\":", p, out))?;
            }
            (None, Some(list)) => write_terms(&start, list, out)?,
            (None, None) => {
                let program = form.program().unwrap_or(Err(Error::NoExactCoefficients));
                write_operations(&start, program.map_err(refusal)?, out)?;
            }
        }
        if let Some(window) = &options.window {
            let sides: io::Result<Vec<_>> = window.boundaries.iter().map(boundary).collect();
            write!(out, ",\n\"window\":[{}]", sides?.join(","))?;
        }
        if let Some(ends) = range {
            let [low, high] = ends.map(|end| Number::float(end).map_or("null".into(), quoted));
            write!(out, ",\n\"real\":[{low},{high}]")?;
        }
        let marks = [("exact_type", self.is_exact_type), ("uncertain", self.uncertainty.is_some())];
        for (name, _) in marks.iter().filter(|(_, holds)| *holds) {
            write!(out, ",\n\"{name}\":true")?;
        }
        writeln!(out, "}}")
    }
}

fn refusal(error: Error) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, error)
}

fn quoted(number: Number) -> String {
    format!("\"{}\"", number.to_text())
}

fn real(x: &BigRational) -> io::Result<String> {
    let number = Number::fraction(x.numer().clone(), x.denom().clone(), 0);
    number.map(quoted).map_err(|cause| refusal(Error::InvalidConstant(cause.to_string())))
}

fn complex(z: &ExactNumber) -> io::Result<String> {
    Ok(format!("{},{}", real(&z.re)?, real(&z.im)?))
}

fn boundary(boundary: &Boundary) -> io::Result<String> {
    Ok(match boundary {
        Boundary::Circle { center, radius } => {
            format!("{{\"center\":[{}],\"radius\":{}}}", complex(center)?, real(radius)?)
        }
        Boundary::Line { point, normal } => {
            format!("{{\"point\":[{}],\"outward\":[{}]}}", complex(point)?, complex(normal)?)
        }
    })
}

fn write_terms(key: &str, list: &Polynomial, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{key}{{\"terms\":[")?;
    for (index, (power, [re, im])) in list.term_texts().enumerate() {
        write!(out, "{}\n[{power},\"{re}\",\"{im}\"]", if index > 0 { "," } else { "" })?;
    }
    write!(out, "]}}")
}

fn write_operations(key: &str, program: &Program, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{key}{{\"operations\":[\n[\"x\"]")?;
    let log = Log { out: RefCell::new(out), last: Cell::new(0), fault: Cell::new(None) };
    let result = program.value_at(Logged { log: &log, index: 0, is_zero: false }).index;
    log.fault.take().map_or(Ok(()), Err)?;
    write!(log.out.borrow_mut(), "],\n\"result\":{result}}}")
}

/// The operations that have been written so far.
struct Log<'a> {
    out: RefCell<&'a mut dyn Write>,
    last: Cell<u64>,
    /// An operation of an algebra cannot fail, so the first error waits here.
    fault: Cell<Option<io::Error>>,
}

/// The value of an operation in the log.
#[derive(Clone)]
struct Logged<'a, 'b> {
    log: &'a Log<'b>,
    index: u64,
    /// A program adds 0 to each product that is no part of a sum.
    is_zero: bool,
}

impl Logged<'_, '_> {
    fn push(&self, name: &str, operands: Arguments) -> Self {
        let log = self.log;
        let write = || write!(log.out.borrow_mut(), ",\n[\"{name}\"{operands}]").err();
        log.fault.set(log.fault.take().or_else(write));
        log.last.set(log.last.get() + 1);
        Self { log, index: log.last.get(), is_zero: false }
    }

    fn unary(&self, name: &str) -> Self {
        self.push(name, format_args!(",{}", self.index))
    }

    fn binary(&self, name: &str, other: &Self) -> Self {
        self.push(name, format_args!(",{},{}", self.index, other.index))
    }

    fn constant(&self, constant: &Expression) -> Self {
        match constant {
            Expression::Rational(value) => match complex(&value.to_exact()) {
                Ok(parts) => self.push("number", format_args!(",{parts}")),
                Err(error) => {
                    self.log.fault.set(Some(error));
                    self.clone()
                }
            },
            Expression::Pi => self.push("pi", format_args!("")),
            Expression::SquareRoot(a) => self.constant(a).unary("sqrt"),
            Expression::Reciprocal(a) => self.constant(a).unary("inv"),
            Expression::Function(function, a) => self.constant(a).unary(function.name()),
            Expression::Sum(a, b) => self.constant(a).binary("add", &self.constant(b)),
            Expression::Product(a, b) => self.constant(a).binary("mul", &self.constant(b)),
        }
    }
}

impl Algebra for Logged<'_, '_> {
    fn lift(&self, value: Complex64) -> Self {
        let [re, im] = [value.re, value.im].map(|part| quoted(Number::Float(part)));
        let is_zero = value == Complex64::ZERO;
        Self { is_zero, ..self.push("number", format_args!(",{re},{im}")) }
    }

    fn negated(&self) -> Self {
        self.unary("neg")
    }

    fn doubled(&self) -> Self {
        self.plus(self)
    }

    fn plus(&self, other: &Self) -> Self {
        if other.is_zero { self.clone() } else { self.binary("add", other) }
    }

    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        self.binary("mul", factor).plus(addend)
    }
}

impl WithConstants for Logged<'_, '_> {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        self.constant(&constant.expression)
    }
}
