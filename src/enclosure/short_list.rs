//! A list so short that it fits on the stack, and its enclosures with one point in each vector lane.

use super::rows::step_bound;
use super::step_bounds::Sealed;
use super::{Number, Polynomial, StepBounds};
use crate::arithmetic::{
    Algebra, Backend, Ball, Kernel, Lanes, ROUNDOFF, load, load_complex, store,
};
use crate::support::Halt;
use num_complex::Complex64;
use std::ops::Range;

/// The highest degree. Above it, setting up a run is a small part of its time.
pub const MAX_SHORT_DEGREE: usize = 16;
/// A number is rounded only within these sizes, where neither it nor its error underflows.
const ROUNDED_SIZES: Range<f64> = 1e-250..1e250;

/// Balls that hold the coefficients of a polynomial.
pub struct ShortList {
    /// The leading one comes first.
    centers: [Complex64; MAX_SHORT_DEGREE + 1],
    radii: [f64; MAX_SHORT_DEGREE + 1],
    degree: usize,
    is_real: bool,
    backend: Backend,
}

/// A float near a number, and at least 1.9 times their distance. A float gets that margin too, so that the disks do not
/// depend on how a number was written.
#[inline]
fn rounded(number: &Number) -> Option<[f64; 2]> {
    let value = if let Number::Float(value) = number { *value } else { number.to_wide().to_f64() };
    (ROUNDED_SIZES.contains(&value.abs()) || number.is_zero())
        .then_some([value, 2.0 * ROUNDOFF * value.abs()])
}

impl ShortList {
    /// There is none for a constant, a higher degree, a root at 0, or a coefficient that `f64` cannot hold.
    pub fn of(p: &Polynomial, backend: Backend) -> Option<Self> {
        if !(1..=MAX_SHORT_DEGREE as u64).contains(&p.degree()) || p.zero_order() > 0 {
            return None;
        }
        let (degree, is_real) = (p.degree() as usize, p.is_real());
        let mut list = Self {
            centers: Default::default(),
            radii: Default::default(),
            degree,
            is_real,
            backend,
        };
        for term in &p.terms {
            let ([re, re_error], [im, im_error]) =
                (rounded(&term.value.re)?, rounded(&term.value.im)?);
            let place = degree - term.power as usize;
            (list.centers[place], list.radii[place]) =
                (Complex64::new(re, im), re_error + im_error);
        }
        Some(list)
    }

    /// About the coefficients, with the leading one first.
    #[inline]
    pub fn coefficients(&self) -> &[Complex64] {
        &self.centers[..=self.degree]
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    pub fn is_real(&self) -> bool {
        self.is_real
    }
}

impl Sealed for ShortList {}

impl StepBounds<f64> for ShortList {
    fn step_bounds(&self, centers: &[Complex64], radii: &[f64]) -> Result<Vec<f64>, Halt> {
        Ok(self.backend.run(Bounds { list: self, centers, radii }))
    }
}

struct Bounds<'a> {
    list: &'a ShortList,
    centers: &'a [Complex64],
    radii: &'a [f64],
}

impl Kernel for Bounds<'_> {
    type Output = Vec<f64>;

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> Vec<f64> {
        let (list, mut bounds) = (self.list, vec![f64::INFINITY; self.centers.len()]);
        let disks = self.centers.chunks(L::WIDTH).zip(self.radii.chunks(L::WIDTH));
        for ((centers, radii), bounds) in disks.zip(bounds.chunks_mut(L::WIDTH)) {
            let disk =
                Ball { center: load_complex(&zero, centers), radius: load(&zero, radii, |&r| r) };
            let bound = step_bound::<L, false>(
                list.degree,
                #[inline(always)]
                |k| Ball { radius: zero.splat(list.radii[k]), ..disk.lift(list.centers[k]) },
                disk,
            );
            store(&bound, bounds, |slot| slot);
        }
        bounds
    }
}
