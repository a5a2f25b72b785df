//! One disk of an answer.

use crate::arithmetic::{Ball, Scalar, Size, in_default_mode};
use crate::proof::{AsBall, FoundDisk};
use crate::support::Disk;
use num_complex::Complex;
use std::fmt;

/// A radius of three digits is within 0.501% of its number. This factor keeps it above.
pub(super) const RADIUS_ROUNDING: f64 = 1.006;

/// A disk with the number of roots in it.
///
/// In a complete answer, exactly [`multiplicity`](Self::multiplicity) roots lie within
/// [`radius`](Self::radius) of [`value`](Self::value). In an incomplete one, at least that many do.
#[derive(Clone)]
pub struct Root<T: Scalar = f64>(pub(crate) FoundDisk<T>);

impl<T: Scalar> Root<T> {
    /// The center of the disk.
    pub fn value(&self) -> Complex<T> {
        self.ball().center.clone()
    }

    /// The radius of the disk. It is 0 only for a root at exactly 0.
    pub fn radius(&self) -> T {
        T::from_size(self.ball().radius)
    }

    /// The number of roots in the disk, with multiplicity. It is above 1 for a multiple root,
    /// and for roots that are too close for `T` to tell apart.
    pub fn multiplicity(&self) -> u64 {
        self.count()
    }

    /// A disk in `f64` that holds this one. It is not finite if the root is beyond the range of `f64`.
    pub fn to_f64(&self) -> Disk {
        let Ball { center, radius } = in_default_mode(|| self.ball().hull());
        Disk::new(center, radius)
    }

    /// Whether the center is on the real axis.
    ///
    /// In a proved answer for a real polynomial, such a disk of multiplicity 1 holds a real root.
    /// If the answer is the solver's for the whole plane, and [`is_real`](crate::Evaluable::is_real) is true of the
    /// polynomial, a disk off the axis holds none. [`Roots::real_roots`](crate::Roots::real_roots) lists the real roots.
    pub fn is_real(&self) -> bool {
        in_default_mode(|| self.ball().is_on_axis())
    }
}

impl<T: Scalar> AsBall for Root<T> {
    type Scalar = T;

    #[inline]
    fn ball(&self) -> &Ball<T> {
        self.0.ball()
    }

    #[inline]
    fn count(&self) -> u64 {
        self.0.count()
    }
}

impl<T: Scalar + Copy> Copy for Root<T> {}

impl<T: Scalar> PartialEq for Root<T> {
    fn eq(&self, other: &Self) -> bool {
        (&self.ball().center, self.ball().radius, self.count())
            == (&other.ball().center, other.ball().radius, other.count())
    }
}

impl<T: Scalar> fmt::Debug for Root<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Root")
            .field("value", &self.ball().center)
            .field("radius", &self.radius())
            .field("multiplicity", &self.count())
            .finish()
    }
}

/// For people, such as `-1.5+0.25i ± 2.3e-16 (×2)`. A precision applies to the center. The radius does not
/// cover the rounding of this text, as that of [`write_csv`](crate::io::write_csv) does.
impl<T: Scalar> fmt::Display for Root<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Complex { re, im }, mut radius) = (&self.ball().center, String::new());
        match f.precision() {
            Some(decimals) => write!(f, "{re:.decimals$}{im:+.decimals$}i")?,
            None => write!(f, "{re}{im:+}i")?,
        }
        T::from_size(self.ball().radius.by(RADIUS_ROUNDING)).push_short_decimal(&mut radius);
        write!(f, " ± {}", if self.ball().radius == 0.0.into() { "0" } else { &radius })?;
        if self.count() > 1 { write!(f, " (×{})", self.count()) } else { Ok(()) }
    }
}
