//! Guesses a polynomial with short rational coefficients from clusters that may be its multiple roots.
//!
//! If a polynomial has rational coefficients, so has the product of z − r over its roots r of one multiplicity.

use crate::arithmetic::{Algebra, Ball, BigFloat, ComplexOps, Precision, Size, Wide, converted};
use crate::enclosure::{Problem, Tier};
use crate::exact::{ExactPolynomial, Gaussian};
use crate::support::{Halt, Meter};
use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// A fraction is believed if a random number has one as short and as near with a chance of about 2 to minus this.
const SPARE_BITS: u64 = 16;

/// Where the root of that multiplicity would be, if the cluster about `center` is one. It is a simple root of a
/// derivative, so Newton's method finds it to nearly all bits.
pub fn multiple_root_near<T: Tier>(
    problem: &Problem,
    center: &Complex<T>,
    count: u64,
) -> Result<Complex<BigFloat>, Halt> {
    let (mut z, precision) = (center.clone(), Precision::of(center));
    for _ in 0..precision.bits().ilog2() {
        let Some(series) = problem.taylor(Ball::point(z.clone()), count as usize)? else { break };
        let [.., value, slope] = &series.terms[..] else { break };
        let factor = count as f64 * 2f64.powi(-series.log_unit);
        let step = value.center.over(&slope.center.times(&z.lift(factor.into())));
        z = z.minus(&step);
        if !(step.taxicab() > z.taxicab() * z.re.roundoff().square_root()) {
            break;
        }
    }
    Ok(converted(&z, precision))
}

/// The product of z − r over the `roots`, if all its coefficients are near short fractions.
pub fn rational_polynomial(
    roots: &[Complex<BigFloat>],
    meter: &Meter,
) -> Result<Option<ExactPolynomial>, Halt> {
    let Some(first) = roots.first() else { return Ok(None) };
    let size = |root: &Complex<BigFloat>| (root.taxicab() + Wide::from(1.0)).log2();
    // A quarter of the bits is left for the condition of the roots.
    let bits = 0.75 * f64::from(Precision::of(first).bits()) - roots.iter().map(size).sum::<f64>();
    if !(bits > SPARE_BITS as f64) {
        return Ok(None);
    }
    let mut coefficients = vec![first.lift(Complex64::ONE)];
    for root in roots {
        meter.spend(400 * coefficients.len() as u64)?;
        coefficients.insert(0, first.lift(Complex64::ZERO));
        for k in 1..coefficients.len() {
            coefficients[k - 1] = coefficients[k - 1].minus(&coefficients[k].times(root));
        }
    }
    let mut sum = ExactPolynomial::whole([]);
    for (power, a) in (0..).zip(&coefficients) {
        for (part, unit) in [(&a.re, Gaussian::one()), (&a.im, Gaussian::i())] {
            let Some([top, bottom]) = short_fraction(part, bits as u64) else { return Ok(None) };
            sum = sum.plus(ExactPolynomial::new([(power, unit * top)], bottom), meter)?;
        }
    }
    Ok(Some(sum))
}

/// The first convergent of the continued fraction that is within 2^-`bits`, if it is short.
fn short_fraction(x: &BigFloat, bits: u64) -> Option<[BigInt; 2]> {
    let (mantissa, exponent) = x.parts()?;
    let shift = exponent.saturating_add(bits as i64);
    let mut a = if shift < 0 { mantissa >> shift.unsigned_abs() } else { mantissa << shift };
    let mut b = BigInt::one() << bits;
    let [mut before, mut last] = [[BigInt::zero(), BigInt::one()], [BigInt::one(), BigInt::zero()]];
    // The denominators grow at least as Fibonacci's numbers do.
    while 2 * last[1].bits() + SPARE_BITS <= bits {
        // The last convergent misses by b over its denominator, in units of 2^-`bits`.
        if b.abs() <= &last[1] * 2 {
            return Some(last);
        }
        let (quotient, rest) = a.div_mod_floor(&b);
        let next = [0, 1].map(|k| &quotient * &last[k] + &before[k]);
        (a, b, before, last) = (b, rest, last, next);
    }
    None
}
