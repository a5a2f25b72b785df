//! The values of a formula to any accuracy, with its roots at 0 divided out.

use super::Program;
use crate::arithmetic::{
    Algebra, Ball, BigFloat, ComplexOps, Multiple, Outlined, Precision, Size, Wide, converted,
    power_of, widened,
};
use crate::enclosure::ExactPoint;
use crate::enclosure::factor::Values;
use crate::enclosure::form::Enclose;
use num_complex::{Complex, Complex64};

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
        let one = Outlined(Ball::point(widened(Complex64::ONE)));
        let TopTerm { degree: found, coefficient: Outlined(leading) } =
            program.value_at(TopTerm { degree: Some(1), coefficient: one });
        let is_known =
            found == Some(degree) && leading.radius.by(4.0) < leading.center.modulus_below();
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
        let terms = self.program.taylor(point, order).unwrap_or_default();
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
        // Any quotient will do as the center, since the residual bounds its error.
        let z = Outlined(Ball::point(converted(z, Precision::of(&value.0.center))));
        let power = power_of(&z, self.zero_order);
        let quotient = Outlined(Ball::point(value.0.center.over(&power.0.center)));
        let residual = quotient.negated().times_plus(&power, &value);
        Ball { center: quotient.0.center, radius: residual.0.quotient_above(&power.0) }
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

/// The term of the highest degree that a value can have. Zero has no degree.
#[derive(Clone)]
struct TopTerm {
    degree: Option<u64>,
    coefficient: Outlined<Ball<Wide>>,
}

impl Algebra for TopTerm {
    fn lift(&self, value: Complex64) -> Self {
        let degree = (value != Complex64::ZERO).then_some(0);
        Self { degree, coefficient: self.coefficient.lift(value) }
    }
    fn negated(&self) -> Self {
        Self { coefficient: self.coefficient.negated(), ..*self }
    }
    fn doubled(&self) -> Self {
        self.plus(self)
    }
    fn plus(&self, other: &Self) -> Self {
        match self.degree.cmp(&other.degree) {
            std::cmp::Ordering::Less => other.clone(),
            std::cmp::Ordering::Greater => self.clone(),
            _ => Self { coefficient: self.coefficient.plus(&other.coefficient), ..*self },
        }
    }
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        let degree = self.degree.zip(factor.degree).map(|(a, b)| a.saturating_add(b));
        let zero = self.coefficient.lift(Complex64::ZERO);
        let coefficient = self.coefficient.times_plus(&factor.coefficient, &zero);
        Self { degree, coefficient }.plus(addend)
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
