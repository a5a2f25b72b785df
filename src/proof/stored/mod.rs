//! Disks in files, and when they count as proved again.
//!
//! A stored disk is proved for a problem if it was written for one with the same [`Identity`], or once it is
//! [confirmed](confirm) for this one.

#[cfg(feature = "store")]
mod confirmation;
#[cfg(feature = "store")]
mod identity;
mod rows;

pub use rows::{Row, encode};
#[cfg(feature = "store")]
pub use {
    confirmation::{Confirmation, confirm},
    identity::Identity,
    rows::{CheckedRows, checksum},
};
