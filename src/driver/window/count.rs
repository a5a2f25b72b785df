//! Counts the roots in a window without finding them. Only those on its edge, or very near it, get disks.

use super::edge::{Edges, undecided};
use super::gather::Checked;
use super::run::{WALK, WindowRun};
use crate::answer::{Goal, Region};
use crate::arithmetic::{
    Algebra, BigFloat, ComplexOps, DoubleDouble, Kind, Precision, Scalar, Size, Wide, power_of_two,
};
use crate::driver::options::Options;
use crate::enclosure::{Problem, Window};
use crate::proof::{BigCount, Census, Extent, Located, NarrowedDisks, Walk, Zone};
use crate::search::rational_near;
use crate::support::{Error, Halt};
use num_bigint::BigInt;
use num_complex::Complex;
use std::f64::consts::LOG10_2;

/// A count is refused if it would never end: that is so if the window seems to hold two to this many roots.
const MOST_BITS: u64 = 64;
/// If the edge passes through fewer roots, each is sought where it does. Otherwise all roots near the edge are.
const FEW_GAPS: usize = 64;
/// A root is sought within so many radii of its gap.
const GAP_ROOM: f64 = power_of_two(12);
/// A root that stays undecided gets so many digits beyond those that the window shares.
const MORE_DIGITS: u32 = 100;

impl Options {
    /// The count for a region, unless it is better to find all roots.
    pub(in crate::driver) fn count_by_edge(
        &self,
        problem: &Problem,
        region: &Region,
    ) -> Result<Option<BigCount>, Error> {
        let goal = Goal::new(None, Kind::Double)?;
        let Some((window, plan)) = self.plan_window(problem, region, (goal, Kind::Double)) else {
            return Ok(None);
        };
        let Some(degree) = problem.proved_degree()? else { return Ok(None) };
        let mut run = WindowRun::new(problem, self, &window, goal);
        match run.count(region, &window, &degree, plan.count_budget()) {
            // Exact coefficients may decide more.
            Ok(count) => {
                Ok(count.filter(|count| count.undecided == BigInt::ZERO || !plan.has_alternative()))
            }
            Err(halt) => super::unless_all_roots_help(halt, &plan).map(|()| None),
        }
    }
}

/// What the walks along an edge have given.
enum Counted {
    All(Box<Census>),
    /// The roots near the edge are in a zone, and there in some boxes.
    Near(Box<Zone>, Vec<Window>),
}

impl Edges<'_> {
    fn count(&self, window: &Window) -> Result<(Counted, Precision), Halt> {
        let Walk { census, gaps, least_radius, highest_precision, .. } =
            self.walk(window, FEW_GAPS)?;
        let zone = |margin: Wide| {
            let inner =
                window.grown(-margin).map(|inner| self.patient_census(&inner)).transpose()?;
            let outer =
                window.grown(margin).map(|outer| self.patient_census(&outer)).transpose()?;
            Ok(match (inner, outer.flatten()) {
                (Some(None), _) | (_, None) => None,
                (inner, Some(outer)) => Zone::new(inner.flatten().as_ref(), window, outer),
            })
        };
        let counted = if let Some(census) = census {
            Some(Counted::All(census.into()))
        } else if gaps.len() < FEW_GAPS {
            // No root was that near the edge, except at the gaps.
            let boxes = gaps
                .into_iter()
                .map(|gap| Window::square(gap.center, gap.radius.by(GAP_ROOM)))
                .collect();
            zone(least_radius.by(0.23))?.map(|zone| Counted::Near(zone.into(), boxes))
        } else {
            let zone =
                self.with_margin(window, least_radius, &zone, |zone| zone.census().roots())?;
            zone.map(|zone| (strips(zone.census().extent()), zone))
                .map(|(boxes, zone)| Counted::Near(zone.into(), boxes))
        };
        Ok((counted.ok_or(undecided(highest_precision))?, highest_precision))
    }
}

