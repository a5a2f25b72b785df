//! Not trusted: chooses the next step of a run. It evaluates nothing.
//!
//! The [table](table) lists the steps, and [`Planner::next`] chooses among them by four rules:
//!
//! 1. For the first open [need](situation::Need) that a step can serve, take the one with the lowest price.
//! 2. A price is the step's [estimate](estimates) of work, unless the [history](history) shows it to be more.
//! 3. The step gets a budget of a few times its price, and at least that of the cheapest fallback. If it spends
//!    that, it gives up, and that budget becomes its price. So a wrong estimate costs a small factor.
//! 4. A step that has come to its end is used up, as its [row](table::Repeat) says.
//!
//! Before all that, a [`WindowPlan`] says whether a question about a window needs all roots.
//!
//! Work is counted from operations and not read from a clock, so a run takes the same steps every time.

mod action;
mod estimates;
mod history;
mod method;
mod planner;
mod situation;
mod table;
#[cfg(test)]
mod tests;
mod window;

pub use action::Action;
pub use estimates::{likely_work, prefers_rounded_list, refines_after_charts};
pub use history::Outcome;
pub use method::Method;
pub use planner::{Planner, Step};
pub use situation::{Clusters, Coefficients, Open, Product, Situation};
pub use window::{WindowPlan, search_price};
