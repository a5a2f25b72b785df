//! The work on one patch. Its outline says how many roots it has. If many of those are missing it is swept. If a few
//! are, the outline says where. Whatever is left goes to smaller patches.

use super::patch::{Patch, RESOLUTION, Site};
use crate::arithmetic::{
    Ball, DoubleDouble, Multiple, Precision, Rational, Real, Size, Wide, converted, narrowed,
    power_of_two,
};
use crate::driver::disjoint_disks::drop_meeting;
use crate::driver::prove::Prover;
use crate::enclosure::{NARROW, Problem, rational};
use crate::proof::{AsBall, FoundDisk, MixedDisks, prove_cluster};
use crate::search::{MAX_CLUSTER, Outline, Rect, Trouble, polish, rational_near, sweep_inside};
use crate::support::Halt;
use num_complex::Complex64;
use std::sync::Arc;

/// The most roots that one sweep is for.
const MAX_SWEEP: f64 = 32768.0;
/// And the most if the patch is wider than the window, so that few of its roots may be wanted.
const MAX_WIDENED_SWEEP: f64 = 256.0;
/// A sweep may follow twice as many lines of the flow as there are roots to find, and so many more.
const SPARE_INFLOW: f64 = 64.0;
/// A patch is swept if at least one in so many of its roots is missing.
const SWEEP_SHARE: u64 = 8;
/// The sizes of the squares about the mean of the missing roots that are tried, as shares of the patch.
const CLOSINGS: [f64; 3] = [power_of_two(-20), power_of_two(-9), power_of_two(-4)];
/// A multiple root may be a short fraction until it is known to so many bits.
const FRACTION_BITS: f64 = 64.0;
/// Beyond this ratio of its coordinates to its size, a coordinate of its own takes the noise out of a patch.
const DEEP: f64 = 256.0;
/// No scalar holds a value whose log₂ is above this.
const MAX_LOG_SIZE: f64 = power_of_two(51);
/// That logarithm has settled if a cut changes it by less than this share.
const SETTLED: f64 = power_of_two(-20);

/// What holds for all patches of one search.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub whole: &'a Problem<'a>,
    /// The number of roots in the window.
    pub roots: u64,
    pub limit: Precision,
    /// Roots that are still together after so many bits of closing in get one disk.
    pub cluster_bits: f64,
    /// The largest radius of that disk, as a share of its center.
    pub ratio: Wide,
    /// Where a patch is cut. It is near the middle, but on no line of symmetry.
    pub cut: f64,
}

/// What came of a visit.
pub struct Harvest<'a> {
    pub site: Arc<Site<'a>>,
    /// In the coordinate of that site. They may meet.
    pub disks: MixedDisks,
    /// A multiple root that is a fraction, with its multiplicity.
    pub exact: Option<(Rational, u64)>,
    /// About the number of roots that are new.
    pub gained: u64,
    pub patches: Vec<Patch<'a>>,
}

struct Visit<'a> {
    patch: Patch<'a>,
    rules: Rules<'a>,
    harvest: Harvest<'a>,
}

pub fn visit<'a>(patch: Patch<'a>, rules: Rules<'a>) -> Result<Harvest<'a>, Halt> {
    let (site, disks) = (patch.site.clone(), MixedDisks::default());
    let harvest = Harvest { site, disks, exact: None, gained: 0, patches: Vec::new() };
    let mut visit = Visit { patch, rules, harvest };
    rules.whole.meter.interruptible(|| visit.work())?;
    Ok(visit.harvest)
}

fn missing(patch: &Patch, outline: &Outline) -> u64 {
    outline.count.saturating_sub(patch.known.iter().map(AsBall::count).sum())
}

fn outline(patch: &Patch) -> Result<Result<Outline, Trouble>, Halt> {
    Outline::of(&|points, out| patch.ratios(points, out), patch.rect, 2.0 * MAX_SWEEP)
}

