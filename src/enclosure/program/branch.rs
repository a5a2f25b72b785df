//! A branch of log p on a disk, and the whole turns by which two branches differ where their disks meet.
//!
//! The formula runs on balls, and each of its values v gets a logarithm on the disk in one of two ways.
//!
//! - If its ball is *narrow*, with a radius below 0.6 of its center, the logarithm is the one whose imaginary
//!   part is within 0.65 of the argument of that center.
//! - Otherwise v may be a product, or a sum in which one term is at least twice the other. Then v = ±x·y·(1 + r)
//!   with |r| ≤ ½, and its logarithm is that of x, plus that of y, plus the principal one of 1 + r, whose
//!   imaginary part is within 0.53. Bounds on log₂|v| take the place of the ball, so nothing overflows.
//!
//! No logarithm is ever computed. Two branches differ by an integer times 2πi, and that follows from rough angles
//! of narrow values and from exact sums of integers. So `f64` is enough at any degree.

use super::Program;
use crate::arithmetic::{
    Algebra, Ball, ComplexOps, Outlined, ROUNDOFF, Radius, Real, RoundedConstant, Scalar, Size,
    Wide, WithConstants, checkpoint, to_wide,
};
use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The largest ratio of the radius of a narrow ball to its center.
pub const NARROW: f64 = 0.6;
/// For m from 1 to 2, log₂ m exceeds m − 1 by less than this.
const LOG_EXCESS: f64 = 0.0862;
/// Beyond two to the power of ± this, a ball in `f64` may have been lost to its range.
const EDGE_OF_RANGE: f64 = 900.0;

/// How the logarithm of one value is defined.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Rule {
    Unknown,
    /// Its imaginary part is within 0.72 of this many turns.
    Near(f64),
    /// It is the sum of those of one or two earlier values, of iπ if it is `negated`, and of a small term.
    Sum {
        first: u32,
        second: Option<u32>,
        negated: bool,
    },
}

/// The logarithms of all values of one formula on one disk.
pub struct Branch {
    rules: Vec<Rule>,
    result: usize,
    /// About the ball of p on the disk. No proof rests on it.
    pub value: Ball<Wide>,
    /// About log₂ of the largest |p| on the disk, also where that ball has overflowed. It may be NaN.
    pub log_size: Wide,
    /// Whether a scalar of a wider range might do better.
    pub has_left_range: bool,
}

impl Branch {
    /// Whether p has a logarithm on the disk. It then has no root there.
    pub fn is_known(&self) -> bool {
        self.rules[self.result] != Rule::Unknown
    }

    /// Takes another ball that holds p on the disk.
    pub(in crate::enclosure) fn tighten<T: Scalar>(&mut self, value: &Ball<T>) {
        if !self.is_known() {
            self.rules[self.result] =
                angle_if_narrow(value, NARROW).map_or(Rule::Unknown, Rule::Near);
        }
    }

    /// This logarithm of p less the `next`, over 2πi, at any point of both disks. There must be such a point, and
    /// both must be of the same formula. It is `None` if their rules do not tell.
    pub fn turns_above(&self, next: &Self) -> Option<BigInt> {
        // The answer is `total` plus, for each value here, its weight times the same difference for that value.
        let (mut total, mut weights) =
            (BigInt::ZERO, BTreeMap::from([(self.result, BigInt::from(1))]));
        while let Some((index, weight)) = weights.pop_last() {
            checkpoint(100 + weight.bits() / 16);
            let (own, other) = (self.rules[index], *next.rules.get(index)?);
            let (turns, rule) = match (own, other) {
                (Rule::Near(a), Rule::Near(b)) => ((a - b).round(), Rule::Unknown),
                (Rule::Sum { .. }, Rule::Near(angle)) => (-next.turns_beyond(angle, own)?, own),
                (Rule::Near(angle), Rule::Sum { .. }) => (self.turns_beyond(angle, other)?, other),
                (Rule::Sum { .. }, _) if own == other => (0.0, own),
                _ => return None,
            };
            if turns != 0.0 {
                total += &weight * turns as i32;
            }
            if let Rule::Sum { first, second, .. } = rule {
                for operand in second.into_iter().chain([first]) {
                    *weights.entry(operand as usize).or_default() += &weight;
                }
            }
        }
        Some(total)
    }

