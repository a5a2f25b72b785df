//! How a run takes each step that the planner can name.

use super::proof_results::ProofResults;
use super::run::Run;
use super::{diagnose, root_disk};
use crate::answer::Phase;
use crate::arithmetic::{Cutoff, DoubleDouble, Kind, Precision};
use crate::enclosure::{ExactPoint, Tier};
use crate::plan::{Action, Method, Outcome, Step};
use crate::proof::{AsBall, FoundDisk, MixedDisks, root_at_zero};
use crate::search::{
    AberthSearch, CircleSearch, ClusterSearch, FlowSearch, GivenPoints, Log, Search,
    SecularOptions, SecularScope, SecularSearch, SweepPlan, most_care, tridiagonal_eigenvalues,
};
use crate::support::{Halt, StopReason};

/// The disks that are refined in one job of a thread, and between two points at which the step can give up.
const REFINE_TASK: usize = 1024;
const REFINE_WAVE: usize = 256 * REFINE_TASK;
/// Long remainders may make an exact division so many times dearer than its estimate.
const REMAINDER_GROWTH: f64 = 64.0;
/// Multiples of this, the golden ratio, never repeat their fractional parts.
const GOLDEN: f64 = 0.618_033_988_75;

impl<'a, W: Tier> Run<'a, W> {
    /// Settles how many roots to look for and where, and takes those at 0.
    pub(super) fn begin(&mut self) -> Result<(), Halt> {
        let (problem, stated) = (self.problem, self.problem.stated_degree);
        self.found.degree = match problem.degree_bound {
            Some(bound) => bound,
            // Fewer roots may show because the others are far outside the root disk.
            None => match diagnose::measured_degree(problem)? {
                Some(seen)
                    if seen > stated || (seen < stated && !root_disk::settle(problem, stated)?) =>
                {
                    seen
                }
                _ => stated,
            },
        };
        // A wrong degree ends in an error. The roots are still sought, if that costs little more.
        let degree = self.found.degree;
        if degree > stated
            && (degree > 16 * stated + 1024 || self.settings.check_memory(degree).is_err())
        {
            return Err(StopReason::Stalled.into());
        }
        let is_circle = matches!(self.settings.start.method, Method::Circle(_));
        self.notes.has_root_disk =
            (problem.stated_disk().is_some() && is_circle) || problem.is_rounded();
        if self.settings.first_step.is_none_or(|step| step.action.needs_root_disk()) {
            self.settle_root_disk()?;
        }
        // The circle method finds a simple root at 0 by itself. Its orbits approach a multiple one too slowly.
        if problem.zero_order > u64::from(is_circle) {
            self.add_roots_at_zero();
        }
        Ok(())
    }

    /// Finds the disk that searches start from, unless that is done. It takes the formula of a series.
    pub(super) fn settle_root_disk(&mut self) -> Result<(), Halt> {
        if !self.notes.has_root_disk {
            root_disk::settle(self.problem, self.found.degree)?;
            self.notes.has_root_disk = true;
        }
        Ok(())
    }

    pub(super) fn add_roots_at_zero(&mut self) {
        let plain = Vec::from_iter(root_at_zero(self.problem));
        self.found.pending.add(MixedDisks { plain, fine: Vec::new() });
    }

    /// Stops if roots are missing because leading terms seem to cancel, which no precision would mend.
    pub(super) fn check_degree(&self) -> Result<(), Halt> {
        if self.problem.is_degree_sharp || self.found.missing_count() == 0 {
            return Ok(());
        }
        diagnose::undecided_degree(self.problem)?.map_or(Ok(()), |reason| Err(reason.into()))
    }

