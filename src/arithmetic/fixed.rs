//! Complex numbers of modulus up to about 1 in fixed point, in slices that the caller owns.
//!
//! A number of L digits is Σ d_i·2^(−58·(i + 1)), with the highest digit first. Its *unit* is 2^(−58·L). Each
//! part of every digit but the first is at most 2^57 in size, and all functions here keep it so. Leaving out
//! the last digits of a number therefore errs by less than 0.73 units of what is left.

use super::{BigFloat, Wide};
use num_bigint::{BigInt, Sign};
use num_complex::Complex;

/// The real and the imaginary part of one digit.
pub type Digit = [i64; 2];

pub const DIGIT_BITS: u32 = 58;
/// A column of a product then has at most 2^9 terms below 2^117, and cannot overflow.
pub const MAX_DIGITS: usize = 256;

/// So many digits, and a few more, add up to less than 2^63.
pub const MAX_UNCARRIED: usize = 32;

const HALF: i64 = 1 << (DIGIT_BITS - 1);

/// The unit of a number of that length.
pub fn unit(length: usize) -> Wide {
    Wide::new(1.0, -i64::from(DIGIT_BITS) * length as i64)
}

/// The signed digit of a column, and the carry.
#[inline(always)]
fn split(column: i128) -> (i64, i128) {
    let spare = i64::BITS - DIGIT_BITS;
    ((column as i64) << spare >> spare, (column + i128::from(HALF)) >> DIGIT_BITS)
}

/// Brings the digits back into their range, exactly.
#[inline(always)]
#[expect(clippy::needless_range_loop, reason = "`side` is an index into each digit")]
pub fn carry(a: &mut [Digit]) {
    for place in (1..a.len()).rev() {
        for side in 0..2 {
            let excess = (a[place][side] + HALF) >> DIGIT_BITS;
            a[place][side] -= excess << DIGIT_BITS;
            a[place - 1][side] += excess;
        }
    }
}

/// Adds as many digits of `b` as `a` has, exactly.
#[inline(always)]
pub fn add(a: &mut [Digit], b: &[Digit]) {
    add_without_carry(a, b);
    carry(a);
}

/// The same, but [`carry`] has to follow, after at most [`MAX_UNCARRIED`] such sums.
#[inline(always)]
pub fn add_without_carry(a: &mut [Digit], b: &[Digit]) {
    for (a, b) in a.iter_mut().zip(b) {
        *a = [a[0] + b[0], a[1] + b[1]];
    }
}

/// Multiplies by as many digits of `b` as `a` has, to less than 1.5 units for each digit. The digits of `a`
/// may be twice as large as usual.
///
/// In each part, the first column that is left out has 2·(L − 1) terms of at most half a unit. The later
/// ones add less than 2^-40, and the rounding half a unit.
#[inline(always)]
pub fn multiply(a: &mut [Digit], b: &[Digit]) {
    let (length, mut re, mut im) = (a.len(), 0i128, 0i128);
    let times = |x: i64, y: i64| i128::from(x) * i128::from(y);
    for column in (0..length).rev() {
        for (x, y) in a[..=column].iter().zip(b[..=column].iter().rev()) {
            re += times(x[0], y[0]) - times(x[1], y[1]);
            im += times(x[0], y[1]) + times(x[1], y[0]);
        }
        let mut digit = [0; 2];
        ((digit[0], re), (digit[1], im)) = (split(re), split(im));
        if column + 1 < length {
            a[column + 1] = digit;
        }
    }
    a[0] = [re as i64, im as i64];
}

/// Replaces a and b by a + b, exactly, and (a − b)·`turn`, with the error of [`multiply`].
#[inline(always)]
pub fn butterfly(a: &mut [Digit], b: &mut [Digit], turn: &[Digit]) {
    for (a, b) in a.iter_mut().zip(&mut *b) {
        (*a, *b) = ([a[0] + b[0], a[1] + b[1]], [a[0] - b[0], a[1] - b[1]]);
    }
    carry(a);
    multiply(b, turn);
}