impl<'a> Visit<'a> {
    fn work(&mut self) -> Result<(), Halt> {
        if self.patch.needs_zoom(0.0) {
            return self.zoom();
        }
        let outline = match outline(&self.patch)? {
            Ok(outline) => outline,
            Err(Trouble::Steep) if self.has_nothing_to_prove()? => return Ok(()),
            Err(_) => return self.mend_or_cut(),
        };
        if missing(&self.patch, &outline) == 1 {
            let mut points = vec![self.mean_of_missing(&outline)];
            polish(&|points, out| self.patch.ratios(points, out), &mut points)?;
            self.prove(points)?;
        }
        let (before, count) = (missing(&self.patch, &outline), outline.count);
        if before > 0 && before * SWEEP_SHARE >= count && self.patch.may_sweep {
            let most = if self.patch.is_widened { MAX_WIDENED_SWEEP } else { MAX_SWEEP };
            if outline.inflow > most.min(2.0 * count.min(self.rules.roots) as f64 + SPARE_INFLOW) {
                return self.close_in_or_cut(&outline);
            } else if self.patch.needs_zoom(count as f64) {
                return self.zoom();
            }
            let ratios = |points: &_, out: &mut _| self.patch.ratios(points, out);
            self.prove(sweep_inside(&ratios, &outline, self.rules.whole.backend)?)?;
            if 2 * missing(&self.patch, &outline) > before {
                if self.patch.is_noisy()? {
                    return self.mend();
                }
                self.patch.may_sweep = false;
            }
        }
        if missing(&self.patch, &outline) > 0 { self.close_in_or_cut(&outline) } else { Ok(()) }
    }

    /// Whether p has no root in the patch, or is too large for any scalar however near its roots the cuts come.
    fn has_nothing_to_prove(&mut self) -> Result<bool, Halt> {
        let (disk, precision) =
            (self.patch.rect.ball().converted(Precision::LEAST_MULTIPLE), self.patch.precision);
        let branch = self.patch.problem().branch_on(&disk, precision, NARROW)?;
        let before = std::mem::replace(&mut self.patch.log_size, branch.log_size);
        let has_settled = (before - branch.log_size).size() < branch.log_size.by(SETTLED);
        Ok(branch.is_known() || (has_settled && branch.log_size > MAX_LOG_SIZE.into()))
    }

    fn zoom(&mut self) -> Result<(), Halt> {
        if self.patch.depth() < f64::from(self.rules.limit.bits()) {
            self.harvest.patches.extend(self.patch.zoomed()?);
        }
        Ok(())
    }

    /// Gives a noisy patch its own coordinate, or more bits. If neither is left, its roots can only share a disk.
    fn mend(&mut self) -> Result<(), Halt> {
        let (rect, precision) = (self.patch.rect, self.patch.precision.raised());
        if rect.center().l1_norm() > DEEP * rect.radius() {
            return self.zoom();
        } else if precision <= self.rules.limit {
            self.harvest.patches.extend(self.patch.part(rect).map(|patch| Patch {
                precision,
                may_sweep: true,
                ..patch
            }));
        }
        Ok(())
    }

    fn mend_or_cut(&mut self) -> Result<(), Halt> {
        if self.patch.is_noisy()? { self.mend() } else { self.cut() }
    }

    fn cut(&mut self) -> Result<(), Halt> {
        self.rules.whole.meter.charge(0)?;
        let parts = self.patch.rect.parts(self.rules.cut).map(|rect| self.patch.part(rect));
        self.harvest
            .patches
            .extend(parts.into_iter().flatten().map(|patch| Patch { closed_bits: 0.0, ..patch }));
        Ok(())
    }

    fn mean_of_missing(&self, outline: &Outline) -> Complex64 {
        let center = outline.rect.center();
        let known =
            self.patch.known.iter().map(|disk| (disk.ball().center - center) * disk.count() as f64);
        center + (outline.moment - known.sum::<Complex64>()) / missing(&self.patch, outline) as f64
    }

