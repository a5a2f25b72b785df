//! NumPy's `.npy` files. Version 1.0 is written, and all versions are read.

use super::text::{ITEM_WORK, paced};
use crate::answer::{MAGIC, Root, header};
use crate::arithmetic::{
    Claim, DoubleDouble, ParseNumberError, Precision, Scalar, checkpoint, in_default_mode,
};
use crate::enclosure::{Exact, MAX_LENGTH, Number};
use crate::proof::{FoundDisk, Row, encode};
use crate::support::Error;
use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use std::io::{self, Write};

const UNKNOWN_LONG_DOUBLE: &str = "this .npy file does not show which kind of long double it has; set `ListReader::bits` to 80 if an x86 processor wrote it, or to 128 for quadruple precision, or save the numbers as text";

const QUOTES: [char; 2] = ['\'', '"'];

pub(super) fn write<T: Scalar, R: Row>(
    disks: &[Root<T>],
    writer: &mut dyn Write,
) -> io::Result<()> {
    if T::KIND != R::KIND {
        let message = "a .npy file holds only 15 digits, from 1e-308 to 1e308; write CSV or JSON";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    writer.write_all(&header::<R>(disks.len() as u64))?;
    for disks in disks.chunks(4096) {
        let plain: Vec<FoundDisk<R>> =
            disks.iter().map(|root| root.0.converted(Precision::of(&root.value()))).collect();
        writer.write_all(&encode(&plain))?;
    }
    Ok(())
}

/// Whether the bytes start as a `.npy` file does.
pub fn is_npy(source: impl AsRef<[u8]>) -> bool {
    source.as_ref().starts_with(MAGIC)
}

/// The numbers in a `.npy` file. It must be a vector of any numeric type whose numbers are exact in `f64`, or
/// disks as [`Format::Npy`](super::Format::Npy) writes them, whose centers are then repeated by their multiplicity.
/// [`ListReader`](super::ListReader) reads longer numbers too.
///
/// # Errors
/// [`Error::InvalidArray`] for any other array or a damaged one, [`Error::InvalidFile`] for a `long double` of
/// unknown kind, [`Error::NotFinite`], and
/// [`Error::TooManyCoefficients`] for more than 2^26 numbers.
pub fn read_npy(source: impl AsRef<[u8]>) -> Result<Vec<Complex64>, Error> {
    let float = |number: &Number| match number {
        Number::Float(value) => Some(*value),
        Number::Fraction(_) => {
            Some(number.to_big(f64::MANTISSA_DIGITS).to_f64()).filter(|&value| {
                Number::float(value).is_ok_and(|near| near.to_rational() == number.to_rational())
            })
        }
    };
    in_default_mode(|| {
        let array = read(source.as_ref(), None)?;
        let numbers =
            array.numbers.iter().map(|z| Some(Complex64::new(float(&z.re)?, float(&z.im)?)));
        numbers.collect::<Option<_>>().filter(|_| array.columns == 1).ok_or(Error::InvalidArray)
    })
}

/// The exact numbers of an array, row after row.
pub(super) struct Array {
    pub numbers: Vec<Complex<Number>>,
    /// 1 for a vector of any shape.
    pub columns: usize,
    /// The name of its type.
    pub kind: String,
    /// The bits that a number takes, if it is a `long double`.
    pub long_bits: Option<u32>,
}

/// `stated_bits` may say which kind of `long double` the file has.
pub(super) fn read(source: &[u8], stated_bits: Option<u32>) -> Result<Array, Error> {
    let header = Header::parse(source).ok_or(Error::InvalidArray)?;
    let has_low_parts = header.kind.starts_with(DoubleDouble::COLUMNS);
    if has_low_parts || header.kind.starts_with(f64::COLUMNS) {
        return disks(&header, if has_low_parts { DoubleDouble::BYTES } else { f64::BYTES });
    }
    let (letter, size, is_big_endian) = header.number_type().ok_or(Error::InvalidArray)?;
    if header.count > super::MAX_POINTS {
        return Err(Error::TooManyCoefficients);
    }
    let parts = if letter == b'c' { 2 } else { 1 };
    let words = || {
        header.data.chunks_exact(size / parts).map(|bytes| {
            let append = |word: u128, byte: &u8| word << 8 | u128::from(*byte);
            if is_big_endian {
                bytes.iter().fold(0, append)
            } else {
                bytes.iter().rev().fold(0, append)
            }
        })
    };
    let bits = 8 * (size / parts) as u32;
    let layout = match (bits, stated_bits) {
        (..96, _) => None,
        // Only x86 with 32 bits has this size.
        (96, _) => Some(X87),
        (_, Some(80)) => Some(X87),
        (_, Some(128)) => Some(QUAD),
        _ => {
            Some(long_double(words).ok_or_else(|| Error::InvalidFile(UNKNOWN_LONG_DOUBLE.into()))?)
        }
    };
    let long_bits = layout.map(|layout| 1 + layout.exponent_bits + layout.mantissa_bits);
    let mut values = words().map(|word| match (letter, bits) {
        (b'b', _) => u8::from(word != 0).exact().map(|z| z.re),
        (b'u', _) => word.exact().map(|z| z.re),
        (b'i', _) => ((word << (u128::BITS - bits)).cast_signed() >> (u128::BITS - bits))
            .exact()
            .map(|z| z.re),
        (_, 32) => Number::float(f32::from_bits(word as u32).into()),
        (_, 64) => Number::float(f64::from_bits(word as u64)),
        _ => layout.unwrap_or(HALF).number(word),
    });
    let _claim = header.claim();
    let mut numbers = Vec::with_capacity(header.count);
    while let Some(re) = values.next() {
        checkpoint(ITEM_WORK);
        let im = if parts == 2 { values.next() } else { None }.unwrap_or(Ok(Number::ZERO));
        let z = re.and_then(|re| Ok(Complex::new(re, im?)));
        numbers.push(z.map_err(|_| Error::NotFinite { index: numbers.len() })?);
    }
    if header.is_by_column && header.columns > 1 {
        let rows = header.count / header.columns;
        numbers = paced(0..header.count)
            .map(|index| numbers[index % header.columns * rows + index / header.columns].clone())
            .collect();
    }
    let name = match letter {
        b'b' => "bool",
        b'i' => "int",
        b'u' => "uint",
        b'f' => "float",
        _ => "complex",
    };
    let kind = if letter == b'b' { name.into() } else { format!("{name}{}", 8 * size) };
    Ok(Array { numbers, columns: header.columns, kind, long_bits })
}

struct Header<'a> {
    /// The text from the value of `descr` on.
    kind: &'a str,
    count: usize,
    columns: usize,
    is_by_column: bool,
    data: &'a [u8],
}