    /// The turns by which a logarithm near `angle` exceeds the one that a rule would give from this branch.
    /// The errors add up to less than 3·0.72 + 0.53, which is below half a turn.
    fn turns_beyond(&self, angle: f64, rule: Rule) -> Option<f64> {
        let Rule::Sum { first, second, negated } = rule else { return None };
        let mut rest = angle - if negated { 0.5 } else { 0.0 };
        for operand in second.into_iter().chain([first]) {
            let Rule::Near(angle) = self.rules[operand as usize] else { return None };
            rest -= angle;
        }
        Some(rest.round())
    }
}

/// If the radius is below that `share` of the center: its argument in turns, to within 0.072 radians.
fn angle_if_narrow<T: Scalar>(ball: &Ball<T>, share: f64) -> Option<f64> {
    let Complex { re, im } = &ball.center;
    (ball.radius < ball.center.modulus_below().by(share)).then(|| {
        let scale = re.size().at_least(im.size()).inverse_binade();
        let [x, y] = [re, im].map(|part| (part.signed_size() * scale).nearest());
        let turns = 0.25 * y / (x.abs() + y.abs());
        if x < 0.0 { 0.5 - turns } else { turns }
    })
}

/// Bounds on log₂|v| on the disk. There is a lower one just if v has a logarithm. An upper one may be NaN.
#[derive(Clone, Copy)]
struct Logs {
    low: Option<Wide>,
    high: Wide,
}

/// A result of one rounded operation, moved down or up past the true one.
fn moved(x: Wide, direction: f64) -> Wide {
    x + x.size().by(8.0 * ROUNDOFF * direction)
}

/// A bound on log₂ of a positive number: a lower one with an `excess` of 0, and an upper one with `LOG_EXCESS`.
fn log_bound(x: Wide, excess: f64) -> Wide {
    let (mantissa, exponent) = x.parts();
    moved(
        (exponent as f64 + (mantissa - 1.0 + excess)).into(),
        if excess > 0.0 { 1.0 } else { -1.0 },
    )
}

impl Logs {
    /// Those of the constant 0, for which any upper bound holds.
    fn of_zero() -> Self {
        Self { low: None, high: Wide::new(-1.0, 1 << 39) }
    }

    fn of_ball<T: Scalar>(ball: &Ball<T>, is_narrow: bool) -> Self {
        let least = || (ball.center.modulus_below() - ball.radius).rounded_down().into();
        let least = is_narrow.then(least).filter(|least: &Wide| *least > 0.0.into());
        let high = log_bound(ball.modulus_above().into(), LOG_EXCESS);
        Self { low: least.map(|least| log_bound(least, 0.0)), high }
    }

    fn times(self, other: Self) -> Self {
        let low = self.low.zip(other.low).map(|(a, b)| moved(a + b, -1.0));
        Self { low, high: moved(self.high + other.high, 1.0) }
    }

    /// Those of the sum, if this term is at least twice the other. For r ≤ ½, log₂(1 ± r) is within 2r of 0.
    fn outweighing(self, other: Self) -> Option<Self> {
        let (low, gap) = (self.low?, moved(self.low? - other.high, -1.0));
        (gap >= 1.0.into()).then(|| {
            let change = Wide::new(2.0, -(gap.to_f64().min(1000.0) as i64));
            Self { low: Some(moved(low - change, -1.0)), high: moved(self.high + change, 1.0) }
        })
    }

    /// Whether they are tight, and yet a ball in `f64` may be lost.
    fn is_out_of_range(self) -> bool {
        self.low.is_some_and(|low| self.high - low < 2.0.into())
            && self.high.size() > EDGE_OF_RANGE.into()
    }
}

/// What one run writes down.
struct Notes {
    rules: RefCell<Vec<Rule>>,
    share: f64,
    has_left_range: Cell<bool>,
}

/// A value of the formula. Values are numbered as they are made, which is the same on every disk.
#[derive(Clone)]
struct Value<'a, T: Scalar> {
    notes: &'a Notes,
    index: u32,
    ball: Outlined<Ball<T>>,
    /// They are left out if the ball is narrow.
    logs: Option<Logs>,
}

/// A term of a sum: its bounds, and the rule that the sum has if this term outweighs the other.
type Term = (Logs, Rule);

