//! The steps of a run on a window: the count along its edge, and the search until all those roots have disks.

use super::edge::{AXIS_SHARE, Edges};
use super::gather::{Crop, Gathered, Gatherer};
use super::patch::{Patch, Site};
use super::visit::{Rules, visit};
use crate::answer::{Goal, Phase, Report};
use crate::arithmetic::{Cutoff, Precision, Size, Wide};
use crate::driver::disjoint_disks::drop_meeting;
use crate::driver::memory::Budget;
use crate::driver::options::Options;
use crate::driver::progress::Journal;
use crate::enclosure::{Problem, View, Window};
use crate::proof::{Census, FoundDisk};
use crate::search::Log;
use crate::support::{Error, Halt, StopReason, Workers, keep_successes};
use num_complex::Complex;

/// By default precision may rise to so many bits, and this many more for each operation and each bit of depth.
const LEAST_LIMIT: u32 = 1024;
const LIMIT_FACTOR: u64 = 4;
/// Unless roots have to be isolated, those that agree in so many more bits than their neighbours share a disk.
const CLUSTER_BITS: u32 = 512;
/// So many patches are visited at once. It is fixed, so that the work does not depend on the threads.
const WAVE: usize = 64;
/// A search visits at most so many patches for each root, and for each bit of the limit on precision.
const MAX_VISITS: u64 = 1024;
/// Where patches are cut in each search. A later search has twice the bits, and looks only where roots are missing.
const CUTS: [f64; 3] = [0.487_313_9, 0.521_771_3, 0.469_127_7];

/// A name and a reason for the report.
pub type StepName = (&'static str, &'static str);
pub const WALK: StepName = ("edge", "the turns of p along the edge count the roots in the window");
const SEARCH: StepName = ("window", "each root in the window is reached from its edge");
const SEARCH_AGAIN: StepName = ("window again", "some roots of the window are still missing");

pub struct WindowRun<'a> {
    pub problem: &'a Problem<'a>,
    pub options: &'a Options,
    pub journal: Journal<'a>,
    /// The highest precision that may be used.
    pub limit: Precision,
}

/// The disks for the roots of a census, and why some are missing or too wide, if any are.
pub struct Found {
    pub gathered: Gathered,
    pub shortfall: Option<StopReason>,
}

