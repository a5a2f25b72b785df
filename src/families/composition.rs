//! A composition of quadratic maps.

use super::{MAX_PERIOD, check_period, degree_after};
use crate::arithmetic::Ring;
use crate::enclosure::Formula;
use crate::support::{Disk, Error, check_finite, uniform};
use num_complex::Complex64;

/// The polynomial f_n(…f_2(f_1(z))…) of degree 2ⁿ, where f_k(z) = z² + c_k.
///
/// ```
/// use allroots::{Complex64, families::QuadraticComposition, find_all_roots};
///
/// // (z² − 5)² − 16 has the roots ±1 and ±3.
/// let p = QuadraticComposition::new(vec![Complex64::from(-5.0), Complex64::from(-16.0)])?;
/// let roots: Vec<f64> = find_all_roots(&p)?.iter().map(|root| root.value().re.round()).collect();
/// assert_eq!(roots, [-3.0, -1.0, 1.0, 3.0]);
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct QuadraticComposition {
    constants: Vec<Complex64>,
}

impl QuadraticComposition {
    /// The composition with the constants c_1 to c_n. The first is applied first.
    ///
    /// # Errors
    /// [`Error::InvalidPeriod`] unless there are 1 to a million constants, and [`Error::NotFinite`] if one
    /// is NaN or infinite.
    pub fn new(constants: Vec<Complex64>) -> Result<Self, Error> {
        check_period(constants.len() as u64, MAX_PERIOD)?;
        check_finite(&constants)?;
        Ok(Self { constants })
    }

    /// A composition of `maps` maps whose constants have the distribution of Schleicher and Stoll:
    /// uniform in modulus below 2, and uniform in angle. A seed gives the same constants on every
    /// machine and in every release.
    ///
    /// # Errors
    /// [`Error::InvalidPeriod`] unless there are 1 to a million maps.
    pub fn random(maps: u32, seed: u64) -> Result<Self, Error> {
        check_period(maps.into(), MAX_PERIOD)?;
        // Sines differ between machines, so the direction is that of a random point in a disk.
        let mut numbers = (0..).map(|index| uniform(seed, index));
        let mut next = || numbers.next().unwrap_or_default();
        let constant = |_| {
            let mut points =
                (0..64).map(|_| Complex64::new(2.0 * next() - 1.0, 2.0 * next() - 1.0));
            let direction =
                points.find(|z| (1e-6..1.0).contains(&z.norm_sqr())).unwrap_or(Complex64::ONE);
            direction * (2.0 * next() / direction.norm_sqr().sqrt())
        };
        Self::new((0..maps).map(constant).collect())
    }

    /// The constants, in the order in which they are applied.
    pub fn constants(&self) -> &[Complex64] {
        &self.constants
    }

    /// The degree, 2ⁿ, or `u64::MAX` if that is less.
    pub fn degree(&self) -> u64 {
        degree_after(self.constants.len() as u32)
    }
}

impl Formula for QuadraticComposition {
    fn degree(&self) -> u64 {
        self.degree()
    }

    fn root_disk(&self) -> Disk {
        // If |z² + c| ≤ r, then |z| ≤ √(r + |c|). Quartering keeps the modulus in range.
        let preimage = |r: f64, c: &Complex64| 2.0 * (r / 4.0 + (c / 4.0).norm()).sqrt();
        let radius = self.constants.iter().rev().fold(0.0, preimage);
        Disk::about_origin(if radius < 2.0 { 2.0 } else { radius * (1.0 + 8.0 * f64::EPSILON) })
    }

    fn evaluate<R: Ring>(&self, z: R) -> R {
        self.constants.iter().fold(z, |w, &c| w.square() + c)
    }
}
