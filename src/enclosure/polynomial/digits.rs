//! Horner's rule in fixed point, to any absolute accuracy.
//!
//! A point of 53 bits is one digit long, so a step is linear in the precision. And each partial sum
//! keeps only the digits that can reach the tolerance. Nothing is allocated in a step.

use crate::arithmetic::{
    Ball, BigFloat, ComplexOps, Lanes, ROUNDOFF, Real, Size, Wide, checkpoint, power_of_two,
};
use num_bigint::{BigInt, Sign};
use num_complex::Complex;
use std::borrow::Cow;

/// Digits are signed, and at most 2^(DIGIT_BITS − 1) in size.
const DIGIT_BITS: i64 = 60;
/// A column takes two products of 2^118 for each digit of the point, so this many cannot overflow.
const MAX_POINT_DIGITS: usize = 100;

/// A Gaussian integer, lowest digit first, times two to the `exponent`.
#[derive(Clone, Debug, Default)]
pub struct Digits {
    digits: Vec<[i64; 2]>,
    exponent: i64,
}

/// A coefficient, which is within 2^`error` of its digits.
#[derive(Clone, Debug, Default)]
pub struct Entry {
    pub value: Digits,
    pub error: i64,
}

/// The signed digit of a column, and the carry.
#[inline(always)]
fn split(column: i128) -> (i64, i128) {
    let spare = 64 - DIGIT_BITS;
    ((column as i64) << spare >> spare, (column + (1 << (DIGIT_BITS - 1))) >> DIGIT_BITS)
}

impl Digits {
    /// The number exactly; `None` if it is not finite, or would take more than `max_bits`.
    pub fn new(z: &Complex<BigFloat>, max_bits: u64) -> Option<Self> {
        Self::of_parts([z.re.to_parts()?, z.im.to_parts()?], max_bits)
    }

    fn of_parts(parts: [(BigInt, i64); 2], max_bits: u64) -> Option<Self> {
        let present = || parts.iter().filter(|(mantissa, _)| mantissa.sign() != Sign::NoSign);
        let exponent = present().map(|(_, exponent)| *exponent).min()?;
        let bits = present()
            .map(|(m, e)| m.bits() + (e - exponent) as u64)
            .max()
            .filter(|&bits| bits <= max_bits)?;
        let mut digits = vec![[0; 2]; (bits as usize + 1) / DIGIT_BITS as usize + 1];
        for (side, (mantissa, own)) in parts.into_iter().enumerate() {
            let integer = mantissa.magnitude() << (own - exponent).max(0);
            let sign = if mantissa.sign() == Sign::Minus { -1 } else { 1 };
            let (mut words, mut pending, mut filled) = (integer.iter_u64_digits(), 0, 0);
            for digit in &mut digits {
                if filled < DIGIT_BITS {
                    pending += i128::from(words.next().unwrap_or(0)) << filled;
                    filled += 64;
                }
                let (low, rest) = split(pending);
                (digit[side], pending, filled) = (sign * low, rest, filled - DIGIT_BITS);
            }
        }
        Some(Self { digits, exponent })
    }

    /// A point to evaluate at, unless it is 0 or too long.
    pub fn point(z: &Complex<BigFloat>) -> Option<Self> {
        // With all 53 bits, the digits of the sums are cut at the same places whatever bits the point ends in.
        let part = |x: &BigFloat| {
            let (mantissa, exponent) = x.to_parts()?;
            let zeros = u64::from(f64::MANTISSA_DIGITS).saturating_sub(mantissa.bits());
            Some((mantissa << zeros, exponent - zeros as i64))
        };
        Self::of_parts(
            [part(&z.re)?, part(&z.im)?],
            (MAX_POINT_DIGITS as u64 - 1) * DIGIT_BITS as u64,
        )
    }

    fn to_big(&self) -> Complex<BigFloat> {
        fn integer(digits: &[[i64; 2]], side: usize) -> BigInt {
            if digits.len() <= 2 {
                return digits
                    .iter()
                    .rev()
                    .fold(0, |sum, digit| (sum << DIGIT_BITS) + i128::from(digit[side]))
                    .into();
            }
            let (low, high) = digits.split_at(digits.len() / 2);
            (integer(high, side) << (low.len() as i64 * DIGIT_BITS)) + integer(low, side)
        }
        let bits = self.digits.len() as u32 * DIGIT_BITS as u32 + 1;
        let part = |side| BigFloat::from_parts(integer(&self.digits, side), self.exponent, bits);
        Complex::new(part(0), part(1))
    }

