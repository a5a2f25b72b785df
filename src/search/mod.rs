//! Not trusted: searches, which propose points for the proof to judge.
//!
//! Each implements [`Search`]. A fault here can cost time, or leave roots missing. It cannot make an
//! answer wrong.

mod aberth;
mod batch;
mod bracketed;
mod charts;
mod circle;
mod cluster;
mod cluster_search;
mod contour;
mod deflation;
mod eigenvalues;
mod enclosing;
mod expansion;
mod flow;
mod guess;
mod multipole;
mod newton;
mod orbits;
mod outline;
mod point_searches;
mod qr;
mod rational;
mod real_root;
mod rect;
mod root_sums;
pub mod schedule;
mod secular;
mod short_list;
mod small_factor;
pub mod stopping;

pub use batch::{MAX_BATCH_ROUNDS, refine_rows, search_rows};
pub use bracketed::Bracketed;
pub use charts::{
    Arithmetic, ChartSearch, Doubt, Sighting, Task, Undone, chart_work, polish_together,
    precise_chart_work, task_bytes,
};
pub use circle::{CircleMethod, CircleSearch, follow_orbits};
pub use cluster_search::{ClusterGuess, ClusterSearch, MAX_CLUSTER};
pub use contour::Contour;
pub use deflation::{Queries, SumFrame};
pub use eigenvalues::{Bracket, join_close_brackets, shrink_brackets};
pub use enclosing::Enclosing;
pub use expansion::Expansion;
pub use flow::{BLOCK, FlowSearch, Sweep, SweepPlan, deflation_work, most_care, sweep_inside};
pub use newton::{doubling_precisions, drop_repeats, polish, step_once};
pub use outline::{Outline, Trouble};
pub use point_searches::{AberthSearch, GivenPoints};
pub use qr::{QR_STEP_WORK, tridiagonal_eigenvalues};
pub use rational::rational_near;
pub use real_root::{RealSecant, root_in_piece};
pub use rect::Rect;
pub use root_sums::{FarField, RootSums};
pub use secular::{Room, SecularOptions, SecularScope, SecularSearch};
pub use short_list::search_short_list;
pub use small_factor::{multiple_root_near, rational_polynomial};

use crate::answer::{Phase, Report};
use crate::arithmetic::{Precision, Scalar};
use crate::proof::Corrections;
use crate::support::Halt;
use num_complex::Complex;

/// The Newton ratio of a polynomial at a batch of points, or the reason why the run has to stop.
pub type Ratios<'a, T> = dyn Fn(&[Complex<T>], &mut [Complex<T>]) -> Result<(), Halt> + Sync + 'a;

/// A way to look for roots, with points in the scalar `T`.
pub trait Search<T: Scalar> {
    /// The next thing for the driver to prove, or `None` if this search has no more. By the next call,
    /// `known` includes what came of it.
    fn propose<'a>(
        &'a mut self,
        known: &'a dyn Known<T>,
        log: &mut dyn Log,
    ) -> Result<Option<Proposal<'a, T>>, Halt>;
}

/// What a search hands to the driver.
#[allow(clippy::large_enum_variant, reason = "there is only one at a time")]
pub enum Proposal<'a, T: Scalar> {
    /// Points near simple roots, polished by Newton's method. Each list is one job for a thread.
    Points(Vec<Vec<Complex<T>>>),
    /// Too many such points to hold at once, as tasks that each find some. A store shares and remembers
    /// those tasks.
    Sweep(Sweep<'a, T>),
    /// Places where several roots are close together.
    Clusters(Vec<ClusterGuess<T>>),
    /// One point for each root of each factor. Their disks should resolve at least that precision.
    AllRoots(Vec<&'a Corrections>, Precision),
    /// The same for the repeated factors alone.
    MultipleRoots(Vec<&'a Corrections>, Precision),
}

/// What a search may ask about the roots that are found so far.
pub trait Known<T: Scalar>: Sync {
    /// The number of roots in disks.
    fn count(&self) -> u64;

    /// The number of roots that are in none.
    fn missing(&self) -> u64;

    /// Turns the Newton ratios of p at some points into those of the polynomial of the missing roots.
    fn deflation(&self) -> Box<Ratios<'_, T>>;

    /// Whether the last proposal led to any disk, even one that was known.
    fn was_last_fruitful(&self) -> bool;

    /// The points of the last proposal at which no simple root could be proved.
    fn last_unproved(&self) -> Vec<Complex<T>>;
}

/// Where a search says what it is doing.
pub trait Log {
    /// Ends the present phase and starts another, with about so many roots found.
    fn enter(&mut self, phase: Phase, found: u64);

    /// The report of the run.
    fn report(&mut self) -> &mut Report;
}
