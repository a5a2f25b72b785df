//! A disk about two real points at which a real polynomial has different signs.

use crate::arithmetic::{Ball, BigFloat, Precision, Real, Size, Wide, converted};
use crate::enclosure::{Factor, PointValue, Problem};
use crate::proof::ProvedDisk;

/// A disk on the real axis that holds a real root, if the values of the whole factor of a real list show one.
pub fn prove_sign_change(
    problem: &Problem,
    factor: &Factor,
    ends: [&PointValue; 2],
) -> Option<ProvedDisk<BigFloat>> {
    let zero = Wide::from(0.0);
    let is_below_zero = |end: &PointValue| {
        let (Ball { center, radius }, is_real) = (end.ball(), end.point().big().im.size() == zero);
        let is_known = is_real
            && end.is_of(factor.facts(), end.point())
            && center.re.size().rounded_down() > *radius;
        is_known.then(|| center.re.signed_size() < zero)
    };
    let [a, b] = ends.map(|end| end.point().big());
    let precision = Precision::of(&a).max(Precision::of(&b)).plus(u64::BITS);
    let mut center = converted::<_, BigFloat>(&a, precision);
    // Any center will do, and the secant gives the best.
    let [at_a, at_b] = ends.map(|end| end.ball().center.re.size());
    let share = BigFloat::from_wide(at_a / (at_a + at_b), 0);
    center.re = b.re.minus(&center.re).times_plus(&share, &center.re);
    let radius = center.re.minus(&a.re).size().at_least(center.re.minus(&b.re).size());
    let radius = (radius + center.re.underflow()).rounded_up();
    let has_root =
        problem.coefficients()?.is_real() && is_below_zero(ends[0])? != is_below_zero(ends[1])?;
    (has_root && radius.is_finite()).then(|| ProvedDisk::about_one_root(Ball { center, radius }, 1))
}
