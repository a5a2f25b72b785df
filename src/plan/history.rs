//! What the earlier steps of a run show: which are used up, and which cost more than their estimates.

use super::action::Action;
use crate::arithmetic::Precision;

/// A round is poor if it meets less than this share of the need.
const POOR_SHARE: f64 = 0.25;
/// A round that gains nothing counts as having gained this share.
const LEAST_SHARE: f64 = 1.0 / 16.0;

/// How a step ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Finished,
    /// It spent its budget. The disks of the run are those that it had proved before its last batch.
    GaveUp,
    /// It cannot work on this polynomial in this precision.
    Failed,
}

/// A step that was taken.
#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    pub action: Action,
    pub precision: Precision,
    /// Whether the polynomial had been split into factors. A step is a new one on those.
    pub was_split: bool,
    /// What the table said that it would take, and what it was allowed to.
    pub estimate: f64,
    pub budget: f64,
    pub outcome: Outcome,
    /// The share of its need that it met.
    pub share: f64,
}

/// The steps so far.
#[derive(Clone, Debug, Default)]
pub struct History(pub Vec<Attempt>);

impl History {
    /// The steps with one of these actions that did not give up, from the last to the first.
    fn ended<'a>(&'a self, actions: &'a [Action]) -> impl Iterator<Item = &'a Attempt> {
        self.0.iter().rev().filter(|a| actions.contains(&a.action) && a.outcome != Outcome::GaveUp)
    }

    /// Whether a step with one of these actions has come to its end.
    pub fn has_ended(&self, actions: &[Action]) -> bool {
        self.ended(actions).next().is_some()
    }

    /// Whether it has on the polynomial as it is now, whole or split.
    pub fn has_ended_on(&self, action: Action, is_split: bool) -> bool {
        self.ended(&[action]).any(|a| a.was_split == is_split)
    }

    pub fn has_ended_in(&self, action: Action, precision: Precision) -> bool {
        self.ended(&[action]).any(|a| a.precision == precision)
    }

    pub fn has_failed_in(&self, action: Action, precision: Precision) -> bool {
        self.ended(&[action]).any(|a| a.precision == precision && a.outcome == Outcome::Failed)
    }

    /// Whether it was taken at all, even if it gave up.
    pub fn has_begun(&self, action: Action) -> bool {
        self.0.iter().any(|a| a.action == action)
    }

    /// Whether a search for all roots has come to its end, so that what is missing says something.
    pub fn has_searched(&self) -> bool {
        use Action::*;
        self.has_ended(&[GivenPoints, Sweep, Aberth, Circle, Charts, Secular])
            || self
                .ended(&[UnitCircle, Eigenvalues, QrIteration])
                .any(|a| a.outcome == Outcome::Finished)
    }

    /// Whether the last rounds of an action were in vain: two that gained little or, if no other precision
    /// is left, four that gained nothing.
    pub fn has_stalled(&self, action: Action, precision: Precision, is_last: bool) -> bool {
        let (patience, enough) = if is_last { (4, f64::MIN_POSITIVE) } else { (2, POOR_SHARE) };
        let actions = [action];
        let rounds = self.ended(&actions).filter(|a| a.precision == precision);
        self.has_failed_in(action, precision)
            || rounds.take_while(|a| a.share < enough).count() >= patience
    }

    /// Whether the last round of an action in that precision gained little.
    pub fn was_poor(&self, action: Action, precision: Precision) -> bool {
        self.last_share(&[action], Some(precision)) < POOR_SHARE
    }

    /// Whether an action has ended, and its last round gained much.
    pub fn is_fruitful(&self, action: Action) -> bool {
        self.ended(&[action]).next().is_some_and(|a| a.share >= POOR_SHARE)
    }

    /// The share that the last of these actions met, in that precision if one is given. It is 1 if none was taken.
    pub fn last_share(&self, actions: &[Action], precision: Option<Precision>) -> f64 {
        let last = self.ended(actions).find(|a| precision.is_none_or(|it| a.precision == it));
        last.map_or(1.0, |a| a.share.max(LEAST_SHARE))
    }

    /// The share that an action met in its last turn, if it gave up in that. Otherwise it is 1.
    pub fn share_before_giving_up(&self, action: Action) -> f64 {
        let last = self.0.iter().rev().find(|a| a.action == action);
        last.filter(|a| a.outcome == Outcome::GaveUp).map_or(1.0, |a| a.share.max(LEAST_SHARE))
    }

    /// The largest budget that was too small for an action, in that precision or a lower one. If its `estimate`
    /// has fallen since, because less is left to do, that budget falls alike.
    pub fn spent_budget(&self, action: Action, precision: Precision, estimate: f64) -> f64 {
        let is_spent = |a: &&Attempt| {
            a.action == action && a.precision <= precision && a.outcome == Outcome::GaveUp
        };
        self.0
            .iter()
            .filter(is_spent)
            .map(|a| a.budget * (estimate / a.estimate).min(1.0))
            .fold(0.0, f64::max)
    }
}
