//! An exact constant as a tree of operations, and balls that hold it.

use super::Rational;
use crate::arithmetic::{
    Algebra, Ball, BigFloat, ComplexOps, Outlined, Precision, Real, Size, Wide,
};
use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use num_rational::BigRational;
use num_traits::Zero;
use std::sync::Arc;

/// The guard bits that are tried in turn, until cancellation leaves enough.
const GUARD_BITS: [u32; 3] = [32, 512, 8192];

#[derive(Debug, PartialEq)]
pub enum Expression {
    Rational(Rational),
    Pi,
    /// Of a number that is proved to be real and positive.
    SquareRoot(Arc<Self>),
    /// Of a number that is proved not to be 0.
    Reciprocal(Arc<Self>),
    Sum(Arc<Self>, Arc<Self>),
    Product(Arc<Self>, Arc<Self>),
}

impl Expression {
    /// The number of operations and leaves.
    pub fn size(&self) -> usize {
        match self {
            Self::Rational(_) | Self::Pi => 1,
            Self::SquareRoot(a) | Self::Reciprocal(a) => 1 + a.size(),
            Self::Sum(a, b) | Self::Product(a, b) => 1 + a.size() + b.size(),
        }
    }

    /// Whether all its leaves are real.
    pub fn is_real(&self) -> bool {
        match self {
            Self::Rational(value) => value.is_real(),
            Self::Pi | Self::SquareRoot(_) => true,
            Self::Reciprocal(a) => a.is_real(),
            Self::Sum(a, b) | Self::Product(a, b) => a.is_real() && b.is_real(),
        }
    }

    /// A ball that holds the number, and has nearly all its bits right unless thousands cancel.
    pub fn ball(&self, precision: Precision) -> Ball<BigFloat> {
        let roundoff = Wide::new(1.0, -i64::from(precision.bits()));
        let mut ball = self.evaluate(precision.plus(GUARD_BITS[0]));
        for &guard in &GUARD_BITS[1..] {
            if !(ball.radius <= roundoff * ball.center.taxicab()) {
                ball = self.evaluate(precision.plus(guard));
            }
        }
        ball.converted(precision)
    }

    fn evaluate(&self, precision: Precision) -> Ball<BigFloat> {
        let of = |operand: &Self| Outlined(operand.evaluate(precision));
        match self {
            Self::Rational(value) => value.ball(precision),
            Self::Pi => pi(precision),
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

/// Machin's formula: π = 16·arctan(1/5) − 4·arctan(1/239).
fn pi(precision: Precision) -> Ball<BigFloat> {
    let bits = u64::from(precision.bits());
    // The series alternate, so each errs by less than its next term, which is below 2^-(bits + 8).
    let arctan = |x: i64, weight: i64, bits_per_term: u64| {
        let [sum, odd, power] = arctan_terms(-x * x, 0, (bits + 8) / bits_per_term + 1);
        BigRational::new_raw(sum * weight, odd * power * x)
    };
    let ((a, b), (c, d)) = (arctan(5, 16, 4).into_raw(), arctan(239, -4, 15).into_raw());
    let sum = BigRational::new_raw(a * &d + c * &b, b * d);
    let ball = Rational::from_parts(sum, BigRational::zero()).ball(precision);
    Ball { radius: (ball.radius + ball.center.re.roundoff()).rounded_up(), ..ball }
}

/// P, B and Q such that P/(B·Q) is the sum of q^(start − k)/(2k + 1) over start ≤ k < end. Halving the
/// range keeps the factors of each product alike in size.
fn arctan_terms(q: i64, start: u64, end: u64) -> [BigInt; 3] {
    if end - start == 1 {
        return [q.into(), (2 * start + 1).into(), q.into()];
    }
    let middle = start.midpoint(end);
    let ([p1, b1, q1], [p2, b2, q2]) =
        (arctan_terms(q, start, middle), arctan_terms(q, middle, end));
    [p1 * &b2 * &q2 + p2 * &b1, b1 * b2, q1 * q2]
}
