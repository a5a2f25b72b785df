//! The options of a run, checked against its polynomial.

use super::memory::Budget;
use super::parts::{InMemory, PartStorage};
use super::progress::Observer;
use super::route::Route;
use super::solver::Options;
use crate::answer::Goal;
use crate::arithmetic::{Kind, Precision, Wide};
use crate::enclosure::Problem;
use crate::support::{Error, Halt, StopReason};

/// By default precision may rise to this multiple of what the digits need.
const LIMIT_FACTOR: u32 = 4;
/// And at least to this many bits.
const LEAST_LIMIT: u32 = 1024;
/// The secular search may take this many bits more. Enough bits are sure to separate exact roots.
const SECULAR_BITS: u32 = 1 << 16;
/// So few fine disks always fit.
const FEW_DISKS: u64 = 1024;

/// What a run needs to know of the options.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub route: Route<'a>,
    pub goal: Goal,
    /// The precision in which every root has to be refined.
    pub answer: Precision,
    pub limit: Precision,
    /// The limit for the secular search on exact coefficients.
    pub secular_limit: Precision,
    /// Whether the limit is only a default, which a cluster may raise.
    pub may_exceed_limit: bool,
    /// The most rings that the chart search may take. It is 0 if that search is not allowed.
    pub chart_rings: usize,
    pub budget: Budget,
    pub storage: &'a dyn PartStorage,
    pub observer: Option<&'a Observer>,
}

impl<'a> Settings<'a> {
    /// For an answer in a scalar of that `kind`.
    pub fn new(
        options: &'a Options,
        (goal, kind): (Goal, Kind),
        problem: &Problem,
        route: Route<'a>,
    ) -> Result<Self, Error> {
        let (answer, usual) = (goal.precision_in(kind), goal.precision().times(LIMIT_FACTOR));
        let or_given = |default: Precision| {
            options.precision_limit.map_or(default.min(Precision::MAX), Precision::new)
        };
        let limit = or_given(usual.max(Precision::new(LEAST_LIMIT)));
        if !problem.is_precise && answer > Precision::DOUBLE {
            let message = "this evaluator works in `f64` only; ask for `f64`, or write a `Formula`";
            return Err(Error::InvalidOption(message.into()));
        }
        if limit < answer {
            let message = format!(
                "this scalar and these digits need {} bits; raise the precision limit",
                answer.bits()
            );
            return Err(Error::InvalidOption(message));
        }
        Ok(Self {
            route,
            goal,
            answer,
            limit: if problem.is_precise { limit } else { Precision::DOUBLE },
            secular_limit: or_given(usual.plus(SECULAR_BITS)),
            may_exceed_limit: options.precision_limit.is_none(),
            chart_rings: 0,
            budget: Budget { limit: options.memory_limit, is_stored: false },
            storage: &InMemory,
            observer: options.observer.as_ref(),
        })
    }

    /// Checks that an answer of that degree fits.
    pub fn check_memory(&self, degree: u64) -> Result<(), Error> {
        self.budget.check(
            degree,
            if self.answer > Precision::DOUBLE { degree } else { 0 },
            self.answer,
        )
    }

    /// Checks that the secular search fits.
    pub fn check_secular_memory(&self, degree: u64) -> Result<(), Error> {
        self.budget.check_secular(degree)
    }

    /// How many tasks of the chart search fit at once, up to `threads`.
    pub fn chart_threads(&self, degree: u64, threads: usize) -> usize {
        self.budget.chart_tasks(degree, self.answer, threads).unwrap_or(1)
    }

    /// Checks that a run still fits when `fine` of its disks have that precision.
    pub fn check_fine(&self, degree: u64, fine: u64, precision: Precision) -> Result<(), Halt> {
        if fine <= FEW_DISKS || self.answer >= precision {
            return Ok(());
        }
        self.budget.check(degree, fine, precision).map_err(|_| StopReason::MemoryLimit.into())
    }

    /// The relative radius below which the answer could not tell the roots of a cluster apart.
    pub fn cluster_tolerance(&self) -> Wide {
        let mantissa = if self.goal.is_isolating() { 0.0 } else { 1.0 };
        Wide::new(mantissa, 1 - i64::from(self.resolution().bits()))
    }

    /// The most precision that a center of the answer can have. A store gives more to the roots that need it.
    pub fn resolution(&self) -> Precision {
        if self.budget.is_stored { Precision::DOUBLE_DOUBLE } else { self.answer }
    }
}
