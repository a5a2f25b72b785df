//! Isolates the real roots of a list by Descartes' rule of signs.
//!
//! The disk whose diameter is an interval holds at most as many roots as the Bernstein coefficients on that interval
//! change their sign, and the two numbers differ by an even one. So with no change the interval has no root, and with
//! one change that disk has exactly one, which is real. All other intervals are halved.

use crate::arithmetic::{Real, Size, Wide};
use crate::enclosure::{Bernstein, Problem, split_work};
use crate::support::{Halt, StopReason};

/// The most halvings of a half-line. The places of all ends are then exact in `f64`.
const MAX_DEPTH: u32 = 48;
/// Below its smallest coefficient, an interval keeps so many bits, and so many more for each change of sign.
const GUARD_BITS: u64 = 64;
const BITS_PER_CHANGE: u64 = 2;
/// If a sign at an end is not known, all starts again with twice those bits, at most so many times.
const MAX_RESTARTS: u32 = 3;
/// The scale is a power of two times this prime over 4096, so that few polynomials have a root at an end.
const SCALE_MANTISSA: f64 = 5791.0 / 4096.0;

/// The x = `scale`·t/(1 − t) for t from `place` to `place` + 1, over two to the `depth`.
#[derive(Clone, Copy)]
struct Interval {
    scale: Wide,
    place: u64,
    depth: u32,
}

impl Interval {
    /// The point at which the variable of its own Bernstein form has s = t/(1 − t).
    fn at(self, s: Wide) -> Wide {
        let (place, rest) = (self.place as f64, ((1 << self.depth) - self.place) as f64);
        self.scale * (s.by(place + 1.0) + place.into()) / (s.by(rest - 1.0) + rest.into())
    }

    /// The lower and the upper end of an interval that it holds, or else of one that holds it.
    fn ends(self, is_inner: bool) -> [Wide; 2] {
        let size = |place: u64| match (1 << self.depth) - place {
            0 => f64::INFINITY.into(),
            rest => self.scale.size().by(place as f64 / rest as f64),
        };
        let (near, far) = (size(self.place), size(self.place + 1));
        let [near, far] = if is_inner {
            [near.rounded_up(), far.rounded_down()]
        } else {
            [near.rounded_down(), far.rounded_up()]
        };
        if self.scale < 0.0.into() { [-far, -near] } else { [near, far] }
    }
}

/// An interval with one root, and about the Bernstein coefficients on it.
pub struct Piece {
    interval: Interval,
    pub coefficients: Vec<Wide>,
}

impl Piece {
    /// About the x at which the quotient of the two factors t and 1 − t of its Bernstein form is `s`.
    pub fn at(&self, s: Wide) -> Wide {
        self.interval.at(s)
    }
}

/// The intervals with one root that may meet a range, as far as they are found.
pub struct Isolation {
    range: [f64; 2],
    /// What is left to examine, with the next on top. A half-line has no coefficients until its turn.
    open: Vec<(Interval, Option<Bernstein>)>,
    /// Open intervals inside those that are found.
    found: Vec<[Wide; 2]>,
    scale: Wide,
    restarts: u32,
    has_failed: bool,
}

/// The most changes of sign that there can be, where 0 stands for a sign that is not known.
fn most_changes(values: &[Wide]) -> u64 {
    let may_differ = |pair: &&[Wide]| !(pair[0].parts().0 * pair[1].parts().0 > 0.0);
    values.windows(2).filter(may_differ).count() as u64
}

/// The least and the largest exponent of those that are not 0.
fn exponents(values: &[Wide]) -> [i64; 2] {
    let exponents =
        values.iter().map(|value| value.parts()).filter(|(mantissa, _)| *mantissa != 0.0);
    exponents
        .fold([i64::MAX, i64::MIN], |[least, largest], (_, it)| [least.min(it), largest.max(it)])
}

impl Isolation {
    /// It is `None` unless the problem is a real list with other roots than 0.
    pub fn new(problem: &Problem, range: [f64; 2]) -> Option<Self> {
        let terms = problem.coefficients().filter(|list| list.is_real())?.rounded_terms();
        let [(_, first), .., (degree, last)] = &terms[..] else { return None };
        // Half of the first interval then lies on each side of the mean size of the roots.
        let twos = ((first.re / last.re).log2() / *degree as f64).floor() as i64;
        let (open, found, scale) = (Vec::new(), Vec::new(), Wide::new(SCALE_MANTISSA, twos));
        let mut isolation = Self { range, open, found, scale, restarts: 0, has_failed: false };
        isolation.start();
        Some(isolation)
    }

