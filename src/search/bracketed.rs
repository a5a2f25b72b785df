//! Newton's method for a short list of floats, between two points at which its signs differ.

use crate::proof::Guess;

/// After a step of this relative size, the error is below that of rounding.
const LAST_STEP: f64 = 1e-8;
/// More steps are needed only at extreme scales, which the full solver handles.
const MAX_STEPS: usize = 64;

#[derive(Default)]
pub struct Bracketed {
    /// The root that was found first.
    first: Option<f64>,
}

impl Bracketed {
    /// Once a root of a cubic is known, the others are those of a quadratic.
    #[inline(always)]
    fn start(&self, q: &[f64], low: f64, high: f64) -> f64 {
        let middle = 0.5 * (low + high);
        let (Some(root), &[_, linear, square, a]) = (self.first, q) else { return middle };
        let b = a * root + square;
        let c = b * root + linear;
        let t = -0.5 * (b + (b * b - 4.0 * a * c).sqrt().copysign(b));
        [t / a, c / t].into_iter().find(|&x| low < x && x < high).unwrap_or(middle)
    }
}

impl Guess for Bracketed {
    #[inline(always)]
    fn root<const K: usize>(
        &mut self,
        q: &[f64; K],
        [mut low, mut high]: [f64; 2],
        values: [f64; 2],
    ) -> (f64, f64) {
        let (mut x, mut slope) = (self.start(q, low, high), 0.0);
        for _ in 0..MAX_STEPS {
            let step = |(value, slope): (f64, f64), a: &f64| (value * x + a, slope * x + value);
            let value;
            (value, slope) =
                q[..K - 2].iter().rev().fold((q[K - 1] * x + q[K - 2], q[K - 1]), step);
            let next = x - value / slope;
            if (next - x).abs() <= LAST_STEP * x.abs() {
                self.first.get_or_insert(next);
                return (next, slope);
            }
            (low, high) = if (value < 0.0) == (values[0] < 0.0) { (x, high) } else { (low, x) };
            x = if low < next && next < high { next } else { 0.5 * (low + high) };
        }
        (x, slope)
    }
}
