//! Closes in on k roots that are near each other and far from the rest.
//!
//! Any iteration for single roots gains less than a bit in each step there. But the (k − 1)-th
//! derivative has a simple root in the middle, to which Newton's method converges quadratically. The
//! first k + 1 Taylor coefficients at that point then show how the roots lie around it.

use super::guess::first_guesses;
use crate::arithmetic::{
    Ball, ComplexOps, Precision, ROUNDOFF, Scalar, Size, Wide, converted, to_big, to_wide,
};
use crate::enclosure::{ExactPoint, Horner, Polygon, RoundedTerm, TaylorTerms};
use crate::support::{Halt, Resources};
use num_complex::Complex;

/// Convergence is quadratic, so this is ample for any precision.
const MAX_STEPS: usize = 40;
/// The roots beyond a cluster are at least this many binades farther away than those in it.
const LEAST_JUMP: f64 = 4.0;
/// Roots are not told apart if they are within so many roundings.
const BLUR: f64 = 256.0;

/// Balls about the Taylor coefficients of p at a point, up to a given order.
pub type Taylor<'a, T> = dyn Fn(&Complex<T>, usize) -> Result<TaylorTerms<T>, Halt> + 'a;

/// A point among k roots, and the Taylor coefficients there up to the order k.
pub struct Cluster<T: Scalar> {
    pub center: Complex<T>,
    pub taylor: TaylorTerms<T>,
}

/// The largest (size_j/|t_k|)^(1/(k − j)). Twice that bounds the roots of a polynomial of degree k.
fn spread<T: Scalar>(taylor: &TaylorTerms<T>, size: impl Fn(&Ball<T>) -> T::Size) -> Wide {
    let terms = &taylor.terms;
    let log2 = |size: T::Size| Into::<Wide>::into(size).log2();
    let (order, top) = (terms.len() - 1, log2(terms[terms.len() - 1].center.modulus_above()));
    let slopes = terms[..order]
        .iter()
        .enumerate()
        .map(|(j, term)| (log2(size(term)) - top) / (order - j) as f64);
    Wide::from_log2(slopes.fold(-1e11, f64::max) + f64::from(taylor.log_unit))
}

impl<T: Scalar> Cluster<T> {
    /// Moves from `start` to the middle of `count` roots, as far as the precision of `start` allows.
    /// `None` if it would have to go farther than `reach`. Each new center passes through `shorten`, with the
    /// length of the step that led to it.
    pub fn find(
        taylor: &Taylor<T>,
        start: &Complex<T>,
        count: usize,
        reach: Wide,
        shorten: &dyn Fn(Complex<T>, Wide) -> Complex<T>,
    ) -> Result<Option<Self>, Halt> {
        let (mut center, mut last_length) = (start.clone(), Wide::from(f64::INFINITY));
        for round in 1..=MAX_STEPS {
            let cluster = Self { taylor: taylor(&center, count)?, center };
            let TaylorTerms { terms, log_unit } = &cluster.taylor;
            let (below, top) = (&terms[count - 1], &terms[count]);
            let factor = top.center.re.constant(count as f64 * f64::from(-log_unit).exp2());
            let step = below.center.over(&top.center.times_real(&factor));
            let length: Wide = step.taxicab().into();
            if !(cluster.taylor.moduli_above().all(Wide::is_finite)
                && Into::<Wide>::into(cluster.center.minus(start).taxicab()) + length <= reach)
            {
                return Ok(None);
            }
            let is_short = length <= cluster.radius().by(1.0 / 64.0 / count as f64)
                || length <= cluster.resolution();
            if is_short || round == MAX_STEPS || !(length < last_length) {
                return Ok(Some(cluster));
            }
            (center, last_length) = (shorten(cluster.center.minus(&step), length), length);
        }
        Ok(None)
    }

    fn resolution(&self) -> Wide {
        (self.center.taxicab() * self.center.re.roundoff()).into()
    }

    /// The roots are within about twice this distance of the center.
    pub fn radius(&self) -> Wide {
        spread(&self.taylor, Ball::modulus_above)
    }

