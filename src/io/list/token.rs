//! Cuts a list into words, brackets and separators, and drops comments and the syntax of programs.

use crate::arithmetic::ParseNumberError;
use crate::enclosure::Exact;
use crate::io::text::Text;
use crate::support::Error;
use std::ops::Range;

/// The last part of the names of functions that only wrap numbers.
const WRAPPERS: &str = "array asarray matrix list tuple poly1d roots c complex float int decimal \
                        mpf mpc mpz float32 float64 int32 int64 complex64 complex128";
/// What stands where a value is missing, or is not a decimal. None may pass for a title.
const GAPS: &str = "na n/a none null missing pi";
pub(super) const SHORTENED: &str =
    "`...` stands for numbers that were left out; save the whole list";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Word,
    Open,
    Close,
    Comma,
    Semicolon,
    Tab,
    /// `=`, `:` or `<-`.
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
    let is_number =
        !matches!(plain_spelling(word).replace(',', ".").exact(), Err(ParseNumberError::Syntax));
    is_number || word.starts_with('#') || is_one_of(word, GAPS)
}

/// The word with the exponents of Fortran and Mathematica written as `e`.
pub(super) fn plain_spelling(word: &str) -> std::borrow::Cow<'_, str> {
    let has_other = word.contains("*^") || word.contains("D+") || word.contains("D-");
    if has_other { word.replace("*^", "e").replace('D', "e").into() } else { word.into() }
}

fn is_one_of(word: &str, names: &str) -> bool {
    names.split(' ').any(|name| word.eq_ignore_ascii_case(name))
}

/// The tokens, which end with a newline. `Fraction(1, 3)` becomes the word `1/ 3`, and
/// `complex(1, 3)` the word `1+ 3j`, in `text` too.
pub(super) fn tokens(text: &mut Text) -> Result<Vec<Token>, Error> {
    let mut scanner =
        Scanner { text, tokens: Vec::new(), at: 0, has_number: false, has_imaginary: false };
    // Each step moves on by at least one byte.
    while scanner.at < scanner.text.bytes().len() {
        scanner.step().map_err(|message| scanner.text.error(scanner.at, message))?;
    }
    scanner.emit(Kind::Newline, 0);
    Ok(scanner.tokens)
}

struct Scanner<'a> {
    text: &'a mut Text,
    tokens: Vec<Token>,
    at: usize,
    has_number: bool,
    has_imaginary: bool,
}

