//! From a call to the run that suits its polynomial.

use super::coefficients::{self, MAX_ABERTH_DEGREE};
use super::route::Route;
use super::settings::{Reach, Settings};
use super::{Method, Options, run};
use crate::answer::{Error, Roots, StopReason};
use crate::certify::Goal;
use crate::evaluable::{Evaluable, Meter, Problem};
use crate::polynomial::{Node, Polynomial};
use crate::scalar::{Backend, BigFloat, DoubleDouble, Scalar};
use std::any::Any;

/// A polynomial of any type.
struct Subject<'a> {
    polynomial: Option<&'a Polynomial>,
    prepare: &'a dyn Fn(Backend, Meter) -> Result<Problem<'a>, Error>,
}

impl Options {
    /// Solves `p`, starting from the `known` points.
    pub(super) fn start<T: Scalar>(
        &self,
        p: &impl Evaluable,
        known: Vec<Node>,
    ) -> Result<Roots<T>, Error> {
        let polynomial = p.as_any().and_then(|p| p.downcast_ref());
        let subject =
            Subject { polynomial, prepare: &|backend, meter| Problem::new(p, backend, meter) };
        let mut result: Option<Result<Roots<T>, Error>> = None;
        self.start_into(subject, known, &mut result);
        result.expect("`Scalar` is sealed, and each type has its case")
    }

    /// Puts the result in `slot`, whose type says which scalar is meant. This is not generic, so the
    /// solver is compiled once, in this crate, and not in each that calls it.
    #[inline(never)]
    fn start_into(&self, subject: Subject, known: Vec<Node>, slot: &mut dyn Any) {
        macro_rules! case {
            ($scalar:ty) => {
                if let Some(slot) = slot.downcast_mut() {
                    return *slot = Some(self.start_in::<$scalar>(subject, known));
                }
            };
        }
        case!(f64);
        case!(DoubleDouble);
        case!(BigFloat);
        #[cfg(feature = "mpfr")]
        case!(rug::Float);
    }

    fn start_in<T: Scalar>(&self, subject: Subject, known: Vec<Node>) -> Result<Roots<T>, Error> {
        let (goal, backend) = (self.goal::<T>()?, self.checked()?);
        let meter = Meter::start(self.limits.clone());
        let Some(polynomial) = subject.polynomial else {
            return self.solve_formula(&mut (subject.prepare)(backend, meter)?, &known, goal);
        };
        let route = Route::of(polynomial, &self.method)?;
        if route == Route::Coefficients {
            if !known.is_empty() {
                let result = self.solve_coefficients(polynomial, known, goal, (backend, &meter));
                if result.as_ref().err().and_then(Error::stop_reason) != Some(StopReason::Stalled) {
                    return result;
                }
            }
            return self.solve_coefficients(polynomial, Vec::new(), goal, (backend, &meter));
        }
        let mut problem = (subject.prepare)(backend, meter)?;
        let result = self.solve_formula(&mut problem, &known, goal);
        let is_settled = match &result {
            // Only exact multiplicities show that a multiple root is real.
            Ok(roots) => !polynomial.is_real() || roots.real_roots().is_ok(),
            Err(error) => error.stop_reason().is_none_or(StopReason::is_interruption),
        };
        if is_settled || route == Route::Formula {
            return result;
        }
        self.solve_coefficients(polynomial, Vec::new(), goal, (backend, &problem.meter))
    }

    fn solve_formula<T: Scalar>(
        &self,
        problem: &mut Problem,
        known: &[Node],
        goal: Goal,
    ) -> Result<Roots<T>, Error> {
        let (settings, degree) =
            (Settings::new(self, goal, T::KIND, Reach::of(problem))?, problem.stated_degree);
        let refusal = |message: &str| Err(Error::InvalidOption(message.into()));
        let work = match &self.method {
            Method::Circle(circle) if circle.schedule.is_mirrored() && !problem.is_real => {
                return refusal("a semicircle suits only a real polynomial; use the whole circle");
            }
            Method::Aberth if degree > MAX_ABERTH_DEGREE => {
                return refusal("Aberth's method takes degrees up to 2^24; use the flow search");
            }
            Method::Circle(_) | Method::Aberth => degree.saturating_mul(degree) / 16,
            Method::Auto | Method::Flow => degree,
        };
        settings.check_memory(degree)?;
        problem.starting_points.extend(known.iter().map(Node::nearest).filter(|z| z.is_finite()));
        self.with_workers(work, |workers| run::solve(problem, &settings, workers))?
    }

    fn solve_coefficients<T: Scalar>(
        &self,
        polynomial: &Polynomial,
        known: Vec<Node>,
        goal: Goal,
        machine: (Backend, &Meter),
    ) -> Result<Roots<T>, Error> {
        let settings = Settings::new(self, goal, T::KIND, Reach::Exact)?;
        let degree = polynomial.degree() - polynomial.zero_order();
        // A point and all that is known at it take as much as four double-double disks.
        settings.budget.check(degree, 4 * degree, 103)?;
        settings.check_memory(degree)?;
        let words = u64::from(settings.answer_bits).div_ceil(64);
        let work = (degree * degree).saturating_mul(words * words) / 8;
        self.with_workers(work, |workers| {
            coefficients::solve(polynomial, known, &settings, machine, workers)
        })?
    }
}
