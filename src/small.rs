//! The real roots of a polynomial of small degree, for a hot loop.

use crate::answer::{Roots, checked_interval};
use crate::arithmetic::{Scalar, Size, in_default_mode};
use crate::ask::{AnswerVisitor, Input};
use crate::driver::Solver;
use crate::enclosure::Polynomial;
use crate::proof::{AsBall, MAX_SMALL, check_arithmetic, is_in_interval, isolate_small};
use crate::search::Bracketed;
use crate::support::{Error, StopReason};
use std::ops::{Deref, RangeInclusive};

/// No radius is above this share of its root.
const ACCURACY: f64 = 1e-6;
/// The digits of the tries to tell a root from an end of the interval. No list of ten floats needs the last.
const DIGITS: [u32; 5] = [12, 60, 600, 6000, 60_000];

/// One distinct real root.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RealRoot {
    /// About the root. It is in the interval that was asked for.
    pub value: f64,
    /// The root is proved to be within this distance. That is usually 1e-14 of the value, and at most 1e-6 of it or below 1e-300.
    pub radius: f64,
    /// Its exact multiplicity.
    pub multiplicity: u32,
}

/// The roots that [`small_real_roots`] found, on the stack. It dereferences to a slice.
#[derive(Clone, Copy, Debug)]
pub struct SmallRoots<const N: usize> {
    roots: [RealRoot; N],
    length: usize,
}

impl<const N: usize> Deref for SmallRoots<N> {
    type Target = [RealRoot];

    fn deref(&self) -> &[RealRoot] {
        &self.roots[..self.length]
    }
}

impl<const N: usize> IntoIterator for SmallRoots<N> {
    type Item = RealRoot;
    type IntoIter = std::iter::Take<std::array::IntoIter<RealRoot, N>>;

    fn into_iter(self) -> Self::IntoIter {
        self.roots.into_iter().take(self.length)
    }
}

/// All real roots of a₀ + a₁x + a₂x² + … in a closed interval, proved, in ascending order. The constant term comes
/// first, and the coefficients are `f64` or `f32`. The interval may have infinite ends. A last coefficient of 0
/// lowers the degree.
///
/// With up to ten coefficients, nearly every call stays in floating point and allocates nothing. The others go to the
/// full solver and take some tens of microseconds: those with a multiple root or a root at an end, other than 0,
/// with very close roots, or of an extreme scale. Distinct roots are listed apart even if floats cannot tell them apart.
///
/// ```
/// let roots = allroots::small_real_roots([-0.125, 0.875, -1.75, 1.0], 0.0..=0.75)?;
/// assert_eq!(roots.len(), 2);
/// assert!((roots[1].value - 0.5).abs() <= roots[1].radius);
/// # Ok::<(), allroots::Error>(())
/// ```
///
/// # Errors
/// [`Error::NotFinite`], [`Error::ZeroPolynomial`], [`Error::InvalidOption`] for a reversed interval or one with NaN,
/// and [`Error::ResultTooLarge`] for a root in it that is beyond the range of `f64`.
#[inline]
pub fn small_real_roots<F: Copy + Into<f64>, const N: usize>(
    ascending: [F; N],
    interval: RangeInclusive<f64>,
) -> Result<SmallRoots<N>, Error> {
    let mut roots = [RealRoot::default(); N];
    // In another mode a subnormal `f32` would be converted to 0.
    let length = in_default_mode(|| solve(&ascending.map(Into::into), &interval, &mut roots))?;
    Ok(SmallRoots { roots, length })
}

fn solve(
    p: &[f64],
    interval: &RangeInclusive<f64>,
    roots: &mut [RealRoot],
) -> Result<usize, Error> {
    quickly(p, [*interval.start(), *interval.end()], roots)
        .map_or_else(|| in_full(p, interval, roots), Ok)
}

/// `None` for bad input too.
#[inline]
fn quickly(p: &[f64], [low, high]: [f64; 2], roots: &mut [RealRoot]) -> Option<usize> {
    let (zeros, degree) = (p.iter().position(|&a| a != 0.0)?, p.iter().rposition(|&a| a != 0.0)?);
    let is_valid = low <= high && p.iter().all(|a| a.is_finite()) && check_arithmetic().is_ok();
    let rest = Some(&p[zeros..=degree]).filter(|rest| is_valid && rest.len() <= MAX_SMALL)?;
    let zones = isolate_small::<Bracketed>(rest, [low, high])?;
    let mut length = zones.as_slice().len();
    for (root, &[a, b]) in roots.iter_mut().zip(zones.as_slice()) {
        let value = a + 0.5 * (b - a);
        let radius = (value - a).max(b - value).rounded_up();
        *root = (radius <= ACCURACY * value.abs()).then_some(RealRoot {
            value,
            radius,
            multiplicity: 1,
        })?;
    }
    if zeros > 0 && low <= 0.0 && 0.0 <= high {
        let place = roots[..length].partition_point(|root| root.value < 0.0);
        roots.copy_within(place..length, place + 1);
        (roots[place], length) =
            (RealRoot { multiplicity: zeros as u32, ..RealRoot::default() }, length + 1);
    }
    Some(length)
}

#[cold]
fn in_full(
    p: &[f64],
    interval: &RangeInclusive<f64>,
    roots: &mut [RealRoot],
) -> Result<usize, Error> {
    let (p, ends) = (Polynomial::from_ascending(p)?, checked_interval(interval)?);
    let (input, solver) = (Input::from(p.clone()), Solver::new().threads(1).isolate(true));
    for digits in DIGITS {
        let answer = solver.clone().digits(digits).ask(&input).roots()?;
        if let Some(found) = answer.visit(Within { p: &p, ends })? {
            roots[..found.len()].copy_from_slice(&found);
            return Ok(found.len());
        }
    }
    Err(Error::Interrupted(StopReason::NotSeparated))
}

/// The real roots in an interval, or `None` if a disk is too wide to tell.
struct Within<'a> {
    p: &'a Polynomial,
    ends: [f64; 2],
}

impl AnswerVisitor for Within<'_> {
    type Output = Result<Option<Vec<RealRoot>>, Error>;

    fn visit<T: Scalar>(self, roots: &Roots<T>) -> Self::Output {
        let (mut found, [low, high]) = (Vec::new(), self.ends);
        for root in roots.real_roots_in(low..=high)? {
            let Some(is_inside) = is_in_interval(self.p, root.ball(), self.ends) else {
                return Ok(None);
            };
            let hull = root.ball().hull();
            if is_inside && !hull.is_finite() {
                return Err(Error::ResultTooLarge);
            }
            // The root is in the interval, so this moves the value towards it.
            let (value, multiplicity) =
                (hull.center.re.clamp(low, high), root.multiplicity() as u32);
            found.extend(is_inside.then_some(RealRoot {
                value,
                radius: hull.radius,
                multiplicity,
            }));
        }
        Ok(Some(found))
    }
}
