//! The order of work in the circle method: generations, in batches, until all roots stand.

use super::CircleMethod;
use super::run::{Run, keep_successes};
use crate::answer::{Orbit, Outcome, Phase, StopReason};
use crate::evaluable::{Problem, Tier};
use crate::parts::Harvest;
use crate::ring::nearest;
use crate::scalar::{DoubleDouble, Kind, Multiple};
use crate::schedule::Setting;
use crate::search::Follower;
use crate::stopping::{Context, StoppingRule};
use crate::workers::Workers;
use num_complex::{Complex, Complex64};

/// Bounds a schedule whose generations are empty.
const MAX_GENERATIONS: u32 = 1 << 20;
/// The most orbits that are followed in step. They stay in the first-level cache.
const MAX_TASK: usize = 512;

/// The results of the tasks for some starting points. They are cut by the number of points alone.
fn in_tasks<V: Send>(
    workers: Workers,
    starts: &[Complex64],
    task: impl Fn(&[Complex64]) -> V + Sync + Send,
) -> Vec<V> {
    let size = (starts.len() / 4).next_multiple_of(16).clamp(32, MAX_TASK);
    workers.map(starts.chunks(size).collect(), task)
}

fn follower<'a>(
    problem: &Problem,
    rule: &'a dyn StoppingRule,
    generation: u32,
    bits: u32,
) -> Follower<'a> {
    let roundoff = (-f64::from(bits)).exp2().max(1e-300);
    let context =
        Context { degree: problem.stated_degree, generation, scale: problem.disk.radius, roundoff };
    Follower { rule, context, bits, backend: problem.backend }
}

/// The orbits of some points, in the scalar `kind` of `bits` bits, with no proof.
pub(super) fn follow_orbits(
    problem: &Problem,
    starts: &[Complex64],
    rule: &dyn StoppingRule,
    (kind, bits): (Kind, u32),
    workers: Workers,
) -> Result<Vec<Orbit>, StopReason> {
    fn in_scalar<T: Tier>(
        problem: &Problem,
        follower: Follower,
        starts: &[Complex64],
    ) -> Result<Vec<Orbit>, StopReason> {
        let orbits = follower.follow::<T>(&|points, out| problem.ratios(points, out), starts)?;
        Ok(orbits.into_iter().map(|(orbit, _)| orbit).collect())
    }
    let follow = match kind {
        Kind::Double => in_scalar::<f64>,
        Kind::DoubleDouble => in_scalar::<DoubleDouble>,
        Kind::Multiple => in_scalar::<Multiple>,
    };
    let follower = follower(problem, rule, 0, bits);
    let mut orbits = Vec::with_capacity(starts.len());
    let outcomes = in_tasks(workers, starts, |starts| follow(problem, follower, starts));
    keep_successes(outcomes, |part| orbits.extend(part)).map(|()| orbits)
}

impl<W: Tier> Run<'_, W> {
    /// Runs the circle method in the scalar `T`. It returns `Ok` also if the points run out.
    pub(super) fn circle<T: Tier>(
        &mut self,
        method: &CircleMethod,
        bits: u32,
    ) -> Result<(), StopReason> {
        let setting = Setting::new(self.degree, self.problem.disk);
        let (max_starts, batch) =
            (method.max_starts(self.degree), (self.degree / 16).clamp(64, 1 << 14));
        self.journal.report.highest_precision = bits;
        self.journal.report.orbits = method.record_orbits.then(Default::default);
        self.journal.report.are_orbits_mirrored = self.ledger.is_mirrored();
        // Orbits approach a multiple root too slowly to succeed, but one at 0 is known exactly.
        if self.problem.zero_order > 1 {
            self.store(self.prover().prove(vec![Complex64::ZERO])?)?;
        }
        let mut starts_at_last_gain = 4 * self.degree + 64;
        for generation in 0..MAX_GENERATIONS {
            let missing = self.missing();
            let used = self.journal.report.starting_points;
            if missing == 0 || used >= max_starts || used >= starts_at_last_gain.saturating_mul(16)
            {
                break;
            }
            let Some(mut points) = method.schedule.generation(generation, setting) else { break };
            let follower = follower(self.problem, &*method.rule, generation, bits);
            while self.missing() > 0 || method.finish_generation {
                let allowed = batch.min(max_starts - self.journal.report.starting_points);
                let starts: Vec<_> = points.by_ref().take(allowed as usize).collect();
                if starts.is_empty() {
                    break;
                }
                self.batch::<T>(follower, &starts)?;
            }
            if self.missing() < missing {
                starts_at_last_gain = starts_at_last_gain.max(self.journal.report.starting_points);
            }
        }
        Ok(())
    }

    fn batch<T: Tier>(
        &mut self,
        follower: Follower,
        starts: &[Complex64],
    ) -> Result<(), StopReason> {
        if starts.iter().any(|z| !z.is_finite()) {
            return Err(StopReason::StartNotFinite);
        }
        let (prover, found) = (self.prover(), self.ledger.count());
        self.journal.enter(Phase::Search, found);
        let outcomes = in_tasks(self.workers, starts, |starts| {
            let followed =
                follower.follow::<T>(&|points, out| prover.problem.ratios(points, out), starts)?;
            let has_converged = |orbit: &Orbit| orbit.outcome == Outcome::Converged;
            let mut orbits: Vec<_> = followed.iter().map(|(orbit, _)| *orbit).collect();
            let converged = followed.into_iter().filter(|(orbit, _)| has_converged(orbit));
            let mut ends: Vec<Complex<T>> = converged.map(|(_, end)| end).collect();
            prover.polish(&mut ends)?;
            for (orbit, end) in orbits.iter_mut().filter(|orbit| has_converged(orbit)).zip(&ends) {
                orbit.end = nearest(end);
            }
            Ok((orbits, ends))
        });

        self.journal.enter(Phase::Proof, found);
        let proved = self.workers.map(outcomes, |outcome| {
            let (orbits, ends) = outcome?;
            Ok((orbits, prover.prove(ends)?))
        });
        let (mut harvest, report) = (Harvest::default(), &mut self.journal.report);
        let outcome = keep_successes(proved, |(orbits, part)| {
            report.starting_points += orbits.len() as u64;
            if let Some(record) = &mut report.orbits {
                std::sync::Arc::make_mut(record).extend(orbits);
            }
            harvest.append(part);
        });
        self.journal.enter(Phase::Merge, found);
        self.store(harvest)?;
        outcome.and_then(|()| self.check_memory(0))
    }
}
