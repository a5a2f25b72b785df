//! A polynomial that was read, in the form that suits it.

use crate::ask::Input;
use crate::enclosure::Polynomial;
use crate::family::Family;

/// A polynomial that was read. It converts into an [`Input`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Definition {
    /// Exact rational coefficients.
    Coefficients(Polynomial),
    /// A formula, because it has irrational constants, or is much shorter than its coefficients.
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

impl From<Definition> for Input {
    fn from(definition: Definition) -> Self {
        match definition {
            Definition::Coefficients(polynomial) => polynomial.into(),
            Definition::Formula(family) => family.into(),
        }
    }
}
