//! Takes the cheapest row of the table that applies, and gives it a budget.

use super::action::Action;
use super::history::{Attempt, History, Outcome};
use super::situation::{Need, Situation};
use super::table::{Repeat, Row, TABLE, next_precision};
use crate::arithmetic::Precision;

/// A step may take so many times its own price, and in any case the second figure times that of its fallback.
const OVER_PRICE: f64 = 3.0;
const OVER_FALLBACK: f64 = 1.5;

/// A step that the run is to take.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub action: Action,
    pub name: &'static str,
    pub reason: &'static str,
    pub precision: Precision,
    /// The precision that follows, if the limit allows one.
    pub next_precision: Option<Precision>,
    /// The work that it should take to meet its need.
    pub price: f64,
    /// The price of the best other way, which is infinite if there is none.
    pub alternative: f64,
    /// Whether the last round of this step gained little.
    pub is_after_poor_round: bool,
    /// Whether it should leave out its dearest part, since completion is still doing well.
    pub is_brief: bool,
    estimate: f64,
    need: Need,
    was_split: bool,
    /// How much of its need is left.
    left: u64,
}

impl Step {
    /// The work after which it has to give up.
    pub fn budget(&self) -> f64 {
        (OVER_PRICE * self.price).max(OVER_FALLBACK * self.alternative)
    }

    /// Whether that budget is for each root that it gains, and not for the whole step. A real root of a list takes
    /// far less work than any other search spends on it, so only a long stretch without one is a reason to give up.
    pub fn has_budget_per_root(&self) -> bool {
        self.action == Action::RealRoots
    }

    /// The secular search, the real roots and the runs on factors leave nothing that another step could do better. The
    /// latter have no budget, so they end only with their answer or at a limit.
    pub fn ends_run(&self, outcome: Outcome) -> bool {
        (matches!(self.action, Action::Secular | Action::RealRoots) && outcome == Outcome::Finished)
            || self.action == Action::WrittenFactors
    }

    fn ended(&self, outcome: Outcome, left: u64) -> Attempt {
        let Self { action, precision, was_split, estimate, .. } = *self;
        let share = self.left.saturating_sub(left) as f64 / self.left as f64;
        Attempt { action, precision, was_split, estimate, budget: self.budget(), outcome, share }
    }
}

/// A row that applies, and what it would cost.
#[derive(Clone, Copy)]
struct Offer {
    row: &'static Row,
    need: Need,
    precision: Precision,
    estimate: f64,
    price: f64,
}

/// Chooses the steps of one run.
#[derive(Default)]
pub struct Planner {
    history: History,
}

impl Planner {
    /// The next step, or `None` if the run is finished or nothing more can help it.
    pub fn next(&mut self, s: &Situation) -> Option<Step> {
        let open = [Need::Roots, Need::Digits, Need::Clusters].into_iter();
        let Offer { row, need, precision, estimate, price } = open
            .filter(|&need| s.left_of(need) > 0)
            .find_map(|need| self.cheapest(need, s, |_| true))?;
        let mut step = Step {
            action: row.action,
            name: row.name,
            reason: row.reason,
            precision,
            next_precision: higher(s, precision),
            price,
            alternative: f64::INFINITY,
            is_after_poor_round: self.history.was_poor(row.action, precision),
            is_brief: self.history.is_fruitful(Action::Completion),
            estimate,
            need,
            was_split: s.is_split(),
            left: s.left_of(need),
        };
        // Processes that share their work would not spend a budget at the same time, so they get none. Nor does a
        // careful sweep, which costs a fixed multiple of a sweep that has just ended, or the count of eigenvalues,
        // which is slow only where roots are too close for any other way.
        if s.is_shared || matches!(step.action, Action::CarefulSweep | Action::Eigenvalues) {
            return Some(step);
        }
        // The fallbacks are those that would be open if this step gave up.
        self.history.0.push(step.ended(Outcome::GaveUp, step.left));
        let best = self.cheapest(need, s, |row| row.is_fallback && row.action != step.action);
        self.history.0.pop();
        step.alternative = best.map_or(f64::INFINITY, |best| best.price);
        Some(step)
    }

    /// Notes how a step has ended, and the situation that it has left.
    pub fn record(&mut self, step: &Step, outcome: Outcome, after: &Situation) {
        self.history.0.push(step.ended(outcome, after.left_of(step.need)));
    }

    /// The cheapest offer for a need, among the rows that `admits` takes.
    fn cheapest(&self, need: Need, s: &Situation, admits: impl Fn(&Row) -> bool) -> Option<Offer> {
        let (history, mut best) = (&self.history, None::<Offer>);
        let is_open =
            |row: &Row| !s.is_rounded || matches!(row.action, Action::Charts | Action::FinerCharts);
        for row in
            TABLE.iter().filter(|row| row.needs.contains(&need) && is_open(row) && admits(row))
        {
            let Some(precision) = self.precision_for(row, s) else { continue };
            if (row.applies)(s, history, precision) {
                let estimate = (row.estimate)(s, history, precision);
                let price = estimate.max(history.spent_budget(row.action, precision, estimate));
                if best.is_none_or(|best| price < best.price) {
                    best = Some(Offer { row, need, precision, estimate, price });
                }
            }
        }
        best
    }

    /// The lowest precision in which a row is not used up.
    fn precision_for(&self, row: &Row, s: &Situation) -> Option<Precision> {
        let (history, mut precision) = (&self.history, (row.precision)(s));
        // These two choose the precision of each value themselves, within the limit.
        while precision <= s.limit || matches!(row.action, Action::Secular | Action::WrittenFactors)
        {
            let is_used_up = match row.repeat {
                Repeat::Once => {
                    return (!history.has_ended_on(row.action, s.is_split())).then_some(precision);
                }
                Repeat::Freely => history.has_failed_in(row.action, precision),
                Repeat::InEachPrecision => history.has_ended_in(row.action, precision),
                Repeat::InRounds => {
                    history.has_stalled(row.action, precision, higher(s, precision).is_none())
                }
            };
            if !is_used_up {
                return Some(precision);
            }
            precision = higher(s, precision)?;
        }
        None
    }
}

fn higher(s: &Situation, precision: Precision) -> Option<Precision> {
    Some(next_precision(s, precision)).filter(|&next| precision < next && next <= s.limit)
}
