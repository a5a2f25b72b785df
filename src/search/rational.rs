//! Guesses that a root is a short fraction.

use crate::arithmetic::{Ball, power_of_two};
use crate::enclosure::ExactNumber;
use num_rational::BigRational;

/// About this share of all numbers pass for a fraction by chance.
const CHANCE: f64 = power_of_two(-16);
/// The denominators of a continued fraction pass 2^53 within so many terms.
const MAX_TERMS: usize = 80;

/// A point near the ball whose parts are fractions, and far shorter ones than chance would give.
pub fn rational_near(ball: &Ball<f64>) -> Option<ExactNumber> {
    let part = |x: f64| fraction_near(x, 2.0 * ball.reach());
    Some(ExactNumber::new(part(ball.center.re)?, part(ball.center.im)?))
}

/// The first convergent of the continued fraction that is within the tolerance.
fn fraction_near(x: f64, tolerance: f64) -> Option<BigRational> {
    let (mut rest, mut tops, mut bottoms) = (x, [0.0, 1.0], [1.0, 0.0]);
    for _ in 0..MAX_TERMS {
        let term = rest.floor();
        let [top, bottom] = [tops, bottoms].map(|[older, old]| term * old + older);
        if !(bottom * bottom * tolerance < CHANCE && top.abs().max(bottom) < power_of_two(53)) {
            break;
        } else if (x - top / bottom).abs() <= tolerance {
            return Some(BigRational::new_raw((top as i64).into(), (bottom as i64).into()));
        }
        (rest, tops, bottoms) = (1.0 / (rest - term), [tops[1], top], [bottoms[1], bottom]);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_short_fraction_is_guessed() {
        for (top, bottom) in [(0, 1), (-1, 1), (3, 5), (-119, 169), (1000, 7)] {
            for error in [-4e-16, 0.0, 4e-16] {
                let guess = fraction_near(f64::from(top) / f64::from(bottom) + error, 1e-13);
                assert_eq!(guess, Some(BigRational::new(top.into(), bottom.into())));
            }
        }
        for x in [2f64.sqrt(), 1.0 + 1e-12, 1e300, f64::NAN] {
            assert_eq!(fraction_near(x, 1e-15), None);
        }
    }
}
