//! Everything that can go wrong.

use super::{Roots, StopReason};
use crate::ring::is_finite;
use crate::scalar::{Backend, ParseNumberError, Scalar};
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
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A period, or the number of maps in a composition, is 0 or too large.
    #[error("the period or number of maps is {period}; choose one from 1 to {max}")]
    #[non_exhaustive]
    InvalidPeriod {
        /// The period that was given.
        period: u64,
        /// The largest period of the family.
        max: u32,
    },
    /// A constant or a point is NaN or infinite.
    #[error("the number at index {index} is NaN, infinite or a negative size; give a finite one")]
    #[non_exhaustive]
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
    #[error("the coefficient at index {index} {cause}")]
    #[non_exhaustive]
    InvalidCoefficient {
        /// Its place in the list.
        index: usize,
        /// What is wrong with it.
        cause: ParseNumberError,
    },
    /// Two terms have the same power.
    #[error("two terms have the power {power}; add them up")]
    #[non_exhaustive]
    RepeatedPower {
        /// That power.
        power: u64,
    },
    /// A file or an expression cannot be read.
    #[error("line {line}, column {column}: {message}")]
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
    #[error(
        "this is no whole vector of float64, complex128, or int64 up to 2^53; save the numbers as text, or with `numpy.save(name, numpy.ravel(a).astype(complex))`"
    )]
    InvalidArray,
    /// The real roots were asked for, but cannot be proved to be the real ones.
    #[error("{0}")]
    NotProvedReal(String),
    /// The root disk is unusable.
    #[error(
        "the root disk must have a radius from 1e-290 to 1e290 and a center within 1e290 of 0; \
         correct it, or scale the variable"
    )]
    InvalidDisk,
    /// The degree is above [`MAX_DEGREE`].
    #[error("the degree is above the limit of 2^48; solve a smaller polynomial")]
    DegreeTooLarge,
    /// The roots would not fit in memory.
    #[error(
        "degree {degree} needs about {needed} bytes of memory and {limit} can be had; \
         lower the degree, or allow more memory"
    )]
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
    #[error(
        "the formula takes more than 2^24 operations, or needs more than 2^16 values at once; \
         use `pow` or a shorter recurrence"
    )]
    FormulaTooLarge,
    /// All coefficients are zero, or a formula cannot be told from zero.
    #[error(
        "the polynomial is 0, or cancels as if it were, so every point is a root; give a coefficient other than 0, or simplify the formula"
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
    #[error(transparent)]
    Store(#[from] super::StoreError),
    /// A call that returns no disks fell short.
    #[error("{0}")]
    Interrupted(StopReason),
    /// The run ended without a full answer.
    #[error("{0}")]
    Incomplete(Incomplete),
}

/// Refuses a list with a number that is NaN or infinite, and names the first.
pub fn check_finite<T: Scalar>(numbers: &[Complex<T>]) -> Result<(), Error> {
    match numbers.iter().position(|z| !is_finite(z)) {
        Some(index) => Err(Error::NotFinite { index }),
        None => Ok(()),
    }
}

impl Error {
    /// The disks that hold, if a run was started. Each contains at least its count of roots.
    pub fn roots(&self) -> Option<&Roots> {
        if let Self::Incomplete(incomplete) = self { Some(incomplete.roots()) } else { None }
    }

    /// Why the run stopped, if one was started.
    pub fn stop_reason(&self) -> Option<StopReason> {
        match self {
            Self::Interrupted(reason) => Some(*reason),
            _ => self.roots().map(|roots| roots.report().stop_reason()),
        }
    }
}

/// What a run achieved before it stopped.
#[derive(Clone, Debug)]
pub struct Incomplete {
    narrow: Arc<Roots>,
    /// The same answer in each scalar that it was made in.
    answers: Vec<Arc<dyn Any + Send + Sync>>,
}

impl Incomplete {
    /// From the answer in the scalar that was asked for. `narrow` makes it in `f64`, if need be.
    pub(crate) fn new<T: Scalar>(roots: Roots<T>, narrow: impl FnOnce() -> Roots) -> Self {
        let asked: Arc<dyn Any + Send + Sync> = Arc::new(roots);
        let narrow = asked.clone().downcast().unwrap_or_else(|_| Arc::new(narrow()));
        Self { answers: vec![asked, narrow.clone()], narrow }
    }

    pub(crate) fn add<T: Scalar>(&mut self, roots: Roots<T>) {
        self.answers.push(Arc::new(roots));
    }

    /// The disks that hold, in `f64`, with the report of the run. Any beyond its range is left out.
    pub fn roots(&self) -> &Roots {
        &self.narrow
    }

    /// The same disks in the scalar that was asked for, or in [`BigFloat`](crate::BigFloat) if the reason
    /// is [`OutOfRange`](StopReason::OutOfRange) or [`NotSeparated`](StopReason::NotSeparated). Those are the full answer.
    pub fn roots_in<T: Scalar>(&self) -> Option<&Roots<T>> {
        self.answers.iter().find_map(|answer| answer.downcast_ref())
    }
}

impl fmt::Display for Incomplete {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let roots = self.roots();
        let reason = roots.report().stop_reason();
        if matches!(reason, StopReason::OutOfRange | StopReason::NotSeparated) {
            return reason.fmt(f);
        }
        write!(f, "stopped with {} of {} roots in disks: {reason}", roots.count(), roots.degree())
    }
}
