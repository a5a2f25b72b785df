//! Whole runs, their limits, and the questions that take several.

mod bad_input;
mod batch;
mod closed_forms;
mod control;
mod counts;
mod factors;
mod interface;
mod local_counts;
mod only_real;
mod planted;
mod planted_coefficients;
mod short_lists;
mod specialists;
mod uncertainty;
mod windows;
