//! Covers the moduli at which roots may lie with rings of charts.
//!
//! All is judged by the Newton polygon, in natural logarithms. The *weight* of a power at some modulus is
//! the logarithm of its term over the largest. A chart can reach the farther, the fewer powers have weight.

use crate::arithmetic::Wide;
use crate::enclosure::charts::{DenseFactor, GRAIN, MAX_LOG_CENTER, REACHES};
use std::f64::consts::{LN_2, PI, TAU};
use std::ops::Range;

/// The orders of a chart in `f64`. With more, rounding errors grow too fast towards its edge.
pub const PLAIN_ORDERS: usize = 32;
/// The corners of a cell are this far out in its chart.
const CORNER: f64 = 0.95;
/// The half-angle of a cell is between half of this and this, times its half-diagonal. At both ends the
/// cell has four fifths of the area of a square.
const WIDEST: f64 = 0.894;
/// The weights are sampled at so many powers on each side of the largest term.
const SAMPLES: u32 = 16;
/// The terms outside the band are below the tolerance by this factor, since there are many.
const BAND_MARGIN: f64 = 1e-4;
/// The error of a model may be this share of what the accuracy of its roots seems to allow.
const ERROR_SHARE: f64 = 0.05;
/// No precision that charts can have takes more orders.
const MOST_ORDERS: usize = 1 << 14;
/// A modulus has no root if the other terms add up to less than this share of the largest.
const DOMINANCE: f64 = 0.9;
/// Terms of less weight than this do not count for that.
const DOMINANCE_DEPTH: f64 = 20.0;

/// A ring of equal *cells*, which are rectangles in log z. Each lies inside the chart about its middle.
#[derive(Clone, Copy, Debug)]
pub struct Ring {
    pub log_radius: f64,
    pub half_width: f64,
    /// The number of cells: a power of two.
    pub cells: usize,
    pub reach: f64,
    pub pivot: usize,
    /// The error of a model in `f64` that the reach was chosen for, relative to the largest term.
    pub tolerance: f64,
}

/// The Newton polygon of a factor, seen from one modulus.
struct Weights<'a> {
    /// Powers, and log₂ of the sizes of their coefficients.
    vertices: &'a [(f64, f64)],
    log_radius: f64,
    /// The vertex of the largest term.
    top: (f64, f64),
}

impl<'a> Weights<'a> {
    fn new(factor: &'a DenseFactor, log_radius: f64) -> Self {
        let polygon = factor.polygon();
        Self { vertices: polygon.vertices(), log_radius, top: polygon.top(log_radius / LN_2) }
    }

    fn of_term(&self, power: f64, log_size: f64) -> f64 {
        (log_size - self.top.1) * LN_2 + (power - self.top.0) * self.log_radius
    }

    fn at(&self, power: f64) -> f64 {
        let after = self.vertices.partition_point(|vertex| vertex.0 < power).max(1);
        let ((x0, y0), (x1, y1)) = (self.vertices[after - 1], self.vertices[after]);
        self.of_term(power, y0 + (y1 - y0) * (power - x0) / (x1 - x0))
    }

    /// The powers whose weight is above −`depth`, if it gains `growth` for each step from the `pivot`.
    fn band(&self, depth: f64, (pivot, growth): (usize, f64)) -> Range<usize> {
        let is_inside = |j: usize| self.at(j as f64) + growth * j.abs_diff(pivot) as f64 > -depth;
        let last_inside = |mut inside: usize, mut outside: usize| {
            if is_inside(outside) {
                return outside;
            }
            while inside.abs_diff(outside) > 1 {
                let middle = inside.midpoint(outside);
                *(if is_inside(middle) { &mut inside } else { &mut outside }) = middle;
            }
            inside
        };
        let degree = self.vertices[self.vertices.len() - 1].0 as usize;
        last_inside(pivot, 0)..last_inside(pivot, degree) + 1
    }

