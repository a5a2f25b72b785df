//! Polynomials that are given by exact coefficients, and how they are evaluated.

mod algebra;
mod coefficient;
mod determinant;
mod digits;
mod horner;
mod integers;
mod number;
mod polygon;
mod precise;
mod square_free;
#[cfg(test)]
mod tests;
mod text;

pub use algebra::exactly;
pub use coefficient::{Coefficient, Exact};
pub use horner::{Horner, Sample};
pub(super) use integers::Clearing;
pub use number::Number;
pub use polygon::Polygon;
pub(super) use precise::Precise;
pub use square_free::{split, splitting_work};

use crate::arithmetic::{Claim, ParseNumberError, Wide, checkpoint, in_default_mode, long};
use crate::enclosure::Program;
use crate::support::{Error, MAX_DEGREE, push_sparingly, reserved_bytes};
use num_complex::Complex;
use num_rational::BigRational;
use std::convert::Infallible;
use std::fmt;
use std::sync::OnceLock;

/// A polynomial with exact coefficients: dense or sparse, real or complex.
///
/// Nothing is rounded before the proof, so the disks hold the roots of exactly this polynomial. The
/// solver finds its own bounds on the roots, raises precision as far as they need, and gives
/// multiple roots their exact multiplicities. [`Coefficient`] lists the types that are accepted.
///
/// ```
/// use allroots::{Polynomial, find_all_roots};
///
/// // (x − 3)³·(x + 0.1)
/// let p = Polynomial::from_descending(["1", "-8.9", "26.1", "-24.3", "-2.7"])?;
/// let roots = find_all_roots(&p)?.real_roots()?;
/// assert_eq!((roots[1].value().re, roots[1].multiplicity()), (3.0, 3));
/// # Ok::<(), allroots::Error>(())
/// ```
///
/// # Errors
/// Each constructor refuses an empty list ([`Error::NoCoefficients`]), a list of zeros
/// ([`Error::ZeroPolynomial`]), NaN or infinity ([`Error::NotFinite`]), and a number that cannot be
/// read or is outside 10^±1,000,000 ([`Error::InvalidCoefficient`]). Zero coefficients at either
/// end are fine, and a constant has no roots.
#[derive(Clone)]
pub struct Polynomial {
    /// Never empty, in ascending order, and none is zero.
    pub(super) terms: Vec<Term>,
    pub(super) is_real: bool,
    /// The memory of the terms.
    pub(super) bytes: usize,
    pub(super) program: OnceLock<Box<Result<Program, Error>>>,
    /// The same with fewer products of long numbers.
    pub(super) program_in_blocks: OnceLock<Box<Result<Program, Error>>>,
}

#[derive(Clone, Debug)]
pub(in crate::enclosure) struct Term {
    pub power: u64,
    pub value: Complex<Number>,
}

impl Term {
    #[inline]
    fn heap_bytes(&self) -> usize {
        self.value.re.heap_bytes() + self.value.im.heap_bytes()
    }
}

/// A power of z and its coefficient, each part to a relative 1.01·2^-53.
pub type RoundedTerm = (u64, Complex<Wide>);

impl Polynomial {
    /// The polynomial a₀ + a₁z + a₂z² + …, with the constant term first.
    pub fn from_ascending(
        coefficients: impl IntoIterator<Item: Coefficient>,
    ) -> Result<Self, Error> {
        Self::new(numbered_terms(coefficients.into_iter().zip(0..).map(|(a, power)| (power, a)))?.0)
    }

    /// The polynomial with the leading coefficient first, as NumPy's `roots` and MATLAB take it.
    pub fn from_descending(
        coefficients: impl IntoIterator<Item: Coefficient>,
    ) -> Result<Self, Error> {
        let places = coefficients.into_iter().zip(0..).map(|(a, place)| (place, a));
        let (mut terms, count) = numbered_terms(places)?;
        terms.iter_mut().for_each(|term| term.power = count - 1 - term.power);
        terms.reverse();
        Self::new(terms)
    }

