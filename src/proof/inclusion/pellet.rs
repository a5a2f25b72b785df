//! A disk that is proved to hold exactly k roots.
//!
//! Let a_j be the Taylor coefficients of p at c, and let p⁽ᵏ⁾/k! map D(c, R) into a ball with center
//! m and radius ρ < |m|. On that disk p(z) = Σ_{j<k} a_j·(z − c)^j + g·(z − c)^k, where g is a mean
//! of values of p⁽ᵏ⁾/k!, and so lies in the ball. If Σ_{j<k} |a_j|·r^(j−k) < |m| − ρ, then by
//! Rouché's theorem p has k roots in D(c, r), as m·(z − c)^k has. The sum falls as r grows, so no
//! other root is within R.

use super::rouche::ISOLATION;
use crate::arithmetic::{Ball, ComplexOps, ROUNDOFF, Size, Wide, is_finite};
use crate::enclosure::{Problem, Tier};
use crate::proof::ProvedDisk;
use crate::support::Halt;
use num_complex::Complex;

/// The disk of `radius` about `center`, if it can be proved to hold exactly `count` ≥ 1 roots, which
/// are as isolated as those of `prove_simple`.
pub fn prove_cluster<T: Tier>(
    problem: &Problem,
    center: &Complex<T>,
    radius: T::Size,
    count: usize,
) -> Result<Option<ProvedDisk<T>>, Halt> {
    let ball = Ball { center: center.clone(), radius };
    let around = Ball { center: center.clone(), radius: ball.reach().by(ISOLATION) };
    if !(count > 0
        && is_finite(center)
        && radius > 0.0.into()
        && around.radius < f64::INFINITY.into())
    {
        return Ok(None);
    }
    let Some(terms) = problem.taylor(Ball::point(center.clone()), count - 1)? else {
        return Ok(None);
    };
    let Some(top) = problem.taylor(around, count)?.and_then(|mut terms| terms.pop()) else {
        return Ok(None);
    };
    let least: Wide = (top.center.modulus_below() - top.radius).into();
    let sum = sum_above(terms.iter().map(|term| term.modulus_above().into()), radius.into());
    Ok((sum < least && least.is_finite()).then(|| ProvedDisk::new(ball, count as u64)))
}

/// An upper bound on Σ a_j·r^(j−k) over k sizes a_j.
pub fn sum_above(sizes: impl ExactSizeIterator<Item = Wide>, radius: Wide) -> Wide {
    // Each term is rounded twice in each step.
    let roundings = 1.0 + 4.0 * ROUNDOFF * sizes.len() as f64;
    sizes.fold(Wide::from(0.0), |sum, size| (sum + size) / radius).by(roundings).rounded_up()
}
