//! Why a run ended.

use crate::arithmetic::Precision;
use num_complex::Complex64;
use std::fmt;

/// Why a run ended. Its text names the likely cause and the remedy.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum StopReason {
    /// All roots are accounted for, to the accuracy that was asked.
    Complete,
    /// The limit on evaluations was reached.
    EvaluationLimit,
    /// The limit on time was reached.
    TimeLimit,
    /// The run would have passed the limit on memory, in a way that could not be foreseen at its start.
    MemoryLimit,
    /// The caller cancelled the run.
    Cancelled,
    /// The polynomial does not have the degree that it states. For a formula that is proved. An evaluator
    /// of your own can only be measured, by the number of roots that p/p′ shows from far away.
    #[non_exhaustive]
    WrongDegree {
        /// The degree that it states.
        stated: u64,
        /// The bound from a formula's leading terms, up to `u64::MAX`, or the degree that was measured.
        found: u64,
    },
    /// A root was found outside the root disk. Its own disk is among those of the error.
    RootOutsideDisk,
    /// The evaluator returned NaN where the search needed a number.
    NotANumber,
    /// There is a multiple root or a cluster that cannot be proved, because the evaluator is no
    /// formula; or that an isolating goal cannot resolve.
    #[non_exhaustive]
    MultipleRoot {
        /// One such point.
        near: Complex64,
        /// The highest precision that was tried.
        bits: u32,
    },
    /// The disks are proved, but some are wider than was asked.
    #[non_exhaustive]
    PrecisionLimit {
        /// The highest precision that was tried.
        bits: u32,
    },
    /// All roots are proved, but some are too large or too small for the scalar of the answer.
    OutOfRange,
    /// All roots are proved, but some are too close for the scalar of the answer to give each a disk,
    /// and a shared one would miss the digits or an isolating goal.
    NotSeparated,
    /// The search stopped finding new roots, for no cause that could be identified.
    Stalled,
    /// The circle method used up its starting points, or gave up on them.
    StartsExhausted,
    /// The schedule of the circle method gave a point that is NaN or infinite.
    StartNotFinite,
    /// No root could be proved near one of the caller's approximations.
    #[non_exhaustive]
    NoRootNear {
        /// The place of the first such approximation in the list.
        index: usize,
    },
    /// The disks about two of the caller's approximations meet.
    #[non_exhaustive]
    SameRoot {
        /// The place of one in the list.
        first: usize,
        /// The place of the other.
        second: usize,
    },
    /// The caller's approximations all hold, but there are fewer than the degree.
    TooFewApproximations,
    /// The final check found disks that meet. That is a defect of this library, and no disk is given.
    Rejected,
    /// The leading terms of a formula may cancel, and exact arithmetic could not decide whether they do.
    #[non_exhaustive]
    DegreeUndecided {
        /// The degree is proved to be at most this.
        at_most: u64,
        /// The degree that was stated, or that p/p′ shows from far away. It is not proved.
        likely: u64,
    },
    /// The roots in a window could not be counted, because p could not be told from 0 on its edge or near it.
    #[non_exhaustive]
    EdgeUndecided {
        /// The highest precision that was tried.
        bits: u32,
    },
}

impl StopReason {
    /// Whether the run was stopped from outside, and might otherwise have gone on.
    pub fn is_interruption(self) -> bool {
        matches!(
            self,
            Self::EvaluationLimit | Self::TimeLimit | Self::MemoryLimit | Self::Cancelled
        )
    }
}

/// How to get more precision than `bits`.
fn more_precision(bits: u32) -> &'static str {
    if bits <= Precision::DOUBLE.bits() {
        "more precision may help, which takes a `Formula` and a higher `Solver::precision_limit`"
    } else {
        "a higher `Solver::precision_limit` may help"
    }
}

impl fmt::Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Complete => write!(f, "all roots are accounted for"),
            Self::EvaluationLimit => write!(f, "the limit on evaluations was reached; raise it"),
            Self::TimeLimit => write!(f, "the time limit was reached; raise it"),
            Self::MemoryLimit => {
                write!(f, "the polynomial and its roots do not fit in memory; allow more")
            }
            Self::Cancelled => write!(f, "the run was cancelled"),
            Self::WrongDegree { stated, found: 0 } => write!(
                f,
                "the stated degree is {stated}, but the polynomial behaves as one of degree 0; \
                 check that the formula uses its variable, or that the evaluator returns p/p′"
            ),
            Self::WrongDegree { stated, found } => write!(
                f,
                "the stated degree is {stated}, but the polynomial behaves as one of degree \
                 {found}; correct the degree or, if leading terms cancel, simplify the formula"
            ),
            Self::RootOutsideDisk => write!(f, "the root disk misses some roots; enlarge it"),
            Self::NotANumber => write!(
                f,
                "the evaluator returned NaN; keep p/p′ from overflowing near the root disk, or \
                 write a `Formula`, which cannot overflow"
            ),
            Self::MultipleRoot { near, bits } => write!(
                f,
                "near {near:.6e} there is a multiple root, or roots that {bits} bits cannot separate; \
                 divide out a repeated factor, and if there is none, {}",
                more_precision(bits)
            ),
            Self::PrecisionLimit { bits } => write!(
                f,
                "{bits} bits do not make every disk as small as was asked; ask for fewer digits, \
                 or else {}",
                more_precision(bits)
            ),
            Self::OutOfRange => write!(
                f,
                "some roots are beyond the range of this scalar; ask for `Solver::scalar::<BigFloat>()`, \
                 or take all roots from this error with `roots_in::<BigFloat>()`"
            ),
            Self::NotSeparated => write!(
                f,
                "some roots are too close for this scalar to give each its own disk; ask for \
                 `Solver::scalar::<BigFloat>()`, or take them from this error with `roots_in::<BigFloat>()`"
            ),
            Self::Stalled => write!(
                f,
                "the search finds no more roots; check that the evaluator returns p/p′ of a \
                 polynomial of the stated degree"
            ),
            Self::StartsExhausted => write!(
                f,
                "the starting points did not find every root; allow more points or iterations, \
                 or, for ill-conditioned roots, a wider scalar or a looser tolerance"
            ),
            Self::StartNotFinite => {
                write!(f, "a starting point is NaN or infinite; correct the schedule")
            }
            Self::NoRootNear { index } => write!(
                f,
                "no simple root could be proved close enough to the approximation at index \
                 {index}; improve it, or ask for fewer digits"
            ),
            Self::SameRoot { first, second } => write!(
                f,
                "the approximations at indices {first} and {second} cannot be told apart; \
                 replace one"
            ),
            Self::TooFewApproximations => {
                write!(f, "there are fewer approximations than roots; add the missing ones")
            }
            Self::DegreeUndecided { at_most, likely } => write!(
                f,
                "the degree is at most {at_most} and may be {likely}, but it could not be decided whether the \
                 leading terms cancel; write the formula without the terms that cancel, or with rational constants"
            ),
            Self::EdgeUndecided { bits } => write!(
                f,
                "{bits} bits do not tell the polynomial from 0 along the edge of the window; move the edge, or else {}",
                more_precision(bits)
            ),
            Self::Rejected => write!(
                f,
                "the final check rejected the disks, which is a defect of allroots; report it, and try another method"
            ),
        }
    }
}
