//! The value of a rational function at a root. It is in any ball that holds the values on the root's disk.

use crate::arithmetic::{Ball, BigFloat, ComplexOps, Precision, Scalar, Size, Wide};
use crate::enclosure::Program;

/// A plain ball will do if it has lost no more than this factor against the disk.
const TOLERATED_LOSS: f64 = 1024.0;

/// A ball that holds `top`/`bottom` on all of a disk, unless none is finite, as where `bottom` may be 0.
pub fn value_on<T: Scalar>(
    top: &Program,
    bottom: Option<&Program>,
    disk: &Ball<T>,
) -> Option<Ball<T>> {
    let plain = quotient(top, bottom, |p| p.plain_range(disk));
    let size = |ball: &Ball<T>| -> Wide { ball.center.taxicab().into() };
    let blur = disk.radius.into() + disk.center.re.roundoff().into() * size(disk);
    if plain.is_finite()
        && plain.radius.into() * size(disk) <= (blur * size(&plain)).by(TOLERATED_LOSS)
    {
        return Some(plain);
    }
    let tight: Ball<BigFloat> = quotient(top, bottom, |p| p.tight_range(disk));
    let balls = [plain, tight.converted(Precision::of(&disk.center))];
    balls.into_iter().filter(Ball::is_finite).reduce(|a, b| if b.radius < a.radius { b } else { a })
}

fn quotient<T: Scalar>(
    top: &Program,
    bottom: Option<&Program>,
    range: impl Fn(&Program) -> Ball<T>,
) -> Ball<T> {
    bottom.into_iter().fold(range(top), |value, bottom| value.over(&range(bottom)))
}
