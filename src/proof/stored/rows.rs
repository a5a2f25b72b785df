//! Disks as the rows of a NumPy array.
//!
//! A store writes proved disks as rows, and reads them back as proved. So rows become disks only under a
//! checksum. That guards against damage, and not against forgery.

use crate::arithmetic::{Ball, DoubleDouble, Scalar};
use crate::proof::AsBall;
#[cfg(feature = "store")]
use crate::proof::{FoundDisk, ProvedDisk, UnprovedDisk};
use num_complex::Complex;

/// A scalar whose disks can be rows of little-endian words.
pub trait Row: Scalar<Size = f64> + Copy {
    /// The columns, as NumPy describes them.
    const COLUMNS: &str;
    /// The length of a row.
    const BYTES: usize;

    /// Fills a row.
    fn put(ball: &Ball<Self>, count: u64, row: &mut [[u8; 8]]);

    /// The ball and the count in a row.
    #[cfg(feature = "store")]
    fn get(row: &[[u8; 8]]) -> (Ball<Self>, u64);
}

impl Row for f64 {
    const COLUMNS: &str =
        "[('re', '<f8'), ('im', '<f8'), ('radius', '<f8'), ('multiplicity', '<u8')]";
    const BYTES: usize = 32;

    #[inline]
    fn put(Ball { center, radius }: &Ball<f64>, count: u64, row: &mut [[u8; 8]]) {
        let words = [center.re.to_bits(), center.im.to_bits(), radius.to_bits(), count];
        row[..4].copy_from_slice(&words.map(u64::to_le_bytes));
    }

    #[inline]
    #[cfg(feature = "store")]
    fn get(row: &[[u8; 8]]) -> (Ball<f64>, u64) {
        let [re, im, radius] = [row[0], row[1], row[2]].map(f64::from_le_bytes);
        (Ball { center: Complex::new(re, im), radius }, u64::from_le_bytes(row[3]))
    }
}

impl Row for DoubleDouble {
    const COLUMNS: &str = "[('re', '<f8'), ('im', '<f8'), ('radius', '<f8'), ('multiplicity', '<u8'), ('re_low', '<f8'), ('im_low', '<f8')]";
    const BYTES: usize = 48;

    fn put(&Ball { center: z, radius }: &Ball<Self>, count: u64, row: &mut [[u8; 8]]) {
        f64::put(&Ball { center: Complex::new(z.re.high(), z.im.high()), radius }, count, row);
        row[4..].copy_from_slice(&[z.re.low(), z.im.low()].map(f64::to_le_bytes));
    }

    #[cfg(feature = "store")]
    fn get(row: &[[u8; 8]]) -> (Ball<Self>, u64) {
        let (Ball { center: z, radius }, count) = f64::get(row);
        let part = |high, low| Self::from_sum(high, f64::from_le_bytes(low));
        (Ball { center: Complex::new(part(z.re, row[4]), part(z.im, row[5])), radius }, count)
    }
}

/// The rows for some disks.
pub fn encode<D: AsBall<Scalar: Row>>(disks: &[D]) -> Vec<u8> {
    let width = D::Scalar::BYTES / 8;
    let mut words = vec![[0; 8]; disks.len() * width];
    for (disk, row) in disks.iter().zip(words.chunks_exact_mut(width)) {
        Row::put(disk.ball(), disk.count(), row);
    }
    words.into_flattened()
}

/// The checksum of a store's format.
#[cfg(feature = "store")]
pub fn checksum(bytes: &[u8]) -> u64 {
    twox_hash::XxHash3_64::oneshot(bytes)
}

/// Writes and reads the disks of one store. They are all proved, or else none counts as proved.
#[cfg(feature = "store")]
#[derive(Clone, Copy)]
pub struct CheckedRows {
    are_proved: bool,
}

#[cfg(feature = "store")]
impl CheckedRows {
    /// For disks that no proof will rest on, as when they are only listed.
    pub const UNPROVED: Self = Self { are_proved: false };

    /// For the disks of a run on that problem, in a store whose rows were all written or confirmed for it.
    pub fn of(problem: &crate::enclosure::Problem) -> Self {
        Self { are_proved: problem.evidence == crate::enclosure::Evidence::Rigorous }
    }

    /// The rows for some disks, and their checksum.
    pub fn write<T: Row>(self, disks: &[FoundDisk<T>]) -> (Vec<u8>, u64) {
        // A row does not say whether its disk is proved, so an estimate would come back as a proof.
        assert!(!self.are_proved || disks.iter().all(|disk| disk.is_proved()));
        let bytes = encode(disks);
        let sum = checksum(&bytes);
        (bytes, sum)
    }

    /// Appends the disks in some rows, if those have the checksum. Returns whether they do.
    #[must_use]
    pub fn read<T: Row>(self, bytes: &[u8], sum: u64, disks: &mut Vec<FoundDisk<T>>) -> bool {
        if checksum(bytes) != sum {
            return false;
        }
        let rows = bytes.as_chunks().0.chunks_exact(T::BYTES / 8).map(T::get);
        disks.extend(rows.map(|(ball, count)| match self.are_proved {
            true => FoundDisk::from(ProvedDisk::new(ball, count)),
            false => UnprovedDisk { ball, count }.into(),
        }));
        true
    }
}
