//! Disks as the rows of a NumPy array, in `.npy` version 1.0.

use crate::answer::Root;

/// The first bytes of every `.npy` file.
pub const MAGIC: &[u8] = b"\x93NUMPY";

/// A disk as a row of little-endian words.
pub trait Record: Sized {
    /// The columns, as NumPy describes them.
    const COLUMNS: &str;
    /// The length of a row.
    const BYTES: usize;

    /// Fills a row.
    fn put(&self, row: &mut [[u8; 8]]);

    /// Reads a row.
    #[cfg(feature = "store")]
    fn get(row: &[[u8; 8]]) -> Self;
}

impl Record for Root {
    const COLUMNS: &str =
        "[('re', '<f8'), ('im', '<f8'), ('radius', '<f8'), ('multiplicity', '<u8')]";
    const BYTES: usize = 32;

    #[inline]
    fn put(&self, row: &mut [[u8; 8]]) {
        let (z, radius) = (self.ball.center, self.ball.radius);
        let words = [z.re.to_bits(), z.im.to_bits(), radius.to_bits(), self.count];
        row[..4].copy_from_slice(&words.map(u64::to_le_bytes));
    }

    #[cfg(feature = "store")]
    #[inline]
    fn get(row: &[[u8; 8]]) -> Self {
        let [re, im, radius] = [row[0], row[1], row[2]].map(f64::from_le_bytes);
        let count = u64::from_le_bytes(row[3]);
        Self { count, ..Self::simple(num_complex::Complex::new(re, im), radius) }
    }
}

#[cfg(feature = "store")]
impl Record for Root<crate::scalar::DoubleDouble> {
    const COLUMNS: &str = "[('re', '<f8'), ('im', '<f8'), ('radius', '<f8'), ('multiplicity', '<u8'), ('re_low', '<f8'), ('im_low', '<f8')]";
    const BYTES: usize = 48;

    fn put(&self, row: &mut [[u8; 8]]) {
        let z = self.ball.center;
        let high =
            Root::simple(num_complex::Complex::new(z.re.high(), z.im.high()), self.ball.radius);
        Root { count: self.count, ..high }.put(row);
        row[4..].copy_from_slice(&[z.re.low(), z.im.low()].map(f64::to_le_bytes));
    }

    fn get(row: &[[u8; 8]]) -> Self {
        let Root { ball, count } = Root::<f64>::get(row);
        let part = |high, low| crate::scalar::DoubleDouble::from_sum(high, f64::from_le_bytes(low));
        let center =
            num_complex::Complex::new(part(ball.center.re, row[4]), part(ball.center.im, row[5]));
        Self { count, ..Self::simple(center, ball.radius) }
    }
}

/// All that precedes `count` rows. Its length is a multiple of 64, and does not depend on the count.
pub fn header<R: Record>(count: u64) -> Vec<u8> {
    let text = |count| {
        format!("{{'descr': {}, 'fortran_order': False, 'shape': ({count},), }}", R::COLUMNS)
    };
    let length = (text(u64::MAX).len() + 11).next_multiple_of(64) - 10;
    let text = format!("{:1$}\n", text(count), length - 1);
    [MAGIC, &[1, 0], &(length as u16).to_le_bytes(), text.as_bytes()].concat()
}

/// The rows for some disks.
pub fn encode<R: Record>(disks: &[R]) -> Vec<u8> {
    let mut words = vec![[0; 8]; disks.len() * R::BYTES / 8];
    disks.iter().zip(words.chunks_exact_mut(R::BYTES / 8)).for_each(|(disk, row)| disk.put(row));
    words.into_flattened()
}

/// The disks in some rows.
#[cfg(feature = "store")]
pub fn decode<R: Record>(bytes: &[u8]) -> impl ExactSizeIterator<Item = R> {
    bytes.as_chunks().0.chunks_exact(R::BYTES / 8).map(R::get)
}
