//! Planted roots and disks in exact integer arithmetic.

use allroots::{BigFloat, Complex, DoubleDouble, Polynomial, Root, Roots, Scalar};
use num_bigint::BigInt;
use num_traits::{One, Zero};

pub type Gaussian = Complex<BigInt>;

/// The point `top`/`bottom`, with a positive `bottom`.
#[derive(Clone, Debug)]
pub struct Point {
    pub top: Gaussian,
    pub bottom: BigInt,
}

impl Point {
    /// (re + i·im)·10^`tens`.
    pub fn new(re: i64, im: i64, tens: i32) -> Self {
        let power = |tens: i32| BigInt::from(10).pow(tens.max(0) as u32);
        Self { top: Gaussian::new(re.into(), im.into()) * power(tens), bottom: power(-tens) }
    }

    pub fn of<T: Dyadic>(re: &T, im: &T) -> Self {
        let im = im.point();
        re.point().plus(&Self { top: im.top * Gaussian::i(), ..im })
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self {
            top: &self.top * &other.bottom + &other.top * &self.bottom,
            bottom: &self.bottom * &other.bottom,
        }
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&Self { top: -&other.top, bottom: other.bottom.clone() })
    }

    pub fn conjugate(&self) -> Self {
        Self { top: self.top.conj(), bottom: self.bottom.clone() }
    }

    pub fn is_real(&self) -> bool {
        self.top.im.is_zero()
    }

    /// Whether the modulus is at most that of `other`.
    pub fn is_within(&self, other: &Self) -> bool {
        self.top.norm_sqr() * other.bottom.pow(2) <= other.top.norm_sqr() * self.bottom.pow(2)
    }
}

/// A scalar whose exact value can be had.
pub trait Dyadic: Scalar {
    fn point(&self) -> Point;
}

impl Dyadic for BigFloat {
    fn point(&self) -> Point {
        let (mantissa, exponent) = self.parts().unwrap();
        Point {
            top: (mantissa << exponent.max(0)).into(),
            bottom: BigInt::one() << (-exponent).max(0),
        }
    }
}

impl Dyadic for f64 {
    fn point(&self) -> Point {
        BigFloat::from_f64(*self, 53).point()
    }
}

impl Dyadic for DoubleDouble {
    fn point(&self) -> Point {
        self.high().point().plus(&self.low().point())
    }
}

fn center<T: Dyadic>(root: &Root<T>) -> Point {
    Point::of(&root.value().re, &root.value().im)
}

/// How many of the points are in the disk.
pub fn held<'a, T: Dyadic>(root: &Root<T>, points: impl IntoIterator<Item = &'a Point>) -> u64 {
    let (center, radius) = (center(root), root.radius().point());
    points.into_iter().filter(|point| point.minus(&center).is_within(&radius)).count() as u64
}

/// The ascending coefficients of a polynomial with these roots.
pub fn expand(roots: &[Point]) -> Vec<Gaussian> {
    roots.iter().fold(vec![Gaussian::one()], |p, root| {
        let mut next = vec![Gaussian::zero(); p.len() + 1];
        for (power, a) in p.iter().enumerate() {
            next[power] -= a * &root.top;
            next[power + 1] += a * &root.bottom;
        }
        next
    })
}

pub fn with_roots(roots: &[Point]) -> Polynomial {
    Polynomial::from_ascending(expand(roots)).unwrap()
}

/// The polynomial with these roots, times the one with those ascending coefficients.
pub fn with_roots_and_factor(roots: &[Point], factor: &[i64]) -> Polynomial {
    let mut product = vec![Gaussian::zero(); roots.len() + factor.len()];
    for (power, a) in expand(roots).iter().enumerate() {
        product[power..].iter_mut().zip(factor).for_each(|(sum, &b)| *sum += a * BigInt::from(b));
    }
    Polynomial::from_ascending(product).unwrap()
}

/// The answer is proved, has the digits, and each disk holds exactly what it claims.
pub fn assert_holds<T: Dyadic>(roots: &Roots<T>, truth: &[Point], digits: u32) {
    assert!(roots.is_proved());
    assert_eq!(roots.count(), truth.len() as u64);
    for root in roots {
        assert_eq!(root.multiplicity(), held(root, truth), "{root:?}");
        let radius = root.radius().point();
        let magnified = Point { top: radius.top * BigInt::from(10).pow(digits), ..radius };
        assert!(magnified.is_within(&center(root)), "{root:?}");
    }
    for point in truth {
        assert_eq!(roots.iter().map(|root| held(root, [point])).sum::<u64>(), 1, "{point:?}");
    }
}
