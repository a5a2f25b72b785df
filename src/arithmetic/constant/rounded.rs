//! An exact constant of a recorded formula, ready for every scalar.

use super::Expression;
use crate::arithmetic::{
    Algebra, Ball, BigFloat, ComplexOps, DoubleDouble, Enclosable, Enclosed, Precision, Real,
    Scalar, Size, power_of_two,
};
use num_complex::{Complex, Complex64};
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

/// An exact constant within the range of `f64`, with its roundings.
pub struct RoundedConstant {
    pub expression: Arc<Expression>,
    /// About the nearest `Complex64`.
    pub high: Complex64,
    low: Complex64,
    /// The constant is within this distance of `high + low`.
    error: f64,
    /// Balls in the precisions that have been asked for, each rounded up by at most an eighth.
    balls: Mutex<Vec<Ball<BigFloat>>>,
}

impl RoundedConstant {
    /// `ball` must hold the constant.
    pub(super) fn new(expression: Arc<Expression>, ball: &Ball<BigFloat>) -> Self {
        let Ball { center, radius } = ball.converted::<DoubleDouble>(Precision::DOUBLE_DOUBLE);
        Self {
            expression,
            high: Complex64::new(center.re.high(), center.im.high()),
            low: Complex64::new(center.re.low(), center.im.low()),
            error: radius,
            balls: Mutex::default(),
        }
    }

    /// A constant below this size counts as a ball about 0 in `f64`, since products with it might be subnormal.
    pub const TINY: f64 = power_of_two(-600);

    /// Any constant that is not too large for `f64`.
    pub fn of(expression: Arc<Expression>) -> Self {
        let ball = expression.ball(Precision::LEAST_MULTIPLE);
        if ball.modulus_above() < Self::TINY.into() {
            let (high, low, balls) = (Complex64::ZERO, Complex64::ZERO, Mutex::default());
            return Self { expression, high, low, error: Self::TINY, balls };
        }
        Self::new(expression, &ball)
    }

    /// Whether the constant is proved not to be 0.
    pub fn is_non_zero(&self) -> bool {
        self.high.modulus_below() > 2.0 * self.error + power_of_two(-1000)
    }

    /// A ball that holds the constant, with the lanes and the precision of `like`.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn ball_like<R: Real>(&self, like: &R) -> Ball<R> {
        let (center, radius) = like.enclose(self);
        Ball { center, radius }
    }
}

impl Enclosable for RoundedConstant {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn short<R: Real>(&self, like: &R) -> Enclosed<R> {
        let origin = Complex::new(like.clone(), like.clone());
        let center = origin.lift(self.high).plus(&origin.lift(self.low));
        let error = like.underflow() + like.size().constant(self.error);
        let radius = like.roundoff().times_plus(&center.taxicab(), &error).rounded_up();
        (center, radius)
    }

    fn long<T: Scalar>(&self, like: &T) -> Enclosed<T> {
        // The ball must not depend on which others have been asked for, since that depends on the threads.
        let step = (1 << (like.precision().ilog2() - 3)).max(64);
        let precision = Precision::new(like.precision().next_multiple_of(step));
        let mut balls = self.balls.lock().unwrap_or_else(PoisonError::into_inner);
        let place = balls.iter().position(|ball| Precision::of(&ball.center) == precision);
        let place = place.unwrap_or_else(|| {
            balls.reserve_exact(1);
            balls.push(self.expression.ball(precision));
            balls.len() - 1
        });
        let Ball { center, radius } = balls[place].converted(Precision::new(like.precision()));
        (center, radius)
    }
}

impl PartialEq for RoundedConstant {
    fn eq(&self, other: &Self) -> bool {
        self.expression == other.expression
    }
}

impl fmt::Debug for RoundedConstant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.expression.fmt(f)
    }
}