    pub(super) fn take(&mut self, step: &Step) -> Result<Outcome, Halt> {
        let (problem, workers, degree) = (self.problem, self.workers, self.found.degree);
        let (precision, tolerance) = (step.precision, self.settings.cluster_tolerance());
        // Only the searches on coefficients take roots of any size.
        let follows_ratios = matches!(
            step.action,
            Action::GivenPoints | Action::Probe | Action::Sweep | Action::Completion
        );
        if follows_ratios && !self.settings.can_follow_ratios(problem) {
            return Ok(Outcome::Failed);
        }
        if step.action.needs_root_disk() {
            self.settle_root_disk()?;
        }
        match step.action {
            Action::UnitCircle => return self.solve_on_circle(),
            Action::Eigenvalues => return self.eigenvalues(),
            Action::RealRoots => return self.real_roots(step.budget() as u64),
            Action::GivenPoints => {
                let given = self.given.iter().map(ExactPoint::nearest).filter(|z| z.is_finite());
                let points = problem.starting_points.iter().copied().chain(given).collect();
                self.pursue(&mut GivenPoints::<f64> { problem, workers, points })
            }
            Action::QrIteration => {
                let Some(rows) = problem.rough_entries() else { return Ok(Outcome::Failed) };
                let mut points = tridiagonal_eigenvalues(rows, &problem.meter)?;
                points.retain(|z| z.is_finite());
                self.pursue(&mut GivenPoints::<f64> { problem, workers, points })
            }
            Action::Probe => diagnose::has_many_multiple_roots(problem)
                .map(|has_many| self.notes.has_probed_multiple_roots = has_many),
            Action::Sweep => self.sweep(step),
            Action::CarefulSweep => {
                self.begin_completion(step)?;
                let (care, usual) = (most_care(degree), SweepPlan::for_all(problem, degree));
                self.pursue::<f64>(&mut FlowSearch::new(
                    problem,
                    SweepPlan { care, offset: 0.25, ..usual },
                ))
            }
            Action::Aberth => {
                self.pursue(&mut AberthSearch { problem, workers, count: degree as usize })
            }
            Action::Circle => {
                let Method::Circle(method) = self.settings.start.method else {
                    return Ok(Outcome::Failed);
                };
                let mut search = CircleSearch::new(problem, method, (degree, precision), workers);
                self.pursue_in(precision, &mut search)
            }
            Action::Charts => return self.charts(step),
            Action::FinerCharts => return self.finer_charts(),
            Action::Secular => self.secular(),
            Action::Completion => {
                // A known root hides its neighbours unless it is known as well as they are sought.
                if precision >= Precision::LEAST_MULTIPLE {
                    self.refine(precision, false)?;
                }
                let plan = self.begin_completion(step)?;
                self.pursue_in(precision, &mut FlowSearch::new(problem, plan))
            }
            Action::FindSmallClusters => {
                let search =
                    ClusterSearch::new(problem, self.found.unproved.clone(), tolerance, workers);
                self.pursue::<W>(&mut search.only_small())
            }
            Action::FindClusters => {
                let mut search =
                    ClusterSearch::new(problem, self.found.unproved.clone(), tolerance, workers);
                if step.is_brief {
                    search = search.only_first_pass();
                }
                let outcome = self.pursue::<W>(&mut search);
                match outcome {
                    Ok(()) => self.notes.points_seen_in = Some(self.precision()),
                    // Its next turn goes on from there.
                    Err(_) => self.found.unproved = search.into_points(),
                }
                Cutoff::NONE.extend_to(|| self.found.drop_explained_points());
                outcome
            }
            Action::ProveLeftovers => {
                let (points, seen_in) = (self.found.unproved.clone(), self.notes.points_seen_in);
                self.pursue::<W>(&mut GivenPoints { problem, workers, points })?;
                // The points that are left are the same ones, polished.
                (self.found.unproved, self.notes.points_seen_in) =
                    (self.found.last.unproved.clone(), seen_in);
                Ok(())
            }
            Action::Refine => self
                .refine(precision, self.awaits_refinement())
                .map(|()| self.notes.is_refined = true),
            Action::ShrinkClusters => self.shrink_clusters(),
            Action::SmallFactors => {
                let factors = self.small_factors((REMAINDER_GROWTH * step.price) as u64)?;
                self.solve_factors(SecularScope::Factors(factors))
            }
            Action::WrittenFactors => self.solve_product(),
            // Coefficients give the secular search better points than it has found on the formula.
            Action::Expand => problem.expand().map(|()| {
                self.notes.paused_secular.take_if(|_| problem.exact().is_some());
            }),
            Action::Split => problem.split(),
            Action::RepeatedFactors => self.solve_factors(SecularScope::RepeatedFactors),
        }?;
        Ok(Outcome::Finished)
    }

