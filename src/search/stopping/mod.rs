//! When an orbit of the [circle method](crate::CircleMethod) ends.
//!
//! [`Standard`] is the rule of Schleicher and Stoll. No rule can make an answer wrong, since every
//! point is proved afterwards.
//!
//! ```
//! use allroots::stopping::{Outcome, Step, StoppingRule, Verdict};
//! use allroots::{Complex64, Solver, families::MandelbrotCenters};
//!
//! /// Gives up orbits that are thrown far out.
//! struct StayClose;
//!
//! impl StoppingRule for StayClose {
//!     fn judge(&self, step: &Step) -> Verdict {
//!         match step.size {
//!             ..1e-12 => Verdict::Converged,
//!             10.0.. => Verdict::Abandon,
//!             _ => Verdict::Continue,
//!         }
//!     }
//! }
//!
//! let starts = [Complex64::from(1.0), Complex64::from(-0.499)];
//! let orbits = Solver::new().follow_orbits(&MandelbrotCenters::new(2)?, &starts, &StayClose)?;
//! assert_eq!([orbits[0].outcome, orbits[1].outcome], [Outcome::Converged, Outcome::Abandoned]);
//! # Ok::<(), allroots::Error>(())
//! ```

mod standard;

pub use crate::answer::{Orbit, Outcome};
pub use standard::{Standard, Tolerance};

use num_complex::Complex64;

/// What a rule may know of the run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Context {
    /// The degree d.
    pub degree: u64,
    /// The generation of the starting point.
    pub generation: u32,
    /// The radius of the root disk.
    pub scale: f64,
    /// The relative error of one operation in the scalar of the orbit, but at least 1e-300.
    pub roundoff: f64,
}

/// A Newton step that an orbit has just taken.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// Where the orbit now is, rounded to `f64`.
    pub point: Complex64,
    /// The length of the step: |p/p′| at the point before.
    pub size: f64,
    /// The length of the step before, if the rule was shown that one too.
    pub previous_size: Option<f64>,
    /// The number of steps so far, this one included.
    pub iterations: u64,
    /// The run.
    pub context: Context,
}

/// What a rule decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// Take another step.
    Continue,
    /// The orbit is at a root.
    Converged,
    /// The orbit is not worth following.
    Abandon,
}

/// The steps that a rule wants to see: those no longer than `absolute` + `relative`·|z|.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Watch {
    /// The part that does not depend on the point.
    pub absolute: f64,
    /// The part that grows with the modulus of the point.
    pub relative: f64,
}

impl Watch {
    /// The steps no longer than `absolute` + `relative`·|z|.
    pub fn new(absolute: f64, relative: f64) -> Self {
        Self { absolute, relative }
    }
}

/// Decides when an orbit ends. It also ends at the iteration limit, in a cycle, and at a critical
/// point, whatever the rule says.
pub trait StoppingRule: Send + Sync {
    /// Judges a step. It is shown all that [`watch`](Self::watch) asks for, and maybe a few more.
    fn judge(&self, step: &Step) -> Verdict;

    /// Which steps to judge; by default, all. This test runs on vector lanes, so a narrow watch
    /// makes the rule cost nothing.
    fn watch(&self, context: Context) -> Watch {
        let _ = context;
        Watch::new(f64::INFINITY, 0.0)
    }

    /// The most steps that an orbit may take; by default 10·d, and at least 200.
    fn iteration_limit(&self, context: Context) -> u64 {
        usual_limit(context.degree)
    }

    /// The longest cycle to look for, up to 1,024; by default 32. Below 2, none is sought. It is
    /// cut to a third of the iteration limit.
    fn longest_cycle(&self) -> u32 {
        32
    }
}

impl<R: StoppingRule + ?Sized> StoppingRule for Box<R> {
    fn judge(&self, step: &Step) -> Verdict {
        R::judge(self, step)
    }

    fn watch(&self, context: Context) -> Watch {
        R::watch(self, context)
    }

    fn iteration_limit(&self, context: Context) -> u64 {
        R::iteration_limit(self, context)
    }

    fn longest_cycle(&self) -> u32 {
        R::longest_cycle(self)
    }
}

/// The paper's 10·d is too few for a tiny degree, where the last, quadratic steps dominate.
fn usual_limit(degree: u64) -> u64 {
    degree.saturating_mul(10).max(200)
}
