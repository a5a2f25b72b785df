//! Plain Newton orbits, followed in step on vector lanes until a stopping rule ends them.

use super::Ratios;
use crate::answer::{Orbit, Outcome};
use crate::arithmetic::{
    Backend, ComplexOps, Kernel, Lanes, Precision, Radius, Scalar, converted, is_finite, nearest,
};
use crate::search::stopping::{Context, Step, StoppingRule, Verdict, Watch};
use crate::support::Halt;
use num_complex::{Complex, Complex64};

const LONGEST_CYCLE: u32 = 1024;
/// An orbit is in a cycle if it returns to within this fraction of a step.
const RETURN: f64 = 1e-9;
/// Its period is the first return to within this fraction, since a multiple may come closer.
const NEAR_RETURN: f64 = 1e-4;

/// What is remembered of a running orbit, apart from its point.
#[derive(Clone, Copy)]
struct Memory {
    index: usize,
    /// The last step that the rule was shown: its number and its size.
    last_shown: (u64, f64),
    /// The point at the start of the present search for a cycle, and the first near return.
    anchor: Complex64,
    period: Option<u32>,
}

/// How to follow orbits.
#[derive(Clone, Copy)]
pub struct Follower<'a> {
    pub rule: &'a dyn StoppingRule,
    pub context: Context,
    pub precision: Precision,
    pub backend: Backend,
}

impl Follower<'_> {
    /// The orbits of the starting points, in order, each with its last point in full.
    pub fn follow<T: Scalar>(
        &self,
        ratios: &Ratios<T>,
        starts: &[Complex64],
    ) -> Result<Vec<(Orbit, Complex<T>)>, Halt> {
        let (limit, watch) =
            (self.rule.iteration_limit(self.context), self.rule.watch(self.context));
        // Cycles are sought in windows that take a small share of the steps, and fit in the limit.
        let longest = u64::from(self.rule.longest_cycle().min(LONGEST_CYCLE)).min(limit / 3);
        let interval = (self.context.degree / 4).min(256 * longest).min(limit / 2).max(longest + 1);

        let mut points: Vec<Complex<T>> =
            starts.iter().map(|z| converted(z, self.precision)).collect();
        let unfinished = |&start| Orbit {
            start,
            end: start,
            iterations: limit,
            outcome: Outcome::IterationLimit,
        };
        let mut orbits: Vec<_> = starts.iter().map(unfinished).zip(points.clone()).collect();
        let memory =
            |index| Memory { index, last_shown: (0, 0.0), anchor: starts[index], period: None };
        let mut memories: Vec<_> = (0..starts.len()).map(memory).collect();
        let (mut steps, mut next) = (points.clone(), points.clone());
        let mut lag = 0;
        for iterations in 1..=limit {
            if points.is_empty() {
                break;
            }
            ratios(&points, &mut steps)?;
            let needs_a_look = self.backend.run(Advance {
                points: &points,
                steps: &steps,
                next: &mut next,
                watch,
            });
            std::mem::swap(&mut points, &mut next);
            lag = if lag + 1 == interval { 0 } else { lag + 1 };
            let lag = u32::try_from(lag)
                .ok()
                .filter(|&lag| u64::from(lag) <= longest && longest >= 2 && iterations >= interval);
            if !needs_a_look && lag.is_none() {
                continue;
            }
            for slot in (0..points.len()).rev() {
                let (memory, step) = (&mut memories[slot], &steps[slot]);
                let outcome = if !is_finite(&points[slot]) {
                    points[slot] = next[slot].clone();
                    Some(Outcome::CriticalPoint)
                } else if is_watched(&points[slot], step, watch) {
                    self.judge(memory, nearest(&points[slot]), nearest(step), iterations)
                } else {
                    None
                };
                let cycle = || memory.find_cycle(nearest(&points[slot]), nearest(step), lag?);
                if let Some(outcome) = outcome.or_else(cycle) {
                    let (orbit, end) = &mut orbits[memories.swap_remove(slot).index];
                    (orbit.iterations, orbit.outcome, *end) =
                        (iterations, outcome, points.swap_remove(slot));
                }
            }
            steps.truncate(points.len());
            next.truncate(points.len());
        }
        memories.iter().zip(points).for_each(|(memory, end)| orbits[memory.index].1 = end);
        orbits.iter_mut().for_each(|(orbit, end)| orbit.end = nearest(end));
        Ok(orbits)
    }

    fn judge(
        &self,
        memory: &mut Memory,
        point: Complex64,
        step: Complex64,
        iterations: u64,
    ) -> Option<Outcome> {
        let size = step.norm();
        let (number, previous) = std::mem::replace(&mut memory.last_shown, (iterations, size));
        let previous_size = (number > 0 && number + 1 == iterations).then_some(previous);
        match self.rule.judge(&Step {
            point,
            size,
            previous_size,
            iterations,
            context: self.context,
        }) {
            Verdict::Continue => None,
            Verdict::Converged => Some(Outcome::Converged),
            Verdict::Abandon => Some(Outcome::Abandoned),
        }
    }
}

impl Memory {
    /// Compares the point with the one `lag` steps ago, or remembers it if `lag` is 0.
    fn find_cycle(&mut self, point: Complex64, step: Complex64, lag: u32) -> Option<Outcome> {
        if lag == 0 {
            (self.anchor, self.period) = (point, None);
            return None;
        }
        let (distance, step) = ((point - self.anchor).l1_norm(), step.l1_norm());
        // Steps that `f64` cannot resolve would look like a return.
        if !(distance < NEAR_RETURN * step && step > 1e-13 * point.l1_norm()) {
            return None;
        }
        let period = *self.period.get_or_insert(lag);
        (distance < RETURN * step && period >= 2).then_some(Outcome::Cycle { period })
    }
}

/// True for every step that the watch asks for, and for one that is not finite.
#[inline(always)]
fn is_watched<T: Scalar>(point: &Complex<T>, step: &Complex<T>, watch: Watch) -> bool {
    let (point, step) = (point.taxicab().nearest(), step.taxicab().nearest());
    // The taxicab norm of the step is less than 1.5 times its modulus. An infinite step makes the
    // point infinite, and so the limit infinite or NaN.
    !(step > 1.5 * watch.absolute + 1.5 * watch.relative * point)
}

/// Takes the steps, and tells whether any is watched. The compiler vectorises the loop.
struct Advance<'a, T> {
    points: &'a [Complex<T>],
    steps: &'a [Complex<T>],
    next: &'a mut [Complex<T>],
    watch: Watch,
}

impl<T: Scalar> Kernel for Advance<'_, T> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> bool {
        let mut watched = false;
        for ((next, point), step) in self.next.iter_mut().zip(self.points).zip(self.steps) {
            *next = point.minus(step);
            watched |= is_watched(next, step, self.watch);
        }
        watched
    }
}