impl<'a> WindowRun<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        options: &'a Options,
        window: &Window,
        goal: Goal,
    ) -> Self {
        let more = LIMIT_FACTOR
            * (problem.costs().operations + u64::from(window.depth() + goal.precision().bits()));
        let default = Precision::new(LEAST_LIMIT)
            .plus(more.try_into().unwrap_or(u32::MAX))
            .min(Precision::MAX);
        let journal =
            Journal::new(Report::new(problem.backend, 1), &problem.meter, &options.observers, 0);
        Self {
            problem,
            options,
            journal,
            limit: options.precision_limit.map_or(default, Precision::new),
        }
    }

    /// Takes a step within a `budget` of work. It gives `None` if that is spent.
    pub fn step<V>(
        &mut self,
        name: StepName,
        budget: u64,
        job: impl FnOnce(&mut Self) -> Result<V, Halt>,
    ) -> Result<Option<V>, Halt> {
        self.journal.begin_step(self.journal.found());
        let outcome = self.problem.meter.within(budget, || job(self));
        self.journal.end_step(name, matches!(outcome, Ok(Some(_))), self.journal.found());
        outcome
    }

    /// The edges near a window, which is refused if it seems to hold two to the `most_bits` roots.
    pub fn edges(&self, window: &Window, most_bits: u64) -> Result<Edges<'a>, Halt> {
        Ok(Edges {
            whole: self.problem,
            view: View::of(self.problem, window)?,
            limit: self.limit,
            most_bits,
        })
    }

    /// The number of roots of a census, if so many disks of that precision fit.
    pub fn check_memory(&self, census: &Census, precision: Precision) -> Result<u64, Error> {
        let held = self.problem.footprint().bytes(precision, 1);
        let budget = Budget::new(self.options.limits.memory).holding(held);
        let fits = |&roots: &u64| {
            budget
                .check(roots, if precision > Precision::DOUBLE { roots } else { 0 }, precision)
                .is_ok()
        };
        let too_many = || Error::TooManyRoots { roots: census.roots().clone(), is_estimate: false };
        u64::try_from(census.roots()).ok().filter(fits).ok_or_else(too_many)
    }

    /// Finds the roots of a census, all of which are in some `boxes` or are mirror images of those, within a
    /// `budget`. The disks get at least the precision `least`.
    pub fn find(
        &mut self,
        census: &Census,
        boxes: &[Window],
        (goal, least): (Goal, Precision),
        budget: u64,
        workers: Workers,
    ) -> Result<Option<Found>, Halt> {
        let roots = self.check_memory(census, least)?;
        let bits =
            if goal.is_isolating() { u32::MAX } else { CLUSTER_BITS.max(goal.precision().bits()) };
        let (problem, mut crop, mut precision) = (self.problem, Crop::default(), Precision::DOUBLE);
        let gatherer = Gatherer { problem, census, goal: Some(goal), least, workers };
        self.journal.report.threads = self.journal.report.threads.max(workers.threads());
        for (round, cut) in CUTS.into_iter().enumerate() {
            let rules = Rules {
                whole: problem,
                roots,
                limit: self.limit,
                cluster_bits: bits.into(),
                ratio: goal.ratio(),
                cut,
            };
            let outcome =
                self.step(if round == 0 { SEARCH } else { SEARCH_AGAIN }, budget, |run| {
                    run.search(
                        &census.extent().window,
                        boxes,
                        (rules, precision),
                        &mut crop,
                        workers,
                    )?;
                    let gathered = run.gather(&gatherer, &crop, least)?;
                    run.journal.enter(Phase::Merge, run.journal.base() + gathered.roots);
                    Ok(gathered)
                });
            let (gathered, shortfall) = match outcome {
                Ok(None) => return Ok(None),
                Ok(Some(it)) if !it.is_sharp => {
                    (it, Some(StopReason::PrecisionLimit { bits: self.limit.bits() }))
                }
                Ok(Some(it)) if it.roots == roots => (it, None),
                Ok(Some(it)) if round + 1 == CUTS.len() => (it, Some(self.stall())),
                Ok(Some(_)) => {
                    precision = Some(precision.raised())
                        .filter(|&it| it <= self.limit)
                        .unwrap_or(precision);
                    continue;
                }
                Err(Halt::Stopped(reason)) => {
                    let precision = if crop.suits_double_double() {
                        Precision::DOUBLE
                    } else {
                        crop.full_precision()
                    };
                    let gatherer = Gatherer { goal: None, ..gatherer };
                    (Cutoff::NONE.extend_to(|| gatherer.gather(&crop, precision))?, Some(reason))
                }
                Err(halt) => return Err(halt),
            };
            return Ok(Some(Found { gathered, shortfall }));
        }
        Ok(None)
    }

    /// Why roots stay missing.
    fn stall(&self) -> StopReason {
        match self.options.precision_limit {
            Some(bits) => StopReason::PrecisionLimit { bits },
            None => StopReason::Stalled,
        }
    }

    /// Visits patches until none is left, starting from each box in that precision.
    fn search(
        &mut self,
        window: &Window,
        boxes: &[Window],
        (rules, precision): (Rules<'a>, Precision),
        crop: &mut Crop,
        workers: Workers,
    ) -> Result<(), Halt> {
        let (whole, mut found) = (rules.whole, self.journal.base());
        let known = Vec::from_iter(crop.unframed.plain.iter().copied());
        let known = drop_meeting(known).into_inner();
        let mut visits = MAX_VISITS.saturating_mul(rules.roots + u64::from(self.limit.bits()));
        for boxes in boxes.chunks(WAVE).filter(|_| rules.roots > 0) {
            let start = |sought| {
                let site = Site::new(View::of(whole, sought)?, whole, window, sought);
                let known: &[FoundDisk] =
                    if site.view.frame().is_identity() { &known } else { &[] };
                Ok::<_, Halt>(Patch::new(&site, sought.corners(), precision, known))
            };
            let mut patches = Vec::new();
            keep_successes(workers.map(boxes.iter().collect(), start), |patch| {
                patches.extend(patch)
            })?;
            while !patches.is_empty() && visits > 0 {
                self.journal.enter(Phase::Search, found);
                let wave = patches.split_off(patches.len().saturating_sub(WAVE));
                visits = visits.saturating_sub(wave.len() as u64);
                wave.iter().for_each(|patch| self.journal.report.note_precision(patch.precision));
                let before = found;
                let outcome = keep_successes(
                    workers.map(wave, |patch| visit(patch, rules)),
                    |mut harvest| {
                        match harvest.site.view.frame() {
                            frame if frame.is_identity() => crop.unframed.append(harvest.disks),
                            frame if harvest.disks.len() > 0 => {
                                crop.framed.push((frame.clone(), harvest.disks))
                            }
                            _ => {}
                        }
                        crop.exact.extend(harvest.exact);
                        patches.append(&mut harvest.patches);
                        found += harvest.gained;
                    },
                );
                self.journal.advance_by_roots(found - before);
                outcome?;
            }
        }
        self.journal.enter(Phase::Merge, found);
        Ok(())
    }

    /// Gathers the disks in the lowest precision that keeps them apart and makes them small enough.
    fn gather(
        &mut self,
        gatherer: &Gatherer,
        crop: &Crop,
        least: Precision,
    ) -> Result<Gathered, Halt> {
        let full = crop.full_precision().max(least).min(self.limit);
        let mut precision =
            if crop.suits_double_double() { least.max(Precision::DOUBLE_DOUBLE) } else { full };
        // The precision doubles up to its limit.
        loop {
            if precision > Precision::DOUBLE_DOUBLE || !crop.framed.is_empty() {
                self.check_memory(gatherer.census, precision)?;
            }
            let gathered = gatherer.gather(crop, precision)?;
            let may_have_merged = precision < full
                && !crop.framed.is_empty()
                && *gatherer.census.roots() != gathered.roots.into();
            let next = precision.raised().max(full).min(self.limit);
            if (gathered.is_sharp && !may_have_merged)
                || next <= precision
                || next < Precision::LEAST_MULTIPLE
            {
                if precision > Precision::DOUBLE_DOUBLE {
                    self.journal.report.note_precision(precision);
                }
                return Ok(gathered);
            }
            precision = next;
        }
    }
}

/// The rectangle in which the roots of a window are sought. For a real polynomial, the smaller part beyond the real
/// axis has only mirror images.
pub fn sought(problem: &Problem, window: &Window) -> Window {
    let ([low, high], zero) = (window.corners().map(|corner| corner.to_wide().im), Wide::from(0.0));
    let excess = |own: Wide, other: Wide| (own - other.by(AXIS_SHARE)).at_least(zero);
    let ways = match problem.is_real && low < zero && zero < high {
        true if -low <= high => [excess(-low, high), zero],
        true => [zero, -excess(high, -low)],
        false => [zero; 2],
    };
    let cut = window
        .with_corners_moved(ways.map(|way| Complex::new(zero, way)))
        .unwrap_or_else(|| window.bounding());
    // The rectangle around a disk may pass through roots.
    window.is_round().then(|| cut.grown(window.radius().by(1.0 / 997.0))).flatten().unwrap_or(cut)
}
