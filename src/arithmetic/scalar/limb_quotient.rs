//! Long division of limbs: Algorithm D in Knuth's *Seminumerical Algorithms*, section 4.3.1.
//!
//! In both routines the highest bit of the divisor must be set, and that of the dividend clear.
//! The quotient, rounded down, replaces all but the lowest `divisor.len()` limbs of the dividend.

use super::limb_sum::add;

/// Divides exactly.
#[inline(always)]
pub fn divide(dividend: &mut [u64], divisor: &[u64]) {
    for place in (0..dividend.len() - divisor.len()).rev() {
        step(&mut dividend[place..=place + divisor.len()], divisor);
    }
}

/// Divides in about half the time, or returns `false` and leaves nonsense. The divisor must have
/// two limbs or more.
///
/// With B = 2^64, let the divisor d have k limbs and the quotient q have n. The step for limb j of q
/// uses only the highest j + 2 limbs of d, so it takes less than B^(k−1) too little from the
/// dividend. What is left is some r < d, and the true remainder is between r − n·B^(k−1) and r.
/// So q is right if the highest limb of r is at least n.
#[inline(always)]
pub fn try_divide_short(dividend: &mut [u64], divisor: &[u64]) -> bool {
    let (length, places) = (divisor.len(), dividend.len() - divisor.len());
    for place in (0..places).rev() {
        // What is left may equal the shortened divisor, and then the next limb would overflow.
        if dividend[place + length] >= divisor[length - 1] {
            return false;
        }
        let skipped = length.saturating_sub(place + 2);
        step(&mut dividend[place + skipped..=place + length], &divisor[skipped..]);
    }
    dividend[length - 1] >= places as u64
}

/// Divides `window`, which is one limb longer than the divisor and below 2^64 times it. The
/// quotient replaces the highest limb, and the remainder the others.
#[inline(always)]
fn step(window: &mut [u64], divisor: &[u64]) {
    let (highest, rest) = window.split_last_mut().expect("a window has limbs");
    let mut quotient = estimate(*highest, rest, divisor);
    let (mut excess, mut is_negative) =
        highest.overflowing_sub(subtract_multiple(rest, divisor, quotient));
    while is_negative {
        let (sum, wraps) = excess.overflowing_add(add(rest, divisor).into());
        (quotient, excess, is_negative) = (quotient - 1, sum, !wraps);
    }
    debug_assert_eq!(excess, 0);
    *highest = quotient;
}

/// A limb of the quotient that is never too small, at most 2 too large, and nearly always right.
#[inline(always)]
fn estimate(highest: u64, rest: &[u64], divisor: &[u64]) -> u64 {
    let leading = |limbs: &[u64]| match *limbs {
        [.., second, first] => (first, second),
        _ => (limbs[0], 0),
    };
    let ((r1, r0), (d1, d0)) = (leading(rest), leading(divisor));
    if highest >= d1 {
        return u64::MAX;
    }
    let join = |high: u64, low: u64| u128::from(high) << 64 | u128::from(low);
    let quotient = (join(highest, r1) / u128::from(d1)) as u64;
    let remainder = r1.wrapping_sub(quotient.wrapping_mul(d1));
    // By how much `quotient` times (d1, d0) exceeds the three highest limbs of the window.
    let excess = (u128::from(quotient) * u128::from(d0)).saturating_sub(join(remainder, r0));
    quotient - u64::from(excess > 0) - u64::from(excess > join(d1, d0))
}

/// Subtracts `factor` times `other`, which has the same length, and returns the limb to borrow.
#[inline(always)]
fn subtract_multiple(target: &mut [u64], other: &[u64], factor: u64) -> u64 {
    let mut borrow = 0;
    let mut run = |target: &mut [u64], other: &[u64]| {
        for (limb, &other) in target.iter_mut().zip(other) {
            let product = u128::from(other) * u128::from(factor);
            // The borrow comes in last, so that little waits for the limb before.
            let (partial, first) = limb.overflowing_sub(product as u64);
            let high = (product >> 64) as u64 + u64::from(first);
            let (total, second) = partial.overflowing_sub(borrow);
            (*limb, borrow) = (total, high + u64::from(second));
        }
    };
    // The compiler unrolls a block of fixed length, but not the whole loop.
    let ((blocks, rest), (other_blocks, other_rest)) =
        (target.as_chunks_mut::<4>(), other.as_chunks::<4>());
    for (block, other) in blocks.iter_mut().zip(other_blocks) {
        run(block, other);
    }
    run(rest, other_rest);
    borrow
}