    /// Powers that are spread over those of weight above −`depth`, with their weights and their spacing.
    fn samples(&self, depth: f64) -> Vec<(f64, f64, f64)> {
        let band = self.band(depth, (self.top.0 as usize, 0.0));
        let side = |end: usize| {
            let step = (end as f64 - self.top.0) / f64::from(SAMPLES);
            (0..=SAMPLES).map(move |k| {
                let (power, share) =
                    (self.top.0 + step * f64::from(k), if k == 0 { 0.5 } else { 1.0 });
                (power, self.at(power), share * step.abs() + f64::EPSILON)
            })
        };
        side(band.start).chain(side(band.end - 1)).collect()
    }
}

/// The largest reach at which no sampled term has a Taylor coefficient of that order above exp(`log_tolerance`).
fn reach_for(samples: &[(f64, f64, f64)], pivot: usize, orders: usize, log_tolerance: f64) -> f64 {
    let orders = orders as f64;
    // Stirling's series.
    let log_factorial =
        orders * (orders.ln() - 1.0) + 0.5 * (TAU * orders).ln() + 1.0 / (12.0 * orders);
    // The factors of binomial(n, t) are on average at most |n| + t/2.
    let reach = |&(power, weight, _): &(f64, f64, f64)| {
        ((log_tolerance + log_factorial - weight) / orders).exp()
            / ((power - pivot as f64).abs() + orders / 2.0)
    };
    samples.iter().map(reach).fold(f64::INFINITY, f64::min)
}

impl Ring {
    /// The ring about a modulus whose charts reach as far as they can, for roots of that relative `accuracy`.
    fn about(factor: &DenseFactor, log_radius: f64, accuracy: f64) -> Self {
        // The polygon is concave, so the weight that limits the reach is above minus the order.
        let samples = Weights::new(factor, log_radius).samples(PLAIN_ORDERS as f64);
        let sum = |term: &dyn Fn(f64) -> f64| {
            samples
                .iter()
                .map(|&(power, weight, share)| term(power) * weight.exp() * share)
                .sum::<f64>()
        };
        let pivot = (sum(&|power| power) / sum(&|_| 1.0)).round() as usize;
        // Errors add up over about 1/R terms, values only as its root, and a step in w is R times one in z.
        let guess = reach_for(&samples, pivot, PLAIN_ORDERS, accuracy.ln());
        let tolerance = (ERROR_SHARE * accuracy / guess.sqrt()).clamp(1e-15, 1e-10);
        let reach = reach_for(&samples, pivot, PLAIN_ORDERS, tolerance.ln());
        Self { log_radius, half_width: 0.0, cells: 0, reach, pivot, tolerance }.with_reach(reach)
    }

    fn with_reach(self, reach: f64) -> Self {
        let reach = reach.clamp(REACHES.start, 0.99 * REACHES.end);
        let diagonal = (CORNER * reach).ln_1p();
        let cells = ((PI / (WIDEST * diagonal)).ceil() as usize).next_power_of_two();
        let half_width = (diagonal * diagonal - (PI / cells as f64).powi(2)).sqrt();
        Self { half_width, cells, reach, ..self }
    }

    /// The widest ring whose inner edge is at that modulus.
    fn above(factor: &DenseFactor, edge: f64, accuracy: f64) -> Self {
        let mut ring = Self::about(factor, edge, accuracy);
        for attempt in 0..16 {
            let there = Self::about(factor, edge + ring.half_width, accuracy);
            // The first attempt knew only the edge, so the middle may allow more.
            if there.reach >= ring.reach && (attempt > 0 || there.reach < 1.1 * ring.reach) {
                return there.with_reach(ring.reach);
            }
            ring = there.with_reach(0.98 * there.reach);
        }
        Self::about(factor, edge, accuracy)
    }

    /// The two rings that have half its width and twice its cells, unless charts cannot be that small.
    pub fn halves(&self) -> Option<[Self; 2]> {
        let reach = ((CORNER * self.reach).ln_1p() / 2.0).exp_m1() / CORNER;
        let (half_width, cells) = (self.half_width / 2.0, self.cells.checked_mul(2)?);
        let half = |side: f64| Self {
            log_radius: self.log_radius + side * half_width,
            half_width,
            cells,
            reach,
            ..*self
        };
        REACHES.contains(&reach).then(|| [half(-1.0), half(1.0)])
    }

