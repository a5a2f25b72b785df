//! The library's answer, kept for the questions that come after a solve.

use crate::errors::refusal;
use crate::input::Input;
use crate::numbers::parts_of;
use crate::options::Options;
use crate::outcome::{Columns, Reader, disk_in_f64, listing};
use crate::region::Region;
use crate::worker;
use allroots::families::PeriodicPoints;
use allroots::io::Format;
use allroots::{
    Answer, AnswerVisitor, BigInt, Complex, Complex64, Disk, Error, Root, Roots, Scalar,
    coefficients_of, values_at,
};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::sync::Arc;

#[pyclass(frozen)]
#[derive(Clone)]
pub struct Kept {
    pub answer: Arc<Answer>,
    /// The interval of the real roots that were listed, unless all roots were.
    pub real: Option<(f64, f64)>,
    pub periodic: Option<PeriodicPoints>,
    /// Whether more digits were asked than floats hold.
    #[pyo3(get)]
    pub is_long: bool,
}

/// What is computed from the listed disks.
enum Task {
    Values(Input),
    Multipliers(PeriodicPoints),
    Coefficients,
}

impl Task {
    fn disks<T: Scalar>(&self, roots: &[Root<T>]) -> Result<Vec<Disk<T>>, Error> {
        let point = |center: Complex<T>| Disk::new(center, T::from_f64(0.0, 0));
        match self {
            Self::Values(input) => {
                values_at(roots, |z| input.function().map_or(z, |it| it.replay(z)))
            }
            Self::Multipliers(family) => family.multipliers(roots),
            Self::Coefficients => Ok(coefficients_of(roots)?.into_iter().map(point).collect()),
        }
    }
}

/// Disks as floats, or exactly: the parts of the center, and those of the radius unless it is infinite.
enum Disks {
    Floats(Columns),
    Exact(Vec<[Option<[BigInt; 4]>; 2]>),
}

struct Computation {
    task: Task,
    real: Option<(f64, f64)>,
    is_exact: bool,
}

impl AnswerVisitor for Computation {
    type Output = Result<Disks, Error>;

    fn visit<T: Scalar>(self, roots: &Roots<T>) -> Self::Output {
        let disks = self.task.disks(listing(roots, self.real)?.disks())?;
        if self.is_exact {
            let exact =
                |z: Complex<T>| Some(parts_of(Complex::new(z.re.to_exact()?, z.im.to_exact()?)));
            let parts = |disk: Disk<T>| {
                [disk.center, Complex::new(disk.radius, T::from_f64(0.0, 0))].map(exact)
            };
            return Ok(Disks::Exact(disks.into_iter().map(parts).collect()));
        }
        let mut columns = Columns::with_capacity(disks.len());
        for (center, radius) in disks.iter().map(disk_in_f64) {
            columns.push(
                if center.is_finite() {
                    (center, radius)
                } else {
                    (Complex64::ZERO, f64::INFINITY)
                },
                1,
            );
        }
        Ok(Disks::Floats(columns))
    }
}

/// The CSV of all roots, or of the real ones in an interval.
struct Csv(Option<(f64, f64)>);

impl AnswerVisitor for Csv {
    type Output = Result<Vec<u8>, Error>;

    fn visit<T: Scalar>(self, roots: &Roots<T>) -> Self::Output {
        let mut text = Vec::new();
        listing(roots, self.0)?.write(Format::Csv, &mut text).expect("a `Vec` takes any text");
        Ok(text)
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

    fn computed<'py>(
        &self,
        py: Python<'py>,
        task: Task,
        is_exact: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (answer, visitor) =
            (self.answer.clone(), Computation { task, real: self.real, is_exact });
        match worker::compute(py, &Options::default(), move || answer.visit(visitor))? {
            Disks::Floats(columns) => columns.into_arrays(py),
            Disks::Exact(disks) => disks.into_bound_py_any(py),
        }
    }
}

#[pymethods]
impl Kept {
    fn only_real(&self) -> Self {
        Self { real: self.real.or(Some((f64::NEG_INFINITY, f64::INFINITY))), ..self.clone() }
    }

    fn select<'py>(&self, py: Python<'py>, region: Region) -> PyResult<Bound<'py, PyAny>> {
        let kept = self.clone();
        let outcome = worker::run(py, &Options::default(), None, move |context| {
            let answer = kept.answer.select(&region.0)?;
            let mut outcome = answer.visit(Reader { real: kept.real, context: &context })?;
            outcome.kept = Some(Self { answer: answer.into(), ..kept });
            Ok(outcome)
        });
        outcome?.into_tuple(py)
    }

    fn values<'py>(&self, py: Python<'py>, function: Input) -> PyResult<Bound<'py, PyAny>> {
        self.computed(py, Task::Values(function), self.is_long)
    }

    fn coefficients<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.computed(py, Task::Coefficients, self.is_long)
    }

    fn multipliers<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.computed(py, Task::Multipliers(self.family()?), false)
    }

    fn csv(&self, py: Python) -> PyResult<Vec<u8>> {
        let (answer, visitor) = (self.answer.clone(), Csv(self.real));
        worker::compute(py, &Options::default(), move || answer.visit(visitor))
    }

    fn cycles(&self, py: Python) -> PyResult<Vec<Vec<usize>>> {
        let visitor = Cycles(self.family()?);
        py.detach(|| self.answer.visit(visitor)).map_err(refusal)
    }
}
