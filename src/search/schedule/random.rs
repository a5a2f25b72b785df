//! Seeded random points.

use super::{Points, Schedule, Setting};
use crate::support::{Error, uniform};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// Random points, uniform by area, in an annulus or a disk about the center of the root disk. There
/// are 2^ν of them after generation ν, and a seed always gives the same ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Random {
    inner: f64,
    outer: f64,
    seed: u64,
}

impl Random {
    /// Points in the root disk itself.
    pub fn disk(seed: u64) -> Self {
        Self { inner: 0.0, outer: 1.0, seed }
    }

    /// Points between two circles, whose radii are multiples of that of the root disk.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] unless 0 ≤ start ≤ end ≤ 10^6, with a positive end.
    pub fn annulus(radii: std::ops::Range<f64>, seed: u64) -> Result<Self, Error> {
        let (inner, outer) = (radii.start, radii.end);
        if !(0.0 <= inner && inner <= outer && 0.0 < outer && outer <= 1e6) {
            let message = format!("{radii:?} is no annulus; give rising radii from 0 to 1e6");
            return Err(Error::InvalidOption(message));
        }
        Ok(Self { inner, outer, seed })
    }
}

impl Schedule for Random {
    fn generation(&self, index: u32, Setting { disk, .. }: Setting) -> Option<Points<'_>> {
        let end = (index < 62).then(|| 1u64 << index)?;
        Some(Box::new((end / 2..end).map(move |k| {
            let (inner, outer) = (self.inner * self.inner, self.outer * self.outer);
            let radius = disk.radius * (inner + (outer - inner) * uniform(self.seed, 2 * k)).sqrt();
            disk.center + Complex64::from_polar(radius, TAU * uniform(self.seed, 2 * k + 1))
        })))
    }
}