    /// Replaces the number b by b·z + a, without its lowest `dropped` digits. That errs by less than
    /// one unit of the result: the two columns below it lose at most 0.51 in each part, and the
    /// ones that are not even summed at most 2^-50.
    #[inline(always)]
    fn step(&mut self, z: &Self, a: Option<&Self>, dropped: i64, columns: &mut Vec<[i128; 2]>) {
        let (exponent, first) = (self.exponent + z.exponent, dropped - 2);
        let offset = a.map_or(0, |a| a.exponent - exponent);
        let (start, shift) = (offset.div_euclid(DIGIT_BITS) - first, offset.rem_euclid(DIGIT_BITS));
        let product_end = (self.digits.len() + z.digits.len()) as i64 - 1 - first;
        let end = a.map_or(0, |a| start + a.digits.len() as i64).max(product_end).max(0) as usize;
        columns.clear();
        columns.resize(end + 2, [0; 2]);

        let times = |a: i64, b: i64| i128::from(a) * i128::from(b);
        for (place, &[x, y]) in z.digits.iter().enumerate() {
            for (column, &[re, im]) in overlap(columns, &self.digits, place as i64 - first) {
                column[0] += times(re, x) - times(im, y);
                column[1] += times(re, y) + times(im, x);
            }
        }
        for (column, &[re, im]) in overlap(columns, a.map_or(&[], |a| &a.digits), start) {
            column[0] += times(re, 1 << shift);
            column[1] += times(im, 1 << shift);
        }

        let carry = |side: usize| split(split(columns[0][side]).1 + columns[1][side]).1;
        let mut carries = [carry(0), carry(1)];
        self.digits.clear();
        self.digits.extend(columns[2..].iter().map(|column| {
            let (re, im) = (split(column[0] + carries[0]), split(column[1] + carries[1]));
            carries = [re.1, im.1];
            [re.0, im.0]
        }));
        while self.digits.last() == Some(&[0; 2]) {
            self.digits.pop();
        }
        self.exponent = exponent + dropped * DIGIT_BITS;
    }
}

/// Digit j with column `start` + j, where there is one.
#[inline(always)]
fn overlap<'a>(
    columns: &'a mut [[i128; 2]],
    digits: &'a [[i64; 2]],
    start: i64,
) -> impl Iterator<Item = (&'a mut [i128; 2], &'a [i64; 2])> {
    let (skipped, start) = ((-start).max(0) as usize, (start.max(0) as usize).min(columns.len()));
    columns[start..].iter_mut().zip(&digits[skipped.min(digits.len())..])
}

/// An upper bound on two to the power `exponent`.
fn power_above(exponent: i64) -> f64 {
    if exponent > 1000 { f64::INFINITY } else { power_of_two(exponent.max(-1000) as i32) }
}

/// A ball that holds the polynomial with these ascending coefficients at `z`. Each step may err by
/// about 2^`log_tolerance` in the result. The radius is counted along, and does not rely on that.
pub fn evaluate(coefficients: &[Option<Entry>], z: &Digits, log_tolerance: f64) -> Ball<BigFloat> {
    divide(coefficients, z, log_tolerance, None)
}

/// Balls that hold the Taylor coefficients at `z` up to `order`, which must not exceed the degree. Each is the
/// value of the quotient that the one before has left. `log_tolerance` is that of the first.
pub fn taylor(
    coefficients: &[Option<Entry>],
    z: &Digits,
    order: usize,
    mut log_tolerance: f64,
) -> Vec<Ball<BigFloat>> {
    let log_modulus = z.to_big().modulus_above().log2();
    let (mut dividend, mut terms) = (Cow::Borrowed(coefficients), Vec::with_capacity(order + 1));
    let mut spare = Vec::new();
    for _ in 0..=order {
        spare.resize(dividend.len() - 1, None);
        let term = divide(&dividend, z, log_tolerance, Some(&mut spare));
        // Digits that are far below the error so far are not worth keeping.
        log_tolerance = log_tolerance.max(term.radius.log2() - DIGIT_BITS as f64) - log_modulus;
        terms.push(term);
        spare = match std::mem::replace(&mut dividend, Cow::Owned(spare)) {
            Cow::Owned(used) => used,
            Cow::Borrowed(_) => Vec::new(),
        };
        if !terms[terms.len() - 1].radius.is_finite() {
            // The quotient has no bound on its error either.
            terms.resize(order + 1, terms[terms.len() - 1].clone());
            break;
        }
    }
    terms
}

/// Divides by the linear factor whose root is `z`, and returns the remainder. The partial sums are the
/// coefficients of the `quotient`. Their errors hold if the radius of the remainder is finite.
fn divide(
    coefficients: &[Option<Entry>],
    z: &Digits,
    log_tolerance: f64,
    mut quotient: Option<&mut [Option<Entry>]>,
) -> Ball<BigFloat> {
    let modulus = z.to_big().modulus_above().rounded_up();
    let ((growth, top), log_modulus) = (modulus.parts(), modulus.log2());
    let unit = |power: usize| (log_tolerance - power as f64 * log_modulus) as i64 - 1;
    let mut sum = Digits { digits: Vec::new(), exponent: unit(coefficients.len()) };
    // In units of the last digit of the sum.
    let (mut error, mut columns) = (0.0, Vec::new());
    let roundings = 1.0 + 8.0 * ROUNDOFF * coefficients.len() as f64;
    for (power, entry) in coefficients.iter().enumerate().rev() {
        checkpoint((20 + 4 * sum.digits.len() * z.digits.len()) as u64);
        let before = sum.exponent;
        let dropped = (unit(power) - before - z.exponent).max(0) / DIGIT_BITS;
        sum.step(z, entry.as_ref().map(|entry| &entry.value), dropped, &mut columns);
        let inherited = error * growth * power_above(top + before - sum.exponent);
        error = inherited
            + 1.0
            + entry.as_ref().map_or(0.0, |entry| power_above(entry.error - sum.exponent));
        if let (Some(quotient), 1..) = (&mut quotient, power) {
            let slot = quotient[power - 1].get_or_insert_default();
            slot.value.digits.clone_from(&sum.digits);
            slot.value.exponent = sum.exponent;
            slot.error = sum.exponent + (error * roundings).raw_exponent() as i64 + 1;
        }
    }
    let error = error * roundings;
    let center = sum.to_big();
    Ball { radius: (Wide::new(error, sum.exponent) + center.re.underflow()).rounded_up(), center }
}
