//! From a call to its run.

use super::drive::drive;
use super::ending::AnyEnded;
use super::memory::{Budget, given_bytes};
use super::options::Options;
use super::settings::Settings;
use super::short_list::solve_short_list;
use crate::answer::Roots;
use crate::arithmetic::{Backend, BigFloat, DoubleDouble, Kind, Scalar, in_default_mode};
use crate::enclosure::{Evaluable, ExactPoint, Problem};
use crate::plan::likely_work;
use crate::support::{Error, Meter};
use std::any::Any;

/// About the work of a sweep for one root, which is the unit that threads are chosen by.
const WORK_PER_ROOT: f64 = 512.0;

/// Makes the problem for a polynomial of any type.
pub type Prepare<'a> = dyn Fn(Backend, Meter) -> Result<Problem<'a>, Error> + Sync + 'a;

impl Options {
    /// Checks that so many points to start from fit, and as many roots, before the points are made.
    pub(super) fn check_given(&self, count: usize, kind: Kind) -> Result<(), Error> {
        let (count, answer) = (count as u64, self.goal(kind)?.precision_in(kind));
        let budget = Budget::new(self.limits.memory).holding(given_bytes(count, answer));
        budget.check(count, 0, answer)
    }

    /// The problem of `p`. Its degree has no limit if there is a window.
    pub(crate) fn problem<'a>(
        &self,
        p: &'a impl Evaluable,
        backend: Backend,
        meter: Meter,
    ) -> Result<Problem<'a>, Error> {
        match self.window {
            Some(_) => Problem::of_any_degree(p, backend, meter),
            None => Problem::new(p, backend, meter),
        }
    }

    /// Solves `p`, starting from the `given` points.
    pub(super) fn start<T: Scalar>(
        &self,
        p: &impl Evaluable,
        given: Vec<ExactPoint>,
    ) -> Result<Roots<T>, Error> {
        let mut result: Option<Result<Roots<T>, Error>> = None;
        self.start_into(
            &|backend, meter| self.problem(p, backend, meter),
            (&given, T::KIND),
            &mut result,
        )?;
        result.expect("`Scalar` is sealed, and each type has its case")
    }

    /// Puts the result of the run in `slot`, whose type says which scalar is meant. This is not generic, so
    /// the solver is compiled once, in this crate, and not in each that calls it.
    #[inline(never)]
    fn start_into(
        &self,
        prepare: &Prepare,
        (given, kind): (&[ExactPoint], Kind),
        slot: &mut (dyn Any + Send),
    ) -> Result<(), Error> {
        in_default_mode(|| {
            self.goal(kind)?;
            let problem = prepare(self.checked()?, Meter::start(self.limits.clone()))?;
            macro_rules! case {
                ($scalar:ty) => {
                    if let Some(slot) = slot.downcast_mut::<Option<Result<Roots<$scalar>, Error>>>()
                    {
                        *slot = Some(match (&self.window, self.sufficient_range()) {
                            (Some(region), _) => self.solve_in_window(&problem, region, given),
                            (None, Some(range)) => self.solve_on_axis(&problem, range),
                            (None, None) => self.solve_all(&problem, given),
                        });
                    }
                };
            }
            case!(f64);
            case!(DoubleDouble);
            case!(BigFloat);
            #[cfg(feature = "mpfr")]
            case!(rug::Float);
            Ok(())
        })
    }

    /// Finds all roots, whatever the window.
    pub(super) fn solve_all<T: Scalar>(
        &self,
        problem: &Problem,
        given: &[ExactPoint],
    ) -> Result<Roots<T>, Error> {
        let mut settings = Settings::new(self, self.goal(T::KIND)?, T::KIND, problem)?;
        let mut short = given.is_empty().then(|| solve_short_list(problem, &settings)).flatten();
        if let Some(roots) = (&mut short as &mut dyn Any).downcast_mut().and_then(Option::take) {
            return Ok(roots);
        }
        let plan = || Ok(settings.plan_in_memory(problem, given.len() as u64));
        problem.meter.interruptible(plan)??;
        let work = settings.first_step.map_or(0.0, |step| likely_work(&settings.start, step.price));
        self.with_workers((work / WORK_PER_ROOT) as u64, |workers| {
            match drive(problem, &settings, given, workers)? {
                AnyEnded::DoubleDouble(ended) => ended.answer(workers),
                AnyEnded::Multiple(ended) => ended.answer(workers),
            }
        })?
    }
}