    fn pursue_in(
        &mut self,
        precision: Precision,
        search: &mut (impl Search<f64> + Search<DoubleDouble> + Search<W>),
    ) -> Result<(), Halt> {
        match precision {
            Precision::DOUBLE => self.pursue::<f64>(search),
            Precision::DOUBLE_DOUBLE => self.pursue::<DoubleDouble>(search),
            _ => self.pursue::<W>(search),
        }
    }

    fn sweep(&mut self, step: &Step) -> Result<(), Halt> {
        let (problem, degree, precision) = (self.problem, self.found.degree, step.precision);
        self.check_memory(if precision == Precision::DOUBLE { 0 } else { degree })?;
        self.journal.report.note_precision(precision);
        let plan = SweepPlan { precision, ..SweepPlan::for_all(problem, degree) };
        self.pursue_in(precision, &mut FlowSearch::new(problem, plan))?;
        // Orbits that stray end at points that can be proved. Those that run out of bits do not.
        let raised = self.found.fine_disk_count() + self.journal.report.raised_roots;
        let failed = self.found.unproved.len() as u64
            + if precision == Precision::DOUBLE { raised } else { 0 };
        let found = self.found.root_count();
        if 2 * found < degree && 4 * failed >= found {
            self.notes.least_useful = step.next_precision.unwrap_or(precision);
        }
        Ok(())
    }

    /// Books a round of completion, and returns its plan.
    fn begin_completion(&mut self, step: &Step) -> Result<SweepPlan, Halt> {
        let (missing, precision) = (self.found.missing_count(), step.precision);
        self.check_memory(if precision == Precision::DOUBLE { 0 } else { missing })?;
        self.journal.enter(Phase::Completion, self.found.root_count());
        let (report, parts) = (&mut self.journal.report, self.found.settled.parts().len() as u64);
        report.completion_rounds += 1;
        report.note_precision(precision);
        let usual = SweepPlan::for_all(self.problem, missing);
        Ok(SweepPlan {
            // A few missing roots may all be near the axis, which half a sweep sees badly.
            upper_half: self.problem.is_real && !step.is_after_poor_round && missing > 16,
            orbits_per_root: if step.is_after_poor_round { 4.0 } else { usual.orbits_per_root },
            offset: 0.1 + 0.8 * (0.5 + f64::from(report.completion_rounds) * GOLDEN).fract(),
            // A task then stays near a few parts, so that few have to be open at once.
            least_tasks: if parts == 0 { 0 } else { (parts / 2).max(missing / 256) },
            is_deflated: true,
            precision,
            ..usual
        })
    }

    /// Shrinks the disks of single roots in that precision: `all` of them, or those that miss the goal.
    fn refine(&mut self, precision: Precision, all: bool) -> Result<(), Halt> {
        debug_assert_eq!(W::KIND, Kind::Multiple);
        let (prover, meets_goal) = (self.prover(), self.settings.goal.with_room().test());
        let (count, workers) = (self.found.root_count(), self.workers);
        let is_chosen =
            |disk: &FoundDisk<W>| disk.count() == 1 && (all || !meets_goal(disk.ball()));
        let mut disks = self.found.pending.withdraw(all, &is_chosen);
        if disks.is_empty() {
            return Ok(());
        }
        self.journal.enter(Phase::Proof, count);
        // Long evaluations are worth a job each.
        let size = (disks.len() / 16).clamp(1, REFINE_TASK);
        let outcome = disks.chunks_mut(REFINE_WAVE).try_for_each(|wave| {
            let refine = |disks| prover.interruptible(|| prover.refined(disks, precision));
            let tasks = workers.map(wave.chunks(size).collect(), refine);
            let mut places = wave.chunks_mut(size);
            keep_in_order(tasks, |better| {
                for (disk, better) in
                    places.next().into_iter().flatten().zip(better.into_iter().flatten())
                {
                    better.into_iter().for_each(|better| *disk = better);
                }
            })
        });
        self.journal.enter(Phase::Merge, count);
        outcome.and(self.add(ProofResults::of_fine(disks), 0))
    }

