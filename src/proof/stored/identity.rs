//! A name that only one polynomial has.
//!
//! The operations of a formula are run on hashes. Each value is the SHA-256 hash of its operation and of the
//! hashes of its operands, and each constant is hashed with all its digits and its whole tree. No two of these
//! descriptions are the same bytes. So equal names mean equal expressions, unless SHA-256 has a collision. The
//! converse does not hold: one polynomial has another name if it is written in another way.

use crate::arithmetic::{Algebra, Expression, RoundedConstant, WithConstants, checkpoint};
use crate::enclosure::Problem;
use crate::support::Halt;
use num_complex::Complex64;
use sha2::{Digest, Sha256};
use std::fmt;
use std::sync::Arc;

/// Starts the text of an identity.
const PREFIX: &str = "sha256:";
/// About the nanoseconds that hashing takes for each byte.
const BYTE_WORK: u64 = 4;

/// The hash of an expression.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Identity([u8; 32]);

impl Identity {
    /// That of the problem's formula. An evaluator of the user's has none, since its code cannot be seen.
    pub fn of(problem: &Problem) -> Result<Option<Self>, Halt> {
        let hash = || problem.program().map(|it| it.value_at(Self::node("variable", &[])));
        problem.meter.interruptible(|| Ok(hash()))
    }

    /// Whether a text stands for an identity, as `Display` writes it.
    pub fn is_text(text: &str) -> bool {
        text.starts_with(PREFIX)
    }

    /// Each part follows its length, so the bytes can be read in only one way.
    fn node(operation: &str, operands: &[&[u8]]) -> Self {
        let mut hasher = Sha256::new();
        for part in [operation.as_bytes()].iter().chain(operands) {
            checkpoint(BYTE_WORK * (8 + part.len() as u64));
            hasher.update((part.len() as u64).to_le_bytes());
            hasher.update(part);
        }
        Self(hasher.finalize().into())
    }

    fn of_constant(constant: &Expression) -> Self {
        let of = |operand: &Expression| Self::of_constant(operand).0;
        match constant {
            Expression::Rational(value) => {
                let (numerator, twos, denominator) = value.parts();
                let [re, im, denominator] =
                    [&numerator.re, &numerator.im, denominator].map(|it| it.to_signed_bytes_le());
                Self::node("rational", &[&re, &im, &twos.to_le_bytes(), &denominator])
            }
            Expression::Pi => Self::node("pi", &[]),
            Expression::SquareRoot(a) => Self::node("square root", &[&of(a)]),
            Expression::Reciprocal(a) => Self::node("reciprocal", &[&of(a)]),
            Expression::Function(function, a) => Self::node(function.name(), &[&of(a)]),
            Expression::Sum(a, b) => Self::node("sum", &[&of(a), &of(b)]),
            Expression::Product(a, b) => Self::node("product", &[&of(a), &of(b)]),
        }
    }
}

impl Algebra for Identity {
    fn lift(&self, value: Complex64) -> Self {
        Self::node("float", &[&value.re.to_le_bytes(), &value.im.to_le_bytes()])
    }

    fn negated(&self) -> Self {
        Self::node("negative", &[&self.0])
    }

    fn doubled(&self) -> Self {
        self.plus(self)
    }

    fn plus(&self, other: &Self) -> Self {
        Self::node("sum", &[&self.0, &other.0])
    }

    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        Self::node("product plus", &[&self.0, &factor.0, &addend.0])
    }
}

impl WithConstants for Identity {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        Self::of_constant(&constant.expression)
    }
}

impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(PREFIX)?;
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}
