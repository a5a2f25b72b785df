//! Reads polynomials and lists of numbers, and writes roots.
//!
//! [`ListReader`] reads lists, [`ExpressionReader`] expressions and [`read_pol`] the files of MPSolve. The
//! [manual](crate::manual::formats) defines the formats.

mod definition;
#[cfg(feature = "store")]
mod export;
mod expression;
mod inputs;
mod list;
mod listing;
mod npy;
mod pasted;
#[cfg(feature = "plot")]
mod plot;
mod pol;
mod text;
#[cfg(feature = "wav")]
mod wav;
mod words;

pub use crate::support::escape_controls;
pub use definition::Definition;
pub use expression::{Expression, ExpressionReader, is_expression};
pub(crate) use expression::{top_and_bottom, zeros_of};
pub use list::{Layout, List, ListReader, Order};
pub use listing::{Format, Listing, write_csv};
pub use npy::{is_npy, read_npy};
pub use pol::{PolFile, is_pol, read_pol, read_pol_definition};

/// The most numbers in a file of points or a binary file. Each takes at least 32 bytes of memory.
const MAX_POINTS: usize = 1 << 26;
