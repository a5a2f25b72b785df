//! What became of one starting point.

use num_complex::Complex64;

/// How an orbit of Newton's method ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Outcome {
    /// The stopping rule took it to be at a root.
    Converged,
    /// It took as many steps as it may.
    IterationLimit,
    /// It fell into a cycle.
    Cycle {
        /// The number of points in the cycle: at least 2.
        period: u32,
    },
    /// p/p′ was not finite. The orbit is at a zero of p′, or a black box has overflowed.
    CriticalPoint,
    /// The stopping rule gave it up.
    Abandoned,
}

/// One orbit of Newton's method.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Orbit {
    /// The starting point.
    pub start: Complex64,
    /// The last point, rounded to `f64`. In a solver's report, that of a converged orbit has been
    /// polished by a few more steps, which do not count as iterations.
    pub end: Complex64,
    /// The number of Newton steps.
    pub iterations: u64,
    /// How it ended.
    pub outcome: Outcome,
}
