//! Exact numbers, as the Python files hand them over.

use allroots::{BigInt, BigRational, Complex, Complex64};
use numpy::{Element, PyArray1, PyArrayMethods, PyUntypedArray};
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyFloat, PyInt, PyList, PyTuple};

pub type Exact = Complex<BigRational>;

/// The numerator and the positive denominator of the real part, and then those of the imaginary part.
#[derive(FromPyObject)]
pub struct Parts(BigInt, BigInt, BigInt, BigInt);

impl From<Parts> for Exact {
    fn from(Parts(a, b, c, d): Parts) -> Self {
        // Python has reduced them already.
        Self::new(BigRational::new_raw(a, b), BigRational::new_raw(c, d))
    }
}

/// The same four integers, for Python.
pub fn parts_of(Complex { re, im }: Exact) -> [BigInt; 4] {
    let ((a, b), (c, d)) = (re.into_raw(), im.into_raw());
    [a, b, c, d]
}

/// A list of numbers. It is a copy, since another thread may change an array while the solver runs.
pub enum Numbers {
    Real(Vec<f64>),
    Complex(Vec<Complex64>),
    Exact(Vec<Exact>),
}

/// The value of a `float`, a `complex`, or an `int` that a float holds exactly.
fn plain_number(number: Bound<PyAny>) -> Option<Complex64> {
    if let Ok(float) = number.cast::<PyFloat>() {
        Some(float.value().into())
    } else if let Ok(complex) = number.cast::<PyComplex>() {
        Some(Complex64::new(complex.real(), complex.imag()))
    } else {
        let integer: i64 = number.cast::<PyInt>().ok()?.extract().ok()?;
        (integer.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS).then(|| (integer as f64).into())
    }
}

impl Numbers {
    /// The commonest lists, which need no check in Python: plain numbers, and plain arrays of floats.
    pub fn plain(list: &Bound<PyAny>) -> Option<Self> {
        if list.is_exact_instance_of::<PyList>() || list.is_exact_instance_of::<PyTuple>() {
            let numbers = list.try_iter().ok()?.map(|number| plain_number(number.ok()?));
            return numbers.collect::<Option<_>>().map(Self::Complex);
        }
        // A subclass may have a mask.
        Self::floats(list).filter(|_| list.is_exact_instance_of::<PyUntypedArray>())
    }

    fn floats(list: &Bound<PyAny>) -> Option<Self> {
        fn copy<T: Element + Copy>(list: &Bound<PyAny>) -> Option<Vec<T>> {
            Some(list.cast::<PyArray1<T>>().ok()?.try_readonly().ok()?.as_slice().ok()?.to_vec())
        }
        copy(list).map(Self::Real).or_else(|| copy(list).map(Self::Complex))
    }

    /// Takes an aligned and contiguous array of `float64` or `complex128`, or a list of [`Parts`].
    pub fn of(list: &Bound<PyAny>) -> PyResult<Self> {
        match Self::floats(list) {
            Some(floats) => Ok(floats),
            None => Ok(Self::Exact(
                list.extract::<Vec<Parts>>()?.into_iter().map(Exact::from).collect(),
            )),
        }
    }
}

/// A constant of a formula.
#[pyclass(frozen, from_py_object)]
#[derive(Clone)]
pub struct Constant(pub allroots::Constant);

#[pymethods]
impl Constant {
    #[staticmethod]
    fn of_float(value: Complex64) -> Self {
        Self(value.into())
    }

    #[staticmethod]
    fn of_parts(value: Parts) -> Self {
        Self(Exact::from(value).into())
    }

    #[staticmethod]
    fn pi() -> Self {
        Self(allroots::Constant::pi())
    }

    fn sqrt(&self) -> Self {
        Self(self.0.sqrt())
    }

    fn nth_root(&self, n: u32) -> Self {
        Self(self.0.nth_root(n))
    }

    fn power(&self, exponent: &Self) -> Self {
        Self(self.0.pow(&exponent.0))
    }

    fn exp(&self) -> Self {
        Self(self.0.exp())
    }

    fn log(&self) -> Self {
        Self(self.0.ln())
    }

    fn sin(&self) -> Self {
        Self(self.0.sin())
    }

    fn cos(&self) -> Self {
        Self(self.0.cos())
    }

    fn __complex__(&self) -> Complex64 {
        self.0.to_complex()
    }

    fn __add__(&self, other: &Self) -> Self {
        Self(&self.0 + &other.0)
    }

    fn __mul__(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0)
    }

    fn __neg__(&self) -> Self {
        Self(-&self.0)
    }

    fn reciprocal(&self) -> Self {
        Self(allroots::Constant::from(1) / &self.0)
    }
}
