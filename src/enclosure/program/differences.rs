//! Rewrites a formula for p(z) as one for p(c + 2^e·u), which `f64` can evaluate however small 2^e is.
//!
//! Each value of the formula is written as an exact constant, its *anchor*, plus a *rest* that depends on u. The
//! anchors are computed once, with all their digits, and only the operations on the rests are recorded:
//! (A + a)(B + b) = AB + (A·b + a·(B + b)). What rounding takes off an anchor goes into the rest as an exact
//! constant. So the new formula is exactly the old one, but for a power of two. The estimates of sizes here
//! decide only how accurate it is in floating point.

use super::record::{exact, float};
use super::{Program, Term};
use crate::arithmetic::{
    Algebra, Constant, Expression, Precision, Rational, RoundedConstant, Size, Wide, WithConstants,
    narrowed,
};
use crate::support::Error;
use num_complex::Complex64;
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

/// A rest is scaled by a power of two to this, so that most operations need no factor.
const SCALE_STEP: i64 = 128;
/// An anchor keeps so many bits below the size of its rest. What is cut off makes each later rest larger.
const GUARD_BITS: i64 = 32;
/// An anchor beyond two to this power belongs to an orbit that has escaped.
const MAX_ANCHOR: i64 = 500;

/// What all values of one rewriting share.
struct Setting {
    /// The most bits of an anchor.
    bits: i64,
    /// No anchor is below two to this power, and no rest is scaled further.
    least_twos: i64,
    /// An anchor is kept only if it is so many times its rest. A ball of a·(B + b) is too wide by about
    /// the share that a has of A, and that adds up over the operations.
    dominance: f64,
}

impl Setting {
    /// The power of two that a value of that size is scaled by.
    fn twos_for(&self, size: Wide) -> i64 {
        let twos = if size == 0.0.into() { self.least_twos } else { size.parts().1 };
        twos.clamp(self.least_twos, 0) / SCALE_STEP * SCALE_STEP
    }

    /// A constant, unless it is 0.
    fn part(&self, value: &Rational) -> Option<Part> {
        let (size, scale) = (value.size(), |twos: i64| Rational::power_of_two(-twos));
        let twos = self.twos_for(size);
        (!value.is_zero()).then(|| Part { term: constant(value.times(&scale(twos))), twos, size })
    }

    /// The sum, unless there is nothing to add.
    fn sum<const N: usize>(&self, parts: [Option<Part>; N]) -> Option<Part> {
        let parts = || parts.iter().flatten();
        let size = parts().fold(Wide::from(0.0), |sum, part| sum + part.size);
        let twos = self.twos_for(size);
        let scaled = |part: &Part| match part.twos - twos {
            0 => part.term,
            gap => part.term * constant(Rational::power_of_two(gap)),
        };
        Some(Part { term: parts().map(scaled).reduce(|a, b| a + b)?, twos, size })
    }
}

/// Records a constant. One that is too small for `f64` stays one operation, since many are.
fn constant(value: Rational) -> Term {
    let nearest = narrowed(&value.to_wide());
    let is_tiny = nearest.l1_norm() < RoundedConstant::TINY;
    if !nearest.is_finite() {
        Term::of(&Constant::of(Expression::Rational(value)))
    } else if !is_tiny
        && value.bits() < 256
        && Rational::from_float(nearest).minus(&value).is_zero()
    {
        Term::at(float(nearest))
    } else {
        Term::at(exact(RoundedConstant::of(Expression::Rational(value).into())))
    }
}

/// `term` times two to the `twos`. Where |u| ≤ 1, its modulus is about `size` at most.
#[derive(Clone, Copy)]
struct Part {
    term: Term,
    twos: i64,
    size: Wide,
}

fn product(a: Option<Part>, b: Option<Part>) -> Option<Part> {
    let (a, b) = (a?, b?);
    Some(Part { term: a.term * b.term, twos: a.twos + b.twos, size: a.size * b.size })
}

/// An anchor plus a rest.
#[derive(Clone)]
struct Anchored<'a> {
    setting: &'a Setting,
    anchor: Rc<Rational>,
    rest: Option<Part>,
    /// Their sum, once it has been recorded.
    whole: Rc<OnceCell<Option<Part>>>,
}

impl<'a> Anchored<'a> {
    fn new(setting: &'a Setting, anchor: Rational, rest: Option<Part>) -> Self {
        Self { setting, anchor: anchor.into(), rest, whole: Rc::default() }
    }

    fn without_anchor(&self, rest: Option<Part>) -> Self {
        Self::new(self.setting, Rational::from_float(Complex64::ZERO), rest)
    }

    fn whole(&self) -> Option<Part> {
        *self.whole.get_or_init(|| self.setting.sum([self.rest, self.setting.part(&self.anchor)]))
    }

