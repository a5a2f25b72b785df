//! Counts the roots in a region.

use crate::errors::{Shortfall, refusal, shortfall};
use crate::input::Input;
use crate::numbers::{Exact, Parts};
use crate::options::Options;
use crate::worker::{self, Context};
use allroots::{BigCount, BigInt};
use pyo3::prelude::*;

/// An open part of the plane.
#[pyclass(frozen, from_py_object)]
#[derive(Clone)]
pub struct Region(pub allroots::Region);

#[pymethods]
impl Region {
    #[staticmethod]
    fn disk(center: Parts, radius: Parts) -> PyResult<Self> {
        allroots::Region::disk(Exact::from(center), Exact::from(radius)).map(Self).map_err(refusal)
    }

    #[staticmethod]
    fn half_plane(through: Parts, outward: Parts) -> PyResult<Self> {
        allroots::Region::half_plane(Exact::from(through), Exact::from(outward))
            .map(Self)
            .map_err(refusal)
    }

    #[staticmethod]
    fn rectangle(re: [Parts; 2], im: [Parts; 2]) -> PyResult<Self> {
        allroots::Region::rectangle(re.map(Exact::from), im.map(Exact::from))
            .map(Self)
            .map_err(refusal)
    }
}

/// The roots inside, on the boundary, outside and undecided, and why the run fell short if it did.
#[pyfunction]
pub fn count(
    py: Python,
    input: Input,
    region: Region,
    options: Options,
    progress: Option<&Bound<PyAny>>,
) -> PyResult<([BigInt; 4], Option<Shortfall>)> {
    let asked = options.clone();
    worker::run(py, &options, progress, move |Context { mut solver, .. }| {
        let mut degree = 0;
        let count = solver.within_limits(|| input.read()).flatten().and_then(|input| {
            degree = input.degree();
            asked.ask(&solver, &input).big_count(&region.0)
        });
        match count {
            Ok(BigCount { inside, on, outside, undecided, .. }) => {
                Ok(([inside, on, outside, undecided], None))
            }
            Err(error) => shortfall(&error)
                .map(|why| ([0, 0, 0, degree].map(BigInt::from), Some(why)))
                .ok_or(error),
        }
    })
}
