//! Which search a polynomial with coefficients gets.

use super::Method;
use super::coefficients::MAX_ABERTH_DEGREE;
use crate::answer::Error;
use crate::polynomial::{Polygon, Polynomial};

/// Up to this degree Aberth's method takes milliseconds, and it copes with any conditioning.
const SMALL_DEGREE: u64 = 2048;
/// A flow search that fails is followed by Aberth's method up to this degree.
const FALLBACK_DEGREE: u64 = 1 << 18;

/// The searches to try.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Route {
    /// Aberth's method on the coefficients.
    Coefficients,
    /// The methods that any `Evaluable` gets.
    Formula,
    /// The flow search and, if that fails, Aberth's method.
    FormulaFirst,
}

impl Route {
    pub fn of(polynomial: &Polynomial, method: &Method) -> Result<Self, Error> {
        let degree = polynomial.degree() - polynomial.zero_order();
        match method {
            Method::Flow | Method::Circle(_) => Ok(Self::Formula),
            Method::Auto if degree > SMALL_DEGREE && suits_flow(polynomial, degree) => {
                Ok(if degree <= FALLBACK_DEGREE { Self::FormulaFirst } else { Self::Formula })
            }
            _ if degree <= MAX_ABERTH_DEGREE => Ok(Self::Coefficients),
            _ => Err(Error::InvalidOption(
                "Aberth's method takes degrees up to 2^24, and the flow search roots within a factor of 1e100; \
                 lower the degree, or scale the variable"
                    .into(),
            )),
        }
    }
}

/// Whether evaluation is cheap against the O(d) of a step of Aberth's method, and the roots are
/// within the range of one sweep.
fn suits_flow(polynomial: &Polynomial, degree: u64) -> bool {
    let is_cheap = |operations: usize| 16 * operations as u64 <= degree;
    if !is_cheap(polynomial.term_count()) {
        return false;
    }
    let logs: Vec<_> = Polygon::new(&polynomial.rounded_terms())
        .circles()
        .map(|circle| circle.log_radius)
        .collect();
    let is_in_range = logs.iter().all(|log| log.abs() < 700.0 && log - logs[0] < 333.0);
    is_in_range && polynomial.recorded().as_ref().is_ok_and(|program| is_cheap(program.length()))
}
