//! The values of a function at the roots.

use crate::answer::{Root, Roots};
use crate::arithmetic::{Ball, Precision, Scalar, converted, in_default_mode};
use crate::enclosure::{Program, Record, Term};
use crate::io::top_and_bottom;
use crate::proof::{AsBall, value_on};
use crate::support::{Disk, Error};
use num_complex::Complex64;

/// For each disk, one that is proved to hold the value of a function at every root in it. The function is recorded
/// as for a [`Family`](crate::Family), and may divide by terms.
///
/// The values have the precision of the disks, and are about as wide as the function makes those. The radius is
/// infinite where a denominator may be 0, and beyond the range of `T`. A factor that is written alike above and below
/// the line cancels first.
///
/// # Errors
/// Those of [`Family::new`](crate::Family::new), except that the function may be 0.
pub fn values_at<T: Scalar>(
    disks: &[Root<T>],
    mut function: impl FnMut(Term) -> Term,
) -> Result<Vec<Disk<T>>, Error> {
    values_of(disks, Record::of_repeatable(&mut function)?)
}

fn values_of<T: Scalar>(disks: &[Root<T>], function: Record) -> Result<Vec<Disk<T>>, Error> {
    in_default_mode(|| {
        let (top, bottom) = match function.has_quotient() {
            true => top_and_bottom(&function)?,
            false => (Program::new(function)?, None),
        };
        let value = |disk: &Root<T>| match value_on(&top, bottom.as_ref(), disk.ball()) {
            Some(Ball { center, radius }) => Disk::new(center, T::from_size(radius)),
            None => {
                let zero = converted(&Complex64::ZERO, Precision::of(&disk.ball().center));
                Disk::new(zero, T::from_f64(f64::INFINITY, 0))
            }
        };
        Ok(disks.iter().map(value).collect())
    })
}

impl<T: Scalar> Roots<T> {
    /// A disk that holds the value of a function at each root, in order, as [`values_at`] gives it.
    ///
    /// ```
    /// // The residues of 1/(z² + 4) are 1/(2z) at its poles.
    /// let residues = allroots::roots_of(|z| z * z + 4)?.evaluate(|z| 1 / (2 * z))?;
    /// assert!((residues[0].center - allroots::Complex64::new(0.0, 0.25)).norm() <= residues[0].radius);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`values_at`].
    pub fn evaluate(&self, function: impl FnMut(Term) -> Term) -> Result<Vec<Disk<T>>, Error> {
        values_at(self.as_slice(), function)
    }
}
