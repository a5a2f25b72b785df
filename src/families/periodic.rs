//! The periodic points of z² + c.

use super::escape::escape_radius;
use super::{MAX_SQUARINGS, check_period};
use crate::arithmetic::Ring;
use crate::enclosure::Formula;
use crate::support::{Disk, Error};
use num_complex::Complex64;

/// The polynomial fⁿ(z) − z of degree 2ⁿ, where fⁿ is the n-th iterate of f(z) = z² + c.
///
/// Its roots are the periodic points of f whose period divides n. They lie within
/// max(2, ½ + √(¼ + |c|)) of 0. Some are multiple if f has a parabolic cycle, as for c = ¼.
///
/// ```
/// use allroots::{Complex64, families::PeriodicPoints, find_all_roots};
///
/// let roots = find_all_roots(&PeriodicPoints::new(Complex64::I, 10)?)?;
/// assert_eq!(roots.len(), 1024);
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PeriodicPoints {
    c: Complex64,
    period: u32,
}

impl PeriodicPoints {
    /// The polynomial for z² + `c` and n = `period`.
    ///
    /// # Errors
    /// [`Error::InvalidPeriod`] unless the period is from 1 to 48, and [`Error::NotFinite`] if `c`
    /// is NaN or infinite.
    pub fn new(c: Complex64, period: u32) -> Result<Self, Error> {
        check_period(period.into(), MAX_SQUARINGS)?;
        if c.is_finite() { Ok(Self { c, period }) } else { Err(Error::NotFinite { index: 0 }) }
    }

    /// The constant c.
    pub fn c(&self) -> Complex64 {
        self.c
    }

    /// The period n.
    pub fn period(&self) -> u32 {
        self.period
    }

    /// The degree, 2ⁿ.
    pub fn degree(&self) -> u64 {
        1 << self.period
    }
}

impl Formula for PeriodicPoints {
    fn degree(&self) -> u64 {
        self.degree()
    }

    fn root_disk(&self) -> Disk {
        Disk::about_origin(escape_radius(self.c))
    }

    fn evaluate<R: Ring>(&self, z: R) -> R {
        (0..self.period).fold(z, |w, _| w.square() + self.c) - z
    }
}
