//! Takes a well-isolated root to any accuracy, by the secant method at growing precision.
//!
//! That needs no derivative, costs less than Newton's method, and its last value serves the proof.

use crate::answer::StopReason;
use crate::polynomial::Node;
use crate::ring::{Algebra, Ball, ComplexOps, converted, to_big, to_wide};
use crate::scalar::{BigFloat, Scalar, Size, Wide};
use num_complex::Complex;

/// The digits grow by a factor of 1.6 in each step, so this is ample for any precision.
const MAX_STEPS: usize = 64;

/// What is known near one root.
pub struct Secant {
    pub node: Node,
    /// p′ near the root, roughly.
    pub slope: Complex<Wide>,
    /// A bound on the distance to the root, which is small against `gap`.
    pub error: Wide,
    /// About the distance to the next root.
    pub gap: Wide,
}

impl Secant {
    /// What `evaluate` made of a point within `aim` of the root, or as near as it allows. It
    /// encloses p at a point to about a given tolerance. Its result is opaque here, so that the
    /// search cannot pair a value with the wrong point.
    pub fn converge<E: AsRef<Ball<BigFloat>>>(
        self,
        aim: Wide,
        evaluate: impl Fn(&Node, Wide) -> Result<E, StopReason>,
    ) -> Result<E, StopReason> {
        let Self { mut node, slope, mut error, gap } = self;
        let steepness = slope.modulus_above();
        let mut last: Option<(Complex<BigFloat>, Complex<BigFloat>, Wide)> = None;
        for _ in 0..MAX_STEPS {
            // This value has to serve two steps, and the second ends about error²/gap from the root.
            let tolerance = (error * error / gap).by(1e-3).at_least(aim.by(0.125));
            let evaluated = evaluate(&node, tolerance * steepness)?;
            let p = evaluated.as_ref();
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
            let bits = ((distance / noise.at_least(tolerance)).log2() + 64.0) as u32;
            let (step, last_length) = match last {
                Some((last_z, last_p, length)) => {
                    let at_bits = |x: &Complex<BigFloat>| converted::<_, BigFloat>(x, bits);
                    let run = at_bits(
                        &converted::<_, BigFloat>(
                            &z,
                            bits.max(z.re.precision()).max(z.im.precision()),
                        )
                        .minus(&last_z),
                    );
                    (
                        at_bits(&p.center)
                            .times(&run)
                            .over(&at_bits(&p.center).minus(&at_bits(&last_p))),
                        length,
                    )
                }
                None => {
                    (to_big(&to_wide(&p.center).over(&slope), 53), error.at_least(gap.by(1e-9)))
                }
            };
            let length = step.taxicab();
            if !length.is_finite() {
                return Ok(evaluated);
            }
            error = (length * last_length / gap).at_least(noise);
            node = Node::sum(
                &z,
                &step.negated(),
                error.by(1e-3).at_least(aim.by(0.125)).at_most(length.by(0.01)),
            );
            last = Some((z, p.center.clone(), length));
        }
        evaluate(&node, aim * steepness)
    }
}
