//! The circle method: generations of starting points, in batches, until all roots stand.

mod options;

pub use options::CircleMethod;

use super::orbits::Follower;
use super::schedule::Setting;
use super::stopping::{Context, StoppingRule};
use super::{Known, Log, Proposal, Search, polish};
use crate::answer::{Orbit, Outcome, Phase};
use crate::arithmetic::{DoubleDouble, Kind, Multiple, Precision, in_default_mode, nearest};
use crate::enclosure::{Problem, Tier};
use crate::support::{Halt, StopReason, Workers, keep_successes};
use num_complex::{Complex, Complex64};
use std::sync::Arc;

/// Bounds a schedule whose generations are empty.
const MAX_GENERATIONS: u32 = 1 << 20;
/// The most orbits that are followed in step. They stay in the first-level cache.
const MAX_TASK: usize = 512;
/// The search gives up when its points have grown by this factor since the last new root.
const PATIENCE: u64 = 16;

/// Orbits, and the last points of those that converged.
type Followed<T> = (Vec<Orbit>, Vec<Complex<T>>);

fn follower<'a>(
    problem: &Problem,
    rule: &'a dyn StoppingRule,
    generation: u32,
    precision: Precision,
) -> Follower<'a> {
    let roundoff = (-f64::from(precision.bits())).exp2().max(1e-300);
    let (degree, scale) = (problem.stated_degree, problem.root_disk().radius);
    let context = Context { degree, generation, scale, roundoff };
    Follower { rule, context, precision, backend: problem.backend }
}

/// Follows orbits, in tasks that are cut by the number of points alone.
fn follow<T: Tier>(
    (problem, workers): (&Problem, Workers),
    follower: Follower,
    starts: &[Complex64],
    polishes: bool,
) -> Vec<Result<Followed<T>, Halt>> {
    let ratios = |points: &[Complex<T>], out: &mut [Complex<T>]| problem.ratios(points, out);
    let size = (starts.len() / 4).next_multiple_of(16).clamp(32, MAX_TASK);
    workers.map(starts.chunks(size).collect(), |starts| {
        // The user's rule may leave another floating-point mode behind.
        let followed = in_default_mode(|| follower.follow::<T>(&ratios, starts))?;
        let is_polished = |orbit: &Orbit| polishes && orbit.outcome == Outcome::Converged;
        let (mut orbits, mut ends) = (Vec::new(), Vec::new());
        for (orbit, end) in followed {
            ends.extend(is_polished(&orbit).then_some(end));
            orbits.push(orbit);
        }
        polish(&ratios, &mut ends)?;
        for (orbit, end) in orbits.iter_mut().filter(|orbit| is_polished(orbit)).zip(&ends) {
            orbit.end = nearest(end);
        }
        Ok((orbits, ends))
    })
}

/// The orbits of some points, in the scalar `kind` of that precision, with no proof.
pub fn follow_orbits(
    problem: &Problem,
    starts: &[Complex64],
    rule: &dyn StoppingRule,
    (kind, precision): (Kind, Precision),
    workers: Workers,
) -> Result<Vec<Orbit>, Halt> {
    let (on, follower) = ((problem, workers), follower(problem, rule, 0, precision));
    let mut all = Vec::with_capacity(starts.len());
    macro_rules! follow_in {
        ($scalar:ty) => {
            keep_successes(follow::<$scalar>(on, follower, starts, false), |task| {
                all.extend(task.0)
            })
        };
    }
    match kind {
        Kind::Double => follow_in!(f64),
        Kind::DoubleDouble => follow_in!(DoubleDouble),
        Kind::Multiple => follow_in!(Multiple),
    }?;
    Ok(all)
}

/// The search that proposes the ends of one batch of orbits at a time.
pub struct CircleSearch<'a> {
    problem: &'a Problem<'a>,
    method: &'a CircleMethod,
    workers: Workers,
    degree: u64,
    precision: Precision,
    /// The number of generations that were started.
    generations: u32,
    /// The rest of the present generation, and the number of roots that were missing at its start.
    points: Option<(Box<dyn Iterator<Item = Complex64> + 'a>, u64)>,
    starts_at_last_gain: u64,
}

impl<'a> CircleSearch<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        method: &'a CircleMethod,
        (degree, precision): (u64, Precision),
        workers: Workers,
    ) -> Self {
        let starts_at_last_gain = 4 * degree + 64;
        Self {
            problem,
            method,
            workers,
            degree,
            precision,
            generations: 0,
            points: None,
            starts_at_last_gain,
        }
    }

    /// The next batch of starting points, after `used` of them. It is empty at the end.
    fn next_starts(&mut self, missing: u64, used: u64) -> Vec<Complex64> {
        let left = self.method.max_starts(self.degree).saturating_sub(used);
        let allowed = (self.degree / 16).clamp(64, 1 << 14).min(left) as usize;
        while self.generations < MAX_GENERATIONS {
            if let Some((points, missing_before)) = &mut self.points {
                let goes_on = missing > 0 || self.method.finish_generation;
                let starts: Vec<_> = points.take(if goes_on { allowed } else { 0 }).collect();
                if !starts.is_empty() {
                    return starts;
                }
                if missing < *missing_before {
                    self.starts_at_last_gain = self.starts_at_last_gain.max(used);
                }
            }
            if missing == 0
                || left == 0
                || used >= self.starts_at_last_gain.saturating_mul(PATIENCE)
            {
                break;
            }
            let setting = Setting::new(self.degree, self.problem.root_disk());
            let Some(points) = self.method.schedule.generation(self.generations, setting) else {
                break;
            };
            (self.points, self.generations) = (Some((points, missing)), self.generations + 1);
        }
        Vec::new()
    }
}

impl<T: Tier> Search<T> for CircleSearch<'_> {
    fn propose<'a>(
        &'a mut self,
        known: &'a dyn Known<T>,
        log: &mut dyn Log,
    ) -> Result<Option<Proposal<'a, T>>, Halt> {
        if self.generations == 0 {
            let report = log.report();
            report.note_precision(self.precision);
            report.orbits = self.method.record_orbits.then(Default::default);
            report.are_orbits_mirrored = self.method.is_mirrored();
        }
        let (missing, used) = (known.missing(), log.report().starting_points);
        let starts = in_default_mode(|| self.next_starts(missing, used));
        if starts.is_empty() {
            return Ok(None);
        } else if starts.iter().any(|z| !z.is_finite()) {
            return Err(StopReason::StartNotFinite.into());
        }
        log.enter(Phase::Search, known.count());
        let follower =
            follower(self.problem, &*self.method.rule, self.generations - 1, self.precision);
        let (report, mut lists) = (log.report(), Vec::new());
        keep_successes(
            follow((self.problem, self.workers), follower, &starts, true),
            |(orbits, ends)| {
                report.starting_points += orbits.len() as u64;
                if let Some(record) = &mut report.orbits {
                    Arc::make_mut(record).extend(orbits);
                }
                lists.push(ends);
            },
        )?;
        Ok(Some(Proposal::Points(lists)))
    }
}
