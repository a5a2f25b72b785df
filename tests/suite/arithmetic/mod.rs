//! Scalars, and the floating-point mode.

mod float_modes;
mod scalars;
