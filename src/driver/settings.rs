//! The options of a run, checked against its polynomial.

use super::memory::{Budget, ChartRoom, given_bytes};
use super::options::Options;
use super::parts::{InMemory, PartStorage};
use super::progress::Observers;
use crate::answer::Goal;
use crate::arithmetic::{Kind, Precision, Wide};
use crate::enclosure::{BasisSeries, MAX_LENGTH, Polygon, Problem};
use crate::plan::{Coefficients, Method, Open, Planner, Situation, Step};
use crate::support::{Error, Halt, StopReason};

/// By default precision may rise to this multiple of what the digits need.
const LIMIT_FACTOR: u32 = 4;
/// And at least to this many bits.
const LEAST_LIMIT: u32 = 1024;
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
    /// The options as they were given, and the scalar of the answer. The run for a factor has the same.
    pub options: &'a Options,
    pub kind: Kind,
    pub goal: Goal,
    /// The precision in which every root has to be refined.
    pub answer: Precision,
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
        let default = usual.max(Precision::new(LEAST_LIMIT)).min(Precision::MAX);
        let limit = options.precision_limit.map_or(default, Precision::new);
        let limit = if problem.is_rounded() { limit.min(Precision::DOUBLE_DOUBLE) } else { limit };
        if !problem.is_precise && answer > Precision::DOUBLE {
            let message = "this evaluator works in `f64` only; ask for `f64`, or write a `Formula`";
            return Err(Error::InvalidOption(message.into()));
        }
        if limit < answer {
            return Err(Error::PrecisionLimitTooLow { needed: answer.bits() });
        }
        let degree = problem.stated_degree.saturating_sub(problem.zero_order);
        let start = Situation {
            method: &options.method,
            degree,
            costs: problem.costs(),
            expansion_work: None,
            is_real: problem.is_real,
            is_list: problem.coefficients().is_some() || problem.is_rounded(),
            is_rounded: problem.is_rounded(),
            circle_costs: problem.series().map(BasisSeries::circle_costs),
            three_terms: None,
            may_skip_complex: options.sufficient_range().is_some(),
            coefficients: Coefficients::before_splitting(problem),
            product: None,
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
            options,
            kind,
            goal,
            answer,
            may_exceed_limit: options.precision_limit.is_none() && !problem.is_rounded(),
            budget: Budget::new(options.limits.memory),
            storage: &InMemory,
            observers: &options.observers,
        })
    }

    /// Opens the searches that hold all roots in memory, as far as they fit, and plans the first step for so
    /// many `given` points. It refuses a method that does not suit the problem, and a problem that no search suits.
    pub fn plan_in_memory(&mut self, problem: &Problem, given: u64) -> Result<(), Error> {
        let Situation { method, degree, is_list, .. } = self.start;
        let refusal = |message: &str| Err(Error::InvalidOption(message.into()));
        self.hold(problem, given);
        let charts = (is_list && degree < MAX_LENGTH as u64)
            .then(|| self.budget.check_charts(degree, self.answer));
        let secular = (degree <= MAX_QUADRATIC_DEGREE).then(|| self.budget.check_secular(degree));
        self.start.allows_charts = matches!(charts, Some(Ok(())));
        self.start.allows_secular = matches!(secular, Some(Ok(())));
        self.start.expansion_work = problem.expansion_work();
        self.start.three_terms =
            matches!(method, Method::Auto).then(|| problem.three_terms()).flatten();
        self.start.given += given;
        match method {
            Method::Charts if charts.is_none() => refusal(
                "charts take coefficients up to degree 2^24; leave the method at its default",
            ),
            Method::Circle(circle) if circle.is_mirrored() && !problem.is_real => {
                refusal("a semicircle suits only a real polynomial; use the whole circle")
            }
            Method::Aberth if secular.is_none() => Err(Error::DegreeTooLargeForMethod),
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
            cheaper.unwrap_or(Err(Error::NoSuitableSearch))?;
        }
        // A list may have been recorded by now.
        self.hold(problem, given);
        self.check_memory(if is_list { degree } else { problem.stated_degree })
    }

    /// Books the memory of the polynomial, and of so many `given` points.
    fn hold(&mut self, problem: &Problem, given: u64) {
        let held = problem.footprint().bytes(self.answer, 1) + given_bytes(given, self.answer);
        self.budget = self.budget.holding(held);
        problem.meter.leave_room(self.budget.spare(0, self.answer).unwrap_or(0));
    }

    /// Checks that the polynomial, as large as it is now, can be evaluated in that precision on so many
    /// `threads`. What is left is the room for its record and its tapes.
    pub fn share_out_memory(
        &self,
        problem: &Problem,
        precision: Precision,
        threads: usize,
    ) -> Result<(), Halt> {
        if self.budget.limit.is_some() {
            let held = problem.footprint().bytes(precision, threads).max(self.budget.held);
            let spare = self.budget.holding(held).spare(self.start.degree, self.answer);
            problem.meter.leave_room(spare.ok_or(StopReason::MemoryLimit)?);
        }
        Ok(())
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

    /// The limit on precision for the secular search. Enough bits are sure to separate the roots of exact coefficients.
    pub fn secular_limit(&self, problem: &Problem) -> Precision {
        let exact = problem.exact().filter(|_| self.may_exceed_limit);
        self.start.limit.plus(exact.map_or(0, |exact| exact.separation_bits())).min(Precision::MAX)
    }

    /// Checks that an answer of that degree fits.
    pub fn check_memory(&self, degree: u64) -> Result<(), Error> {
        // A product of long numbers takes as much scratch space as 32 of them.
        self.budget.holding(self.budget.held + 4 * u64::from(self.answer.bits())).check(
            degree,
            if self.answer > Precision::DOUBLE { degree } else { 0 },
            self.answer,
        )
    }

    /// How the chart search fits, on up to so many `threads`.
    pub fn chart_room(&self, degree: u64, threads: usize) -> ChartRoom {
        self.budget.chart_room(degree, self.answer, threads)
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
