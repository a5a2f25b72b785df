//! What p/p′ on one circle around the roots tells of the polynomial.
//!
//! On a circle z = c + r·e^(iθ) around all roots, g = (z − c)·p′/p is a series Σ a_j·e^(−ijθ), with
//! j ≥ 0. Its mean a_0 is the number of roots, and Re g is the derivative of arg p by θ.

use super::Ratios;
use crate::arithmetic::{Precision, Scalar, converted, nearest};
use crate::support::{Disk, Halt};
use num_complex::{Complex, Complex64};
use std::f64::consts::TAU;

/// The series g on a circle.
#[derive(Clone, Debug)]
pub struct Contour {
    pub circle: Disk,
    terms: Vec<Complex64>,
}

impl Contour {
    /// Samples the circle that is `factor` > 1 times as large as `disk`, in that precision.
    /// Returns `None` if some ratio is 0 or not finite.
    pub fn around<T: Scalar>(
        ratios: &Ratios<T>,
        disk: Disk,
        factor: f64,
        precision: Precision,
    ) -> Result<Option<Self>, Halt> {
        // Term j is at most the degree times factor^-j, so later ones are lost in rounding.
        let count = (36.0 / factor.ln()).clamp(8.0, 4096.0) as usize;
        let circle = Disk::new(disk.center, disk.radius * factor);
        let turns: Vec<_> =
            (0..count).map(|k| Complex64::cis(TAU * k as f64 / count as f64)).collect();
        let points: Vec<Complex<T>> = turns
            .iter()
            .map(|turn| converted(&(circle.center + turn * circle.radius), precision))
            .collect();
        let mut values = points.clone();
        ratios(&points, &mut values)?;
        let samples: Vec<_> = turns
            .iter()
            .zip(&values)
            .map(|(turn, n)| turn / (nearest(n) / circle.radius))
            .collect();
        let term = |j: usize| {
            let products = samples.iter().enumerate().map(|(k, g)| g * turns[j * k % count]);
            products.sum::<Complex64>() / count as f64
        };
        let is_usable = samples.iter().all(|g| g.is_finite());
        Ok(is_usable.then(|| Self { circle, terms: (0..count).map(term).collect() }))
    }

    /// The number of roots inside the circle: a whole number, if no root is near it.
    pub fn count(&self) -> Complex64 {
        self.terms[0]
    }

    /// g at an angle, and the derivative of g by log(z − c).
    pub fn series(&self, angle: f64) -> (Complex64, Complex64) {
        (self.sum(angle, |_| 1.0) + self.terms[0], self.sum(angle, |j| -j))
    }

    /// The angle at which arg p has grown by `target` since the angle 0.
    pub fn angle_of(&self, target: f64) -> f64 {
        let wobble = |angle| -self.sum(angle, f64::recip).im;
        let (count, start) = (self.count().re, wobble(0.0));
        let (mut low, mut high, mut angle) = (0.0, TAU, target / count);
        for _ in 0..60 {
            let excess = count * angle + wobble(angle) - start - target;
            if excess.abs() <= 1e-3 + 1e-14 * count {
                break;
            }
            (low, high) = if excess < 0.0 { (angle, high) } else { (low, angle) };
            let newton = angle - excess / self.series(angle).0.re;
            angle = if low < newton && newton < high { newton } else { (low + high) / 2.0 };
        }
        angle
    }

    /// The sum of weight(j)·a_j·e^(−ijθ) over j ≥ 1.
    fn sum(&self, angle: f64, weight: impl Fn(f64) -> f64) -> Complex64 {
        let turn = Complex64::cis(-angle);
        let terms = self.terms.iter().enumerate().skip(1).rev();
        terms.fold(Complex64::ZERO, |sum, (j, term)| (sum + term * weight(j as f64)) * turn)
    }
}
