//! Correctly rounded arithmetic on the absolute values of `BigFloat`s, whatever their range.
//!
//! An operand is a fraction in [1/2, 1), as limbs of which the lowest is not zero, and it has at
//! most `bits` significant bits. A result is an exponent e and such a fraction f, and stands for
//! f·2^e. A result of zero has no limbs.

use super::limb_product::{is_settled, multiply_high};
use super::limb_quotient::{divide, try_divide_short};
use super::limb_rounding::round;
use super::limb_sum::{add, subtract_from, write_shifted_down};
use super::limbs::{Limbs, to_integer, with_scratch};
use crate::arithmetic::long;
use num_bigint::BigUint;
use std::cmp::Ordering;

/// From so many limbs in both operands, the subquadratic product of integers is faster.
pub const HUGE_FACTOR: usize = 224;
/// The same for a divisor.
pub const HUGE_DIVISOR: usize = 1400;
/// Long division has no checkpoint, so it may take at most so many products of limbs.
const MAX_STEPS: usize = 1 << 26;
/// From so many limbs in the divisor, short division saves more than its checks cost.
const LONG_DIVISOR: usize = 5;

/// Compares two fractions.
#[inline]
pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.iter().rev().cmp(b.iter().rev())
}

/// The integer, rounded.
pub fn from_integer(integer: &BigUint, bits: u32) -> (i64, Limbs) {
    let digits = integer.iter_u64_digits();
    with_scratch(digits.len(), |limbs| {
        limbs.iter_mut().zip(digits).for_each(|(limb, digit)| *limb = digit);
        round(limbs, bits)
    })
}

/// A fraction with any number of bits, rounded.
pub fn shortened(a: &[u64], bits: u32) -> (i64, Limbs) {
    let leading = &a[a.len().saturating_sub(bits as usize / 64 + 1)..];
    with_scratch(leading.len(), |limbs| {
        limbs.copy_from_slice(leading);
        round_fraction(limbs, bits)
    })
}

/// Rounds limbs that all lie below the point.
#[inline(always)]
fn round_fraction(limbs: &mut [u64], bits: u32) -> (i64, Limbs) {
    let (length, rounded) = round(limbs, bits);
    (length - 64 * limbs.len() as i64, rounded)
}

/// a + b·2^−`gap` or, if `subtracts`, a − b·2^−`gap`, which must not be negative.
#[inline(always)]
pub fn sum(a: &[u64], b: &[u64], gap: u64, subtracts: bool, bits: u32) -> (i64, Limbs) {
    let reach = (gap / 64) as usize + b.len() + 1;
    let length = reach.max(a.len());
    // The exact result has `length` limbs below the point, and one above.
    with_scratch(length + 1, |limbs| {
        write_shifted_down(&mut limbs[length - reach..][..=b.len()], b, (gap % 64) as u32);
        if subtracts {
            subtract_from(&mut limbs[..length], a);
        } else {
            limbs[length] = add(&mut limbs[length - a.len()..length], a).into();
        }
        let (exponent, rounded) = round_fraction(limbs, bits);
        (exponent + 64, rounded)
    })
}

/// a·b.
#[inline(always)]
pub fn product(a: &[u64], b: &[u64], bits: u32) -> (i64, Limbs) {
    let (shorter, full) = (a.len().min(b.len()), a.len() + b.len());
    if shorter >= HUGE_FACTOR {
        return exact_product(a, b, bits);
    }
    // The product is at least 1/4, so the first bit to be dropped is among the highest `bits` + 2.
    // With two limbs to spare, `is_settled` vouches for all of those.
    let length = full.min(bits.div_ceil(64) as usize + 2);
    with_scratch(length, |limbs| {
        multiply_high(limbs, a, b);
        if length == full || is_settled(limbs, shorter) {
            round_fraction(limbs, bits)
        } else {
            exact_product(a, b, bits)
        }
    })
}

/// a·b, rounded from all of its limbs.
#[cold]
fn exact_product(a: &[u64], b: &[u64], bits: u32) -> (i64, Limbs) {
    let product = long::product(&to_integer(a).into(), &to_integer(b).into());
    let (length, rounded) = from_integer(product.magnitude(), bits);
    (length - 64 * (a.len() + b.len()) as i64, rounded)
}

/// a/b.
#[inline(always)]
pub fn quotient(a: &[u64], b: &[u64], bits: u32) -> (i64, Limbs) {
    // Half the quotient is in (1/4, 1), so `bits` + 2 bits of it reach the first to be dropped.
    let places = (bits as usize + 2).div_ceil(64);
    if b.len() >= HUGE_DIVISOR || places.saturating_mul(b.len()) > MAX_STEPS {
        let shift = 64 * (places + b.len() - a.len());
        let (quotient, _) = long::divide(&(to_integer(a) << shift).into(), &to_integer(b).into());
        let (length, rounded) = from_integer(quotient.magnitude(), bits);
        return (length - 64 * places as i64, rounded);
    }
    with_scratch(places + b.len(), |limbs| {
        let start = limbs.len() - a.len() - 1;
        write_shifted_down(&mut limbs[start..], a, 1);
        if b.len() < LONG_DIVISOR {
            divide(limbs, b);
        } else if !try_divide_short(limbs, b) {
            limbs.fill(0);
            write_shifted_down(&mut limbs[start..], a, 1);
            divide(limbs, b);
        }
        let (exponent, rounded) = round_fraction(&mut limbs[b.len()..], bits);
        (exponent + 1, rounded)
    })
}
