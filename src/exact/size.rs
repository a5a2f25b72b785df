//! How large an exact polynomial is, what operations on it cost, and when it is too large.

use crate::arithmetic::long::product_work;
use crate::support::{Error, Halt};

/// The most bits that one polynomial may take.
pub(super) const MAX_BITS: u64 = 1 << 30;
/// The bits that a term takes besides its digits.
pub(super) const TERM_BITS: u64 = 512;
/// The nanoseconds to make, move or add one term, besides its digits.
const TERM_WORK: u64 = 20;

/// The failure of an operation whose result would take too much memory.
pub fn too_large() -> Halt {
    Error::FormulaTooLarge.into()
}

/// `None` in place of the failure [`too_large`]. Every other halt stays one.
pub fn unless_too_large<V>(outcome: Result<V, Halt>) -> Result<Option<V>, Halt> {
    match outcome {
        Err(Halt::Failed(error)) if matches!(*error, Error::FormulaTooLarge) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// What the cost of an operation depends on.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub terms: u64,
    /// The number of powers from the lowest to the highest.
    pub span: u64,
    /// The bits of the longest integer.
    pub bits: u64,
    pub mean_bits: u64,
    /// 1 if all coefficients are real, and 2 otherwise.
    pub parts: u64,
}

/// The product, or `u64::MAX`.
pub(super) fn all_of<const N: usize>(factors: [u64; N]) -> u64 {
    factors.into_iter().fold(1, u64::saturating_mul)
}

impl Size {
    /// The work of one pass over the terms.
    pub fn pass_work(self) -> u64 {
        all_of([self.terms.saturating_add(2), self.parts, TERM_WORK + self.mean_bits / 64])
    }

    /// The work of a product, term by term.
    pub(super) fn plain_work(self, other: Self) -> u64 {
        let each = product_work(self.mean_bits, other.mean_bits);
        let merging = if self.terms.min(other.terms) > 1 { 2 * TERM_WORK } else { 0 };
        all_of([self.terms, other.terms, self.parts * other.parts, each.saturating_add(merging)])
    }

    /// The bits that hold any part of a coefficient of the product, with its sign.
    pub(super) fn width(self, other: Self) -> u64 {
        let carries = self.terms.min(other.terms).max(1).ilog2() + 3;
        self.bits.saturating_add(other.bits).saturating_add(carries.into())
    }

    /// The work of a product of the two as long integers, or `u64::MAX` if those would be too long.
    pub(super) fn packed_work(self, other: Self) -> u64 {
        let [a, b] = [self, other].map(|x| all_of([x.span, self.width(other).saturating_add(16)]));
        if a.saturating_add(b) > MAX_BITS {
            return u64::MAX;
        }
        let packing = 4 * TERM_WORK * (self.span + other.span + 4) + (a + b) / 16;
        self.parts * other.parts * (packing + product_work(a, b))
    }

    /// The work of a product.
    pub fn product_work(self, other: Self) -> u64 {
        self.plain_work(other).min(self.packed_work(other))
    }
}
