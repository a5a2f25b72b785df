//! Everything that can go wrong.

use super::StopReason;
use crate::arithmetic::{Backend, BigFloat, ParseNumberError, Scalar, is_finite};
use num_bigint::BigInt;
use num_complex::Complex;
use std::any::Any;
use std::fmt;
use std::sync::Arc;

/// The largest degree at which all roots can be asked for: 2^48. A [window](crate::Solver::window) has no such limit.
pub const MAX_DEGREE: u64 = 1 << 48;

/// Why a call did not account for all roots. Each message names the cause and the remedy.
///
/// Input that is refused at once has a variant of its own. A run that started and fell short is
/// [`Incomplete`](Self::Incomplete), and carries the disks that hold.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A period, or the number of maps in a composition, is 0 or too large.
    #[non_exhaustive]
    #[error("the period or number of maps is {period}; choose one from 1 to {max}")]
    InvalidPeriod {
        /// The period that was given.
        period: u64,
        /// The largest period of the family.
        max: u32,
    },
    /// A constant or a point is NaN or infinite.
    #[non_exhaustive]
    #[error(
        "the number at index {index} is NaN or infinite, or is a radius below 0; give a finite one"
    )]
    NotFinite {
        /// Its place in the list, or among the constants in the order that the formula uses them.
        index: usize,
    },
    /// A list of coefficients is empty.
    #[error("the list of coefficients is empty; give at least one")]
    NoCoefficients,
    /// A list has more than 2^24 + 1 coefficients.
    #[error("the list has more than 2^24 + 1 coefficients; give only the terms that are not zero")]
    TooManyCoefficients,
    /// A coefficient cannot be read, or is out of range.
    #[non_exhaustive]
    #[error("the coefficient at index {index} {cause}")]
    InvalidCoefficient {
        /// Its place in the list.
        index: usize,
        /// What is wrong with it.
        #[source]
        cause: ParseNumberError,
    },
    /// Two terms have the same power.
    #[non_exhaustive]
    #[error("two terms have the power {power}; add them up")]
    RepeatedPower {
        /// That power.
        power: u64,
    },
    /// A file or an expression cannot be read.
    #[non_exhaustive]
    #[error("line {line}, column {column}: {message}")]
    Parse {
        /// The line, from 1.
        line: usize,
        /// The character in the line, from 1.
        column: usize,
        /// The cause and the remedy.
        message: String,
    },
    /// A `.npy` file is damaged, or holds the wrong kind of array.
    #[error(
        "this is no whole vector of numbers that can be read exactly; save the numbers as text, or with `numpy.save(name, numpy.ravel(a).astype(complex))`"
    )]
    InvalidArray,
    /// The real roots were asked for, but cannot be proved to be the real ones.
    #[error("{0}")]
    NotProvedReal(String),
    /// The root disk is unusable.
    #[error(
        "the root disk must have a radius from 1e-290 to 1e290 and a center within 1e290 of 0; correct it, or scale the variable"
    )]
    InvalidDisk,
    /// The degree is above [`MAX_DEGREE`].
    #[error(
        "the degree is above the limit of 2^48; solve a smaller polynomial, or a formula in a window"
    )]
    DegreeTooLarge,
    /// The roots would not fit in memory.
    #[non_exhaustive]
    #[error("degree {degree} needs about {} of memory and {} can be had; lower the degree, or allow more memory", Bytes(*needed), Bytes(*limit))]
    OutOfMemory {
        /// The degree of the polynomial.
        degree: u64,
        /// The estimate of the peak, in bytes.
        needed: u64,
        /// The caller's limit or the machine's, in bytes.
        limit: u64,
    },
    /// A formula takes too many operations, or needs too many values at once.
    #[error(
        "the formula takes more than 2^24 operations, or needs more than 2^16 values at once; use `pow` or a shorter recurrence"
    )]
    FormulaTooLarge,
    /// All coefficients are zero, or a formula cannot be told from zero.
    #[error(
        "the polynomial is 0, or cannot be told from 0; give a coefficient other than 0, or simplify the formula"
    )]
    ZeroPolynomial,
    /// A back end was forced that this processor cannot run.
    #[error("this processor cannot run the {0} back end; choose one of `Backend::available()`")]
    BackendUnavailable(Backend),
    /// An option is out of range, or does not suit the polynomial or the other options.
    #[error("{0}")]
    InvalidOption(String),
    /// The threads could not be started.
    #[error("the threads could not be started ({0}); ask for fewer")]
    Threads(String),
    /// A store was refused, or could not be read or written.
    #[cfg(feature = "store")]
    #[error("{0}")]
    Store(#[from] super::StoreError),
    /// A call that returns no disks fell short.
    #[error("{0}")]
    Interrupted(StopReason),
    /// The run ended without a full answer.
    #[error("{0}")]
    Incomplete(Incomplete),
    /// A thread was not in the default floating-point mode, on a processor other than x86 and 64-bit ARM.
    /// On those two the library sets the mode itself. Once this was seen, every proof of the process is refused.
    #[error(
        "the processor does not round to nearest, or flushes small numbers to zero, and its mode cannot be set here; restore the default mode before any call into this library"
    )]
    FloatingPointMode,
    /// A [`Constant`](crate::Constant) of a formula has no value. The text gives the cause and the remedy.
    #[error("a constant of the formula {0}")]
    InvalidConstant(String),
    /// A formula differs from one call to the next, or uses a [`Term`](crate::Term) from another call.
    #[error(
        "the formula differs from one call to the next, or keeps a value from another call; draw random numbers, and fix any order of iteration, outside it"
    )]
    FormulaNotRepeatable,
    /// A file that is not text is damaged, or of a kind that is not read. The text gives the cause and the remedy.
    #[error("{0}")]
    InvalidFile(String),
    /// The library was built for x86 without SSE2, where no error bound holds. Every proof is refused.
    #[error(
        "this build is for x86 without SSE2, which rounds each result twice, so nothing can be proved; build for i686 or x86-64, or with `-C target-feature=+sse2`"
    )]
    ExtendedPrecision,
    /// An exact type was asked of a polynomial that has no period.
    #[error("an exact type is for the families that have a period; leave it out")]
    NoExactType,
    /// An uncertainty was given for a polynomial whose rational coefficients are not known.
    #[error(
        "an uncertainty is about rational coefficients of the powers of x, or of a Chebyshev or Legendre series; give those"
    )]
    NoExactCoefficients,
    /// A store or a check of a list was asked for together with an exact type or an uncertainty.
    #[error(
        "a store and a check of a list are about all roots of one polynomial; leave out the exact type and the uncertainty"
    )]
    NeedsAllRoots,
    /// The [limit on precision](crate::Solver::precision_limit) is below what the scalar and the digits need.
    #[error("this scalar and these digits need {needed} bits; raise the precision limit")]
    #[non_exhaustive]
    PrecisionLimitTooLow {
        /// Those bits.
        needed: u32,
    },
    /// [`Method::Aberth`](crate::Method::Aberth) was asked for a degree above 2^24.
    #[error("Aberth's method takes degrees up to 2^24; use the flow search")]
    DegreeTooLargeForMethod,
    /// A list of degree above 2^24 has many terms, or roots of very different sizes.
    #[error(
        "above degree 2^24 a list must be sparse, with roots within a factor of 1e100; lower the degree, or scale the variable"
    )]
    NoSuitableSearch,
    /// A store was asked for together with [`only_real`](crate::Solver::only_real).
    #[error("a store has the digits of all roots; leave out `Solver::only_real`")]
    OnlyRealInStore,
    /// The roots were found, but a store cannot hold their disks.
    #[error(
        "some roots are too close, too large or too small for the 30 digits of a store; solve without one"
    )]
    RootsUnfitForStore,
    /// The rank of a process in its team is not below the size of that team.
    #[error("give a team whose rank is below its size")]
    InvalidTeam,
    /// A window holds more roots than fit in memory, or than can be counted.
    #[error("the window holds {}", TooMany(roots, *is_estimate))]
    #[non_exhaustive]
    TooManyRoots {
        /// Their number.
        roots: BigInt,
        /// Whether that is only an estimate, because the count would never end.
        is_estimate: bool,
    },
    /// A window was given to a call that is about all roots.
    #[error("a batch and a check of a list are about all roots; leave out the window")]
    NoWindowHere,
    /// Periodic points could not be proved to form cycles.
    #[error(
        "these disks do not show the cycles; give all points of the family with no window, isolated and to more digits"
    )]
    NoCycles,
    /// A formula divides by a term that is 0 for every z.
    #[error("the formula divides by something that is 0 everywhere; correct that denominator")]
    ZeroDenominator,
    /// The zeros of a quotient could not be told from its poles. The text gives the cause and the remedy.
    #[error("it cannot be decided which roots of the formula cancel: {0}")]
    UndecidedCancellation(String),
    /// The matrices of a matrix polynomial are missing, not square, of different sizes, or too large. The text gives
    /// the cause and the remedy.
    #[error("{0}")]
    InvalidMatrices(String),
    /// The determinant of a matrix polynomial is 0 for every z.
    #[error(
        "the determinant is 0 everywhere, so every number is an eigenvalue; remove the rows and columns that depend on the others"
    )]
    SingularMatrixPolynomial,
    /// A root could not be placed inside or outside a region.
    #[error(
        "the root near {near:.6} may lie on the edge of the region; ask for more digits, or move the edge"
    )]
    #[non_exhaustive]
    RootOnEdge {
        /// About the center of its disk.
        near: Complex<f64>,
    },
    /// Exact coefficients would take too much memory, or rounded ones are beyond the range of their scalar.
    #[error(
        "the result is too large for the memory, or beyond the range of the scalar; use a lower degree or a closure, or ask for more than 30 digits"
    )]
    ResultTooLarge,
}

