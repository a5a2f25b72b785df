//! A disk in the complex plane.

use super::Error;
use crate::arithmetic::Scalar;
use num_complex::Complex;

/// A root disk stays within this factor of 1, so that circles far around it are in range.
const MAX_SCALE: f64 = 1e290;

/// The closed disk of the points within `radius` of `center`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Disk<T = f64> {
    /// The center.
    pub center: Complex<T>,
    /// The radius.
    pub radius: T,
}

impl<T: Scalar> Disk<T> {
    /// The disk of `radius` about `center`.
    pub fn new(center: Complex<T>, radius: T) -> Self {
        Self { center, radius }
    }

    /// The disk of `radius` about 0.
    pub fn about_origin(radius: T) -> Self {
        let zero = T::from_f64(0.0, radius.precision());
        Self::new(Complex::new(zero.clone(), zero), radius)
    }
}

impl Disk {
    pub(crate) fn check_as_root_disk(&self) -> Result<(), Error> {
        let has_size = (1.0 / MAX_SCALE..=MAX_SCALE).contains(&self.radius);
        if has_size && self.center.norm() <= MAX_SCALE { Ok(()) } else { Err(Error::InvalidDisk) }
    }
}
