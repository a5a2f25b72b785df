//! The secular search: one point for each root, all moved at once from values of p alone.
//!
//! It guesses all roots in `f64`, splits off repeated factors, isolates the roots of each, and refines
//! those that miss the goal. Each value is computed in whatever precision makes it right. So this
//! search copes with any conditioning, at O(d²) for each round.

mod approximations;
mod descent;
mod options;
mod secant;
mod secular_form;
mod values;
mod zoom;

pub use options::{Room, SecularOptions};

use super::{Known, Log, Proposal, Search};
use crate::answer::Phase;
use crate::arithmetic::{Precision, Scalar, Size, Wide};
use crate::enclosure::{ExactPoint, Factor, Problem};
use crate::support::{Halt, StopReason, Workers};
use approximations::Approximations;

/// The accuracy is squared this many times at most, to tell the roots of two factors apart.
const MAX_TIGHTENINGS: u32 = 24;

/// Which roots the search is for.
pub enum SecularScope<'a> {
    /// All. It starts from these points, if there is one for each root other than 0.
    Whole(Vec<ExactPoint>),
    /// Those of the factors that exact coefficients show to be repeated.
    RepeatedFactors,
    /// Those of some repeated factors that are known without the coefficients.
    Factors(Vec<Factor<'a>>),
}

pub struct SecularSearch<'a> {
    problem: &'a Problem<'a>,
    options: SecularOptions<'a>,
    workers: Workers,
    is_whole: bool,
    /// What is to be solved, until the factors for that are settled.
    scope: Option<SecularScope<'a>>,
    factors: Vec<Approximations<'a>>,
    /// The number of proposals so far.
    proposals: u32,
    /// The relative error that the last proposal was refined to, and the precision of its disks.
    aim: (Wide, Precision),
    /// What ends the search, once its last points have been proved.
    ending: Option<Result<(), Halt>>,
}

impl<'a> SecularSearch<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        scope: SecularScope<'a>,
        options: SecularOptions<'a>,
        workers: Workers,
    ) -> Self {
        let aim = (Wide::new(1.0, -i64::from(options.answer.bits()) - 3), options.answer);
        Self {
            problem,
            options,
            workers,
            is_whole: matches!(scope, SecularScope::Whole(_)),
            scope: Some(scope),
            factors: Vec::new(),
            proposals: 0,
            aim,
            ending: None,
        }
    }

    /// The most bits that a value has needed, if any needed multiple precision.
    pub fn multiple_precision(&self) -> Option<Precision> {
        let highest = self.factors.iter().map(Approximations::highest_precision).max();
        highest.filter(|&highest| highest >= Precision::LEAST_MULTIPLE)
    }

    /// Settles which factors to solve, and gives each its first points. A list is split only if its roots are
    /// not isolated at once.
    fn start(&mut self) -> Result<(), Halt> {
        let (problem, options, resources) =
            (self.problem, self.options, self.problem.resources(self.workers));
        let start = |factor, given| {
            Approximations::new(factor, (given, &|| problem.root_disk()), options, resources)
        };
        let factors = match &mut self.scope {
            Some(SecularScope::Whole(_)) if problem.stated_degree == problem.zero_order => None,
            Some(SecularScope::Whole(given)) => {
                if self.factors.is_empty() && !problem.is_split() {
                    let whole = problem.whole_factor().ok_or(StopReason::Stalled)?;
                    self.factors.push(start(whole, std::mem::take(given))?);
                }
                let is_isolated = self.factors.first().is_some_and(Approximations::is_isolated);
                if is_isolated { None } else { problem.repeated_factors()? }
            }
            Some(SecularScope::RepeatedFactors) => problem.repeated_factors()?,
            Some(SecularScope::Factors(factors)) => Some(std::mem::take(factors)),
            None => None,
        };
        if let Some(factors) = factors {
            let wanted =
                factors.into_iter().filter(|factor| self.is_whole || factor.facts().power > 1);
            self.factors =
                wanted.map(|factor| start(factor, Vec::new())).collect::<Result<_, _>>()?;
        }
        self.scope = None;
        Ok(())
    }

    /// Gives each distinct root a point of its own, as far as the limit on precision allows.
    fn isolate(&mut self, log: &mut dyn Log) -> Result<(), Halt> {
        self.start()?;
        let mut done = self.problem.zero_order;
        for factor in &mut self.factors {
            let power = factor.power();
            factor.isolate(&mut |found| log.enter(Phase::Completion, done + power * found))?;
            done += power * factor.len() as u64;
        }
        Ok(())
    }

    /// Shrinks the disks: at first to the goal, and later until those of different factors are apart.
    /// Returns whether more of this could help.
    fn refine(&mut self) -> Result<bool, Halt> {
        let SecularOptions { goal, answer, limit, .. } = self.options;
        if self.proposals > 0 {
            let precision = self.aim.1.times(2).min(limit.times(2)).max(Precision::LEAST_MULTIPLE);
            self.aim = (self.aim.0 * self.aim.0, precision);
        }
        let aim = self.aim.0;
        // An answer in `f64` takes what the first search gave, if that meets the goal.
        let is_lenient = self.proposals == 0 && answer == Precision::DOUBLE;
        let enough = if is_lenient { goal.ratio().by(0.125) } else { aim.by(4.0) };
        // Later rounds tell the factors apart, wherever their roots are.
        let scope = if self.proposals == 0 { goal } else { goal.only_within(None) };
        let mut has_gained = false;
        for factor in &mut self.factors {
            has_gained |= factor.refine(enough, aim, scope)?;
        }
        Ok((has_gained || -aim.log2() <= f64::from(limit.bits()))
            && self.proposals < MAX_TIGHTENINGS)
    }

    /// Does the work for the next proposal. If the budget is spent there is none, and the next call goes on.
    fn advance(&mut self, log: &mut dyn Log) -> Result<(), Halt> {
        let outcome = self.problem.meter.interruptible(|| {
            if self.proposals == 0 {
                self.isolate(log)?;
            }
            log.enter(Phase::Proof, self.problem.stated_degree);
            self.refine()
        });
        let report = log.report();
        self.factors.iter().for_each(|factor| report.note_precision(factor.highest_precision()));
        self.ending = match outcome {
            Ok(true) => None,
            Err(Halt::OverBudget) => return Err(Halt::OverBudget),
            // Without points there is nothing to propose, and the disks of other searches stay.
            Err(halt) if self.factors.is_empty() => return Err(halt),
            outcome => Some(outcome.map(drop)),
        };
        if matches!(self.ending, Some(Err(_))) {
            // Points that were stopped early need not be padded to the length of the answer.
            self.aim.1 = self.aim.1.min(Precision::LEAST_MULTIPLE);
        }
        self.proposals += 1;
        if self.is_whole {
            report.raised_roots =
                self.factors.iter().map(|factor| factor.power() * factor.raised()).sum();
        }
        Ok(())
    }
}

impl<T: Scalar> Search<T> for SecularSearch<'_> {
    fn propose<'a>(
        &'a mut self,
        known: &'a dyn Known<T>,
        log: &mut dyn Log,
    ) -> Result<Option<Proposal<'a, T>>, Halt> {
        match self.ending.take() {
            Some(ending) => return ending.map(|()| None),
            None if self.proposals > 0 && (known.missing() == 0 || !self.is_whole) => {
                return Ok(None);
            }
            None => self.advance(log)?,
        }
        let factors = self.factors.iter().map(Approximations::corrections).collect();
        let proposal = if self.is_whole { Proposal::AllRoots } else { Proposal::MultipleRoots };
        Ok(Some(proposal(factors, self.aim.1)))
    }
}
