//! The samples of a WAV file. `hound` reads the format, and this file mends what it would misread or refuse.

use super::MAX_POINTS;
use super::text::paced;
use crate::enclosure::MAX_LENGTH;
use crate::support::Error;
use hound::{SampleFormat, WavReader};
use std::fmt::Display;
use std::io::Read;

/// The bytes of "RIFF", a length and "WAVE".
const SIGNATURE: usize = 12;
/// The bytes of a chunk's name and length.
const CHUNK_HEADER: usize = 8;

pub(super) struct Recording {
    /// One for each channel in turn, at the values that the file has.
    pub samples: Vec<f64>,
    pub channels: usize,
    pub bits: u32,
}

fn unreadable(cause: impl Display) -> Error {
    Error::InvalidFile(format!(
        "this WAV file is damaged, or has another encoding ({cause}); export it as PCM or as 32-bit float"
    ))
}

/// The source must start with a signature.
pub(super) fn read(source: &[u8]) -> Result<Recording, Error> {
    let (format, data) = (chunk(source, b"fmt ")?, chunk(source, b"data")?);
    // `hound` loses its place after any other chunk whose length is odd, so it gets only these two.
    let reader =
        WavReader::new(source[..SIGNATURE].chain(format).chain(data)).map_err(unreadable)?;
    let (spec, count) = (reader.spec(), reader.len() as usize);
    if reader.duration() as usize > MAX_LENGTH || count > MAX_POINTS {
        return Err(Error::TooManyCoefficients);
    }
    let (bits, words) = (u32::from(spec.bits_per_sample), &data[CHUNK_HEADER..]);
    let samples = match (spec.sample_format, words.len().checked_div(count)) {
        (SampleFormat::Int, Some(width @ 2..=4)) if (1..8 * width as u32).contains(&bits) => {
            Ok(padded_samples(words, width, bits)?)
        }
        (SampleFormat::Int, _) => {
            paced(reader.into_samples::<i32>()).map(|x| x.map(f64::from)).collect()
        }
        (SampleFormat::Float, _) => {
            paced(reader.into_samples::<f32>()).map(|x| x.map(f64::from)).collect()
        }
    };
    Ok(Recording { samples: samples.map_err(unreadable)?, channels: spec.channels.into(), bits })
}

/// The first chunk of that name, with its header.
fn chunk<'a>(source: &'a [u8], name: &[u8; 4]) -> Result<&'a [u8], Error> {
    let mut rest = &source[SIGNATURE..];
    while let Some(&[_, _, _, _, a, b, c, d]) = rest.first_chunk::<CHUNK_HEADER>() {
        let length = CHUNK_HEADER.saturating_add(u32::from_le_bytes([a, b, c, d]) as usize);
        let Some((chunk, after)) = rest.split_at_checked(length) else { break };
        if chunk.starts_with(name) {
            return Ok(chunk);
        }
        // A zero byte should follow an odd length, but some programs leave it out.
        rest = after.strip_prefix(&[0]).filter(|_| length % 2 == 1).unwrap_or(after);
    }
    Err(unreadable(format_args!("it has no whole chunk \"{}\"", name.escape_ascii())))
}

/// The samples of a file whose words of `width` bytes have fewer valid `bits`. The format puts those at the top of
/// a word, but some programs write them at the bottom.
fn padded_samples(data: &[u8], width: usize, bits: u32) -> Result<Vec<f64>, Error> {
    // Each word is moved to the top of an `i32`.
    let words = data.chunks_exact(width).map(|bytes| {
        let mut word = [0; 4];
        word[4 - width..].copy_from_slice(bytes);
        i32::from_le_bytes(word)
    });
    let padding = 8 * width as u32 - bits;
    let fits_top = words.clone().all(|word| word << bits == 0);
    let fits_bottom =
        words.clone().all(|word| word.leading_zeros() >= padding || word.leading_ones() > padding);
    // Where both fit and give the same signs, they differ only by a factor, which moves no root.
    let signs_agree = || words.clone().all(|word| (word < 0) == (word << padding < 0));
    let shift = match (fits_top, fits_bottom) {
        (true, false) => 0,
        (true, true) if signs_agree() => 0,
        (false, true) => padding,
        _ => {
            return Err(Error::InvalidFile(format!(
                "this WAV file does not show at which end of each word its {bits} bits are; export it as 32-bit PCM or float"
            )));
        }
    };
    Ok(paced(words).map(|word| f64::from(word << shift >> (32 - bits))).collect())
}
