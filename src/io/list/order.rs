//! Which end of a list has the constant term.

/// The order of a list of coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// The constant term is first.
    Ascending,
    /// The leading coefficient is first.
    Descending,
}
