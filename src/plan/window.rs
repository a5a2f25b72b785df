//! Whether the roots in a window are counted along its edge and sought inside it, or all roots are found.
//!
//! Nothing tells beforehand how long the walk along the edge is. So it gets a share of the price of all roots. Its
//! count then prices the search inside.

use super::estimates;
use super::method::Method;
use super::situation::Situation;
use crate::arithmetic::Precision;
use crate::enclosure::Costs;

/// The walk may spend this share of the price of all roots.
const WALK_SHARE: f64 = 0.125;
/// It gets less if the window is only a way to the real roots, since those are often too many for it.
const REAL_WALK_SHARE: f64 = 1.0 / 32.0;
/// A walk is not begun unless it can try so many pieces.
const LEAST_PIECES: f64 = 64.0;
/// The evaluations for each root in a window.
const EVALUATIONS_PER_ROOT: f64 = 50.0;
/// The search may spend this multiple of the price of all roots.
const SEARCH_FACTOR: f64 = 1.5;

/// The choice to work on a window alone, for as long as that is the cheaper way.
#[derive(Clone, Copy, Debug)]
pub struct WindowPlan {
    costs: Costs,
    /// The price of all roots. It is infinite if they cannot be had, or are not wanted.
    alternative: f64,
    share: f64,
}

impl WindowPlan {
    /// The plan, unless all roots are the better way. `whole` is the start of a run for those, if it is allowed.
    pub fn new(method: &Method, costs: Costs, whole: Option<&Situation>) -> Option<Self> {
        let alternative = match (method, whole) {
            // The digits of the real roots cost the same either way.
            (Method::Auto, Some(whole)) if whole.may_skip_complex => {
                estimates::all_roots(&Situation {
                    answer: Precision::DOUBLE,
                    accuracy: 1.0.into(),
                    ..*whole
                })
            }
            (Method::Auto, Some(whole)) => estimates::all_roots(whole),
            (Method::Auto | Method::Flow, _) => f64::INFINITY,
            _ => return None,
        };
        let least = LEAST_PIECES * costs.branch(Precision::DOUBLE) as f64;
        let share = if whole.is_some_and(|whole| whole.may_skip_complex) {
            REAL_WALK_SHARE
        } else {
            WALK_SHARE
        };
        (least <= share * alternative).then_some(Self { costs, alternative, share })
    }

    /// Whether all roots are found if this way fails.
    pub fn has_alternative(&self) -> bool {
        self.alternative.is_finite()
    }

    /// The work that a count may take.
    pub fn count_budget(&self) -> u64 {
        (self.share * self.alternative) as u64
    }

    /// The work that the search for so many roots may take, unless all roots are cheaper.
    pub fn search_budget(&self, roots: u64) -> Option<u64> {
        (search_price(self.costs, roots) <= self.alternative)
            .then_some((SEARCH_FACTOR * self.alternative) as u64)
    }
}

/// About the work of finding so many roots in a window.
pub fn search_price(costs: Costs, roots: u64) -> f64 {
    roots as f64 * EVALUATIONS_PER_ROOT * costs.evaluation(Precision::DOUBLE) as f64
}
