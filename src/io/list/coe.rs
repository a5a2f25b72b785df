//! The `.coe` files of FPGA tools: a radix, and a vector of filter taps or memory words.

use super::cells::Found;
use super::{List, ListReader};
use crate::arithmetic::checkpoint;
use crate::enclosure::{Exact, Number};
use crate::io::text::{Text, is_one_of, paced};
use crate::support::Error;
use num_complex::Complex;

const VECTORS: &str = "coefdata memory_initialization_vector memdata";
const RADIXES: &str = "radix memory_initialization_radix";
const WIDTHS: &str = "coefficient_width";
/// The most statements. Real files have a handful.
const MAX_STATEMENTS: usize = 64;
/// Among so many lines, one that starts like a number may still be part of a heading.
const HEADING_LINES: usize = 256;
/// The widest word. Its value then fits in an `i128`.
const MAX_BITS: u32 = 126;

/// The statement's keyword, if a line starts with one.
fn keyword(line: &str) -> Option<&str> {
    Some(line.split_once('=')?.0.trim_ascii())
}

/// Whether a statement near the start opens the vector, or says that the numbers are not decimal.
pub(super) fn is_coe(text: &Text) -> bool {
    let lines =
        text.as_str().lines().map(str::trim_ascii).enumerate().take_while(|(index, line)| {
            *index < HEADING_LINES || !line.starts_with(|c: char| c.is_ascii_digit() || c == '-')
        });
    let lines = lines.filter(|(_, line)| line.contains('=') && !is_comment(line));
    lines.flat_map(|(_, line)| line.split(';')).filter_map(|part| part.split_once('=')).any(
        |(name, value)| {
            (is_one_of(name.trim_ascii(), VECTORS) && !value.contains(['[', '{', '(']))
                || (is_one_of(name.trim_ascii(), RADIXES)
                    && is_one_of(value.trim_ascii(), "2 8 16"))
        },
    )
}

fn is_comment(line: &str) -> bool {
    line.starts_with([';', '#', '%', '*']) || line.starts_with("//") || line.starts_with("--")
}

/// What the statements of a file say.
#[derive(Default)]
struct Statements<'a> {
    radix: Option<u32>,
    bits: Option<u32>,
    /// The keyword of the vector, and its text.
    name: &'a str,
    vector: Option<&'a str>,
    /// Where each statement after the vector starts. Those are ignored.
    ignored: Vec<usize>,
    /// Whether one was taken from after a semicolon.
    has_commented: bool,
}

/// In Xilinx's syntax the rest of a line after a semicolon is a comment. With `reads_comments`, it is a
/// statement if it gives a keyword that starts no line.
fn statements(text: &Text, reads_comments: bool) -> Result<Statements<'_>, Error> {
    let mut found = Statements::default();
    let (mut rest, mut count) = (text.as_str().trim_ascii(), 0);
    // Each pass takes a comment or a statement.
    while !rest.is_empty() {
        let line = rest.lines().next().unwrap_or(rest);
        checkpoint(line.len() as u64);
        if is_comment(line) {
            rest = rest[line.len()..].trim_ascii_start();
            continue;
        }
        count += 1;
        if count > MAX_STATEMENTS {
            return Err(text.error(
                text.offset_of(line),
                "a .coe file has at most 64 statements; keep the radix and the vector",
            ));
        }
        let name = keyword(line).ok_or_else(|| text.error_in(line, "is no statement of a .coe file; write `coefdata =` before the numbers, and `;` only after the last"))?;
        let after = &rest[line.find('=').unwrap_or(0) + 1..];
        let (value, after) = after.split_once(';').unwrap_or((after, &after[after.len()..]));
        let whole = |allowed: &dyn Fn(&u32) -> bool, remedy| {
            let number = value.trim_ascii().parse().ok().filter(allowed);
            number.ok_or_else(|| text.error_in(value.trim_ascii(), remedy))
        };
        if is_one_of(name, VECTORS) {
            if found.vector.replace(value).is_some() {
                return Err(text.error_in(name, "starts a second vector; keep only one"));
            }
            found.name = name;
        } else if found.vector.is_some() {
            found.ignored.push(text.offset_of(name));
        } else if paced(value.lines()).skip(1).any(|line| line.contains('=')) {
            return Err(text.error_in(line, "runs into the next statement; end it with `;`"));
        } else if is_one_of(name, RADIXES) {
            let radix =
                whole(&|radix| [2, 8, 10, 16].contains(radix), "is no radix; give 2, 8, 10 or 16")?;
            if found.radix.replace(radix).is_some_and(|first| first != radix) {
                return Err(text.error_in(line, "gives a second radix; keep only one"));
            }
        } else if is_one_of(name, WIDTHS) {
            let bits = whole(
                &|bits| (1..=MAX_BITS).contains(bits),
                "is no width; give one from 1 to 126",
            )?;
            found.bits = found.bits.or(Some(bits));
        }
        let line = after.lines().next().unwrap_or(after);
        let starts_line = |names| {
            paced(text.as_str().lines()).filter_map(keyword).any(|word| is_one_of(word, names))
        };
        let is_statement = reads_comments
            && found.vector.is_none()
            && keyword(line).is_some_and(|word| {
                [VECTORS, RADIXES, WIDTHS]
                    .into_iter()
                    .any(|names| is_one_of(word, names) && !starts_line(names))
            });
        found.has_commented |= is_statement;
        rest = after[if is_statement { 0 } else { line.len() }..].trim_ascii_start();
    }
    Ok(found)
}

