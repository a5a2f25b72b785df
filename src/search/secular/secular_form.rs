//! Aberth's iteration in `f64` for a polynomial that needs much more precision.
//!
//! With distinct points b_j and the corrections W_j = p(b_j)/(a_d·Π(b_j − b_k)), Lagrange's formula
//! gives p(z) = a_d·Π(z − b_j)·(1 + Σ W_j/(z − b_j)). This secular form is well-conditioned where
//! the points are near the roots, whatever the coefficients are. So one precise value for each point
//! pays for many cheap rounds (Fortune, 2002; Bini and Robol, 2014).
//!
//! The points move in frames, each with its own origin and unit, so that `f64` serves at any scale
//! and inside any cluster.

use crate::arithmetic::{
    Algebra, ComplexOps, Dual, Lanes, ROUNDOFF, Size, Wide, narrowed, power_of_two, widened,
};
use crate::enclosure::{ExactPoint, Sample, Separation};
use crate::search::aberth::{self, Sampler};
use crate::support::{Halt, Resources, sort_indices};
use num_complex::{Complex, Complex64};
use std::collections::BTreeMap;

/// A point moves in a frame only if its coordinate is at most this many times its gap.
const RESOLUTION: f64 = power_of_two(24);
/// The frames about 0 each take this many binades.
const BAND: i64 = 256;
/// A point beyond this coordinate only adds a constant.
const FAR: f64 = power_of_two(250);
/// The most rounds before the corrections are computed afresh.
const MAX_ROUNDS: usize = 48;

/// The secular function in the coordinates of a frame, up to a factor.
struct Secular {
    constant: Complex64,
    /// Each point, its correction, and the taxicab norm of that.
    poles: Vec<(Complex64, Complex64, f64)>,
}

impl Sampler for Secular {
    #[inline(always)]
    fn sample<L: Lanes>(&self, z: Complex<L>) -> Sample<L> {
        let zero = z.lift(Complex64::ZERO);
        let (mut value, mut descent, mut pull) = (z.lift(self.constant), zero, zero);
        let mut sum = z.re.splat(self.constant.l1_norm());
        for &(pole, correction, size) in &self.poles {
            let inverse = z.minus(&z.lift(pole)).reciprocal();
            let term = inverse.times(&z.lift(correction));
            (value, pull) = (value.plus(&term), pull.plus(&inverse));
            descent = term.times_plus(&inverse, &descent);
            sum = inverse.taxicab().multiply_add(sum.splat(size), sum);
        }
        let slope = value.times_plus(&pull, &descent.negated());
        Sample { p: Dual { value, slope }, noise: sum.by(8.0 * ROUNDOFF) }
    }
}

struct LocalFrame {
    /// The point at the origin, unless that is 0.
    origin: Option<usize>,
    /// A power of two.
    unit: Wide,
    moving: Vec<usize>,
}

/// The points of a polynomial, and what is known at them.
pub struct Interpolation<'a> {
    pub nodes: &'a [ExactPoint],
    pub separations: &'a [Separation],
    pub corrections: &'a [Complex<Wide>],
}

