//! Polynomials from quadratic dynamics, evaluated by their recurrences.
//!
//! Each is a plain [`Formula`](crate::Formula), and the solver knows nothing else about it.

mod composition;
pub(crate) mod escape;
mod exact_type;
mod mandelbrot;
mod misiurewicz;
mod periodic;

pub use composition::QuadraticComposition;
pub use exact_type::ExactType;
pub use mandelbrot::MandelbrotCenters;
pub use misiurewicz::Misiurewicz;
pub use periodic::PeriodicPoints;

use crate::support::Error;

/// The longest period. All roots can be asked for only up to the degree 2^48, and beyond it those in a window.
const MAX_PERIOD: u32 = 1_000_000;

/// Two to that power, or `u64::MAX` if that is less.
fn degree_after(squarings: u32) -> u64 {
    1u64.checked_shl(squarings).unwrap_or(u64::MAX)
}

fn check_period(period: u64, max: u32) -> Result<(), Error> {
    if (1..=max.into()).contains(&period) {
        Ok(())
    } else {
        Err(Error::InvalidPeriod { period, max })
    }
}
