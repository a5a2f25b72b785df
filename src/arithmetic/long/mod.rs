//! Exact arithmetic on long integers, in nearly linear time and with checkpoints.
//!
//! An operation of `num_bigint` on millions of bits takes seconds, and cannot be stopped. So it gets the short
//! operands, and long ones are split or transformed here.

mod field;
#[cfg(test)]
mod tests;
mod transform;

pub use field::Field;
pub use transform::Transform;

use super::checkpoint;
use num_bigint::{BigInt, BigUint};
use num_complex::Complex;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// From so many bits in both factors, transforms are faster.
const LONG_FACTOR: u64 = 3 << 16;
/// From so many bits in a dividend, Newton's method is faster.
const LONG_DIVIDEND: u64 = 1 << 21;
/// Up to so many bits in the longer operand, any operation takes milliseconds.
const PIECE: u64 = 1 << 19;
/// The bits that an approximation has beyond those that it needs.
const GUARD: u64 = 32;
/// The nanoseconds that [`common_factor`] may take.
const COMMON_FACTOR_WORK: u64 = 1 << 25;

/// About the nanoseconds of a product of integers with so many bits.
pub fn product_work(a: u64, b: u64) -> u64 {
    let (short, long) = (a.min(b) / 64 + 1, a.max(b) / 64 + 1);
    20 + long.saturating_mul(short.min(6 * short.isqrt()).min(400))
}

pub fn product(a: &BigInt, b: &BigInt) -> BigInt {
    let (short, long) = if a.bits() < b.bits() { (a, b) } else { (b, a) };
    if short.bits() > 4096 && long.bits() > PIECE.max(4 * short.bits()) {
        let half = long.bits() / 2;
        let (high, low) = split(long, half);
        return (product(short, &high) << half) + product(short, &low);
    }
    if short.bits() < LONG_FACTOR {
        checkpoint(product_work(a.bits(), b.bits()));
        return a * b;
    }
    BigInt::from_biguint(a.sign() * b.sign(), transformed_product(a, b))
}

pub fn complex_product(a: &Complex<BigInt>, b: &Complex<BigInt>) -> Complex<BigInt> {
    let re = product(&a.re, &b.re);
    if a.im.is_zero() && b.im.is_zero() {
        return re.into();
    }
    Complex::new(re - product(&a.im, &b.im), product(&a.re, &b.im) + product(&a.im, &b.re))
}

/// The quotient by 2^`bits`, rounded down, and the remainder.
fn split(a: &BigInt, bits: u64) -> (BigInt, BigInt) {
    (a >> bits, a & ((BigInt::one() << bits) - 1))
}

/// |ab|. Each column of the product is below 2^160, so its residues modulo three primes determine it.
fn transformed_product(a: &BigInt, b: &BigInt) -> BigUint {
    let length = a.iter_u64_digits().len() + b.iter_u64_digits().len();
    let [r, q, p] = Field::FIRST;
    let [x, y, z] = [p, q, r].map(|field| {
        let limbs = |a: &BigInt| a.iter_u64_digits().map(|limb| field.element(limb)).collect();
        let [a, b]: [Vec<_>; 2] = [a, b].map(limbs);
        Transform::new(field, length).product(&a, &b).into_iter().map(move |x| field.word(x))
    });
    let [p_in_q, p_in_r, q_in_r] =
        [(q, p), (r, p), (r, q)].map(|(field, other)| field.inverse(field.element(other.prime)));
    let (mut digits, mut carry) = (Vec::with_capacity(2 * length), 0u128);
    for ((x, y), z) in x.zip(y).zip(z).take(length) {
        // The column is x + p·(y + q·z) with these digits (Garner). A word times an element is a word.
        let y = q.times(q.minus(y, x), p_in_q);
        let z = r.times(r.minus(r.times(r.minus(z, x), p_in_r), y), q_in_r);
        let upper = u128::from(y) + u128::from(q.prime) * u128::from(z);
        let low = carry + u128::from(x) + u128::from(p.prime) * u128::from(upper as u64);
        carry = (low >> 64) + u128::from(p.prime) * (upper >> 64);
        digits.extend([low as u32, (low >> 32) as u32]);
    }
    BigUint::new(digits)
}

/// The quotient, rounded down, and the remainder. The divisor must be positive.
pub fn divide(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    let places = a.bits().saturating_sub(b.bits());
    if b.bits() <= 4096 || a.bits() <= LONG_DIVIDEND {
        checkpoint(2 * product_work(places, b.bits()));
        return a.div_mod_floor(b);
    }
    if places > b.bits() + 2 * GUARD {
        let (high, low) = split(a, places / 2);
        let (upper, rest) = divide(&high, b);
        let (lower, rest) = divide(&((rest << (places / 2)) + low), b);
        return ((upper << (places / 2)) + lower, rest);
    }
    divide_by_reciprocal(a, b)
}

