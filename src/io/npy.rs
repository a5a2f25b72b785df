//! NumPy's `.npy` files, version 1.0.

use crate::answer::{MAGIC, Root, header};
use crate::arithmetic::{Kind, Precision, Scalar};
use crate::enclosure::MAX_LENGTH;
use crate::proof::{FoundDisk, Row, encode};
use crate::support::{Error, check_finite};
use num_complex::Complex64;
use std::io::{self, Write};

pub(super) fn write<T: Scalar>(disks: &[Root<T>], writer: &mut dyn Write) -> io::Result<()> {
    if T::KIND != Kind::Double {
        let message = "a .npy file holds only 15 digits, from 1e-308 to 1e308; write CSV or JSON";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    writer.write_all(&header::<f64>(disks.len() as u64))?;
    for disks in disks.chunks(4096) {
        let plain: Vec<FoundDisk> =
            disks.iter().map(|root| root.0.converted(Precision::DOUBLE)).collect();
        writer.write_all(&encode(&plain))?;
    }
    Ok(())
}

/// Whether the bytes start as a `.npy` file does.
pub fn is_npy(source: impl AsRef<[u8]>) -> bool {
    source.as_ref().starts_with(MAGIC)
}

/// The numbers in a `.npy` file. It must be a vector of
/// `complex128`, `float64` or `int64` up to 2^53, or disks as [`Format::Npy`](super::Format::Npy) writes them, whose
/// centers are then repeated by their multiplicity.
///
/// # Errors
/// [`Error::InvalidArray`] for any other array or a damaged one, and [`Error::NotFinite`].
pub fn read_npy(source: impl AsRef<[u8]>) -> Result<Vec<Complex64>, Error> {
    let numbers =
        source.as_ref().strip_prefix(MAGIC).and_then(numbers).ok_or(Error::InvalidArray)?;
    check_finite(&numbers).map(|()| numbers)
}

fn numbers(source: &[u8]) -> Option<Vec<Complex64>> {
    let [1, 0, low, high, rest @ ..] = source else { return None };
    let (header, data) = rest.split_at_checked(u16::from_le_bytes([*low, *high]).into())?;
    let header = std::str::from_utf8(header).ok()?;
    let (kind, shape) = (header.split_once("'descr': ")?.1, header.split_once("'shape': (")?.1);
    let shape = shape.split_once(')')?.0;
    let count: usize = shape
        .strip_suffix(',')
        .or(shape.strip_suffix(", 1"))
        .or(shape.strip_prefix("1, "))?
        .parse()
        .ok()?;
    let kinds = [("'<f8'", 1), ("'<i8'", 1), ("'<c16'", 2), (f64::COLUMNS, 4)];
    let (kind, words) = kinds.into_iter().find(|(name, _)| kind.starts_with(name))?;
    if data.len() != count.checked_mul(8 * words)? {
        return None;
    }
    let mut numbers = Vec::with_capacity(count);
    for item in data.as_chunks::<8>().0.chunks(words) {
        let re = match kind {
            "'<i8'" => Some(i64::from_le_bytes(item[0]))
                .filter(|integer| integer.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS)?
                as f64,
            _ => f64::from_le_bytes(item[0]),
        };
        let z = Complex64::new(re, item.get(1).map_or(0.0, |word| f64::from_le_bytes(*word)));
        let copies =
            usize::try_from(item.get(3).map_or(1, |word| u64::from_le_bytes(*word))).ok()?;
        if copies == 0 || numbers.len().saturating_add(copies) > count + MAX_LENGTH {
            return None;
        }
        numbers.extend(std::iter::repeat_n(z, copies));
    }
    Some(numbers)
}
