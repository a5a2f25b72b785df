//! Trusted: numbers, vector lanes and balls, with a bound on the error of each operation.

mod claim;
mod clock;
pub(crate) mod constant;
mod cutoff;
pub(crate) mod fixed;
mod float_mode;
mod formula_ring;
pub(crate) mod long;
mod precision;
pub(crate) mod ring;
pub(crate) mod scalar;

pub use claim::Claim;
pub use clock::{HAS_CLOCK, Instant};
pub use constant::{
    Constant, Elementary, Expression, Rational, Recorded, Residue, RoundedConstant, Value,
    WithConstants, ZeroTest, deciding_bits,
};
pub use cutoff::{Alarm, Cutoff, checkpoint};
pub use float_mode::{ROUNDS_ONCE, in_default_mode, was_mode_always_default};
pub use formula_ring::{Ring, Sealed};
pub use precision::Precision;
pub use ring::*;
pub use scalar::*;
