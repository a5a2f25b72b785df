//! Cuts a list into words, brackets and separators, and drops comments and the syntax of Python.

use crate::answer::Error;
use crate::io::text::Text;
use crate::polynomial::Exact;
use crate::scalar::ParseNumberError;
use std::ops::Range;

/// The last part of the names of functions that only wrap numbers.
const WRAPPERS: &[&str] = &[
    "array",
    "asarray",
    "matrix",
    "list",
    "tuple",
    "poly1d",
    "c",
    "complex",
    "float",
    "int",
    "decimal",
    "mpf",
    "mpc",
    "mpz",
    "float32",
    "float64",
    "int32",
    "int64",
    "complex64",
    "complex128",
];
/// What programs write where a value is missing. None of these may pass for a title or a comment.
const GAPS: &[&str] = &[
    "na", "n/a", "none", "null", "missing", "#n/a", "#div/0!", "#value!", "#ref!", "#name?",
    "#num!", "#null!",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Word,
    Open,
    Close,
    Comma,
    Semicolon,
    Tab,
    /// `=` or `:`.
    Label,
    /// MATLAB's `...` at the end of a line.
    Ellipsis,
    Newline,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
}

/// Whether a word is meant as a number, be it a bad one.
pub(super) fn is_value(word: &str) -> bool {
    !matches!(word.replace(',', ".").exact(), Err(ParseNumberError::Syntax)) || is_gap(word)
}

fn is_gap(word: &str) -> bool {
    GAPS.iter().any(|gap| word.eq_ignore_ascii_case(gap))
}

fn word_end(bytes: &[u8], start: usize) -> usize {
    let ends_word = |byte: &u8| b" \t\n,;()[]{}=:\"'#".contains(byte);
    bytes[start + 1..].iter().position(ends_word).map_or(bytes.len(), |length| start + 1 + length)
}

/// Whether a bracket holds only a number without a sign, and no word is before it.
fn is_accounting(bytes: &[u8], start: usize) -> bool {
    let length = bytes[start + 1..]
        .iter()
        .take_while(|byte| byte.is_ascii_digit() || **byte == b'.')
        .count();
    let follows_word = matches!(bytes[..start], [.., b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9'] | [.., b'a'..=b'z', b' ']);
    length > 0 && bytes.get(start + 1 + length) == Some(&b')') && !follows_word
}

fn is_whole_line(bytes: &[u8], start: usize, line: &[u8]) -> bool {
    let is_break = |byte: Option<&u8>| byte.is_none_or(|&byte| byte == b'\n');
    bytes[start..].starts_with(line)
        && is_break(bytes[..start].last())
        && is_break(bytes.get(start + line.len()))
}

/// The tokens, which end with a newline. `Fraction(1, 3)` becomes the one word `1/ 3`, in `text` too.
pub(super) fn tokens(text: &mut Text) -> Result<Vec<Token>, Error> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    let find = |bytes: &[u8], from: usize, stops: &[u8]| {
        bytes[from..]
            .iter()
            .position(|byte| stops.contains(byte))
            .map_or(bytes.len(), |length| from + length)
    };
    while start < text.bytes.len() {
        let bytes = &text.bytes;
        let mut end = start + 1;
        let word =
            || std::str::from_utf8(&bytes[start..word_end(bytes, start)]).unwrap_or_default();
        let kind = match bytes[start] {
            b' ' => None,
            b'\n' => Some(Kind::Newline),
            b'\t' => Some(Kind::Tab),
            b',' => Some(Kind::Comma),
            b';' => Some(Kind::Semicolon),
            b'(' if is_accounting(bytes, start) => {
                return Err(text.error(start, "a spreadsheet may mean a negative number by these brackets; write a minus, or remove them"));
            }
            b'`' if word().starts_with("```") => {
                end = find(bytes, start, b"\n");
                None
            }
            // That is how pandas writes NaN in a single column.
            b'"' if is_whole_line(bytes, start, b"\"\"") => {
                return Err(text.error(start, "a number is missing here; write 0 if that is meant"));
            }
            b'(' | b'[' | b'{' => Some(Kind::Open),
            b')' | b']' | b'}' => Some(Kind::Close),
            b'=' | b':' => Some(Kind::Label),
            b'#' | b'%' | b'!' | b'/'
                if !is_gap(word()) && (bytes[start] != b'/' || word().starts_with("//")) =>
            {
                end = find(bytes, start, b"\n");
                None
            }
            quote @ (b'"' | b'\'') => {
                // A lone quote is MATLAB's transposition, or an apostrophe in a title.
                let close = find(bytes, end, &[quote, b'\n']);
                if bytes.get(close) == Some(&quote) {
                    tokens.extend(
                        (close > end).then_some(Token { kind: Kind::Word, span: end..close }),
                    );
                    end = close + 1;
                } else if bytes[..start].ends_with(b"]")
                    && bytes[..start].iter().any(|byte| b"ij".contains(byte))
                {
                    return Err(text.error(
                        start,
                        "this transposition would conjugate the numbers; remove it",
                    ));
                }
                None
            }
            _ => {
                let word = word();
                end = start + word.len();
                let name = word.rsplit('.').next().unwrap_or(word);
                let is_called = |names: &[&str]| {
                    bytes.get(end) == Some(&b'(')
                        && names.iter().any(|known| name.eq_ignore_ascii_case(known))
                };
                if is_called(&["fraction", "rational"]) {
                    let close = find(bytes, end, b")\n");
                    if let Some(comma) =
                        text.bytes[end..close].iter_mut().find(|byte| **byte == b',')
                    {
                        *comma = b'/';
                        tokens.push(Token { kind: Kind::Word, span: end + 1..close });
                        end = close + usize::from(text.bytes.get(close) == Some(&b')'));
                    }
                    None
                } else if word == "dtype" {
                    end = find(bytes, end, b")\n");
                    None
                } else if word == "..."
                    && matches!(bytes[end..].iter().find(|&&byte| byte != b' '), Some(b'\n' | b'%'))
                {
                    Some(Kind::Ellipsis)
                } else if word == "..." {
                    return Err(text.error(
                        start,
                        "`...` stands for numbers that were left out; save the whole list",
                    ));
                } else {
                    (!is_called(WRAPPERS)).then_some(Kind::Word)
                }
            }
        };
        tokens.extend(kind.map(|kind| Token { kind, span: start..end }));
        start = end;
    }
    tokens.push(Token { kind: Kind::Newline, span: start..start });
    Ok(tokens)
}
