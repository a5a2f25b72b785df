//! Text as editors and spreadsheets save it, brought into one form.

use crate::support::Error;
use std::fmt::Display;

/// What stands in for a character that no number contains.
const OTHER: u8 = b'?';
/// What stands in for a space that groups digits, as in 1 000.
pub(super) const GROUPING: u8 = b'_';

/// ASCII with one byte for each character of the source, and `\n` at the end of each line.
pub(super) struct Text {
    characters: String,
}

impl Text {
    /// Reads UTF-8 or UTF-16, with or without a byte-order mark. Other encodings only spoil the
    /// characters beyond ASCII, which matter to no number.
    pub fn decode(source: &[u8]) -> Result<Self, Error> {
        let utf_16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
            let units: Vec<_> =
                bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit)).collect();
            String::from_utf16_lossy(&units)
        };
        let text = match source {
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf_16(source, u16::from_le_bytes).into(),
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf_16(source, u16::from_be_bytes).into(),
            _ => String::from_utf8_lossy(source),
        };
        let mut characters =
            text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').chars().peekable();
        let mut bytes: Vec<u8> = Vec::with_capacity(text.len());
        while let Some(character) = characters.next() {
            let is_between_digits = bytes.last().is_some_and(u8::is_ascii_digit)
                && characters.peek().is_some_and(char::is_ascii_digit);
            bytes.push(match character {
                '\r' if characters.peek() == Some(&'\n') => continue,
                '\r' | '\u{85}' | '\u{2028}' => b'\n',
                '\t' | '\n' | ' '..='~' => character as u8,
                '\u{2212}' | '\u{2010}'..='\u{2013}' => b'-',
                // Full-width forms.
                '\u{ff01}'..='\u{ff5e}' => (character as u32 - 0xfee0) as u8,
                '\u{2018}' | '\u{2019}' => b'\'',
                '\u{201c}' | '\u{201d}' => b'"',
                '\u{a0}' | '\u{2009}' | '\u{202f}' if is_between_digits => GROUPING,
                '\u{feff}' | '\u{200b}' if !is_between_digits => b' ',
                '\0' => {
                    let length = bytes.len();
                    return Err(Self::of(bytes).error(length, "this is not text; save it as UTF-8"));
                }
                _ if character.is_whitespace() => b' ',
                _ => OTHER,
            });
        }
        Ok(Self::of(bytes))
    }

    fn of(ascii: Vec<u8>) -> Self {
        Self { characters: String::from_utf8(ascii).unwrap_or_default() }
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
        for line in bytes.split_mut(|&byte| byte == b'\n') {
            if let Some(start) = line.iter().position(|&byte| byte == marker) {
                line[start..].fill(b' ');
            }
        }
        *self = Self::of(bytes);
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

/// The start of a piece of input, in backticks.
pub(super) fn quoted(text: &str) -> String {
    let start: String =
        text.chars().take(32).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{start}{}`", if text.chars().nth(32).is_some() { "…" } else { "" })
}