    /// Goes on with a small square about the mean of the missing roots, if that holds them all.
    fn close_in_or_cut(&mut self, own: &Outline) -> Result<(), Halt> {
        let (count, mean, radius) =
            (missing(&self.patch, own), self.mean_of_missing(own), own.rect.radius());
        let closings = match count {
            _ if count == own.count => &CLOSINGS[..],
            1 | 2 => &CLOSINGS[1..],
            _ => &[],
        };
        for share in closings {
            let half = (radius * share).max(4.0 * RESOLUTION * mean.l1_norm());
            let square = Rect::square(mean, half).within(&own.rect);
            let Some(mut patch) = square.and_then(|square| self.patch.part(square)) else {
                continue;
            };
            let inner = match outline(&patch)? {
                Ok(inner) if missing(&patch, &inner) == count => inner,
                // The noise near a multiple root would keep each step short.
                _ if count > 1
                    && patch.precision.raised() <= self.rules.limit
                    && patch.is_noisy()? =>
                {
                    patch.precision = patch.precision.raised();
                    let inner =
                        outline(&patch)?.ok().filter(|inner| missing(&patch, inner) == count);
                    let Some(inner) = inner else { continue };
                    inner
                }
                _ => continue,
            };
            patch.may_sweep = true;
            patch.closed_bits += (radius / half).log2();
            if !(count > 1 && count == inner.count && self.takes_as_one(&patch, count)?) {
                self.harvest.patches.push(patch);
            }
            return Ok(());
        }
        if count == own.count && count <= MAX_CLUSTER { self.mend_or_cut() } else { self.cut() }
    }

    /// Gives all roots of a patch one disk, if they are one fraction, or too close to be told apart.
    fn takes_as_one(&mut self, patch: &Patch, count: u64) -> Result<bool, Halt> {
        let (frame, rect) = (patch.site.view.frame(), patch.rect);
        if patch.closed_bits <= FRACTION_BITS {
            let center = narrowed(&frame.point(rect.center()).to_wide());
            let guess = rational_near(&Ball {
                center,
                radius: (frame.unit() * rect.radius().into()).to_f64(),
            });
            if let Some(point) = guess.as_ref().map(rational)
                && rect.contains(frame.coordinate(&point))
                // A short series is far cheaper, and fails for most guesses.
                && self.rules.whole.vanishes_at(&point, 2)?
                && self.rules.whole.vanishes_at(&point, count)?
            {
                (self.harvest.exact, self.harvest.gained) =
                    (Some((point, count)), self.harvest.gained + count);
                return Ok(true);
            }
        }
        // The values near k roots cancel in k times the bits, so the precision may run out first.
        // A disk about 0 has no digits.
        let has_digits = frame.unit().by(16.0 * rect.radius())
            < frame.point(rect.center()).size() * self.rules.ratio;
        let is_last = (patch.closed_bits >= self.rules.cluster_bits && has_digits)
            || (patch.precision > Precision::DOUBLE && patch.precision.raised() > self.rules.limit);
        if !is_last || count > MAX_CLUSTER {
            return Ok(false);
        }
        let precision =
            patch.precision.raised().min(self.rules.limit).max(Precision::LEAST_MULTIPLE);
        let (center, radius) =
            (converted(&rect.center(), precision), Wide::from(2.0 * rect.radius()));
        let disk = prove_cluster::<Multiple>(patch.problem(), &center, radius, count as usize)?;
        let disk = disk.map(|disk| FoundDisk::from(disk).converted(Precision::DOUBLE_DOUBLE));
        self.harvest.gained += disk.map_or(0, |_| count);
        self.harvest.disks.fine.extend(disk);
        Ok(disk.is_some())
    }

    /// Proves disks about the points that are in the patch.
    fn prove(&mut self, mut points: Vec<Complex64>) -> Result<(), Halt> {
        let (patch, limit) = (&mut self.patch, self.rules.limit);
        points.retain(|&z| patch.rect.contains(z));
        let raised =
            Some(patch.precision.max(Precision::DOUBLE_DOUBLE)).filter(|&raised| raised <= limit);
        let prover = Prover::for_any_disk(patch.problem(), raised);
        let disks = match patch.precision <= Precision::DOUBLE_DOUBLE {
            true => prover.prove::<f64, DoubleDouble>(points)?.disks,
            false => {
                prover.prove::<f64, Multiple>(points)?.disks.converted(Precision::DOUBLE_DOUBLE)
            }
        };
        let count = |disks: &[FoundDisk]| disks.iter().map(AsBall::count).sum::<u64>();
        let (before, mut known) = (count(&patch.known), std::mem::take(&mut patch.known));
        let hulls = disks.fine.iter().map(|disk| disk.converted(Precision::DOUBLE));
        known.extend(
            disks
                .plain
                .iter()
                .copied()
                .chain(hulls)
                .filter(|disk| patch.rect.contains(disk.ball().center)),
        );
        patch.known = drop_meeting(known).into_inner();
        self.harvest.gained += count(&patch.known).saturating_sub(before);
        self.harvest.disks.append(disks);
        Ok(())
    }
}
