//! The memory that a form takes, apart from its roots.

use crate::arithmetic::{Ball, BigFloat, Precision};

/// What one slot of a program takes in the widest vector lanes.
const LANES_BYTES: u64 = 512;

/// The sizes of one form.
#[derive(Clone, Copy, Debug, Default)]
pub struct Footprint {
    /// The bytes that it holds now. They grow when it is recorded, or gets its tapes.
    pub held: u64,
    /// The values that one evaluation needs at once.
    pub slots: u64,
    /// The constants that it rounds to each multiple precision, and then keeps.
    pub exact_constants: u64,
}

impl Footprint {
    /// The bytes that it takes while so many `threads` evaluate it in that precision.
    pub fn bytes(self, precision: Precision, threads: usize) -> u64 {
        let slots = self.slots * threads as u64;
        if precision <= Precision::DOUBLE_DOUBLE {
            return self.held + slots * LANES_BYTES;
        }
        // A slot has a value and a derivative. A constant is kept in the lower precisions too.
        let digits = u64::from(precision.bits()) / 8;
        let ball = size_of::<Ball<BigFloat>>() as u64 + 2 * digits;
        self.held + 2 * ball * (slots + self.exact_constants)
    }
}
