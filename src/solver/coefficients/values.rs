//! Values of a polynomial to an absolute tolerance, each in the precision that this takes.

use super::Means;
use crate::answer::StopReason;
use crate::polynomial::{Node, Polygon, Polynomial, Precise};
use crate::ring::{Ball, ComplexOps, to_wide};
use crate::scalar::{BigFloat, ROUNDOFF, Size, Wide};
use std::borrow::Cow;

/// A ball that holds p at a point.
#[derive(Clone, Copy)]
pub(super) struct Value {
    pub ball: Ball<Wide>,
    /// The precision that it took.
    pub bits: u32,
}

impl Value {
    /// The ball that holds every number.
    pub fn unknown() -> Self {
        let ball = Ball::point(crate::ring::widened(0.0.into()));
        Self { ball: Ball { radius: f64::INFINITY.into(), ..ball }, bits: 0 }
    }

    pub fn new(ball: &Ball<BigFloat>, bits: u32) -> Self {
        let center = to_wide(&ball.center);
        let radius = (ball.radius + center.taxicab().by(ROUNDOFF)).rounded_up();
        Self { ball: Ball { center, radius }, bits }
    }

    pub fn is_noise(&self) -> bool {
        !(self.ball.radius.by(4.0) < self.ball.center.taxicab())
    }
}

/// A point, and a ball that holds p there.
pub(super) struct Evaluated {
    pub node: Node,
    pub ball: Ball<BigFloat>,
}

impl AsRef<Ball<BigFloat>> for Evaluated {
    fn as_ref(&self) -> &Ball<BigFloat> {
        &self.ball
    }
}

/// A polynomial whose coefficients are rounded as finely as has been needed so far.
pub(super) struct Evaluator<'a> {
    polynomial: Cow<'a, Polynomial>,
    polygon: Polygon,
    precise: Option<Precise>,
    means: Means<'a>,
    pub highest_precision: u32,
}

impl<'a> Evaluator<'a> {
    pub fn new(polynomial: Cow<'a, Polynomial>, polygon: Polygon, means: Means<'a>) -> Self {
        Self { polynomial, polygon, precise: None, means, highest_precision: 53 }
    }

    fn degree(&self) -> u64 {
        self.polynomial.degree() - self.polynomial.zero_order()
    }

    /// log₂ of what the roundoff is multiplied by in the error of p at `node`.
    fn log_condition(&self, node: &Node) -> f64 {
        self.polygon.largest_term(node.shadow().modulus_above().log2())
            + (self.degree() as f64).log2()
            + 5.0
    }

    /// The precision that gives p at `node` within `tolerance`, or else the limit.
    pub fn bits_for(&self, node: &Node, tolerance: Wide) -> u32 {
        ((self.log_condition(node) - tolerance.log2()) as u32)
            .clamp(53, self.means.settings.max_bits)
    }

    /// Makes evaluation in `bits` bits possible.
    pub fn prepare(&mut self, bits: u32) -> Result<&Precise, StopReason> {
        self.highest_precision = self.highest_precision.max(bits);
        let kept = self.precise.take().filter(|precise| precise.bits() >= bits);
        if kept.is_none() {
            let fits = self.means.settings.budget.check(self.degree(), self.degree(), 2 * bits);
            fits.map_err(|_| StopReason::MemoryLimit)?;
        }
        Ok(self
            .precise
            .insert(kept.unwrap_or_else(|| Precise::new(&self.polynomial, bits + bits / 2 + 64))))
    }

    /// p at `node`, within `tolerance` if the precision that was prepared allows it.
    pub fn value(&self, node: &Node, tolerance: Wide) -> Result<Ball<BigFloat>, StopReason> {
        self.means.aberth.meter.charge(1)?;
        let precise = self.precise.as_ref().ok_or(StopReason::Stalled)?;
        let bits = self.bits_for(node, tolerance).min(self.highest_precision);
        let reachable = Wide::from_log2(self.log_condition(node) - f64::from(bits) - 1.0);
        Ok(precise.value(&node.big(), tolerance.at_least(reachable), bits))
    }

    /// How many evaluations in `bits` bits are worth a task of their own.
    pub fn task_size(&self, bits: u32) -> usize {
        1 + (1 << 18) / (self.degree() as usize * bits as usize).max(1)
    }
}
