//! Exact sums, differences and shifts of integers that are given as limbs.

/// Applies `step`, which adds or subtracts, along two slices of one length. Returns the last carry.
#[inline(always)]
fn chain(
    target: &mut [u64],
    other: &[u64],
    mut carry: bool,
    step: impl Fn(u64, u64) -> (u64, bool),
) -> bool {
    debug_assert_eq!(target.len(), other.len());
    let mut run = |target: &mut [u64], other: &[u64]| {
        for (limb, &other) in target.iter_mut().zip(other) {
            let (partial, first) = step(other, *limb);
            let (total, second) = step(partial, carry.into());
            (*limb, carry) = (total, first | second);
        }
    };
    // Within a block of fixed length the carry stays in the processor's flag.
    let ((blocks, rest), (other_blocks, other_rest)) =
        (target.as_chunks_mut::<8>(), other.as_chunks::<8>());
    for (block, other) in blocks.iter_mut().zip(other_blocks) {
        run(block, other);
    }
    run(rest, other_rest);
    carry
}

/// Adds `other`, which has the same length, and returns the carry.
#[inline(always)]
pub fn add(target: &mut [u64], other: &[u64]) -> bool {
    chain(target, other, false, u64::overflowing_add)
}

/// Replaces `target` by `minuend` − `target`, with the highest limbs aligned. `minuend` may be the
/// shorter, and must not be the smaller.
#[inline(always)]
pub fn subtract_from(target: &mut [u64], minuend: &[u64]) {
    let (low, high) = target.split_at_mut(target.len() - minuend.len());
    let mut borrow = false;
    for limb in low {
        (*limb, borrow) = (limb.wrapping_neg().wrapping_sub(borrow.into()), borrow | (*limb != 0));
    }
    let borrow = chain(high, minuend, borrow, u64::overflowing_sub);
    debug_assert!(!borrow);
}

/// Writes `source`·2^(64 − `shift`) to `target`, which is one limb longer. `shift` is below 64.
#[inline(always)]
pub fn write_shifted_down(target: &mut [u64], source: &[u64], shift: u32) {
    debug_assert!(shift < 64 && target.len() == source.len() + 1);
    // Two shifts, because one by 64 is not allowed.
    let spill = |limb: u64| limb << 1 << (63 - shift);
    let last = source.len() - 1;
    target[0] = spill(source[0]);
    for ((limb, &low), &high) in target[1..].iter_mut().zip(source).zip(&source[1..]) {
        *limb = low >> shift | spill(high);
    }
    target[last + 1] = source[last] >> shift;
}

/// Shifts up by less than a limb. The highest bits of `below` come in at the low end.
#[inline(always)]
pub fn shift_up(limbs: &mut [u64], shift: u32, mut below: u64) {
    debug_assert!(shift < 64);
    for limb in limbs {
        (*limb, below) = (*limb << shift | below >> 1 >> (63 - shift), *limb);
    }
}
