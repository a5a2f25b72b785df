//! The roots of a family whose period, and preperiod, are exactly those that it names.
//!
//! All other roots are those of a few smaller polynomials. These are solved too, and their roots are taken out.

use super::{MandelbrotCenters, Misiurewicz, PeriodicPoints};
use crate::answer::{Region, Roots};
use crate::arithmetic::{BigFloat, Scalar, in_default_mode};
use crate::driver::{Runs, Solver, without_disks};
use crate::enclosure::Formula;
use crate::family::Family;
use crate::proof::{center_period, lower_periods};
use crate::support::{Error, StopReason};
use std::f64::consts::LOG10_2;

/// A family whose roots have a type, such as a period, or else a lower one. [`Solver::solve_exact`] takes it.
pub trait ExactType: Formula + LowerTypes {}

impl<P: Formula + LowerTypes> ExactType for P {}

/// The part of [`ExactType`] that only the library uses.
pub trait LowerTypes {
    /// Polynomials whose roots together are exactly those of this one that have a lower type.
    fn lower_types(&self) -> Result<Vec<Family>, Error>;
}

fn family(formula: Result<impl Formula, Error>) -> Result<Family, Error> {
    let formula = formula?;
    Ok(Family::new(|z| formula.evaluate(z))?.with_root_disk(formula.root_disk()))
}

impl LowerTypes for MandelbrotCenters {
    fn lower_types(&self) -> Result<Vec<Family>, Error> {
        lower_periods(self.period()).map(|period| family(Self::new(period))).collect()
    }
}

impl LowerTypes for PeriodicPoints {
    fn lower_types(&self) -> Result<Vec<Family>, Error> {
        lower_periods(self.period()).map(|period| family(Self::new(self.c(), period))).collect()
    }
}

impl LowerTypes for Misiurewicz {
    fn lower_types(&self) -> Result<Vec<Family>, Error> {
        let centers =
            family(MandelbrotCenters::new(center_period(self.preperiod(), self.period())));
        let shorter =
            lower_periods(self.period()).map(|period| family(Self::new(self.preperiod(), period)));
        shorter.chain([centers]).collect()
    }
}

impl<T: Scalar> Solver<T> {
    /// Finds the roots of exactly the type that the family names, and proves that each has it and that none is
    /// missing. The [degree](Roots::degree) of the answer is their number.
    ///
    /// ```
    /// use allroots::{Solver, families::MandelbrotCenters};
    ///
    /// // Of the 32 roots of P_6, five have the period 1, 2 or 3.
    /// assert_eq!(Solver::new().solve_exact(&MandelbrotCenters::new(6)?)?.len(), 27);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`solve`](Self::solve), where a run that falls short gives [`Error::Interrupted`]. Its reason is
    /// [`StopReason::NotSeparated`] if `T` cannot tell a root from one of a lower type.
    pub fn solve_exact(&self, p: &impl ExactType) -> Result<Roots<T>, Error> {
        if self.options.window.is_some() {
            let mut solver = self.clone();
            let roots = solver.spending(|solver| solver.solve(p)).map_err(without_disks)?;
            return solver.without_lower_types(p, roots);
        }
        let solve = || {
            let (runs, lower) = (Runs::new(&self.options), p.lower_types()?);
            let lower: Vec<Roots<T>> = lower
                .iter()
                .map(|q| {
                    runs.solve(q, &|options| {
                        (options.observers.progress, options.real_range) = (None, None)
                    })
                })
                .collect::<Result<_, _>>()?;
            // A disk with several roots is taken out only if they are known to be one.
            for is_isolating in [false, true].into_iter().skip(self.options.is_isolating.into()) {
                let roots = runs.solve::<T>(p, &|options| options.is_isolating = is_isolating)?;
                if let Some(exact) = roots.without(&lower) {
                    return Ok(exact);
                }
            }
            Err(Error::Interrupted(StopReason::NotSeparated))
        };
        in_default_mode(solve).map_err(without_disks)
    }

    /// Takes the roots of lower types out of the answer for a window.
    pub(crate) fn without_lower_types<U: Scalar>(
        &self,
        p: &impl ExactType,
        roots: Roots<U>,
    ) -> Result<Roots<U>, Error> {
        let solve = || {
            let runs = Runs::new(&self.options);
            runs.meter.charge(roots.report().evaluations() as usize)?;
            // Their disks are as fine as those of the answer, and cover all that the answer knows of.
            let digits = (f64::from(roots.findings().precision().bits()) * LOG10_2) as u32;
            let window = roots
                .findings()
                .extent()
                .map(|extent| Region { boundaries: extent.window.boundaries() });
            let solve = |q: &Family| {
                runs.solve::<BigFloat>(q, &|options| {
                    (options.observers.progress, options.real_range, options.precision_limit) =
                        (None, None, None);
                    (options.digits, options.window) = (Some(digits), window.clone());
                })
            };
            let lower: Vec<_> = p.lower_types()?.iter().map(solve).collect::<Result<_, _>>()?;
            roots.without(&lower).ok_or(Error::Interrupted(StopReason::NotSeparated))
        };
        in_default_mode(solve).map_err(without_disks)
    }
}
