//! What all methods share: the state of a run, rising precision, and its end.

use super::clusters::is_open;
use super::progress::Journal;
use super::prove::Prover;
use super::settings::{MAX_BITS, Settings};
use super::{Method, diagnose};
use crate::answer::{Error, Phase, Report, Roots, StopReason};
use crate::certify::{Findings, Ledger, conclude};
use crate::evaluable::{Problem, Tier};
use crate::parts::{Bulk, Harvest};
use crate::ring::{converted, nearest};
use crate::scalar::{DoubleDouble, Kind, Multiple, Scalar};
use crate::search::Frame;
use crate::workers::Workers;
use num_complex::Complex;

/// A run whose roots are in `f64` or, where that is not enough, in `W`.
pub(super) struct Run<'a, W: Scalar> {
    pub problem: &'a Problem<'a>,
    pub settings: &'a Settings<'a>,
    pub workers: Workers,
    pub journal: Journal<'a>,
    /// The number of roots to look for.
    pub degree: u64,
    /// The disks that are settled.
    pub bulk: Bulk,
    /// All other disks.
    pub ledger: Ledger<W>,
    /// Points at which no simple root could be proved.
    pub doubtful: Vec<Complex<W>>,
    pub max_bits: u32,
}

/// A finished run. Its findings leave out the disks of the bulk.
pub(super) struct Ended<'a, W: Scalar> {
    pub findings: Findings<W>,
    pub bulk: Bulk,
    pub journal: Journal<'a>,
}

/// A finished run, in whichever scalar it got to.
pub(super) enum Ending<'a> {
    DoubleDouble(Ended<'a, DoubleDouble>),
    Multiple(Ended<'a, Multiple>),
}

pub(super) fn solve<T: Scalar>(
    problem: &Problem,
    settings: &Settings,
    workers: Workers,
) -> Result<Roots<T>, Error> {
    match find(problem, settings, workers) {
        Ending::DoubleDouble(ended) => ended.answer(settings, workers),
        Ending::Multiple(ended) => ended.answer(settings, workers),
    }
}

impl<W: Scalar> Ended<'_, W> {
    fn answer<T: Scalar>(self, settings: &Settings, workers: Workers) -> Result<Roots<T>, Error> {
        let Self { mut findings, bulk, journal } = self;
        for part in bulk.into_parts() {
            let (reach, bits) = (part.summary.reach, findings.ledger.bits());
            let disks = part.into_disks().map_err(Error::Interrupted)?;
            findings.ledger.adopt(disks.converted(bits), reach);
        }
        conclude(findings, settings.goal, workers, || journal.finish())
    }
}

pub(super) fn find<'a>(
    problem: &'a Problem,
    settings: &'a Settings,
    workers: Workers,
) -> Ending<'a> {
    let report = Report::new(problem.backend, workers.threads());
    let mirrored = problem.is_real
        && match settings.method {
            Method::Circle(circle) => circle.schedule.is_mirrored(),
            _ => true,
        };
    let frame = Frame::new(problem.disk, mirrored, problem.backend);
    let mut run = Run::<DoubleDouble> {
        problem,
        settings,
        workers,
        journal: Journal::new(report, &problem.meter, settings.observer, problem.stated_degree),
        degree: problem.stated_degree,
        ledger: Ledger::new(mirrored, 103, workers),
        bulk: Bulk::new(frame, settings.budget.cache(workers.threads())),
        doubtful: Vec::new(),
        max_bits: settings.max_bits,
    };
    let outcome = run.start().and_then(|()| run.climb());

    if outcome.is_ok() && !run.is_finished() && settings.max_bits >= 128 {
        let mut bits = settings.goal.bits().max(settings.answer_bits).min(settings.max_bits);
        let mut run = run.widened(bits);
        let mut outcome = run.climb();
        while outcome.is_ok() && !run.is_finished() && bits < run.max_bits {
            bits = (2 * bits).min(run.max_bits);
            run = run.widened(bits);
            outcome = run.climb();
        }
        return Ending::Multiple(run.end(outcome));
    }
    Ending::DoubleDouble(run.end(outcome))
}