    /// Whether an anchor is worth keeping apart from a rest of that size.
    fn keeps(&self, anchor: &Rational, rest: Wide) -> bool {
        let size = anchor.size();
        size > rest.by(self.setting.dominance)
            && (self.setting.least_twos..MAX_ANCHOR).contains(&size.parts().1)
    }

    /// The sum of an exact number and some parts, with an anchor that is no longer than is useful.
    fn of_sum(&self, exact: Rational, [a, b, c]: [Option<Part>; 3]) -> Self {
        let setting = self.setting;
        let rest = [a, b, c].iter().flatten().fold(Wide::from(0.0), |sum, part| sum + part.size);
        if !self.keeps(&exact, rest) {
            return self.without_anchor(setting.sum([a, b, c, setting.part(&exact)]));
        }
        let finest = exact.size().parts().1 - setting.bits;
        let grid = if rest > 0.0.into() { finest.max(rest.parts().1 - GUARD_BITS) } else { finest };
        let anchor = exact.on_grid(grid);
        let cut_off = setting.part(&exact.minus(&anchor));
        Self::new(setting, anchor, setting.sum([a, b, c, cut_off]))
    }

    /// The sum of this value, an exact number and two parts.
    fn added_to(&self, exact: Rational, [a, b]: [Option<Part>; 2]) -> Self {
        let rest = [a, b].iter().flatten().fold(Wide::from(0.0), |sum, part| sum + part.size);
        // Then a step such as w² + z is recorded as it was written, with the one sum for z.
        if exact.is_zero() && !self.keeps(&self.anchor, rest) {
            return self.without_anchor(self.setting.sum([a, b, self.whole()]));
        }
        self.of_sum(exact.plus(&self.anchor), [a, b, self.rest])
    }
}

impl Algebra for Anchored<'_> {
    fn lift(&self, value: Complex64) -> Self {
        self.of_sum(Rational::from_float(value), [None; 3])
    }

    fn negated(&self) -> Self {
        let rest = self.rest.map(|rest| Part { term: -rest.term, ..rest });
        Self::new(self.setting, self.anchor.negated(), rest)
    }

    fn doubled(&self) -> Self {
        self.plus(self)
    }

    fn plus(&self, other: &Self) -> Self {
        let (first, second) = if other.anchor.is_zero() { (other, self) } else { (self, other) };
        second.added_to(Rational::clone(&first.anchor), [first.rest, None])
    }

    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        let own = self.rest.and_then(|rest| product(Some(rest), factor.whole()));
        let other =
            factor.rest.and_then(|rest| product(Some(rest), self.setting.part(&self.anchor)));
        addend.added_to(self.anchor.times(&factor.anchor), [own, other])
    }

    fn square_plus(&self, addend: &Self) -> Self {
        let twice = self.anchor.times(&Rational::power_of_two(1));
        let factor = |rest| self.setting.sum([Some(rest), self.setting.part(&twice)]);
        let rest = self.rest.and_then(|rest| product(Some(rest), factor(rest)));
        addend.added_to(self.anchor.times(&self.anchor), [rest, None])
    }
}

impl WithConstants for Anchored<'_> {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        let expression = &constant.expression;
        if let Expression::Rational(value) = &**expression {
            return self.of_sum(value.clone(), [None; 3]);
        }
        let ball = expression.ball(Precision::new(self.setting.bits as u32));
        let Some(anchor) = Rational::from_big(&ball.center) else {
            let term = Term::at(exact(RoundedConstant::of(expression.clone())));
            return self.without_anchor(Some(Part { term, twos: 0, size: 1.0.into() }));
        };
        let (size, rational) = (ball.radius, |value| Arc::new(Expression::Rational(value)));
        let twos = self.setting.twos_for(size);
        let rest = Expression::Sum(expression.clone(), rational(anchor.negated()));
        let scaled = Expression::Product(rest.into(), rational(Rational::power_of_two(-twos)));
        let term = Term::at(exact(RoundedConstant::of(scaled.into())));
        Self::new(self.setting, anchor, Some(Part { term, twos, size }))
    }
}

impl Program {
    /// A formula in u for p(`origin` + 2^`twos`·u) times some power of two.
    pub(in crate::enclosure) fn about(&self, origin: &Rational, twos: i64) -> Result<Self, Error> {
        let depth = (origin.size().parts().1 - twos).max(0);
        let setting = &Setting {
            bits: 2 * depth + 256,
            least_twos: -4 * (depth + twos.abs()) - 4096,
            dominance: self.length.max(16) as f64,
        };
        Self::record_once(&mut |u| {
            let zero = Anchored::new(setting, Rational::from_float(Complex64::ZERO), None);
            let rest = Part { term: u, twos, size: Wide::new(1.0, twos) };
            let z = zero.of_sum(origin.clone(), [Some(rest), None, None]);
            self.value_at(z).whole().map_or(u.constant(0), |whole| whole.term)
        })
    }
}
