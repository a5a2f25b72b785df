//! Reads polynomials and lists of numbers, and writes roots.
//!
//! A [`Polynomial`](crate::Polynomial) can also be parsed from an expression, with `str::parse`. The
//! [manual](crate::manual::formats) defines the formats.

#[cfg(feature = "store")]
mod export;
mod expression;
mod list;
mod listing;
mod npy;
#[cfg(feature = "plot")]
mod plot;
mod pol;
mod text;

pub use list::{Layout, List, ListReader};
pub use listing::{Format, Listing, write_csv};
pub use npy::{is_npy, read_npy};
pub use pol::{PolFile, is_pol, read_pol};
