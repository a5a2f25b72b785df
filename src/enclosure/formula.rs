//! A polynomial written once, generic over a ring.

use super::{Enclosure, Evaluable, Prepared, Program};
use crate::arithmetic::{Ring, Scalar, in_default_mode};
use crate::support::{Disk, Error};
use num_complex::{Complex, Complex64};
use std::sync::Arc;

/// A polynomial given by an expression for p(z), as a type of its own. A [`Family`](crate::Family) is the
/// same from a closure, with no degree or root disk to state.
///
/// From the expression the library gets the derivative, safety
/// from overflow, vector lanes, every scalar, and proofs.
///
/// ```
/// use allroots::{Disk, Formula, Ring, find_all_roots};
///
/// /// The parameters c for which 0 is periodic under z³ + c.
/// struct CubicCenters {
///     period: u32,
/// }
///
/// impl Formula for CubicCenters {
///     fn degree(&self) -> u64 {
///         3u64.pow(self.period - 1)
///     }
///     fn root_disk(&self) -> Disk {
///         Disk::about_origin(1.5)
///     }
///     fn evaluate<R: Ring>(&self, c: R) -> R {
///         (1..self.period).fold(c, |z, _| z.pow(3) + c)
///     }
/// }
///
/// let roots = find_all_roots(&CubicCenters { period: 7 })?;
/// assert!(roots.is_proved());
/// assert_eq!(roots.len(), 729);
/// # Ok::<(), allroots::Error>(())
/// ```
///
/// The solver calls `evaluate` twice, checks that the operations are the same, and replays them. So the speed of
/// `evaluate` itself does not matter, and it needs no `#[inline]`. It may take up to 2^24
/// operations. The proof trusts neither the degree nor the disk: it bounds the degree from the
/// record, and sees there whether the polynomial is real.
///
/// The methods of [`Evaluable`] record the formula at each call, so give them large batches. If the
/// formula cannot be recorded, they return NaN or `None`, and the solver says why.
pub trait Formula: Sync {
    /// The degree, or `u64::MAX` if it is higher. Above 2^48 only a [window](crate::Solver::window) can be solved.
    fn degree(&self) -> u64;

    /// A disk that holds all roots.
    fn root_disk(&self) -> Disk;

    /// p(z).
    fn evaluate<R: Ring>(&self, z: R) -> R;
}

macro_rules! forward {
    ($($pointer:ty),+) => {$(
        impl<F: Formula> Formula for $pointer where Self: Sync {
            fn degree(&self) -> u64 {
                <F as Formula>::degree(self)
            }
            fn root_disk(&self) -> Disk {
                <F as Formula>::root_disk(self)
            }
            fn evaluate<R: Ring>(&self, z: R) -> R {
                F::evaluate(self, z)
            }
        }
    )+};
}
forward!(&F, Box<F>, Arc<F>);

#[diagnostic::do_not_recommend]
impl<F: Formula> Evaluable for F {
    fn degree(&self) -> u64 {
        Formula::degree(self)
    }

    fn root_disk(&self) -> Disk {
        Formula::root_disk(self)
    }

    fn newton_ratio(&self, z: Complex64) -> Complex64 {
        let mut ratio = [z];
        self.newton_ratios(&[z], &mut ratio);
        ratio[0]
    }

    fn newton_ratios(&self, points: &[Complex64], ratios: &mut [Complex64]) {
        Program::ratios_or_nan(Program::record(self).as_ref(), points, ratios);
    }

    fn precise_newton_ratio<T: Scalar>(&self, z: &Complex<T>) -> Option<Complex<T>> {
        Some(Program::record(self).ok()?.ratio_at(z))
    }

    fn enclose<T: Scalar>(&self, disk: &Disk<T>) -> Option<Enclosure<T>> {
        Some(Program::record(self).ok()?.enclosure_on(disk))
    }

    fn is_real(&self) -> bool {
        Program::record(self).is_ok_and(|program| program.is_real())
    }

    const MAY_BE_CUSTOM: bool = false;

    fn prepared(&self) -> Option<Result<Prepared<'_>, Error>> {
        let degree = in_default_mode(|| Formula::degree(self));
        let disk = in_default_mode(|| Formula::root_disk(self));
        let program = Program::record_twice(&mut |z| self.evaluate(z));
        Some(program.and_then(|program| Arc::new(program).prepared(degree, Some(disk))))
    }
}

impl Program {
    /// Records a formula that is known to be the same at each call.
    pub(crate) fn record(formula: &impl Formula) -> Result<Self, Error> {
        Self::record_once(&mut |z| formula.evaluate(z))
    }
}
