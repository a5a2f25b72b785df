//! The last step of every run: from a ledger to an answer or an error.

use super::assemble::assemble;
use super::real_line::real_line;
use super::{Goal, Ledger, warranty};
use crate::answer::{Error, Evidence, Incomplete, Report, Root, Roots, StopReason};
use crate::evaluable::Problem;
use crate::ring::{ComplexOps, is_finite, nearest};
use crate::scalar::{BigFloat, Kind, Radius, Scalar};
use crate::workers::Workers;

/// What the judge has to know of a polynomial.
#[derive(Clone, Copy)]
pub struct Subject {
    /// The degree that it states.
    pub degree: u64,
    pub evidence: Evidence,
    /// The size by which a disk that holds 0 is measured; 0 if roots at 0 are known exactly.
    pub scale: f64,
}

impl From<&Problem<'_>> for Subject {
    fn from(problem: &Problem) -> Self {
        Self {
            degree: problem.stated_degree,
            evidence: problem.evidence,
            scale: problem.disk.radius,
        }
    }
}

/// What a run found, before it is judged.
pub struct Findings<W: Scalar> {
    pub subject: Subject,
    pub ledger: Ledger<W>,
    /// The degree that the run relied on. For a formula it is a proved upper bound.
    pub degree: u64,
    /// The precision of the answer, if its scalar has a choice.
    pub bits: u32,
    /// Whether each disk of the ledger is known to hold a single root, be it a multiple one.
    pub is_isolated: bool,
    /// The reason to give if the disks fall short.
    pub shortfall: StopReason,
    /// A reason to refuse the answer even if they do not.
    pub objection: Option<StopReason>,
}

/// Replaces a black box's estimates of |p/p′| by the disks that the paper warrants.
fn warrant<W: Scalar>(ledger: Ledger<W>, degree: u64, goal: Goal, workers: Workers) -> Ledger<W> {
    let mut warranted = Ledger::new(ledger.is_mirrored(), ledger.bits(), workers);
    if ledger.fine().is_empty() {
        let mut disks = assemble::<W, f64>(&ledger, 53);
        drop(ledger);
        warranty::widen(&mut disks, degree, goal.test(), workers);
        warranted.add(disks, Vec::new());
    } else {
        let mut disks = assemble::<W, W>(&ledger, ledger.bits());
        warranty::widen(&mut disks, degree, goal.test(), workers);
        warranted.add(Vec::new(), disks);
    }
    warranted
}

/// The answer in the scalar `T`, if all roots are in disks that meet the goal. `finish` gives the
/// report, once the work here is done.
pub fn conclude<W: Scalar, T: Scalar>(
    mut findings: Findings<W>,
    goal: Goal,
    workers: Workers,
    finish: impl FnOnce() -> Report,
) -> Result<Roots<T>, Error> {
    if findings.subject.evidence == Evidence::FloatingPoint {
        findings.ledger = warrant(findings.ledger, findings.degree, goal, workers);
    }
    judge(&findings, goal, finish)
}

/// As [`conclude`], but a black box's estimates stay as they are.
pub fn judge<W: Scalar, T: Scalar>(
    findings: &Findings<W>,
    goal: Goal,
    finish: impl FnOnce() -> Report,
) -> Result<Roots<T>, Error> {
    let disks: Vec<Root<T>> = assemble(&findings.ledger, findings.bits);
    let mut roots = findings.answer(disks, finish());
    let reason = findings.verdict(&roots, goal);
    roots.report.stop_reason = reason;
    if reason == StopReason::Complete {
        return Ok(roots);
    }
    let (ledger, report) = (&findings.ledger, roots.report.clone());
    let mut incomplete =
        Incomplete::new(roots, || findings.answer(assemble(ledger, 53), report.clone()));
    if matches!(reason, StopReason::OutOfRange | StopReason::NotSeparated) {
        let bits = if goal.is_isolating() { ledger.bits() } else { goal.bits() };
        incomplete.add(findings.answer::<BigFloat>(assemble(ledger, bits), report));
    }
    Err(Error::Incomplete(incomplete))
}

impl<W: Scalar> Findings<W> {
    fn answer<T: Scalar>(&self, disks: Vec<Root<T>>, report: Report) -> Roots<T> {
        let Subject { degree, evidence, .. } = self.subject;
        let complete = self.degree == degree
            && self.ledger.workers().sum(&disks, Root::multiplicity) == degree;
        let real_line = real_line(&self.ledger, self.is_isolated, &disks);
        Roots { disks, degree, complete, evidence, real_line, report }
    }

    fn verdict<T: Scalar>(&self, roots: &Roots<T>, goal: Goal) -> StopReason {
        let (stated, bits) = (self.subject.degree, roots.report.highest_precision);
        if let Some(reason) = self.objection {
            return reason;
        }
        if !roots.complete && roots.count() > stated {
            return StopReason::WrongDegree { stated, found: roots.count() };
        }
        if self.ledger.fine().iter().any(|root| is_out_of_range::<W, T>(root, goal))
            && self.is_finished(goal)
        {
            return StopReason::OutOfRange;
        }
        let meets_goal = goal.test();
        let scale = self.subject.scale;
        let misses = |root: &Root<T>| u64::from(!(meets_goal(root) || goal.excuses(root, scale)));
        let is_accurate = !goal.is_binding(self.subject.evidence)
            || self.ledger.workers().sum(&roots.disks, misses) == 0;
        let mut clusters = self.ledger.fine().iter().filter(|root| root.is_cluster());
        let cluster = if goal.is_isolating() && !self.is_isolated { clusters.next() } else { None };
        if !roots.complete
            || ((!is_accurate || cluster.is_some()) && self.shortfall.is_interruption())
        {
            self.shortfall
        } else if !is_accurate && T::KIND != Kind::Multiple && self.is_finished(goal.with_room()) {
            // Only merging in a narrow scalar can have made a disk too wide.
            StopReason::NotSeparated
        } else if !is_accurate {
            StopReason::PrecisionLimit { bits }
        } else if let Some(root) = cluster {
            StopReason::MultipleRoot { near: nearest(&root.ball.center), bits }
        } else if goal.is_isolating() && roots.len() < self.ledger.disks() {
            StopReason::NotSeparated
        } else {
            StopReason::Complete
        }
    }

    /// Whether the ledger itself has all roots in disks that meet the goal.
    fn is_finished(&self, goal: Goal) -> bool {
        let mut plain = self.ledger.plain().iter().flat_map(|batch| &batch.roots);
        self.ledger.count() == self.subject.degree
            && plain.all(|root| goal.test()(&root.converted::<W>(self.ledger.bits())))
            && self.ledger.fine().iter().all(goal.test())
            && (self.is_isolated || !goal.is_isolating())
    }
}

/// Whether a root is too large or too small for the scalar `T` to give it to the goal.
fn is_out_of_range<W: Scalar, T: Scalar>(root: &Root<W>, goal: Goal) -> bool {
    if T::KIND == Kind::Multiple || (1e-250..1e300).contains(&root.ball.center.taxicab().nearest())
    {
        return false;
    }
    let narrow = root.converted::<T>(53);
    !(is_finite(&narrow.ball.center)
        && narrow.reach().nearest().is_finite()
        && goal.test()(&narrow))
}
