//! The exact determinant of a matrix polynomial A(z) = A₀ + A₁z + … + Aₖzᵏ, from its images modulo primes.
//!
//! Modulo a prime, take a point s at which A is invertible, and write A(s + u) = A(s)·(1 + C₁u + … + Cₖuᵏ). The
//! determinant of the last factor is det(1 − uC), where C is the block companion matrix of the Cⱼ. That is the
//! characteristic polynomial of C, read backwards. So a singular Aₖ needs no care.

use super::lifting::Lifting;
use super::{ExactPolynomial, Gaussian, Image, Residues};
use crate::arithmetic::checkpoint;
use crate::arithmetic::long::{self, Field};
use crate::support::{Halt, Meter};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// Each prime is above two to this.
const PRIME_BITS: u64 = 61;

type Rows = Vec<Vec<u64>>;

/// Square matrices of one size, with Gaussian integers as entries.
pub struct IntegerMatrices {
    /// Row i of A₀, A₁, …, Aₖ, side by side. There is at least one row, and one matrix.
    pub rows: Vec<Vec<Gaussian>>,
}

impl IntegerMatrices {
    /// No coefficient of the determinant is above its largest value on the unit circle (Cauchy). That is at most
    /// the product of the lengths of the rows (Hadamard). This is a bound on the bits of that product.
    fn bits(&self) -> u64 {
        let size = self.rows.len();
        let bits = |row: &Vec<Gaussian>| {
            let entry =
                |column| row[column..].iter().step_by(size).map(|a| a.re.abs() + a.im.abs());
            let sums = (0..size).map(|column| entry(column).sum::<BigInt>());
            sums.map(|sum| long::product(&sum, &sum)).sum::<BigInt>().bits().div_ceil(2)
        };
        self.rows.iter().map(bits).sum()
    }

    /// With so many primes, their product is above twice each coefficient.
    fn primes(&self) -> u64 {
        (self.bits() + 1) / PRIME_BITS + 1
    }

    /// A complex matrix has two images for each prime.
    fn sides(&self) -> usize {
        if self.rows.iter().flatten().all(|a| a.im.is_zero()) { 1 } else { 2 }
    }

    /// About the nanoseconds of [`determinant`](Self::determinant).
    pub fn work(&self) -> u64 {
        let (size, width) = (self.rows.len() as u64, self.rows[0].len() as u64);
        let primes = self.primes();
        let each = 2 * (width - size).pow(3) + 2 * size * size * width + 4 * width * primes;
        each.saturating_mul(primes * self.sides() as u64)
    }

    pub fn determinant(&self, meter: &Meter) -> Result<ExactPolynomial, Halt> {
        let (mut lifting, sides) = (Lifting::new(), self.sides());
        // There are millions of primes, and the caller limits the work.
        for field in Field::all().take(self.primes() as usize) {
            let ring = Residues::new(field, meter);
            let image = |&unit: &u64| {
                let entry = |a: &Gaussian| {
                    field.plus(field.residue(&a.re), field.times(unit, field.residue(&a.im)))
                };
                determinant(
                    field,
                    self.rows.iter().map(|row| row.iter().map(entry).collect()).collect(),
                )
            };
            let images: Vec<_> =
                [ring.unit, field.minus(0, ring.unit)][..sides].iter().map(image).collect();
            lifting.add(ring, &images, meter)?;
        }
        lifting.nearest(&BigInt::one(), meter)
    }
}

/// The image of the determinant, with all its nk + 1 coefficients.
fn determinant(field: Field, mut rows: Rows) -> Image {
    let (size, one) = (rows.len(), field.element(1));
    let degree = rows[0].len() - size;
    // A determinant that is 0 at so many points is 0.
    for point in 0..=degree {
        let mut reduced = rows.clone();
        if let Some(factor) = reduce_to_unit(field, &mut reduced) {
            let minus = |row: &[u64]| row.iter().map(|&a| field.minus(0, a)).collect::<Vec<_>>();
            let mut companion: Rows =
                reduced.iter().take(degree).map(|row| minus(&row[size..])).collect();
            for column in 0..degree.saturating_sub(size) {
                companion.push((0..degree).map(|k| if k == column { one } else { 0 }).collect());
            }
            let backwards = characteristic_polynomial(field, companion).into_iter().rev();
            let mut image: Image = backwards.map(|a| field.times(a, factor)).collect();
            shift(field, &mut image, 1, field.minus(0, field.element(point as u64)));
            return image;
        }
        rows.iter_mut().for_each(|row| shift(field, row, size, one));
    }
    vec![0; degree + 1]
}

