//! Runs a program on single balls, in any scalar.

use super::Program;
use crate::arithmetic::{Ball, Claim, Dual, Outlined, Precision, Scalar, Series, converted};

impl Program {
    /// Both parts of the center must have one precision, which ball arithmetic needs throughout.
    pub(in crate::enclosure) fn value_at_center<T: Scalar>(&self, disk: &Ball<T>) -> Ball<T> {
        self.value_at(Outlined(Ball::point(disk.center.clone()))).0
    }

    /// p′ on all of such a disk.
    pub(in crate::enclosure) fn slope_on<T: Scalar>(&self, disk: Ball<T>) -> Ball<T> {
        self.value_at(Outlined(Dual::variable(Outlined(disk)))).0.slope.0
    }

    pub(in crate::enclosure) fn taylor_on<T: Scalar>(
        &self,
        mut disk: Ball<T>,
        order: usize,
        unit: f64,
    ) -> Vec<Ball<T>> {
        disk.center = converted(&disk.center, Precision::of(&disk.center));
        let term = size_of::<Ball<T>>() + Precision::of(&disk.center).bits() as usize / 4;
        // An instruction has three operands and a result.
        let _claim = Claim::of((self.slots + 4) * (order + 1) * term);
        let series = self.value_at(Series::variable(Outlined(disk), unit, order));
        series.into_terms().into_iter().map(|term| term.0).collect()
    }
}