    fn shrink_clusters(&mut self) -> Result<(), Halt> {
        let prover = self.prover();
        let wide: Vec<_> =
            self.found.pending.fine().iter().map(|disk| self.is_wide_cluster(disk)).collect();
        let is_wide = std::cell::RefCell::new(wide.into_iter());
        let clusters =
            self.found.pending.withdraw(false, &|_| is_wide.borrow_mut().next() == Some(true));
        let shrink = |disk| prover.interruptible(|| prover.shrink(disk));
        let (tasks, mut results) =
            (self.workers.map(clusters.iter().collect(), shrink), ProofResults::default());
        let mut clusters = clusters.into_iter();
        let outcome = keep_in_order(tasks, |shrunk| {
            let kept = ProofResults::of_fine(Vec::from_iter(clusters.next()));
            results.append(shrunk.unwrap_or(kept));
        });
        outcome.and(self.add(results, 0))
    }

    fn secular_search(&mut self, scope: SecularScope<'a>, answer: Precision) -> SecularSearch<'a> {
        let (problem, settings) = (self.problem, self.settings);
        let limit = settings.secular_limit(problem);
        let options = SecularOptions { goal: settings.goal, answer, limit, room: &settings.budget };
        SecularSearch::new(problem, scope, options, self.workers)
    }

    /// Runs the secular search on the whole polynomial. If it gives up, its next turn goes on from there.
    fn secular(&mut self) -> Result<(), Halt> {
        let given = std::mem::take(&mut self.given);
        let mut search = self.notes.paused_secular.take().map_or_else(
            || self.secular_search(SecularScope::Whole(given.to_vec()), self.settings.answer),
            |paused| *paused,
        );
        let outcome = self.pursue::<W>(&mut search);
        match outcome {
            Err(Halt::OverBudget) => {
                self.notes.least_useful = self
                    .notes
                    .least_useful
                    .max(search.multiple_precision().unwrap_or(Precision::DOUBLE));
                self.notes.paused_secular = Some(search.into());
            }
            // The given points may have been the trouble.
            Err(Halt::Stopped(StopReason::Stalled)) if !given.is_empty() => return self.secular(),
            // The roots of its wide disks are then sought again in other ways.
            Err(Halt::Stopped(StopReason::Stalled)) if !self.settings.start.is_list => {
                self.found.pending.withdraw(false, &FoundDisk::is_cluster);
                self.notes.has_secular_disks = false;
            }
            _ => {}
        }
        outcome
    }

    fn solve_factors(&mut self, scope: SecularScope<'a>) -> Result<(), Halt> {
        // The disks of repeated factors have to be far smaller than the gaps to the other roots.
        let mut search = self.secular_search(scope, self.precision());
        self.pursue::<W>(&mut search)
    }
}

/// Hands over the value of each job, or `None` if it has none to keep, and returns why the first one stopped.
fn keep_in_order<V>(
    jobs: Vec<Result<V, Halt>>,
    mut keep: impl FnMut(Option<V>),
) -> Result<(), Halt> {
    let outcome = Halt::first_of(&jobs);
    let keeps = !matches!(outcome, Err(Halt::OverBudget));
    Cutoff::NONE.extend_to(|| jobs.into_iter().for_each(|job| keep(job.ok().filter(|_| keeps))));
    outcome
}
