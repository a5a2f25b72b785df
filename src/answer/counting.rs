//! Counts the disks of an answer by their sides of a region.

use super::region::refusal;
use super::{Region, Roots};
use crate::arithmetic::{Scalar, in_default_mode};
use crate::proof::{Count, Located};
use crate::support::Error;

impl<T: Scalar> Roots<T> {
    /// Counts the roots by where their disks lie. A disk that meets the boundary is undecided, unless it is the
    /// point 0. [`Solver::count`](crate::Solver::count) goes on to decide those.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] unless the answer [is proved](Self::is_proved), and is not for a window.
    pub fn count_in(&self, region: &Region) -> Result<Count, Error> {
        if self.window().is_some() {
            return refusal("this answer has only the roots in a window; use `Solver::count`");
        }
        in_default_mode(|| {
            let mut sides = self.located()?.sides(&region.boundaries);
            sides.sharpen();
            Ok(sides.count())
        })
    }

    pub(crate) fn located(&self) -> Result<Located<'_>, Error> {
        let message = "roots are counted only in a proved answer; write a `Family`, or prove these by `Solver::refine`";
        Located::of(&self.findings).map_or_else(|| refusal(message), Ok)
    }
}
