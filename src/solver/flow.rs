//! The order of work in the flow method: one sweep, then rounds of completion.

use super::run::{Run, keep_successes};
use super::{Method, diagnose};
use crate::answer::{Phase, StopReason};
use crate::evaluable::{Problem, Tier};
use crate::parts::Harvest;
use crate::scalar::Kind;
use crate::search::{Aberth, InRootDisk, Plan};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// The most rounds of completion in one precision.
const MAX_ROUNDS: u32 = 48;

impl<W: Tier> Run<'_, W> {
    /// Does all that can be done with a search in `f64`.
    pub(super) fn flow(&mut self) -> Result<(), StopReason> {
        let problem = self.problem;
        if problem.zero_order > 0 {
            self.store(self.prover().prove(vec![Complex64::ZERO])?)?;
        }
        self.try_points(&problem.starting_points)?;
        if 2 * self.count() >= self.degree {
            // Completion is cheaper than a search for all.
        } else if let Method::Aberth = self.settings.method {
            self.aberth()?;
        } else {
            let plan = Plan { count: self.degree, ..self.plan(53) };
            match self.sweep::<f64>(plan, Phase::Search) {
                Err(StopReason::NotANumber) => return Err(diagnose::no_circle(problem)?),
                outcome => outcome?,
            }
        }
        self.complete::<f64>(53)
    }

    fn aberth(&mut self) -> Result<(), StopReason> {
        let Problem { backend, ref meter, .. } = *self.problem;
        let (sampler, count) = (InRootDisk::new(self.problem), self.degree as usize);
        let start = |k: usize| Complex64::cis(TAU * (k as f64 + 0.3) / count as f64);
        let mut points: Vec<_> = (0..count).map(start).collect();
        Aberth { backend, workers: self.workers, meter }.iterate(
            &sampler,
            &mut points,
            count,
            200 + count,
        )?;
        self.try_points(&points.into_iter().map(|z| sampler.point(z)).collect::<Vec<_>>())
    }

    fn plan(&self, bits: u32) -> Plan {
        let Problem { disk, is_real, .. } = *self.problem;
        let parts = self.bulk.parts().len() as u64;
        Plan {
            count: self.missing(),
            disk,
            upper_half: is_real,
            orbits_per_root: 2.0,
            offset: 0.5,
            // A task then stays near a few parts, so that few have to be open at once.
            least_tasks: if parts == 0 { 0 } else { (parts / 2).max(self.missing() / 256) },
            bits,
        }
    }

    fn try_points(&mut self, points: &[Complex64]) -> Result<(), StopReason> {
        let (prover, mut harvest) = (self.prover(), Harvest::default());
        let outcomes = self.workers.map(points.chunks(4096).collect(), |points| {
            let mut points = points.to_vec();
            prover.polish(&mut points)?;
            prover.prove(points)
        });
        let outcome = keep_successes(outcomes, |part| harvest.append(part));
        outcome.and(self.store(harvest))
    }

    /// Seeks the missing roots in the scalar `T`, for as long as rounds gain enough.
    pub(super) fn complete<T: Tier>(&mut self, bits: u32) -> Result<(), StopReason> {
        let can_rise = bits < self.max_bits;
        let mut poor_rounds = 0;
        for _ in 0..MAX_ROUNDS {
            let missing = self.missing();
            if missing == 0 || poor_rounds == if can_rise { 2 } else { 4 } {
                break;
            }
            self.check_memory(if T::KIND == Kind::Double { 0 } else { missing })?;
            self.journal.enter(Phase::Completion, self.count());
            self.journal.report.completion_rounds += 1;
            self.journal.report.highest_precision = self.journal.report.highest_precision.max(bits);
            let round = self.journal.report.completion_rounds;
            let plan = Plan {
                upper_half: self.problem.is_real && poor_rounds == 0 && missing > 16,
                orbits_per_root: if poor_rounds == 0 { 2.0 } else { 4.0 },
                // Multiples of the golden ratio never repeat a seed.
                offset: 0.1 + 0.8 * (0.5 + f64::from(round) * 0.618_033_988_75).fract(),
                ..self.plan(bits)
            };
            self.sweep::<T>(plan, Phase::Completion)?;
            if T::KIND != Kind::Double {
                self.find_clusters()?;
            }
            let gain = missing.saturating_sub(self.missing());
            poor_rounds =
                if gain == 0 || (can_rise && 4 * gain < missing) { poor_rounds + 1 } else { 0 };
        }
        Ok(())
    }
}
