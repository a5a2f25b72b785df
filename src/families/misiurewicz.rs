//! The parameters at which the critical point falls onto a cycle.

use super::{MAX_PERIOD, check_period, degree_after};
use crate::arithmetic::Ring;
use crate::enclosure::Formula;
use crate::support::{Disk, Error};

/// The polynomial P_(l+n−1) + P_(l−1) of degree 2^(l+n−2), with P_k as in
/// [`MandelbrotCenters`](super::MandelbrotCenters).
///
/// Its roots include the *Misiurewicz points* of type (l, n): the c at which the orbit of 0 under z² + c takes
/// exactly l steps to reach a cycle of exactly n points. The other roots have a period that divides n, and
/// [`Solver::solve_exact`](crate::Solver::solve_exact) leaves them out.
///
/// ```
/// use allroots::{Solver, families::Misiurewicz};
///
/// let roots = Solver::new().solve_exact(&Misiurewicz::new(2, 2)?)?; // c = ±i
/// assert_eq!(roots.len(), 2);
/// assert!((roots[1].value().im - 1.0).abs() < 1e-15);
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Misiurewicz {
    preperiod: u32,
    period: u32,
}

impl Misiurewicz {
    /// The polynomial for l = `preperiod` and n = `period`.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] unless the preperiod is from 2 to a million, and [`Error::InvalidPeriod`] unless the period
    /// is from 1 to a million.
    pub fn new(preperiod: u32, period: u32) -> Result<Self, Error> {
        if !(2..=MAX_PERIOD).contains(&preperiod) {
            let cause =
                if preperiod < 2 { "at which 0 is periodic itself" } else { "which is too long" };
            return Err(Error::InvalidOption(format!(
                "the preperiod is {preperiod}, {cause}; choose one from 2 to {MAX_PERIOD}"
            )));
        }
        check_period(period.into(), MAX_PERIOD)?;
        Ok(Self { preperiod, period })
    }

    /// The preperiod l.
    pub fn preperiod(&self) -> u32 {
        self.preperiod
    }

    /// The period n.
    pub fn period(&self) -> u32 {
        self.period
    }

    /// The degree, 2^(l+n−2), or `u64::MAX` if that is less.
    pub fn degree(&self) -> u64 {
        degree_after(self.preperiod + self.period - 2)
    }
}

impl Formula for Misiurewicz {
    fn degree(&self) -> u64 {
        self.degree()
    }

    fn root_disk(&self) -> Disk {
        Disk::new((-0.75).into(), 2.0)
    }

    fn evaluate<R: Ring>(&self, c: R) -> R {
        let before = (2..self.preperiod).fold(c, |w, _| w.square() + c);
        (0..self.period).fold(before, |w, _| w.square() + c) + before
    }
}
