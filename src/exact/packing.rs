//! A polynomial as one long integer: its value at a power of two that keeps the coefficients apart (Kronecker).
//!
//! The `width` of a coefficient is in bits, and is rounded up to whole digits. It must exceed the bits of each part.

use crate::arithmetic::checkpoint;
use num_bigint::{BigInt, Sign};
use num_complex::Complex;
use num_traits::{One, Zero};

/// The value of the polynomial with its roots at 0 divided out.
pub fn pack(terms: &[(u64, Complex<BigInt>)], width: u64) -> Complex<BigInt> {
    let digits = width.div_ceil(32) as usize;
    let part = |of: fn(&Complex<BigInt>) -> &BigInt| {
        let [positive, negative] = [Sign::Plus, Sign::Minus].map(|sign| {
            let mut packed = Vec::new();
            for (power, a) in terms.iter().filter(|(_, a)| of(a).sign() == sign) {
                checkpoint(10 + digits as u64);
                packed.resize((power - terms[0].0) as usize * digits, 0);
                packed.extend(of(a).iter_u32_digits());
            }
            BigInt::new(sign, packed)
        });
        positive + negative
    };
    Complex::new(part(|a| &a.re), part(|a| &a.im))
}

/// The terms of the polynomial with this value, times the variable to the power `order`.
pub fn unpack(value: &Complex<BigInt>, width: u64, order: u64) -> Vec<(u64, Complex<BigInt>)> {
    let digits = width.div_ceil(32) as usize;
    let base = BigInt::one() << (32 * digits);
    let [mut re, mut im] = [&value.re, &value.im].map(|part| {
        let (sign, packed) = part.to_u32_digits();
        let (base, mut carry) = (&base, false);
        (0..=packed.len().div_ceil(digits)).map(move |place| {
            checkpoint(40 + digits as u64);
            let chunk = packed.chunks(digits).nth(place).unwrap_or(&[]);
            let size = BigInt::from_slice(Sign::Plus, chunk) + u32::from(carry);
            // The upper half of the range stands for negative coefficients, which borrowed from the next.
            carry = size.bits() >= 32 * digits as u64;
            let coefficient = if carry { size - base } else { size };
            if sign == Sign::Minus { -coefficient } else { coefficient }
        })
    });
    let coefficients = std::iter::from_fn(|| match (re.next(), im.next()) {
        (None, None) => None,
        (re, im) => Some(Complex::new(re.unwrap_or_default(), im.unwrap_or_default())),
    });
    (order..).zip(coefficients).filter(|(_, a)| !a.is_zero()).collect()
}
