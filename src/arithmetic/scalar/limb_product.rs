//! The leading limbs of a product, column by column (Comba's method).

/// Writes the highest limbs of a·b to `product`, but leaves out the columns below them.
///
/// With room for all `a.len() + b.len()` limbs it is exact. Otherwise it is short by less than
/// s·2^64 units of its lowest limb, where s is the length of the shorter factor: a column has at
/// most s terms, and Σ s·(2^64 − 1)²·2^(−64j) over j ≥ 1 is s·(2^64 − 1).
#[inline(always)]
pub fn multiply_high(product: &mut [u64], a: &[u64], b: &[u64]) {
    let first = a.len() + b.len() - product.len();
    let (highest, columns) = product.split_last_mut().expect("a product has limbs");
    let mut sum = 0u128;
    for (column, limb) in (first..).zip(columns) {
        let (start, end) = ((column + 1).saturating_sub(b.len()), a.len().min(column + 1));
        let (a, b) = (&a[start..end], &b[column + 1 - end..column + 1 - start]);
        let mut overflows = 0u64;
        let mut run = |a: &[u64], b: &[u64]| {
            for (&x, &y) in a.iter().zip(b.iter().rev()) {
                let (total, carry) = sum.overflowing_add(u128::from(x) * u128::from(y));
                (sum, overflows) = (total, overflows + u64::from(carry));
            }
        };
        // The compiler unrolls a block of fixed length, but not the whole loop.
        let ((a_blocks, a_rest), (b_rest, b_blocks)) = (a.as_chunks::<4>(), b.as_rchunks::<4>());
        for (a, b) in a_blocks.iter().zip(b_blocks.iter().rev()) {
            run(a, b);
        }
        run(a_rest, b_rest);
        (*limb, sum) = (sum as u64, sum >> 64 | u128::from(overflows) << 64);
    }
    *highest = sum as u64;
}

/// Whether a result of `multiply_high` is sure to agree with the exact product, from the two
/// highest bits of its second limb upwards. `shorter` is the length of the shorter factor.
#[inline(always)]
pub fn is_settled(product: &[u64], shorter: usize) -> bool {
    const LOW_BITS: u64 = u64::MAX >> 2;
    (product[1] & LOW_BITS) + shorter as u64 <= LOW_BITS
}
