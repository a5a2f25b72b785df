//! The one place where a `BigFloat` is rounded.
//!
//! A tie goes away from zero, so the first bit that is dropped decides alone. A caller therefore
//! needs only the leading bits of its exact result: one more than are kept.

use super::limb_sum::shift_up;
use super::limbs::Limbs;

/// The highest bit of a limb.
pub const TOP_BIT: u64 = 1 << 63;

/// Rounds `integer` to `bits` significant bits, and spoils it. Returns the number of bits in the
/// rounded integer, and its limbs shifted up until the highest bit is set, less any low zero limbs.
#[inline(always)]
pub fn round(integer: &mut [u64], bits: u32) -> (i64, Limbs) {
    let Some(last) = integer.iter().rposition(|&limb| limb != 0) else { return (0, Limbs::EMPTY) };
    let zeros = integer[last].leading_zeros();
    let length = 64 * (last as i64 + 1) - i64::from(zeros);

    // The lowest of so many limbs holds the first bit that is dropped.
    let needed = bits as usize / 64 + 1;
    let (dropped, kept) = integer[..=last].split_at_mut((last + 1).saturating_sub(needed));
    if zeros > 0 {
        shift_up(kept, zeros, dropped.last().copied().unwrap_or(0));
    }
    if kept.len() == needed {
        let half = TOP_BIT >> (bits % 64);
        if add_limb(kept, half) {
            return (length + 1, Limbs::new(&[TOP_BIT]));
        }
        kept[0] &= !(half | (half - 1));
    }
    let low_zeros = kept.iter().take_while(|&&limb| limb == 0).count();
    (length, Limbs::new(&kept[low_zeros..]))
}

/// Adds at the lowest limb, and returns the carry out of the highest.
#[inline(always)]
fn add_limb(limbs: &mut [u64], mut addend: u64) -> bool {
    for (index, limb) in limbs.iter_mut().enumerate() {
        let (sum, carry) = limb.overflowing_add(addend);
        (*limb, addend) = (sum, carry.into());
        // The first carry is a coin toss, on which a branch would be mispredicted.
        if index > 0 && !carry {
            break;
        }
    }
    addend != 0
}
