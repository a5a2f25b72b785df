//! Solves a formula that is written as a product of powers, by one run for each factor.

use super::drive::drive;
use super::ending::{AnyEnded, Ended};
use super::options::Options;
use super::run::Run;
use super::settings::Settings;
use crate::arithmetic::{Cutoff, Kind, Precision, Scalar};
use crate::enclosure::{Problem, Tier, WrittenFactor};
use crate::plan::{Open, Product};
use crate::proof::{FactorDisks, ProductDisks, Symmetry, Tangle};
use crate::support::{Halt, Meter, StopReason};
use std::collections::BTreeSet;

/// Looking for factors takes about a tenth of the work of a sweep for so many roots.
const ROOTS_THAT_PAY: u64 = 128;
/// The work that the common roots of two factors may take: a second or two.
const COMMON_ROOT_WORK: u64 = 1 << 31;

/// What came of the run for one factor.
struct FactorRun {
    disks: FactorDisks,
    /// Why it fell short, if it did.
    stop: Option<StopReason>,
}

impl<W: Tier> Run<'_, W> {
    /// What the planner has to know of the written factors. They are sought once that is cheap beside what is open.
    /// If that meets a limit, the run goes on without them.
    pub(super) fn product(&self, open: Open) -> Option<Product> {
        self.problem.meter.interruptible(|| Ok(self.seek_product(open))).ok().flatten()
    }

    fn seek_product(&self, open: Open) -> Option<Product> {
        let has_signs = (open.missing > 0 && open.points > 0) || open.clusters.largest > 0;
        let has_power = (has_signs || open.missing >= ROOTS_THAT_PAY) && self.problem.shows_power();
        // Factors that are not repeated may still share roots.
        let is_useful = has_power || (open.missing == 0 && open.clusters.must_decide);
        let has_degree = self.found.degree == self.problem.stated_degree;
        (is_useful && has_degree).then(|| Product::of(self.problem.written_factors())).flatten()
    }

    /// Replaces all disks by those of the factors.
    pub(super) fn solve_product(&mut self) -> Result<(), Halt> {
        let (settings, factors) = (self.settings, self.problem.written_factors());
        let mut options = settings.options.clone();
        options.observers.progress = None;
        let (mut found, mut stop) = (Vec::new(), None);
        for factor in factors {
            let run = self.solve_factor(factor, &options, settings.kind)?;
            found.push(run.disks);
            stop = stop.or(run.stop);
            if let Some(reason) = run.stop.filter(|reason| reason.is_interruption()) {
                // The disks that meet are then dropped or joined, with no more exact work.
                let unlimited = Meter::start(Default::default());
                Cutoff::NONE.extend_to(|| self.keep_product(&found, &unlimited, 0))?;
                return Err(reason.into());
            }
        }
        let must_decide = settings.goal.is_isolating() || !settings.goal.is_for_all_roots();
        let first_digits = settings.goal.binding_digits(self.problem.evidence).max(12);
        // Factors whose disks meet get twice the digits in each round, as far as any run can have those.
        for round in 1.. {
            let tangles = self.keep_product(&found, &self.inner_meter(), COMMON_ROOT_WORK)?;
            options.is_isolating = must_decide;
            (options.digits, options.real_range) = (Some(first_digits << round), None);
            let Some(needed) = options.goal(Kind::Multiple).ok().map(|goal| goal.precision())
            else {
                break;
            };
            let is_allowed = needed <= settings.start.limit;
            let is_worth = |tangle: &&Tangle| match tangle.is_decidable {
                true => is_allowed || settings.may_exceed_limit,
                false => is_allowed && (round == 1 || must_decide),
            };
            let again: BTreeSet<_> =
                tangles.iter().filter(is_worth).flat_map(|it| it.factors).collect();
            if again.is_empty() || stop.is_some() {
                break;
            }
            for index in again {
                let run = self.solve_factor(&factors[index], &options, Kind::Multiple)?;
                match run.stop {
                    Some(reason) if reason.is_interruption() => return Err(reason.into()),
                    Some(_) => return Ok(()),
                    None => found[index] = run.disks,
                }
            }
        }
        stop.map_or(Ok(()), |reason| Err(reason.into()))
    }

    /// Keeps the disks that those of the factors give, and returns the tangles among them.
    fn keep_product(
        &mut self,
        found: &[FactorDisks],
        meter: &Meter,
        exact_work: u64,
    ) -> Result<Vec<Tangle>, Halt> {
        let product = ProductDisks::new(self.problem, found, meter, exact_work);
        self.problem.meter.note(meter.work());
        let ProductDisks { disks, precision, tangles } = product?;
        Cutoff::NONE.extend_to(|| {
            self.forget_disks(Symmetry::of(self.problem), precision);
            self.found.pending.add_both_halves(disks.converted(precision));
        });
        self.notes.has_secular_disks = true;
        Ok(tangles)
    }

    fn solve_factor(
        &mut self,
        factor: &WrittenFactor,
        options: &Options,
        kind: Kind,
    ) -> Result<FactorRun, Halt> {
        let problem = Problem::of_factor(factor, self.problem.backend, self.inner_meter())?;
        let mut settings = Settings::new(options, options.goal(kind)?, kind, &problem)?;
        settings.plan_in_memory(&problem, 0)?;
        let ended = drive(&problem, &settings, &[], self.workers)?;
        let mut run = Cutoff::NONE.extend_to(|| match ended {
            AnyEnded::DoubleDouble(ended) => self.checked(factor, ended),
            AnyEnded::Multiple(ended) => self.checked(factor, ended),
        })?;
        if let Err(halt) = self.book(&problem) {
            run.stop = halt.reason();
        }
        Ok(run)
    }

    fn checked<V: Scalar>(
        &mut self,
        factor: &WrittenFactor,
        ended: Ended<V>,
    ) -> Result<FactorRun, Halt> {
        let (mut end, settled, mut finish) = ended.into_parts();
        let precision = end.disks.precision();
        let disks = FactorDisks::new(factor, &end.pass_gate(settled, self.workers)?, precision);
        self.journal.report.note_precision(Precision::new(finish().highest_precision()));
        let is_short = !disks.is_complete() || end.shortfall.is_interruption();
        Ok(FactorRun { disks, stop: end.objection.or(is_short.then_some(end.shortfall)) })
    }
}
