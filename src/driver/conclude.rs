//! The last step of every run: through the gate, to an answer or an error.

use super::DisjointDisks;
use super::parts::SettledDisks;
use crate::answer::{Goal, Report, Roots};
use crate::arithmetic::{Ball, BigFloat, ComplexOps, Kind, Precision, Radius, Scalar, nearest};
use crate::enclosure::{Evidence, Problem};
use crate::proof::{
    AsBall, CheckedDisks, FoundDisk, Gate, MixedDisks, NarrowedDisks, UnprovedDisk, narrow, widen,
};
use crate::support::{Error, Incomplete, StopReason, Workers};

/// Every scalar holds roots of these sizes to all its digits.
const SAFE_SIZES: std::ops::Range<f64> = 1e-250..1e300;

/// What a run found, before it is judged.
pub struct RunEnd<'a, W: Scalar> {
    pub problem: &'a Problem<'a>,
    pub goal: Goal,
    pub disks: DisjointDisks<W>,
    /// The number of roots that the run looked for.
    pub degree: u64,
    /// The precision of the answer, if its scalar has a choice.
    pub answer: Precision,
    /// The reason to give if the disks fall short.
    pub shortfall: StopReason,
    /// A reason to refuse the answer even if they do not.
    pub objection: Option<StopReason>,
}

impl<W: Scalar> RunEnd<'_, W> {
    /// Hands its disks and the settled ones to the gate.
    pub fn pass_gate(
        &mut self,
        settled: SettledDisks,
        workers: Workers,
    ) -> Result<CheckedDisks<W>, Error> {
        let (symmetry, precision) = (self.disks.symmetry(), self.disks.precision());
        let mut loose = std::mem::replace(&mut self.disks, DisjointDisks::new(symmetry, precision))
            .into_disks();
        let (cells, inside, others) = settled.into_first_generation_and_others()?;
        loose.append(others.converted(precision));
        let gate = Gate::new(self.problem, symmetry, cells.as_ref(), loose, precision)?;
        let mut checked = gate.pass(inside, workers)?;
        if self.degree != self.problem.stated_degree {
            checked.drop_certificate();
        }
        Ok(checked)
    }

    /// Takes a black box's estimates of |p/p′|, and keeps the disks that the paper warrants for them.
    fn warrant(&mut self, estimates: CheckedDisks<W>, workers: Workers) {
        let mut disks = MixedDisks::default();
        if estimates.fine().is_empty() {
            let narrowed = narrow(&estimates, Precision::DOUBLE, workers);
            drop(estimates);
            disks.plain = warranted(narrowed, self.degree, self.goal, workers);
        } else {
            disks.fine = warranted(
                narrow(&estimates, self.disks.precision(), workers),
                self.degree,
                self.goal,
                workers,
            );
        }
        self.disks.add_both_halves(disks);
    }
}

fn warranted<T: Scalar>(
    estimates: NarrowedDisks<T>,
    degree: u64,
    goal: Goal,
    workers: Workers,
) -> Vec<FoundDisk<T>> {
    let (mut balls, counts): (Vec<_>, Vec<_>) =
        estimates.into_disks().iter().map(|disk| (disk.ball().clone(), disk.count())).unzip();
    widen(&mut balls, degree, &goal.test(), workers);
    let finite = balls.into_iter().zip(counts).filter(|(ball, _)| ball.is_finite());
    finite.map(|(ball, count)| UnprovedDisk { ball, count }.into()).collect()
}

/// The answer in the scalar `T`, if all roots are in disks that meet the goal. `finish` gives the
/// report, once the work here is done.
pub fn conclude<W: Scalar, T: Scalar>(
    mut end: RunEnd<W>,
    settled: SettledDisks,
    workers: Workers,
    finish: &mut dyn FnMut() -> Report,
) -> Result<Roots<T>, Error> {
    judge(&end.check(settled, workers)?, &end, None, workers, finish)
}

impl<W: Scalar> RunEnd<'_, W> {
    #[inline(never)]
    fn check(&mut self, settled: SettledDisks, workers: Workers) -> Result<CheckedDisks<W>, Error> {
        let checked = self.pass_gate(settled, workers)?;
        if self.problem.evidence == Evidence::Rigorous {
            return Ok(checked);
        }
        self.warrant(checked, workers);
        self.pass_gate(SettledDisks::new(0), workers)
    }
}

/// The checked disks in the scalar `T`, or an error that carries them. If a store has so many roots
/// `elsewhere`, these disks have only to hold the rest, and are no complete answer themselves.
pub fn judge<W: Scalar, T: Scalar>(
    checked: &CheckedDisks<W>,
    end: &RunEnd<W>,
    elsewhere: Option<u64>,
    workers: Workers,
    finish: &mut dyn FnMut() -> Report,
) -> Result<Roots<T>, Error> {
    let judge = Judge { checked, end, elsewhere, workers };
    let narrowed = narrow::<W, T>(checked, end.answer, workers);
    let mut report = finish();
    let bits = report.highest_precision();
    report.stop_reason = judge.verdict(judge.assess(&narrowed), bits);
    if report.stop_reason == StopReason::Complete {
        return Ok(judge.answer(narrowed, report));
    }
    let full_answer = judge.full_answer(&mut report);
    let in_f64 = || judge.answer(narrow(checked, Precision::DOUBLE, workers), report.clone());
    let mut incomplete = Incomplete::new(judge.answer(narrowed, report.clone()), in_f64);
    full_answer.into_iter().for_each(|roots| incomplete.add(roots));
    Err(Error::Incomplete(incomplete))
}

/// How some narrowed disks stand to the goal.
struct Assessment {
    kind: Kind,
    disks: usize,
    roots: u64,
    is_complete: bool,
    is_accurate: bool,
    has_root_out_of_range: bool,
}