/// Replaces p(z) by p(z + `by`). Each coefficient of p is a block of that `length`.
fn shift(field: Field, terms: &mut [u64], length: usize, by: u64) {
    let count = terms.len() / length;
    for lowest in (0..count).take_while(|_| by != 0) {
        checkpoint(terms.len() as u64);
        for place in (lowest * length..terms.len() - length).rev() {
            terms[place] = field.plus(terms[place], field.times(terms[place + length], by));
        }
    }
}

fn subtract_multiple(field: Field, row: &mut [u64], factor: u64, other: &[u64]) {
    if factor != 0 {
        checkpoint(other.len() as u64);
        row.iter_mut().zip(other).for_each(|(a, &b)| *a = field.minus(*a, field.times(b, factor)));
    }
}

/// Multiplies the rows by the inverse of their first block, and returns its determinant, unless that is 0.
fn reduce_to_unit(field: Field, rows: &mut Rows) -> Option<u64> {
    let mut determinant = field.element(1);
    for k in 0..rows.len() {
        let found = (k..rows.len()).find(|&i| rows[i][k] != 0)?;
        rows.swap(k, found);
        let mut pivot = std::mem::take(&mut rows[k]);
        let signed = if found == k { pivot[k] } else { field.minus(0, pivot[k]) };
        determinant = field.times(determinant, signed);
        let inverse = field.inverse(pivot[k]);
        pivot.iter_mut().for_each(|a| *a = field.times(*a, inverse));
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = row[k];
            subtract_multiple(field, &mut row[k..], factor, &pivot[k..]);
        }
        rows[k] = pivot;
    }
    Some(determinant)
}

/// Makes the matrix 0 below its first subdiagonal, by similarities.
fn reduce_to_hessenberg(field: Field, matrix: &mut Rows) {
    for k in 1..matrix.len() {
        let Some(found) = (k..matrix.len()).find(|&i| matrix[i][k - 1] != 0) else { continue };
        matrix.swap(k, found);
        matrix.iter_mut().for_each(|row| row.swap(k, found));
        let (upper, lower) = matrix.split_at_mut(k + 1);
        let inverse = field.inverse(upper[k][k - 1]);
        let factors: Vec<_> = lower.iter().map(|row| field.times(row[k - 1], inverse)).collect();
        for (row, &factor) in lower.iter_mut().zip(&factors) {
            subtract_multiple(field, &mut row[k - 1..], factor, &upper[k][k - 1..]);
        }
        for row in matrix.iter_mut() {
            checkpoint(factors.len() as u64);
            let terms = row[k + 1..].iter().zip(&factors);
            row[k] =
                terms.fold(row[k], |sum, (&a, &factor)| field.plus(sum, field.times(a, factor)));
        }
    }
}

/// det(t − M), in ascending order. That of each leading block follows from the smaller ones, along its last column.
fn characteristic_polynomial(field: Field, mut matrix: Rows) -> Image {
    reduce_to_hessenberg(field, &mut matrix);
    let mut leading = vec![vec![field.element(1)]];
    for k in 0..matrix.len() {
        let (mut next, mut below) = ([&[0], &leading[k][..]].concat(), field.element(1));
        for i in (0..=k).rev() {
            subtract_multiple(field, &mut next, field.times(matrix[i][k], below), &leading[i]);
            below = i.checked_sub(1).map_or(0, |left| field.times(below, matrix[i][left]));
        }
        leading.push(next);
    }
    leading.swap_remove(matrix.len())
}
