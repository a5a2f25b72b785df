//! Chooses the precision for each value of a factor.

use super::SecularOptions;
use crate::arithmetic::{Precision, Size, Wide};
use crate::enclosure::{ExactPoint, Factor, PointValue};
use crate::support::{Halt, Meter, StopReason};

/// A job of a thread is about this many steps of Horner's rule, times their bits.
const TASK_WORK: usize = 1 << 18;

/// A factor, and the precision that it has needed so far.
pub(super) struct Evaluator<'a> {
    pub factor: Factor<'a>,
    options: SecularOptions<'a>,
    meter: &'a Meter,
    pub highest_precision: Precision,
}

impl<'a> Evaluator<'a> {
    pub fn new(factor: Factor<'a>, options: SecularOptions<'a>, meter: &'a Meter) -> Self {
        Self { factor, options, meter, highest_precision: Precision::DOUBLE }
    }

    fn needed(&self, log_condition: f64, tolerance: Wide) -> Precision {
        Precision::new((log_condition - tolerance.log2()) as u32).min(self.options.limit)
    }

    /// The precision that gives the value at `point` within `tolerance`, or else the limit.
    pub fn precision_for(&self, point: &ExactPoint, tolerance: Wide) -> Precision {
        self.needed(self.factor.values().log_condition(point), tolerance)
    }

    /// Makes evaluation in that precision possible.
    pub fn prepare(&mut self, precision: Precision) -> Result<(), Halt> {
        self.highest_precision = self.highest_precision.max(precision);
        if self.factor.values().prepared().is_none_or(|prepared| prepared < precision) {
            if !self.options.room.holds(self.factor.facts().degree, precision.times(2)) {
                return Err(StopReason::MemoryLimit.into());
            }
            self.factor.prepare(precision);
        }
        Ok(())
    }

    /// The value at `point`, within `tolerance` if the precision that was prepared allows it.
    pub fn value(&self, point: &ExactPoint, tolerance: Wide) -> Result<PointValue, Halt> {
        let log_condition = self.factor.values().log_condition(point);
        let precision = self.needed(log_condition, tolerance).min(self.highest_precision);
        let reachable = Wide::from_log2(log_condition - f64::from(precision.bits()) - 1.0);
        self.factor.value_at(point, (tolerance.at_least(reachable), precision), self.meter)
    }

    /// How many evaluations in that precision are worth a job of their own.
    pub fn task_size(&self, precision: Precision) -> usize {
        1 + TASK_WORK / (self.factor.values().cost() * precision.bits() as usize).max(1)
    }
}
