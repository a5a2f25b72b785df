//! Everything that can go wrong.

use super::StopReason;
use crate::arithmetic::{Backend, ParseNumberError, Scalar, is_finite};
use num_complex::Complex;
use std::any::Any;
use std::fmt;
use std::sync::Arc;

/// The largest degree that a polynomial may state: 2^48.
pub const MAX_DEGREE: u64 = 1 << 48;

/// Why a call did not account for all roots. Each message names the cause and the remedy.
///
/// Input that is refused at once has a variant of its own. A run that started and fell short is
/// [`Incomplete`](Self::Incomplete), and carries the disks that hold.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// A period, or the number of maps in a composition, is 0 or too large.
    #[non_exhaustive]
    InvalidPeriod {
        /// The period that was given.
        period: u64,
        /// The largest period of the family.
        max: u32,
    },
    /// A constant or a point is NaN or infinite.
    #[non_exhaustive]
    NotFinite {
        /// Its place in the list, or among the constants in the order that the formula uses them.
        index: usize,
    },
    /// A list of coefficients is empty.
    NoCoefficients,
    /// A list has more than 2^24 + 1 coefficients.
    TooManyCoefficients,
    /// A coefficient cannot be read, or is out of range.
    #[non_exhaustive]
    InvalidCoefficient {
        /// Its place in the list.
        index: usize,
        /// What is wrong with it.
        cause: ParseNumberError,
    },
    /// Two terms have the same power.
    #[non_exhaustive]
    RepeatedPower {
        /// That power.
        power: u64,
    },
    /// A file or an expression cannot be read.
    #[non_exhaustive]
    Parse {
        /// The line, from 1.
        line: usize,
        /// The character in the line, from 1.
        column: usize,
        /// The cause and the remedy.
        message: String,
    },
    /// A `.npy` file is damaged, or holds the wrong kind of array.
    InvalidArray,
    /// The real roots were asked for, but cannot be proved to be the real ones.
    NotProvedReal(String),
    /// The root disk is unusable.
    InvalidDisk,
    /// The degree is above [`MAX_DEGREE`].
    DegreeTooLarge,
    /// The roots would not fit in memory.
    #[non_exhaustive]
    OutOfMemory {
        /// The degree of the polynomial.
        degree: u64,
        /// The estimate of the peak, in bytes.
        needed: u64,
        /// The caller's limit or the machine's, in bytes.
        limit: u64,
    },
    /// A formula takes too many operations, or needs too many values at once.
    FormulaTooLarge,
    /// All coefficients are zero, or a formula cannot be told from zero.
    ZeroPolynomial,
    /// A back end was forced that this processor cannot run.
    BackendUnavailable(Backend),
    /// An option is out of range, or does not suit the polynomial or the other options.
    InvalidOption(String),
    /// The threads could not be started.
    Threads(String),
    /// A store was refused, or could not be read or written.
    #[cfg(feature = "store")]
    Store(super::StoreError),
    /// A call that returns no disks fell short.
    Interrupted(StopReason),
    /// The run ended without a full answer.
    Incomplete(Incomplete),
    /// A thread was not in the default floating-point mode, on a processor other than x86 and 64-bit ARM.
    /// On those two the library sets the mode itself. Once this was seen, every proof of the process is refused.
    FloatingPointMode,
    /// A [`Constant`](crate::Constant) of a formula has no value. The text gives the cause and the remedy.
    InvalidConstant(String),
    /// A formula differs from one call to the next, or uses a [`Term`](crate::Term) from another call.
    FormulaNotRepeatable,
    /// A file that is not text is damaged, or of a kind that is not read. The text gives the cause and the remedy.
    InvalidFile(String),
    /// An exact type was asked of a polynomial that has no period.
    NoExactType,
    /// An uncertainty was given for a polynomial whose rational coefficients are not known.
    NoExactCoefficients,
    /// A store or a check of a list was asked for together with an exact type or an uncertainty.
    NeedsAllRoots,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidPeriod { period, max } => {
                write!(f, "the period or number of maps is {period}; choose one from 1 to {max}")
            }
            Self::NotFinite { index } => write!(
                f,
                "the number at index {index} is NaN or infinite, or is a radius below 0; give a finite one"
            ),
            Self::NoCoefficients => {
                write!(f, "the list of coefficients is empty; give at least one")
            }
            Self::TooManyCoefficients => write!(
                f,
                "the list has more than 2^24 + 1 coefficients; give only the terms that are not zero"
            ),
            Self::InvalidCoefficient { index, cause } => {
                write!(f, "the coefficient at index {index} {cause}")
            }
            Self::RepeatedPower { power } => {
                write!(f, "two terms have the power {power}; add them up")
            }
            Self::Parse { line, column, message } => {
                write!(f, "line {line}, column {column}: {message}")
            }
            Self::InvalidArray => write!(
                f,
                "this is no whole vector of numbers that can be read exactly; save the numbers as text, or with `numpy.save(name, numpy.ravel(a).astype(complex))`"
            ),
            Self::NotProvedReal(message) => write!(f, "{message}"),
            Self::InvalidDisk => write!(
                f,
                "the root disk must have a radius from 1e-290 to 1e290 and a center within 1e290 of 0; \
         correct it, or scale the variable"
            ),
            Self::DegreeTooLarge => {
                write!(f, "the degree is above the limit of 2^48; solve a smaller polynomial")
            }
            Self::OutOfMemory { degree, needed, limit } => write!(
                f,
                "degree {degree} needs about {} of memory and {} can be had; \
         lower the degree, or allow more memory",
                Bytes(*needed),
                Bytes(*limit)
            ),
            Self::FormulaTooLarge => write!(
                f,
                "the formula takes more than 2^24 operations, or needs more than 2^16 values at once; \
         use `pow` or a shorter recurrence"
            ),
            Self::ZeroPolynomial => write!(
                f,
                "the polynomial is 0, or cancels as if it were, so every point is a root; give a coefficient other than 0, or simplify the formula"
            ),
            Self::BackendUnavailable(backend) => write!(
                f,
                "this processor cannot run the {backend} back end; choose one of `Backend::available()`"
            ),
            Self::InvalidOption(message) | Self::InvalidFile(message) => write!(f, "{message}"),
            Self::Threads(cause) => {
                write!(f, "the threads could not be started ({cause}); ask for fewer")
            }
            #[cfg(feature = "store")]
            Self::Store(error) => error.fmt(f),
            Self::Interrupted(reason) => write!(f, "{reason}"),
            Self::Incomplete(incomplete) => write!(f, "{incomplete}"),
            Self::NoExactType => {
                write!(f, "an exact type is for the families that have a period; leave it out")
            }
            Self::NoExactCoefficients => write!(
                f,
                "an uncertainty is about rational coefficients of the powers of x, with no other basis or domain; give those"
            ),
            Self::NeedsAllRoots => write!(
                f,
                "a store and a check of a list are about all roots of one polynomial; leave out the exact type and the uncertainty"
            ),
            Self::InvalidConstant(cause) => write!(f, "a constant of the formula {cause}"),
            Self::FormulaNotRepeatable => write!(
                f,
                "the formula differs from one call to the next, or keeps a value from another call; draw random numbers, and fix any order of iteration, outside it"
            ),
            Self::FloatingPointMode => write!(
                f,
                "the processor does not round to nearest, or flushes small numbers to zero, and its mode cannot be set here; restore the default mode before any call into this library"
            ),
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

impl std::error::Error for Error {}

#[cfg(feature = "store")]
impl From<super::StoreError> for Error {
    fn from(error: super::StoreError) -> Self {
        Self::Store(error)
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
