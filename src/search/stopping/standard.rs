//! The stopping rule of Schleicher and Stoll, with its variants.

use super::{Context, Step, StoppingRule, Verdict, Watch};
use crate::support::Error;

/// Steps that are this many roundoffs long, or less, may be noise.
const NOISE: f64 = 8192.0;

/// When a step is small enough for success.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Tolerance {
    /// The step is at most this long. The paper has 10^-16, for 80-bit floats; in `f64` many
    /// orbits never get there.
    Absolute(f64),
    /// The step is at most this fraction of the modulus of the point.
    Relative(f64),
    /// The step is as small as the scalar resolves, or it is within 8,192 roundings of the point
    /// and the root disk, and has stopped shrinking. Roots that are noisier than that, about 10^-12
    /// in `f64`, need a wider scalar or a looser tolerance.
    #[default]
    NoiseFloor,
}

/// Success by a tolerance, and failure at an iteration limit or in a cycle.
///
/// ```
/// use allroots::stopping::{Standard, Tolerance};
///
/// // As in the paper's run for P_21.
/// let rule = Standard::new().tolerance(Tolerance::Absolute(1e-16))?.max_iterations(20_000_000);
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Standard {
    tolerance: Tolerance,
    max_iterations: Option<u64>,
    growth: f64,
    longest_cycle: u32,
}

impl Standard {
    /// The noise floor, 10·d iterations but at least 200, and cycles of up to 32 points.
    pub fn new() -> Self {
        Self {
            tolerance: Tolerance::NoiseFloor,
            max_iterations: None,
            growth: 1.0,
            longest_cycle: 32,
        }
    }

    /// Sets the test for success.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] for a tolerance that is negative or not finite.
    pub fn tolerance(self, tolerance: Tolerance) -> Result<Self, Error> {
        match tolerance {
            Tolerance::Absolute(size) | Tolerance::Relative(size)
                if !(0.0..f64::INFINITY).contains(&size) =>
            {
                Err(Error::InvalidOption(format!(
                    "the tolerance is {size}; give a finite one of 0 or more"
                )))
            }
            _ => Ok(Self { tolerance, ..self }),
        }
    }

    /// Sets the iteration limit M of generation 0.
    pub fn max_iterations(self, limit: u64) -> Self {
        Self { max_iterations: Some(limit), ..self }
    }

    /// Multiplies the iteration limit by `factor` in each generation, as Theorem 1 asks. Orbits
    /// that failed are not taken up again: later points come arbitrarily close to their starts.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] unless the factor is from 1 to 1,000.
    pub fn growth(self, factor: f64) -> Result<Self, Error> {
        if !(1.0..=1e3).contains(&factor) {
            return Err(Error::InvalidOption(format!(
                "the growth is {factor}; give one from 1 to 1000"
            )));
        }
        Ok(Self { growth: factor, ..self })
    }

    /// Sets the longest cycle to look for, up to 1,024. With 0, none is sought.
    pub fn cycles_up_to(self, period: u32) -> Self {
        Self { longest_cycle: period, ..self }
    }
}

impl Default for Standard {
    fn default() -> Self {
        Self::new()
    }
}

impl StoppingRule for Standard {
    fn judge(&self, step: &Step) -> Verdict {
        let (Watch { absolute, relative }, modulus) = (self.watch(step.context), step.point.norm());
        let is_settled = self.tolerance != Tolerance::NoiseFloor
            || step.size <= 8.0 * step.context.roundoff * modulus
            || step.previous_size.is_some_and(|previous| step.size >= previous);
        if is_settled && step.size <= absolute + relative * modulus {
            Verdict::Converged
        } else {
            Verdict::Continue
        }
    }

    fn watch(&self, Context { roundoff, scale, .. }: Context) -> Watch {
        match self.tolerance {
            Tolerance::Absolute(absolute) => Watch { absolute, relative: 0.0 },
            Tolerance::Relative(relative) => Watch { absolute: 0.0, relative },
            Tolerance::NoiseFloor => {
                Watch { absolute: NOISE * roundoff * scale / 2.0, relative: NOISE * roundoff }
            }
        }
    }

    fn iteration_limit(&self, context: Context) -> u64 {
        let first = self.max_iterations.unwrap_or(super::usual_limit(context.degree));
        ((first as f64 * self.growth.powf(context.generation.into())) as u64).max(first)
    }

    fn longest_cycle(&self) -> u32 {
        self.longest_cycle
    }
}