impl<'a> Header<'a> {
    /// The memory of the data, and of the list of its numbers.
    fn claim(&self) -> Claim {
        Claim::of(self.data.len() + self.count * size_of::<Complex<Number>>())
    }

    fn parse(source: &'a [u8]) -> Option<Self> {
        let (length, rest) = match source.strip_prefix(MAGIC)? {
            [1, 0, a, b, rest @ ..] => (u16::from_le_bytes([*a, *b]).into(), rest),
            [2 | 3, 0, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
            _ => return None,
        };
        let (header, data) = rest.split_at_checked(length as usize)?;
        let header = std::str::from_utf8(header).ok()?;
        let value = |key| {
            let after = header.rsplit_once(key)?.1.strip_prefix(QUOTES)?;
            Some(after.trim_ascii_start().strip_prefix(':')?.trim_ascii_start())
        };
        let shape = value("shape")?.strip_prefix('(')?.split_once(')')?.0;
        let lengths = shape.split(',').map(str::trim_ascii).filter(|length| !length.is_empty());
        // Python 2 wrote an L after each length.
        let mut lengths: Vec<usize> = lengths
            .map(|length| length.trim_end_matches('L').parse().ok())
            .collect::<Option<_>>()?;
        lengths.retain(|&length| length != 1);
        let (count, columns) = match lengths[..] {
            [] => (1, 1),
            [count] => (count, 1),
            [rows, columns] if rows > 0 && columns > 0 => (rows.checked_mul(columns)?, columns),
            _ => return None,
        };
        let is_by_column = value("fortran_order").is_some_and(|value| value.starts_with("True"));
        Some(Self { kind: value("descr")?, count, columns, is_by_column, data })
    }

    /// The letter of the type, its bytes and whether the highest comes first, if the data has that length.
    fn number_type(&self) -> Option<(u8, usize, bool)> {
        let name = self.kind.strip_prefix(QUOTES)?.split_once(QUOTES)?.0;
        let is_big_endian =
            name.starts_with('>') || (cfg!(target_endian = "big") && !name.starts_with('<'));
        let name = name.trim_start_matches(['<', '>', '|', '=']);
        let (letter, size) = (*name.as_bytes().first()?, name.get(1..)?.parse().ok()?);
        let is_known = matches!(
            (letter, size),
            (b'b', 1) | (b'i' | b'u', 1 | 2 | 4 | 8) | (b'f', 2 | 4 | 8 | 16) | (b'c', 8 | 16 | 32)
        ) || (matches!((letter, size), (b'f', 12) | (b'c', 24)) && !is_big_endian);
        (is_known && self.count.checked_mul(size)? == self.data.len()).then_some((
            letter,
            size,
            is_big_endian,
        ))
    }
}

/// The centers of disks in rows of so many `bytes`, each repeated by its multiplicity.
fn disks(header: &Header, bytes: usize) -> Result<Array, Error> {
    if header.columns != 1 || header.count.checked_mul(bytes) != Some(header.data.len()) {
        return Err(Error::InvalidArray);
    }
    let _claim = header.claim();
    let mut numbers = Vec::with_capacity(header.count);
    for row in paced(header.data.as_chunks::<8>().0.chunks(bytes / 8)) {
        let part = |high: usize, low: usize| match (
            f64::from_le_bytes(row[high]),
            row.get(low).map(|word| f64::from_le_bytes(*word)),
        ) {
            (high, None | Some(0.0)) => Number::float(high),
            (high, Some(low)) => {
                let sum = Number::float(high)?.to_rational() + Number::float(low)?.to_rational();
                sum.exact().map(|z| z.re)
            }
        };
        let center = part(0, 4).and_then(|re| Ok(Complex::new(re, part(1, 5)?)));
        let center = center.map_err(|_| Error::NotFinite { index: numbers.len() })?;
        let copies = usize::try_from(u64::from_le_bytes(row[3])).unwrap_or(usize::MAX);
        if copies == 0 || numbers.len().saturating_add(copies) > header.count + MAX_LENGTH {
            return Err(Error::InvalidArray);
        }
        numbers.extend(std::iter::repeat_n(center, copies));
    }
    Ok(Array { numbers, columns: 1, kind: "disks".into(), long_bits: None })
}

/// The bits of a floating-point type that Rust does not have.
#[derive(Clone, Copy)]
struct FloatLayout {
    exponent_bits: u32,
    mantissa_bits: u32,
    /// Whether the mantissa holds its leading 1.
    is_explicit: bool,
}

const HALF: FloatLayout = FloatLayout { exponent_bits: 5, mantissa_bits: 10, is_explicit: false };
const X87: FloatLayout = FloatLayout { exponent_bits: 15, mantissa_bits: 64, is_explicit: true };
const QUAD: FloatLayout = FloatLayout { exponent_bits: 15, mantissa_bits: 112, is_explicit: false };

impl FloatLayout {
    /// The sign, the biased exponent and the mantissa.
    fn fields(self, word: u128) -> (bool, i64, u128) {
        let above = word >> self.mantissa_bits;
        (
            above >> self.exponent_bits & 1 == 1,
            (above % (1 << self.exponent_bits)) as i64,
            word % (1 << self.mantissa_bits),
        )
    }

