//! A run for the roots in a window. The walk along its `edge` counts them. The search cuts the window into
//! rectangles, each a `patch`, and pays each a `visit`. It then has to `gather` the disks for the gate. Where
//! all roots are cheaper, those are found and passed through a `filter`. A thin window about the `real_axis` gives
//! the real roots alone.

mod count;
mod edge;
mod ending;
mod filter;
mod gather;
mod patch;
mod real_axis;
mod run;
#[cfg(feature = "store")]
mod tiles;
mod visit;

#[cfg(feature = "store")]
pub use tiles::TiledRun;

use super::options::Options;
use super::settings::Settings;
use crate::answer::{Goal, Region, Roots, StepReport};
use crate::arithmetic::{Kind, Precision, Scalar};
use crate::enclosure::{Evidence, ExactPoint, Problem, Window};
use crate::plan::WindowPlan;
use crate::support::{Error, Halt, check_degree};
use ending::WindowEnd;
use run::{WALK, WindowRun, sought};

/// A list of roots is refused if the window seems to hold two to this many.
const MOST_LISTED_BITS: u64 = 44;

/// Passes on a failure of the work on a window, unless a run for all roots may do better.
fn unless_all_roots_help(halt: Halt, plan: &WindowPlan) -> Result<(), Error> {
    let is_own = halt.reason().is_some_and(|reason| !reason.is_interruption());
    if is_own && plan.has_alternative() { Ok(()) } else { Err(halt.into()) }
}

impl Options {
    /// The plan for any window, unless all roots have to be found.
    fn plan_any_window(&self, problem: &Problem, (goal, kind): (Goal, Kind)) -> Option<WindowPlan> {
        let whole = || {
            check_degree(problem.stated_degree)?;
            let mut settings = Settings::new(self, goal, kind, problem)?;
            settings.plan_in_memory(problem, 0).map(|()| settings.start)
        };
        let plan = || WindowPlan::new(&self.method, problem.costs(), whole().ok().as_ref());
        (problem.evidence == Evidence::Rigorous).then(plan)?.filter(|_| problem.program().is_some())
    }

    /// The window of a region and the plan for it, unless all roots have to be found.
    fn plan_window(
        &self,
        problem: &Problem,
        region: &Region,
        answer: (Goal, Kind),
    ) -> Option<(Window, WindowPlan)> {
        Some((Window::of(&region.boundaries)?, self.plan_any_window(problem, answer)?))
    }

    /// The roots in a region.
    pub(super) fn solve_in_window<T: Scalar>(
        &self,
        problem: &Problem,
        region: &Region,
        given: &[ExactPoint],
    ) -> Result<Roots<T>, Error> {
        let goal = self.goal(T::KIND)?;
        // This refuses the options that no way can meet.
        Settings::new(self, goal, T::KIND, problem)?;
        let plan = problem
            .meter
            .interruptible(|| Ok(self.plan_window(problem, region, (goal, T::KIND))))?;
        let mut steps = Vec::<StepReport>::new();
        if let Some((window, plan)) = plan {
            let mut run = WindowRun::new(problem, self, &window, goal);
            if let Some(roots) = self.answer_for_window(&mut run, (region, &window), &plan, goal)? {
                return Ok(roots);
            }
            steps = run.journal.report.steps;
        }
        let mut roots = self.solve_and_filter::<T>(problem, region, given)?;
        roots.report_mut().steps.splice(..0, steps);
        Ok(roots)
    }

    /// The answer for a region from its window alone, unless all roots turn out to be the better way.
    fn answer_for_window<T: Scalar>(
        &self,
        run: &mut WindowRun,
        (region, window): (&Region, &Window),
        plan: &WindowPlan,
        goal: Goal,
    ) -> Result<Option<Roots<T>>, Error> {
        let found = match self.run_window(run, window, plan, (goal, goal.precision_in(T::KIND))) {
            Ok(Some(found)) => found,
            Ok(None) => return Ok(None),
            Err(halt) => return unless_all_roots_help(halt, plan).map(|()| None),
        };
        let (problem, roots, journal) = (run.problem, found.gathered.roots, &mut run.journal);
        self.with_workers(roots, |workers| {
            WindowEnd { problem, options: self, region, goal, found, workers }
                .answer(&mut || journal.finish())
        })?
        .map(Some)
    }

    /// Counts the roots in a window and finds them, unless all roots turn out to be the better way.
    fn run_window(
        &self,
        run: &mut WindowRun,
        window: &Window,
        plan: &WindowPlan,
        (goal, least): (Goal, Precision),
    ) -> Result<Option<run::Found>, Halt> {
        let census = run.step(WALK, plan.count_budget(), |run| {
            let (census, highest) = run.edges(window, MOST_LISTED_BITS)?.census(window)?;
            run.journal.report.note_precision(highest);
            Ok(census)
        })?;
        let Some(census) = census else { return Ok(None) };
        let roots = run.check_memory(&census, least)?;
        let Some(budget) = plan.search_budget(roots) else { return Ok(None) };
        run.journal.expect(roots, 0);
        let boxes = [sought(run.problem, &census.extent().window)];
        let work = roots.saturating_mul(1 + run.problem.costs().operations / 16);
        let found = self.with_workers(work, |workers| {
            run.find(&census, &boxes, (goal, least), budget, workers)
        })??;
        // Exact coefficients tell a multiple root from a cluster.
        let is_final = |found: &run::Found| match found.shortfall {
            Some(reason) => reason.is_interruption(),
            None => found.gathered.cluster.is_none(),
        };
        Ok(found.filter(|found| is_final(found) || !plan.has_alternative()))
    }
}