impl Interpolation<'_> {
    /// The points, after those at the indices `moving` have gone as far as this form can take them.
    pub fn improve(&self, moving: &[usize], resources: Resources) -> Result<Vec<ExactPoint>, Halt> {
        let mut nodes = self.nodes.to_vec();
        for frame in self.frames(moving) {
            self.improve_in(&frame, &mut nodes, resources)?;
        }
        Ok(nodes)
    }

    fn frames(&self, moving: &[usize]) -> Vec<LocalFrame> {
        let gap = |index: usize| self.separations[index].gap;
        let (mut bands, mut crowded) = (BTreeMap::<i64, Vec<usize>>::new(), Vec::new());
        for &index in moving {
            let size = self.nodes[index].size();
            if size <= gap(index).by(RESOLUTION) {
                bands.entry((size.parts().1 + BAND / 2).div_euclid(BAND)).or_default().push(index);
            } else {
                crowded.push(index);
            }
        }
        let about_zero =
            |(band, moving)| LocalFrame { origin: None, unit: Wide::new(1.0, band * BAND), moving };
        let mut frames: Vec<_> = bands.into_iter().map(about_zero).collect();
        sort_indices(&mut crowded, &|a, b| gap(a).parts().1.cmp(&gap(b).parts().1));
        // Each frame takes at least the point at its origin.
        while let Some(&origin) = crowded.first() {
            let belongs = |index: &mut usize| {
                let distance = self.nodes[*index].distance(&self.nodes[origin]);
                *index == origin
                    || distance <= gap(*index).by(RESOLUTION / 16.0).at_most(gap(origin).by(1e30))
            };
            let unit = Wide::new(1.0, gap(origin).parts().1);
            frames.push(LocalFrame {
                origin: Some(origin),
                unit,
                moving: crowded.extract_if(.., belongs).collect(),
            });
        }
        frames
    }

    fn coordinate(&self, frame: &LocalFrame, node: &ExactPoint) -> Complex<Wide> {
        let offset = frame.origin.map_or(node.shadow(), |origin| node.minus(&self.nodes[origin]));
        offset.scaled(frame.unit.inverse_binade())
    }

    fn secular(&self, frame: &LocalFrame) -> Secular {
        let (mut constant, mut poles) = (widened(Complex64::ONE), Vec::new());
        for (node, correction) in self.nodes.iter().zip(self.corrections) {
            let (pole, correction) =
                (self.coordinate(frame, node), correction.scaled(frame.unit.inverse_binade()));
            if pole.taxicab() < FAR.into() {
                poles.push((narrowed(&pole), correction));
            } else {
                constant = constant.minus(&correction.over(&pole));
            }
        }
        let sizes = poles.iter().map(|(_, correction)| correction.taxicab().by(1.0 / FAR));
        let scale = sizes.fold(constant.taxicab(), Size::at_least).inverse_binade();
        let pole = |(pole, correction): (Complex64, Complex<Wide>)| {
            let correction = narrowed(&correction.scaled(scale));
            (pole, correction, correction.l1_norm())
        };
        Secular {
            constant: narrowed(&constant.scaled(scale)),
            poles: poles.into_iter().map(pole).collect(),
        }
    }

    fn improve_in(
        &self,
        frame: &LocalFrame,
        nodes: &mut [ExactPoint],
        resources: Resources,
    ) -> Result<(), Halt> {
        let place = |node: &ExactPoint| narrowed(&self.coordinate(frame, node));
        let mut is_moving = vec![false; nodes.len()];
        // A point starts a little off its own pole, and in a direction that breaks any symmetry.
        let start = |&index: &usize| {
            is_moving[index] = true;
            let reach =
                self.corrections[index].taxicab().at_most(self.separations[index].gap) / frame.unit;
            let z = place(&nodes[index]);
            z + Complex64::from_polar(
                (reach.to_f64() / 16.0)
                    .max(4.0 * ROUNDOFF * z.l1_norm())
                    .max(1e-30 * f64::from(frame.origin.is_some())),
                1.0 + index as f64,
            )
        };
        let starts: Vec<_> = frame.moving.iter().map(start).collect();
        let others = nodes
            .iter()
            .zip(is_moving)
            .filter(|(_, is_moving)| !is_moving)
            .map(|(node, _)| place(node));
        let mut points: Vec<_> =
            starts.iter().copied().chain(others.filter(|z| z.l1_norm() < FAR)).collect();
        aberth::iterate(resources, &self.secular(frame), &mut points, starts.len(), MAX_ROUNDS)?;

        for ((&index, start), end) in frame.moving.iter().zip(starts).zip(points) {
            if end == start || end == Complex64::ZERO {
                continue;
            }
            let offset = widened(end).scaled(frame.unit);
            nodes[index] = match frame.origin {
                None => ExactPoint::near(offset),
                Some(origin) => self.nodes[origin]
                    .moved(&offset, offset.taxicab().at_least(frame.unit).by(ROUNDOFF)),
            };
        }
        Ok(())
    }
}
