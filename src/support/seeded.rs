//! Random numbers that a seed fixes for ever.

/// Number `index` of the SplitMix64 sequence, in [0, 1). It is written out here because a seed has
/// to give the same numbers in every release.
pub fn uniform(seed: u64, index: u64) -> f64 {
    let mut x = seed.wrapping_add((index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    ((x ^ x >> 31) >> 11) as f64 / (1u64 << 53) as f64
}
