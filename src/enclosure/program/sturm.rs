//! A symmetric tridiagonal matrix, and the count of its eigenvalues above a point.
//!
//! With y₀ = 1 and y_(k+1) = (x − a_k)·y_k − b_k·y_(k−1), the roots of the last y are the eigenvalues of the matrix with
//! a_k on its diagonal and √b_k beside it, if each b_k is positive. As many of them are above x as the y change their
//! sign. The computed signs are the exact ones of a nearby matrix.
//!
//! 1. A computed step rounds the difference, at most two products and the sum. Dividing each y by the positive factors
//!    that this gives it leaves the exact recurrence, with each b_k off by at most six roundings. A y that is 0 has
//!    neighbours of opposite signs, so either sign will do for it.
//! 2. The matrix is scaled so that its eigenvalues are in [−1, 1], and each b_k has to be above 2^-100. The y are
//!    scaled after every 8 steps, so the larger of two neighbours stays above 2^-820. Underflow then counts as a change
//!    of an a_k or a b_k by less than 2^-230, which the bound has room for.
//! 3. By Weyl's inequality, no eigenvalue moves by more than the largest error of an a_k, plus twice that of a √b_k.

use crate::arithmetic::{
    Algebra, Backend, Ball, DoubleDouble, Internals, Kernel, Kind, Lanes, Multiple, Outlined, Pack,
    Precision, Radius, Real, Scalar, Size, Vectorized, Wide, checkpoint, load, power_of_two, store,
};
use num_complex::Complex64;

/// Each b_k of the scaled matrix is at least this. So [`BLOCK`] steps shrink two neighbouring y by less than 2^-820.
const LEAST_COUPLING: f64 = power_of_two(-100);
/// The y are scaled after so many steps.
const BLOCK: usize = 8;
/// The matrix is scaled by two to at most this power, so that its eigenvalues are far from the limits of `f64`.
const MAX_TWOS: i64 = 400;
/// A √b_k is perturbed by three roundoffs. The rest covers underflow and the terms of second order.
const COUPLING_ROUNDINGS: f64 = 3.01;

pub(super) type Entry<T> = Outlined<Ball<T>>;

/// A matrix whose eigenvalues lie in [−1, 1]. Times two to the `twos` they are the roots.
pub struct Tridiagonal<T: Scalar> {
    /// a_k and −b_k. The first b is 0.
    rows: Vec<[T; 2]>,
    error: T::Size,
    twos: i64,
}

/// What the recurrence shows at a point.
#[derive(Clone, Debug)]
pub struct Sturm<T> {
    /// The number of eigenvalues above the point, of a matrix within the [error](Tridiagonal::error). It is NaN
    /// for a point that is not within ±2.
    pub above: f64,
    /// About p/p′, if that was asked for.
    pub ratio: T,
}

impl<T: Scalar> Tridiagonal<T> {
    /// The entries must be those of a real matrix, from the last to the first.
    pub(super) fn new<U: Scalar>(entries: &[[Entry<U>; 2]], precision: Precision) -> Option<Self> {
        let size = |entry: &Entry<U>| -> Wide { entry.0.modulus_above().into() };
        let mut norm = Wide::from(0.0);
        for [a, b] in entries {
            norm = Some(size(a) + size(b).square_root().by(2.0))
                .filter(|row| row.is_finite())?
                .at_least(norm);
        }
        let twos = Some(norm.by(2.0).parts().1 + 1).filter(|twos| twos.abs() <= MAX_TWOS)?;
        let scaled = |entry: &Entry<U>, power: i64| {
            let (zero, factor) = (
                entry.lift(Complex64::ZERO),
                entry.lift(power_of_two((-power * twos) as i32).into()),
            );
            let Ball { center, radius } =
                entry.times_plus(&factor, &zero).0.converted::<T>(precision);
            (center.re, radius)
        };
        let (mut rows, mut on, mut beside) =
            (Vec::with_capacity(entries.len()), T::Size::from(0.0), T::Size::from(0.0));
        for (k, [a, b]) in entries.iter().rev().enumerate() {
            checkpoint(200);
            let ((a, a_error), (b, b_error)) = (scaled(a, 1), scaled(b, 2));
            let least = (b.signed_size().rounded_down() - b_error).rounded_down();
            if k > 0 {
                if !(least > LEAST_COUPLING.into() && a_error < 1.0.into()) {
                    return None;
                }
                let rounding = b.size().square_root() * b.roundoff().by(COUPLING_ROUNDINGS);
                beside = beside.at_least(rounding + b_error / least.square_root().by(2.0));
            }
            on = on.at_least(a_error);
            rows.push([a, if k > 0 { b.negated() } else { b.constant(0.0) }]);
        }
        Some(Self { rows, error: (on + beside.by(2.0)).rounded_up(), twos })
    }

