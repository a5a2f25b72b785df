//! A polynomial as Python gave it, and the library's form of it.

use crate::errors::refusal;
use crate::numbers::{Constant, Exact, Numbers, Parts};
use allroots::families::{MandelbrotCenters, Misiurewicz, PeriodicPoints, QuadraticComposition};
use allroots::io::ExpressionReader;
use allroots::{Basis, Coefficient, Complex64, Error, Family, Polynomial, Term};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use std::num::NonZeroUsize;
use std::sync::Arc;

/// A dense list of at most so many numbers, with so many bits in all, is usually solved in a millisecond or two.
const SHORT_LIST: usize = 200;
const SHORT_LIST_BITS: u64 = 1 << 14;

/// The operations of a record, as `_term.py` numbers them. Any other is a power.
const CONSTANT: u64 = 0;
const SUM: u64 = 1;
const DIFFERENCE: u64 = 2;
const PRODUCT: u64 = 3;
const NEGATIVE: u64 = 4;
const QUOTIENT: u64 = 5;

/// What a Python function did to its argument.
pub struct Record {
    /// Each is an operation and two operands. Value 0 is the variable, and step k makes value k + 1.
    steps: Vec<[u64; 3]>,
    constants: Vec<Constant>,
    result: usize,
}

impl Record {
    pub fn replay(&self, variable: Term) -> Term {
        let mut values = vec![variable];
        for &[operation, a, b] in &self.steps {
            let value = |index: u64| values[index as usize];
            values.push(match operation {
                CONSTANT => variable.constant(&self.constants[a as usize].0),
                SUM => value(a) + value(b),
                DIFFERENCE => value(a) - value(b),
                PRODUCT => value(a) * value(b),
                QUOTIENT => value(a) / value(b),
                NEGATIVE => -value(a),
                _ => value(a).pow(b),
            });
        }
        values[self.result]
    }
}

/// The forms that take long to read are read by the worker, where Ctrl-C can end the wait.
enum Source {
    Dense { numbers: Numbers, is_ascending: bool },
    Sparse { powers: Vec<u64>, numbers: Numbers },
    Series { numbers: Numbers, basis: Basis, interval: Box<[Exact; 2]> },
    Text { text: String, variable: Option<String> },
    Matrices { numbers: Numbers, size: usize },
    Record(Record),
    Periodic(PeriodicPoints),
    Ready(allroots::Input),
}

/// A polynomial in any form.
#[pyclass(frozen, from_py_object)]
#[derive(Clone)]
pub struct Input(Arc<Source>);

impl Input {
    pub fn ready(family: Result<impl Into<allroots::Input>, Error>) -> PyResult<Self> {
        Ok(Self(Source::Ready(family.map_err(refusal)?.into()).into()))
    }

    pub fn periodic_points(&self) -> Option<PeriodicPoints> {
        if let Source::Periodic(family) = &*self.0 { Some(*family) } else { None }
    }

    pub fn function(&self) -> Option<&Record> {
        if let Source::Record(record) = &*self.0 { Some(record) } else { None }
    }

    pub fn is_short_list(&self) -> bool {
        let (Source::Dense { numbers, .. }
        | Source::Series { numbers: numbers @ Numbers::Real(_), .. }) = &*self.0
        else {
            return false;
        };
        match numbers {
            Numbers::Real(list) => list.len() <= SHORT_LIST,
            Numbers::Complex(list) => list.len() <= SHORT_LIST,
            Numbers::Exact(list) => {
                let parts = list.iter().flat_map(|a| [&a.re, &a.im]);
                let bits = parts.map(|part| part.numer().bits() + part.denom().bits());
                list.len() <= SHORT_LIST && bits.sum::<u64>() <= SHORT_LIST_BITS
            }
        }
    }

    fn polynomial(&self, given: &[impl Coefficient + Clone]) -> Result<Polynomial, Error> {
        let list = given.iter().cloned();
        match &*self.0 {
            Source::Sparse { powers, .. } => {
                Polynomial::from_terms(powers.iter().copied().zip(list))
            }
            Source::Matrices { size, .. } => Polynomial::from_determinant(
                given.chunks(size * size).map(|rows| rows.chunks(*size)),
            ),
            Source::Dense { is_ascending: true, .. } => Polynomial::from_ascending(list),
            _ => Polynomial::from_descending(list),
        }
    }