/// The same for a divisor of more than `GUARD` bits.
fn divide_by_reciprocal(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    let places = a.bits().saturating_sub(b.bits());
    let inverse = reciprocal(b, places + GUARD);
    let mut quotient = product(&(a >> (b.bits() - GUARD)), &inverse) >> (places + 2 * GUARD);
    // The estimate is off by at most 1. The result does not rely on that.
    let mut rest = a - product(&quotient, b);
    while rest.is_negative() || rest >= *b {
        let step = if rest.is_negative() { -1 } else { 1 };
        (quotient, rest) = (quotient + step, rest - b * step);
    }
    (quotient, rest)
}

/// 2^(n + `bits`)/b to a few units, for a positive b of n bits. A step of Newton's method doubles the bits.
fn reciprocal(b: &BigInt, bits: u64) -> BigInt {
    let length = bits + GUARD;
    let b = if b.bits() > length { b >> (b.bits() - length) } else { b << (length - b.bits()) };
    if bits <= 4096 {
        return (BigInt::one() << (length + bits)) / b;
    }
    let half = bits / 2 + GUARD;
    let rough = reciprocal(&b, half);
    let miss = (BigInt::one() << (length + half)) - product(&b, &rough);
    (&rough << (bits - half)) + (product(&rough, &(miss >> half)) >> (half + GUARD))
}

/// The square root, rounded down, and what its square lacks. The number must not be negative.
pub fn square_root(a: &BigInt) -> (BigInt, BigInt) {
    if a.bits() <= 1024 {
        let root = a.sqrt();
        let rest = a - &root * &root;
        return (root, rest);
    }
    // One step of Newton's method from the root of the upper half, which is never too small (Zimmermann).
    let quarter = a.bits() / 4 - 1;
    let (high, low) = split(a, 2 * quarter);
    let ((root, rest), (middle, low)) = (square_root(&high), split(&low, quarter));
    let (step, rest) = divide(&((rest << quarter) + middle), &(&root << 1));
    let mut rest = (rest << quarter) + low - product(&step, &step);
    let mut root = (root << quarter) + step;
    while rest.is_negative() {
        root -= 1;
        rest += (&root << 1) + 1;
    }
    (root, rest)
}

/// The power by repeated squaring, for an exponent of at least 1.
pub fn raised<V: Clone, E>(
    base: &V,
    exponent: u64,
    times: impl Fn(&V, &V) -> Result<V, E>,
) -> Result<V, E> {
    (0..exponent.ilog2()).rev().try_fold(base.clone(), |power, bit| {
        let square = times(&power, &power)?;
        if exponent >> bit & 1 == 1 { times(&square, base) } else { Ok(square) }
    })
}

/// Ten to the power `tens`, or 1 if that is negative.
pub fn ten_to(tens: i64) -> BigInt {
    if tens < 20 {
        return 10u64.pow(tens.max(0) as u32).into();
    }
    let root = ten_to(tens / 2);
    product(&root, &root) * if tens % 2 == 1 { 10u8 } else { 1 }
}

/// The decimal digits of a number that is not negative.
pub fn decimal(a: &BigInt) -> String {
    if a.bits() <= PIECE {
        checkpoint(4 * product_work(a.bits(), a.bits()));
        return a.to_string();
    }
    let places = a.bits() as usize * 3 / 20;
    let (high, low) = divide(a, &ten_to(places as i64));
    let low = decimal(&low);
    decimal(&high) + &"0".repeat(places - low.len()) + &low
}

/// The greatest common divisor, by Euclid's algorithm. That is quadratic, so `spend` may refuse a further step.
pub fn gcd<E>(
    a: &BigInt,
    b: &BigInt,
    mut spend: impl FnMut(u64) -> Result<(), E>,
) -> Result<BigInt, E> {
    let (mut a, mut b, mut work) = (a.abs(), b.abs(), 0);
    while !b.is_zero() {
        if a.bits().max(b.bits()) <= 64 {
            return Ok(a.gcd(&b));
        }
        spend(work)?;
        let (quotient, rest) = divide(&a, &b);
        work = 4 * product_work(quotient.bits(), b.bits());
        (a, b) = (b, rest);
    }
    Ok(a)
}

/// A common divisor, which is the greatest unless that takes long. Its nanoseconds are added to `work`.
pub fn common_factor(a: &BigInt, b: &BigInt, work: &mut u64) -> BigInt {
    let most = *work + COMMON_FACTOR_WORK;
    let spend = |more| {
        *work += more;
        if *work <= most { Ok(()) } else { Err(()) }
    };
    gcd(a, b, spend).unwrap_or_else(|()| BigInt::one())
}
