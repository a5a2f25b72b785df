//! A [`Polynomial`] as a form. Values come from Horner's rule, and all else from its recorded formula.

use crate::arithmetic::{
    Backend, Ball, BigFloat, ComplexOps, Precision, ROUNDOFF, Scalar, Wide, converted,
};
use crate::enclosure::factor::Values;
use crate::enclosure::form::{Enclose, Facts, Form};
use crate::enclosure::polynomial::{Horner, Polygon, Polynomial, Precise};
use crate::enclosure::{Costs, Evidence, ExactPoint, Footprint, Prepared, Program};
use crate::support::Error;
use num_complex::{Complex, Complex64};
use std::borrow::Cow;
use std::sync::Arc;

/// About log₂ of the roundings in one step of Horner's rule, with some to spare.
const STEP_BITS: f64 = 5.0;

pub struct Coefficients<'a>(pub &'a Polynomial);

impl<'a> Coefficients<'a> {
    pub fn prepared(self) -> Prepared<'a> {
        let facts = Facts {
            stated_degree: self.0.degree(),
            degree_bound: Some(self.0.degree()),
            is_degree_sharp: true,
            zero_order: self.0.zero_order(),
            is_real: self.0.is_real,
            is_precise: true,
            evidence: Evidence::Rigorous,
        };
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

impl<T: Scalar> Enclose<T> for Coefficients<'_>
where
    Program: Enclose<T>,
{
    fn ratios(&self, backend: Backend, points: &[Complex<T>], out: &mut [Complex<T>]) {
        match self.0.recorded() {
            Ok(program) => program.ratios(backend, points, out),
            Err(_) => out.fill(converted(&Complex64::from(f64::NAN), Precision::DOUBLE)),
        }
    }

    fn step_bounds(
        &self,
        backend: Backend,
        centers: &[Complex<T>],
        radii: &[T::Size],
        out: &mut [T::Size],
    ) {
        match self.0.recorded() {
            Ok(program) => program.step_bounds(backend, centers, radii, out),
            Err(_) => out.fill(f64::INFINITY.into()),
        }
    }

    fn taylor(&self, disk: Ball<T>, order: usize, unit: f64) -> Option<Vec<Ball<T>>> {
        self.0.recorded().as_ref().ok()?.taylor(disk, order, unit)
    }
}

impl Polynomial {
    /// The memory of its terms, and of its formula once that is recorded.
    pub(in crate::enclosure) fn footprint(&self) -> Footprint {
        let program = self.program.get().and_then(|program| (**program).as_ref().ok());
        let recorded = program.map(Form::footprint).unwrap_or_default();
        Footprint { held: self.bytes as u64 + recorded.held, ..recorded }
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
