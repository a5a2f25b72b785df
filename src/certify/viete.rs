//! Viète's tests: the sum and the product of all roots are known from the coefficients.

use crate::answer::Roots;
use crate::arithmetic::{
    Algebra, ComplexOps, DoubleDouble, Precision, ROUNDOFF, Radius, Real, Scalar, Size, Wide,
    converted, nearest,
};
use crate::proof::AsBall;
use num_complex::{Complex, Complex64};

/// The sum and the product of the centers of some disks, with the errors to expect.
///
/// For a monic polynomial the sum is minus the second coefficient. The product of the n non-zero
/// roots is (−1)ⁿ times the lowest coefficient that is not zero. This is a check, and no proof.
/// Both are accumulated in double-double and rounded to `f64`.
///
/// ```
/// use allroots::{certify::Viete, families::MandelbrotCenters, find_all_roots};
///
/// let viete = Viete::of(&find_all_roots(&MandelbrotCenters::new(11)?)?);
/// assert!((viete.sum + 512.0).norm() <= viete.sum_error.worst);
/// assert!((viete.product().unwrap() + 1.0).norm() <= viete.product_error.worst);
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Viete {
    /// The sum, with multiplicities.
    pub sum: Complex64,
    /// The absolute error of the sum.
    pub sum_error: Spread,
    /// The product of the centers that are not 0, over 2^`product_exponent`. Its size is near 1.
    pub product_mantissa: Complex64,
    /// The binary exponent of the product. For z² + 2 at period 20 it is about a million.
    pub product_exponent: i64,
    /// The relative error of the product, to first order.
    pub product_error: Spread,
}

/// How far the errors of many roots may add up.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Spread {
    /// If each is as large as its radius, in an independent direction: the root of the sum of squares.
    pub expected: f64,
    /// If they all point the same way: their sum.
    pub worst: f64,
}

impl Spread {
    fn add(&mut self, error: f64) {
        (self.expected, self.worst) = (self.expected.hypot(error), self.worst + error);
    }
}

/// A complex number with a separate exponent.
#[derive(Clone, Copy)]
struct Product(Complex<DoubleDouble>, i64);

impl Product {
    fn new<T: Scalar>(z: &Complex<T>, exponent: i64) -> Self {
        let scale = z.taxicab().inverse_binade();
        Self(
            converted(&z.scaled(scale), Precision::DOUBLE_DOUBLE),
            exponent.saturating_sub(Into::<Wide>::into(scale).parts().1),
        )
    }

    fn times(self, other: Self) -> Self {
        Self::new(&self.0.times(&other.0), self.1.saturating_add(other.1))
    }
}

impl Viete {
    /// The sum and the product over the disks, each center counted by its multiplicity.
    pub fn of<T: Scalar>(roots: &Roots<T>) -> Self {
        let mut sum = Complex::<DoubleDouble>::default();
        let mut product = Product(sum.lift(Complex64::ONE), 0);
        let (mut sum_error, mut product_error) = (Spread::default(), Spread::default());
        for root in roots {
            let (center, count) = (&root.ball().center, root.multiplicity() as f64);
            sum += converted::<T, DoubleDouble>(center, Precision::DOUBLE_DOUBLE)
                * DoubleDouble::from(count);
            let rounding =
                2.0 * sum.re.roundoff() * (sum.taxicab() + count * center.taxicab().nearest());
            sum_error.add(count * root.ball().radius.nearest() + rounding);
            if center.taxicab() > 0.0.into() {
                product = (0..root.multiplicity())
                    .fold(product, |product, _| product.times(Product::new(center, 0)));
                product_error.add(count * (root.ball().radius / center.modulus_above()).nearest());
            }
        }
        sum_error.add(ROUNDOFF * nearest(&sum).l1_norm());
        product_error.add(2.0 * ROUNDOFF);
        let (product_mantissa, product_exponent) = (nearest(&product.0), product.1);
        Self { sum: nearest(&sum), sum_error, product_mantissa, product_exponent, product_error }
    }

    /// The product, if it is within the range of `f64`.
    pub fn product(&self) -> Option<Complex64> {
        (self.product_exponent.abs() < 1020)
            .then(|| self.product_mantissa * (self.product_exponent as f64).exp2())
    }
}
