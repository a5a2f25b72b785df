//! The order of work in the flow method: one sweep, then rounds of completion.

use super::prove::Harvest;
use super::run::{Run, keep_successes};
use super::{Method, diagnose};
use crate::answer::{Phase, Root, StopReason};
use crate::evaluable::{Problem, Tier};
use crate::scalar::Kind;
use crate::search::{Aberth, Deflation, InRootDisk, KnownRoots, Plan, Ratios, Sweep};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// The most rounds of completion in one precision.
const MAX_ROUNDS: u32 = 48;
/// The most tasks for each thread between two reports to the observer.
const TASKS_PER_WAVE: usize = 16;

impl<W: Tier> Run<'_, W> {
    /// Does all that can be done with a search in `f64`.
    pub(super) fn flow(&mut self) -> Result<(), StopReason> {
        let problem = self.problem;
        if problem.zero_order > 0 {
            self.store(self.prover().prove(vec![Complex64::ZERO])?);
        }
        self.try_points(&problem.starting_points)?;
        if 2 * self.ledger.count() >= self.degree {
            // Completion is cheaper than a search for all.
        } else if let Method::Aberth = self.settings.method {
            self.aberth()?;
        } else {
            let ratios = |points: &[Complex64], out: &mut [Complex64]| problem.ratios(points, out);
            let plan = Plan { count: self.degree, ..self.plan(53) };
            match self.sweep(&ratios, plan, Phase::Search) {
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
        let Problem { disk, is_real, backend, .. } = *self.problem;
        Plan {
            count: self.missing(),
            disk,
            upper_half: is_real,
            orbits_per_root: 2.0,
            offset: 0.5,
            bits,
            backend,
        }
    }

    fn try_points(&mut self, points: &[Complex64]) -> Result<(), StopReason> {
        let (prover, mut harvest) = (self.prover(), Harvest::new());
        let outcomes = self.workers.map(points.chunks(4096).collect(), |points| {
            let mut points = points.to_vec();
            prover.polish(&mut points)?;
            prover.prove(points)
        });
        let outcome = keep_successes(outcomes, |part| harvest.append(part));
        self.store(harvest);
        outcome
    }

    /// Seeks the missing roots in the scalar `T`, for as long as rounds gain enough.
    pub(super) fn complete<T: Tier>(&mut self, bits: u32) -> Result<(), StopReason> {
        let Problem { disk, is_real: mirrored, backend, .. } = *self.problem;
        let can_rise = bits < self.max_bits;
        let mut poor_rounds = 0;
        for _ in 0..MAX_ROUNDS {
            let missing = self.missing();
            if missing == 0 || poor_rounds == if can_rise { 2 } else { 4 } {
                break;
            }
            self.check_memory(if T::KIND == Kind::Double { 0 } else { missing })?;
            self.journal.enter(Phase::Completion, self.ledger.count());
            self.journal.report.completion_rounds += 1;
            self.journal.report.highest_precision = self.journal.report.highest_precision.max(bits);
            let round = self.journal.report.completion_rounds;
            let plan = Plan {
                upper_half: mirrored && poor_rounds == 0 && missing > 16,
                orbits_per_root: if poor_rounds == 0 { 2.0 } else { 4.0 },
                // Multiples of the golden ratio never repeat a seed.
                offset: 0.1 + 0.8 * (0.5 + f64::from(round) * 0.618_033_988_75).fract(),
                ..self.plan(bits)
            };
            let trees = self.take_trees();
            let fine = &KnownRoots::new(self.ledger.fine(), disk, mirrored, backend, self.workers);
            let plain = trees.iter().map(|(_, tree)| tree).collect();
            let (problem, deflation) = (self.problem, Deflation { plain, fine, disk, backend });
            let ratios: &Ratios<T> = &|points, out| {
                problem.ratios(points, out)?;
                deflation.apply(points, out);
                Ok(())
            };
            self.sweep(ratios, plan, Phase::Completion)?;
            self.trees = trees;
            if T::KIND != Kind::Double {
                self.find_clusters()?;
            }
            let gain = missing.saturating_sub(self.missing());
            poor_rounds =
                if gain == 0 || (can_rise && 4 * gain < missing) { poor_rounds + 1 } else { 0 };
        }
        Ok(())
    }

    /// A tree for each plain batch. Those whose batch has lost no disk are used again.
    fn take_trees(&mut self) -> Vec<(usize, KnownRoots<f64>)> {
        let Problem { disk, is_real, backend, .. } = *self.problem;
        let mut old = std::mem::take(&mut self.trees).into_iter();
        let current = |roots: &[Root]| {
            let kept = old.next().filter(|(length, _)| *length == roots.len());
            kept.unwrap_or_else(|| {
                (roots.len(), KnownRoots::new(roots, disk, is_real, backend, self.workers))
            })
        };
        self.ledger.plain().iter().map(|batch| &batch.roots[..]).map(current).collect()
    }

    /// Runs one sweep in waves of tasks, and proves each wave, so that an interruption loses little.
    fn sweep<T: Tier>(
        &mut self,
        ratios: &Ratios<T>,
        plan: Plan,
        phase: Phase,
    ) -> Result<(), StopReason> {
        let (sweep, tasks) = Sweep::start(ratios, plan, self.workers)?;
        let (prover, known, total) = (self.prover(), self.ledger.count(), tasks.len() as u64);
        let (mut tasks, mut wave) = (tasks.into_iter(), self.workers.threads());
        let (mut harvest, mut outcome) = (Harvest::new(), Ok(()));
        while outcome.is_ok() && tasks.len() > 0 {
            let found = known + plan.count * (total - tasks.len() as u64) / total;
            self.journal.enter(phase, found);
            let ends = self.workers.map(tasks.by_ref().take(wave).collect(), |task| {
                let mut points = sweep.finish(task)?;
                if phase == Phase::Completion {
                    prover.polish(&mut points)?;
                }
                Ok(points)
            });
            self.journal.enter(Phase::Proof, found);
            let proved = self.workers.map(ends, |points| prover.prove(points?));
            outcome = keep_successes(proved, |part| harvest.append(part));
            outcome = outcome.and_then(|()| self.check_memory(harvest.fine.len() as u64));
            wave = (2 * wave).min(TASKS_PER_WAVE * self.workers.threads());
        }
        self.journal
            .enter(Phase::Merge, known + plan.count * (total - tasks.len() as u64) / total.max(1));
        self.store(harvest);
        outcome
    }
}