impl<'a, W: Tier> Run<'a, W> {
    /// Settles how many roots to look for, and does the part of the search that is in `f64`.
    fn start(&mut self) -> Result<(), StopReason> {
        let (problem, stated) = (self.problem, self.problem.stated_degree);
        self.journal.enter(Phase::Search, 0);
        self.degree = match problem.degree_bound {
            Some(bound) => bound,
            None => diagnose::measured_degree(problem)?.unwrap_or(stated),
        };
        // A wrong degree ends in an error. The roots are still sought, if that costs little more.
        if self.degree > 16 * stated + 1024 || self.settings.check_memory(self.degree).is_err() {
            return Err(StopReason::Stalled);
        }
        match self.settings.method {
            Method::Circle(circle) if self.settings.answer_bits == 53 => {
                self.circle::<f64>(circle, 53)?
            }
            Method::Circle(_) => return Ok(()),
            _ => self.flow()?,
        }
        if self.missing() > 0 {
            diagnose::misstatement(problem, self.degree)?.map_or(Ok(()), Err)?;
        }
        Ok(())
    }

    /// Does all that can be done in `W`.
    fn climb(&mut self) -> Result<(), StopReason> {
        let Some(bits) = self.prover().raised_bits else { return Ok(()) };
        let is_answer = bits == self.settings.answer_bits;
        // Well-proved roots deflate better, and new ones are proved in `W` from the start.
        self.refine(is_answer && W::KIND == Kind::Multiple)?;
        self.shrink_clusters()?;
        self.find_clusters()?;
        match self.settings.method {
            Method::Circle(circle) if is_answer => self.circle::<W>(circle, bits)?,
            Method::Circle(_) => {}
            _ => self.complete::<W>(bits)?,
        }
        if self.settings.may_exceed_limit {
            // A root of multiplicity k takes k times the bits.
            let count = self
                .ledger
                .fine()
                .iter()
                .filter(|root| root.is_cluster())
                .map(|root| root.count)
                .max();
            let needed = 2 * count.unwrap_or(0).saturating_mul(self.settings.resolution().into());
            self.max_bits = self.max_bits.max(needed.min(MAX_BITS.into()) as u32);
        }
        Ok(())
    }

    /// The number of roots that are accounted for.
    pub(super) fn count(&self) -> u64 {
        self.bulk.count() + self.ledger.count()
    }

    pub(super) fn missing(&self) -> u64 {
        self.degree.saturating_sub(self.count())
    }

    pub(super) fn fine_disks(&self) -> u64 {
        self.bulk.parts().map(|part| part.summary.fine).sum::<u64>()
            + self.ledger.fine().len() as u64
    }

    fn is_finished(&self) -> bool {
        let is_refined = self.ledger.bits() >= self.settings.answer_bits;
        is_refined
            && self.missing() == 0
            && self.ledger.fine().iter().all(self.settings.goal.with_room().test())
            && !self
                .ledger
                .fine()
                .iter()
                .any(|root| is_open(root, self.settings.cluster_tolerance()))
    }

