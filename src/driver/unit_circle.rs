//! Solves a series by a run for its circle list, whose disks are then mapped back.

use super::drive::drive;
use super::ending::{AnyEnded, Ended};
use super::run::Run;
use super::settings::Settings;
use crate::answer::Goal;
use crate::arithmetic::{Cutoff, DoubleDouble, Kind, Precision, Radius, Scalar, Size};
use crate::enclosure::{BasisSeries, CircleList, Problem, Tier};
use crate::plan::{Outcome, prefers_rounded_list};
use crate::proof::{AsBall, CheckedDisks, CircleMap, FoundDisk, MixedDisks};
use crate::support::{Error, Halt};

/// Charts of a rounded list give roots to about so many times its slack.
const SLACK_FACTOR: f64 = 1e6;
/// The disks that are mapped in one job of a thread, and the work for each.
const MAP_TASK: usize = 4096;
const MAP_WORK: u64 = 300;

/// The ways back from the circle. The first is for the disks that may end in `f64`.
struct Maps<W: Scalar> {
    quick: Option<CircleMap<DoubleDouble>>,
    precise: CircleMap<W>,
}

impl<W: Scalar> Maps<W> {
    fn add<T: Scalar>(
        &self,
        disk: &FoundDisk<T>,
        is_small: &dyn Fn(&FoundDisk) -> bool,
        images: &mut MixedDisks<W>,
    ) {
        let quick =
            self.quick.as_ref().filter(|_| !disk.is_cluster()).and_then(|map| map.image(disk));
        match quick
            .map(|image| image.converted(Precision::DOUBLE))
            .filter(|it| it.ball().is_finite() && is_small(it))
        {
            Some(image) => images.plain.push(image),
            None => images.fine.extend(self.precise.image(disk)),
        }
    }
}

impl<W: Tier> Run<'_, W> {
    /// Replaces all disks by those that the circle list gives.
    pub(super) fn solve_on_circle(&mut self) -> Result<Outcome, Halt> {
        let (problem, outer) = (self.problem, self.settings);
        let Some(series) = problem.series() else { return Ok(Outcome::Failed) };
        let list = match prefers_rounded_list(&self.situation()) {
            true => series.rounded_circle_list(problem.backend, &problem.meter)?,
            false => Some(series.exact_circle_list(&problem.meter)?),
        };
        let Some(list) = list else { return Ok(Outcome::Failed) };
        let mut options = outer.options.clone();
        (options.observers, options.real_range) = (Default::default(), None);
        let (goal, kind) = match &list {
            CircleList::Rounded(list)
                if outer.goal.ratio().nearest() < SLACK_FACTOR * list.slack() =>
            {
                (Goal::usual(), Kind::Double)
            }
            CircleList::Rounded(_) => (outer.goal, outer.kind.min(Kind::DoubleDouble)),
            CircleList::Exact(_) => (outer.goal, outer.kind),
        };
        let goal = goal.on_circle(series.place_of_zero().to_wide().re.nearest());
        let inner = Problem::of_circle_list(&list, problem.backend, self.inner_meter())?;
        let mut settings = Settings::new(&options, goal, kind, &inner)?;
        settings.budget = outer.budget;
        match settings.plan_in_memory(&inner, 0) {
            // The formula takes less memory.
            Err(Error::OutOfMemory { .. } | Error::NoSuitableSearch) => return Ok(Outcome::Failed),
            outcome => outcome?,
        }
        let ended = drive(&inner, &settings, &[], self.workers)?;
        self.notes.is_refined = kind == Kind::Multiple;
        let outcome = Cutoff::NONE.extend_to(|| match ended {
            AnyEnded::DoubleDouble(ended) => self.keep_images(series, ended),
            AnyEnded::Multiple(ended) => self.keep_images(series, ended),
        });
        outcome.and(self.book(&inner))?;
        if self.found.missing_count() > 0
            || self.found.pending.fine().iter().any(FoundDisk::is_cluster)
        {
            self.settle_root_disk()?;
        }
        Ok(Outcome::Finished)
    }

    /// Keeps the images of the disks of the inner run, and returns the limit that has stopped that, if any has.
    fn keep_images<V: Scalar>(
        &mut self,
        series: &BasisSeries,
        ended: Ended<V>,
    ) -> Result<(), Halt> {
        let (mut end, settled, mut finish) = ended.into_parts();
        let (used, stop) = (end.disks.precision(), end.shortfall);
        let checked = end.pass_gate(settled, self.workers)?;
        self.journal.report.note_precision(Precision::new(finish().highest_precision()));
        // An interval that is narrow for its place takes more bits than its list.
        let place = series.place_of_zero().size().at_least(1.0.into()).log2() as u32;
        let precision = self.precision().max(used.plus(place));
        for may_narrow in
            [true, false].into_iter().skip(usize::from(self.settings.answer > Precision::DOUBLE))
        {
            let disks = self.images(series, &checked, precision, may_narrow);
            self.forget_disks(self.found.pending.symmetry(), precision);
            self.add_roots_at_zero();
            self.found.pending.add(disks);
            // Disks that meet in `f64` may hold different roots.
            if self.found.missing_count() == 0 || !checked.is_complete() {
                break;
            }
        }
        if stop.is_interruption() { Err(stop.into()) } else { Ok(()) }
    }

    fn images<V: Scalar>(
        &self,
        series: &BasisSeries,
        checked: &CheckedDisks<V>,
        precision: Precision,
        may_narrow: bool,
    ) -> MixedDisks<W> {
        let quick = may_narrow.then(|| CircleMap::new(series, Precision::DOUBLE_DOUBLE));
        let (maps, is_small) = (
            Maps { quick, precise: CircleMap::new(series, precision) },
            self.prover().plain_test(),
        );
        let map = |disks: &[&FoundDisk]| {
            let mut images = MixedDisks::default();
            disks.iter().for_each(|disk| maps.add(disk, &is_small, &mut images));
            images
        };
        let sources: Vec<_> = checked.plain().filter(|disk| may_be_outside(disk)).collect();
        let mut images = MixedDisks::default();
        self.workers
            .map(sources.chunks(MAP_TASK).collect(), map)
            .into_iter()
            .for_each(|more| images.append(more));
        for disk in checked.fine().iter().filter(|disk| may_be_outside(disk)) {
            maps.add(disk, &is_small, &mut images);
        }
        self.problem.meter.note(MAP_WORK * images.len() as u64);
        images
    }
}

/// A root inside the unit circle has the same image as one outside.
fn may_be_outside<T: Scalar>(disk: &FoundDisk<T>) -> bool {
    !(disk.ball().modulus_above().nearest() < 1.0)
}
