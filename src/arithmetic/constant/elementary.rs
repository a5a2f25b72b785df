//! Balls that hold exp, log, sin and cos of a ball. All rest on one series, which is summed in ball arithmetic.

use crate::arithmetic::{
    Algebra, Ball, BigFloat, ComplexOps, Outlined, Precision, Real, Scalar, Size, Wide, nearest,
};
use num_complex::{Complex, Complex64};

/// The series is for arguments below two to this. Each bit takes one squaring.
pub(super) const MAX_ARGUMENT_TWOS: i64 = 4096;
/// They make up for the roundings of the series.
const GUARD_BITS: u32 = 24;

type Big = Outlined<Ball<BigFloat>>;

/// A function of one constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Elementary {
    Exp,
    /// Only of a number that is proved to be real and positive.
    Log,
    Sin,
    Cos,
}

impl Elementary {
    /// Its name, which is part of the identity of a formula in a store.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exp => "exp",
            Self::Log => "log",
            Self::Sin => "sin",
            Self::Cos => "cos",
        }
    }

    /// A ball that holds the value at each point of `x`, or one that is not finite. If the number `is_real`, only
    /// the real points count, and the center is real.
    pub(super) fn on(self, x: &Ball<BigFloat>, is_real: bool) -> Ball<BigFloat> {
        let precision = Precision::of(&x.center);
        let turned = || times(&Outlined(x.clone()), Complex64::I);
        // Both e^(ix) = cos x + i·sin x and e^(−ix) = cos x − i·sin x hold for any x.
        let factor = if self == Self::Sin { -Complex64::I } else { Complex64::ONE };
        let half = |exponent: Big, factor| times(&exp(&exponent.0, precision), factor / 2.0);
        let Outlined(value) = match self {
            Self::Exp => exp(x, precision),
            Self::Log => log(x, precision),
            _ if is_real => half(turned(), 2.0 * factor),
            _ => half(turned(), factor).plus(&half(turned().negated(), factor.conj())),
        };
        if !is_real {
            return value;
        }
        // The real parts of the points of a ball are as close to the real part of its center.
        let zero = value.center.re.constant(0.0);
        Ball { center: Complex::new(value.center.re, zero), radius: value.radius }
    }
}

fn times(x: &Big, factor: Complex64) -> Big {
    product(x, &x.lift(factor))
}

fn product(a: &Big, b: &Big) -> Big {
    a.times_plus(b, &a.lift(Complex64::ZERO))
}

fn widened(Outlined(ball): Big, error: Wide) -> Big {
    Outlined(Ball { radius: (ball.radius + error).rounded_up(), ..ball })
}

/// e^x is the 2^k-th power of e^t, for t = x/2^k. With |t| ≤ 2^-m ≤ ½, the terms of e^t from tⁿ/n! on add up to at
/// most 2·2^-mn.
fn exp(x: &Ball<BigFloat>, precision: Precision) -> Big {
    let size = x.modulus_above();
    if !(size.is_finite() && size.parts().1 <= MAX_ARGUMENT_TWOS) {
        return widened(Outlined(x.converted(precision)), f64::INFINITY.into());
    }
    // A mantissa is below 2, so the size is below two to its exponent plus 1.
    let twos = (size.parts().1 + 1).max(-i64::from(precision.bits()));
    let halvings = (twos + i64::from(precision.bits().isqrt())).max(0);
    let working = precision.plus(halvings as u32 + GUARD_BITS);
    let scale = BigFloat::from_parts(1.into(), -halvings, working.bits());
    let scale = Outlined(Ball::point(Complex::new(scale.clone(), scale.constant(0.0))));
    let t = product(&Outlined(x.converted(working)), &scale);
    let bits_per_term = halvings - twos;
    let count = i64::from(working.bits()) / bits_per_term + 1;
    // Horner's rule on (n − 1)!·Σ tᵏ/k! has whole coefficients, and so needs only one quotient.
    let one = t.lift(Complex64::ONE);
    let (sum, factorial) = (1..count).rev().fold((one.clone(), one), |(sum, factor), k| {
        let factor = times(&factor, (k as f64).into());
        (sum.times_plus(&t, &factor), factor)
    });
    let series =
        widened(Outlined(sum.0.over(&factorial.0)), Wide::new(2.0, -bits_per_term * count));
    let zero = t.lift(Complex64::ZERO);
    let power = (0..halvings).fold(series, |power, _| power.square_plus(&zero));
    Outlined(power.0.converted(precision))
}

/// For any real y and δ = x·e^-y − 1, log x = y + log(1 + δ). With |δ| ≤ ½, that is within |δ|² of y + δ. This is
/// Newton's method, so y comes from half the precision.
fn log(x: &Ball<BigFloat>, precision: Precision) -> Big {
    let bits = precision.bits();
    let x = Outlined(x.converted::<BigFloat>(precision));
    let guess = if bits <= 2 * Precision::DOUBLE.bits() {
        let rough = x.0.center.taxicab().log2() * std::f64::consts::LN_2;
        x.lift(rough.into()).0.center
    } else {
        log(&x.0, Precision::new(bits / 2 + GUARD_BITS)).0.center
    };
    if !nearest(&guess).is_finite() {
        return widened(x, f64::INFINITY.into());
    }
    let real = [guess.re.with_precision(bits), BigFloat::from_f64(0.0, bits)];
    let y = Outlined(Ball::point(Complex::new(real[0].clone(), real[1].clone())));
    let delta = x.times_plus(&exp(&y.negated().0, precision), &x.lift(-Complex64::ONE));
    let size = delta.0.modulus_above();
    widened(y.plus(&delta), if size < 0.5.into() { size * size } else { f64::INFINITY.into() })
}