    /// The sum of a·zᵏ over the pairs (k, a), in any order. Evaluating it costs O(terms · log d).
    ///
    /// ```
    /// use allroots::{Polynomial, find_all_roots};
    ///
    /// let p = Polynomial::from_terms([(10_000, 1), (1, -1), (0, -1)])?;
    /// assert_eq!(find_all_roots(&p)?.real_roots()?.len(), 2);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// Also [`Error::RepeatedPower`] and [`Error::DegreeTooLarge`].
    pub fn from_terms<C: Coefficient>(
        terms: impl IntoIterator<Item = (u64, C)>,
    ) -> Result<Self, Error> {
        let (mut terms, _) = numbered_terms(terms.into_iter())?;
        terms.sort_by_key(|term| term.power);
        match terms.windows(2).find(|pair| pair[0].power == pair[1].power) {
            Some(pair) => Err(Error::RepeatedPower { power: pair[0].power }),
            None => Self::new(terms),
        }
    }

    /// The terms must be in ascending order, and none may be zero.
    pub(super) fn new(terms: Vec<Term>) -> Result<Self, Error> {
        if terms.last().ok_or(Error::ZeroPolynomial)?.power > MAX_DEGREE {
            return Err(Error::DegreeTooLarge);
        }
        let is_real = in_default_mode(|| terms.iter().all(|term| term.value.im.is_zero()));
        let bytes = reserved_bytes(&terms) + terms.iter().map(Term::heap_bytes).sum::<usize>();
        Ok(Self {
            terms,
            is_real,
            bytes,
            program: OnceLock::new(),
            program_in_blocks: OnceLock::new(),
        })
    }

    /// The highest power whose coefficient is not 0.
    pub fn degree(&self) -> u64 {
        self.terms[self.terms.len() - 1].power
    }

    /// Whether all coefficients are real.
    pub fn is_real(&self) -> bool {
        self.is_real
    }

    /// The multiplicity of the root 0.
    pub(crate) fn zero_order(&self) -> u64 {
        self.terms[0].power
    }

    /// The operations of its formula. Until that is recorded, each term counts as one, and each gap as a power.
    pub(super) fn operations(&self) -> u64 {
        let power = |pair: &[Term]| pair[1].power - pair[0].power;
        match self.program.get().map(|program| &**program) {
            Some(Ok(program)) => program.length() as u64,
            _ if self.terms.len() as u64 > self.degree() - self.zero_order() => {
                self.terms.len() as u64
            }
            _ => self
                .terms
                .windows(2)
                .map(power)
                .map(|gap| u64::from(gap.ilog2() + gap.count_ones()))
                .sum(),
        }
    }

    /// A bound on the bits that it takes to tell its distinct roots apart. By Mahler's bound, roots of integer
    /// coefficients of h bits are at least about 2^-(d·(h + log₂ d)) apart, and a value between two such
    /// roots cancels in twice those bits.
    pub(crate) fn separation_bits(&self) -> u32 {
        /// The span of the exponents of `f64`.
        const FLOAT_BITS: u64 = 2100;
        let (mut longest, mut denominators) = (FLOAT_BITS, 0);
        for number in self.terms.iter().flat_map(|term| [&term.value.re, &term.value.im]) {
            if let Number::Fraction(fraction) = number {
                longest = longest.max(fraction.numerator.bits() + 7 * fraction.tens.unsigned_abs());
                denominators += fraction.denominator.bits() - 1;
            }
        }
        let height = longest + 2 * denominators + u64::from(u64::BITS);
        u32::try_from((2 * self.degree()).saturating_mul(height)).unwrap_or(u32::MAX)
    }

    /// The terms of the polynomial with its roots at 0 divided out.
    pub(super) fn reduced_terms(&self) -> impl ExactSizeIterator<Item = (u64, &Complex<Number>)> {
        self.terms.iter().map(|term| (term.power - self.zero_order(), &term.value))
    }

