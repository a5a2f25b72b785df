//! Tables of powers, each a product of two entries that were computed in multiple precision.

use super::terms::{Mantissas, exponent_of, rounded};
use crate::arithmetic::{
    Algebra, BigFloat, ComplexOps, DoubleDouble, Precision, Real, Vectorized, Wide, converted,
    power_of_two, to_wide, widened,
};
use num_complex::{Complex, Complex64};

/// A power up to 2^25 then errs by less than 2^-120, which is nothing beside double-double.
const PRECISION: Precision = Precision::LEAST_MULTIPLE.plus(24);

/// The powers of `base` below the power `count`, and that power.
pub(super) fn powers(
    base: &Complex<BigFloat>,
    count: usize,
) -> (Vec<Complex<BigFloat>>, Complex<BigFloat>) {
    let mut power = base.lift(Complex64::ONE);
    let next = |_| {
        let next = power.times(base);
        std::mem::replace(&mut power, next)
    };
    ((0..count).map(next).collect(), power)
}

/// Numbers, each as a mantissa that is within one roundoff of `T`, and a power of two.
pub(super) struct Table<T> {
    pub mantissas: Mantissas<T>,
    pub exponents: Vec<f64>,
}

impl<T: Vectorized> Table<T> {
    /// The number at index k is taken times two to the power k·`twos`.
    fn new(numbers: &[Complex<BigFloat>], twos: i64) -> Self {
        let (mut re, mut im, mut exponents) = (Vec::new(), Vec::new(), Vec::new());
        for (z, k) in numbers.iter().zip(0..) {
            let exponent = exponent_of(&to_wide(z));
            re.push(rounded(&z.re, exponent));
            im.push(rounded(&z.im, exponent));
            exponents.push((exponent + k * twos) as f64);
        }
        Self { mantissas: Mantissas { re, im }, exponents }
    }
}

/// The powers of c/2^`twos` below some count, as the products of `low[j % step]` and `high[j / step]`.
pub(super) struct BigPowers {
    pub step: usize,
    pub low: Vec<Complex<BigFloat>>,
    pub high: Vec<Complex<BigFloat>>,
    pub twos: i64,
}

impl BigPowers {
    /// `c` must be finite, and not 0.
    pub fn new(c: Complex64, count: usize, precision: Precision) -> Self {
        let step = (1 << count.ilog2().div_ceil(2)).max(super::GRAIN);
        // Without the exponent of c, no power leaves the range of `BigFloat`.
        let twos = exponent_of(&widened(c));
        let mantissa = converted::<_, BigFloat>(&c, precision).scaled(Wide::new(1.0, -twos));
        let (low, stride) = powers(&mantissa, step);
        Self { step, low, high: powers(&stride, count.div_ceil(step)).0, twos }
    }
}

/// The powers cʲ below some count, as the products of `low[j % step]` and `high[j / step]`.
pub(super) struct Powers<T> {
    /// A power of two, and a multiple of the number of lanes.
    pub step: usize,
    pub low: Table<T>,
    pub high: Table<T>,
}

impl<T: Vectorized> Powers<T> {
    /// `c` must be finite, and not 0.
    pub fn new(c: Complex64, count: usize) -> Self {
        let BigPowers { step, low, high, twos } = BigPowers::new(c, count, PRECISION);
        Self { step, low: Table::new(&low, twos), high: Table::new(&high, twos * step as i64) }
    }
}

/// exp(2πi/`order`) to a few roundings, for a power of two from 4 on.
pub(super) fn unit_root(order: usize, precision: Precision) -> Complex<BigFloat> {
    // From i, halve the angle: (1 + ω)/|1 + ω|. That halves the error in the angle too, resets the
    // modulus, and adds a few roundings.
    let mut root: Complex<BigFloat> = converted(&Complex64::I, precision);
    for _ in 2..order.ilog2() {
        let sum = root.plus(&root.lift(Complex64::ONE));
        let modulus = sum.norm_squared().sqrt();
        root = Complex::new(sum.re.over(&modulus), sum.im.over(&modulus));
    }
    root
}

/// All roots of unity of some order, each within five roundoffs of double-double.
pub struct UnitRoots(Vec<Complex<DoubleDouble>>);

impl UnitRoots {
    /// The roots whose order is the power of two that is next to `order`, from 4 to 2^25.
    pub fn new(order: usize) -> Self {
        let order = order.clamp(4, 1 << 25).next_power_of_two();
        let step = 1 << (order.ilog2() / 2);
        let (low, stride) = powers(&unit_root(order, PRECISION), step);
        let [low, high] = [low, powers(&stride, order / step).0].map(|table| {
            let rounded = |z| converted::<_, DoubleDouble>(z, Precision::DOUBLE_DOUBLE);
            table.iter().map(rounded).collect::<Vec<_>>()
        });
        Self(high.iter().flat_map(|high| low.iter().map(|low| high.times(low))).collect())
    }

    pub fn order(&self) -> usize {
        self.0.len()
    }

    /// exp(2πi·`index`/`order`), for an order that divides that of the table.
    #[inline(always)]
    pub(super) fn get(&self, index: usize, order: usize) -> Complex<DoubleDouble> {
        self.0[index * (self.0.len() >> order.ilog2())]
    }
}

/// log₂ of a positive number, within 2^-35 and the rounding of the result. It does not rely on the
/// platform's logarithm.
pub(super) fn log2(value: Wide) -> f64 {
    // Each squaring doubles the logarithm, and its rounding moves the result by less than 2^-53.
    const SQUARINGS: i32 = 36;
    let (mantissa, exponent) = value.parts();
    let power = (0..SQUARINGS).fold(Wide::from(mantissa), |power, _| power * power);
    exponent as f64 + power.parts().1 as f64 * power_of_two(-SQUARINGS)
}
