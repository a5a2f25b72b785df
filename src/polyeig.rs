//! The eigenvalues of a matrix polynomial.

use crate::answer::Roots;
use crate::driver::find_all_roots;
use crate::enclosure::{Coefficient, Polynomial};
use crate::support::Error;

/// All finite eigenvalues of A₀ + A₁z + … + Aₖzᵏ, proved, with their algebraic multiplicities. Each matrix is a list
/// of its rows. For other options, give [`Polynomial::from_determinant`] to a [`Solver`](crate::Solver).
///
/// ```
/// // A Jordan block at 3. The leading matrix is singular, so the third eigenvalue is infinite.
/// let a0 = [[3, 1, 0], [0, 3, 0], [0, 0, 1]];
/// let a1 = [[-1, 0, 0], [0, -1, 0], [0, 0, 0]];
/// let eigenvalues = allroots::polyeig([a0, a1])?;
/// assert_eq!((eigenvalues[0].value().re, eigenvalues[0].multiplicity()), (3.0, 2));
/// # Ok::<(), allroots::Error>(())
/// ```
///
/// # Errors
/// Those of [`Polynomial::from_determinant`], which has the limits on size, and of [`find_all_roots`].
pub fn polyeig(
    matrices: impl IntoIterator<Item: IntoIterator<Item: IntoIterator<Item: Coefficient>>>,
) -> Result<Roots, Error> {
    find_all_roots(&Polynomial::from_determinant(matrices)?)
}