    pub fn order(&self) -> usize {
        self.rows.len()
    }

    /// Whether its diagonal is 0 as it is rounded. A count at −x then mirrors that at x.
    pub fn is_balanced(&self) -> bool {
        self.rows.iter().all(|[a, _]| a.size() == 0.0.into())
    }

    /// The eigenvalues that a count is exact for are, in their order, within this distance of the true ones.
    pub fn error(&self) -> T::Size {
        self.error
    }

    /// The power of two that turns an eigenvalue into a root.
    pub fn unit(&self) -> T::Size {
        power_of_two(self.twos as i32).into()
    }

    /// The number of changes of sign, and about p/p′ if it is `NEWTON`. Each lane is a point.
    #[inline(always)]
    fn sweep<R: Pack<Scalar = T>, const NEWTON: bool>(&self, x: &R) -> (R::Size, R) {
        let (zero, one) = (x.size().constant(0.0), x.size().constant(1.0));
        let (mut old, mut y, mut sign, mut agreement) =
            (x.constant(0.0), x.constant(1.0), one, zero);
        let (mut old_slope, mut slope) = (old.clone(), old.clone());
        for block in self.rows.chunks(BLOCK) {
            for [a, b] in block {
                let (factor, b) = (x.minus(&x.gather(|_| a.clone())), x.gather(|_| b.clone()));
                if NEWTON {
                    let next = factor.times_plus(&slope, &b.times_plus(&old_slope, &y));
                    old_slope = std::mem::replace(&mut slope, next);
                }
                let next = factor.times_plus(&y, &b.times(&old));
                let next_sign = next.signed_size().if_below(zero, -one, one);
                (agreement, sign) = (sign.times_plus(&next_sign, &agreement), next_sign);
                old = std::mem::replace(&mut y, next);
            }
            let power = (y.size() + old.size()).inverse_binade();
            (old, y) = (old.scaled(power), y.scaled(power));
            if NEWTON {
                (old_slope, slope) = (old_slope.scaled(power), slope.scaled(power));
            }
        }
        let changes = (one.constant(self.rows.len() as f64) - agreement).by(0.5);
        (
            x.size().if_below(one.constant(2.0), changes, one.constant(f64::NAN)),
            if NEWTON { y.over(&slope) } else { y },
        )
    }
}

/// A scalar in which the recurrence can be run.
pub trait Sweeps: Scalar {
    /// What it shows at each point, which must have the precision of the matrix. The ratio is there if it `is_newton`.
    fn sweeps(
        matrix: &Tridiagonal<Self>,
        backend: Backend,
        points: &[Self],
        is_newton: bool,
    ) -> Vec<Sturm<Self>>;
}

struct Sweep<'a, T: Scalar, const NEWTON: bool>(&'a Tridiagonal<T>, &'a [T]);

impl<T: Vectorized, const NEWTON: bool> Kernel for Sweep<'_, T, NEWTON> {
    type Output = Vec<Sturm<T>>;
    const INTERLEAVE: bool = matches!(T::KIND, Kind::Double);

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> Self::Output {
        let Self(matrix, points) = self;
        let mut all: Vec<_> =
            points.iter().map(|&ratio| Sturm { above: f64::NAN, ratio }).collect();
        for (points, out) in points.chunks(L::WIDTH).zip(all.chunks_mut(L::WIDTH)) {
            checkpoint(8 * matrix.order() as u64);
            let (above, ratio) =
                matrix.sweep::<_, NEWTON>(&load(&T::on(zero), points, Clone::clone));
            store(&above, out, |it| &mut it.above);
            store(&ratio, out, |it| &mut it.ratio);
        }
        all
    }
}

macro_rules! on_lanes {
    ($($scalar:ty),+) => {$(
        impl Sweeps for $scalar {
            fn sweeps(matrix: &Tridiagonal<Self>, backend: Backend, points: &[Self], is_newton: bool) -> Vec<Sturm<Self>> {
                if is_newton { backend.run(Sweep::<_, true>(matrix, points)) } else { backend.run(Sweep::<_, false>(matrix, points)) }
            }
        }
    )+};
}
on_lanes!(f64, DoubleDouble);

impl Sweeps for Multiple {
    fn sweeps(
        matrix: &Tridiagonal<Self>,
        _: Backend,
        points: &[Self],
        is_newton: bool,
    ) -> Vec<Sturm<Self>> {
        let one = |x: &Self| {
            checkpoint(100 * matrix.order() as u64);
            let x = x.convert::<Self>(matrix.rows[0][0].precision());
            let (above, ratio) =
                if is_newton { matrix.sweep::<_, true>(&x) } else { matrix.sweep::<_, false>(&x) };
            Sturm { above: above.nearest(), ratio }
        };
        points.iter().map(one).collect()
    }
}
