//! The secular search: one point for each root, all moved at once from values of p alone.
//!
//! It guesses all roots in `f64`, splits off repeated factors, isolates the roots of each, and refines
//! those that miss the goal. Each value is computed in whatever precision makes it right. So this
//! search copes with any conditioning, at O(d²) for each round.

mod approximations;
mod descent;
mod secant;
mod secular_form;
mod values;
mod zoom;

use super::{Known, Log, Proposal, Search};
use crate::answer::{Goal, Phase};
use crate::arithmetic::{Precision, Scalar, Size, Wide};
use crate::enclosure::{ExactPoint, Factor, Problem};
use crate::support::{Halt, StopReason, Workers};
use approximations::Approximations;

/// The accuracy is squared this many times at most, to tell the roots of two factors apart.
const MAX_TIGHTENINGS: u32 = 24;

/// How far the search may go.
#[derive(Clone, Copy)]
pub struct SecularOptions<'a> {
    pub goal: Goal,
    /// The precision in which every root has to be refined.
    pub answer: Precision,
    pub limit: Precision,
    /// Whether to solve only the factors that exact coefficients show to be repeated.
    pub only_repeated: bool,
    /// Whether to look for such factors, which takes O(d²).
    pub may_split: bool,
    /// Whether so many numbers of that precision fit in memory.
    pub fits: &'a (dyn Fn(u64, Precision) -> bool + Sync),
}

pub struct SecularSearch<'a> {
    problem: &'a Problem<'a>,
    options: SecularOptions<'a>,
    workers: Workers,
    /// Points to start from, if there is one for each root other than 0.
    given: Vec<ExactPoint>,
    /// Repeated factors that are known without the coefficients.
    known_factors: Vec<Factor<'a>>,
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
        given: Vec<ExactPoint>,
        options: SecularOptions<'a>,
        workers: Workers,
    ) -> Self {
        let aim = (Wide::new(1.0, -i64::from(options.answer.bits()) - 3), options.answer);
        Self {
            problem,
            options,
            workers,
            given,
            known_factors: Vec::new(),
            factors: Vec::new(),
            proposals: 0,
            aim,
            ending: None,
        }
    }

    /// Solves these repeated factors, unless exact coefficients give all.
    pub fn with_factors(self, known_factors: Vec<Factor<'a>>) -> Self {
        Self { known_factors, ..self }
    }

    /// Gives each distinct root a point of its own, as far as the limit on precision allows.
    fn isolate(&mut self, log: &mut dyn Log) -> Result<(), Halt> {
        let (problem, options) = (self.problem, self.options);
        let start = |factor, given| {
            Approximations::new(
                factor,
                (given, &|| problem.root_disk()),
                options,
                problem.resources(self.workers),
            )
        };
        if problem.stated_degree == problem.zero_order {
            return Ok(());
        }
        if !options.only_repeated {
            let whole = problem.whole_factor().ok_or(StopReason::Stalled)?;
            self.factors.push(start(whole, std::mem::take(&mut self.given))?);
            if self.factors[0].is_isolated() {
                return Ok(());
            }
        }
        let known = Some(std::mem::take(&mut self.known_factors)).filter(|known| !known.is_empty());
        let exact = if options.may_split { problem.repeated_factors()? } else { None };
        if let Some(factors) = exact.or(known) {
            self.factors = factors
                .into_iter()
                .filter(|factor| !options.only_repeated || factor.facts().power > 1)
                .map(|factor| start(factor, Vec::new()))
                .collect::<Result<_, _>>()?;
        }
        let mut done = problem.zero_order;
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

    /// Does the work for the next proposal.
    fn advance(&mut self, log: &mut dyn Log) {
        let isolated = if self.proposals == 0 { self.isolate(log) } else { Ok(()) };
        let outcome = isolated.and_then(|()| {
            log.enter(Phase::Proof, self.problem.stated_degree);
            self.refine()
        });
        self.ending = if matches!(outcome, Ok(true)) { None } else { Some(outcome.map(drop)) };
        self.proposals += 1;
        let report = log.report();
        self.factors.iter().for_each(|factor| report.note_precision(factor.highest_precision()));
        if !self.options.only_repeated {
            report.raised_roots =
                self.factors.iter().map(|factor| factor.power() * factor.raised()).sum();
        }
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
            None if self.proposals > 0 && (known.missing() == 0 || self.options.only_repeated) => {
                return Ok(None);
            }
            None => self.advance(log),
        }
        let factors = self.factors.iter().map(Approximations::corrections).collect();
        let proposal =
            if self.options.only_repeated { Proposal::MultipleRoots } else { Proposal::AllRoots };
        Ok(Some(proposal(factors, self.aim.1)))
    }
}
