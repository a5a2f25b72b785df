//! The centers of the Mandelbrot set.

use super::{MAX_PERIOD, check_period, degree_after};
use crate::arithmetic::Ring;
use crate::enclosure::Formula;
use crate::support::{Disk, Error};

/// The polynomial P_n of degree 2^(n−1), where P_1(c) = c and P_(k+1)(c) = P_k(c)² + c.
///
/// Its roots are the centers of the hyperbolic components of the Mandelbrot set whose period
/// divides n. They are simple, and lie within 2 of −0.75.
///
/// ```
/// use allroots::{families::MandelbrotCenters, find_all_roots};
///
/// let roots = find_all_roots(&MandelbrotCenters::new(3)?)?;
/// let airplane = roots.as_slice()[0];
/// assert!((airplane.value().re + 1.754877666246693).abs() < 1e-14);
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MandelbrotCenters {
    period: u32,
}

impl MandelbrotCenters {
    /// The polynomial P_n for n = `period`.
    ///
    /// # Errors
    /// [`Error::InvalidPeriod`] unless the period is from 1 to a million.
    pub fn new(period: u32) -> Result<Self, Error> {
        check_period(period.into(), MAX_PERIOD)?;
        Ok(Self { period })
    }

    /// The period n.
    pub fn period(&self) -> u32 {
        self.period
    }

    /// The degree, 2^(n−1), or `u64::MAX` if that is less.
    pub fn degree(&self) -> u64 {
        degree_after(self.period - 1)
    }
}

impl Formula for MandelbrotCenters {
    fn degree(&self) -> u64 {
        self.degree()
    }

    fn root_disk(&self) -> Disk {
        Disk::new((-0.75).into(), 2.0)
    }

    fn evaluate<R: Ring>(&self, c: R) -> R {
        (1..self.period).fold(c, |w, _| w.square() + c)
    }
}
