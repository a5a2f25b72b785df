//! The real roots in a range, from a thin window about it.

use super::run::{StepName, WindowRun};
use super::unless_all_roots_help;
use crate::answer::{Goal, Region, Roots, StepReport};
use crate::arithmetic::{BigFloat, Rational, Real, Scalar, Size, Wide, power_of_two};
use crate::driver::options::Options;
use crate::driver::{root_disk, without_disks};
use crate::enclosure::{Polygon, Problem, Window};
use crate::plan::{Method, WindowPlan};
use crate::proof::Census;
use crate::support::{Error, Halt};

const BOUND: StepName =
    ("bound", "the turns of p along a large square show that it holds all roots");
/// That square has a half side of so many radii of the root disk.
const BOUND_FACTOR: f64 = 2.0;
/// The half height of the window is this share of the least distance at which roots are usually apart. The walk
/// widens it as far as that pays.
const HEIGHT_SHARE: f64 = 1.0 / 16.0;
/// The window reaches beyond each end by at least this share of its size.
const OVERHANG: f64 = power_of_two(-40);

impl Options {
    /// The real roots in a range, and the others too unless it is cheaper to leave them out.
    pub(in crate::driver) fn solve_on_axis<T: Scalar>(
        &self,
        problem: &Problem,
        range: [f64; 2],
    ) -> Result<Roots<T>, Error> {
        let (goal, mut steps) = (self.goal(T::KIND)?, Vec::new());
        let plan = || Ok(self.plan_any_window(problem, (goal, T::KIND)));
        if problem.is_real
            && matches!(self.method, Method::Auto)
            && let Some(plan) = problem.meter.interruptible(plan)?
        {
            let options =
                Self { allows_shared_disks: true, takes_any_scalar: false, ..self.clone() };
            match options.in_thin_window(problem, range, &plan, &mut steps) {
                Ok(Some(roots)) => return Ok(roots),
                Ok(None) => {}
                Err(error)
                    if plan.has_alternative()
                        && !error.stop_reason().is_some_and(|it| it.is_interruption()) => {}
                Err(error) => return Err(without_disks(error)),
            }
        }
        let mut roots = self.solve_all::<T>(problem, &[])?;
        roots.report_mut().steps.splice(..0, steps);
        Ok(roots)
    }

    /// The answer, or else the `steps` that were taken in vain.
    fn in_thin_window<T: Scalar>(
        &self,
        problem: &Problem,
        range: [f64; 2],
        plan: &WindowPlan,
        steps: &mut Vec<StepReport>,
    ) -> Result<Option<Roots<T>>, Error> {
        let goal = self.goal(T::KIND)?;
        let Some(degree) = problem.proved_degree()? else { return Ok(None) };
        let (mut ends, mut all) = (range.map(Wide::from), None);
        if !range.iter().all(|end| end.is_finite()) {
            let Some((bound, census)) = self
                .bound(problem, plan, goal, steps)
                .or_else(|halt| unless_all_roots_help(halt, plan).map(|()| None))?
            else {
                return Ok(None);
            };
            (ends, all) = (ends.map(|end| end.at_least(-bound).at_most(bound)), Some(census));
        }
        let least_root = problem
            .coefficients()
            .and_then(|list| Polygon::new(&list.rounded_terms()).circles().next());
        let scale = Wide::from_log2(least_root.map_or(0.0, |circle| circle.log_radius));
        let height = (scale / Wide::new(1.0, degree.bits().min(64) as i64)).by(HEIGHT_SHARE);
        let overhang = |end: Wide| height.at_least(end.size().by(OVERHANG));
        let exact = |sides: [Wide; 2]| sides.map(|side| BigFloat::from_wide(side, 0));
        let region = Region::rectangle(
            exact([ends[0] - overhang(ends[0]), ends[1] + overhang(ends[1])]),
            exact([-height, height]),
        )?;
        let Some(window) = Window::of(&region.boundaries) else { return Ok(None) };
        let mut run = WindowRun::new(problem, self, &window, goal);
        let roots = self.answer_for_window::<T>(&mut run, (&region, &window), plan, goal);
        steps.append(&mut run.journal.report.steps);
        let all = all.as_ref().map(|census| (census, &degree));
        let mut roots =
            roots?.and_then(|roots| roots.on_real_axis(range, all, problem.stated_degree));
        roots
            .iter_mut()
            .for_each(|roots| drop(roots.report_mut().steps.splice(..0, steps.drain(..))));
        Ok(roots)
    }

    /// The half side of a square about 0 that seems to hold all roots, and its census.
    fn bound(
        &self,
        problem: &Problem,
        plan: &WindowPlan,
        goal: Goal,
        steps: &mut Vec<StepReport>,
    ) -> Result<Option<(Wide, Census)>, Halt> {
        root_disk::settle(problem, problem.stated_degree)?;
        let disk = problem.root_disk();
        let bound = Wide::from(disk.center.norm() + disk.radius).by(BOUND_FACTOR);
        if !bound.is_finite() {
            return Ok(None);
        }
        let square = Window::square(Rational::from_float(0.0.into()), bound);
        let mut run = WindowRun::new(problem, self, &square, goal);
        let census = run.step(BOUND, plan.count_budget(), |run| {
            Ok(run.edges(&square, u64::BITS.into())?.walk(&square, 1)?.census)
        });
        steps.append(&mut run.journal.report.steps);
        Ok(census?.flatten().map(|census| (bound, census)))
    }
}
