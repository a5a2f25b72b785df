//! The degree of a formula as an integer of any length.

use super::Program;
use super::shape::PRIME;
use crate::arithmetic::{Algebra, Residue, RoundedConstant, WithConstants, checkpoint};
use num_bigint::BigInt;
use num_complex::Complex64;
use std::cmp::Ordering;
use std::sync::Arc;

/// A polynomial has no term above `degree`, and that one has this residue. The constant 0 has no degree.
#[derive(Clone)]
struct Leading {
    degree: Option<BigInt>,
    coefficient: Residue,
}

impl Algebra for Leading {
    fn lift(&self, value: Complex64) -> Self {
        let degree = (value != Complex64::ZERO).then_some(BigInt::ZERO);
        Self { degree, coefficient: self.coefficient.lift(value) }
    }

    fn negated(&self) -> Self {
        Self { degree: self.degree.clone(), coefficient: self.coefficient.negated() }
    }

    fn doubled(&self) -> Self {
        self.plus(self)
    }

    fn plus(&self, other: &Self) -> Self {
        match self.degree.cmp(&other.degree) {
            Ordering::Less => other.clone(),
            Ordering::Greater => self.clone(),
            Ordering::Equal => {
                Self { coefficient: self.coefficient.plus(&other.coefficient), ..self.clone() }
            }
        }
    }

    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        let degree = self.degree.as_ref().zip(factor.degree.as_ref()).map(|(a, b)| a + b);
        checkpoint(degree.as_ref().map_or(0, BigInt::bits) / 32);
        let zero = self.coefficient.lift(Complex64::ZERO);
        Self { degree, coefficient: self.coefficient.times_plus(&factor.coefficient, &zero) }
            .plus(addend)
    }
}

impl WithConstants for Leading {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        Self { degree: Some(BigInt::ZERO), coefficient: self.coefficient.lift_exact(constant) }
    }
}

impl Program {
    /// The degree, if the leading term is proved to be there.
    pub(in crate::enclosure) fn huge_degree(&self) -> Option<BigInt> {
        let z = Leading { degree: Some(1.into()), coefficient: Residue::new([1, 0, PRIME]) };
        let Leading { degree, coefficient } = self.value_at(z);
        degree.filter(|_| coefficient.proves_non_zero())
    }
}
