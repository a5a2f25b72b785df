//! The eigenvalues of a complex tridiagonal matrix, by the QR iteration without square roots of Pal, Walker and Kahan.
//!
//! Only the products of opposite entries matter, so the matrix is taken as symmetric. Its rotations are then not
//! unitary, and lose a few digits, which Newton's method on the polynomial brings back.

use crate::arithmetic::{ComplexOps, Lanes};
use crate::support::{Halt, Meter};
use num_complex::Complex64;

/// The work of one rotation.
pub const QR_STEP_WORK: u64 = 16;
/// A product below this share of the square of its neighbours on the diagonal cuts the matrix in two.
const NEGLIGIBLE: f64 = 1e-22;
/// The most passes for one eigenvalue.
const MAX_PASSES: usize = 40;
/// Each shift is turned by this, so that the symmetry of a real matrix does not lead to a division by 0.
const TURN: Complex64 = Complex64::new(1.0, 1e-9);

/// About the eigenvalues, for the entries on the diagonal, each with the product that couples it to the next. Some
/// may be wrong or not finite.
pub fn tridiagonal_eigenvalues(
    mut rows: Vec<[Complex64; 2]>,
    meter: &Meter,
) -> Result<Vec<Complex64>, Halt> {
    let norm = rows.iter().map(|[a, b]| a.l1_norm() + b.l1_norm().sqrt()).fold(0.0, f64::max);
    let (unit, inverse) = (norm.exponent().power_of_two(), (-norm.exponent()).power_of_two());
    rows.iter_mut().for_each(|[a, b]| (*a, *b) = (*a * inverse, *b * inverse * inverse));
    for first in 0..rows.len() {
        for _ in 0..MAX_PASSES {
            let is_cut = |pair: &[[Complex64; 2]]| {
                let neighbours = pair[0][0].l1_norm() + pair[1][0].l1_norm() + NEGLIGIBLE.sqrt();
                !(pair[0][1].l1_norm() > NEGLIGIBLE * neighbours * neighbours)
            };
            let length = rows[first..]
                .windows(2)
                .position(is_cut)
                .map_or(rows.len() - first, |last| last + 1);
            if length == 1 {
                break;
            }
            meter.spend(QR_STEP_WORK * length as u64)?;
            pass(&mut rows[first..first + length]);
        }
    }
    Ok(rows.iter().map(|[a, _]| a * unit).collect())
}

/// One pass from the last row to the first, shifted by the eigenvalue of the first two that is nearer to the first.
fn pass(rows: &mut [[Complex64; 2]]) {
    let ([first, coupling], last) = (rows[0], rows.len() - 1);
    let half_gap = (rows[1][0] - first) / 2.0;
    let root = (half_gap * half_gap + coupling).sqrt();
    let farther = if (half_gap.conj() * root).re < 0.0 { half_gap - root } else { half_gap + root };
    let shift = first - coupling.over(&farther) * TURN;
    // The squares of the cosine and the sine of the last rotation, and of the entry that it has left.
    let (mut cosine, mut sine, mut pivot) =
        (Complex64::ONE, Complex64::ZERO, rows[last][0] - shift);
    let mut square = pivot * pivot;
    for k in (0..last).rev() {
        let ([diagonal, coupling], before) = (rows[k], (cosine, pivot));
        let sum = square + coupling;
        if k + 1 < last {
            rows[k + 1][1] = sine * sum;
        }
        let (inverse, growth) = (sum.inv(), sum * square.inv());
        (cosine, sine) = (square * inverse, coupling * inverse);
        pivot = cosine * (diagonal - shift) - sine * pivot;
        rows[k + 1][0] = before.1 + diagonal - pivot;
        square = if growth.is_finite() { pivot * pivot * growth } else { before.0 * coupling };
    }
    rows[0] = [shift + pivot, sine * square];
}
