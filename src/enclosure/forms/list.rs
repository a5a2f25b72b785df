//! A [`Polynomial`] as a form. Values come from Horner's rule, and all else from its recorded formula.

use super::deferred::Deferred;
use crate::arithmetic::{Ball, BigFloat, ComplexOps, Precision, ROUNDOFF, Wide};
use crate::enclosure::costs::LONG_PRECISION;
use crate::enclosure::factor::Values;
use crate::enclosure::form::{Facts, Form};
use crate::enclosure::polynomial::{Horner, Polygon, Polynomial, Precise};
use crate::enclosure::{Costs, ExactPoint, Footprint, Prepared, Program};
use crate::support::Error;
use num_complex::Complex;
use std::borrow::Cow;
use std::sync::Arc;

/// About log₂ of the roundings in one step of Horner's rule, with some to spare.
const STEP_BITS: f64 = 5.0;

pub struct Coefficients<'a>(pub &'a Polynomial);

impl<'a> Coefficients<'a> {
    pub fn prepared(self) -> Prepared<'a> {
        let facts = Facts::of_exact_degree(self.0.degree(), self.0.zero_order(), self.0.is_real);
        Prepared { form: Arc::new(self), facts, stated_disk: None, starting_points: Vec::new() }
    }
}

impl Form for Coefficients<'_> {
    fn costs(&self) -> Costs {
        let operations = self.0.operations();
        Costs { operations, has_taylor: true, is_horner: true }
    }

    fn footprint(&self) -> Footprint {
        self.0.footprint()
    }

    fn is_zero_order_exact(&self, _: &Facts) -> bool {
        true
    }

    fn program(&self) -> Option<Result<&Program, Error>> {
        Some(self.0.recorded().as_ref().map_err(Error::clone))
    }

    fn coefficients(&self) -> Option<&Polynomial> {
        Some(self.0)
    }

    fn values(&self, _: &Facts) -> Option<Box<dyn Values + '_>> {
        Some(Box::new(HornerValues::new(Cow::Borrowed(self.0))))
    }
}

impl Deferred for Coefficients<'_> {
    fn program_for(&self, precision: Precision) -> Option<&Program> {
        let in_blocks =
            (precision >= LONG_PRECISION).then(|| self.0.recorded_in_blocks()).flatten();
        in_blocks.or_else(|| self.0.recorded().as_ref().ok())
    }
}

impl Polynomial {
    /// The memory of its terms, and of its formula once that is recorded.
    pub(in crate::enclosure) fn footprint(&self) -> Footprint {
        let programs = [&self.program, &self.program_in_blocks].into_iter();
        let programs = programs.filter_map(|program| program.get()?.as_ref().as_ref().ok());
        let own = Footprint { held: self.bytes as u64, ..Footprint::default() };
        programs
            .map(Form::footprint)
            .fold(own, |sum, it| Footprint { held: sum.held + it.held, ..it })
    }

    /// Its values, with its roots at 0 divided out. It must have other roots.
    pub(in crate::enclosure) fn into_values(self) -> Box<dyn Values> {
        Box::new(HornerValues::new(Cow::Owned(self)))
    }
}

/// A polynomial whose coefficients are rounded as finely as has been needed so far.
struct HornerValues<'a> {
    polynomial: Cow<'a, Polynomial>,
    leading: Complex<Wide>,
    polygon: Polygon,
    horner: Option<Horner>,
    precise: Option<Precise>,
}

impl<'a> HornerValues<'a> {
    fn new(polynomial: Cow<'a, Polynomial>) -> Self {
        let terms = polynomial.rounded_terms();
        let (polygon, horner) = (Polygon::new(&terms), Horner::new(&terms));
        Self { polynomial, leading: terms[terms.len() - 1].1, polygon, horner, precise: None }
    }

    fn with_precise<V>(&self, precision: Precision, job: impl FnOnce(&Precise) -> V) -> V {
        debug_assert!(self.prepared().is_some_and(|prepared| prepared >= precision));
        match &self.precise {
            Some(precise) => job(precise),
            None => job(&Precise::new(&self.polynomial, precision.bits())),
        }
    }
}

impl Values for HornerValues<'_> {
    fn degree(&self) -> u64 {
        self.polynomial.degree() - self.polynomial.zero_order()
    }

    fn leading(&self) -> (Complex<Wide>, f64) {
        (self.leading, 2.0 * ROUNDOFF)
    }

    fn polygon(&self) -> Option<&Polygon> {
        Some(&self.polygon)
    }

    fn horner(&self) -> Option<&Horner> {
        self.horner.as_ref()
    }

    fn log_condition(&self, point: &ExactPoint) -> f64 {
        self.polygon.largest_term(point.shadow().modulus_above().log2())
            + (self.degree() as f64).log2()
            + STEP_BITS
    }

    fn cost(&self) -> usize {
        // A sparse polynomial skips its gaps, in slower arithmetic.
        self.degree().min(16 * self.polynomial.operations()) as usize
    }

    fn prepared(&self) -> Option<Precision> {
        self.precise.as_ref().map(|precise| Precision::new(precise.bits()))
    }

    fn prepare(&mut self, precision: Precision) {
        // The next rounds are likely to ask for somewhat more.
        let bits = precision.bits();
        self.precise = None;
        self.precise = Some(Precise::new(&self.polynomial, bits + bits / 2 + 64));
    }

    fn value(
        &self,
        z: &Complex<BigFloat>,
        tolerance: Wide,
        precision: Precision,
    ) -> Ball<BigFloat> {
        self.with_precise(precision, |precise| precise.value(z, tolerance, precision))
    }

    fn taylor(
        &self,
        z: &Complex<BigFloat>,
        order: usize,
        precision: Precision,
    ) -> Vec<Ball<BigFloat>> {
        let largest = self.polygon.largest_term(z.modulus_above().log2());
        let tolerance = Wide::from_log2(largest - f64::from(precision.bits()));
        self.with_precise(precision, |precise| {
            precise.taylor_within(z, order, (tolerance, precision))
        })
    }
}
