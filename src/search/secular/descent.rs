//! Follows clusters within clusters down to the innermost.
//!
//! Seen from the middle of a nest of clusters, all the inner ones are a blur, so each would take a restart of
//! its own. Seen from the innermost, the Taylor coefficients show the size of every level at once. Schröder's
//! method, which is Newton's on p/p′, leads there. It converges to a multiple root as fast as to a simple one,
//! and a step takes only three Taylor coefficients.

use crate::arithmetic::{
    Algebra, Ball, BigFloat, ComplexOps, Precision, Size, Wide, narrowed, power_of_two, to_wide,
};
use crate::enclosure::ExactPoint;
use crate::support::Halt;
use num_complex::Complex;

/// Steps are computed to this relative accuracy, so each can go this much deeper than the last.
const ACCURACY: f64 = power_of_two(-40);
/// There are fewer levels than roots, and this many steps pass one that is up to 200 bits deep. A deeper one is
/// left to the next restart, which doubles the digits in each step.
const STEPS_PER_ROOT: usize = 8;
/// What looks like a root of lower multiplicity than this is a simple root, or no root at all.
const LEAST_MULTIPLICITY: f64 = 1.5;

/// The Taylor coefficients at a point up to an order, in some precision.
pub(super) type Expand<'a> =
    dyn FnMut(&Complex<BigFloat>, usize, Precision) -> Result<Vec<Ball<BigFloat>>, Halt> + 'a;

/// A point among some roots, and the precision that shows how the nearest of them lie.
pub(super) struct Descent {
    pub point: ExactPoint,
    pub precision: Precision,
    /// The length of the last step, or at first a length that no step may reach.
    pub length: Wide,
}

impl Descent {
    /// Steps on while the nearest of `count` roots look like one multiple root. `terms` are the Taylor
    /// coefficients at the point, at least three.
    pub fn run(
        mut self,
        terms: &[Ball<BigFloat>],
        (count, limit): (usize, Precision),
        expand: &mut Expand,
    ) -> Result<Self, Halt> {
        // A value that is noise in a cluster that is not blurred is the sign of a tighter one.
        let mut terms = if is_signal(&terms[0]) {
            terms[..3].to_vec()
        } else {
            self.clear_terms(limit, expand)?
        };
        for _ in 0..STEPS_PER_ROOT * count {
            let Some(step) = step(&terms, count).filter(|step| step.taxicab() < self.length) else {
                break;
            };
            self.length = step.taxicab();
            self.point = self.point.moved(&step.negated(), self.length.by(ACCURACY));
            terms = self.clear_terms(limit, expand)?;
        }
        Ok(self)
    }

    /// Three Taylor coefficients at the point, in as much more precision as they need.
    fn clear_terms(
        &mut self,
        limit: Precision,
        expand: &mut Expand,
    ) -> Result<Vec<Ball<BigFloat>>, Halt> {
        // The precision grows by a quarter in each pass.
        loop {
            let terms = expand(&self.point.big(), 2, self.precision)?;
            if are_clear(&terms) || self.precision >= limit {
                return Ok(terms);
            }
            self.precision = self.precision.plus(self.precision.bits() / 4).min(limit);
        }
    }
}

fn is_signal(term: &Ball<BigFloat>) -> bool {
    term.radius.by(16.0) < term.center.taxicab()
}

fn is_accurate(term: &Ball<BigFloat>) -> bool {
    term.radius < term.center.taxicab().by(ACCURACY)
}

/// Whether the value is accurate, or else the point is on a simple root, where no precision would make it so.
fn are_clear(terms: &[Ball<BigFloat>]) -> bool {
    let [value, slope, bend] = [0, 1, 2].map(|order| terms[order].modulus_above());
    is_accurate(&terms[0]) || (is_accurate(&terms[1]) && (value * bend).by(16.0) < slope * slope)
}

/// Schröder's step, if the terms are like those near one root whose multiplicity is from 2 to `count`.
fn step(terms: &[Ball<BigFloat>], count: usize) -> Option<Complex<Wide>> {
    let [value, slope, bend] = [0, 1, 2].map(|order| to_wide(&terms[order].center));
    let square = slope.times(&slope);
    let divisor = square.minus(&value.times(&bend).doubled());
    let multiplicity = narrowed(&square.over(&divisor));
    let is_likely = (LEAST_MULTIPLICITY..count as f64 + 1.0).contains(&multiplicity.re)
        && 2.0 * multiplicity.im.abs() < multiplicity.re;
    (is_likely && is_signal(&terms[0])).then(|| value.times(&slope).over(&divisor))
}