    fn bias(self) -> i64 {
        (1 << (self.exponent_bits - 1)) - 1
    }

    fn number(self, word: u128) -> Result<Number, ParseNumberError> {
        let (is_negative, exponent, mantissa) = self.fields(word);
        if exponent > 2 * self.bias() {
            return Err(ParseNumberError::NotFinite);
        }
        let mantissa = BigInt::from(
            mantissa | u128::from(!self.is_explicit && exponent > 0) << self.mantissa_bits,
        );
        let twos = exponent.max(1) - self.bias() - i64::from(self.mantissa_bits)
            + i64::from(self.is_explicit);
        Number::dyadic(&if is_negative { -mantissa } else { mantissa }, twos)
    }
}

/// NumPy has one name for the `long double` of x86, whose top 48 bits are padding with any content, for that of
/// ARM, and for the pair of `f64` of POWER. Many words are valid in several, so this takes a clear sign of one.
fn long_double<I: Iterator<Item = u128>>(words: impl Fn() -> I) -> Option<FloatLayout> {
    const X87_MAGNITUDE: u128 = (1 << 79) - 1;
    const QUAD_ONE: u128 = 0x3fff << 112;
    let is_subnormal =
        |layout: FloatLayout| words().any(|w| matches!(layout.fields(w), (_, 0, 1..)));
    let has_leading_bit = |word: u128| (X87.fields(word).1 > 0) == (word >> 63 & 1 == 1);
    let is_pair = |word: u128| {
        let exponent = |shift: u32| (word >> shift) as u16 & 0x7ff;
        word == 0 || (53..=110).contains(&exponent(52).abs_diff(exponent(116)))
    };
    if !words().all(has_leading_bit) {
        return (!is_subnormal(QUAD) && !words().all(is_pair)).then_some(QUAD);
    }
    // The end of a long mantissa looks like a small whole number, or twice like one of a moderate size,
    // about once in 2^15 times.
    let nonzero = || words().map(|word| word & X87_MAGNITUDE).filter(|&word| word != 0);
    let twos = |word| X87.fields(word).1 - X87.bias();
    let is_small =
        |word: u128| (0..4).contains(&twos(word)) && (word as u64) << (twos(word) + 1) == 0;
    let mut moderate = nonzero().filter(|&word| twos(word).abs() < 128);
    let has_two_moderate = moderate.next().is_some_and(|first| moderate.any(|word| word != first));
    if is_subnormal(QUAD) || nonzero().any(is_small) || has_two_moderate {
        return (!is_subnormal(X87)).then_some(X87);
    }
    let mut ends = words().next().into_iter().chain(words().last());
    (nonzero().next().is_none() || ends.any(|word| word << 1 == QUAD_ONE << 1)).then_some(QUAD)
}
