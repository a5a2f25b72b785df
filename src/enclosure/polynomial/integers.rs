//! A multiple of a polynomial that has no denominators.

use super::number::{Fraction, Number, ten_to};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

/// The most bits that all the cleared numbers may take together.
const MAX_BITS: u64 = 1 << 29;

/// A positive factor, `denominator`·10^`tens`, that turns some numbers into integers.
pub struct Clearing {
    pub denominator: BigInt,
    pub tens: i64,
}

impl Clearing {
    /// The factor for `numbers`, which are some of `count` in all; `None` if it is too long.
    pub fn of<'a>(numbers: impl Iterator<Item = &'a Number>, count: usize) -> Option<Self> {
        let mut clearing = Self { denominator: BigInt::one(), tens: 0 };
        for Fraction { denominator, tens, .. } in numbers.map(Number::to_fraction) {
            let rest = &clearing.denominator % &denominator;
            if !rest.is_zero() {
                clearing.denominator *= &denominator / denominator.gcd(&rest);
            }
            clearing.tens = clearing.tens.max(-tens);
            if clearing.denominator.bits().saturating_mul(count as u64) > MAX_BITS {
                return None;
            }
        }
        Some(clearing)
    }

    /// One of the numbers times the factor, as an integer and a power of ten.
    pub fn apply(&self, number: &Number) -> (BigInt, u64) {
        let Fraction { numerator, denominator, tens } = number.to_fraction();
        (numerator * (&self.denominator / denominator), (tens + self.tens) as u64)
    }
}

/// The numbers times one positive factor, as integers; `None` if they would be too long.
pub fn cleared(numbers: &[&Number]) -> Option<Vec<BigInt>> {
    let clearing = Clearing::of(numbers.iter().copied(), numbers.len())?;
    let parts: Vec<_> = numbers.iter().map(|number| clearing.apply(number)).collect();
    let bits = parts.iter().map(|(integer, tens)| integer.bits() + 4 * tens).sum::<u64>();
    let expand = |(integer, tens): (BigInt, u64)| integer * ten_to(tens as i64);
    (bits <= MAX_BITS).then(|| parts.into_iter().map(expand).collect())
}