    pub fn read(&self) -> Result<allroots::Input, Error> {
        Ok(match &*self.0 {
            Source::Dense { numbers, .. }
            | Source::Sparse { numbers, .. }
            | Source::Matrices { numbers, .. } => match numbers {
                Numbers::Real(list) => self.polynomial(list),
                Numbers::Complex(list) => self.polynomial(list),
                Numbers::Exact(list) => self.polynomial(list),
            }?
            .into(),
            Source::Series { numbers, basis, interval } => match numbers {
                Numbers::Real(list) => Family::from_series_on(*basis, list, interval.each_ref()),
                Numbers::Complex(list) => Family::from_series_on(*basis, list, interval.each_ref()),
                Numbers::Exact(list) => Family::from_series_on(*basis, list, interval.each_ref()),
            }?
            .into(),
            Source::Text { text, variable } => {
                let reader =
                    variable.iter().fold(ExpressionReader::new(), |r, name| r.variable(name));
                let expression = reader.read(text)?;
                if let Some(line) = expression.skipped_lines().first() {
                    return Err(Error::InvalidOption(format!(
                        "line {line} is no part of the expression; leave it out"
                    )));
                }
                expression.into()
            }
            Source::Record(record) => Family::new(|z| record.replay(z))?.into(),
            Source::Periodic(family) => (*family).into(),
            Source::Ready(input) => input.clone(),
        })
    }
}

#[pymethods]
impl Input {
    #[staticmethod]
    fn dense(numbers: &Bound<PyAny>, is_ascending: bool) -> PyResult<Self> {
        Ok(Self(Source::Dense { numbers: Numbers::of(numbers)?, is_ascending }.into()))
    }

    /// Coefficients in descending order, if they are of the commonest kinds.
    #[staticmethod]
    fn plain(numbers: &Bound<PyAny>) -> Option<Self> {
        Some(Self(Source::Dense { numbers: Numbers::plain(numbers)?, is_ascending: false }.into()))
    }

    #[staticmethod]
    fn sparse(powers: Vec<u64>, numbers: &Bound<PyAny>) -> PyResult<Self> {
        Ok(Self(Source::Sparse { powers, numbers: Numbers::of(numbers)? }.into()))
    }

    #[staticmethod]
    fn series(
        numbers: &Bound<PyAny>,
        is_legendre: bool,
        start: Parts,
        end: Parts,
    ) -> PyResult<Self> {
        let basis = if is_legendre { Basis::Legendre } else { Basis::Chebyshev };
        let (numbers, interval) = (Numbers::of(numbers)?, Box::new([start.into(), end.into()]));
        Ok(Self(Source::Series { numbers, basis, interval }.into()))
    }

    /// Square matrices of that size, one after another and row by row.
    #[staticmethod]
    fn matrices(numbers: &Bound<PyAny>, size: NonZeroUsize) -> PyResult<Self> {
        Ok(Self(Source::Matrices { numbers: Numbers::of(numbers)?, size: size.get() }.into()))
    }

    #[staticmethod]
    fn text(text: String, variable: Option<String>) -> Self {
        Self(Source::Text { text, variable }.into())
    }

    #[staticmethod]
    fn record(
        steps: PyReadonlyArray1<u64>,
        constants: Vec<Constant>,
        result: usize,
    ) -> PyResult<Self> {
        let steps = steps.as_slice()?.as_chunks().0.to_vec();
        Ok(Self(Source::Record(Record { steps, constants, result }).into()))
    }

    #[staticmethod]
    fn mandelbrot(period: u32) -> PyResult<Self> {
        Self::ready(MandelbrotCenters::new(period))
    }

    #[staticmethod]
    fn periodic(c: Complex64, period: u32) -> PyResult<Self> {
        Ok(Self(Source::Periodic(PeriodicPoints::new(c, period).map_err(refusal)?).into()))
    }

    #[staticmethod]
    fn misiurewicz(preperiod: u32, period: u32) -> PyResult<Self> {
        Self::ready(Misiurewicz::new(preperiod, period))
    }

    #[staticmethod]
    fn composition(constants: Vec<Complex64>) -> PyResult<Self> {
        Self::ready(QuadraticComposition::new(constants))
    }
}