/// Rectangles that cover an extent.
fn strips(extent: &Extent) -> Vec<Window> {
    let (outer, zero) = (&extent.window, Wide::from(0.0));
    let Some(hole) = extent.hole.as_ref().filter(|hole| !hole.is_round()) else {
        return vec![outer.bounding()];
    };
    // Each reaches a little into the hole, since these numbers are rounded.
    let Complex { re, im } = hole
        .half_sizes()
        .times_real(&Wide::from(1.0 - power_of_two(-40)))
        .plus(&outer.half_sizes());
    let (none, across, up) =
        (Complex::new(zero, zero), Complex::new(re, zero), Complex::new(zero, im));
    let ways = [[none, across.negated()], [across, none], [none, up.negated()], [up, none]];
    ways.into_iter().filter_map(|ways| outer.with_corners_moved(ways)).collect()
}

impl WindowRun<'_> {
    /// The count, unless it takes more than a `budget` of work.
    fn count(
        &mut self,
        region: &Region,
        window: &Window,
        degree: &BigInt,
        budget: u64,
    ) -> Result<Option<BigCount>, Halt> {
        let counted = self.step(WALK, budget, |run| {
            let (counted, highest) = run.edges(window, MOST_BITS)?.count(window)?;
            run.journal.report.note_precision(highest);
            Ok(counted)
        })?;
        let (zone, boxes) = match counted {
            Some(Counted::Near(zone, boxes)) => (zone, boxes),
            Some(Counted::All(census)) => return Ok(Some(census.count(degree)?)),
            None => return Ok(None),
        };
        let roots = self.check_memory(zone.census(), Precision::DOUBLE_DOUBLE)?;
        self.journal.expect(roots, 0);
        let (options, mut count) = (self.options, zone.count(None, degree)?);
        let digits = MORE_DIGITS + (f64::from(window.depth()) * LOG10_2) as u32;
        for goal in [Goal::usual(), Goal::new(Some(digits), Kind::Multiple)?] {
            if count.undecided != BigInt::ZERO {
                let place = |workers| {
                    let Some(found) = self.find(
                        zone.census(),
                        &boxes,
                        (goal, Precision::DOUBLE),
                        budget,
                        workers,
                    )?
                    else {
                        return Ok(None);
                    };
                    match (
                        found.shortfall.filter(|reason| reason.is_interruption()),
                        &found.gathered.checked,
                    ) {
                        (Some(reason), _) => Err(reason.into()),
                        (_, Checked::DoubleDouble(_)) => self.place(
                            &zone,
                            &found.gathered.narrowed::<DoubleDouble>(workers),
                            region,
                            degree,
                        ),
                        (_, Checked::Multiple(_)) => self.place(
                            &zone,
                            &found.gathered.narrowed::<BigFloat>(workers),
                            region,
                            degree,
                        ),
                    }
                    .map(Some)
                };
                let Some(better) = options.with_workers(roots, place)?? else { return Ok(None) };
                count = if better.undecided < count.undecided { better } else { count };
            }
        }
        Ok(Some(count))
    }

    /// Counts the disks of a zone by their sides of the edge.
    fn place<T: Scalar>(
        &self,
        zone: &Zone,
        disks: &NarrowedDisks<T>,
        region: &Region,
        degree: &BigInt,
    ) -> Result<BigCount, Halt> {
        let mut sides = Located::of(disks).map(|disks| disks.sides(&region.boundaries));
        if let Some(sides) = &mut sides {
            self.problem.meter.interruptible(|| {
                (0..region.boundaries.len()).for_each(|boundary| sides.take_real_roots(boundary));
                sides.sharpen();
                (0..region.boundaries.len()).try_for_each(|boundary| {
                    sides.try_points(self.problem, boundary, &rational_near)
                })
            })?;
        }
        Ok(zone.count(sides.as_ref(), degree)?)
    }
}
