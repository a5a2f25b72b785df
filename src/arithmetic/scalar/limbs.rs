//! Where the limbs of a `BigFloat` are kept. A limb is a digit in base 2^64, and the lowest is first.

use num_bigint::BigUint;
use std::ops::Deref;

/// So many limbs need no allocation. Up to here, one would take about as long as a sum.
const INLINE: usize = 8;
/// Scratch space of these lengths is on the stack. There are two, because all of it must be zeroed.
const SHORT_SCRATCH: usize = 20;
const LONG_SCRATCH: usize = 80;

/// A sequence of limbs that does not change.
#[derive(Clone)]
pub enum Limbs {
    Inline { length: u32, limbs: [u64; INLINE] },
    Heap(Box<[u64]>),
}

impl Limbs {
    pub const EMPTY: Self = Self::Inline { length: 0, limbs: [0; INLINE] };

    #[inline(always)]
    pub fn new(limbs: &[u64]) -> Self {
        if limbs.len() > INLINE {
            return Self::Heap(limbs.into());
        }
        let padded = std::array::from_fn(|index| limbs.get(index).copied().unwrap_or(0));
        Self::Inline { length: limbs.len() as u32, limbs: padded }
    }
}

impl Deref for Limbs {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        match self {
            Self::Inline { length, limbs } => &limbs[..*length as usize],
            Self::Heap(limbs) => limbs,
        }
    }
}

/// Runs `work` on `length` limbs that are all zero.
#[inline(always)]
pub fn with_scratch<T>(length: usize, work: impl FnOnce(&mut [u64]) -> T) -> T {
    let (mut short, mut long, mut heap);
    work(if length <= SHORT_SCRATCH {
        short = [0; SHORT_SCRATCH];
        &mut short[..length]
    } else if length <= LONG_SCRATCH {
        long = [0; LONG_SCRATCH];
        &mut long[..length]
    } else {
        heap = vec![0; length];
        &mut heap
    })
}

/// The integer with these limbs.
pub fn to_integer(limbs: &[u64]) -> BigUint {
    match *limbs {
        [low] => low.into(),
        [low, high] => (u128::from(high) << 64 | u128::from(low)).into(),
        _ => BigUint::new(
            limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect(),
        ),
    }
}
