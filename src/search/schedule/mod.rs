//! Starting points for the [circle method](crate::CircleMethod).
//!
//! A schedule yields generations of points, lazily. Its circle is the polynomial's root disk, unless
//! [`Schedule::around`] gives another.
//!
//! ```
//! use allroots::schedule::{Dyadic, Schedule, Setting};
//! use allroots::{Complex64, Disk};
//!
//! let setting = Setting::new(8, Disk::about_origin(2.0));
//! let third: Vec<_> = Dyadic.generation(2, setting).unwrap().collect();
//! assert_eq!(third, [Complex64::new(0.0, 2.0), Complex64::new(0.0, -2.0)]);
//! ```

mod circles;
mod random;

pub use circles::{Dyadic, Equidistant, Guaranteed, MultiCircle, Semicircle};
pub use random::Random;

use crate::support::Disk;
use num_complex::Complex64;

/// The points of one generation.
pub type Points<'a> = Box<dyn Iterator<Item = Complex64> + 'a>;

/// What a schedule may know of the polynomial.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Setting {
    /// The degree d.
    pub degree: u64,
    /// A disk that holds all roots.
    pub disk: Disk,
}

impl Setting {
    /// The setting for a polynomial of `degree` with its roots in `disk`.
    pub fn new(degree: u64, disk: Disk) -> Self {
        Self { degree, disk }
    }
}

/// A source of starting points. A `Vec<Complex64>` is one, with a single generation.
///
/// Newton's method finds every root in the end if the points become dense in a circle around all
/// roots, and the iteration limit grows without bound.
pub trait Schedule: Send + Sync {
    /// The points that are new in generation `index`, counted from 0, or `None` after the last.
    /// They must be finite, and the same at each call.
    fn generation(&self, index: u32, setting: Setting) -> Option<Points<'_>>;

    /// Whether each point stands for its conjugate too. Such a schedule suits only real polynomials.
    fn is_mirrored(&self) -> bool {
        false
    }

    /// The same schedule, on `disk` in place of the root disk.
    fn around(self, disk: Disk) -> Around<Self>
    where
        Self: Sized,
    {
        Around { schedule: self, disk }
    }
}

/// What [`Schedule::around`] returns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Around<S> {
    schedule: S,
    disk: Disk,
}

impl<S: Schedule> Schedule for Around<S> {
    fn generation(&self, index: u32, setting: Setting) -> Option<Points<'_>> {
        self.schedule.generation(index, Setting { disk: self.disk, ..setting })
    }

    fn is_mirrored(&self) -> bool {
        self.schedule.is_mirrored()
    }
}

impl<S: Schedule + ?Sized> Schedule for Box<S> {
    fn generation(&self, index: u32, setting: Setting) -> Option<Points<'_>> {
        S::generation(self, index, setting)
    }

    fn is_mirrored(&self) -> bool {
        S::is_mirrored(self)
    }
}

impl Schedule for Vec<Complex64> {
    fn generation(&self, index: u32, _: Setting) -> Option<Points<'_>> {
        (index == 0).then(|| Box::new(self.iter().copied()) as Points)
    }
}
