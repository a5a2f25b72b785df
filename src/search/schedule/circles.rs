//! Evenly spaced points on circles.

use super::{Points, Schedule, Setting};
use crate::support::Disk;
use num_complex::Complex64;
use std::f64::consts::{FRAC_PI_2, SQRT_2};

/// The point `k`/`n` of the way around a circle. Quarter turns are exact.
fn on_circle(circle: Disk, k: u64, n: u64) -> Complex64 {
    let (quarters, rest) = (4 * u128::from(k) / u128::from(n), 4 * u128::from(k) % u128::from(n));
    let point = Complex64::from_polar(circle.radius, FRAC_PI_2 * rest as f64 / n as f64);
    circle.center + point * Complex64::I.powu(quarters as u32)
}

fn equidistant(circle: Disk, count: u64) -> Points<'static> {
    Box::new((0..count).map(move |k| on_circle(circle, k, count)))
}

/// The points at k/2^`index` of a turn, for odd k, or for k = 0 in generation 0, up to `turns`.
fn dyadic(index: u32, circle: Disk, turns: f64) -> Option<Points<'static>> {
    let count = 1u64.checked_shl(index)?;
    let numerators = (index.min(1).into()..count).step_by(2);
    let numerators = numerators.take_while(move |&k| k as f64 <= turns * count as f64);
    Some(Box::new(numerators.map(move |k| on_circle(circle, k, count))))
}

/// The van der Corput sequence of Schleicher and Stoll. Generation 0 is the point at angle 0, and
/// each later one halves all gaps, so that 2^ν points are equidistant after generation ν.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Dyadic;

impl Schedule for Dyadic {
    fn generation(&self, index: u32, setting: Setting) -> Option<Points<'_>> {
        dyadic(index, setting.disk, 1.0)
    }
}

/// The points of [`Dyadic`] on the upper half of the circle, both ends included. For a real
/// polynomial they find the same roots, up to conjugation, with half the work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Semicircle;

impl Schedule for Semicircle {
    fn generation(&self, index: u32, setting: Setting) -> Option<Points<'_>> {
        dyadic(index, setting.disk, 0.5)
    }

    fn is_mirrored(&self) -> bool {
        true
    }
}

/// One generation of this many equidistant points, from the angle 0 on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Equidistant(pub u64);

impl Schedule for Equidistant {
    fn generation(&self, index: u32, setting: Setting) -> Option<Points<'_>> {
        (index == 0).then(|| equidistant(setting.disk, self.0))
    }
}

/// One generation of ⌈2.5·d^(3/2)⌉ equidistant points. By the proof of Theorem 1 of Schleicher and
/// Stoll, one of them lies in the immediate basin of each root. They add that the thickness of the
/// basins is well controlled only on a circle that is larger than the roots by a definite factor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Guaranteed;

impl Guaranteed {
    /// The number of points for a degree, up to `u64::MAX`.
    pub fn count(degree: u64) -> u64 {
        (2.5 * degree as f64 * (degree as f64).sqrt()).ceil() as u64
    }
}

impl Schedule for Guaranteed {
    fn generation(&self, index: u32, setting: Setting) -> Option<Points<'_>> {
        (index == 0).then(|| equidistant(setting.disk, Self::count(setting.degree)))
    }
}

/// The universal set of Hubbard, Schleicher and Sutherland, which meets the basin of every root of
/// every polynomial of degree d with its roots in the disk.
///
/// There are s = ⌈0.26632·ln d⌉ circles of ⌈8.32547·d·ln d⌉ points, one circle to a generation. The
/// radius of circle ν = 1, …, s is (1 + √2)·(1 − 1/d)^((2ν − 1)/4s) times that of the disk, and odd
/// circles are turned by half a gap. This is their explicit recipe, which has twice the
/// 1.11·d·ln²d points that their theorem allows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct MultiCircle;

impl MultiCircle {
    /// The number of circles for a degree.
    pub fn circles(degree: u64) -> u32 {
        (0.26632 * (degree.max(2) as f64).ln()).ceil() as u32
    }

    /// The number of points on each circle, up to `u64::MAX`.
    pub fn points_per_circle(degree: u64) -> u64 {
        let degree = degree.max(2) as f64;
        (8.32547 * degree * degree.ln()).ceil() as u64
    }
}

impl Schedule for MultiCircle {
    fn generation(&self, index: u32, Setting { degree, disk }: Setting) -> Option<Points<'_>> {
        let circles = Self::circles(degree);
        let exponent = (2.0 * f64::from(index) + 1.0) / f64::from(4 * circles);
        let factor = (1.0 + SQRT_2) * (1.0 - 1.0 / degree.max(2) as f64).powf(exponent);
        let circle = Disk::new(disk.center, disk.radius * factor);
        let half_gaps = Self::points_per_circle(degree).saturating_mul(2);
        let places = (u64::from(index.is_multiple_of(2))..half_gaps).step_by(2);
        (index < circles)
            .then(|| Box::new(places.map(move |k| on_circle(circle, k, half_gaps))) as Points)
    }
}
