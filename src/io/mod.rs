//! Files of polynomials and of roots.

mod csv;
mod pol;
mod text;

pub use csv::write_csv;
pub use pol::{PolFile, is_pol, read_pol};
