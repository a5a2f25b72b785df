//! The real roots of a short list of floats, proved without any allocation.
//!
//! A *zone* is a short closed interval. For each derivative q of p, from the quadratic one up to p itself, zones are
//! found outside which q has no root in the range. Between two zones of q′, q is monotonic. So it has a root there
//! exactly if its signs differ, and only one. Each sign is taken only from a value that exceeds its error bound.

use crate::arithmetic::{ROUNDOFF, power_of_two};

/// The most coefficients.
pub const MAX_SMALL: usize = 10;
/// Added to the size of each coefficient, it makes the bound on rounding cover underflow too.
const TINY: f64 = power_of_two(-960);
/// A zone in which a derivative may have a multiple root is widened by this share of its distance from 0, and by the
/// least width, so that the signs at its ends show.
const WIDENING: f64 = power_of_two(-16);
const LEAST_WIDTH: f64 = power_of_two(-64);

/// A search for the roots of one polynomial, of which nothing is trusted.
pub trait Guess: Default {
    /// About the root of q between two points with these values, and about the slope there.
    fn root<const K: usize>(
        &mut self,
        q: &[f64; K],
        points: [f64; 2],
        values: [f64; 2],
    ) -> (f64, f64);
}

/// Closed intervals in ascending order, which share at most their ends.
#[derive(Clone, Copy)]
pub struct Zones {
    ends: [[f64; 2]; MAX_SMALL],
    length: usize,
}

impl Zones {
    const NONE: Self = Self { ends: [[0.0; 2]; MAX_SMALL], length: 0 };

    #[inline(always)]
    pub fn as_slice(&self) -> &[[f64; 2]] {
        &self.ends[..self.length]
    }

    #[inline(always)]
    fn push(&mut self, zone: [f64; 2]) -> Option<()> {
        *self.ends.get_mut(self.length)? = zone;
        self.length += 1;
        Some(())
    }

    /// Adds the part of x ± `reach` that is in the range. A zone of p itself must not reach across an end.
    #[inline(always)]
    fn push_about(
        &mut self,
        x: f64,
        reach: f64,
        [low, high]: [f64; 2],
        is_last: bool,
    ) -> Option<()> {
        let [a, b] = [x - reach, x + reach];
        let is_in_order = self.as_slice().last().is_none_or(|last| last[1] < a);
        if b < low || a > high {
            Some(())
        } else if is_in_order && (b - a).is_finite() && (!is_last || (low <= a && b <= high)) {
            self.push([a.max(low), b.min(high)])
        } else {
            None
        }
    }
}

/// Zones that each hold one simple root of p, which has no other in the closed range. It is `None` if floats cannot
/// show that. The constant term comes first, the last coefficient is not 0, and all are finite.
pub fn isolate_small<G: Guess>(p: &[f64], [low, high]: [f64; 2]) -> Option<Zones> {
    let (&leading, others) = p.split_last()?;
    let mut range = [low, high];
    if !(high - low <= 4.0) {
        // All roots are within Cauchy's bound.
        let bound =
            2.0 + 2.0 * others.iter().fold(0.0, |most, a| a.abs().max(most)) / leading.abs();
        range = [low.max(-bound), high.min(bound)];
    }
    let mut zones = Zones::NONE;
    if range[0] > range[1] || others.is_empty() {
        return Some(zones);
    }
    macro_rules! levels {
        ($length:literal: $($k:literal)*) => {{
            let p: &[f64; $length] = p.try_into().ok()?;
            quadratic(derivative(p), range, $length == 3, &mut zones)?;
            $(zones = level::<G, $k>(&derivative(p), &zones, range, $k == $length)?;)*
        }};
    }
    match *p {
        [constant, slope] => {
            let x = -constant / slope;
            zones.push_about(x, 4.0 * ROUNDOFF * x.abs() + TINY, range, true)?;
        }
        [_, _, _] => levels!(3:),
        [_, _, _, _] => levels!(4: 4),
        _ => match p.len() {
            5 => levels!(5: 4 5),
            6 => levels!(6: 4 5 6),
            7 => levels!(7: 4 5 6 7),
            8 => levels!(8: 4 5 6 7 8),
            9 => levels!(9: 4 5 6 7 8 9),
            _ => levels!(10: 4 5 6 7 8 9 10),
        },
    }
    Some(zones)
}

/// A positive multiple of the derivative that has `K` coefficients. Each of them is rounded once.
#[inline(always)]
fn derivative<const N: usize, const K: usize>(p: &[f64; N]) -> [f64; K] {
    let binomial = |k: usize| (1..=k).fold(1, |product, j| product * (N - K + j) / j);
    std::array::from_fn(|k| p[N - K + k] * binomial(k) as f64)
}

