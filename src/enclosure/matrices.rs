//! A problem that is a three-term recurrence, as the eigenvalues of a tridiagonal matrix.

use super::{Costs, Problem, Sturm, Sweeps, ThreeTerms, Tridiagonal};
use crate::arithmetic::{Precision, Scalar};
use crate::support::Halt;
use num_complex::Complex64;

impl Problem<'_> {
    /// Its kind, if it is such a recurrence.
    pub fn three_terms(&self) -> Option<ThreeTerms> {
        Some(self.formula()?.three_terms()?.0)
    }

    /// About each entry on the diagonal of its matrix, and the product of the two that couple it to the next.
    pub fn rough_entries(&self) -> Option<Vec<[Complex64; 2]>> {
        Some(
            self.formula()?
                .three_terms()?
                .1
                .iter()
                .map(|row| row.map(|entry| entry.center))
                .collect(),
        )
    }

    /// Its matrix in a precision, if that is real and symmetric.
    pub fn tridiagonal<T: Scalar>(&self, precision: Precision) -> Option<Tridiagonal<T>> {
        self.formula()?.tridiagonal(precision)
    }

    /// What the recurrence of that matrix shows at each point, with p/p′ if it `is_newton`.
    pub fn sweeps<T: Sweeps>(
        &self,
        matrix: &Tridiagonal<T>,
        points: &[T],
        is_newton: bool,
    ) -> Result<Vec<Sturm<T>>, Halt> {
        let Some(first) = points.first() else { return Ok(Vec::new()) };
        let costs = Costs { operations: matrix.order() as u64, is_horner: false, ..self.costs() };
        let work = costs.evaluation(Precision::new(first.precision())) / 4;
        self.meter.spend(work.saturating_mul(points.len() as u64))?;
        self.meter.charge(points.len())?;
        self.meter.interruptible(|| Ok(T::sweeps(matrix, self.backend, points, is_newton)))
    }
}
