//! Each search, and the parts of the circle method.

mod charts;
mod circle_method;
mod clusters;
mod schedules;
mod stopping;
