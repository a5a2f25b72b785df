//! The periodic points of z² + c.

use super::escape::escape_radius;
use super::{MAX_PERIOD, check_period, degree_after};
use crate::answer::{Root, Roots};
use crate::arithmetic::{Algebra, Ball, Outlined, Precision, Ring, Scalar, in_default_mode};
use crate::enclosure::Formula;
use crate::proof::AsBall;
use crate::support::{Disk, Error};
use crate::values::values_at;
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
    /// [`Error::InvalidPeriod`] unless the period is from 1 to a million, and [`Error::NotFinite`] if `c`
    /// is NaN or infinite.
    pub fn new(c: Complex64, period: u32) -> Result<Self, Error> {
        check_period(period.into(), MAX_PERIOD)?;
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

    /// The degree, 2ⁿ, or `u64::MAX` if that is less.
    pub fn degree(&self) -> u64 {
        degree_after(self.period)
    }

    /// A disk that is proved to hold the derivative of fⁿ at the roots in a disk of the answer. For a point of exact
    /// period n that is its *multiplier*, and its cycle attracts if the modulus is below 1. The radius is
    /// infinite if the derivative is beyond the range of `T`.
    ///
    /// ```
    /// use allroots::{Solver, families::PeriodicPoints};
    ///
    /// let family = PeriodicPoints::new((-1.1).into(), 2)?;
    /// let multiplier = family.multiplier(&Solver::new().solve_exact(&family)?[0]);
    /// assert!((multiplier.center - 4.0 * (1.0 - 1.1)).norm() <= multiplier.radius);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    pub fn multiplier<T: Scalar>(&self, point: &Root<T>) -> Disk<T> {
        in_default_mode(|| {
            let z = Outlined(point.ball().converted::<T>(Precision::of(&point.ball().center)));
            let (c, zero) = (z.lift(self.c), z.lift(Complex64::ZERO));
            let start = (z.doubled(), z);
            let step = |(slope, z): (Outlined<_>, Outlined<_>), _| {
                let next = z.square_plus(&c);
                (next.doubled().times_plus(&slope, &zero), next)
            };
            let Outlined::<Ball<T>>(ball) = (1..self.period).fold(start, step).0;
            match ball.is_finite() {
                true => Disk { center: ball.center, radius: T::from_size(ball.radius) },
                false => Disk { center: zero.0.center, radius: T::from_f64(f64::INFINITY, 0) },
            }
        })
    }

    /// The [multiplier](Self::multiplier) at each of many points, as [`values_at`] encloses it. At a long period
    /// those disks are narrower.
    ///
    /// # Errors
    /// Those of [`values_at`].
    pub fn multipliers<T: Scalar>(&self, points: &[Root<T>]) -> Result<Vec<Disk<T>>, Error> {
        values_at(points, |z| {
            let orbit = std::iter::successors(Some(z), |&w| Some(w.square() + self.c));
            orbit.take(self.period as usize).map(|w| w + w).product()
        })
    }

    /// Groups the disks of a proved answer for this family into cycles. Each cycle lists their places in the order
    /// in which f visits them, and starts with the lowest. That f maps each root to the next is proved.
    ///
    /// ```
    /// use allroots::{Solver, families::PeriodicPoints};
    ///
    /// let family = PeriodicPoints::new((-1.1).into(), 4)?;
    /// let cycles = family.cycles(&Solver::new().solve_exact(&family)?)?;
    /// assert_eq!(cycles.iter().map(Vec::len).collect::<Vec<_>>(), [4, 4, 4]);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoCycles`] for a window, and if the disks are too wide or hold distinct roots.
    pub fn cycles<T: Scalar>(&self, points: &Roots<T>) -> Result<Vec<Vec<usize>>, Error> {
        let image = |disk: &Ball<T>| {
            let z = Outlined(disk.converted::<T>(Precision::of(&disk.center)));
            z.square_plus(&z.lift(self.c)).0
        };
        let divides = |cycle: &Vec<usize>| (self.period as usize).is_multiple_of(cycle.len());
        let cycles = in_default_mode(|| points.findings().cycles(&image));
        cycles
            .filter(|cycles| points.window().is_none() && cycles.iter().all(divides))
            .ok_or(Error::NoCycles)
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
