//! Finds the real roots of a list without the others.

use super::run::{RealRoots, Run};
use crate::answer::{Goal, Phase, Report, Roots};
use crate::arithmetic::{BigFloat, Precision, Scalar};
use crate::enclosure::{Evidence, Problem, Tier};
use crate::plan::Outcome;
use crate::proof::{AsBall, FoundDisk, Isolation, all_converted, prove_sign_change};
use crate::search::{Log, RealSecant, root_in_piece};
use crate::support::{Error, Halt, StopReason};

/// A bracket is so many bits narrower than the goal asks.
const SPARE_BITS: f64 = 4.0;
/// The bits of a bracket whose secant gives those of double-double.
const DOUBLE_DOUBLE_BRACKET: f64 = 72.0;

impl<W: Tier> Run<'_, W> {
    /// Isolates the real roots and gives each a disk. If one takes more than the `budget`, its next turn goes on from there.
    pub(super) fn real_roots(&mut self, budget: u64) -> Result<Outcome, Halt> {
        let start = || {
            let isolation =
                Isolation::new(self.problem, self.settings.options.sufficient_range()?)?;
            Some(Box::new(RealRoots {
                isolation,
                guesses: Vec::new(),
                disks: Vec::new(),
                is_finished: false,
            }))
        };
        let Some(mut real) = self.notes.real_roots.take().or_else(start) else {
            return Ok(Outcome::Failed);
        };
        let outcome = self.advance(&mut real, budget);
        real.is_finished = outcome.is_ok();
        self.notes.real_roots = Some(real);
        match outcome {
            Err(Halt::Stopped(StopReason::Stalled)) => Ok(Outcome::Failed),
            Err(Halt::OverBudget) => Ok(Outcome::GaveUp),
            outcome => outcome.map(|()| Outcome::Finished),
        }
    }

    fn advance(&mut self, real: &mut RealRoots, budget: u64) -> Result<(), Halt> {
        let (problem, settings) = (self.problem, self.settings);
        self.journal.enter(Phase::Search, 0);
        while let Some(piece) = problem
            .meter
            .within(budget, || real.isolation.next(problem))?
            .ok_or(Halt::OverBudget)?
        {
            real.guesses.truncate(real.isolation.count() - 1);
            real.guesses.push(root_in_piece(&piece));
        }
        real.guesses.truncate(real.isolation.count());
        let (factor, limit) =
            (problem.whole_factor().ok_or(StopReason::Stalled)?, settings.secular_limit(problem));
        let mut secant = RealSecant { factor, meter: &problem.meter, limit, cancelled: 0.0 };
        let bits = SPARE_BITS - settings.goal.at_most(Goal::usual().ratio()).ratio().log2();
        // The center is as good as the square of the bracket, which has to fill the scalar of the answer.
        let bits = if settings.answer > Precision::DOUBLE {
            bits.max(DOUBLE_DOUBLE_BRACKET)
        } else {
            bits
        };
        for &guess in &real.guesses[real.disks.len()..] {
            self.journal.enter(Phase::Proof, real.disks.len() as u64);
            let [low, high] = secant.bracket(guess, bits)?;
            let disk = prove_sign_change(problem, &secant.factor, [&low, &high])
                .ok_or(StopReason::Stalled)?;
            real.disks.push(disk.into());
            self.journal.report.note_precision(Precision::new((secant.cancelled + bits) as u32));
        }
        // A secant may have led to a neighbour.
        let precision = settings.goal.precision();
        let checked = real.isolation.conclude::<BigFloat>(
            problem,
            all_converted(&real.disks, precision),
            precision,
        );
        checked.map(drop).map_err(|_| StopReason::Stalled.into())
    }
}

impl RealRoots {
    /// The answer in `T`. Its error, if that scalar is too narrow, leads the caller to a wider one.
    pub(super) fn answer<T: Scalar>(
        &self,
        problem: &Problem,
        goal: Goal,
        mut report: Report,
    ) -> Result<Roots<T>, Error> {
        let precision = goal.precision_in(T::KIND);
        let findings =
            self.isolation.conclude::<T>(problem, all_converted(&self.disks, precision), precision);
        let findings =
            findings.ok().filter(|it| it.disks().iter().map(FoundDisk::ball).all(goal.test()));
        let findings = findings.ok_or(Error::Interrupted(StopReason::NotSeparated))?;
        report.stop_reason = StopReason::Complete;
        Ok(Roots::new(
            findings,
            Evidence::Rigorous,
            goal.binding_digits(Evidence::Rigorous),
            report,
        ))
    }
}
