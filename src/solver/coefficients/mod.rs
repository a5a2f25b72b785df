//! The order of work for a polynomial with coefficients: guess all roots in `f64`, split off
//! repeated factors, isolate the roots of each, and refine those that miss the goal.

mod approximations;
mod values;
mod zoom;

use super::progress::Journal;
use super::settings::Settings;
use crate::answer::{Error, Evidence, Phase, Report, Root, Roots, StopReason};
use crate::certify::{Findings, Ledger, Subject, conclude};
use crate::evaluable::Meter;
use crate::polynomial::{Node, Polynomial, repeated_factors};
use crate::scalar::{Backend, BigFloat, Scalar, Size, Wide};
use crate::search::Aberth;
use crate::workers::Workers;
use approximations::Approximations;
use num_complex::Complex64;
use std::borrow::Cow;

/// The highest degree for Aberth's method, whose rounds take O(d²).
pub(super) const MAX_ABERTH_DEGREE: u64 = 1 << 24;
/// The accuracy is squared this many times at most, to tell the roots of two factors apart.
const MAX_TIGHTENINGS: u32 = 24;

/// What the work on every factor shares.
#[derive(Clone, Copy)]
struct Means<'a> {
    aberth: Aberth<'a>,
    settings: &'a Settings<'a>,
}

struct Run<'a> {
    polynomial: &'a Polynomial,
    means: Means<'a>,
    journal: Journal<'a>,
    /// Each factor with its multiplicity.
    factors: Vec<(u64, Approximations<'a>)>,
}

/// Solves by Aberth's method. `known` is used if it has a point for each root other than 0.
pub(super) fn solve<T: Scalar>(
    polynomial: &Polynomial,
    known: Vec<Node>,
    settings: &Settings,
    (backend, meter): (Backend, &Meter),
    workers: Workers,
) -> Result<Roots<T>, Error> {
    let (degree, report) = (polynomial.degree(), Report::new(backend, workers.threads()));
    let means = Means { aberth: Aberth { backend, workers, meter }, settings };
    let journal = Journal::new(report, meter, settings.observer, degree);
    let mut run = Run { polynomial, means, journal, factors: Vec::new() };
    let (ledger, outcome) = match run.isolate(known).and_then(|()| run.refine()) {
        Ok(ledger) => (ledger, Ok(())),
        Err(reason) => (run.ledger(settings.answer_bits), Err(reason)),
    };

    let Run { mut journal, factors, .. } = run;
    let bits = factors.iter().map(|(_, factor)| factor.highest_precision()).fold(53, u32::max);
    let raised_roots = factors.iter().map(|(count, factor)| count * factor.raised()).sum();
    (journal.report.highest_precision, journal.report.raised_roots) = (bits, raised_roots);
    let findings = Findings {
        subject: Subject { degree, evidence: Evidence::Rigorous, scale: 0.0 },
        degree,
        bits: settings.bits_of_answer(&ledger),
        is_isolated: factors.iter().all(|(_, factor)| factor.is_isolated()),
        ledger,
        shortfall: outcome.err().unwrap_or(StopReason::PrecisionLimit { bits }),
        objection: outcome.err().filter(|reason| reason.is_interruption()),
    };
    conclude(findings, settings.goal, workers, || journal.finish())
}

impl Run<'_> {
    /// Gives each distinct root a point of its own, as far as the limit on precision allows.
    fn isolate(&mut self, known: Vec<Node>) -> Result<(), StopReason> {
        let (polynomial, means) = (self.polynomial, self.means);
        self.journal.enter(Phase::Search, 0);
        if polynomial.degree() == polynomial.zero_order() {
            return Ok(());
        }
        self.factors.push((1, Approximations::new(Cow::Borrowed(polynomial), known, means)?));
        if self.factors[0].1.is_isolated() {
            return Ok(());
        }
        if let Some(factors) = repeated_factors(polynomial, means.aberth.meter)? {
            let start = |(count, factor)| {
                Ok((count, Approximations::new(Cow::Owned(factor), Vec::new(), means)?))
            };
            self.factors = factors.into_iter().map(start).collect::<Result<_, _>>()?;
        }
        let mut done = polynomial.zero_order();
        for (count, factor) in &mut self.factors {
            factor.isolate(|found| self.journal.enter(Phase::Completion, done + *count * found))?;
            done += *count * factor.len() as u64;
        }
        Ok(())
    }

    /// Shrinks the disks until they meet the goal, and those of different factors are apart.
    fn refine(&mut self) -> Result<Ledger<BigFloat>, StopReason> {
        let (degree, settings) = (self.polynomial.degree(), self.means.settings);
        let mut aim = Wide::new(1.0, -i64::from(settings.answer_bits) - 3);
        // An answer in `f64` takes what the first search gave, if that meets the goal.
        let mut enough =
            if settings.answer_bits == 53 { settings.goal.ratio().by(0.125) } else { aim.by(4.0) };
        self.journal.enter(Phase::Proof, degree);
        let mut bits = settings.answer_bits;
        for _ in 0..MAX_TIGHTENINGS {
            let mut has_gained = false;
            for (_, factor) in &mut self.factors {
                has_gained |= factor.refine(enough, aim)?;
            }
            let ledger = self.ledger(bits);
            let is_at_limit = !has_gained && -aim.log2() > f64::from(settings.max_bits);
            if ledger.count() == degree || is_at_limit {
                return Ok(ledger);
            }
            aim = aim * aim;
            enough = aim.by(4.0);
            bits = (2 * bits).min(2 * settings.max_bits).max(128);
        }
        Ok(self.ledger(bits))
    }

    /// The disks of all factors. Where two meet one is dropped, so that the count falls short.
    /// They resolve at least `least_bits` bits, even where a point that is exact has fewer.
    fn ledger(&self, least_bits: u32) -> Ledger<BigFloat> {
        let (mut plain, mut wide) = (Vec::new(), Vec::new());
        for (count, factor) in &self.factors {
            match (least_bits <= 103).then(|| factor.corrections().plain_disks()).flatten() {
                Some(disks) if plain.is_empty() && *count == 1 => plain = disks,
                Some(disks) => {
                    plain.extend(disks.into_iter().map(|root| Root { count: *count, ..root }))
                }
                None => wide.push((count, factor.corrections())),
            }
        }
        if self.polynomial.zero_order() > 0 {
            plain.push(Root {
                count: self.polynomial.zero_order(),
                ..Root::simple(Complex64::ZERO, 0.0)
            });
        }
        let least_bits = least_bits.max(128);
        let bits =
            wide.iter().map(|(_, corrections)| corrections.bits()).fold(least_bits, u32::max);
        let mut fine = Vec::new();
        for (count, corrections) in wide {
            let disks = corrections.fine_disks(bits).into_iter();
            fine.extend(disks.map(|root| Root { count: root.count * count, ..root }));
        }
        let mut ledger = Ledger::new(self.polynomial.is_real(), bits, self.means.aberth.workers);
        ledger.add_both_halves(plain, fine);
        ledger
    }
}
