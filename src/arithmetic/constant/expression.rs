//! An exact constant as a tree of operations, and balls that hold it.

use super::{Elementary, Rational};
use crate::arithmetic::{
    Algebra, Ball, BigFloat, ComplexOps, Outlined, Precision, Real, Size, Wide, long,
};
use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use num_rational::BigRational;
use num_traits::Zero;
use std::sync::Arc;

/// The guard bits of the first try.
const GUARD_BITS: u32 = 32;
/// So many bits may cancel however short the numbers in a constant are.
const LEAST_DECIDING_BITS: u64 = 1 << 13;

/// Whether a number or a polynomial is 0. Only what is proved is `Zero` or `NonZero`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ZeroTest {
    Zero,
    NonZero,
    /// It cannot be told from 0, as √2·√3 − √6 cannot.
    Unknown,
}

/// The rising precisions that decide what is not 0 but cancels, among numbers that are written with so many bits.
/// The last is at least twice that, up to the limit on precision.
pub fn deciding_bits(written: u64) -> impl Iterator<Item = u32> {
    let most = (2 * written).clamp(LEAST_DECIDING_BITS, Precision::MAX.bits().into()) as u32;
    std::iter::successors(Some(512), move |&bits| (bits < most).then(|| most.min(4 * bits)))
}

#[derive(Debug, PartialEq)]
pub enum Expression {
    Rational(Rational),
    Pi,
    /// Of a number that is proved to be real and positive.
    SquareRoot(Arc<Self>),
    /// Of a number that is proved not to be 0.
    Reciprocal(Arc<Self>),
    Function(Elementary, Arc<Self>),
    Sum(Arc<Self>, Arc<Self>),
    Product(Arc<Self>, Arc<Self>),
}

impl Expression {
    /// The number of operations and leaves.
    pub fn size(&self) -> usize {
        match self {
            Self::Rational(_) | Self::Pi => 1,
            Self::SquareRoot(a) | Self::Reciprocal(a) | Self::Function(_, a) => 1 + a.size(),
            Self::Sum(a, b) | Self::Product(a, b) => 1 + a.size() + b.size(),
        }
    }

    /// Whether all its leaves are real.
    pub fn is_real(&self) -> bool {
        match self {
            Self::Rational(value) => value.is_real(),
            Self::Pi | Self::SquareRoot(_) => true,
            Self::Reciprocal(a) | Self::Function(_, a) => a.is_real(),
            Self::Sum(a, b) | Self::Product(a, b) => a.is_real() && b.is_real(),
        }
    }

    /// The bits of all its rational numbers, with their powers of two.
    pub fn written_bits(&self) -> u64 {
        match self {
            Self::Rational(value) => value.bits() + value.parts().1.unsigned_abs(),
            Self::Pi => 0,
            Self::SquareRoot(a) | Self::Reciprocal(a) | Self::Function(_, a) => a.written_bits(),
            Self::Sum(a, b) | Self::Product(a, b) => a.written_bits() + b.written_bits(),
        }
    }

    pub fn zero_test(&self) -> ZeroTest {
        match self {
            Self::Rational(value) if value.is_zero() => ZeroTest::Zero,
            Self::Rational(_) => ZeroTest::NonZero,
            _ => {
                let ball = self.ball(Precision::DOUBLE);
                let is_apart = ball.center.modulus_below() > ball.radius;
                if is_apart { ZeroTest::NonZero } else { ZeroTest::Unknown }
            }
        }
    }

    /// A ball that holds the number. Nearly all its bits are right, unless more cancel than [`deciding_bits`] has.
    pub fn ball(&self, precision: Precision) -> Ball<BigFloat> {
        let roundoff = Wide::new(1.0, -i64::from(precision.bits()));
        let mut ball = self.evaluate(precision.plus(GUARD_BITS));
        for guard in deciding_bits(self.written_bits()) {
            if ball.radius.is_finite() && ball.radius <= roundoff * ball.center.taxicab() {
                break;
            }
            ball = self.evaluate(precision.plus(guard));
        }
        ball.converted(precision)
    }

    pub(super) fn evaluate(&self, precision: Precision) -> Ball<BigFloat> {
        let of = |operand: &Self| Outlined(operand.evaluate(precision));
        match self {
            Self::Rational(value) => value.ball(precision),
            Self::Pi => pi(precision),
            Self::Function(function, a) => function.on(&of(a).0, a.is_real()),
            Self::Sum(a, b) => of(a).plus(&of(b)).0,
            Self::Product(a, b) => {
                let a = of(a);
                a.times_plus(&of(b), &a.lift(Complex64::ZERO)).0
            }
            Self::Reciprocal(a) => {
                let a = of(a).0;
                a.lift(Complex64::ONE).over(&a)
            }
            Self::SquareRoot(a) => {
                // For x ≥ 0 and any s > 0, |√x − s| ≤ |x − s²|/s.
                let a = of(a);
                let center = Complex::new(a.0.center.re.sqrt(), a.0.center.re.constant(0.0));
                let root = Outlined(Ball::point(center));
                let radius = root.negated().times_plus(&root, &a).0.quotient_above(&root.0);
                Ball { radius, ..root.0 }
            }
        }
    }
}

/// The Chudnovskys' series: π = 426880·√10005 / Σ t_k·(13591409 + 545140134k), where t_0 = 1 and
/// t_k/t_(k−1) = −24·(6k − 5)(2k − 1)(6k − 1)/(640320k)³.
///
/// That ratio is below 1728/640320³ < 2^-47 in size, so the terms alternate and fall. The tail from k = n on is
/// then below its first term, and so below 2^-47n·2^30·(n + 1).
fn pi(precision: Precision) -> Ball<BigFloat> {
    let rational =
        |top, bottom| Rational::from_parts(BigRational::new_raw(top, bottom), Zero::zero());
    let count = u64::from(precision.bits()) / 47 + 2;
    let Run { sum, bottom, .. } = Run::new(0, count);
    let mut series = rational(sum, bottom).ball(precision);
    let tail = Wide::new((count + 1) as f64, 30 - 47 * count as i64);
    series.radius = (series.radius + tail).rounded_up();
    let square = Expression::Rational(rational((426_880u64.pow(2) * 10_005).into(), 1.into()));
    Expression::SquareRoot(square.into()).evaluate(precision).over(&series)
}

/// Consecutive terms of that series, over the t before them: they add up to `sum`/`bottom`, and the last t is
/// `top`/`bottom`.
struct Run {
    sum: BigInt,
    top: BigInt,
    bottom: BigInt,
}

impl Run {
    /// Halving the range keeps the factors of each product alike in size.
    fn new(start: u64, end: u64) -> Self {
        if end - start == 1 {
            let k = i128::from(start);
            let top = if k == 0 { 1 } else { -(6 * k - 5) * (2 * k - 1) * (6 * k - 1) };
            let bottom = if k == 0 { 1 } else { 640_320i128.pow(3) / 24 * k.pow(3) };
            let sum = BigInt::from(top) * (13_591_409 + 545_140_134 * k);
            return Self { sum, top: top.into(), bottom: bottom.into() };
        }
        let (a, b) = (Self::new(start, start.midpoint(end)), Self::new(start.midpoint(end), end));
        Self {
            sum: long::product(&a.sum, &b.bottom) + long::product(&a.top, &b.sum),
            top: long::product(&a.top, &b.top),
            bottom: long::product(&a.bottom, &b.bottom),
        }
    }
}
