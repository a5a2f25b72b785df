//! The enclosures of the forms that record their formula only once it is needed.

use crate::arithmetic::{Backend, Ball, Precision, Scalar, converted};
use crate::enclosure::Program;
use crate::enclosure::form::Enclose;
use num_complex::{Complex, Complex64};

/// A form that leaves its values to a program.
pub trait Deferred: Sync {
    /// The formula of one constant multiple of the polynomial that suits a precision, if it has any.
    fn program_for(&self, precision: Precision) -> Option<&Program>;
}

fn precision<T: Scalar>(points: &[Complex<T>]) -> Precision {
    points.first().map_or(Precision::DOUBLE, Precision::of)
}

impl<T: Scalar, F: Deferred> Enclose<T> for F
where
    Program: Enclose<T>,
{
    fn ratios(&self, backend: Backend, points: &[Complex<T>], out: &mut [Complex<T>]) {
        match self.program_for(precision(points)) {
            Some(program) => program.ratios(backend, points, out),
            None => out.fill(converted(&Complex64::from(f64::NAN), Precision::DOUBLE)),
        }
    }

    fn step_bounds(
        &self,
        backend: Backend,
        centers: &[Complex<T>],
        radii: &[T::Size],
        out: &mut [T::Size],
    ) {
        match self.program_for(precision(centers)) {
            Some(program) => program.step_bounds(backend, centers, radii, out),
            None => out.fill(f64::INFINITY.into()),
        }
    }

    /// Horner's rule is best here, since each of its products has a series of only two terms.
    fn taylor(&self, disk: Ball<T>, order: usize, unit: f64) -> Option<Vec<Ball<T>>> {
        self.program_for(Precision::DOUBLE)?.taylor(disk, order, unit)
    }
}
