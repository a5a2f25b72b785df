//! Takes a well-isolated root to any accuracy, by the secant method at growing precision.
//!
//! That needs no derivative, costs less than Newton's method, and its last value serves the proof.

use crate::arithmetic::{
    Algebra, BigFloat, ComplexOps, Precision, Size, Wide, converted, to_big, to_wide,
};
use crate::enclosure::{ExactPoint, PointValue};
use crate::support::Halt;
use num_complex::Complex;

/// The digits grow by a factor of 1.6 in each step, so this is ample for any precision.
const MAX_STEPS: usize = 64;

/// What is known near one root.
pub struct Secant {
    pub node: ExactPoint,
    /// p′ near the root, roughly.
    pub slope: Complex<Wide>,
    /// A bound on the distance to the root, which is small against `gap`.
    pub error: Wide,
    /// About the distance to the next root.
    pub gap: Wide,
}

impl Secant {
    /// The value at a point within `aim` of the root, or as near as `evaluate` allows. That encloses p at
    /// a point to about a given tolerance.
    pub fn converge(
        self,
        aim: Wide,
        evaluate: &dyn Fn(&ExactPoint, Wide) -> Result<PointValue, Halt>,
    ) -> Result<PointValue, Halt> {
        let Self { mut node, slope, mut error, gap } = self;
        let steepness = slope.modulus_above();
        let mut last: Option<(Complex<BigFloat>, Complex<BigFloat>, Wide)> = None;
        for _ in 0..MAX_STEPS {
            // This value has to serve two steps, and the second ends about error²/gap from the root.
            let tolerance = (error * error / gap).by(1e-3).at_least(aim.by(0.125));
            let evaluated = evaluate(&node, tolerance * steepness)?;
            let p = evaluated.ball();
            let (distance, noise) = (p.modulus_above() / steepness, p.radius / steepness);
            let is_noise = distance <= noise.by(8.0);
            // The last test ends a run that has met the limit on precision, or has gone astray.
            if distance <= aim || !(distance < gap) || (is_noise && noise > tolerance.by(4.0)) {
                return Ok(evaluated);
            }
            if is_noise {
                error = distance;
                continue;
            }
            let z = node.big();
            let precision =
                Precision::new(((distance / noise.at_least(tolerance)).log2() + 64.0) as u32);
            let (step, last_length) = match last {
                Some((last_z, last_p, length)) => {
                    (step([&z, &last_z], [&p.center, &last_p], precision), length)
                }
                None => (to_big(&to_wide(&p.center).over(&slope)), error.at_least(gap.by(1e-9))),
            };
            let length = step.taxicab();
            if !length.is_finite() {
                return Ok(evaluated);
            }
            error = (length * last_length / gap).at_least(noise);
            node = ExactPoint::sum(
                &z,
                &step.negated(),
                error.by(1e-3).at_least(aim.by(0.125)).at_most(length.by(0.01)),
            );
            last = Some((z, p.center.clone(), length));
        }
        evaluate(&node, aim * steepness)
    }
}

/// The step of the secant method from the first of two points, given the values at both.
fn step(
    points: [&Complex<BigFloat>; 2],
    values: [&Complex<BigFloat>; 2],
    precision: Precision,
) -> Complex<BigFloat> {
    let rounded = |x: &Complex<BigFloat>| converted::<_, BigFloat>(x, precision);
    let z = converted::<_, BigFloat>(points[0], precision.max(Precision::of(points[0])));
    let (run, value) = (rounded(&z.minus(points[1])), rounded(values[0]));
    value.times(&run).over(&value.minus(&rounded(values[1])))
}
