//! The first terms of a series in t, as many as are asked for. A coefficient is an exact rational for as
//! long as a budget of work lasts, and a ball after that.
//!
//! With z = 1/t they give the degree, however many leading terms cancel. With z = t they give the order of
//! the root at 0.

use crate::arithmetic::{
    Algebra, Ball, BigFloat, ComplexOps, Expression, Outlined, Precision, Rational, Real,
    RoundedConstant, Scalar, Size, Wide, WithConstants, checkpoint, long, to_wide,
};
use num_complex::{Complex, Complex64};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

/// Orders are cut off at this size. Zero has this order.
pub(super) const MAX_ORDER: i128 = 1 << 100;
/// The work of one operation on coefficients, besides its products of words. A unit is about a nanosecond.
const OPERATION_WORK: u64 = 150;
/// A rational with more bits, or a larger power of two, becomes a ball.
const MAX_BITS: u64 = 1 << 22;

/// A type for the centers of the balls.
pub(super) trait Center: Real<Size = Wide> {
    fn bits(&self) -> u32;
    /// The same ball, which has that precision.
    fn ball_from(ball: Ball<BigFloat>) -> Ball<Self>;
    /// A ball of 53 bits that holds it.
    fn wide_ball(ball: Ball<Self>) -> Ball<Wide>;
}

impl Center for Wide {
    fn bits(&self) -> u32 {
        Precision::DOUBLE.bits()
    }
    fn ball_from(ball: Ball<BigFloat>) -> Ball<Self> {
        Ball { center: to_wide(&ball.center), radius: ball.radius }
    }
    fn wide_ball(ball: Ball<Self>) -> Ball<Wide> {
        ball
    }
}

impl Center for BigFloat {
    fn bits(&self) -> u32 {
        self.precision()
    }
    fn ball_from(ball: Ball<Self>) -> Ball<Self> {
        ball
    }
    fn wide_ball(ball: Ball<Self>) -> Ball<Wide> {
        Wide::ball_from(ball.converted(Precision::DOUBLE))
    }
}

/// The work of one operation on balls of so many bits.
pub(super) fn ball_work(bits: u32) -> u64 {
    OPERATION_WORK + if bits > 64 { 8 * long::product_work(bits.into(), bits.into()) } else { 0 }
}

/// The work that is left, how many terms are kept, and the precision of balls.
pub(super) struct Budget<R> {
    left: Cell<u64>,
    length: usize,
    like: R,
}

impl<R: Center> Budget<R> {
    pub fn new(work: u64, length: usize, like: R) -> Self {
        Self { left: work.into(), length, like }
    }

    fn point(&self, value: Complex64) -> Ball<R> {
        Ball::point(Complex::new(self.like.constant(value.re), self.like.constant(value.im)))
    }

    pub fn left(&self) -> u64 {
        self.left.get()
    }

    /// Books work, and returns whether the budget allows it.
    fn spend(&self, work: u64) -> bool {
        checkpoint(work);
        self.left.set(self.left().saturating_sub(work));
        self.left() > 0
    }

    /// One term is always kept, so that the order stays a good bound.
    fn length(&self) -> usize {
        if self.left() > 0 { self.length } else { 1 }
    }
}

#[derive(Clone)]
pub(super) enum Coefficient<R: Center> {
    Zero,
    /// It is not 0.
    Exact(Box<Rational>),
    Near(Ball<R>),
}
use Coefficient::{Exact, Near, Zero};

impl<R: Center> Coefficient<R> {
    fn exact(value: Rational) -> Self {
        if value.is_zero() { Zero } else { Exact(value.into()) }
    }

    pub fn ball(&self, budget: &Budget<R>) -> Ball<R> {
        match self {
            Zero => budget.point(Complex64::ZERO),
            Exact(value) => R::ball_from(value.ball(Precision::new(budget.like.bits()))),
            Near(ball) => ball.clone(),
        }
    }

