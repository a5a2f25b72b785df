//! What a run cost.

use super::{Orbit, StepReport};
use crate::arithmetic::{Backend, Precision};
use crate::support::StopReason;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

/// One kind of work in a run. Phases alternate: each batch of roots is proved as it is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Phase {
    /// The search for all roots at once.
    Search,
    /// The search for the roots that the first one missed.
    Completion,
    /// Proving a disk about each root, and raising precision where that fails.
    Proof,
    /// Sorting the disks, and checking that they are disjoint.
    Merge,
}

impl Phase {
    /// All phases.
    pub const ALL: &[Self] = &[Self::Search, Self::Completion, Self::Proof, Self::Merge];
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Search => "search",
            Self::Completion => "completion",
            Self::Proof => "proof",
            Self::Merge => "merge",
        })
    }
}

/// The counts, the times and the stop reason of a run.
#[derive(Clone)]
pub struct Report {
    pub(crate) stop_reason: StopReason,
    pub(crate) backend: Backend,
    pub(crate) threads: usize,
    pub(crate) evaluations: [u64; Phase::ALL.len()],
    pub(crate) times: [Duration; Phase::ALL.len()],
    pub(crate) elapsed: Duration,
    pub(crate) completion_rounds: u32,
    pub(crate) raised_roots: u64,
    pub(crate) highest_precision: Precision,
    pub(crate) steps: Vec<StepReport>,
    pub(crate) starting_points: u64,
    pub(crate) orbits: Option<Arc<Vec<Orbit>>>,
    /// Whether each orbit stands for its conjugate too.
    pub(crate) are_orbits_mirrored: bool,
}

impl Report {
    pub(crate) fn new(backend: Backend, threads: usize) -> Self {
        Self {
            stop_reason: StopReason::Complete,
            backend,
            threads,
            evaluations: Default::default(),
            times: Default::default(),
            elapsed: Duration::ZERO,
            completion_rounds: 0,
            raised_roots: 0,
            highest_precision: Precision::DOUBLE,
            steps: Vec::new(),
            starting_points: 0,
            orbits: None,
            are_orbits_mirrored: false,
        }
    }

    /// Notes that some evaluation used this precision.
    pub(crate) fn note_precision(&mut self, precision: Precision) {
        self.highest_precision = self.highest_precision.max(precision);
    }

    /// Why the run ended.
    pub fn stop_reason(&self) -> StopReason {
        self.stop_reason
    }

    /// The steps that the run took, in order. They are not serialised.
    pub fn steps(&self) -> &[StepReport] {
        &self.steps
    }

    /// The instruction set that was used.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The number of threads that shared the work.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// The number of evaluations in all phases. One evaluation is p/p′ at a point, or the
    /// enclosures of p and p′ for a disk, in any precision.
    pub fn evaluations(&self) -> u64 {
        self.evaluations.iter().sum()
    }

    /// The number of evaluations in one phase.
    pub fn evaluations_in(&self, phase: Phase) -> u64 {
        self.evaluations[phase as usize]
    }

    /// The wall-clock time of the run.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// The wall-clock time of one phase.
    pub fn time_in(&self, phase: Phase) -> Duration {
        self.times[phase as usize]
    }

    /// How many searches for missing roots were run.
    pub fn completion_rounds(&self) -> u32 {
        self.completion_rounds
    }

    /// How many roots were proved in more precision than `f64`. One that several orbits reached may
    /// count more than once.
    pub fn raised_roots(&self) -> u64 {
        self.raised_roots
    }

    /// The most bits that any evaluation used.
    pub fn highest_precision(&self) -> u32 {
        self.highest_precision.bits()
    }

    /// How many starting points the circle method used; 0 for another method.
    pub fn starting_points(&self) -> u64 {
        self.starting_points
    }

    /// The orbits of the circle method in the order of their starting points, if
    /// [`record_orbits`](crate::CircleMethod::record_orbits) asked for them.
    pub fn orbits(&self) -> Option<&[Orbit]> {
        self.orbits.as_deref().map(Vec::as_slice)
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("stop_reason", &self.stop_reason)
            .field("backend", &self.backend)
            .field("threads", &self.threads)
            .field("evaluations", &self.evaluations)
            .field("elapsed", &self.elapsed)
            .field("highest_precision", &self.highest_precision())
            .finish_non_exhaustive()
    }
}