struct Judge<'a, W: Scalar> {
    checked: &'a CheckedDisks<W>,
    end: &'a RunEnd<'a, W>,
    elsewhere: Option<u64>,
    workers: Workers,
}

impl<W: Scalar> Judge<'_, W> {
    fn answer<T: Scalar>(&self, narrowed: NarrowedDisks<T>, report: Report) -> Roots<T> {
        let evidence = self.end.problem.evidence;
        Roots::new(narrowed, evidence, self.end.goal.binding_digits(evidence), report)
    }

    fn assess<T: Scalar>(&self, narrowed: &NarrowedDisks<T>) -> Assessment {
        let (RunEnd { problem, goal, degree, .. }, disks) = (self.end, narrowed.disks());
        let roots = match narrowed.certificate() {
            Some(certificate) => certificate.tally().roots,
            None => disks.iter().map(AsBall::count).sum::<u64>() + self.elsewhere.unwrap_or(0),
        };
        let is_whole = [roots, *degree] == [problem.stated_degree; 2];
        let is_out_of_range = |disk: &FoundDisk<W>| {
            let is_lost =
                |ball: Ball<T>| !(ball.reach().nearest().is_finite() && goal.test()(&ball));
            !SAFE_SIZES.contains(&disk.ball().center.taxicab().nearest())
                && is_lost(disk.ball().converted(Precision::DOUBLE))
        };
        Assessment {
            kind: T::KIND,
            disks: disks.len(),
            roots,
            is_complete: self.elsewhere.map_or(narrowed.certificate().is_some(), |_| is_whole),
            is_accurate: !goal.is_binding(problem.evidence)
                || are_accurate(disks, *goal, problem, self.workers),
            has_root_out_of_range: T::KIND != Kind::Multiple
                && self.checked.fine().iter().any(is_out_of_range),
        }
    }

    #[inline(never)]
    fn verdict(&self, narrowed: Assessment, bits: u32) -> StopReason {
        let RunEnd { problem, goal, shortfall, objection, .. } = *self.end;
        let Assessment { is_complete, is_accurate, .. } = narrowed;
        let cluster =
            self.checked.fine().iter().find(|disk| goal.is_isolating() && disk.is_cluster());
        if let Some(reason) = objection {
            reason
        } else if !is_complete && narrowed.roots > problem.stated_degree {
            StopReason::WrongDegree { stated: problem.stated_degree, found: narrowed.roots }
        } else if narrowed.has_root_out_of_range && cluster.is_none() && self.is_finished(goal) {
            StopReason::OutOfRange
        } else if !is_complete
            || ((!is_accurate || cluster.is_some()) && shortfall.is_interruption())
        {
            shortfall
        } else if !is_accurate
            && narrowed.kind != Kind::Multiple
            && cluster.is_none()
            && self.is_finished(goal.with_room())
        {
            // Only merging in a narrow scalar can have made a disk too wide.
            StopReason::NotSeparated
        } else if !is_accurate {
            StopReason::PrecisionLimit { bits }
        } else if let Some(disk) = cluster {
            StopReason::MultipleRoot { near: nearest(&disk.ball().center), bits }
        } else if goal.is_isolating() && (narrowed.disks as u64) < self.count(&|_| 1) {
            StopReason::NotSeparated
        } else {
            StopReason::Complete
        }
    }

    /// The sum of `weight` of the count, over the checked disks and their mirror images.
    fn count(&self, weight: &dyn Fn(u64) -> u64) -> u64 {
        let has_image =
            |is_on_axis: bool| u32::from(self.checked.symmetry().is_some() && !is_on_axis);
        let plain = self.checked.plain().map(|disk| (disk.count(), disk.ball().is_on_axis()));
        let fine = self.checked.fine().iter().map(|disk| (disk.count(), disk.ball().is_on_axis()));
        plain.chain(fine).map(|(count, is_on_axis)| weight(count) << has_image(is_on_axis)).sum()
    }

    /// Whether all roots were in disks that meet the goal, before those were narrowed.
    fn is_finished(&self, goal: Goal) -> bool {
        let precision = self.end.disks.precision();
        self.count(&|count| count) + self.elsewhere.unwrap_or(0) == self.end.problem.stated_degree
            && self.checked.plain().all(|disk| goal.test()(&disk.ball().converted::<W>(precision)))
            && self.checked.fine().iter().all(|disk| goal.test()(disk.ball()))
    }

    /// The answer in `BigFloat`, if only the scalar is at fault. If even that misses the goal, the report
    /// gets another reason.
    #[inline(never)]
    fn full_answer(&self, report: &mut Report) -> Option<Roots<BigFloat>> {
        if !matches!(report.stop_reason, StopReason::OutOfRange | StopReason::NotSeparated) {
            return None;
        }
        let (goal, used) = (self.end.goal, self.end.disks.precision());
        let precision =
            if goal.is_isolating() { used.max(goal.precision()) } else { goal.precision() };
        let narrowed = narrow(self.checked, precision, self.workers);
        let verdict = self.verdict(self.assess(&narrowed), report.highest_precision());
        if verdict != StopReason::Complete {
            report.stop_reason = StopReason::PrecisionLimit { bits: report.highest_precision() };
            return None;
        }
        Some(self.answer(narrowed, report.clone()))
    }
}

fn are_accurate<T: Scalar>(
    disks: &[FoundDisk<T>],
    goal: Goal,
    problem: &Problem,
    workers: Workers,
) -> bool {
    let meets_goal = goal.test();
    let misses =
        |disk: &&FoundDisk<T>| !(meets_goal(disk.ball()) || goal.excuses(disk.ball(), problem));
    workers.sum(disks.len(), &|range| disks[range].iter().filter(misses).count() as u64) == 0
}
