//! The monic polynomial whose roots are the centers of some disks.
//!
//! Its factors are multiplied by halves in fixed point, with a bound on what the roundings add up to. Each half
//! takes every other root around the origin. That keeps the coefficients of the partial products small, so few
//! bits cancel.

use super::{Root, Roots};
use crate::arithmetic::{
    BigFloat, ComplexOps, Kind, Precision, Rational, Scalar, Size, Wide, converted, is_finite,
    to_wide,
};
use crate::enclosure::{MAX_LENGTH, exactly};
use crate::exact::{ExactPolynomial, Gaussian, too_large};
use crate::proof::AsBall;
use crate::support::{Error, Halt, Meter};
use num_bigint::BigInt;
use num_complex::Complex;

/// The bits that the first try allows for cancellation.
const SPARE_BITS: i64 = 128;
/// The bound is known after one try, so the second nearly always meets it.
const TRIES: usize = 8;

/// Below this size a double-double has lost some of its digits.
const LEAST: f64 = 1e-292;

/// Integers that stand for multiples of a power of two, and a bound on the sum of their errors.
struct Product {
    integers: ExactPolynomial,
    error: Wide,
}

impl Product {
    /// The sum of the moduli is below this.
    fn norm(&self, bits: i64) -> Wide {
        let size = self.integers.size();
        Wide::new(2.0 * size.terms as f64, size.bits as i64 - bits)
    }

    /// The product of z − r over the roots, in multiples of 2^-`bits`.
    fn of(roots: &[&Rational], bits: i64, meter: &Meter) -> Result<Self, Halt> {
        let one = Gaussian::from(BigInt::from(1) << bits);
        let (integers, error) = match roots {
            [] => (ExactPolynomial::whole([(0, one)]), Wide::from(0.0)),
            [root] => {
                let rounded = root.negated().on_grid(-bits);
                let (top, twos, _) = rounded.parts();
                let top = Gaussian::new(&top.re << (twos + bits), &top.im << (twos + bits));
                (ExactPolynomial::whole([(0, top), (1, one)]), Wide::from(0.0))
            }
            _ => {
                let half = |first| {
                    Self::of(
                        &Vec::from_iter(roots[first..].iter().copied().step_by(2)),
                        bits,
                        meter,
                    )
                };
                let (a, b) = (half(0)?, half(1)?);
                let exact = a.integers.times(&b.integers, meter)?;
                let rounded =
                    |(k, c): &(u64, Gaussian)| (*k, Gaussian::new(&c.re >> bits, &c.im >> bits));
                let error = a.norm(bits) * b.error + (b.norm(bits) + b.error) * a.error;
                (ExactPolynomial::whole(exact.terms().iter().map(rounded)), error)
            }
        };
        Ok(Self {
            integers,
            error: (error + Wide::new(2.0 * roots.len() as f64, -bits)).rounded_up(),
        })
    }
}

/// The coefficients of the monic polynomial whose roots are the centers of the disks, each as often as its
/// multiplicity. The constant term comes first. They are real if the disks are symmetric about the real axis.
///
/// However much cancels, each is right to the precision of the disks. One that is smaller than both the first and
/// the last that are not 0 is right to that fraction of those. The radii play no part: no bound is claimed on the
/// distance from the polynomial of the true roots.
///
/// # Errors
/// [`Error::ResultTooLarge`] if a coefficient is beyond the range of `T`, or if they would not fit in memory.
pub fn coefficients_of<T: Scalar>(disks: &[Root<T>]) -> Result<Vec<Complex<T>>, Error> {
    let degree = disks.iter().map(|disk| u128::from(disk.multiplicity())).sum::<u128>();
    if degree >= MAX_LENGTH as u128 {
        return Err(Error::ResultTooLarge);
    }
    let precisions = disks.iter().map(|disk| Precision::of(&disk.ball().center));
    let precision = precisions.max().unwrap_or(Precision::DOUBLE);
    exactly(|meter| {
        let centers = disks.iter().map(|disk| {
            (
                converted(&disk.ball().center, precision.max(Precision::DOUBLE_DOUBLE_SPAN)),
                disk.multiplicity(),
            )
        });
        let list = multiplied_out(centers.collect(), precision, meter)?;
        let lowest = list.iter().find(|a| a.taxicab() > 0.0.into()).map(ComplexOps::taxicab);
        let has_underflow = T::KIND != Kind::Multiple && lowest.is_some_and(|it| it < LEAST.into());
        let list: Vec<Complex<T>> = list.iter().map(|a| converted(a, precision)).collect();
        if list.iter().all(is_finite) && !has_underflow { Ok(list) } else { Err(too_large()) }
    })
}

fn multiplied_out(
    mut centers: Vec<(Complex<BigFloat>, u64)>,
    precision: Precision,
    meter: &Meter,
) -> Result<Vec<Complex<BigFloat>>, Halt> {
    let angle = |z: &Complex<BigFloat>| {
        let (Complex { re, im }, size) = (to_wide(z), z.taxicab());
        (im / size).to_f64().atan2((re / size).to_f64())
    };
    let order = |a: &Complex<BigFloat>, b: &Complex<BigFloat>| {
        (&a.re, &a.im).partial_cmp(&(&b.re, &b.im)).unwrap_or(std::cmp::Ordering::Equal)
    };
    let mut images: Vec<_> = centers.iter().map(|(z, count)| (z.mirrored(), *count)).collect();
    [&mut centers, &mut images].into_iter().for_each(|list| list.sort_by(|a, b| order(&a.0, &b.0)));
    let is_real = centers == images;
    let (mut roots, mut zeros, mut constant) = (Vec::new(), 0, Wide::from(1.0));
    for (z, count) in &centers {
        let root = Rational::from_big(z).ok_or_else(too_large)?;
        if root.is_zero() {
            zeros += count;
        } else {
            constant = constant * root.size().pow(*count);
            roots.push((angle(z), root, *count as usize));
        }
    }
    roots.sort_by(|a, b| a.0.total_cmp(&b.0));
    let roots =
        Vec::from_iter(roots.iter().flat_map(|(_, root, count)| std::iter::repeat_n(root, *count)));
    let allowed = constant.at_most(1.0.into()) * Wide::new(1.0, -i64::from(precision.bits()) - 4);
    let mut bits = SPARE_BITS - allowed.parts().1;
    for _ in 0..TRIES {
        if bits > i64::from(Precision::MAX.bits()) {
            break;
        }
        let Product { integers, error } = Product::of(&roots, bits, meter)?;
        if error <= allowed {
            let part = |integer: &BigInt| {
                BigFloat::from_parts(integer.clone(), -bits, precision.bits() + 8)
            };
            let zero = part(&BigInt::ZERO);
            let mut list =
                vec![Complex::new(zero.clone(), zero.clone()); zeros as usize + roots.len() + 1];
            for (power, a) in integers.terms() {
                list[(zeros + power) as usize] =
                    Complex::new(part(&a.re), if is_real { zero.clone() } else { part(&a.im) });
            }
            return Ok(list);
        }
        bits += (error.parts().1 - allowed.parts().1).min(4 * bits) + 8;
    }
    Err(too_large())
}

impl<T: Scalar> Roots<T> {
    /// The monic polynomial with these roots, as [`coefficients_of`] gives it: the constant term comes first.
    ///
    /// # Errors
    /// [`Error::ResultTooLarge`].
    pub fn coefficients(&self) -> Result<Vec<Complex<T>>, Error> {
        coefficients_of(self.as_slice())
    }
}
