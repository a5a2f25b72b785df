//! The integers modulo a prime k·2^32 + 1 below 2^62. Such a field has transforms of any length that fits in memory.

use crate::arithmetic::checkpoint;
use num_bigint::{BigInt, Sign};

/// A prime field. An *element* is a `u64` below the prime, and x stands for x/2^64 (Montgomery's form).
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub prime: u64,
    /// The element that stands for 2^64.
    radix: u64,
    /// A root of unity of order 2^32.
    root: u64,
}

impl Field {
    /// The three largest fields, in descending order.
    pub const FIRST: [Self; 3] = {
        let first = Self::below(1 << 30);
        let second = Self::below(first.prime >> 32);
        [first, second, Self::below(second.prime >> 32)]
    };

    /// Millions of fields, from 2^62 down to 2^61.
    pub fn all() -> impl Iterator<Item = Self> {
        let later = (0..).scan(Self::FIRST[2], |last, _| {
            *last = Self::below(last.prime >> 32);
            Some(*last)
        });
        Self::FIRST.into_iter().chain(later).take_while(|field| field.prime > 1 << 61)
    }

    /// The next field with a smaller k, where k is 1 modulo 3. By Proth's theorem n = k·2^32 + 1 is a prime if
    /// 3^((n − 1)/2) is −1 modulo n. Then 3^k has the order 2^32.
    const fn below(mut k: u64) -> Self {
        loop {
            k -= 3;
            let prime = k << 32 | 1;
            let radix = (u128::MAX % prime as u128) as u64 + 1;
            let mut field = Self { prime, radix, root: 0 };
            field.root = field.power(field.element(3), k);
            if field.root_of_unity(2) == prime - field.element(1) {
                return field;
            }
        }
    }

    /// A root of unity whose order is this power of two, up to 2^32.
    pub const fn root_of_unity(self, order: u64) -> u64 {
        self.power(self.root, (1 << 32) / order)
    }

    pub const fn element(self, word: u64) -> u64 {
        self.times(word, self.radix)
    }

    /// The integer below the prime that an element stands for.
    pub fn word(self, element: u64) -> u64 {
        self.times(element, 1)
    }

    /// The element for an integer.
    pub fn residue(self, integer: &BigInt) -> u64 {
        checkpoint(10 + integer.bits() / 32);
        let append = |sum, limb| self.plus(self.times(sum, self.radix), self.element(limb));
        let size = integer.iter_u64_digits().rev().fold(0, append);
        if integer.sign() == Sign::Minus { self.minus(0, size) } else { size }
    }

    /// The product, less than twice the prime. One factor may be any word.
    #[inline(always)]
    pub(super) const fn lazy_times(self, a: u64, b: u64) -> u64 {
        // No vector unit has these products, and a loop that the compiler vectorises anyway takes twice as long.
        std::hint::black_box(());
        // Modulo 2^64 the inverse of the prime is 2 − prime, so the low words of the two products agree.
        let multiple = a.wrapping_mul(b.wrapping_mul(2u64.wrapping_sub(self.prime)));
        let excess = ((multiple as u128 * self.prime as u128) >> 64) as u64;
        ((a as u128 * b as u128) >> 64) as u64 + self.prime - excess
    }

    /// The product. One factor may be any word.
    #[inline(always)]
    pub const fn times(self, a: u64, b: u64) -> u64 {
        reduced(self.lazy_times(a, b), self.prime)
    }

    #[inline(always)]
    pub fn plus(self, a: u64, b: u64) -> u64 {
        reduced(a + b, self.prime)
    }

    #[inline(always)]
    pub fn minus(self, a: u64, b: u64) -> u64 {
        reduced(a + self.prime - b, self.prime)
    }

    pub const fn power(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = self.element(1);
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.times(power, base);
            }
            (base, exponent) = (self.times(base, base), exponent >> 1);
        }
        power
    }

    /// The inverse of an element other than 0.
    pub const fn inverse(self, a: u64) -> u64 {
        if a == self.element(1) { a } else { self.power(a, self.prime - 2) }
    }
}

/// The remainder of a number below twice the modulus.
#[inline(always)]
pub(super) const fn reduced(a: u64, modulus: u64) -> u64 {
    let less = a.wrapping_sub(modulus);
    if less < a { less } else { a }
}