    pub(super) fn prover(&self) -> Prover<'a> {
        let raised_bits = Some(self.ledger.bits()).filter(|&bits| bits <= self.max_bits);
        Prover {
            problem: self.problem,
            goal: self.settings.goal,
            raised_bits,
            answer_bits: self.settings.answer_bits,
            mirrored: self.ledger.is_mirrored(),
        }
    }

    /// Enters a harvest in the ledger.
    pub(super) fn store(&mut self, harvest: Harvest<W>) -> Result<(), StopReason> {
        self.store_since(0, harvest)
    }

    /// Enters a harvest that is known to be clear of so many `layers` of the bulk.
    pub(super) fn store_since(
        &mut self,
        layers: usize,
        mut harvest: Harvest<W>,
    ) -> Result<(), StopReason> {
        if harvest.was_raised {
            self.journal.report.highest_precision = self.ledger.bits();
        }
        self.journal.report.raised_roots += harvest.narrowed;
        if !harvest.doubtful.is_empty() {
            self.doubtful = harvest.doubtful;
        }
        if self.ledger.is_mirrored() {
            harvest.disks.fold();
        }
        self.bulk.drop_known(&mut harvest.disks, layers)?;
        self.ledger.add(harvest.disks.plain, harvest.disks.fine);
        Ok(())
    }

    /// Checks that `more` fine disks would still fit.
    pub(super) fn check_memory(&self, more: u64) -> Result<(), StopReason> {
        self.settings.check_fine(self.degree, self.fine_disks() + more, self.ledger.bits())
    }

    /// Shrinks the disks that miss the goal or, if asked, all of them.
    fn refine(&mut self, all: bool) -> Result<(), StopReason> {
        let (prover, meets_goal) = (self.prover(), self.settings.goal.with_room().test());
        let found = self.count();
        let mut roots =
            self.ledger.withdraw(all, |root| root.count == 1 && (all || !meets_goal(root)));
        if roots.is_empty() {
            return Ok(());
        }
        self.journal.enter(Phase::Proof, found);
        let outcomes =
            self.workers.map(roots.chunks_mut(1024).collect(), |roots| prover.refine(roots));
        self.journal.enter(Phase::Merge, found);
        keep_successes(outcomes, drop).and(self.store(Harvest::of_fine(roots)))
    }

    fn widened(self, bits: u32) -> Run<'a, Multiple> {
        let Self { problem, settings, workers, journal, degree, ledger, bulk, doubtful, max_bits } =
            self;
        Run {
            problem,
            settings,
            workers,
            journal,
            degree,
            ledger: ledger.widened(bits),
            bulk,
            doubtful: doubtful.iter().map(|z| converted(z, bits)).collect(),
            max_bits,
        }
    }

    fn end(mut self, outcome: Result<(), StopReason>) -> Ended<'a, W> {
        let (problem, stated) = (self.problem, self.problem.stated_degree);
        if problem.is_real {
            self.ledger = self.ledger.mirrored();
        }
        let bits = self.journal.report.highest_precision;
        let shortfall = match (outcome, self.settings.method) {
            (Err(reason), _) => reason,
            (Ok(()), _) if self.missing() == 0 => StopReason::Stalled,
            (Ok(()), Method::Circle(_)) if self.doubtful.is_empty() => StopReason::StartsExhausted,
            (Ok(()), _) => {
                let doubtful: Vec<_> = self.doubtful.iter().take(32).map(nearest).collect();
                diagnose::stall(problem, &doubtful, bits).unwrap_or_else(|reason| reason)
            }
        };
        self.journal.enter(Phase::Merge, self.count());
        let mut plain = self.ledger.plain().iter().flat_map(|batch| &batch.roots);
        let objection = if self.degree != stated {
            Some(StopReason::WrongDegree { stated, found: self.degree })
        } else if plain.any(|root| diagnose::is_outside(problem, root))
            || self.ledger.fine().iter().any(|root| diagnose::is_outside(problem, root))
        {
            Some(StopReason::RootOutsideDisk)
        } else {
            // An answer that was not refined in its scalar is not what was asked for.
            outcome.err().filter(|_| self.settings.answer_bits > 53)
        };
        let settled = self.bulk.parts().map(|part| part.summary.fine_count).sum::<u64>();
        let raised = &mut self.journal.report.raised_roots;
        *raised = stated.min(*raised + settled + self.ledger.fine_count());
        let findings = Findings {
            subject: problem.into(),
            degree: self.degree,
            bits: self.settings.bits_of_answer(&self.ledger),
            is_isolated: !self.ledger.fine().iter().any(|root| root.is_cluster()),
            ledger: self.ledger,
            shortfall,
            objection,
        };
        Ended { findings, bulk: self.bulk, journal: self.journal }
    }
}

/// Hands over the value of every job that finished, and returns why the first other one did not.
pub(super) fn keep_successes<V>(
    outcomes: Vec<Result<V, StopReason>>,
    mut keep: impl FnMut(V),
) -> Result<(), StopReason> {
    let mut first_stop = Ok(());
    for outcome in outcomes {
        first_stop = first_stop.and(outcome.map(&mut keep));
    }
    first_stop
}