    /// Whether it is proved not to be 0.
    pub fn is_present(&self) -> bool {
        match self {
            Zero => false,
            Exact(_) => true,
            Near(ball) => ball.center.modulus_below() > ball.radius.rounded_up(),
        }
    }

    fn negated(&self) -> Self {
        match self {
            Zero => Zero,
            Exact(value) => Exact(value.negated().into()),
            Near(ball) => Near(ball.negated()),
        }
    }

    fn plus(self, other: Self, budget: &Budget<R>) -> Self {
        match (self, other) {
            (Zero, term) | (term, Zero) => term,
            (Exact(a), Exact(b)) if sum_work(&a, &b).is_some_and(|work| budget.spend(work)) => {
                Self::exact(a.plus(&b))
            }
            (a, b) => {
                budget.spend(ball_work(budget.like.bits()));
                Near(Outlined(a.ball(budget)).plus(&Outlined(b.ball(budget))).0)
            }
        }
    }

    fn times(&self, other: &Self, budget: &Budget<R>) -> Self {
        match (self, other) {
            (Zero, _) | (_, Zero) => Zero,
            (Exact(a), Exact(b)) if product_work(a, b).is_some_and(|work| budget.spend(work)) => {
                Self::exact(a.times(b))
            }
            (a, b) => {
                budget.spend(ball_work(budget.like.bits()));
                Near(
                    Outlined(a.ball(budget))
                        .times_plus(&Outlined(b.ball(budget)), &Outlined(Zero.ball(budget)))
                        .0,
                )
            }
        }
    }
}

/// The work of an exact sum, unless the sum is too large.
fn sum_work(a: &Rational, b: &Rational) -> Option<u64> {
    let ((_, a_twos, a_bottom), (_, b_twos, b_bottom)) = (a.parts(), b.parts());
    let bits = a.bits() + b.bits() + a_twos.abs_diff(b_twos);
    let common_work =
        if a_bottom == b_bottom { 0 } else { a_bottom.bits() * b_bottom.bits() / 256 };
    (bits <= MAX_BITS).then_some(OPERATION_WORK + bits / 32 + common_work)
}

/// The work of an exact product, unless the product is too large.
fn product_work(a: &Rational, b: &Rational) -> Option<u64> {
    let twos = (a.parts().1 + b.parts().1).unsigned_abs();
    (a.bits() + b.bits() + twos <= MAX_BITS)
        .then(|| OPERATION_WORK + (a.bits() / 64 + 1) * (b.bits() / 64 + 1))
}

/// A series with no term below t^`order`.
#[derive(Clone)]
pub(super) struct Terms<'a, R: Center> {
    pub order: i128,
    /// From that order on. The first is not known to be 0.
    pub coefficients: Rc<[Coefficient<R>]>,
    /// Whether all later coefficients are 0. Otherwise nothing is known of them.
    pub is_whole: bool,
    budget: &'a Budget<R>,
}

impl<'a, R: Center> Terms<'a, R> {
    /// The series t^`order`.
    pub fn power(order: i128, budget: &'a Budget<R>) -> Self {
        Self { order, coefficients: Rc::new([]), is_whole: true, budget }.with(
            order,
            vec![Exact(Rational::power_of_two(0).into())],
            true,
        )
    }

    /// The series `point` + t.
    pub fn about(point: Rational, budget: &'a Budget<R>) -> Self {
        let offset = Self::power(1, budget);
        offset.plus(&offset.with(0, vec![Coefficient::exact(point)], true))
    }

    pub fn is_zero(&self) -> bool {
        self.is_whole && self.coefficients.is_empty()
    }

    /// Whether the term of its order is known to be present.
    pub fn is_sharp(&self) -> bool {
        self.coefficients.first().is_some_and(Coefficient::is_present)
    }