/// A number of roots that is too large, whether it is an estimate, and the remedy.
struct TooMany<'a>(&'a BigInt, bool);

impl fmt::Display for TooMany<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rounded, remedy) =
            (BigFloat::from_parts(self.0.clone(), 0, 0), "choose a smaller window");
        match (self.1, self.0.bits()) {
            (true, _) => {
                write!(f, "about {rounded:.0e} roots, which are too many even to count; {remedy}")
            }
            (false, ..=128) => {
                write!(f, "{} roots, which do not fit; {remedy}, or allow more memory", self.0)
            }
            (false, _) => write!(f, "{rounded:.5e} roots, which do not fit; {remedy}"),
        }
    }
}

/// An amount of memory, for people.
struct Bytes(u64);

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            bytes @ ..0x10_0000 => write!(f, "{bytes} bytes"),
            bytes => write!(f, "{:.1} MiB", bytes as f64 / f64::from(1 << 20)),
        }
    }
}

/// Refuses a degree above [`MAX_DEGREE`].
pub fn check_degree(degree: u64) -> Result<(), Error> {
    if degree > MAX_DEGREE { Err(Error::DegreeTooLarge) } else { Ok(()) }
}

/// Refuses a list with a number that is NaN or infinite, and names the first.
pub fn check_finite<T: Scalar>(numbers: &[Complex<T>]) -> Result<(), Error> {
    match numbers.iter().position(|z| !is_finite(z)) {
        Some(index) => Err(Error::NotFinite { index }),
        None => Ok(()),
    }
}

/// What a run achieved before it stopped.
#[derive(Clone, Debug)]
pub struct Incomplete {
    /// The same answer in each scalar that it was made in, `f64` among them. They are untyped, so that
    /// the layers before the proof can return errors without knowing of answers.
    pub(crate) answers: Vec<Arc<dyn Any + Send + Sync>>,
}
