//! The eigenvalues of a symmetric tridiagonal matrix. Counts at many points part them, and Newton's method, kept
//! inside a bracket, finishes each.

use crate::arithmetic::{Precision, Radius, Scalar, Size, Wide};
use crate::enclosure::Sturm;
use crate::support::Halt;
use std::ops::Range;

/// A bracket is not parted below so many roundoffs.
const RESOLUTION: f64 = 4.0;

/// The error after a Newton step is taken to be so many times what the steps before suggest.
const CAUTION: f64 = 16.0;

/// What the recurrence shows at some points, with p/p′ if that is asked.
pub type Sampler<'a, T> = dyn Fn(&[T], bool) -> Result<Vec<Sturm<T>>, Halt> + 'a;

/// An interval that seems to hold some eigenvalues.
#[derive(Clone)]
pub struct Bracket<T: Scalar> {
    pub center: T,
    pub radius: T::Size,
    /// For each of them, the number of those above it.
    pub ranks: Range<u64>,
    /// About the quotient of a Newton step and the square of the step before, once that is known.
    curvature: Wide,
    /// It is taken to be at least the reciprocal of the radius at which the eigenvalue was alone.
    least_curvature: Wide,
}

impl<T: Scalar> Bracket<T> {
    /// The interval from `low` to 1, with so many eigenvalues.
    pub fn above(low: f64, count: u64) -> Self {
        let (center, radius) = (T::from_f64(low.midpoint(1.0), 0), ((1.0 - low) / 2.0).into());
        Self {
            center,
            radius,
            ranks: 0..count,
            curvature: f64::INFINITY.into(),
            least_curvature: 1.0.into(),
        }
    }

    pub fn count(&self) -> u64 {
        self.ranks.end - self.ranks.start
    }

    /// The same in a higher precision, wider by `margin`.
    pub fn raised<U: Scalar>(&self, margin: T::Size, precision: Precision) -> Bracket<U> {
        let (center, radius) = (
            self.center.convert(precision.bits()),
            Radius::from_wide((self.radius + margin).into()),
        );
        let Self { curvature, least_curvature, .. } = *self;
        Bracket { center, radius, ranks: self.ranks.clone(), curvature, least_curvature }
    }

    /// The point at a share of the radius from the center.
    fn at(&self, share: f64) -> T {
        self.center.plus(&T::from_size(self.radius).times(&self.center.constant(share)))
    }

    /// The points that part it are two for each eigenvalue.
    fn shares(&self) -> impl Iterator<Item = f64> + use<T> {
        let parts = 2 * self.count() + 1;
        (1..parts).map(move |k| 2.0 * k as f64 / parts as f64 - 1.0)
    }

    /// Its parts that hold eigenvalues, from the counts at its [shares](Self::shares).
    fn parts(&self, counts: impl Iterator<Item = f64>, parts: &mut Vec<Self>) {
        let (mut low, mut above) = (-1.0, self.ranks.end);
        for (high, count) in self.shares().zip(counts).chain([(1.0, 0.0)]) {
            let ranks = (count as u64).clamp(self.ranks.start, above)..above;
            above = ranks.start;
            if !ranks.is_empty() {
                let (center, radius) =
                    (self.at(f64::midpoint(low, high)), self.radius.by((high - low) / 2.0));
                // The ends are rounded.
                let radius = radius.by(1.0 + 1e-9) + self.center.roundoff() * center.size();
                let least_curvature = Wide::from(1.0) / radius.into();
                parts.push(Self {
                    center,
                    radius,
                    ranks,
                    curvature: self.curvature,
                    least_curvature,
                });
            }
            low = high;
        }
    }
}

/// The orbit for one eigenvalue, which lies between `ends`.
struct Orbit<T: Scalar> {
    bracket: Bracket<T>,
    ends: [T; 2],
    /// The length of the last step, and whether that was Newton's.
    last: (T::Size, bool),
}

