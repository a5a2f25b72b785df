//! A polynomial that was read, in the form that suits it.

use crate::enclosure::Polynomial;
use crate::family::Family;

/// A polynomial that was read. A [`Solver`](crate::Solver) takes what either variant holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(
    clippy::large_enum_variant,
    reason = "there is one for each input, and a solver takes no box"
)]
pub enum Definition {
    /// Exact rational coefficients.
    Coefficients(Polynomial),
    /// A formula, because it has square roots or π, or is much shorter than its coefficients.
    Formula(Family),
}

impl Definition {
    /// The degree, as [`Polynomial::degree`] or [`Family::degree`] gives it.
    pub fn degree(&self) -> u64 {
        match self {
            Self::Coefficients(polynomial) => polynomial.degree(),
            Self::Formula(family) => family.degree(),
        }
    }
}
