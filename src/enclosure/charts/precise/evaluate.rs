//! Newton steps and their proved bounds from precise charts, at points of any scalar.
//!
//! With r the error of one product, Horner's rule errs by at most K·r in the value, and by K²·r in the slope.
//! The coordinate w errs by less than 2 units, and the slope of a model is below 1/2 on the unit disk.
//!
//! So if the model errs by E, the value errs by at most E and K·r + 1 units. Let ρ be the radius of a disk in w, plus
//! those 2 units. If that disk stays within |w| ≤ x < 1, the slope errs by at most the sum of E/(1 − x), K²·r units,
//! and ρ·Σ t·(t − 1)·|c_t| over the coefficients c_t.

use super::{MARGIN, PreciseCharts, Row, float_precision, product_error};
use crate::arithmetic::fixed::{self, Digit, with_known_length};
use crate::arithmetic::{
    Algebra, BigFloat, ComplexOps, Precision, Radius, Real, Scalar, Size, Wide, checkpoint,
    converted, power_of_two, to_wide, widened,
};
use crate::enclosure::step_bounds::{Sealed, StepBounds};
use crate::support::Halt;
use num_complex::{Complex, Complex64};

/// This makes up for the roundings in a modulus, where the distance to the edge of a chart is at stake.
const EDGE_MARGIN: f64 = 1.0 + power_of_two(-30);

/// A model at one point.
struct Sample<'a> {
    row: &'a Row,
    /// An upper bound on |w|, for the exact w and for the rounded one. It is below 1.
    modulus: Wide,
    value: Vec<Digit>,
    slope: Vec<Digit>,
}

impl PreciseCharts<'_> {
    /// The nearest chart at a point, if that is one of the rows and the point is inside it.
    fn sample<T: Scalar>(&self, z: &Complex<T>) -> Result<Option<Sample<'_>>, Halt> {
        let (Self { layout, .. }, length) = (self, self.length);
        self.resources.meter.charge(1)?;
        let chart = layout.nearest_chart(z, layout.center.arg());
        let Some(place) = self.place_of(layout.reversed(chart)) else { return Ok(None) };
        let (row, z) = (&self.rows[place], converted::<T, BigFloat>(z, float_precision(length)));
        let mut w = z.times(&row.inverse);
        w.re = w.re.minus(&w.re.constant(1.0).over(&w.re.constant(layout.reach)));
        let modulus = (to_wide(&w).modulus_above() + fixed::unit(length).by(2.0)).by(EDGE_MARGIN);
        if !(modulus < 1.0.into()) {
            return Ok(None);
        }
        let [mut point, mut value, mut slope] = [(); 3].map(|()| vec![[0; 2]; length]);
        fixed::set(&mut point, &w, 0);
        with_known_length!(length, {
            let (value, slope) = (&mut value[..length], &mut slope[..length]);
            for coefficient in self.model(place).chunks_exact(length).rev() {
                checkpoint((4 * length * length) as u64);
                fixed::multiply(slope, &point);
                fixed::add(slope, value);
                fixed::multiply(value, &point);
                fixed::add(value, coefficient);
            }
        });
        Ok(Some(Sample { row, modulus, value, slope }))
    }

    /// About p/p′ at each point that is near a root. It is NaN outside the charts.
    pub fn ratios<T: Scalar>(
        &self,
        points: &[Complex<T>],
        ratios: &mut [Complex<T>],
    ) -> Result<(), Halt> {
        for (z, ratio) in points.iter().zip(ratios) {
            *ratio = match self.sample(z)? {
                Some(Sample { row, value, slope, .. }) => {
                    let slope = fixed::to_big(&slope).times(&row.inverse);
                    converted(&fixed::to_big(&value).over(&slope), Precision::of(z))
                }
                None => z.lift(Complex64::from(f64::NAN)),
            };
        }
        Ok(())
    }

    /// The bound on the Newton step on a disk of that `radius` about the point of a sample.
    fn step_bound(&self, sample: &Sample, radius: Wide) -> Option<Wide> {
        let (unit, orders) = (fixed::unit(self.length), self.layout.orders as f64);
        let center = widened(self.layout.center);
        let (size, one) = (center.re.hypot(center.im).by(self.layout.reach), Wide::from(1.0));
        let radius = (radius.size() / size + unit.by(2.0)).by(EDGE_MARGIN);
        let outer = (sample.modulus + radius).by(EDGE_MARGIN);
        let rounding = unit.by(orders * product_error(self.length));
        let value = fixed::to_wide(&sample.value).modulus_above() + rounding + unit + self.error;
        // By Cauchy's estimate, the error of the model on the unit disk bounds that of its slope.
        let slope_error =
            rounding.by(orders) + radius * sample.row.bend + self.error / (one - outer);
        let least = fixed::to_wide(&sample.slope).modulus_below() - slope_error.by(MARGIN);
        (outer < one && least > 0.0.into()).then(|| (value / least * size).by(MARGIN))
    }
}

impl Sealed for PreciseCharts<'_> {}

impl<T: Scalar> StepBounds<T> for PreciseCharts<'_> {
    fn step_bounds(&self, centers: &[Complex<T>], radii: &[T::Size]) -> Result<Vec<T::Size>, Halt> {
        let bound = |(z, &radius): (&Complex<T>, &T::Size)| {
            let bound = self.sample(z)?.and_then(|sample| self.step_bound(&sample, radius.into()));
            // The last term is for underflow in the conversion.
            Ok(bound.map_or(f64::INFINITY.into(), |bound| T::Size::from_wide(bound) + z.re.grain()))
        };
        centers.iter().zip(radii).map(bound).collect()
    }

    fn multiplicity(&self) -> u64 {
        self.multiplicity
    }
}
