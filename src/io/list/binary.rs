//! Files that are not text: `.npy` and WAV are read, and the others get the way to export them.

use super::{Layout, List, ListReader};
use crate::enclosure::Number;
use crate::io::npy;
use crate::io::text::paced;
use crate::support::Error;
use num_complex::Complex;

const MATLAB: &str = "this is a .mat or HDF5 file; export the numbers, from MATLAB with `writematrix(p, 'p.csv')`, from Octave with `csvwrite('p.csv', p)`, or from Python with `numpy.save`";
/// The first bytes of files that are not read, and what to do about each.
const UNREAD: &[(&[u8], &str)] = &[
    (b"MATLAB 5.0 MAT-file", MATLAB),
    (b"MATLAB 7.3 MAT-file", MATLAB),
    (b"Octave-1-", MATLAB),
    (b"\x89HDF", MATLAB),
    (
        b"PK\x03\x04",
        "this is a workbook such as .xlsx, or an archive such as .npz; export the sheet with File > Save As > CSV, or one array with `numpy.save`",
    ),
    (b"\xd0\xcf\x11\xe0", "this is an .xls workbook; export the sheet with File > Save As > CSV"),
    (b"\x1f\x8b", "this file is compressed; unpack it with `gunzip`"),
];

/// `None` for text.
pub(super) fn read(source: &[u8], options: &ListReader) -> Option<Result<List, Error>> {
    if npy::is_npy(source) {
        return Some(npy::read(source, options.bits).and_then(|array| {
            let form = format!("a .npy file of {}", array.kind);
            let mut list = select(array.numbers, array.columns, options, form)?;
            list.remarks.extend(array.long_bits.map(|bits| format!("as floats of {bits} bits")));
            Ok(List { bits: array.long_bits, ..list })
        }));
    }
    if matches!(source.get(..4), Some(b"RIFF" | b"RIFX" | b"RF64"))
        && source.get(8..12) == Some(b"WAVE")
    {
        return Some(wav(source, options));
    }
    UNREAD
        .iter()
        .find(|(start, _)| source.starts_with(start))
        .map(|(_, remedy)| Err(Error::InvalidFile(remedy.to_string())))
}

/// The numbers that the layout picks from rows of so many `columns`.
fn select(
    numbers: Vec<Complex<Number>>,
    columns: usize,
    options: &ListReader,
    mut form: String,
) -> Result<List, Error> {
    let refuse = |message: String| Err(Error::InvalidFile(message));
    let numbers: Vec<_> = match options.layout {
        Layout::Column(column) if (1..=columns).contains(&column) => {
            form += &format!(", column {column}");
            paced(numbers).skip(column - 1).step_by(columns).collect()
        }
        Layout::Column(column) => {
            return refuse(format!(
                "there is no column or channel {column}; choose one from 1 to {columns}"
            ));
        }
        Layout::Pairs if columns <= 2 => {
            if !numbers.len().is_multiple_of(2) || numbers.iter().any(|z| !z.im.is_zero()) {
                return refuse("only an even count of real numbers makes pairs of re and im; leave out `Layout::Pairs`".into());
            }
            form += ", in pairs as re and im";
            paced(numbers.chunks_exact(2))
                .map(|pair| Complex::new(pair[0].re.clone(), pair[1].re.clone()))
                .collect()
        }
        Layout::Flat | Layout::Rows => numbers,
        _ if columns == 1 => numbers,
        _ => {
            let remedy = "set `Layout::Column` for one of them, or `Layout::Pairs` for re and im";
            return refuse(format!("there are {columns} columns or channels; {remedy}"));
        }
    };
    let has_rows = options.layout == Layout::Rows && columns > 1;
    let row_lengths = vec![columns; if has_rows { numbers.len() / columns } else { 0 }];
    if numbers.is_empty() {
        Err(Error::NoCoefficients)
    } else {
        Ok(List { row_lengths, ..List::new(numbers, form) })
    }
}

#[cfg(feature = "wav")]
fn wav(source: &[u8], options: &ListReader) -> Result<List, Error> {
    let crate::io::wav::Recording { samples, channels, bits } = crate::io::wav::read(source)?;
    let number = |(index, sample)| {
        let re = Number::float(sample).map_err(|_| Error::NotFinite { index })?;
        Ok(Complex::new(re, Number::ZERO))
    };
    let each = size_of::<f64>() + size_of::<Complex<Number>>();
    let _claim = crate::arithmetic::Claim::of(source.len() + each * samples.len());
    let numbers = paced(samples).enumerate().map(number).collect::<Result<_, Error>>()?;
    select(numbers, channels, options, format!("a WAV file of {bits} bits"))
}

#[cfg(not(feature = "wav"))]
fn wav(_: &[u8], _: &ListReader) -> Result<List, Error> {
    Err(Error::InvalidFile("this is a WAV file; build allroots with the feature `wav`".into()))
}
