//! Values and Taylor coefficients of a polynomial in any precision.

use super::Polynomial;
use super::digits::{self, Digits, Entry};
use crate::arithmetic::{
    Algebra, Ball, BigFloat, ComplexOps, Outlined, Precision, Series, Size, Wide, checkpoint,
    converted, power_of,
};
use num_complex::{Complex, Complex64};

/// A step in `BigFloat` costs about as much as this many in fixed point.
const SPARSE_COST: u64 = 16;

/// The coefficients of a polynomial to a given precision, with its roots at 0 divided out.
pub struct Precise {
    bits: u32,
    /// In ascending order. Each part is within a relative 1.02·2^-`bits`.
    terms: Vec<(u64, Complex<BigFloat>)>,
    /// Every coefficient, unless the polynomial is so sparse that it pays to skip its gaps.
    table: Option<Vec<Option<Entry>>>,
}

impl Precise {
    /// `bits` must be at least 53.
    pub fn new(polynomial: &Polynomial, bits: u32) -> Self {
        let rounded = |(power, a): (u64, &Complex<super::Number>)| {
            checkpoint(100 + u64::from(bits / 64));
            (power, Complex::new(a.re.to_big(bits), a.im.to_big(bits)))
        };
        let terms: Vec<_> = polynomial.reduced_terms().map(rounded).collect();
        let degree = terms[terms.len() - 1].0;
        let sparse_steps: u64 =
            terms.windows(2).map(|pair| 1 + 2 * u64::from((pair[1].0 - pair[0].0).ilog2())).sum();
        let table = (degree <= SPARSE_COST * sparse_steps).then(|| table(&terms, bits)).flatten();
        Self { bits, terms, table }
    }

    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// A ball that holds p(z). Its radius is about `tolerance`, if that is `precision` below the
    /// largest term, with room for one error in each step.
    pub fn value(
        &self,
        z: &Complex<BigFloat>,
        tolerance: Wide,
        precision: Precision,
    ) -> Ball<BigFloat> {
        match (&self.table, Digits::point(z)) {
            (Some(table), Some(z)) => {
                digits::evaluate(table, &z, tolerance.log2() - (table.len() as f64).log2() - 1.0)
            }
            _ => self.taylor(z, 0, precision).swap_remove(0),
        }
    }

    /// As [`taylor`](Self::taylor), but in fixed point where that is possible, which is far quicker at a
    /// short point. The radius of the value is about `tolerance`.
    pub fn taylor_within(
        &self,
        z: &Complex<BigFloat>,
        order: usize,
        (tolerance, precision): (Wide, Precision),
    ) -> Vec<Ball<BigFloat>> {
        match (&self.table, Digits::point(z)) {
            (Some(table), Some(point)) if order < table.len() => {
                let log_tolerance = tolerance.log2() - (table.len() as f64).log2() - 1.0;
                let terms = digits::taylor(table, &point, order, log_tolerance);
                terms.iter().map(|term| term.converted(precision.max(Precision::of(z)))).collect()
            }
            _ => self.taylor(z, order, precision),
        }
    }

    /// Balls that hold p⁽ʲ⁾(z)/j! for j from 0 to `order`, computed in at least that precision.
    pub fn taylor(
        &self,
        z: &Complex<BigFloat>,
        order: usize,
        precision: Precision,
    ) -> Vec<Ball<BigFloat>> {
        let precision = precision.max(Precision::of(z));
        let z = Series::variable(Outlined(Ball::point(converted(z, precision))), order);
        let error = Wide::new(3.0, -i64::from(precision.bits().min(self.bits)));
        let mut sum = z.lift(Complex64::ZERO);
        let mut above = None;
        for (power, a) in self.terms.iter().rev() {
            let a = z.constant(Outlined(Ball {
                center: converted(a, precision),
                radius: a.taxicab() * error,
            }));
            let gap = above.replace(*power).map_or(1, |above| above - power);
            sum = sum.times_plus(&power_of(&z, gap), &a);
        }
        sum.into_terms().into_iter().map(|term| term.0).collect()
    }
}

fn table(terms: &[(u64, Complex<BigFloat>)], bits: u32) -> Option<Vec<Option<Entry>>> {
    let mut table = vec![None; terms.last()?.0 as usize + 1];
    for (power, a) in terms {
        checkpoint(300 + u64::from(bits / 16));
        // Each part is below 2^bits units, so it is within 1.03 units of the true one. The grid
        // adds at most one more, and 2.03·√2 < 4.
        let unit = a.taxicab().rounded_up().parts().1 + 1 - i64::from(bits);
        let value = Digits::new(&Complex::new(a.re.on_grid(unit), a.im.on_grid(unit)), u64::MAX)?;
        table[*power as usize] = Some(Entry { value, error: unit + 2 });
    }
    Some(table)
}
