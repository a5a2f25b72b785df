//! Taylor coefficients in a unit of length that keeps them in range.

use crate::arithmetic::{Ball, Scalar, Wide};

/// Balls that hold p⁽ʲ⁾/j! times u^j, where the unit u is 2^`log_unit`.
///
/// Among close roots the coefficients grow by the inverse of their distance with each order, and soon overflow.
pub struct TaylorTerms<T: Scalar> {
    pub terms: Vec<Ball<T>>,
    pub log_unit: i32,
}

impl<T: Scalar> From<Vec<Ball<T>>> for TaylorTerms<T> {
    fn from(terms: Vec<Ball<T>>) -> Self {
        Self { terms, log_unit: 0 }
    }
}

impl<T: Scalar> TaylorTerms<T> {
    /// A `size` of the term of that order, without its unit. This is exact.
    pub fn unscaled(&self, order: usize, size: T::Size) -> Wide {
        Into::<Wide>::into(size) * Wide::new(1.0, -i64::from(self.log_unit) * order as i64)
    }

    /// A bound from above on the modulus of each coefficient.
    pub fn moduli_above(&self) -> impl ExactSizeIterator<Item = Wide> {
        self.terms.iter().enumerate().map(|(j, term)| self.unscaled(j, term.modulus_above()))
    }

    /// If some terms have overflowed, the unit that brings the last one before them to about 1.
    pub(super) fn smaller_log_unit(&self) -> Option<i32> {
        let last = self.moduli_above().position(|size| !size.is_finite())?.checked_sub(1)?;
        let growth = self.moduli_above().nth(last)?.log2() / last as f64;
        (1.0..1000.0).contains(&growth).then_some(-growth as i32)
    }
}