    fn start(&mut self) {
        self.open = [self.scale, -self.scale]
            .map(|scale| (Interval { scale, place: 0, depth: 0 }, None))
            .into();
        self.found.clear();
    }

    /// How many intervals are found. That falls to 0 if it has to start again.
    pub fn count(&self) -> usize {
        self.found.len()
    }

    /// The range and the intervals, once every root in the range but 0 is in the disk on one of them.
    pub(super) fn result(&self) -> Option<([f64; 2], &[[Wide; 2]])> {
        (self.open.is_empty() && !self.has_failed).then_some((self.range, &self.found))
    }

    fn guard_bits(&self, changes: u64) -> u64 {
        (GUARD_BITS + BITS_PER_CHANGE * changes) << self.restarts
    }

    /// The next interval with one root, from the lowest up, unless all are found. It stalls at a multiple root. The problem must be
    /// the one that it was made for. If that has spent its budget, a later call goes on from there.
    pub fn next(&mut self, problem: &Problem) -> Result<Option<Piece>, Halt> {
        // A limit may stop it in the middle of a split.
        let had_failed = std::mem::replace(&mut self.has_failed, true);
        let outcome =
            if had_failed { Err(StopReason::Stalled.into()) } else { self.examine(problem) };
        self.has_failed = !matches!(outcome, Ok(_) | Err(Halt::OverBudget));
        outcome
    }

    /// An interval stays open until it is dealt with.
    fn examine(&mut self, problem: &Problem) -> Result<Option<Piece>, Halt> {
        // Each pass closes an interval, halves one that is not too deep, or uses up a restart.
        while let Some(&(interval, ref coefficients)) = self.open.last() {
            let ([low, high], top) = (interval.ends(false), self.open.len() - 1);
            if high < self.range[0].into() || low > self.range[1].into() {
                self.open.pop();
                continue;
            }
            let Some(coefficients) = coefficients else {
                let Some(made) = self.half_line(problem, interval.scale)? else {
                    return Err(StopReason::Stalled.into());
                };
                self.open[top].1 = Some(made);
                continue;
            };
            let values = coefficients.values();
            let (changes, is_known) = (most_changes(&values), |value: &Wide| *value != 0.0.into());
            if !(is_known(&values[0]) && is_known(&values[values.len() - 1])) {
                if self.restarts == MAX_RESTARTS {
                    return Err(StopReason::Stalled.into());
                }
                self.restarts += 1;
                self.start();
            } else if changes <= 1 {
                self.open.pop();
                if changes == 1 {
                    self.found.push(interval.ends(true));
                    return Ok(Some(Piece { interval, coefficients: values }));
                }
            } else if interval.depth == MAX_DEPTH {
                return Err(StopReason::Stalled.into());
            } else {
                let lowest = exponents(&values)[0] - self.guard_bits(changes) as i64;
                self.halve(problem, lowest)?;
            }
        }
        Ok(None)
    }

    fn half_line(&self, problem: &Problem, scale: Wide) -> Result<Option<Bernstein>, Halt> {
        let bits_for = |values: &[Wide]| {
            let [least, largest] = exponents(values);
            let bits = (largest - least) as u64 + self.guard_bits(most_changes(values));
            problem
                .meter
                .spend(values.len() as u64 * (1000 + bits.saturating_mul(bits.isqrt()) / 256))
                .map(|()| bits)
        };
        problem
            .coefficients()
            .map_or(Ok(None), |list| Bernstein::of_half_line(list, scale, bits_for))
    }

    /// Replaces the top interval by its halves, which keep the bits from two to the power `lowest` on.
    fn halve(&mut self, problem: &Problem, lowest: i64) -> Result<(), Halt> {
        if let Some((_, Some(coefficients))) = self.open.last_mut() {
            coefficients.shorten(lowest);
            problem.meter.spend(split_work(coefficients.degree(), coefficients.bits()))?;
        }
        if let Some((Interval { scale, place, depth }, Some(coefficients))) = self.open.pop() {
            let [near, far] = coefficients.halves(problem.backend);
            let half = |offset, half| {
                (Interval { scale, place: 2 * place + offset, depth: depth + 1 }, Some(half))
            };
            self.open.extend(if scale < 0.0.into() {
                [half(0, near), half(1, far)]
            } else {
                [half(1, far), half(0, near)]
            });
        }
        Ok(())
    }
}
