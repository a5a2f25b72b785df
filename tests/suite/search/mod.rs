//! Each search, and the parts of the circle method.

mod charts;
mod circle_method;
mod clusters;
mod finer_charts;
mod schedules;
mod stopping;
