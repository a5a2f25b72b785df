//! The options of the circle method.

use crate::search::schedule::{Dyadic, Guaranteed, MultiCircle, Schedule};
use crate::search::stopping::{Standard, StoppingRule};
use std::fmt;
use std::sync::Arc;

/// The algorithm of Theorem 1 of Schleicher and Stoll: Newton's method on p itself, from one
/// generation of starting points after another, until d disjoint disks stand. Nothing is deflated.
///
/// The orbits run in the solver's scalar. They are proved in batches of about d/16, and the run
/// stops after the batch that completes the answer. It gives up when the schedule ends, at the
/// [`start_limit`](Self::start_limit), or when the number of points has grown 16-fold from at least
/// 4·d + 64 without a new root.
///
/// ```
/// use allroots::{CircleMethod, Solver, families::MandelbrotCenters, statistics::OrbitStatistics};
///
/// let method = CircleMethod::new().finish_generation(true).record_orbits(true);
/// let roots = Solver::new().method(method).solve(&MandelbrotCenters::new(11)?)?;
/// let statistics = OrbitStatistics::of(&roots).unwrap();
/// assert!(roots.is_proved());
/// assert_eq!(statistics.starts(), 4 * 1024);
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct CircleMethod {
    pub(super) schedule: Arc<dyn Schedule>,
    pub(super) rule: Arc<dyn StoppingRule>,
    pub(super) finish_generation: bool,
    pub(super) record_orbits: bool,
    start_limit: Option<u64>,
}

impl CircleMethod {
    /// The paper's choices: the [`Dyadic`] schedule and the [`Standard`] rule.
    pub fn new() -> Self {
        Self {
            schedule: Arc::new(Dyadic),
            rule: Arc::new(Standard::new()),
            finish_generation: false,
            record_orbits: false,
            start_limit: None,
        }
    }

    /// Sets the starting points.
    pub fn schedule(self, schedule: impl Schedule + 'static) -> Self {
        Self { schedule: Arc::new(schedule), ..self }
    }

    /// Sets when an orbit ends.
    pub fn stopping(self, rule: impl StoppingRule + 'static) -> Self {
        Self { rule: Arc::new(rule), ..self }
    }

    /// Whether to finish the generation in which the last root is found, as the paper's counts do.
    pub fn finish_generation(self, finish_generation: bool) -> Self {
        Self { finish_generation, ..self }
    }

    /// Whether to keep every orbit in the [report](crate::Report::orbits), at 48 bytes each.
    /// [`OrbitStatistics`](crate::statistics::OrbitStatistics) needs them.
    pub fn record_orbits(self, record_orbits: bool) -> Self {
        Self { record_orbits, ..self }
    }

    /// Limits the number of starting points. The default is 4,096 plus twice the larger of the
    /// [`Guaranteed`] and the [`MultiCircle`] set.
    pub fn start_limit(self, limit: u64) -> Self {
        Self { start_limit: Some(limit), ..self }
    }

    /// Whether each starting point stands for its conjugate too.
    pub(crate) fn is_mirrored(&self) -> bool {
        crate::arithmetic::in_default_mode(|| self.schedule.is_mirrored())
    }

    pub(super) fn max_starts(&self, degree: u64) -> u64 {
        let universal = MultiCircle::points_per_circle(degree)
            .saturating_mul(MultiCircle::circles(degree).into());
        self.start_limit.unwrap_or(
            Guaranteed::count(degree).max(universal).saturating_mul(2).saturating_add(4096),
        )
    }
}

impl Default for CircleMethod {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for CircleMethod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CircleMethod")
            .field("finish_generation", &self.finish_generation)
            .field("record_orbits", &self.record_orbits)
            .field("start_limit", &self.start_limit)
            .finish_non_exhaustive()
    }
}