    fn with(
        &self,
        mut order: i128,
        mut coefficients: Vec<Coefficient<R>>,
        mut is_whole: bool,
    ) -> Self {
        let zeros = coefficients.iter().take_while(|c| matches!(c, Zero)).count();
        coefficients.drain(..zeros);
        order += zeros as i128;
        if is_whole && coefficients.is_empty() {
            order = MAX_ORDER;
        } else if order.abs() >= MAX_ORDER {
            (order, coefficients, is_whole) = (order.signum() * MAX_ORDER, Vec::new(), false);
        }
        Self { order, coefficients: coefficients.into(), is_whole, budget: self.budget }
    }

    /// How many coefficients are known.
    fn known(&self) -> i128 {
        if self.is_whole { 4 * MAX_ORDER } else { self.coefficients.len() as i128 }
    }

    fn end(&self) -> i128 {
        self.order + self.coefficients.len() as i128
    }

    /// The length of a result that has `needed` terms, of which `known` can be computed, and whether that is all.
    fn cut(&self, needed: i128, known: i128) -> (usize, bool) {
        let length = known.min(self.budget.length() as i128);
        if known > 2 * MAX_ORDER && needed <= length {
            (needed as usize, true)
        } else {
            (length as usize, false)
        }
    }

    fn times(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return self.with(0, Vec::new(), true);
        }
        let needed = (self.coefficients.len() + other.coefficients.len()) as i128 - 1;
        let (length, is_whole) = self.cut(needed, self.known().min(other.known()));
        let mut product = vec![Zero; length];
        for (i, a) in self.coefficients.iter().enumerate().take(length) {
            // The coefficients before this one are complete.
            if i > 0 && !self.budget.spend(if matches!(a, Zero) { 1 } else { length as u64 }) {
                product.truncate(i);
                return self.with(self.order + other.order, product, false);
            }
            for (sum, b) in product[i..].iter_mut().zip(&*other.coefficients) {
                if matches!(a, Zero) {
                    break;
                }
                *sum = std::mem::replace(sum, Zero).plus(a.times(b, self.budget), self.budget);
            }
        }
        self.with(self.order + other.order, product, is_whole)
    }
}

impl<R: Center> Algebra for Terms<'_, R> {
    fn lift(&self, value: Complex64) -> Self {
        let coefficient = match value {
            Complex64::ZERO => Zero,
            _ if self.budget.spend(OPERATION_WORK) => {
                Coefficient::exact(Rational::from_float(value))
            }
            _ => Near(self.budget.point(value)),
        };
        self.with(0, vec![coefficient], true)
    }
    fn negated(&self) -> Self {
        let (length, is_whole) = self.cut(self.coefficients.len() as i128, self.known());
        self.budget.spend(OPERATION_WORK * length as u64);
        self.with(
            self.order,
            self.coefficients[..length].iter().map(Coefficient::negated).collect(),
            is_whole,
        )
    }
    fn doubled(&self) -> Self {
        self.plus(self)
    }
    fn plus(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone();
        }
        let order = self.order.min(other.order);
        let known = (self.order + self.known()).min(other.order + other.known()) - order;
        let known = if self.is_whole && other.is_whole { known } else { known.min(MAX_ORDER) };
        let (length, is_whole) = self.cut(self.end().max(other.end()) - order, known);
        self.budget.spend(4 * length as u64);
        let at = |terms: &Self, k: usize| {
            let index = usize::try_from(order + k as i128 - terms.order).ok();
            index.and_then(|index| terms.coefficients.get(index)).cloned().unwrap_or(Zero)
        };
        let sums = (0..length).map(|k| at(self, k).plus(at(other, k), self.budget));
        self.with(order, sums.collect(), is_whole)
    }
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        self.times(factor).plus(addend)
    }
}

impl<R: Center> WithConstants for Terms<'_, R> {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        let coefficient = match &*constant.expression {
            Expression::Rational(value)
                if self.budget.spend(OPERATION_WORK + value.bits() / 64) =>
            {
                Coefficient::exact(value.clone())
            }
            _ => Near(constant.ball_like(&self.budget.like)),
        };
        self.with(0, vec![coefficient], true)
    }
}
