//! Not trusted: chooses the next step of a run. It evaluates nothing.
//!
//! The whole policy is the [table](table) of steps, and three rules in [`Planner::next`]:
//!
//! 1. Of the steps that apply to the first open [need](situation::Need), take the one with the lowest price.
//! 2. A price is the step's [estimate](estimates) of work, unless the [history](history) shows it to be more.
//! 3. The step gets a budget of a few times the price of the best other way. If it spends that, it gives up,
//!    and that budget becomes its price. So a wrong estimate costs a small factor.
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

pub use action::Action;
pub use estimates::{careful_sweep_care, likely_work};
pub use history::Outcome;
pub use method::Method;
pub use planner::{Planner, Step};
pub use situation::{Clusters, Coefficients, Open, Product, Situation};