    /// Those from some power on.
    pub(super) fn reduced_terms_from(
        &self,
        first: u64,
    ) -> impl Iterator<Item = (u64, &Complex<Number>)> {
        let zeros = self.zero_order();
        let skipped = self.terms.partition_point(|term| term.power - zeros < first);
        self.terms[skipped..].iter().map(move |term| (term.power - zeros, &term.value))
    }

    /// The real and the imaginary part of each term.
    pub(super) fn numbers(&self) -> impl Iterator<Item = &Number> {
        self.terms.iter().flat_map(|term| [&term.value.re, &term.value.im])
    }

    /// The terms with the roots at 0 divided out, rounded.
    pub(crate) fn rounded_terms(&self) -> Vec<RoundedTerm> {
        let rounded = |a: &Complex<Number>| Complex::new(a.re.to_wide(), a.im.to_wide());
        self.reduced_terms().map(|(power, a)| (power, rounded(a))).collect()
    }
}

/// The terms that are not zero, and the length of the list.
fn numbered_terms<C: Coefficient>(
    list: impl Iterator<Item = (u64, C)>,
) -> Result<(Vec<Term>, u64), Error> {
    let (mut terms, mut count) = (Vec::with_capacity(list.size_hint().0.min(1 << 12)), 0);
    let (mut claim, mut heap) = (Claim::default(), 0);
    for (index, (power, coefficient)) in list.enumerate() {
        if index >= MAX_LENGTH {
            return Err(Error::TooManyCoefficients);
        }
        checkpoint(30);
        // In another mode a subnormal number compares equal to 0. The caller's iterator keeps its own mode.
        let outcome = in_default_mode(|| {
            let value = coefficient.exact()?;
            if !(value.re.is_zero() && value.im.is_zero()) {
                let term = Term { power, value };
                heap += term.heap_bytes();
                push_sparingly(&mut terms, term);
                claim.raise_to(heap + reserved_bytes(&terms));
            }
            Ok(())
        });
        outcome.map_err(|cause| invalid(cause, index))?;
        count += 1;
    }
    if count == 0 { Err(Error::NoCoefficients) } else { Ok((terms, count)) }
}

fn invalid(cause: ParseNumberError, index: usize) -> Error {
    match cause {
        ParseNumberError::NotFinite => Error::NotFinite { index },
        cause => Error::InvalidCoefficient { index, cause },
    }
}

/// A complex number whose parts are fractions in lowest terms.
pub type ExactNumber = Complex<BigRational>;

/// The value of a number that has that `index` in its list.
pub fn exact_number(number: &impl Coefficient, index: usize) -> Result<ExactNumber, Error> {
    let Complex { re, im } =
        in_default_mode(|| number.exact()).map_err(|cause| invalid(cause, index))?;
    Ok(Complex::new(in_lowest_terms(&re), in_lowest_terms(&im)))
}

/// Unlike `Ratio::reduced`, this can be interrupted.
fn in_lowest_terms(number: &Number) -> BigRational {
    let (top, bottom) = number.to_rational().into_raw();
    let spend = |work| {
        checkpoint(work);
        Ok::<_, Infallible>(())
    };
    let Ok(common) = long::gcd(&top, &bottom, spend);
    BigRational::new_raw(long::divide(&top, &common).0, long::divide(&bottom, &common).0)
}

/// The order of two fractions with positive denominators. `Ratio::cmp` recurses once for each term of their
/// continued fractions, and overflows the stack on long ones.
pub fn compare_exact(a: &BigRational, b: &BigRational) -> std::cmp::Ordering {
    long::product(a.numer(), b.denom()).cmp(&long::product(b.numer(), a.denom()))
}

/// The longest list of coefficients.
pub const MAX_LENGTH: usize = (1 << 24) + 1;

impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Polynomial")
            .field("degree", &self.degree())
            .field("terms", &self.terms.len())
            .field("is_real", &self.is_real)
            .finish_non_exhaustive()
    }
}
