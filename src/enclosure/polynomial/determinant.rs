//! The determinant of a matrix polynomial, from the user's numbers.

use super::algebra::exactly;
use super::{Clearing, Coefficient, Number, Polynomial, invalid};
use crate::arithmetic::{checkpoint, in_default_mode, long};
use crate::exact::{ExactPolynomial, Gaussian, IntegerMatrices, too_large};
use crate::support::{Error, Halt, Meter};
use num_bigint::BigInt;
use num_complex::Complex;
use num_traits::One;

/// The most that the size times the degree may be.
const MAX_ORDER: usize = 1024;
/// The most work: about five minutes.
const MAX_WORK: u64 = 300_000_000_000;

type Row = Vec<Complex<Number>>;

impl Polynomial {
    /// The exact determinant of A₀ + A₁z + … + Aₖzᵏ. Each matrix is a list of its rows, and each row a list of
    /// [`Coefficient`]s. The roots are the finite eigenvalues, which [`polyeig`](crate::polyeig) finds in one call.
    ///
    /// For the size n, the time grows as n·(nk)³ times the bits of an entry. The product nk may be at most 1024, and
    /// what would take more than about five minutes is refused. Floats reach n = 350 for k = 1, and 200 for k = 2.
    ///
    /// # Errors
    /// [`Error::InvalidMatrices`] for a wrong shape or beyond those limits, [`Error::SingularMatrixPolynomial`], and
    /// [`Error::NotFinite`] or [`Error::InvalidCoefficient`], whose index runs through all matrices, row by row.
    pub fn from_determinant(
        matrices: impl IntoIterator<Item: IntoIterator<Item: IntoIterator<Item: Coefficient>>>,
    ) -> Result<Self, Error> {
        let (mut rows, mut index) = (Vec::<Row>::new(), 0);
        let refusal = |message: String| Err(Error::InvalidMatrices(message));
        for (power, matrix) in matrices.into_iter().enumerate() {
            let mut own = Vec::new();
            for row in matrix.into_iter().take(MAX_ORDER + 1) {
                let entry = |a: _| {
                    checkpoint(30);
                    index += 1;
                    in_default_mode(|| super::Exact::exact(&a))
                        .map_err(|cause| invalid(cause, index - 1))
                };
                own.push(
                    row.into_iter().take(MAX_ORDER + 1).map(entry).collect::<Result<Row, _>>()?,
                );
            }
            let size = own.len();
            if size * power.max(1) > MAX_ORDER {
                return refusal(format!(
                    "the size times the degree is above the limit of {MAX_ORDER}; give smaller matrices"
                ));
            } else if size == 0 || own.iter().any(|row| row.len() != size) {
                return refusal(format!(
                    "matrix {power} is empty or not square; give square matrices"
                ));
            } else if power > 0 && size != rows.len() {
                let first = rows.len();
                return refusal(format!(
                    "matrix {power} has the size {size}, and matrix 0 has {first}; give matrices of one size"
                ));
            }
            rows.resize(size, Row::new());
            rows.iter_mut().zip(own).for_each(|(row, more)| row.extend(more));
        }
        if rows.is_empty() {
            return refusal(
                "there is no matrix; give one for each power, from the constant term up".into(),
            );
        }
        Self::of_rows(&rows)
    }

    fn of_rows(rows: &[Row]) -> Result<Self, Error> {
        let value = exactly(|meter| determinant(rows, meter))?;
        if value.is_zero() {
            Err(Error::SingularMatrixPolynomial)
        } else {
            Self::from_exact(&value)
        }
    }
}

/// Each row is multiplied by what clears its denominators.
fn determinant(rows: &[Row], meter: &Meter) -> Result<ExactPolynomial, Halt> {
    let (mut matrices, mut denominator) = (IntegerMatrices { rows: Vec::new() }, BigInt::one());
    let count = 2 * rows.len() * rows[0].len();
    let too_long = || {
        let message = "the determinant would take more than five minutes; give smaller matrices, or shorter numbers";
        Halt::from(Error::InvalidMatrices(message.into()))
    };
    for row in rows {
        let numbers = || row.iter().flat_map(|a| [&a.re, &a.im]).filter(|a| !a.is_zero());
        let clearing = Clearing::of(numbers(), count).ok_or_else(too_large)?;
        let tens = numbers().map(|a| a.to_fraction().tens + clearing.tens).max().unwrap_or(0);
        if tens as u64 * count as u64 > 1 << 28 {
            return Err(too_long());
        }
        let integer = |number: &Number| {
            let (integer, tens) = clearing.apply(number);
            long::product(&integer, &long::ten_to(tens as i64))
        };
        let part = |number: &Number| if number.is_zero() { BigInt::ZERO } else { integer(number) };
        matrices.rows.push(row.iter().map(|a| Gaussian::new(part(&a.re), part(&a.im))).collect());
        denominator = long::product(&denominator, &integer(&Number::Float(1.0)));
    }
    if matrices.work() > MAX_WORK {
        return Err(too_long());
    }
    Ok(ExactPolynomial::new(matrices.determinant(meter)?.terms().iter().cloned(), denominator))
}
