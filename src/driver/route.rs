//! The kind of search that a run starts with. This is the only place that looks at the [`Method`].

use super::Method;
use crate::enclosure::{Polygon, Polynomial, Problem};
use crate::search::CircleMethod;
use crate::support::Error;

/// The highest degree for the searches whose rounds take O(d²).
const MAX_QUADRATIC_DEGREE: u64 = 1 << 24;
/// Up to this degree the secular search takes milliseconds, and it copes with any conditioning.
const SMALL_DEGREE: u64 = 2048;
/// A flow search for coefficients that fails is followed by the secular search up to this degree.
const FALLBACK_DEGREE: u64 = 1 << 18;
/// Evaluation counts as cheap if it takes at most one operation for this many roots.
const ROOTS_PER_OPERATION: u64 = 16;
/// A given list that lacks at most one root in this many is completed, and not searched afresh.
const ROOTS_PER_GAP: u64 = 16;
/// The flow search takes roots within two to the power of ± this. Its circles then stay within the range of `f64`.
const MAX_LOG_RADIUS: f64 = 700.0;
/// And it takes moduli that differ by up to two to this power, which is 1e100. Orbits grow too old to cross more.
const MAX_LOG_SPREAD: f64 = 333.0;

/// The first search of a run.
#[derive(Clone, Copy)]
pub enum Route<'a> {
    /// A sweep, and then completion.
    Flow,
    /// The same for sparse coefficients. If that falls short, the secular search follows.
    SparseFlow,
    /// Completion of the given points, for coefficients. If that falls short, the secular search follows.
    Completion,
    /// Aberth's method on p/p′, and then completion.
    Aberth,
    Circle(&'a CircleMethod),
    /// Charts, and then local work on the few roots that are left. If many are, the secular search follows.
    Charts,
    Secular,
}

impl<'a> Route<'a> {
    /// The route for a problem with so many `given` approximations of roots other than 0.
    pub fn of(
        problem: &Problem,
        method: &'a Method,
        given: u64,
        allows_charts: bool,
    ) -> Result<Self, Error> {
        let refusal = |message: &str| Err(Error::InvalidOption(message.into()));
        let degree = problem.stated_degree.saturating_sub(problem.zero_order);
        let is_nearly_given = given < degree && ROOTS_PER_GAP * (degree - given) <= degree;
        let route = match (method, problem.coefficients()) {
            (Method::Circle(circle), _) => Self::Circle(circle),
            (Method::Flow, _) | (Method::Auto, None) => Self::Flow,
            (Method::Aberth, None) => Self::Aberth,
            (Method::Charts, _) if allows_charts => return Ok(Self::Charts),
            (Method::Charts, _) => {
                return refusal(
                    "charts take coefficients up to degree 2^24, and up to 25 digits in `f64` or `DoubleDouble`; \
                     leave the method at its default",
                );
            }
            (Method::Auto, Some(polynomial))
                if degree > SMALL_DEGREE && suits_flow(polynomial, degree) =>
            {
                if degree <= FALLBACK_DEGREE { Self::SparseFlow } else { Self::Flow }
            }
            (Method::Auto, Some(_)) if allows_charts => {
                return Ok(Self::Charts);
            }
            (_, Some(_)) if degree > MAX_QUADRATIC_DEGREE => {
                return refusal(
                    "Aberth's method takes degrees up to 2^24, and the flow search roots within a factor of 1e100; \
                     lower the degree, or scale the variable",
                );
            }
            (Method::Auto, Some(_))
                if degree > SMALL_DEGREE && is_nearly_given && problem.check_ratios().is_ok() =>
            {
                Self::Completion
            }
            (_, Some(_)) => return Ok(Self::Secular),
        };
        problem.check_ratios()?;
        match route {
            Self::Circle(circle) if circle.is_mirrored() && !problem.is_real => {
                refusal("a semicircle suits only a real polynomial; use the whole circle")
            }
            Self::Aberth if problem.stated_degree > MAX_QUADRATIC_DEGREE => {
                refusal("Aberth's method takes degrees up to 2^24; use the flow search")
            }
            route => Ok(route),
        }
    }

    /// The route of a run with a store, which shares and remembers only sweeps.
    #[cfg(feature = "store")]
    pub fn for_store(method: &Method) -> Result<Self, Error> {
        let message = "a store is filled by the flow search; leave the method at its default";
        let is_flow = matches!(method, Method::Auto | Method::Flow);
        if is_flow { Ok(Self::Flow) } else { Err(Error::InvalidOption(message.into())) }
    }

    /// About as many roots as a flow search finds in the time that this takes, for an answer of so many `words`.
    pub fn work(self, degree: u64, words: u64) -> u64 {
        let pairs = degree.saturating_mul(degree);
        match self {
            Self::Flow | Self::SparseFlow => degree,
            Self::Aberth | Self::Circle(_) => pairs / 16,
            Self::Charts => 8 * degree,
            Self::Secular | Self::Completion => pairs.saturating_mul(words * words) / 8,
        }
    }
}

/// Whether evaluation is cheap against the O(d) of a step of Aberth's method, and the roots are
/// within the range of one sweep.
fn suits_flow(polynomial: &Polynomial, degree: u64) -> bool {
    let is_cheap = |operations: usize| ROOTS_PER_OPERATION * operations as u64 <= degree;
    if !is_cheap(polynomial.term_count()) {
        return false;
    }
    let polygon = Polygon::new(&polynomial.rounded_terms());
    let logs: Vec<_> = polygon.circles().map(|circle| circle.log_radius).collect();
    let is_in_range =
        logs.iter().all(|log| log.abs() < MAX_LOG_RADIUS && log - logs[0] < MAX_LOG_SPREAD);
    is_in_range && polynomial.recorded().as_ref().is_ok_and(|program| is_cheap(program.length()))
}
