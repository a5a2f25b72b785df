//! Double-double arithmetic, on one number or on vector lanes.
//!
//! The algorithms and their bounds are those of Joldes, Muller and Popescu (ACM TOMS 44, 2017),
//! whose proofs Muller and Rideau checked formally (ACM TOMS 48, 2022). Below, u = 2^-53.

use super::lanes::{Lanes, MAX_WIDTH, Pack};
use super::real::{Real, power_of_two};

/// A real number of about 32 decimal digits, held as the sum of two `f64`.
///
/// Sums, differences and products have a relative error of at most 2^-103, and quotients and square
/// roots of at most 2^-101, while operands and results stay above 2^-900 in size. The range is that
/// of `f64`. Overflow gives a number that is not [finite](Self::is_finite), usually NaN.
///
/// The type parameter is for the library's vector lanes: leave it out.
///
/// ```
/// use allroots::DoubleDouble;
///
/// let third = DoubleDouble::from(1.0) / DoubleDouble::from(3.0);
/// assert_eq!(format!("{third:.30e}"), "3.333333333333333333333333333333e-1");
/// ```
// Invariant: `high` is `high + low` rounded to nearest, so the derived order is the numeric one.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct DoubleDouble<L = f64> {
    high: L,
    low: L,
}

impl DoubleDouble {
    /// The exact sum of two numbers, unless it overflows.
    pub fn from_sum(a: f64, b: f64) -> Self {
        if a.abs() < b.abs() { ordered_sum(b, a) } else { ordered_sum(a, b) }
    }

    /// The nearest `f64`.
    pub fn high(self) -> f64 {
        self.high
    }

    /// What remains, exactly, after [`high`](Self::high) is taken away.
    pub fn low(self) -> f64 {
        self.low
    }

    /// Whether the number is neither infinite nor NaN.
    pub fn is_finite(self) -> bool {
        self.high.is_finite() && self.low.is_finite()
    }

    /// The absolute value.
    pub fn abs(self) -> Self {
        if self.high < 0.0 { self.negated() } else { self }
    }

    /// The square root; NaN for a negative number.
    pub fn sqrt(self) -> Self {
        let root = self.high.sqrt();
        if root == 0.0 {
            return self;
        }
        let residual = (-root).mul_add(root, self.high) + self.low;
        ordered_sum(root, residual / (2.0 * root))
    }
}

impl From<f64> for DoubleDouble {
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

/// The exact sum of any two numbers.
#[inline(always)]
fn exact_sum<L: Lanes>(a: L, b: L) -> DoubleDouble<L> {
    let high = a + b;
    let from_b = high - a;
    DoubleDouble { high, low: (a - (high - from_b)) + (b - from_b) }
}

/// The exact sum, where `a` is zero or its exponent is no less than that of `b`.
#[inline(always)]
fn ordered_sum<L: Lanes>(a: L, b: L) -> DoubleDouble<L> {
    let high = a + b;
    DoubleDouble { high, low: b - (high - a) }
}

/// The exact product, but for underflow.
#[inline(always)]
fn exact_product<L: Lanes>(a: L, b: L) -> DoubleDouble<L> {
    let high = a * b;
    DoubleDouble { high, low: a.fused(b, -high) }
}

impl<L: Lanes> Real for DoubleDouble<L> {
    type Size = L;

    #[inline(always)]
    fn constant(&self, value: f64) -> Self {
        Self { high: self.high.constant(value), low: self.high.constant(0.0) }
    }

    /// Algorithm 6: within 3u² + 13u³.
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        let highs = exact_sum(self.high, other.high);
        let lows = exact_sum(self.low, other.low);
        let partial = ordered_sum(highs.high, highs.low + lows.high);
        ordered_sum(partial.high, lows.low + partial.low)
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    /// Algorithm 12: within 5u². Underflow adds at most 2^-1075 in each of its four products.
    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        let highs = exact_product(self.high, other.high);
        let cross = self.high.fused(other.low, self.low * other.low);
        let cross = self.low.fused(other.high, cross);
        ordered_sum(highs.high, highs.low + cross)
    }

    /// Algorithm 17: within 15u² + 56u³.
    #[inline(always)]
    fn over(&self, other: &Self) -> Self {
        let quotient = self.high / other.high;
        let highs = exact_product(other.high, quotient);
        let product = ordered_sum(highs.high, other.low.fused(quotient, highs.low));
        let remainder = (self.high - product.high) + (self.low - product.low);
        ordered_sum(quotient, remainder / other.high)
    }

    #[inline(always)]
    fn negated(&self) -> Self {
        Self { high: -self.high, low: -self.low }
    }

    #[inline(always)]
    fn doubled(&self) -> Self {
        Self { high: self.high + self.high, low: self.low + self.low }
    }

    #[inline(always)]
    fn scaled(&self, power: L) -> Self {
        // Underflow rounds the two parts separately, so the invariant has to be restored.
        ordered_sum(self.high * power, self.low * power)
    }

    #[inline(always)]
    fn size(&self) -> L {
        self.high.size()
    }

    #[inline(always)]
    fn signed_size(&self) -> L {
        self.high
    }

    #[inline(always)]
    fn roundoff(&self) -> L {
        self.high.constant(power_of_two(-103))
    }
}

impl<L: Lanes> Pack for DoubleDouble<L> {
    type Scalar = DoubleDouble;
    const WIDTH: usize = L::WIDTH;

    #[inline(always)]
    fn gather(&self, scalar: impl Fn(usize) -> DoubleDouble) -> Self {
        Self {
            high: self.high.gather(|lane| scalar(lane).high),
            low: self.high.gather(|lane| scalar(lane).low),
        }
    }

    #[inline(always)]
    fn scatter(&self, mut store: impl FnMut(usize, DoubleDouble)) {
        let mut lows = [0.0; MAX_WIDTH];
        self.low.store(&mut lows);
        self.high.scatter(|lane, high| store(lane, DoubleDouble { high, low: lows[lane] }));
    }

    #[inline(always)]
    fn where_below(&self, a: L, b: L, other: &Self) -> Self {
        Self { high: a.if_below(b, self.high, other.high), low: a.if_below(b, self.low, other.low) }
    }
}

/// Double-doubles on lanes. Each `high` must be `high + low` rounded to nearest.
#[inline(always)]
pub(super) fn double_double_lanes<L: Lanes>(high: L, low: L) -> DoubleDouble<L> {
    DoubleDouble { high, low }
}