impl<'a, T: Scalar> Value<'a, T> {
    /// The next value. `derive` gives bounds and a rule from the operands, where the ball is not narrow.
    fn new(notes: &'a Notes, ball: Outlined<Ball<T>>, derive: impl FnOnce() -> Term) -> Self {
        let (logs, rule) = match angle_if_narrow(&ball.0, notes.share) {
            Some(angle) => (None, Rule::Near(angle)),
            None => {
                let ((mut logs, rule), high) = (derive(), Logs::of_ball(&ball.0, false).high);
                if high < logs.high || !logs.high.is_finite() {
                    logs.high = high;
                }
                (Some(logs), if logs.low.is_some() { rule } else { Rule::Unknown })
            }
        };
        let mut rules = notes.rules.borrow_mut();
        rules.push(rule);
        Self { notes, index: rules.len() as u32 - 1, ball, logs }
    }

    /// A value of which only its ball is known.
    fn of_ball(notes: &'a Notes, ball: Outlined<Ball<T>>) -> Self {
        Self::new(notes, ball, || (Logs { low: None, high: f64::NAN.into() }, Rule::Unknown))
    }

    fn term(&self, negated: bool) -> Term {
        let logs = self.logs.unwrap_or_else(|| Logs::of_ball(&self.ball.0, true));
        (logs, Rule::Sum { first: self.index, second: None, negated })
    }

    fn product(&self, other: &Self) -> Term {
        let rule = Rule::Sum { first: self.index, second: Some(other.index), negated: false };
        (self.term(false).0.times(other.term(false).0), rule)
    }

    fn sum(&self, (a, first): Term, (b, second): Term) -> Term {
        let dominated = a.outweighing(b).map(|logs| (logs, first));
        dominated.or_else(|| b.outweighing(a).map(|logs| (logs, second))).unwrap_or_else(|| {
            if a.is_out_of_range() && b.is_out_of_range() {
                self.notes.has_left_range.set(true);
            }
            // The last term passes on a NaN.
            let high = moved(a.high.at_least(b.high) + 1.0.into(), 1.0) + b.high.by(0.0);
            (Logs { low: None, high }, Rule::Unknown)
        })
    }
}

impl<T: Scalar> Algebra for Value<'_, T> {
    fn lift(&self, value: Complex64) -> Self {
        match value {
            Complex64::ZERO => {
                Self::new(self.notes, self.ball.lift(value), || (Logs::of_zero(), Rule::Unknown))
            }
            _ => Self::of_ball(self.notes, self.ball.lift(value)),
        }
    }

    fn negated(&self) -> Self {
        Self::new(self.notes, self.ball.negated(), || self.term(true))
    }

    fn doubled(&self) -> Self {
        self.times_plus(&self.lift(2.0.into()), &self.lift(Complex64::ZERO))
    }

    #[inline(never)]
    fn plus(&self, other: &Self) -> Self {
        let derive = || self.sum(self.term(false), other.term(false));
        Self::new(self.notes, self.ball.plus(&other.ball), derive)
    }

    #[inline(never)]
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        let derive = || self.sum(self.product(factor), addend.term(false));
        Self::new(self.notes, self.ball.times_plus(&factor.ball, &addend.ball), derive)
    }

    #[inline(never)]
    fn square_plus(&self, addend: &Self) -> Self {
        let derive = || self.sum(self.product(self), addend.term(false));
        Self::new(self.notes, self.ball.square_plus(&addend.ball), derive)
    }
}

impl<T: Scalar> WithConstants for Value<'_, T> {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        Self::of_ball(self.notes, self.ball.lift_exact(constant))
    }
}

impl Program {
    /// The branch on a disk whose parts have one precision. A ball counts as narrow below that `share` of its
    /// center, or below [`NARROW`] if that is less.
    pub(in crate::enclosure) fn branch_on<T: Scalar>(&self, disk: Ball<T>, share: f64) -> Branch {
        let rules = RefCell::new(Vec::with_capacity(2 * self.length + 1));
        let notes = Notes { rules, share: share.min(NARROW), has_left_range: Cell::new(false) };
        let value = self.value_at(Value::of_ball(&notes, Outlined(disk)));
        let log_size = value.term(false).0.high;
        let Value { index, ball: Outlined(ball), .. } = value;
        Branch {
            result: index as usize,
            value: Ball { center: to_wide(&ball.center), radius: ball.radius.into() },
            log_size,
            has_left_range: notes.has_left_range.get(),
            rules: notes.rules.into_inner(),
        }
    }
}