impl<T: Scalar> Orbit<T> {
    /// Moves the center, and returns whether it has come to the eigenvalue.
    fn advance(&mut self, Sturm { above, ratio }: Sturm<T>, tolerance: Wide) -> bool {
        let Self {
            bracket: Bracket { center, radius, ranks, curvature, least_curvature },
            ends,
            last,
        } = self;
        ends[usize::from(!(above > ranks.start as f64))] = center.clone();
        let (next, step, roundoff) = (center.minus(&ratio), ratio.size(), center.roundoff());
        let is_inside = ends[0] <= next && next <= ends[1];
        if is_inside && last.1 {
            *curvature = least_curvature.at_least((step / (last.0 * last.0)).into());
        }
        let error = (*curvature * (step * step).into()).by(CAUTION);
        let enough = (tolerance * next.size().into()).at_least(roundoff.into());
        // A step out of the bracket may lead to a neighbour.
        if is_inside && (step <= roundoff || error <= enough) {
            (*center, *radius) =
                (next, if step <= roundoff { step } else { Radius::from_wide(error) });
            return true;
        }
        let width = ends[1].minus(&ends[0]).size();
        (*center, *last) = match is_inside && step < last.0.by(if last.1 { 0.5 } else { 2.0 }) {
            true => (next, (step, true)),
            false => (ends[0].plus(&ends[1]).times(&next.constant(0.5)), (width.by(0.5), false)),
        };
        width <= roundoff
    }
}

/// Shrinks brackets to a relative `tolerance` or as far as their precision allows, and returns them from the lowest
/// to the highest.
pub fn shrink_brackets<T: Scalar>(
    sample: &Sampler<T>,
    mut open: Vec<Bracket<T>>,
    tolerance: Wide,
) -> Result<Vec<Bracket<T>>, Halt> {
    let Some(like) = open.first().map(|bracket| bracket.center.clone()) else { return Ok(open) };
    let (rounds, mut done) = (4 * like.precision(), Vec::new());
    for _ in 0..rounds {
        done.extend(
            open.extract_if(.., |it| {
                it.count() == 1 || it.radius <= like.roundoff().by(RESOLUTION)
            }),
        );
        if open.is_empty() {
            break;
        }
        let points: Vec<_> =
            open.iter().flat_map(|it| it.shares().map(|share| it.at(share))).collect();
        let mut counts = sample(&points, false)?.into_iter().map(|it| it.above);
        for bracket in std::mem::take(&mut open) {
            bracket.parts(counts.by_ref().take(2 * bracket.count() as usize), &mut open);
        }
    }
    let start = |bracket: Bracket<T>| Orbit {
        ends: [bracket.at(-1.0), bracket.at(1.0)],
        last: (bracket.radius, false),
        bracket: Bracket { radius: 0.0.into(), ..bracket },
    };
    let mut orbits: Vec<_> = done.extract_if(.., |it| it.count() == 1).map(start).collect();
    for _ in 0..rounds {
        if orbits.is_empty() {
            break;
        }
        let points: Vec<_> = orbits.iter().map(|orbit| orbit.bracket.center.clone()).collect();
        let mut samples = sample(&points, true)?.into_iter();
        let has_arrived =
            |orbit: &mut Orbit<T>| samples.next().is_some_and(|it| orbit.advance(it, tolerance));
        done.extend(orbits.extract_if(.., has_arrived).map(|orbit| orbit.bracket));
    }
    done.sort_unstable_by_key(|bracket| std::cmp::Reverse(bracket.ranks.start));
    Ok(done)
}

/// Joins the neighbours whose centers are within so many times their radii, where each radius is longer by `margin`.
pub fn join_close_brackets<T: Scalar>(
    brackets: Vec<Bracket<T>>,
    margin: T::Size,
    isolation: f64,
) -> Vec<Bracket<T>> {
    let mut joined = Vec::<Bracket<T>>::with_capacity(brackets.len());
    for mut bracket in brackets {
        let gap = |a: &Bracket<T>, b: &Bracket<T>| a.center.minus(&b.center).size();
        let is_close = |a: &Bracket<T>, b: &Bracket<T>| {
            gap(a, b) <= (a.radius + b.radius + margin.by(2.0)).by(isolation)
        };
        while let Some(lower) = joined
            .pop_if(|lower| lower.ranks.start == bracket.ranks.end && is_close(lower, &bracket))
        {
            let radius = gap(&lower, &bracket).by(0.5) + lower.radius.at_least(bracket.radius);
            let center = lower.center.plus(&bracket.center).times(&lower.center.constant(0.5));
            bracket =
                Bracket { center, radius, ranks: bracket.ranks.start..lower.ranks.end, ..lower };
        }
        joined.push(bracket);
    }
    joined
}
