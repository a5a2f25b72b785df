//! The trait by which a polynomial is given to the library.

use super::Prepared;
use crate::arithmetic::Scalar;
use crate::support::{Disk, Error};
use num_complex::{Complex, Complex64};

/// A polynomial p whose Newton ratio p/p′ can be computed. Its coefficients never have to exist.
///
/// Most families should implement [`Formula`](crate::Formula), which provides all of this trait from one
/// expression for p(z). Implement it directly to bring an evaluator of your own. With only the
/// required methods the roots are found but not proved; [`enclose`](Self::enclose) adds the proof.
///
/// Each method is called in the default floating-point mode. It may change the mode and leave it so.
///
/// ```
/// use allroots::{Complex64, Disk, Evaluable, find_all_roots};
///
/// /// z^n - 1, evaluated so that no power overflows.
/// struct RootsOfUnity(u32);
///
/// impl Evaluable for RootsOfUnity {
///     fn degree(&self) -> u64 {
///         self.0.into()
///     }
///     fn root_disk(&self) -> Disk {
///         Disk::about_origin(1.0)
///     }
///     fn newton_ratio(&self, z: Complex64) -> Complex64 {
///         z * (1.0 - z.inv().powu(self.0)) / f64::from(self.0)
///     }
/// }
///
/// let roots = find_all_roots(&RootsOfUnity(1000))?;
/// assert_eq!(roots.len(), 1000);
/// assert!(!roots.is_proved());
/// # Ok::<(), allroots::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a polynomial that `allroots` can evaluate",
    note = "for coefficients use `Polynomial::from_ascending(..)?`, for p(z) use `Family::new(|z| ..)?` or implement `Formula`, and for a function p/p′ use `Closure::new`",
    note = "pass a `Result` through `?` first"
)]
pub trait Evaluable: Sync {
    /// The degree. A proof from [`enclose`](Self::enclose) takes it on trust.
    fn degree(&self) -> u64;

    /// A disk that holds all roots. It guides the search; no proof depends on it.
    fn root_disk(&self) -> Disk;

    /// p(z)/p′(z). It should be finite up to four radii from the center of the root disk, except
    /// at critical points, and must depend on nothing but `z`.
    fn newton_ratio(&self, z: Complex64) -> Complex64;

    /// Sets `ratios[i]` to the Newton ratio at `points[i]`. The slices are equally long. Override
    /// this if a batch is faster than its points one by one.
    fn newton_ratios(&self, points: &[Complex64], ratios: &mut [Complex64]) {
        for (ratio, &z) in ratios.iter_mut().zip(points) {
            *ratio = self.newton_ratio(z);
        }
    }

    /// p(z)/p′(z) in the precision of `z`, or `None` for every `z` if there is only `f64`.
    /// With it, roots that `f64` cannot settle move up in precision.
    fn precise_newton_ratio<T: Scalar>(&self, z: &Complex<T>) -> Option<Complex<T>> {
        let _ = z;
        None
    }

    /// Rigorous enclosures of p at the center of `disk` and of p′ on all of it, or `None` for
    /// every disk if there are none. Where it fails for one disk, return an infinite radius.
    ///
    /// The proof is only as sound as these enclosures.
    fn enclose<T: Scalar>(&self, disk: &Disk<T>) -> Option<Enclosure<T>> {
        let _ = disk;
        None
    }

    /// Whether all coefficients are real. That halves the work, and the proof takes it on trust.
    fn is_real(&self) -> bool {
        false
    }

    /// Approximations of some or all roots, to be tried before the search.
    fn starting_points(&self) -> Vec<Complex64> {
        Vec::new()
    }

    /// False if `prepared` always gives a form, so that none has to be compiled from the methods above.
    #[doc(hidden)]
    const MAY_BE_CUSTOM: bool = true;

    /// The form that the library has for its own kinds of polynomial. Any other is solved by the methods above.
    #[doc(hidden)]
    fn prepared(&self) -> Option<Result<Prepared<'_>, Error>> {
        None
    }
}

/// Lets a reference, a `Box` and an `Arc` of a polynomial solve as it does. One implementation for all
/// polynomials would overlap with that for each [`Formula`](crate::Formula), which has its own.
macro_rules! evaluable_behind_pointers {
    (<$($parameter:ident),*> $p:ty) => {
        $crate::enclosure::evaluable_behind_pointers!(<$($parameter),*> $p => &$p);
        $crate::enclosure::evaluable_behind_pointers!(<$($parameter),*> $p => Box<$p>);
        $crate::enclosure::evaluable_behind_pointers!(<$($parameter),*> $p => std::sync::Arc<$p>);
    };
    (<$($parameter:ident),*> $p:ty => $pointer:ty) => {
        impl<$($parameter),*> $crate::enclosure::Evaluable for $pointer
        where
            $p: $crate::enclosure::Evaluable,
            Self: Sync,
        {
            $crate::enclosure::evaluable_behind_pointers!(methods of $p);
        }
    };
    (methods of $p:ty) => {
        fn degree(&self) -> u64 {
            <$p as $crate::enclosure::Evaluable>::degree(self)
        }
        fn root_disk(&self) -> $crate::support::Disk {
            <$p as $crate::enclosure::Evaluable>::root_disk(self)
        }
        fn newton_ratio(&self, z: Complex64) -> Complex64 {
            <$p as $crate::enclosure::Evaluable>::newton_ratio(self, z)
        }
        fn newton_ratios(&self, points: &[Complex64], ratios: &mut [Complex64]) {
            <$p as $crate::enclosure::Evaluable>::newton_ratios(self, points, ratios);
        }
        fn precise_newton_ratio<T: $crate::arithmetic::Scalar>(&self, z: &num_complex::Complex<T>) -> Option<num_complex::Complex<T>> {
            <$p as $crate::enclosure::Evaluable>::precise_newton_ratio(self, z)
        }
        fn enclose<T: $crate::arithmetic::Scalar>(&self, disk: &$crate::support::Disk<T>) -> Option<$crate::enclosure::Enclosure<T>> {
            <$p as $crate::enclosure::Evaluable>::enclose(self, disk)
        }
        fn is_real(&self) -> bool {
            <$p as $crate::enclosure::Evaluable>::is_real(self)
        }
        fn starting_points(&self) -> Vec<Complex64> {
            <$p as $crate::enclosure::Evaluable>::starting_points(self)
        }
        const MAY_BE_CUSTOM: bool = <$p as $crate::enclosure::Evaluable>::MAY_BE_CUSTOM;
        fn prepared(&self) -> Option<Result<$crate::enclosure::Prepared<'_>, $crate::support::Error>> {
            <$p as $crate::enclosure::Evaluable>::prepared(self)
        }
    };
}
pub(crate) use evaluable_behind_pointers;

/// Rigorous bounds on a polynomial near a point: what [`Evaluable::enclose`] returns.
#[derive(Clone, Debug, PartialEq)]
pub struct Enclosure<T = f64> {
    value: Disk<T>,
    derivative: Disk<T>,
}

impl<T: Scalar> Enclosure<T> {
    /// `value` holds p at the center of the disk, and `derivative` holds p′ at all its points.
    /// Both may be multiplied by one non-zero factor, to keep them in range.
    pub fn new(value: Disk<T>, derivative: Disk<T>) -> Self {
        Self { value, derivative }
    }

    /// The disk that holds p at the center.
    pub fn value(&self) -> &Disk<T> {
        &self.value
    }

    /// The disk that holds p′ at all points.
    pub fn derivative(&self) -> &Disk<T> {
        &self.derivative
    }
}
