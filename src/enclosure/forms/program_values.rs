//! The values of a formula to any accuracy, with its roots at 0 divided out.

use crate::arithmetic::{
    Algebra, Ball, BigFloat, ComplexOps, Multiple, Outlined, Precision, RoundedConstant, Size,
    Wide, WithConstants, converted, power_of, widened,
};
use crate::enclosure::factor::Values;
use crate::enclosure::{ExactPoint, Program};
use num_complex::{Complex, Complex64};
use std::sync::Arc;

/// The estimate of the condition is rough, and too few bits would cost a whole round.
const SPARE_BITS: f64 = 16.0;
/// An operation on balls costs about as much as this many steps of Horner's rule in fixed point.
const OPERATION_COST: usize = 16;

pub(super) struct ProgramValues<'a> {
    program: &'a Program,
    degree: u64,
    zero_order: u64,
    leading: Ball<Wide>,
}

impl<'a> ProgramValues<'a> {
    /// `None` unless the term of that `degree`, which is an upper bound, is proved to be there.
    pub fn new(program: &'a Program, degree: u64, zero_order: u64) -> Option<Self> {
        let leading = program.leading_coefficient(degree)?;
        let is_known = leading.radius.by(4.0) < leading.center.modulus_below();
        is_known.then_some(Self { program, degree: degree - zero_order, zero_order, leading })
    }

    fn terms(
        &self,
        z: &Complex<BigFloat>,
        order: usize,
        precision: Precision,
    ) -> Vec<Ball<BigFloat>> {
        let precision = precision.max(Precision::of(z));
        let point = Ball::<Multiple>::point(converted(z, precision));
        let terms = self.program.taylor_on(point, order, 1.0);
        terms.iter().map(|term| term.converted(precision)).collect()
    }
}

impl Values for ProgramValues<'_> {
    fn degree(&self) -> u64 {
        self.degree
    }

    fn leading(&self) -> (Complex<Wide>, f64) {
        let Ball { center, radius } = self.leading;
        (center, (radius / center.modulus_below()).to_f64().rounded_up().max(f64::EPSILON))
    }

    fn log_condition(&self, point: &ExactPoint) -> f64 {
        let z = Conditioned { value: point.shadow(), condition: point.size() };
        let shift = self.zero_order as f64 * point.shadow().modulus_above().log2();
        self.program.value_at(z).condition.log2() - shift + SPARE_BITS
    }

    fn cost(&self) -> usize {
        OPERATION_COST * self.program.length()
    }

    fn prepared(&self) -> Option<Precision> {
        Some(Precision::MAX)
    }

    fn prepare(&mut self, _: Precision) {}

    fn value(&self, z: &Complex<BigFloat>, _: Wide, precision: Precision) -> Ball<BigFloat> {
        let value = Outlined(self.terms(z, 0, precision).swap_remove(0));
        if self.zero_order == 0 {
            return value.0;
        }
        let z = Outlined(Ball::point(converted(z, Precision::of(&value.0.center))));
        value.0.over(&power_of(&z, self.zero_order).0)
    }

    /// The roots at 0 stay in. They are far from any cluster that a search looks at.
    fn taylor(
        &self,
        z: &Complex<BigFloat>,
        order: usize,
        precision: Precision,
    ) -> Vec<Ball<BigFloat>> {
        self.terms(z, order, precision)
    }
}

/// A value, and about what the roundoff is multiplied by in the radius of its ball.
#[derive(Clone)]
struct Conditioned {
    value: Complex<Wide>,
    condition: Wide,
}

impl Conditioned {
    /// The value may have cancelled to less than its error.
    fn size(&self) -> Wide {
        self.value.modulus_above() + self.condition.by(f64::EPSILON)
    }
}

impl Algebra for Conditioned {
    fn lift(&self, value: Complex64) -> Self {
        Self { value: widened(value), condition: 0.0.into() }
    }
    fn negated(&self) -> Self {
        Self { value: self.value.negated(), ..*self }
    }
    fn doubled(&self) -> Self {
        self.plus(self)
    }
    #[inline(never)]
    fn plus(&self, other: &Self) -> Self {
        let value = self.value.plus(&other.value);
        Self { value, condition: self.condition + other.condition + value.taxicab() }
    }
    #[inline(never)]
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        let (a, b) = (self.size(), factor.size());
        let condition = a * (factor.condition + b.by(4.0)) + b * self.condition;
        Self { value: self.value.times(&factor.value), condition }.plus(addend)
    }
}

impl WithConstants for Conditioned {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        Self { value: widened(constant.high), condition: constant.high.l1_norm().into() }
    }
}
