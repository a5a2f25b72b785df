//! A disk about an interval in which the count of the eigenvalues above a point falls.
//!
//! Each count is exact for a matrix whose eigenvalues are within E of the true ones. So if it falls by m from l to h,
//! at least m eigenvalues lie in [l − E, h + E].

use crate::arithmetic::{Ball, Size};
use crate::enclosure::{Problem, Sweeps, Tier, Tridiagonal};
use crate::proof::ProvedDisk;
use crate::support::Halt;
use num_complex::Complex;

/// For each center and radius in the unit of the matrix, a disk for the roots there, if any are proved. The matrix
/// must be that of the problem, and the centers must have its precision. If it is balanced, the matrices that the
/// counts are exact for have each eigenvalue with its negative, so the opposite disk follows.
pub fn prove_eigenvalues<T: Tier + Sweeps>(
    problem: &Problem,
    matrix: &Tridiagonal<T>,
    intervals: &[(T, T::Size)],
) -> Result<Vec<Vec<ProvedDisk<T>>>, Halt> {
    let ends = |(center, radius): &(T, T::Size)| {
        [center.minus(&T::from_size(*radius)), center.plus(&T::from_size(*radius))]
    };
    let counts = problem.sweeps(matrix, &Vec::from_iter(intervals.iter().flat_map(ends)), false)?;
    let is_balanced = matrix.is_balanced();
    let disk = |((center, radius), count): (&(T, T::Size), f64)| {
        let rounding = center.roundoff() * (center.size() + *radius) + center.underflow();
        let radius = ((*radius + rounding + matrix.error()).rounded_up() * matrix.unit()
            + center.underflow())
        .rounded_up();
        let center = center.scaled(matrix.unit());
        let centers =
            [Some(center.clone()), is_balanced.then(|| center.negated())].into_iter().flatten();
        let ball = |re: T| Ball { center: Complex::new(re, center.constant(0.0)), radius };
        centers.filter(|_| count >= 1.0).map(|re| ProvedDisk::new(ball(re), count as u64)).collect()
    };
    Ok(intervals
        .iter()
        .zip(counts.chunks(2).map(|ends| ends[0].above - ends[1].above))
        .map(disk)
        .collect())
}
