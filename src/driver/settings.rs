//! The options of a run, checked against its polynomial.

use super::memory::Budget;
use super::options::Options;
use super::parts::{InMemory, PartStorage};
use super::progress::Observers;
use crate::answer::Goal;
use crate::arithmetic::{Kind, Precision, Wide};
use crate::enclosure::{MAX_LENGTH, Polygon, Problem};
use crate::plan::{Coefficients, Method, Open, Planner, Situation, Step};
use crate::support::{Error, Halt, StopReason};

/// By default precision may rise to this multiple of what the digits need.
const LIMIT_FACTOR: u32 = 4;
/// And at least to this many bits.
const LEAST_LIMIT: u32 = 1024;
/// The secular search may take this many bits more. Enough bits are sure to separate exact roots.
const SECULAR_BITS: u32 = 1 << 16;
/// So few fine disks always fit.
const FEW_DISKS: u64 = 1024;
/// The highest degree for the searches whose rounds take O(d²).
const MAX_QUADRATIC_DEGREE: u64 = 1 << 24;
/// A sweep takes roots within two to the power of ± this. Its circles then stay within the range of `f64`.
const MAX_LOG_RADIUS: f64 = 700.0;
/// And it takes moduli that differ by up to two to this power, which is 1e100. Orbits grow too old to cross more.
const MAX_LOG_SPREAD: f64 = 333.0;

/// What a run needs to know of the options.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    /// What the planner knows before the first step.
    pub start: Situation<'a>,
    /// That step, if it is planned already.
    pub first_step: Option<Step>,
    pub goal: Goal,
    /// The precision in which every root has to be refined.
    pub answer: Precision,
    /// The limit on precision for the secular search on exact coefficients.
    pub exact_limit: Precision,
    /// Whether the limit is only a default, which a cluster may raise.
    pub may_exceed_limit: bool,
    pub budget: Budget,
    pub storage: &'a dyn PartStorage,
    pub observers: &'a Observers,
}

impl<'a> Settings<'a> {
    /// For an answer in a scalar of that `kind`, by searches that need only p/p′.
    pub fn new(
        options: &'a Options,
        goal: Goal,
        kind: Kind,
        problem: &Problem,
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
        let degree = problem.stated_degree.saturating_sub(problem.zero_order);
        let start = Situation {
            method: &options.method,
            degree,
            costs: problem.costs(),
            expansion_work: None,
            is_list: problem.coefficients().is_some(),
            coefficients: Coefficients::before_splitting(problem),
            given: problem.starting_points.len() as u64,
            allows_charts: false,
            allows_secular: false,
            is_shared: false,
            is_only_real: !goal.is_for_all_roots(),
            answer,
            goal: goal.precision(),
            accuracy: goal.ratio(),
            fine: Precision::DOUBLE_DOUBLE,
            least_useful: Precision::DOUBLE,
            limit: if problem.is_precise { limit } else { Precision::DOUBLE },
            open: Open { missing: degree, ..Open::default() },
        };
        Ok(Self {
            start,
            first_step: None,
            goal,
            answer,
            exact_limit: or_given(usual.plus(SECULAR_BITS)),
            may_exceed_limit: options.precision_limit.is_none(),
            budget: Budget { limit: options.memory_limit, is_stored: false },
            storage: &InMemory,
            observers: &options.observers,
        })
    }

    /// Opens the searches that hold all roots in memory, as far as they fit, and plans the first step for so
    /// many `given` points. It refuses a method that does not suit the problem, and a problem that no search suits.
    pub fn plan_in_memory(&mut self, problem: &Problem, given: u64) -> Result<(), Error> {
        let Situation { method, degree, is_list, .. } = self.start;
        let refusal = |message: &str| Err(Error::InvalidOption(message.into()));
        let charts = (is_list && degree < MAX_LENGTH as u64)
            .then(|| self.budget.chart_tasks(degree, self.answer, 1).map(drop));
        let secular = (degree <= MAX_QUADRATIC_DEGREE).then(|| self.budget.check_secular(degree));
        self.start.allows_charts = matches!(charts, Some(Ok(())));
        self.start.allows_secular = matches!(secular, Some(Ok(())));
        self.start.expansion_work = problem.expansion_work();
        self.start.given += given;
        match method {
            Method::Charts if charts.is_none() => refusal(
                "charts take coefficients up to degree 2^24; leave the method at its default",
            ),
            Method::Circle(circle) if circle.is_mirrored() && !problem.is_real => {
                refusal("a semicircle suits only a real polynomial; use the whole circle")
            }
            Method::Aberth if secular.is_none() => {
                refusal("Aberth's method takes degrees up to 2^24; use the flow search")
            }
            Method::Flow | Method::Circle(_) => problem.check_ratios(),
            _ => Ok(()),
        }?;
        self.first_step = Planner::default().next(&self.start);
        let has_own_search = self.start.allows_charts || self.start.allows_secular;
        let is_stuck =
            self.first_step.is_none() || !(has_own_search || self.can_follow_ratios(problem));
        if is_list && degree > 0 && is_stuck {
            let cheaper =
                if matches!(method, Method::Aberth) { secular } else { charts.or(secular) };
            cheaper.unwrap_or_else(|| {
                refusal(
                    "above degree 2^24 a list must be sparse, with roots within a factor of 1e100; \
                     lower the degree, or scale the variable",
                )
            })?;
        }
        self.check_memory(if is_list { degree } else { problem.stated_degree })
    }

    /// Whether Newton's flow can be followed to all roots. The Newton polygon of a list tells that beforehand.
    pub fn can_follow_ratios(&self, problem: &Problem) -> bool {
        let is_forced = matches!(self.start.method, Method::Flow) || self.start.is_shared;
        let Some(polynomial) = problem.coefficients().filter(|_| !is_forced) else { return true };
        let polygon = Polygon::new(&polynomial.rounded_terms());
        let logs: Vec<_> = polygon.circles().map(|circle| circle.log_radius).collect();
        logs.iter().all(|log| log.abs() < MAX_LOG_RADIUS && log - logs[0] < MAX_LOG_SPREAD)
            && problem.check_ratios().is_ok()
    }

    /// The same settings for a run with a store, which shares and remembers only sweeps.
    #[cfg(feature = "store")]
    pub fn in_store(self, budget: Budget, storage: &'a dyn PartStorage) -> Self {
        let start = Situation { method: &Method::Flow, is_shared: true, ..self.start };
        Self { start, budget, storage, ..self }
    }

    /// Checks that an answer of that degree fits.
    pub fn check_memory(&self, degree: u64) -> Result<(), Error> {
        self.budget.check(
            degree,
            if self.answer > Precision::DOUBLE { degree } else { 0 },
            self.answer,
        )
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
