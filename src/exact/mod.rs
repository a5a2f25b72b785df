//! A trusted layer: exact polynomials, with products and greatest common divisors in nearly linear time.
//!
//! Each operation books its work on a [`Meter`](crate::support::Meter) before it is done, so a budget can refuse
//! it. One whose result would not fit in memory fails too, and [`unless_too_large`] tells that from the rest.

mod determinant;
mod division;
mod gcd;
mod lifting;
mod packing;
mod polynomial;
mod residues;
mod size;
#[cfg(test)]
mod tests;

pub use determinant::IntegerMatrices;
pub use division::Division;
pub use polynomial::{ExactPolynomial, Gaussian};
pub use residues::{Image, Residues};
pub use size::{Size, too_large, unless_too_large};
