//! The roots in a window, as a part of all roots.

use super::ending::{Shown, widened_error};
use crate::answer::{Region, Roots};
use crate::arithmetic::{BigFloat, Kind, Scalar};
use crate::driver::options::Options;
use crate::enclosure::{Evidence, ExactPoint, Problem, Window};
use crate::proof::AsBall;
use crate::support::{Error, Incomplete, StopReason, check_degree};
use std::f64::consts::LOG10_2;

/// A disk that meets the edge of a window gets so many digits beyond those that the window shares.
const MORE_DIGITS: u32 = 6;

impl Options {
    /// Finds all roots, and keeps those in the region.
    pub(super) fn solve_and_filter<T: Scalar>(
        &self,
        problem: &Problem,
        region: &Region,
        given: &[ExactPoint],
    ) -> Result<Roots<T>, Error> {
        check_degree(problem.stated_degree)?;
        let can_refine = problem.evidence == Evidence::Rigorous && problem.is_precise;
        let options = Self {
            is_isolating: self.is_isolating || (can_refine && !self.allows_shared_disks),
            ..self.clone()
        };
        let (own, full) = match options.solve_all::<T>(problem, given) {
            Ok(roots) => (roots, None),
            Err(Error::Incomplete(incomplete)) => self.rescued(&incomplete, region)?,
            Err(error) => return Err(error),
        };
        let (own, full) = (Shown::of(own, region), full.map(|roots| Shown::of(roots, region)));
        let meets_goal = self.goal(T::KIND)?.test();
        let has_merged = full.as_ref().is_some_and(|Shown { roots: full, .. }| {
            let is_accurate = own.roots.iter().all(|root| meets_goal(root.ball()));
            !(own.roots.is_proved()
                && is_accurate
                && (full.len(), full.count()) == (own.roots.len(), own.roots.count()))
        });
        if !has_merged && (own.is_resolved || !can_refine) {
            return Ok(own.completed());
        }
        let full = match full.filter(|full| full.is_resolved) {
            Some(full) => full,
            None => {
                let depth = Window::of(&region.boundaries).map_or(0, |window| window.thinness());
                let digits =
                    ((f64::from(depth) * LOG10_2) as u32 + MORE_DIGITS).max(2 * own.roots.digits());
                let options = Self { digits: Some(digits), ..options };
                if T::KIND == Kind::Multiple {
                    return options.all_that_hold(problem, region).map(Shown::completed);
                }
                options.all_that_hold::<BigFloat>(problem, region)?
            }
        };
        Err(widened_error(own.roots, |incomplete| incomplete.add(full.completed())))
    }

    fn all_that_hold<T: Scalar>(
        &self,
        problem: &Problem,
        region: &Region,
    ) -> Result<Shown<T>, Error> {
        match self.solve_all::<T>(problem, &[]) {
            Err(Error::Incomplete(incomplete)) => {
                self.rescued(&incomplete, region).map(|(roots, _)| roots)
            }
            outcome => outcome,
        }
        .map(|roots| Shown::of(roots, region))
    }

    /// The disks of a run that has all roots, and fell short only in telling them apart. That may not matter in the
    /// window. The second has them apart, if only the scalar was at fault.
    fn rescued<T: Scalar>(
        &self,
        incomplete: &Incomplete,
        region: &Region,
    ) -> Result<(Roots<T>, Option<Roots<BigFloat>>), Error> {
        let (own, full) =
            (incomplete.roots_in::<T>().cloned(), incomplete.roots_in::<BigFloat>().cloned());
        match (incomplete.roots().report().stop_reason(), own) {
            (StopReason::NotSeparated | StopReason::OutOfRange, Some(own)) => Ok((own, full)),
            (StopReason::MultipleRoot { .. }, Some(own))
                if !self.is_isolating && own.is_proved() =>
            {
                Ok((own, None))
            }
            (_, own) => {
                let in_f64 = || Shown::of(incomplete.roots().clone(), region).roots;
                Err(Error::Incomplete(match own {
                    Some(own) => Incomplete::new(Shown::of(own, region).roots, in_f64),
                    None => Incomplete::new(in_f64(), in_f64),
                }))
            }
        }
    }
}
