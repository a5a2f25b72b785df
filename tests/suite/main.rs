//! The library through its public interface. One program, so that it is linked once.

mod adversary;
mod bad_input;
mod batch;
mod binary_files;
mod certify;
mod charts;
mod circle_method;
mod closed_forms;
mod closures;
mod clusters;
mod coefficients;
mod common;
mod control;
mod counts;
mod evaluators;
mod exact;
mod exact_types;
mod expression_dialects;
mod families;
mod finer_charts;
mod float_modes;
mod formats;
mod fuzz;
mod host_mode;
mod interface;
mod layers;
mod list_dialects;
mod literature;
mod only_real;
mod paper_bounds;
mod planted;
mod planted_coefficients;
mod precision;
mod printed_digits;
mod readers;
mod scalars;
mod schedules;
#[cfg(feature = "serde")]
mod serialization;
mod series;
mod stopping;
#[cfg(feature = "store")]
mod store;
mod uncertainty;
