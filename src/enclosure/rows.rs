//! Many polynomials as the rows of one array, and their enclosures with one row in each vector lane.

use super::step_bounds::Sealed;
use super::{Polynomial, StepBounds};
use crate::arithmetic::{
    Algebra, Backend, Ball, DoubleDouble, Kernel, Lanes, Vectorized, load_column, store_column,
};
use crate::support::{Error, Halt, StopReason};
use num_complex::{Complex, Complex64};
use std::fmt;
use std::ops::Range;

/// The type of the numbers in [`CoefficientRows`]: `f64` or `Complex64`. Each is taken at its binary value.
pub trait RowCoefficient: AsNumbers {}
impl RowCoefficient for f64 {}
impl RowCoefficient for Complex64 {}

/// The part of [`RowCoefficient`] that only the library uses.
pub trait AsNumbers: Sized {
    /// The same slice, with its type as a tag.
    fn as_numbers(numbers: &[Self]) -> Numbers<'_>;
}

impl AsNumbers for f64 {
    fn as_numbers(numbers: &[Self]) -> Numbers<'_> {
        Numbers::Real(numbers)
    }
}

impl AsNumbers for Complex64 {
    fn as_numbers(numbers: &[Self]) -> Numbers<'_> {
        Numbers::Complex(numbers)
    }
}

/// A slice of either type, so that the solver is compiled once.
#[derive(Clone, Copy, Debug)]
pub enum Numbers<'a> {
    Real(&'a [f64]),
    Complex(&'a [Complex64]),
}

/// Many polynomials for [`Solver::solve_batch`](crate::Solver::solve_batch): rows of equal length, one after
/// another in one slice, as in a two-dimensional array of C or NumPy. The numbers are borrowed.
///
/// ```
/// use allroots::CoefficientRows;
///
/// // x² − 2, and 2x + 1 with a zero in front.
/// let rows = CoefficientRows::from_descending(&[1.0, 0.0, -2.0, 0.0, 2.0, 1.0], 3)?;
/// assert_eq!((rows.len(), rows.row_length()), (2, 3));
/// # Ok::<(), allroots::Error>(())
/// ```
///
/// # Errors
/// Each constructor refuses a length of 0 ([`Error::NoCoefficients`]), and numbers that do not fill their last
/// row ([`Error::InvalidOption`]). The values are checked by the solver, for each row by itself.
#[derive(Clone, Copy)]
pub struct CoefficientRows<'a> {
    numbers: Numbers<'a>,
    count: usize,
    length: usize,
    is_ascending: bool,
}

impl<'a> CoefficientRows<'a> {
    /// Rows of `row_length` numbers, each with its constant term first.
    pub fn from_ascending(
        numbers: &'a [impl RowCoefficient],
        row_length: usize,
    ) -> Result<Self, Error> {
        Self::from_descending(numbers, row_length).map(|rows| Self { is_ascending: true, ..rows })
    }

    /// Rows of `row_length` numbers, each with its leading coefficient first, as NumPy's `roots` takes them.
    pub fn from_descending(
        numbers: &'a [impl RowCoefficient],
        row_length: usize,
    ) -> Result<Self, Error> {
        let count = numbers.len().checked_div(row_length).ok_or(Error::NoCoefficients)?;
        if count * row_length != numbers.len() {
            return Err(Error::InvalidOption(format!(
                "{} numbers do not make whole rows of {row_length}; give the degree plus 1 as the length of a row",
                numbers.len()
            )));
        }
        let numbers = AsNumbers::as_numbers(numbers);
        Ok(Self { numbers, count, length: row_length, is_ascending: false })
    }

    /// The number of polynomials.
    pub fn len(&self) -> usize {
        self.count
    }

    /// Whether there are no polynomials.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The number of coefficients of each polynomial.
    pub fn row_length(&self) -> usize {
        self.length
    }

    /// The numbers of some rows, as they were given.
    fn copied(&self, rows: Range<usize>) -> Vec<Complex64> {
        let places = rows.start * self.length..rows.end * self.length;
        match self.numbers {
            Numbers::Real(numbers) => numbers[places].iter().map(Complex64::from).collect(),
            Numbers::Complex(numbers) => numbers[places].to_vec(),
        }
    }

    /// One row by itself.
    pub(crate) fn polynomial(&self, row: usize) -> Result<Polynomial, Error> {
        let numbers = self.copied(row..row + 1);
        if self.is_ascending {
            Polynomial::from_ascending(numbers)
        } else {
            Polynomial::from_descending(numbers)
        }
    }

    /// Some rows for the vector kernels, unless they are constants.
    pub(crate) fn block(&self, rows: Range<usize>, backend: Backend) -> Option<RowBlock> {
        let degree = Some(self.length - 1).filter(|&degree| degree > 0)?;
        let mut coefficients = self.copied(rows);
        if self.is_ascending {
            coefficients.chunks_exact_mut(self.length).for_each(<[_]>::reverse);
        }
        Some(RowBlock { coefficients, degree, backend, is_fine: false })
    }
}

impl fmt::Debug for CoefficientRows<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CoefficientRows")
            .field("len", &self.count)
            .field("row_length", &self.length)
            .field("is_ascending", &self.is_ascending)
            .finish_non_exhaustive()
    }
}

