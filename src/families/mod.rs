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

use crate::support::{Error, MAX_DEGREE};

/// The most squarings that keep the degree within its limit.
const MAX_SQUARINGS: u32 = MAX_DEGREE.ilog2();

fn check_period(period: u64, max: u32) -> Result<(), Error> {
    if (1..=max.into()).contains(&period) {
        Ok(())
    } else {
        Err(Error::InvalidPeriod { period, max })
    }
}
