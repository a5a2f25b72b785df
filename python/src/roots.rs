//! The array that `numpy.roots` would give. In Python these steps would take longer than a small polynomial does.

use crate::input::Input;
use crate::options::Options;
use crate::solve::run;
use allroots::{Complex64, Error, Polynomial, in_default_mode};
use numpy::IntoPyArray;
use pyo3::prelude::*;

/// NumPy gives an empty list, and a list of zeros, no roots.
fn read(input: &Input) -> Result<allroots::Input, Error> {
    match input.read() {
        Err(Error::NoCoefficients | Error::ZeroPolynomial) => {
            Ok(Polynomial::from_ascending([1])?.into())
        }
        input => input,
    }
}

/// All roots from the largest modulus down, or the outcome if the run fell short or one is too large for a float.
#[pyfunction]
pub fn roots(py: Python, input: Input) -> PyResult<Bound<PyAny>> {
    let outcome = in_default_mode(|| run(py, input, read, &Options::default(), None))?;
    let disks = outcome.columns.values.iter().zip(&outcome.columns.multiplicities);
    let mut roots: Vec<(f64, Complex64)> = disks
        .rev()
        .flat_map(|(&z, &count)| std::iter::repeat_n((z.norm(), z), count as usize))
        .collect();
    if outcome.shortfall.is_some() || roots.iter().any(|(_, z)| !z.is_finite()) {
        return outcome.into_tuple(py);
    }
    roots.sort_by(|a, b| b.0.total_cmp(&a.0));
    let values = roots.iter().map(|root| root.1);
    Ok(if outcome.real_count() == roots.len() as u64 {
        values.map(|z| z.re).collect::<Vec<_>>().into_pyarray(py).into_any()
    } else {
        values.collect::<Vec<_>>().into_pyarray(py).into_any()
    })
}