    /// Whether more precision might show the roots to be closer than `radius`.
    pub fn is_blurred(&self) -> bool {
        let resolution = self.resolution().by(BLUR * self.taylor.terms.len() as f64);
        spread(&self.taylor, |term| term.radius.by(16.0)).at_least(resolution) >= self.radius()
    }

    /// A point for each of the roots, from the Taylor polynomial of degree k. If the cluster is
    /// blurred they are spread over the blur.
    pub fn points(&self, resources: Resources) -> Result<Vec<ExactPoint>, Halt> {
        let terms = self.local_terms();
        let horner = Horner::new(&terms).filter(|_| !self.is_blurred());
        let center = converted(&self.center, Precision::of(&self.center).plus(u64::BITS));
        let place = |node: ExactPoint| {
            let offset = node.shadow().times_real(&self.radius());
            // A root at the very center is off by a mere underflow, and the exact sum would take a billion bits.
            let tolerance = offset.taxicab().at_least(self.resolution()).by(ROUNDOFF);
            ExactPoint::sum(&center, &to_big(&offset), tolerance)
        };
        Ok(first_guesses(&Polygon::new(&terms), horner.as_ref(), resources)?
            .into_iter()
            .map(place)
            .collect())
    }

    /// The polynomial of degree k in (z − center)/`radius`, where a coefficient that is lost in noise
    /// has the size of that noise.
    fn local_terms(&self) -> Vec<RoundedTerm> {
        let radius = self.radius() / Wide::new(1.0, self.taylor.log_unit.into());
        let mut scale = Wide::from(1.0);
        let term = |(power, term): (u64, &Ball<T>)| {
            let noise = Complex::new(term.radius.into(), 0.0.into());
            let value =
                if term.center.taxicab() > term.radius { to_wide(&term.center) } else { noise };
            let scaled = value.times_real(&scale);
            scale = scale * radius;
            (power, scaled)
        };
        (0..).zip(&self.taylor.terms).map(term).filter(|(_, a)| a.taxicab() > 0.0.into()).collect()
    }
}

/// How many roots are near `z` and far from the next, and about how far that one is. `None` unless
/// there are from 1 to `most`. Of groups within groups it takes the innermost, or else the largest that is within
/// the distance `unresolved`.
pub fn multiplicity<T: Scalar>(
    taylor: &Taylor<T>,
    z: &Complex<T>,
    most: usize,
    unresolved: Wide,
) -> Result<Option<(usize, Wide)>, Halt> {
    let (mut best, unresolved) = (None::<(usize, f64)>, unresolved.log2());
    // Terms that are all rounding error may show a gap between roots that the point itself cannot resolve.
    let blur = Into::<Wide>::into(z.taxicab() * z.re.roundoff()).by(BLUR).log2();
    for order in (2..usize::BITS).map(|binade| (1 << binade).min(most + 1)) {
        let terms = taylor(z, order)?;
        let sizes = terms.moduli_above().take_while(|size| size.is_finite());
        let sizes: Vec<RoundedTerm> =
            (0..).zip(sizes.map(|size| Complex::new(size, 0.0.into()))).collect();
        let (circles, mut count): (Vec<_>, _) = (Polygon::new(&sizes).circles().collect(), 0);
        let before = best;
        for pair in circles.windows(2) {
            let [inner, outer] = [pair[0].log_radius, pair[1].log_radius];
            count += pair[0].count;
            if outer - inner >= LEAST_JUMP
                && outer > blur
                && (best.is_none() || inner <= unresolved)
            {
                best = best.filter(|&(known, _)| known > count).or(Some((count, outer)));
            }
            if best.is_some_and(|(known, _)| known <= count) && outer > unresolved {
                return Ok(best.map(|(count, outer)| (count, Wide::from_log2(outer))));
            }
        }
        // A series costs the square of its order, so a longer one has to show a larger group.
        let has_grown = best.map(|it| it.0) > before.map(|it| it.0);
        if order > most || sizes.len() <= order || (best.is_some() && !has_grown) {
            break;
        }
    }
    Ok(best.map(|(count, outer)| (count, Wide::from_log2(outer))))
}