/// Multiplies by `factor`/2^58, which is at most 4 in size, to 0.71 units.
#[inline(always)]
#[expect(clippy::needless_range_loop, reason = "`side` is an index into each digit")]
pub fn scale(a: &mut [Digit], factor: i64) {
    let length = a.len();
    for side in 0..2 {
        let mut column = 0i128;
        for place in (0..length).rev() {
            let digit;
            (digit, column) = split(column + i128::from(a[place][side]) * i128::from(factor));
            if place + 1 < length {
                a[place + 1][side] = digit;
            }
        }
        a[0][side] = column as i64;
    }
}

/// Divides a number below 1/2 by two to that `power`, to 1.5 units.
#[inline(always)]
pub fn shift_down(a: &mut [Digit], power: u64) {
    let places = (power / u64::from(DIGIT_BITS)).min(a.len() as u64) as usize;
    for place in (0..a.len()).rev() {
        a[place] = if place < places { [0; 2] } else { a[place - places] };
    }
    scale(a, 1 << (u64::from(DIGIT_BITS) - power % u64::from(DIGIT_BITS)));
}

/// Sets `a` to z·2^`shift`, to 1.42 units.
///
/// # Panics
/// Unless both parts of that are finite, and below 2 in size.
pub fn set(a: &mut [Digit], z: &Complex<BigFloat>, shift: i64) {
    let bits = i64::from(DIGIT_BITS) * a.len() as i64;
    for (side, part) in [&z.re, &z.im].into_iter().enumerate() {
        let (mantissa, exponent) = part.to_parts().expect("the number is finite");
        let ((sign, size), up) = (mantissa.into_parts(), exponent + shift + bits);
        let size = if up < 0 { size >> -up } else { size << up };
        assert!(size.bits() <= bits as u64 + 1);
        let (mut words, mut pending, mut filled) = (size.iter_u64_digits(), 0u128, 0);
        for place in (0..a.len()).rev() {
            let width = DIGIT_BITS + u32::from(place == 0);
            if filled < width {
                pending |= u128::from(words.next().unwrap_or(0)) << filled;
                filled += u64::BITS;
            }
            let digit = (pending & ((1 << width) - 1)) as i64;
            a[place][side] = if sign == Sign::Minus { -digit } else { digit };
            (pending, filled) = (pending >> width, filled - width);
        }
    }
    carry(a);
}

/// The number exactly.
pub fn to_big(a: &[Digit]) -> Complex<BigFloat> {
    let bits = DIGIT_BITS * a.len() as u32;
    let part = |side: usize| {
        let integer = a.iter().fold(BigInt::ZERO, |sum, digit| (sum << DIGIT_BITS) + digit[side]);
        BigFloat::from_parts(integer, -i64::from(bits), bits + 8)
    };
    Complex::new(part(0), part(1))
}

/// The number with each part rounded to 53 bits, to a relative 2^-53 + 2^-110.
#[inline]
pub fn to_wide(a: &[Digit]) -> Complex<Wide> {
    let part = |side: usize| {
        let Some(first) = a.iter().position(|digit| digit[side] != 0) else { return 0.0.into() };
        let digit = |place: usize| i128::from(a.get(first + place).map_or(0, |digit| digit[side]));
        let two = (digit(0) << DIGIT_BITS) + digit(1);
        let extra = (two.unsigned_abs().leading_zeros() - 2).min(DIGIT_BITS);
        // This integer has at least 114 bits, and is within 2 of the exact multiple.
        let leading = (two << extra) + (digit(2) >> (DIGIT_BITS - extra));
        Wide::new(leading as f64, -i64::from(extra)) * unit(first + 2)
    };
    Complex::new(part(0), part(1))
}

/// Evaluates the `$body` with a `$length` that the compiler knows if it is small, so that loops are unrolled.
macro_rules! with_known_length {
    ($length:ident, $body:expr) => {
        $crate::arithmetic::fixed::with_known_length!($length, $body, 1 2 3 4 5 6)
    };
    ($length:ident, $body:expr, $($known:literal)+) => {
        match $length {
            $($known => {
                let $length: usize = $known;
                $body
            })+
            _ => $body,
        }
    };
}
pub(crate) use with_known_length;
