//! The library's answer, kept for the questions that come after a solve.

use crate::errors::refusal;
use crate::outcome::{Columns, disk_in_f64, listing};
use allroots::families::PeriodicPoints;
use allroots::{Answer, AnswerVisitor, Error, Roots, Scalar};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

#[pyclass(frozen)]
pub struct Kept {
    pub answer: Answer,
    /// The interval of the real roots that were listed, unless all roots were.
    pub real: Option<(f64, f64)>,
    pub periodic: Option<PeriodicPoints>,
}

struct Multipliers(PeriodicPoints, Option<(f64, f64)>);

impl AnswerVisitor for Multipliers {
    type Output = Result<Columns, Error>;

    fn visit<T: Scalar>(self, roots: &Roots<T>) -> Self::Output {
        let mut columns = Columns::default();
        for root in listing(roots, self.1)?.disks() {
            columns.push(disk_in_f64(&self.0.multiplier(root)), root.multiplicity());
        }
        Ok(columns)
    }
}

struct Cycles(PeriodicPoints);

impl AnswerVisitor for Cycles {
    type Output = Result<Vec<Vec<usize>>, Error>;

    fn visit<T: Scalar>(self, roots: &Roots<T>) -> Self::Output {
        self.0.cycles(roots)
    }
}

impl Kept {
    fn family(&self) -> PyResult<PeriodicPoints> {
        self.periodic.ok_or_else(|| {
            PyValueError::new_err("these are no periodic points; solve `families.PeriodicPoints`")
        })
    }
}

#[pymethods]
impl Kept {
    fn multipliers<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let visitor = Multipliers(self.family()?, self.real);
        py.detach(|| self.answer.visit(visitor)).map_err(refusal)?.into_arrays(py)
    }

    fn cycles(&self, py: Python) -> PyResult<Vec<Vec<usize>>> {
        let visitor = Cycles(self.family()?);
        py.detach(|| self.answer.visit(visitor)).map_err(refusal)
    }
}
