//! Solves the rows of an array of floats.

use crate::errors::shortfall;
use crate::numbers::Numbers;
use crate::options::Options;
use crate::outcome::{Columns, in_f64, real_counts};
use crate::region::Region;
use crate::worker::{self, Context};
use allroots::{CoefficientRows, Complex64, Count, Error, RowCoefficient};
use numpy::IntoPyArray;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use std::collections::HashMap;

/// What stands in the place of a root that a row lacks, since it starts with 0.
const AT_INFINITY: (Complex64, f64) = (Complex64::new(f64::INFINITY, 0.0), 0.0);

/// A table with one column for each root, in which a multiple root is repeated.
struct Table {
    columns: Columns,
    /// The [`real_counts`] of each row that has any.
    real_counts: HashMap<usize, Vec<u64>>,
    /// The rows that have no answer in `f64`.
    open_rows: Vec<usize>,
}

fn rows(
    numbers: &[impl RowCoefficient],
    (length, is_ascending): (usize, bool),
) -> Result<CoefficientRows<'_>, Error> {
    match is_ascending {
        true => CoefficientRows::from_ascending(numbers, length),
        false => CoefficientRows::from_descending(numbers, length),
    }
}

fn only_floats() -> Error {
    Error::InvalidOption("only floats share lanes; solve each row alone".into())
}

fn table(
    numbers: &[impl RowCoefficient],
    (length, is_ascending): (usize, bool),
    context: &Context,
) -> Result<Table, Error> {
    let rows = rows(numbers, (length, is_ascending))?;
    let (batch, degree) = (context.solver.solve_batch(&rows)?, length - 1);
    let columns = Columns::with_capacity(batch.len() * degree);
    let mut table = Table { columns, real_counts: HashMap::new(), open_rows: Vec::new() };
    for (row, roots) in batch.iter().enumerate() {
        if let Ok(roots) = roots {
            for root in roots {
                (0..root.multiplicity())
                    .for_each(|_| table.columns.push(in_f64(root), root.multiplicity()));
            }
            if roots.iter().any(|root| root.multiplicity() > 1)
                && let Ok(real_roots) = roots.real_roots()
            {
                table.real_counts.insert(row, real_counts(roots.as_slice(), &real_roots));
            }
        } else {
            table.open_rows.push(row);
        }
        (table.columns.values.len()..(row + 1) * degree)
            .for_each(|_| table.columns.push(AT_INFINITY, 0));
    }
    Ok(table)
}

/// The columns, the real counts and the open rows; or `None`, and why the whole call was stopped.
#[pyfunction]
pub fn solve_batch<'py>(
    py: Python<'py>,
    numbers: &Bound<PyAny>,
    length: usize,
    is_ascending: bool,
    options: Options,
) -> PyResult<Bound<'py, PyAny>> {
    let (numbers, layout) = (Numbers::of(numbers)?, (length, is_ascending));
    let result = worker::run(py, &options, None, move |context| {
        let table = match &numbers {
            Numbers::Real(list) => table(list, layout, &context),
            Numbers::Complex(list) => table(list, layout, &context),
            Numbers::Exact(_) => Err(only_floats()),
        };
        table.map(Ok).or_else(|error| shortfall(&error).map(Err).ok_or(error))
    })?;
    match result {
        Ok(Table { columns, real_counts, open_rows }) => {
            ((columns.into_arrays(py)?, real_counts, open_rows), py.None()).into_bound_py_any(py)
        }
        Err(shortfall) => (py.None(), shortfall).into_bound_py_any(py),
    }
}

/// The four counts of each row in one array, with −1 for a row that has an error; and why the call was stopped.
#[pyfunction]
pub fn count_batch<'py>(
    py: Python<'py>,
    numbers: &Bound<PyAny>,
    length: usize,
    is_ascending: bool,
    region: Region,
    options: Options,
) -> PyResult<Bound<'py, PyAny>> {
    let (numbers, layout) = (Numbers::of(numbers)?, (length, is_ascending));
    let (counts, shortfall) = worker::run(py, &options, None, move |context| {
        let rows = match &numbers {
            Numbers::Real(list) => rows(list, layout),
            Numbers::Complex(list) => rows(list, layout),
            Numbers::Exact(_) => Err(only_floats()),
        }?;
        let four = |count: Result<Count, Error>| {
            count.map_or([-1; 4], |it| {
                [it.inside, it.on, it.outside, it.undecided].map(|n| n as i64)
            })
        };
        match context.solver.count_batch(&rows, &region.0) {
            Ok(counts) => Ok((Vec::from_iter(counts.into_iter().flat_map(four)), None)),
            Err(error) => shortfall(&error).map(|why| (Vec::new(), Some(why))).ok_or(error),
        }
    })?;
    (counts.into_pyarray(py), shortfall).into_bound_py_any(py)
}