/// Some rows, each with its leading coefficient first. A list of points for a block has `degree` points for
/// its first row, then as many for its second, and so on.
pub struct RowBlock {
    coefficients: Vec<Complex64>,
    degree: usize,
    backend: Backend,
    /// Whether its values are enclosed in double-double.
    is_fine: bool,
}

impl RowBlock {
    /// Some of the rows, with their values in double-double. That is for rows whose terms cancel.
    pub fn fine(&self, rows: &[usize]) -> Self {
        let length = self.degree + 1;
        let row = |row: &usize| &self.coefficients[row * length..][..length];
        Self { coefficients: rows.iter().flat_map(row).copied().collect(), is_fine: true, ..*self }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.coefficients.len() / (self.degree + 1)
    }

    /// A number from 1 on that the degree of no row exceeds.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// Whether all coefficients of a row are real.
    #[inline]
    pub fn is_real(&self, row: usize) -> bool {
        let length = self.degree + 1;
        self.coefficients[row * length..][..length].iter().all(|a| a.im == 0.0)
    }

    /// Puts the rows from `first` on into the lanes of `coefficients`, and returns the places of their points.
    #[inline(always)]
    pub fn load<L: Lanes>(
        &self,
        zero: L,
        first: usize,
        coefficients: &mut Vec<Complex<L>>,
    ) -> Range<usize> {
        let (length, end) = (self.degree + 1, self.len().min(first + L::WIDTH));
        let rows = &self.coefficients[first * length..end * length];
        coefficients.clear();
        for column in 0..length {
            coefficients.push(Complex::new(
                load_column(&zero, rows, (length, column), |a| a.re),
                load_column(&zero, rows, (length, column), |a| a.im),
            ));
        }
        first * self.degree..end * self.degree
    }
}

impl Sealed for RowBlock {}

/// On each disk the function is the polynomial of the row that the disk belongs to.
impl StepBounds<f64> for RowBlock {
    fn step_bounds(&self, centers: &[Complex64], radii: &[f64]) -> Result<Vec<f64>, Halt> {
        if [centers.len(), radii.len()] != [self.len() * self.degree; 2] {
            return Err(StopReason::Stalled.into());
        }
        Ok(match self.is_fine {
            true => self.backend.run(Bounds::<true> { block: self, centers, radii }),
            false => self.backend.run(Bounds::<false> { block: self, centers, radii }),
        })
    }
}

struct Bounds<'a, const FINE: bool> {
    block: &'a RowBlock,
    centers: &'a [Complex64],
    radii: &'a [f64],
}

impl<const FINE: bool> Kernel for Bounds<'_, FINE> {
    type Output = Vec<f64>;

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> Vec<f64> {
        let degree = self.block.degree;
        let mut bounds = vec![f64::INFINITY; self.centers.len()];
        let mut coefficients = Vec::with_capacity(degree + 1);
        for first in (0..self.block.len()).step_by(L::WIDTH) {
            let places = self.block.load(zero, first, &mut coefficients);
            let (centers, radii) = (&self.centers[places.clone()], &self.radii[places.clone()]);
            for column in 0..degree {
                let center = Complex::new(
                    load_column(&zero, centers, (degree, column), |z| z.re),
                    load_column(&zero, centers, (degree, column), |z| z.im),
                );
                let radius = load_column(&zero, radii, (degree, column), |&radius| radius);
                let bound = step_bound::<L, FINE>(
                    degree,
                    #[inline(always)]
                    |k| Ball::point(coefficients[k]),
                    Ball { center, radius },
                );
                store_column(&bound, &mut bounds[places.clone()], (degree, column), |slot| slot);
            }
        }
        bounds
    }
}

/// An upper bound on |p| at the center over |p′| anywhere on the disk, by Horner's rule on balls. The leading
/// coefficient has the index 0, and the degree must be at least 1. The slope needs few digits, so only the value can be `FINE`.
#[inline(always)]
pub(super) fn step_bound<L: Lanes, const FINE: bool>(
    degree: usize,
    coefficient: impl Fn(usize) -> Ball<L>,
    disk: Ball<L>,
) -> L {
    let (center, second) = (Ball::point(disk.center), coefficient(1));
    let mut slope = coefficient(0);
    let mut at_center = slope.times_plus(&center, &second);
    let mut on_disk = slope.times_plus(&disk, &second);
    for k in 2..degree + 1 {
        let a = coefficient(k);
        slope = slope.times_plus(&disk, &on_disk);
        on_disk = on_disk.times_plus(&disk, &a);
        at_center = at_center.times_plus(&center, &a);
    }
    if FINE {
        let center = Ball::point(in_double_double(disk.center));
        let mut value = fine_ball(coefficient(0));
        for k in 1..degree + 1 {
            value = value.times_plus(&center, &fine_ball(coefficient(k)));
        }
        at_center = Ball { radius: value.modulus_above(), ..disk.lift(Complex64::ZERO) };
    }
    at_center.quotient_above(&slope)
}

#[inline(always)]
fn fine_ball<L: Lanes>(Ball { center, radius }: Ball<L>) -> Ball<DoubleDouble<L>> {
    Ball { center: in_double_double(center), radius }
}

/// The same numbers in double-double.
#[inline(always)]
pub fn in_double_double<L: Lanes>(z: Complex<L>) -> Complex<DoubleDouble<L>> {
    Complex::new(<DoubleDouble>::of_lanes(z.re), <DoubleDouble>::of_lanes(z.im))
}
