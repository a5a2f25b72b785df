//! What a form can do, and the work that this takes.
//!
//! *Work* is counted from operations, in units of about a nanosecond of one core. The planner compares its
//! estimates in these units, and the meter books them against the budget of a step.

use crate::arithmetic::Precision;

/// The work for one pair of points in a round of Aberth's method.
pub const PAIR_WORK: u64 = 1;
/// A search spends about as much on each point as so many operations take.
const OPERATIONS_AROUND: u64 = 10;

/// From this precision on, a list is evaluated in blocks, so that most products have one short factor.
pub(super) const LONG_PRECISION: Precision = Precision::LEAST_MULTIPLE.plus(896);

/// The work of a disk about a piece of an edge, which is made in multiple precision.
const DISK_WORK: u64 = 1000;

/// The work of the exact constants that one operation gets when a formula is rewritten about a point.
const ZOOM_WORK: u64 = 5000;

/// The prices of one form.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// The sums and products in one evaluation.
    pub operations: u64,
    /// Whether it has Taylor series.
    pub has_taylor: bool,
    /// Whether each product has the variable as a factor, as in Horner's rule. The work of a series is then
    /// linear in its order.
    pub is_horner: bool,
}

impl Costs {
    /// The work of p/p′ at one point of a batch.
    pub fn evaluation(&self, precision: Precision) -> u64 {
        let operation = match precision {
            Precision::DOUBLE => 1,
            Precision::DOUBLE_DOUBLE => 10,
            _ if self.is_horner && precision >= LONG_PRECISION => {
                let long = product_work(precision, precision) / (self.operations.isqrt() / 2 + 1);
                8 * (long + product_work(precision, Precision::DOUBLE))
            }
            _ => 8 * product_work(precision, precision),
        };
        (self.operations + OPERATIONS_AROUND).saturating_mul(operation)
    }

    /// The work of a branch of the logarithm on one disk, and of making that disk.
    pub fn branch(&self, precision: Precision) -> u64 {
        DISK_WORK + 2 * self.taylor(0, precision)
    }

    /// The work of rewriting a formula about a point of that precision.
    pub fn zoom(&self, precision: Precision) -> u64 {
        self.operations.saturating_mul(ZOOM_WORK + 8 * product_work(precision, precision))
    }

    /// The work of the Taylor coefficients up to `order` on one ball.
    pub fn taylor(&self, order: u64, precision: Precision) -> u64 {
        let product = match precision {
            Precision::DOUBLE => 10,
            Precision::DOUBLE_DOUBLE => 50,
            _ => 60 + 4 * product_work(precision, precision),
        };
        let per_term = if self.is_horner { order.min(1) + 1 } else { order / 2 + 1 };
        self.operations.saturating_mul(product).saturating_mul((order + 1).saturating_mul(per_term))
    }
}

/// The work of a real product in multiple precision, and of the sum that follows it.
fn product_work(a: Precision, b: Precision) -> u64 {
    let words = |precision: Precision| u64::from(precision.bits().div_ceil(u64::BITS));
    let (short, long) = (words(a.min(b)), words(a.max(b)));
    // Long factors are split, which saves most of the products of their words.
    20 + long * (4 + short.min(8 * short.isqrt()).min(512))
}

/// The work of one step of Horner's rule in fixed point, for a sum and a point of these precisions.
pub fn horner_step_work(sum: Precision, point: Precision) -> u64 {
    2 * product_work(sum, point) - 40
}
