//! From a call to its run.

use super::route::Route;
use super::run::{AnyEnded, drive};
use super::settings::Settings;
use super::solver::Options;
use crate::answer::Roots;
use crate::arithmetic::{Backend, BigFloat, DoubleDouble, Kind, Scalar, in_default_mode};
use crate::enclosure::{Evaluable, ExactPoint, Problem};
use crate::support::{Error, Meter, Workers};
use std::any::Any;

/// Makes the problem for a polynomial of any type.
pub type Prepare<'a> = dyn Fn(Backend, Meter) -> Result<Problem<'a>, Error> + Sync + 'a;

impl Options {
    /// Solves `p`, starting from the `given` points.
    pub(super) fn start<T: Scalar>(
        &self,
        p: &impl Evaluable,
        given: Vec<ExactPoint>,
    ) -> Result<Roots<T>, Error> {
        let mut result: Option<Result<Roots<T>, Error>> = None;
        self.start_into(
            &|backend, meter| Problem::new(p, backend, meter),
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
            let goal = self.goal(kind)?;
            let problem = prepare(self.checked()?, Meter::start(self.limits.clone()))?;
            let route = Route::of(&problem, &self.method, given.len() as u64)?;
            let settings = Settings::new(self, (goal, kind), &problem, route)?;
            let mut degree = problem.stated_degree;
            if let Route::Secular = route {
                degree -= problem.zero_order;
                settings.check_secular_memory(degree)?;
            }
            settings.check_memory(degree)?;
            let work = route.work(degree, settings.answer.bits().div_ceil(u64::BITS).into());
            self.with_workers(work, |workers| {
                deliver(drive(&problem, &settings, given, workers)?, workers, slot);
                Ok(())
            })?
        })
    }
}

fn deliver(ended: AnyEnded, workers: Workers, slot: &mut dyn Any) {
    macro_rules! case {
        ($scalar:ty) => {
            if let Some(slot) = slot.downcast_mut::<Option<Result<Roots<$scalar>, Error>>>() {
                return *slot = Some(match ended {
                    AnyEnded::DoubleDouble(ended) => ended.answer(workers),
                    AnyEnded::Multiple(ended) => ended.answer(workers),
                });
            }
        };
    }
    case!(f64);
    case!(DoubleDouble);
    case!(BigFloat);
    #[cfg(feature = "mpfr")]
    case!(rug::Float);
}
