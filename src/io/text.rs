//! Text as editors and spreadsheets save it, brought into one form.

use crate::arithmetic::{Claim, checkpoint};
use crate::support::{Error, escape_controls};
use std::borrow::Cow;
use std::fmt::Display;
use std::ops::Range;

/// What stands in for a character that no number contains.
const OTHER: u8 = b'?';
/// What stands in for a space that groups digits, as in 1 000.
const GROUPING: u8 = b'_';
/// The characters behind [`OTHER`] are kept up to this offset, which no expression passes.
const MAX_KEPT: usize = 1 << 21;
/// About the nanoseconds that a reader spends on a line, a word or a number.
pub(super) const ITEM_WORK: u64 = 50;

const NOT_TEXT: &str =
    "this is not text; save it as CSV in UTF-8, from MATLAB with `writematrix(p, 'p.csv')`";

/// ASCII with one byte for each character of the source, and `\n` at the end of each line.
///
/// Readers blank what they have dealt with and never move the rest, so an offset always gives the place in the file.
#[derive(Clone)]
pub(super) struct Text {
    characters: String,
    /// The offset of each [`OTHER`] that stands for another character, and that character.
    originals: Vec<(usize, char)>,
    /// For the characters, and for their source.
    _claim: Claim,
}

impl Text {
    /// Reads UTF-8 or UTF-16, with or without a byte-order mark. Other encodings only spoil the
    /// characters beyond ASCII, which matter to no number.
    pub fn decode(source: &[u8]) -> Result<Self, Error> {
        let _claim = Claim::of(2 * source.len());
        let utf_16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
            let units = paced(bytes.chunks(2)).map(|pair| pair.try_into().map_or(0xfffd, unit));
            let characters = char::decode_utf16(units);
            characters.map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER)).collect::<String>()
        };
        let text = match source {
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf_16(source, u16::from_le_bytes).into(),
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf_16(source, u16::from_be_bytes).into(),
            _ => utf_8_or_windows(source),
        };
        let is_plain = |piece: &[u8]| {
            checkpoint(piece.len() as u64);
            piece.iter().all(|byte| matches!(byte, b'\t' | b'\n' | b' '..=b'~'))
        };
        if text.as_bytes().chunks(1 << 16).all(is_plain) {
            return Ok(Self { characters: text.into_owned(), originals: Vec::new(), _claim });
        }
        let mut characters =
            paced(text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').chars())
                .peekable();
        let mut plain =
            Self { characters: String::with_capacity(text.len()), originals: Vec::new(), _claim };
        while let Some(character) = characters.next() {
            let offset = plain.characters.len();
            let is_between_digits = plain.bytes().last().is_some_and(u8::is_ascii_digit)
                && characters.peek().is_some_and(char::is_ascii_digit);
            let byte = match character {
                '\r' if characters.peek() == Some(&'\n') => continue,
                '\r' | '\u{85}' | '\u{2028}' => b'\n',
                '\t' | '\n' | ' '..='~' => character as u8,
                '\u{2212}' | '\u{2010}'..='\u{2013}' => b'-',
                // Full-width forms.
                '\u{ff01}'..='\u{ff5e}' => (character as u32 - 0xfee0) as u8,
                '\u{2018}' | '\u{2019}' => b'\'',
                '\u{201c}' | '\u{201d}' => b'"',
                '£' | '¥' | '￥' | '\u{20a0}'..='\u{20c0}' => b'$',
                '\u{a0}' | '\u{2009}' | '\u{202f}' if is_between_digits => GROUPING,
                '\u{feff}' | '\u{200b}' if !is_between_digits => b' ',
                '\0' => return Err(plain.error(offset, NOT_TEXT)),
                _ if character.is_whitespace() => b' ',
                _ => {
                    plain.originals.extend((offset < MAX_KEPT).then_some((offset, character)));
                    OTHER
                }
            };
            plain.characters.push(byte.into());
        }
        Ok(plain)
    }

    /// The text before `end`.
    pub fn start(&self, end: usize) -> Self {
        Self {
            characters: self.characters[..end].into(),
            originals: self.originals.clone(),
            _claim: Claim::of(end),
        }
    }

    /// The character at `offset`, which may be beyond ASCII.
    pub fn character(&self, offset: usize) -> char {
        let byte = self.bytes()[offset];
        let original = || self.originals.binary_search_by_key(&offset, |pair| pair.0).ok();
        match (byte == OTHER).then(original).flatten() {
            Some(index) => self.originals[index].1,
            None if byte == OTHER && offset >= MAX_KEPT => char::REPLACEMENT_CHARACTER,
            None => byte.into(),
        }
    }

    /// The line that goes on from `start`, without its end. `None` after the last.
    pub fn line_from(&self, start: usize) -> Option<Range<usize>> {
        let rest = self.characters.get(start..).filter(|rest| !rest.is_empty())?;
        Some(start..start + rest.find('\n').unwrap_or(rest.len()))
    }

    /// Calls `edit` for each line with its number, from 1, and its span without the spaces around it.
    pub fn edit_lines(
        &mut self,
        mut edit: impl FnMut(&mut Self, usize, Range<usize>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut start, mut number) = (0, 1);
        while let Some(line) = self.line_from(start) {
            checkpoint(ITEM_WORK + line.len() as u64);
            let span = self.span_of(self.characters[line.clone()].trim_ascii());
            edit(self, number, span)?;
            (start, number) = (line.end + 1, number + 1);
        }
        Ok(())
    }

    /// Overwrites a span with spaces, and keeps its line ends.
    pub fn blank(&mut self, span: Range<usize>) {
        let spaces: String = self.characters[span.clone()]
            .chars()
            .map(|c| if c == '\n' { c } else { ' ' })
            .collect();
        self.characters.replace_range(span, &spaces);
    }

    /// Blanks all from each `open` to the next `close`.
    pub fn blank_between(&mut self, open: &str, close: &str) {
        let mut at = 0;
        while let Some(start) = self.find(open, at)
            && let Some(end) = self.find(close, start + open.len())
        {
            at = end + close.len();
            self.blank(start..at);
        }
    }

    /// Overwrites each `old` with `new`, which is padded with spaces.
    pub fn replace(&mut self, old: &str, new: &str) {
        checkpoint(self.characters.len() as u64);
        if self.characters.contains(old) {
            self.characters = self.characters.replace(old, &format!("{new:0$}", old.len()));
        }
    }

    /// The first `pattern` at or after `start`.
    pub fn find(&self, pattern: &str, start: usize) -> Option<usize> {
        let rest = self.characters.get(start..)?;
        let place = rest.find(pattern);
        checkpoint(place.unwrap_or(rest.len()) as u64);
        Some(start + place?)
    }

    /// The span of a slice of [`as_str`](Self::as_str).
    pub fn span_of(&self, slice: &str) -> Range<usize> {
        self.offset_of(slice)..self.offset_of(slice) + slice.len()
    }

    /// The line of each offset, from 1. That takes linear time if they are in order.
    pub fn lines_of(&self, mut offsets: Vec<usize>) -> Vec<usize> {
        let (mut line, mut counted) = (1, 0);
        let ends =
            |span: Range<usize>| self.bytes()[span].iter().filter(|&&byte| byte == b'\n').count();
        for place in paced(&mut offsets) {
            line = line + ends(counted.min(*place)..*place) - ends(counted.min(*place)..counted);
            counted = std::mem::replace(place, line);
        }
        offsets
    }

    pub fn bytes(&self) -> &[u8] {
        self.characters.as_bytes()
    }

    /// Overwrites the character at `offset` with another of ASCII.
    pub fn set(&mut self, offset: usize, byte: u8) {
        self.characters.replace_range(offset..=offset, char::from(byte).encode_utf8(&mut [0; 4]));
    }

    /// Replaces by spaces all from each `marker` to the end of its line.
    pub fn blank_comments(&mut self, marker: u8) {
        let mut bytes = std::mem::take(&mut self.characters).into_bytes();
        for line in paced(bytes.split_mut(|&byte| byte == b'\n')) {
            if let Some(start) = line.iter().position(|&byte| byte == marker) {
                line[start..].fill(b' ');
            }
        }
        self.characters = String::from_utf8(bytes).unwrap_or_default();
    }

    pub fn as_str(&self) -> &str {
        &self.characters
    }

    /// Where a slice of [`as_str`](Self::as_str) starts.
    pub fn offset_of(&self, slice: &str) -> usize {
        slice.as_ptr().addr() - self.characters.as_ptr().addr()
    }

    pub fn error(&self, offset: usize, message: impl Display) -> Error {
        let before = &self.bytes()[..offset.min(self.characters.len())];
        let line_start = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
        Error::Parse { line, column: 1 + before.len() - line_start, message: message.to_string() }
    }

    /// An error about a slice of [`as_str`](Self::as_str), which it quotes.
    pub fn error_in(&self, slice: &str, message: impl Display) -> Error {
        self.error(self.offset_of(slice), format_args!("{} {message}", quoted(slice)))
    }
}

