//! A polynomial given by a closure for p/p′.

use super::Evaluable;
use crate::support::Disk;
use num_complex::Complex64;
use std::fmt;

/// A black box: a degree, a root disk and a closure for p(z)/p′(z).
///
/// Its roots get the warranty of Schleicher and Stoll in floating point. The closure's rounding
/// errors can only be estimated, so [`Roots::is_proved`](crate::Roots::is_proved) is false.
///
/// ```
/// use allroots::{Closure, Disk, Evidence, find_all_roots};
///
/// let cubic = Closure::new(3, Disk::about_origin(2.0), |z| (z * z * z - 2.0) / (3.0 * z * z));
/// let roots = find_all_roots(&cubic)?;
/// assert_eq!(roots.len(), 3);
/// assert_eq!(roots.evidence(), Evidence::FloatingPoint);
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone)]
pub struct Closure<F> {
    degree: u64,
    root_disk: Disk,
    is_real: bool,
    newton_ratio: F,
}

impl<F: Fn(Complex64) -> Complex64 + Sync> Closure<F> {
    /// The polynomial of `degree`, with all roots in `root_disk`, whose p/p′ is `newton_ratio`.
    pub fn new(degree: u64, root_disk: Disk, newton_ratio: F) -> Self {
        Self { degree, root_disk, is_real: false, newton_ratio }
    }

    /// Declares that all coefficients are real, which halves the work.
    #[must_use]
    pub fn real(self) -> Self {
        Self { is_real: true, ..self }
    }
}

impl<F: Fn(Complex64) -> Complex64 + Sync> Evaluable for Closure<F> {
    fn degree(&self) -> u64 {
        self.degree
    }
    fn root_disk(&self) -> Disk {
        self.root_disk
    }
    fn newton_ratio(&self, z: Complex64) -> Complex64 {
        (self.newton_ratio)(z)
    }
    fn is_real(&self) -> bool {
        self.is_real
    }
}

super::evaluable_behind_pointers!(<F> Closure<F>);

impl<F> fmt::Debug for Closure<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Closure")
            .field("degree", &self.degree)
            .field("root_disk", &self.root_disk)
            .finish_non_exhaustive()
    }
}
