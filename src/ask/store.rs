//! Fills a store, in a scalar that is chosen at run time.

use super::input::Kind;
use super::question::Question;
use super::retries::Attempts;
use crate::enclosure::Problem;
use crate::search::MAX_CLUSTER;
use crate::store::{Store, Team, disk_estimate};
use crate::support::Error;
use std::path::Path;

impl Question<'_> {
    /// Keeps the roots in a directory, as [`Solver::solve_in_store`](crate::Solver::solve_in_store) does. With a
    /// `team` it is as [`solve_in_shared_store`](crate::Solver::solve_in_shared_store). It needs the feature `store`.
    ///
    /// # Errors
    /// Those of that call. [`Error::NeedsAllRoots`] with an exact type or an uncertainty.
    pub fn fill_store(
        &self,
        directory: impl AsRef<Path>,
        team: Option<&dyn Team>,
    ) -> Result<Store, Error> {
        self.check_plain()?;
        // A store knows an expression by its coefficients, wherever it has them. But only a formula shows a
        // multiplicity that is too high for a cluster.
        let has_high_power = matches!(self.input.kind, Kind::Expandable(_))
            && Problem::unlimited(&self.input.polynomial).is_ok_and(|problem| {
                problem.written_factors().iter().any(|factor| factor.power > MAX_CLUSTER)
            });
        let mut attempts = Attempts::new(self.solver);
        let coefficients = if has_high_power || self.solver.options.window.is_some() {
            None
        } else {
            attempts.multiplied_out(self.input).unwrap_or(None)
        };
        let p = &coefficients.as_ref().unwrap_or(self.input).polynomial;
        // If a limit has stopped that, it stops this at once, and the team hears of it.
        attempts.solver.options.fill_store(p, self.scalar(0), directory.as_ref(), team)
    }

    /// About the most bytes that the store takes while it is made, or 0 for a window.
    pub fn disk_estimate(&self) -> u64 {
        let whole = || disk_estimate(self.input.degree(), self.input.is_real(), self.scalar(0));
        self.solver.options.window.as_ref().map_or_else(whole, |_| 0)
    }
}
