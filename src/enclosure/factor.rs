//! Values of a factor of the polynomial, each in the precision that its tolerance takes.

use super::{ExactPoint, Horner, Polygon, horner_step_work};
use crate::arithmetic::{Ball, BigFloat, Precision, Size, Wide};
use crate::support::{Halt, Meter};
use num_complex::Complex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

/// A polynomial of known degree, whose values can be had to any accuracy. All that is returned may be of
/// one constant multiple of it.
pub trait Values: Send + Sync {
    /// The exact degree, which is at least 1.
    fn degree(&self) -> u64;

    /// The leading coefficient, and a relative error that it does not exceed.
    fn leading(&self) -> (Complex<Wide>, f64);

    /// Its Newton polygon, if that is known.
    fn polygon(&self) -> Option<&Polygon> {
        None
    }

    /// Its coefficients in `f64`, if they are known and fit there.
    fn horner(&self) -> Option<&Horner> {
        None
    }

    /// About log₂ of what the roundoff is multiplied by in the error of a value.
    fn log_condition(&self, point: &ExactPoint) -> f64;

    /// The cost of a value, in steps of Horner's rule.
    fn cost(&self) -> usize;

    /// The precision that is prepared, if any has to be.
    fn prepared(&self) -> Option<Precision>;

    /// Makes evaluation in that precision possible.
    fn prepare(&mut self, precision: Precision);

    /// A ball that holds the value. Its radius is about `tolerance`, if `precision` is enough for that.
    fn value(&self, z: &Complex<BigFloat>, tolerance: Wide, precision: Precision)
    -> Ball<BigFloat>;

    /// About the Taylor coefficients up to `order`, with their errors. Only searches use them.
    fn taylor(
        &self,
        z: &Complex<BigFloat>,
        order: usize,
        precision: Precision,
    ) -> Vec<Ball<BigFloat>>;
}

/// What a proof has to know of a factor.
#[derive(Clone, Copy)]
pub struct FactorFacts {
    /// No other factor of this process has the same number.
    pub number: u64,
    /// The factor to this power divides the polynomial.
    pub power: u64,
    pub degree: u64,
    pub leading: Complex<Wide>,
    /// A lower bound on the modulus of the true leading coefficient, but for four roundings.
    pub leading_below: Wide,
}

/// A factor of the polynomial. Only this layer makes one.
pub struct Factor<'a> {
    values: Box<dyn Values + 'a>,
    facts: FactorFacts,
}

/// A point, and a ball that holds the value of a factor there. A search cannot pair it with another
/// point or factor.
pub struct PointValue {
    factor: u64,
    point: ExactPoint,
    ball: Ball<BigFloat>,
}

impl PointValue {
    pub fn point(&self) -> &ExactPoint {
        &self.point
    }

    pub fn ball(&self) -> &Ball<BigFloat> {
        &self.ball
    }

    /// Whether this is the value of that factor at that point.
    pub fn is_of(&self, factor: &FactorFacts, point: &ExactPoint) -> bool {
        self.factor == factor.number && self.point == *point
    }
}

impl<'a> Factor<'a> {
    pub(super) fn new(values: Box<dyn Values + 'a>, power: u64) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let (number, degree) = (COUNT.fetch_add(1, Relaxed), values.degree());
        let (leading, error) = values.leading();
        let leading_below = leading.re.hypot(leading.im).by(1.0 - error);
        Self { values, facts: FactorFacts { number, power, degree, leading, leading_below } }
    }

    pub fn facts(&self) -> &FactorFacts {
        &self.facts
    }

    pub fn values(&self) -> &dyn Values {
        &*self.values
    }

    /// Makes evaluation in that precision possible.
    pub fn prepare(&mut self, precision: Precision) {
        self.values.prepare(precision);
    }

    /// The work of one value in that `precision`, at a point of another.
    pub fn value_work(&self, point: Precision, precision: Precision) -> u64 {
        (self.values.cost() as u64).saturating_mul(horner_step_work(precision, point))
    }

    /// The value at a point, to about `tolerance` if `precision` is enough for that.
    pub fn value_at(
        &self,
        point: &ExactPoint,
        (tolerance, precision): (Wide, Precision),
        meter: &Meter,
    ) -> Result<PointValue, Halt> {
        let z = point.big();
        meter.spend(self.value_work(Precision::of(&z), precision))?;
        meter.charge(1)?;
        let ball = self.values.value(&z, tolerance, precision);
        Ok(PointValue { factor: self.facts.number, point: point.clone(), ball })
    }
}