/// The same items, between which a time limit or a cancellation can end the reading.
pub(super) fn paced<I: IntoIterator>(items: I) -> impl Iterator<Item = I::Item> {
    items.into_iter().inspect(|_| checkpoint(ITEM_WORK))
}

/// The start of a piece of input, in backticks.
pub(super) fn quoted(text: &str) -> String {
    let start =
        escape_controls(text.chars().take(32).collect::<String>().replace(['\t', '\n'], " "));
    format!("`{start}{}`", if text.chars().nth(32).is_some() { "…" } else { "" })
}

/// UTF-8, where a stray byte may be a currency sign or a no-break space of Windows-1252.
fn utf_8_or_windows(source: &[u8]) -> Cow<'_, str> {
    let stray = |byte: &u8| match byte {
        0x80 => '€',
        0xa0 | 0xa3 => char::from(*byte),
        _ => char::REPLACEMENT_CHARACTER,
    };
    std::str::from_utf8(source).map(Cow::Borrowed).unwrap_or_else(|_| {
        let chunks = source.utf8_chunks();
        paced(
            chunks.flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(stray))),
        )
        .collect()
    })
}

/// Whether a word is among `names`, which spaces separate, in any case.
pub(super) fn is_one_of(word: &str, names: &str) -> bool {
    names.split(' ').any(|name| word.eq_ignore_ascii_case(name))
}

/// Whether a text is one or more digits.
pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// How many more brackets a text opens than it closes.
pub(super) fn bracket_balance(text: &str) -> isize {
    text.bytes()
        .map(|byte| isize::from(b"([{".contains(&byte)) - isize::from(b")]}".contains(&byte)))
        .sum()
}
