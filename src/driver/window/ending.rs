//! From the disks of a window to an answer or an error.

use super::run::Found;
use crate::answer::{Goal, Region, Report, Roots};
use crate::arithmetic::{BigFloat, DoubleDouble, Kind, Scalar, Size, Wide};
use crate::driver::options::Options;
use crate::enclosure::{Evidence, Problem, Window};
use crate::proof::AsBall;
use crate::support::{Error, Incomplete, StopReason, Workers};

/// A disk that meets the edge may be this share of the window wide.
const EDGE_SHARE: f64 = 1.0 / 1024.0;

/// The part of an answer that is in a window.
pub struct Shown<T: Scalar> {
    pub roots: Roots<T>,
    /// Whether the disks that meet the edge are small beside the window.
    pub is_resolved: bool,
}

impl<T: Scalar> Shown<T> {
    pub fn of(roots: Roots<T>, region: &Region) -> Self {
        let (roots, on_edge) = roots.within(region);
        let most = Window::of(&region.boundaries).map(|window| window.radius().by(EDGE_SHARE));
        let is_small = |&index: &usize| {
            most.is_none_or(|most| Into::<Wide>::into(roots[index].ball().reach()) <= most)
        };
        Self { is_resolved: on_edge.iter().all(is_small), roots }
    }

    pub fn completed(mut self) -> Roots<T> {
        self.roots.report_mut().stop_reason = StopReason::Complete;
        self.roots
    }
}

/// The error for disks whose scalar is too narrow. `add` gives it the full answer in a wider one.
pub fn widened_error<T: Scalar>(mut roots: Roots<T>, add: impl FnOnce(&mut Incomplete)) -> Error {
    if roots.report().stop_reason() != StopReason::OutOfRange {
        roots.report_mut().stop_reason = StopReason::NotSeparated;
    }
    let plain = (T::KIND != Kind::Double).then(|| roots.hulls());
    let mut incomplete = Incomplete::new(roots, || plain.expect("the scalar is not `f64`"));
    add(&mut incomplete);
    Error::Incomplete(incomplete)
}

pub struct WindowEnd<'a> {
    pub problem: &'a Problem<'a>,
    pub options: &'a Options,
    pub region: &'a Region,
    pub goal: Goal,
    pub found: Found,
    pub workers: Workers,
}

impl WindowEnd<'_> {
    /// The disks in `T`, and whether they are a full answer if those that were found are.
    fn shown<T: Scalar>(&self, report: &Report) -> (Roots<T>, bool) {
        let (narrowed, goal) = (self.found.gathered.narrowed::<T>(self.workers), self.goal);
        let has_merged = narrowed.disks().len() != self.found.gathered.disks();
        let digits = goal.binding_digits(Evidence::Rigorous);
        let Shown { roots, is_resolved } = Shown::of(
            Roots::new(narrowed, Evidence::Rigorous, digits, report.clone()),
            self.region,
        );
        let meets_goal = goal.test();
        let is_accurate = || {
            roots
                .iter()
                .all(|root| meets_goal(root.ball()) || goal.excuses(root.ball(), self.problem))
        };
        let may_merge = self.options.allows_shared_disks && !goal.is_isolating();
        let is_full =
            roots.is_proved() && is_resolved && (may_merge || !has_merged) && is_accurate();
        (roots, is_full)
    }

    pub fn answer<T: Scalar>(&self, finish: &mut dyn FnMut() -> Report) -> Result<Roots<T>, Error> {
        let blank = Report::new(self.problem.backend, 1);
        let (gathered, takes_wider) = (
            &self.found.gathered,
            self.options.takes_any_scalar
                && T::KIND == Kind::Double
                && !self.options.allows_shared_disks,
        );
        // Joining many disks in `f64` takes longer than it took to find them.
        let (mut roots, is_full) =
            match takes_wider && self.found.shortfall.is_none() && gathered.is_crowded_in_f64() {
                true => (Roots::none(blank), false),
                false => self.shown::<T>(&blank),
            };
        let (mut report, bits) = (finish(), self.found.gathered.precision.bits());
        let cluster = self.found.gathered.cluster.filter(|_| self.goal.is_isolating());
        let shortfall = self
            .found
            .shortfall
            .or(cluster.map(|ball| StopReason::MultipleRoot { near: ball.center, bits }));
        let fail = |mut roots: Roots<T>, mut report: Report, reason| {
            report.stop_reason = reason;
            *roots.report_mut() = report.clone();
            Err(Error::Incomplete(Incomplete::new(roots, || self.shown(&report).0)))
        };
        if let Some(reason) = shortfall {
            return fail(roots, report, reason);
        }
        *roots.report_mut() = report.clone();
        if is_full {
            return Ok(roots);
        }
        if takes_wider && let (wider, true) = self.shown::<DoubleDouble>(&report) {
            return Err(widened_error(roots, |incomplete| incomplete.add(wider)));
        }
        report.stop_reason = StopReason::Complete;
        match self.shown::<BigFloat>(&report) {
            (widest, true) if T::KIND != Kind::Multiple => {
                Err(widened_error(roots, |incomplete| incomplete.add(widest)))
            }
            _ => fail(roots, report, StopReason::PrecisionLimit { bits }),
        }
    }
}
