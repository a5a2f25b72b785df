//! Exact arithmetic on coefficients.

use crate::input::Input;
use crate::numbers::{Exact, Parts, parts_of};
use crate::options::Options;
use crate::worker;
use allroots::{BigInt, Error};
use pyo3::prelude::*;
use std::sync::Arc;

/// The library's polynomial, or `None` for 0.
#[pyclass(frozen, from_py_object)]
#[derive(Clone)]
pub struct Polynomial(Option<Arc<allroots::Polynomial>>);

fn computed(
    py: Python,
    job: impl FnOnce() -> Result<allroots::Polynomial, Error> + Send + 'static,
) -> PyResult<Polynomial> {
    worker::compute(py, &Options::default(), || match job() {
        Err(Error::ZeroPolynomial) => Ok(Polynomial(None)),
        outcome => outcome.map(|p| Polynomial(Some(p.into()))),
    })
}

#[pymethods]
impl Polynomial {
    #[new]
    fn new(py: Python, ascending: Vec<Parts>) -> PyResult<Self> {
        computed(py, || {
            allroots::Polynomial::from_ascending(ascending.into_iter().map(Exact::from))
        })
    }

    #[staticmethod]
    fn from_roots(py: Python, roots: Vec<Parts>) -> PyResult<Self> {
        computed(py, || allroots::Polynomial::from_roots(roots.into_iter().map(Exact::from)))
    }

    fn input(&self) -> PyResult<Input> {
        Input::ready(self.0.as_deref().cloned().ok_or(Error::ZeroPolynomial))
    }

    fn coefficients(&self, py: Python) -> PyResult<Vec<[BigInt; 4]>> {
        let own = self.0.clone();
        let list =
            worker::compute(py, &Options::default(), || own.map(|p| p.coefficients()).transpose())?;
        Ok(list.into_iter().flatten().map(parts_of).collect())
    }

    fn values(&self, py: Python, points: Vec<Parts>) -> PyResult<Vec<[BigInt; 4]>> {
        let own = self.0.clone();
        let value = move |x: Parts| {
            own.as_ref().map_or(Ok(Exact::default()), |p| p.evaluate(Exact::from(x)))
        };
        worker::compute(py, &Options::default(), || {
            points.into_iter().map(value).map(|it| it.map(parts_of)).collect()
        })
    }

    fn derivative(&self, py: Python) -> PyResult<Self> {
        self.0.clone().map_or(Ok(Self(None)), |p| computed(py, move || p.derivative()))
    }

    fn plus(&self, py: Python, other: Self) -> PyResult<Self> {
        match (self.0.clone(), other.0) {
            (Some(a), Some(b)) => computed(py, move || &*a + &*b),
            (a, b) => Ok(Self(a.or(b))),
        }
    }

    fn times(&self, py: Python, other: Self) -> PyResult<Self> {
        self.0.clone().zip(other.0).map_or(Ok(Self(None)), |(a, b)| computed(py, move || &*a * &*b))
    }
}