/// The discriminant d errs by at most e, and so its root s by e/s. The larger of (−b ± s)/2 is t, and the roots are
/// t/a and c/t. If d is not clear of its error, any real root is within √(5e)/(2|a|) of −b/2a.
#[inline(always)]
fn quadratic([c, b, a]: [f64; 3], range: [f64; 2], is_last: bool, zones: &mut Zones) -> Option<()> {
    let (square, product) = (b * b, 4.0 * a * c);
    let (discriminant, error) =
        (square - product, 6.0 * ROUNDOFF * (square + product.abs()) + TINY);
    if discriminant > 4.0 * error {
        let root = discriminant.sqrt();
        let t = -0.5 * (b + root.copysign(b));
        let (share, x, y) = (error / (root * t.abs()) + 16.0 * ROUNDOFF, t / a, c / t);
        for x in if x < y { [x, y] } else { [y, x] } {
            zones.push_about(x, x.abs() * share + TINY, range, is_last)?;
        }
        Some(())
    } else if discriminant < -error {
        Some(())
    } else {
        let x = -0.5 * (b / a);
        let reach = 2.0 * error.sqrt() / a.abs() + 8.0 * ROUNDOFF * x.abs() + TINY;
        (!is_last && a.is_finite()).then(|| zones.push_about(x, reach, range, false))?
    }
}

#[inline(always)]
fn value<const K: usize>(q: &[f64; K], x: f64) -> f64 {
    q[..K - 1].iter().rev().fold(q[K - 1], |sum, a| sum * x + a)
}

/// For |x| ≤ `size`, bounds on the error of a value and on the slope. No term of a value has more than 2K − 1
/// roundings, and the slope is at most (K − 1)·Σ|qₖ|·|x|^(k−1). Rounding is monotonic, so the first bound
/// overflows if the value does.
#[inline(always)]
fn bounds<const K: usize>(q: &[f64; K], size: f64) -> (f64, f64) {
    let upper = q[1..K - 1]
        .iter()
        .rev()
        .fold(q[K - 1].abs() + TINY, |sum, a| sum * size + (a.abs() + TINY));
    ((2 * K + 1) as f64 * ROUNDOFF * (upper * size + (q[0].abs() + TINY)), K as f64 * upper)
}

/// A value that has the sign of q on all of a zone, if that is proved.
#[inline(always)]
fn signed<const K: usize>(q: &[f64; K], [a, b]: [f64; 2]) -> Option<f64> {
    let (y, (error, slope)) = (value(q, a), bounds(q, larger(a.abs(), b.abs())));
    (y.abs() > error + (b - a) * slope).then_some(y)
}

/// Unlike `max`, this takes one instruction. The operands are not NaN, or else a later test fails.
#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The zone of the only root between two points, at which q has opposite signs.
#[inline(always)]
fn zone_between<const K: usize>(
    search: &mut impl Guess,
    q: &[f64; K],
    points: [f64; 2],
    values: [f64; 2],
) -> Option<[f64; 2]> {
    let (x, slope) = search.root(q, points, values);
    let reach = 2.0 * bounds(q, x.abs()).0 / slope.abs();
    let [a, b] = [x - reach, x + reach];
    let (error, sign) = (bounds(q, larger(a.abs(), b.abs())).0, values[1].signum());
    // A change of sign that reaches beyond the points might belong to another root.
    (points[0] <= a
        && a < b
        && b <= points[1]
        && sign * value(q, a) < -error
        && sign * value(q, b) > error)
        .then_some([a, b])
}

/// The zones of q, from those of its derivative.
#[inline(always)]
fn level<G: Guess, const K: usize>(
    q: &[f64; K],
    critical: &Zones,
    [low, high]: [f64; 2],
    is_last: bool,
) -> Option<Zones> {
    // All is settled up to `x`, where q has the sign of `y`. That is 0 at an end where the sign does not matter.
    let (mut zones, mut x, mut y) = (Zones::NONE, low, 0.0);
    let mut search = G::default();
    for place in 0..critical.length + 2 {
        let [a, b] = match place {
            0 => [low; 2],
            _ => critical.as_slice().get(place - 1).copied().unwrap_or([high; 2]),
        };
        if place > 0 && b <= x {
            continue;
        }
        let mut ends = [larger(a, x), b];
        let sign = signed(q, ends);
        let values = match sign {
            Some(value) => [value; 2],
            None if is_last => return None,
            None => widened(q, &mut ends, [x, high], low)?,
        };
        if ends[0] > x && (y < 0.0) != (values[0] < 0.0) {
            zones.push(zone_between(&mut search, q, [x, ends[0]], [y, values[0]])?)?;
        }
        if sign.is_none() {
            zones.push(ends)?;
        }
        (x, y) = (ends[1], values[1]);
    }
    Some(zones)
}

/// Widens a zone within the `limits`, and gives the signs at its ends, as far as something lies beyond them.
#[cold]
fn widened<const K: usize>(
    q: &[f64; K],
    ends: &mut [f64; 2],
    limits: [f64; 2],
    low: f64,
) -> Option<[f64; 2]> {
    let reach = WIDENING * ends[0].abs().max(ends[1].abs()) + LEAST_WIDTH;
    *ends = [(ends[0] - reach).max(limits[0]), (ends[1] + reach).min(limits[1])];
    let sign = |x: f64, end: f64| if x == end { Some(0.0) } else { signed(q, [x; 2]) };
    Some([sign(ends[0], low)?, sign(ends[1], limits[1])?])
}
