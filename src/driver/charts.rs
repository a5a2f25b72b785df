//! The steps of the chart search. Each takes one or two of its rounds, and keeps the cells that are left undone.

use super::chart_task::{Scratch, TaskOutcome, TaskRun};
use super::proof_results::ProofResults;
use super::prove::Prover;
use super::run::{Run, UnfinishedCharts};
use crate::answer::{Goal, Phase};
use crate::arithmetic::{Cutoff, Precision, converted};
use crate::enclosure::Tier;
use crate::plan::{Outcome, Step, refines_after_charts};
use crate::search::{Arithmetic, ChartSearch, Log, Room, Task};
use crate::support::{Halt, StopReason};
use std::cell::LazyCell;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

/// Progress is reported after about so many charts for each thread.
const WAVE: usize = 1 << 17;
/// The share of the progress of a run that the first round stands for.
const FIRST_SHARE: f64 = 0.9;

type Jobs<W> = Vec<Result<ProofResults<W>, Halt>>;

impl<'a, W: Tier> Run<'a, W> {
    /// The prover for charts. It asks for few digits if the roots are to be refined later.
    fn chart_prover(&self) -> Prover<'a> {
        match refines_after_charts(&self.settings.start) {
            true => Prover { goal: Goal::usual(), answer: Precision::DOUBLE, ..self.prover() },
            false => self.prover(),
        }
    }

    /// Takes the round in `f64`, and the next one unless another way is cheaper.
    pub(super) fn charts(&mut self, step: &Step) -> Result<Outcome, Halt> {
        self.notes.charts = None;
        let (prover, most_work) = (self.chart_prover(), step.price + step.alternative);
        let Some(search) = ChartSearch::new(self.problem, prover.goal.ratio(), 4.0 * most_work)
        else {
            return Ok(Outcome::Failed);
        };
        // The charts show all roots, so what an earlier search has found would only be in the way.
        self.forget_disks(self.found.pending.symmetry(), self.precision());
        self.add_roots_at_zero();
        self.notes.lacks_inner_rings = self.problem.is_circle_list();
        self.notes.is_refined = prover.answer >= Precision::LEAST_MULTIPLE;
        let mut charts = UnfinishedCharts { search, abandoned: Vec::new(), work_in_vain: 0.0 };
        let mut jobs = self.take_round(&mut charts, FIRST_SHARE);
        // Cells may be undone because of repeated factors, so the planner is asked if those are cheaper to find.
        let splitting = self
            .problem
            .splitting_work()
            .filter(|_| prover.answer == Precision::DOUBLE && self.problem.factors().is_none());
        let second_work = splitting.map_or(most_work, |work| most_work.min(work as f64));
        if !charts.search.tasks().is_empty() && charts.search.work() <= second_work {
            jobs.iter_mut().flatten().for_each(|job| job.unproved.clear());
            jobs.append(&mut self.take_round(&mut charts, 0.0));
        }
        self.keep_round(charts, jobs)
    }

    /// Takes the next round, for the cells that are left undone.
    pub(super) fn finer_charts(&mut self) -> Result<Outcome, Halt> {
        let Some(mut charts) = self.notes.charts.take() else { return Ok(Outcome::Failed) };
        let (work, before) = (charts.search.work(), self.found.root_count());
        let jobs = self.take_round(&mut charts, 0.0);
        let outcome = self.keep_round(*charts, jobs);
        let has_gained = self.found.root_count() > before;
        if let Some(charts) = &mut self.notes.charts {
            charts.work_in_vain = if has_gained { 0.0 } else { charts.work_in_vain + work };
        }
        outcome
    }

    fn keep_round(&mut self, charts: UnfinishedCharts<'a>, jobs: Jobs<W>) -> Result<Outcome, Halt> {
        self.found.unproved.clear();
        Cutoff::NONE.extend_to(|| self.keep_points(jobs))?;
        if self.found.missing_count() == 0 {
            return Ok(Outcome::Finished);
        }
        let is_unfinished = !charts.search.tasks().is_empty();
        if self.prover().raised.is_some() && (is_unfinished || !self.found.unproved.is_empty()) {
            self.notes.least_useful = Precision::DOUBLE_DOUBLE;
        }
        self.notes.charts = is_unfinished.then(|| charts.into());
        Ok(Outcome::Finished)
    }

    /// Takes the tasks of a round, which are that `share` of the run, and plans the next. Returns what each task
    /// gave, in order, and then the points that earlier rounds have abandoned.
    fn take_round(&mut self, charts: &mut UnfinishedCharts<'a>, share: f64) -> Jobs<W> {
        let (prover, precision, settings) = (self.chart_prover(), self.precision(), self.settings);
        let unproved = charts.abandoned.iter().map(|z| converted(z, precision)).collect();
        let (outcomes, mut jobs, mut undone) =
            (self.take_tasks(&charts.search, share), Vec::new(), Vec::new());
        self.problem.meter.note(charts.search.work() as u64);
        for outcome in outcomes {
            jobs.push(outcome.map(|outcome| {
                undone.push(outcome.undone);
                charts.abandoned.extend(outcome.abandoned.iter().map(|z| converted(z, precision)));
                outcome.results
            }));
        }
        if jobs.iter().any(Result::is_err) {
            undone.clear();
        }
        let degree = self.found.degree;
        let may_raise = settings.chart_room(degree, 1).may_raise;
        if !may_raise && undone.iter().any(|cells| !cells.is_empty()) {
            self.notes.failure = Some(StopReason::MemoryLimit);
        }
        let limit = LazyCell::new(|| settings.secular_limit(prover.problem));
        let allows = |task: &Task| {
            let bits = Precision::new(task.bits());
            // A task in fixed point holds the terms of its band.
            let is_fixed = matches!(task.arithmetic, Arithmetic::Fixed(_));
            may_raise
                && prover.raised.is_some()
                && (!is_fixed || (bits <= *limit && settings.budget.holds(degree, bits)))
        };
        charts.search.plan_round(&undone, prover.answer, &allows);
        jobs.push(Ok(ProofResults { unproved, ..ProofResults::default() }));
        jobs
    }

    /// What each task gave, up to the end of the wave in which one was stopped.
    fn take_tasks(
        &mut self,
        search: &ChartSearch,
        share: f64,
    ) -> Vec<Result<TaskOutcome<W>, Halt>> {
        let (prover, tasks, workers) = (self.chart_prover(), search.tasks(), self.workers);
        let threads = self.settings.chart_room(self.found.degree, workers.threads()).threads;
        let mut scratches: Vec<Scratch> = (0..threads).map(|_| Scratch::default()).collect();
        let total = tasks.iter().map(Task::size).sum::<usize>();
        let (mut outcomes, mut found) = (Vec::<Result<TaskOutcome<W>, Halt>>::new(), 0);
        while outcomes.len() < tasks.len() {
            // A wave has several tasks for each thread, so that few stand idle at its end.
            let (start, mut end, mut charts) = (outcomes.len(), outcomes.len(), 0);
            while end < tasks.len() && (charts < WAVE * threads || end - start < 4 * threads) {
                (charts, end) = (charts + tasks[end].size(), end + 1);
            }
            let next = AtomicUsize::new(start);
            let work = |scratch: &mut Scratch| {
                let claim = || Some(next.fetch_add(1, Relaxed)).filter(|&index| index < end);
                let take = |index: usize| {
                    (index, TaskRun { search, task: &tasks[index], prover }.take(scratch))
                };
                std::iter::from_fn(claim).map(take).collect::<Vec<_>>()
            };
            let mut wave: Vec<_> =
                workers.map(scratches.iter_mut().collect(), work).into_iter().flatten().collect();
            wave.sort_unstable_by_key(|(index, _)| *index);
            outcomes.extend(wave.into_iter().map(|(_, outcome)| outcome));
            if outcomes[start..].iter().any(Result::is_err) {
                break;
            }
            let bits = tasks[start..end].iter().map(Task::bits).max().unwrap_or(0);
            self.journal.report.note_precision(Precision::new(bits));
            if share > 0.0 {
                found += outcomes[start..]
                    .iter()
                    .flatten()
                    .map(|task| task.results.disks.len() as u64)
                    .sum::<u64>();
                self.journal.advance_by(share * charts as f64 / total as f64, true);
                self.journal.enter(Phase::Search, found << u32::from(prover.symmetry.is_some()));
            }
        }
        outcomes
    }
}
