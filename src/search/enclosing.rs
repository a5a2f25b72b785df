//! The center of a circle that holds some points, and as few others as it can.

use crate::arithmetic::Ball;
use num_complex::Complex64;
use std::f64::consts::TAU;

/// A center is moved in so many directions, unless it has to stay on the real axis.
const DIRECTIONS: u32 = 16;
/// The step of the search for the smallest circle is halved so many times.
const HALVINGS: i32 = 8;
/// The origin is kept as the center, unless that of the smallest circle saves this share of the radius.
const LEAST_SAVING: f64 = 0.1;
/// To leave points out, the center moves by these multiples of the least radius.
const SHIFTS: [f64; 8] = [0.03, 0.06, 0.12, 0.25, 0.5, 1.0, 2.0, 4.0];

/// Points within about 1 of the origin that a circle has to hold, and others that it should leave out.
pub struct Enclosing<'a> {
    pub inner: &'a [Ball<f64>],
    pub others: &'a [Complex64],
    /// The radius exceeds what the inner points need by this share.
    pub excess: f64,
    /// Whether the center has to be real.
    pub is_on_axis: bool,
}

impl Enclosing<'_> {
    fn radius(&self, center: Complex64) -> f64 {
        let far_edge = |ball: &Ball<f64>| (ball.center - center).norm_sqr().sqrt() + ball.radius;
        self.inner.iter().map(far_edge).fold(0.0, f64::max)
    }

    /// The number of other points in the circle about a center.
    fn swallowed(&self, center: Complex64) -> usize {
        let square = (self.radius(center) * (1.0 + self.excess)).powi(2);
        self.others.iter().filter(|&z| (z - center).norm_sqr() <= square).count()
    }

    fn directions(&self) -> Vec<Complex64> {
        let turn = |k| Complex64::cis(TAU * f64::from(k) / f64::from(DIRECTIONS));
        match self.is_on_axis {
            true => vec![Complex64::ONE, -Complex64::ONE],
            false => (0..DIRECTIONS).map(turn).collect(),
        }
    }

    /// About the center of the smallest circle.
    fn middle(&self, directions: &[Complex64]) -> Complex64 {
        let (mut best, mut least) = (Complex64::ZERO, self.radius(Complex64::ZERO));
        for halvings in 1..=HALVINGS {
            let from = best;
            for center in directions.iter().map(|turn| from + turn * 0.5f64.powi(halvings)) {
                let radius = self.radius(center);
                if radius < least {
                    (best, least) = (center, radius);
                }
            }
        }
        best
    }

    /// The center that swallows the fewest other points, and of those about that with the smallest circle.
    pub fn center(&self) -> Complex64 {
        let directions = self.directions();
        let middle = self.middle(&directions);
        let least = self.radius(middle);
        let is_origin_good = least > (1.0 - LEAST_SAVING) * self.radius(Complex64::ZERO);
        let shifted = |shift: f64| directions.iter().map(move |turn| middle + turn * shift * least);
        let origin = is_origin_good.then_some(Complex64::ZERO);
        let (mut best, mut fewest) = (middle, usize::MAX);
        for center in origin.into_iter().chain([middle]).chain(SHIFTS.into_iter().flat_map(shifted))
        {
            match self.swallowed(center) {
                0 => return center,
                count if count < fewest => (best, fewest) = (center, count),
                _ => {}
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_center_moves_away_from_the_gap_in_a_ring() {
        for (gap, is_on_axis) in [(0.0, true), (2.0, false)] {
            let ring = |k: i32| Complex64::cis(gap + f64::from(k) / 10.0);
            let inner: Vec<_> = (10..53).map(|k| Ball::point(ring(k))).collect();
            let others: Vec<_> = (-6..=6).map(ring).collect();
            let enclosing = Enclosing { inner: &inner, others: &others, excess: 0.01, is_on_axis };
            let center = enclosing.center();
            assert_eq!([Complex64::ZERO, center].map(|it| enclosing.swallowed(it)), [13, 0]);
            assert!(center.norm() < 0.3 && (center.im == 0.0) == is_on_axis, "{center}");
        }
    }
}