    /// The bits by which its models have to be better than in `f64`, for roots of that relative `accuracy`.
    pub fn gain_for(&self, accuracy: Wide) -> f64 {
        (self.tolerance * self.reach.sqrt() / ERROR_SHARE).log2() - accuracy.log2()
    }

    /// The orders, up to `most`, and the band for models that are so many bits better than those in `f64`.
    pub fn terms_for(&self, factor: &DenseFactor, gain: f64, most: usize) -> (usize, Range<usize>) {
        let (weights, most) = (Weights::new(factor, self.log_radius), most.min(MOST_ORDERS));
        let log_tolerance = self.tolerance.ln() - gain * LN_2;
        let is_enough = |&orders: &usize| {
            reach_for(&weights.samples(orders as f64), self.pivot, orders, log_tolerance)
                >= self.reach
        };
        let orders = match gain > 0.0 {
            true => (PLAIN_ORDERS..most).step_by(GRAIN).find(is_enough).unwrap_or(most),
            false => PLAIN_ORDERS,
        };
        let growth = -(-self.reach).ln_1p();
        (orders, weights.band(-BAND_MARGIN.ln() - log_tolerance, (self.pivot, growth)))
    }
}

/// Whether the term of that power outweighs all others together.
fn dominates(factor: &DenseFactor, power: usize, log_radius: f64) -> bool {
    let weights = Weights::new(factor, log_radius);
    let band = weights.band(DOMINANCE_DEPTH, (weights.top.0 as usize, 0.0));
    let (mut below, mut above) =
        (factor.log_sizes(band.start..power).rev(), factor.log_sizes(power + 1..band.end));
    let mut sum = if weights.top.0 as usize == power { 0.0 } else { 1.0 };
    // The nearest terms are the likeliest to settle it.
    while sum < DOMINANCE {
        let pair = [below.next(), above.next()];
        if pair == [None; 2] {
            return true;
        }
        sum += pair
            .iter()
            .flatten()
            .map(|&(j, size)| weights.of_term(j as f64, size).exp())
            .sum::<f64>();
    }
    false
}

/// Rings that hold all roots, from the inside out, for that relative `accuracy`. It is `None` if more than
/// `most` are needed, or if roots may be beyond the range of `f64`.
pub fn cover(factor: &DenseFactor, accuracy: f64, most: usize) -> Option<Vec<Ring>> {
    // No root is below half the smallest circle of the polygon, or above twice the largest.
    let circles = || factor.polygon().circles().map(|circle| circle.log_radius);
    let (least, largest) = (circles().next()? - 1.2, circles().last()? + 1.2);
    if least.abs().max(largest.abs()) > f64::from(MAX_LOG_CENTER - 2) {
        return None;
    }
    // No ring is wider than about half a binade, and each circle has roots that near.
    let gaps =
        circles().zip(circles().skip(1)).map(|(inner, outer)| (2.0 * (outer - inner)).min(1.0));
    if gaps.sum::<f64>() > most as f64 {
        return None;
    }
    let (mut edge, mut rings) = (least * LN_2, Vec::new());
    while edge < largest * LN_2 {
        let power = Weights::new(factor, edge).top.0 as usize;
        if dominates(factor, power, edge) {
            if power == factor.degree() {
                break;
            }
            // The sum of the other terms is convex, so there is no root between two such moduli.
            let mut stride = (largest - least) * LN_2;
            while stride * factor.degree() as f64 > 1.0 {
                stride /= 2.0;
                edge += if dominates(factor, power, edge + stride) { stride } else { 0.0 };
            }
        }
        let ring = Ring::above(factor, edge, accuracy);
        edge = ring.log_radius + ring.half_width;
        rings.push(ring);
        if rings.len() > most {
            return None;
        }
    }
    Some(rings)
}
