//! The start of a `.npy` file of disks, in version 1.0.

use crate::proof::Row;

/// The first bytes of every `.npy` file.
pub const MAGIC: &[u8] = b"\x93NUMPY";

/// All that precedes `count` rows. Its length is a multiple of 64, and does not depend on the count.
pub fn header<R: Row>(count: u64) -> Vec<u8> {
    let text = |count| {
        format!("{{'descr': {}, 'fortran_order': False, 'shape': ({count},), }}", R::COLUMNS)
    };
    let length = (text(u64::MAX).len() + 11).next_multiple_of(64) - 10;
    let text = format!("{:1$}\n", text(count), length - 1);
    [MAGIC, &[1, 0], &(length as u16).to_le_bytes(), text.as_bytes()].concat()
}