impl Scanner<'_> {
    fn rest(&self) -> &[u8] {
        &self.text.bytes()[self.at..]
    }

    /// How many bytes there are before the first of the `stops`, not counting the next one as such.
    fn length_to(&self, stops: &[u8]) -> usize {
        1 + self.rest()[1..].iter().take_while(|byte| !stops.contains(byte)).count()
    }

    fn word(&self) -> &str {
        std::str::from_utf8(&self.rest()[..self.length_to(b" \t\n,;()[]{}=:\"'#<")])
            .unwrap_or_default()
    }

    fn starts_line(&self) -> bool {
        self.tokens.last().is_none_or(|token| matches!(token.kind, Kind::Newline | Kind::Ellipsis))
    }

    fn emit(&mut self, kind: Kind, length: usize) {
        if kind == Kind::Word {
            let (word, starts_number) = (&self.rest()[..length], |byte: &u8| {
                byte.is_ascii_digit() || b"+-.".contains(byte)
            });
            let is_number = word.first().is_some_and(starts_number);
            self.has_imaginary |= matches!(word, [.., b'i' | b'j']) && (is_number || length == 1);
            self.has_number |= is_number;
        }
        self.tokens.push(Token { kind, span: self.at..self.at + length });
        self.at += length;
    }

    fn step(&mut self) -> Result<(), &'static str> {
        match self.rest() {
            [b' ', ..] => self.at += 1,
            [b'\n', ..] => self.emit(Kind::Newline, 1),
            [b'\t', ..] => self.emit(Kind::Tab, 1),
            [b',', ..] => self.emit(Kind::Comma, 1),
            [b';', ..] => self.emit(Kind::Semicolon, 1),
            [b'(' | b'[' | b'{', ..] => return self.bracket(),
            [b')' | b']' | b'}', ..] => self.emit(Kind::Close, 1),
            [b'=' | b':', ..] => self.emit(Kind::Label, 1),
            [b'<', b'-', ..] => self.emit(Kind::Label, 2),
            [b'#', ..] if self.is_spoilt_cell() => {
                self.emit(Kind::Word, self.length_to(b" \t\n,;"))
            }
            [b'#' | b'%' | b'!', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..] => {
                self.at += self.length_to(b"\n")
            }
            // That is how pandas writes NaN in a single column.
            b"\"\"" | [b'"', b'"', b'\n', ..] if self.starts_line() => {
                return Err("a number is missing here; write 0 if that is meant");
            }
            &[quote @ (b'"' | b'\''), ..] => return self.quotation(quote),
            _ => return self.name_or_number(),
        }
        Ok(())
    }

    /// Whether this is a spreadsheet's `#N/A`, `#WERT!` or `#####`, and no comment.
    fn is_spoilt_cell(&self) -> bool {
        let cell = &self.rest()[1..self.length_to(b"\t\n,;")];
        let is_code = cell.len() >= 2
            && cell.iter().all(|byte| byte.is_ascii_uppercase() || b"/0!?".contains(byte));
        is_code || (self.has_number && cell.len() >= 2 && cell.iter().all(|&byte| byte == b'#'))
    }

    fn bracket(&mut self) -> Result<(), &'static str> {
        let length = 1 + self.rest()[1..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit() || **byte == b'.')
            .count();
        let (inside, after) = self.rest().split_at(length);
        let follows_word = matches!(self.text.bytes()[..self.at], [.., b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9'] | [.., b'a'..=b'z', b' ']);
        match (inside, after) {
            ([b'(', _, ..], [b')', ..]) if !follows_word => {
                return Err(
                    "a spreadsheet may mean a negative number by these brackets; write a minus, or remove them",
                );
            }
            // R starts each line of a vector with the index of its first number.
            ([b'[', _, ..], [b']', b' ', rest @ ..])
                if self.starts_line()
                    && rest
                        .trim_ascii_start()
                        .first()
                        .is_some_and(|byte| b"-0123456789".contains(byte)) =>
            {
                if inside != b"[1" {
                    self.tokens.pop_if(|token| token.kind == Kind::Newline);
                }
                self.at += length + 1;
            }
            _ => self.emit(Kind::Open, 1),
        }
        Ok(())
    }

    fn quotation(&mut self, quote: u8) -> Result<(), &'static str> {
        let (length, follows_bracket) =
            (self.length_to(&[quote, b'\n']), self.text.bytes()[..self.at].ends_with(b"]"));
        let is_closed = self.rest().get(length) == Some(&quote);
        if follows_bracket && self.has_imaginary {
            return Err("this transposition would conjugate the numbers; remove it");
        }
        // A lone quote is MATLAB's transposition, or an apostrophe in a title.
        self.at += 1;
        if is_closed && !follows_bracket {
            if length > 1 {
                self.emit(Kind::Word, length - 1);
            }
            self.at += 1;
        }
        Ok(())
    }

    fn name_or_number(&mut self) -> Result<(), &'static str> {
        let (word, after) = (self.word(), &self.rest()[self.word().len()..]);
        let is_call = |names| {
            after.first() == Some(&b'(')
                && is_one_of(word.rsplit('.').next().unwrap_or(word), names)
        };
        let (length, is_wrapper) = (word.len(), is_call(WRAPPERS));
        if word == "..." {
            let ends_line = matches!(after.iter().find(|&&byte| byte != b' '), Some(b'\n' | b'%'));
            if !ends_line || self.starts_line() {
                return Err(SHORTENED);
            }
            self.emit(Kind::Ellipsis, length);
        } else if word == "dtype" {
            self.at += self.length_to(b")\n");
        } else if is_call("fraction rational") {
            self.at += length;
            self.join_arguments(b'/');
        } else if is_call("complex mpc") {
            self.at += length;
            self.join_arguments(b'+');
        } else if is_wrapper {
            self.at += length;
        } else {
            self.emit(Kind::Word, length);
        }
        Ok(())
    }

    /// Makes one word of two arguments in brackets, if that is what follows.
    fn join_arguments(&mut self, operator: u8) {
        let length = self.length_to(b"()\n");
        let (arguments, after) = self.rest().split_at(length);
        let (Some(comma), [b')', ..]) = (arguments.iter().position(|&byte| byte == b','), after)
        else {
            return;
        };
        let has_sign = matches!(arguments[comma + 1..].trim_ascii_start(), [b'+' | b'-', ..]);
        self.text.set(self.at + comma, if operator == b'+' && has_sign { b' ' } else { operator });
        self.text.set(self.at + length, if operator == b'+' { b'j' } else { b' ' });
        self.at += 1;
        self.emit(Kind::Word, length);
    }
}