pub(super) fn read(text: &Text, options: &ListReader) -> Result<List, Error> {
    let strict = || numbers(text, statements(text, false)?, options);
    let list = match statements(text, true) {
        Ok(found) if !found.has_commented => return numbers(text, found, options),
        Ok(found) => numbers(text, found, options),
        Err(error) => return strict().or(Err(error)),
    };
    let values = |list: &List| Vec::from_iter(list.numbers.iter().map(|z| z.re.to_rational()));
    match (strict(), list) {
        (Ok(strict), Ok(list)) if values(&strict) != values(&list) => Err(text.error(0, "a statement after a semicolon would change the numbers, but is a comment for Xilinx's tools; give it a line of its own, or remove it")),
        (Ok(list), _) => Ok(list),
        (Err(_), list) => list.map(|mut list| {
            list.remarks.push("with statements after a semicolon, which are comments for Xilinx's tools".into());
            list
        }),
    }
}

fn numbers(text: &Text, statements: Statements, options: &ListReader) -> Result<List, Error> {
    let Statements { radix, bits, name, vector, ignored, .. } = statements;
    let (radix, bits) = (radix.unwrap_or(10), options.bits.or(bits));
    let value = vector.ok_or_else(|| text.error(0, "a .coe file needs `coefdata = …;`; add it"))?;
    let mut cells = value.trim_ascii_end().trim_end_matches(',').split(',');
    if let Some(cell) = cells.find(|cell| cell.trim_ascii().is_empty()) {
        return Err(text.error(text.offset_of(cell), super::rows::MISSING));
    }
    let words: Vec<_> = value
        .split(|c: char| c == ',' || c.is_ascii_whitespace())
        .filter(|word| !word.is_empty())
        .collect();
    let bits = match bits {
        _ if radix == 10 => None,
        None => evident_width(text, &words, radix, is_one_of(name, "coefdata"))?,
        Some(1..=MAX_BITS) => bits,
        Some(_) => {
            return Err(Error::InvalidOption(
                "the width of a word must be from 1 to 126 bits".into(),
            ));
        }
    };
    let mut found = Found::default();
    for word in words {
        let number =
            if radix == 10 { word.exact() } else { signed(text, word, radix, bits)?.exact() };
        let number: Complex<Number> = number.map_err(|cause| text.error_in(word, cause))?;
        found.push(number, text.offset_of(word));
    }
    let mut list = List::from_text(text, found, format!("a .coe file in radix {radix}"))?;
    list.remarks.extend(bits.map(|bits| format!("as two's complement of {bits} bits")));
    Ok(List { bits, skipped_lines: text.lines_of(ignored), ..list })
}

/// The width of two's complement that the digits show, or `None` if no word can be negative.
fn evident_width(
    text: &Text,
    words: &[&str],
    radix: u32,
    are_taps: bool,
) -> Result<Option<u32>, Error> {
    let length = words.iter().map(|word| word.len()).max().unwrap_or(0);
    let first_digits = || {
        words
            .iter()
            .filter(|word| word.len() == length)
            .filter_map(|word| word.chars().next()?.to_digit(radix))
    };
    let is_padded = words.iter().all(|word| word.len() == length);
    match first_digits().max() {
        None | Some(0) => Ok(None),
        // Taps are signed, and a word that fills its first digit shows the width.
        Some(digit) if are_taps && is_padded && length > 1 && digit >= radix / 2 && length as u32 <= MAX_BITS / radix.ilog2() => Ok(Some(length as u32 * radix.ilog2())),
        Some(_) => Err(text.error_in(words[0], "starts words whose sign depends on their width; set `ListReader::bits` to that width, or to one more if they have no sign")),
    }
}

fn signed(text: &Text, word: &str, radix: u32, bits: Option<u32>) -> Result<i128, Error> {
    let value = i128::from_str_radix(word, radix).map_err(|_| {
        text.error_in(
            word,
            format_args!(
                "is no number of up to 126 bits in radix {radix}; correct it or the radix"
            ),
        )
    })?;
    let Some(bits) = bits.filter(|_| value > 0) else { return Ok(value) };
    // The first digit may be filled up with copies of the sign.
    let filled = (word.len() as u32).saturating_mul(radix.ilog2()).clamp(bits, MAX_BITS);
    match value >> (bits - 1) {
        0 => Ok(value),
        1 => Ok(value - (1 << bits)),
        top if top + 1 == 1 << (filled - bits + 1) => Ok(value - (1 << filled)),
        _ => Err(text.error_in(
            word,
            format_args!(
                "has more than {bits} bits; set `ListReader::bits` to the width of the words"
            ),
        )),
    }
}
