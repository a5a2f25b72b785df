//! The options of a run, checked against its polynomial.

use super::memory::Budget;
use super::progress::Observer;
use super::{Method, Options};
use crate::answer::{Error, StopReason};
use crate::certify::{Goal, Ledger};
use crate::evaluable::Problem;
use crate::parts::{Memory, Shelf};
use crate::scalar::{Kind, Scalar, Wide};

/// The highest limit on precision.
pub(super) const MAX_BITS: u32 = 1 << 24;

/// How precisely a polynomial can be evaluated.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    /// In `f64` only.
    Double,
    /// In any precision, but there is no telling whether more would help.
    Any,
    /// In any precision, and enough of it is sure to separate the roots.
    Exact,
}

impl Reach {
    pub fn of(problem: &Problem) -> Self {
        if problem.is_precise { Self::Any } else { Self::Double }
    }
}

/// What a run needs to know of the options.
pub(super) struct Settings<'a> {
    pub goal: Goal,
    /// The bits in which every root has to be refined.
    pub answer_bits: u32,
    pub max_bits: u32,
    /// Whether `max_bits` is only a default, which a cluster may raise.
    pub may_exceed_limit: bool,
    pub budget: Budget,
    pub shelf: &'a dyn Shelf,
    pub method: &'a Method,
    pub observer: Option<&'a Observer>,
}

impl<'a> Settings<'a> {
    pub fn new(options: &'a Options, goal: Goal, kind: Kind, reach: Reach) -> Result<Self, Error> {
        let answer_bits = goal.bits_in(kind);
        let default = if reach == Reach::Exact {
            4 * goal.bits() + (1 << 16)
        } else {
            (4 * goal.bits()).max(1024)
        };
        let limit = options.precision_limit.unwrap_or(default.min(MAX_BITS));
        if reach == Reach::Double && answer_bits > 53 {
            let message = "this evaluator works in `f64` only; ask for `f64`, or write a `Formula`";
            return Err(Error::InvalidOption(message.into()));
        }
        if limit < answer_bits {
            let message = format!(
                "this scalar and these digits need {answer_bits} bits; raise the precision limit"
            );
            return Err(Error::InvalidOption(message));
        }
        Ok(Self {
            goal,
            answer_bits,
            max_bits: if reach == Reach::Double { 53 } else { limit },
            may_exceed_limit: options.precision_limit.is_none(),
            budget: Budget { limit: options.memory_limit, is_stored: false },
            shelf: &Memory,
            method: &options.method,
            observer: options.observer.as_ref(),
        })
    }

    pub fn check_memory(&self, degree: u64) -> Result<(), Error> {
        self.budget.check(degree, if self.answer_bits > 53 { degree } else { 0 }, self.answer_bits)
    }

    /// Checks that a run still fits when `fine` of its disks have `bits` bits.
    pub fn check_fine(&self, degree: u64, fine: u64, bits: u32) -> Result<(), StopReason> {
        if fine <= 1024 || self.answer_bits >= bits {
            return Ok(());
        }
        self.budget.check(degree, fine, bits).map_err(|_| StopReason::MemoryLimit)
    }

    /// The relative radius below which the answer could not tell the roots of a cluster apart.
    pub fn cluster_tolerance(&self) -> Wide {
        Wide::new(
            if self.goal.is_isolating() { 0.0 } else { 1.0 },
            1 - i64::from(self.resolution()),
        )
    }

    /// The most bits that a center of the answer can have. A store gives more to the roots that need them.
    pub fn resolution(&self) -> u32 {
        if self.budget.is_stored { 103 } else { self.answer_bits }
    }

    /// The precision of an answer in multiple precision. To isolate it takes all that was used.
    pub fn bits_of_answer<W: Scalar>(&self, ledger: &Ledger<W>) -> u32 {
        if self.goal.is_isolating() {
            ledger.bits().max(self.answer_bits)
        } else {
            self.answer_bits
        }
    }
}
