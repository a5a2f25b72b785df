//! The samples of a WAV file.

use super::MAX_POINTS;
use super::text::paced;
use crate::enclosure::MAX_LENGTH;
use crate::support::Error;
use std::fmt::Display;

/// The bytes of "RIFF", a length and "WAVE".
const SIGNATURE: usize = 12;
/// The bytes of a chunk's name and length.
const CHUNK_HEADER: usize = 8;
/// A program that writes to a pipe states at least this length, or 0, since it cannot know the true one.
const STREAMED: usize = 0x7fff_0000;
/// The codes of the formats. The last says that the code comes later.
const PCM: usize = 1;
const FLOAT: usize = 3;
const EXTENSIBLE: usize = 0xfffe;

pub(super) struct Recording {
    /// One for each channel in turn, at the values that the file has.
    pub samples: Vec<f64>,
    pub channels: usize,
    pub bits: u32,
}

fn unreadable(cause: impl Display) -> Error {
    Error::InvalidFile(format!(
        "this WAV file is damaged, or has another encoding ({cause}); export it as PCM or as float"
    ))
}

/// The source must start with a signature.
pub(super) fn read(source: &[u8]) -> Result<Recording, Error> {
    let (format, data) = (chunk(source, b"fmt ")?, chunk(source, b"data")?);
    let field = |at: usize| {
        let bytes = format
            .get(at..)
            .and_then(<[u8]>::first_chunk)
            .ok_or_else(|| unreadable("its format is cut short"));
        bytes.map(|bytes| usize::from(u16::from_le_bytes(*bytes)))
    };
    let (channels, frame) = (field(2)?, field(12)?);
    let (code, bits) = match (field(0)?, field(14)?) {
        (EXTENSIBLE, all) => {
            (field(24)?, Some(field(18)?).filter(|&valid| valid > 0).unwrap_or(all))
        }
        plain => plain,
    };
    let width = frame.checked_div(channels).unwrap_or(0);
    if !(1..=8 * width).contains(&bits) || frame % channels != 0 || data.len() % frame != 0 {
        return Err(unreadable("its sizes do not fit together"));
    } else if data.len() / frame > MAX_LENGTH || data.len() / width > MAX_POINTS {
        return Err(Error::TooManyCoefficients);
    }
    let samples = match (code, width) {
        (PCM, 1) => paced(data).map(|&byte| f64::from(byte) - 128.0).collect(),
        (PCM, 2..=4) => whole_samples(data, width, bits as u32)?,
        (FLOAT, 4) => paced(data.as_chunks().0).map(|&x| f32::from_le_bytes(x).into()).collect(),
        (FLOAT, 8) => paced(data.as_chunks().0).map(|&x| f64::from_le_bytes(x)).collect(),
        _ => {
            return Err(unreadable(format_args!(
                "it has the format {code}, in words of {width} bytes"
            )));
        }
    };
    Ok(Recording { samples, channels, bits: bits as u32 })
}

/// The content of the first chunk of that name.
fn chunk<'a>(source: &'a [u8], name: &[u8; 4]) -> Result<&'a [u8], Error> {
    let mut rest = source.strip_prefix(b"RIFF").map_or(&[][..], |_| &source[SIGNATURE..]);
    let is_whole = source[4..8] == (source.len() as u32).wrapping_sub(8).to_le_bytes();
    while let Some((header @ &[_, _, _, _, a, b, c, d], after)) =
        rest.split_first_chunk::<CHUNK_HEADER>()
    {
        let length = u32::from_le_bytes([a, b, c, d]) as usize;
        let is_streamed = header.starts_with(b"data")
            && (length >= STREAMED.max(after.len()) || (length == 0 && !is_whole));
        let Some((chunk, after)) =
            after.split_at_checked(if is_streamed { after.len() } else { length })
        else {
            break;
        };
        if is_streamed
            && chunk.windows(12).any(|it| it.starts_with(b"LIST") && it.ends_with(b"INFO"))
        {
            return Err(unreadable("it does not state its length, and has more than samples"));
        } else if header.starts_with(name) {
            return Ok(chunk);
        }
        // A zero byte should follow an odd length, but some programs leave it out.
        rest = after.strip_prefix(&[0]).filter(|_| length % 2 == 1).unwrap_or(after);
    }
    Err(unreadable(format_args!("it has no whole chunk \"{}\"", name.escape_ascii())))
}

/// The samples of a file whose words of `width` bytes may have fewer valid `bits`. The format puts those at the top of
/// a word, but some programs write them at the bottom.
fn whole_samples(data: &[u8], width: usize, bits: u32) -> Result<Vec<f64>, Error> {
    // Each word is moved to the top of an `i32`.
    let words = data.chunks_exact(width).map(|bytes| {
        let mut word = [0; 4];
        word[4 - width..].copy_from_slice(bytes);
        i32::from_le_bytes(word)
    });
    let padding = 8 * width as u32 - bits;
    let fits_top = words.clone().all(|word| word.unbounded_shl(bits) == 0);
    let fits_bottom = words.clone().all(|word| word.leading_zeros() >= padding)
        || words.clone().all(|word| word.leading_zeros().max(word.leading_ones()) > padding);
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
