//! Evaluation in batches and in every scalar, behind one trait object. The solver sees only this,
//! so it is compiled once and not for each family.

use super::{Evaluable, Program};
use crate::answer::Disk;
use crate::ring::{Ball, converted, nearest};
use crate::scalar::{Backend, DoubleDouble, Kind, Multiple, Scalar, Size};
use num_complex::{Complex, Complex64};

/// A polynomial that can be evaluated in the scalar `T`. All slices of one call are equally long.
pub trait Source<T: Scalar>: Sync {
    /// p/p′ at each point.
    fn ratios(&self, backend: Backend, points: &[Complex<T>], out: &mut [Complex<T>]);

    /// For each disk, a proved upper bound on |p(center)|/m, where the ball of p′ on the disk stays
    /// at least m > 0 from zero. If there is no such bound, a number that is not finite.
    fn step_bounds(
        &self,
        backend: Backend,
        centers: &[Complex<T>],
        radii: &[T::Size],
        out: &mut [T::Size],
    );

    /// Balls that hold p⁽ʲ⁾/j! on all of `disk`, for j from 0 to `order`, if there are any.
    fn taylor(&self, _disk: Ball<T>, _order: usize) -> Option<Vec<Ball<T>>> {
        None
    }
}

/// A polynomial that can be evaluated in every scalar.
pub trait Sources: Source<f64> + Source<DoubleDouble> + Source<Multiple> {
    /// The formula, if it is one.
    #[cfg(feature = "store")]
    fn program(&self) -> Option<&Program> {
        None
    }
}

impl<P: Evaluable> Sources for Custom<'_, P> {}

impl Sources for Program {
    #[cfg(feature = "store")]
    fn program(&self) -> Option<&Program> {
        Some(self)
    }
}

/// A scalar that the solver computes in.
pub trait Tier: Scalar {
    /// The source for this scalar.
    fn source<'a>(sources: &'a (dyn Sources + 'a)) -> &'a (dyn Source<Self> + 'a);
}

macro_rules! tier {
    ($scalar:ty) => {
        impl Tier for $scalar {
            fn source<'a>(sources: &'a (dyn Sources + 'a)) -> &'a (dyn Source<Self> + 'a) {
                sources
            }
        }
    };
}
tier!(f64);
tier!(DoubleDouble);
tier!(Multiple);

/// A ball that holds the disk. A negative radius counts as infinite.
pub fn ball_around<T: Scalar>(disk: &Disk<T>) -> Ball<T> {
    let is_valid = disk.radius >= T::from_f64(0.0, 53);
    let radius = if is_valid { disk.radius.size().rounded_up() } else { f64::INFINITY.into() };
    Ball { center: disk.center.clone(), radius }
}

/// A user's own [`Evaluable`].
pub struct Custom<'a, P>(pub &'a P);

impl<T: Scalar, P: Evaluable> Source<T> for Custom<'_, P> {
    fn ratios(&self, _: Backend, points: &[Complex<T>], out: &mut [Complex<T>]) {
        let nan = Complex64::new(f64::NAN, f64::NAN);
        if T::KIND == Kind::Double {
            let points: Vec<_> = points.iter().map(nearest).collect();
            let mut ratios = vec![nan; points.len()];
            self.0.newton_ratios(&points, &mut ratios);
            out.iter_mut().zip(&ratios).for_each(|(out, ratio)| *out = converted(ratio, 53));
        } else {
            for (out, z) in out.iter_mut().zip(points) {
                *out = self.0.precise_newton_ratio(z).unwrap_or_else(|| converted(&nan, 53));
            }
        }
    }

    fn step_bounds(
        &self,
        _: Backend,
        centers: &[Complex<T>],
        radii: &[T::Size],
        out: &mut [T::Size],
    ) {
        for ((out, center), &radius) in out.iter_mut().zip(centers).zip(radii) {
            *out = match self.0.enclose(&Disk::new(center.clone(), T::from_size(radius))) {
                Some(found) => {
                    ball_around(&found.value).quotient_above(&ball_around(&found.derivative))
                }
                None => f64::INFINITY.into(),
            };
        }
    }
}
