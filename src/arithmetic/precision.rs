//! The number of bits that a computation works in.

use super::Scalar;
use num_complex::Complex;

/// The number of bits to which one sum or product is accurate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Precision(u32);

impl Precision {
    /// That of `f64`. No number has less.
    pub const DOUBLE: Self = Self(f64::MANTISSA_DIGITS);
    /// That of double-double. It has 106 bits, but its sums and products lose up to three.
    pub const DOUBLE_DOUBLE: Self = Self(103);
    /// The least that a run uses in multiple precision: two full words.
    pub const LEAST_MULTIPLE: Self = Self(128);
    /// Holds any double-double exactly. Its two parts may lie at opposite ends of the range of `f64`.
    pub const DOUBLE_DOUBLE_SPAN: Self = Self(2200);
    /// The highest limit that a run can have.
    pub const MAX: Self = Self(1 << 24);

    /// So many bits, or those of `f64` if that is more.
    #[inline]
    pub fn new(bits: u32) -> Self {
        Self(bits).max(Self::DOUBLE)
    }

    /// The precision that holds both parts of a number.
    #[inline]
    pub fn of<T: Scalar>(z: &Complex<T>) -> Self {
        Self::new(z.re.precision().max(z.im.precision()))
    }

    /// The number of bits.
    #[inline]
    pub const fn bits(self) -> u32 {
        self.0
    }

    /// `factor` times as many bits.
    pub fn times(self, factor: u32) -> Self {
        Self(self.0.saturating_mul(factor))
    }

    /// The next precision of a computation that has too little: double-double, and then twice the words.
    pub fn raised(self) -> Self {
        match self {
            Self::DOUBLE => Self::DOUBLE_DOUBLE,
            _ => Self(self.0.next_multiple_of(u64::BITS)).times(2),
        }
    }

    /// Whether some scalar computes in it. Between those of `f64` and double-double none is worth using.
    pub fn is_usable(self) -> bool {
        self == Self::DOUBLE || self >= Self::DOUBLE_DOUBLE
    }

    /// So many more bits.
    pub const fn plus(self, bits: u32) -> Self {
        Self(self.0.saturating_add(bits))
    }
}
