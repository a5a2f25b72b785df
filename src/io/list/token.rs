//! Cuts a list into words, brackets and separators, and drops comments and the syntax of programs.

use super::Order;
use super::spelling::has_groups;
use crate::arithmetic::{Claim, checkpoint};
use crate::io::text::{ITEM_WORK, Text, is_digits, is_one_of, paced};
use crate::io::words::WRAPPERS;
use crate::support::{Error, push_sparingly, reserved_bytes};
use std::ops::Range;

/// The types that may stand before a list, as in `Float64[1, 2]` or `new double[] {1, 2}`, without their digits.
const TYPES: &str = "float int uint bigint bigfloat complex complexf rational any number vector array list vec! r_ \
                     double decimal long short";
/// The most tokens. They take 24 bytes each.
const MAX_TOKENS: usize = 1 << 28;
/// The longest name of a type with its parameters, and the longest arguments after a list.
const MAX_SYNTAX: usize = 80;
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
    /// `""` alone on its line: an empty cell of a single column.
    Missing,
    Newline,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
}

/// The tokens, which end with a newline, and the order that a function around them states. `Fraction(1, 3)` becomes
/// the word `1/ 3`, and `complex(1, 3)` the word `1+ 3j`, in `text` too.
pub(super) fn tokens(text: &mut Text) -> Result<(Vec<Token>, Option<Order>), Error> {
    let mut scanner = Scanner::new(text);
    let mut claim = Claim::default();
    // Each step moves on by at least one byte.
    while scanner.at < scanner.text.bytes().len() {
        checkpoint(ITEM_WORK);
        claim.raise_to(reserved_bytes(&scanner.tokens));
        scanner.step().map_err(|message| scanner.text.error(scanner.at, message))?;
    }
    scanner.emit(Kind::Newline, 0);
    Ok((scanner.tokens, scanner.order))
}

/// Blanks what the same rules pass over as a comment, a type or a keyword argument, and returns the order that a function states.
pub(super) fn blank_syntax(text: &mut Text) -> Option<Order> {
    let mut copy = text.clone();
    let mut scanner = Scanner::new(&mut copy);
    while scanner.at < text.bytes().len() {
        checkpoint(ITEM_WORK);
        let (start, count, is_type) =
            (scanner.at, scanner.tokens.len(), scanner.type_prefix().is_some());
        let source = text.as_str();
        // Inside brackets `5 % 3`, `5!` and `(1 + 1)//3` may be arithmetic.
        let (before, after) = (
            source[..start].trim_end_matches([' ', '\t']),
            source[start..].trim_start_matches(['%', '!', '/', ' ']),
        );
        let may_be_operator = scanner.depth > 0
            && !source[start..].starts_with('#')
            && !(source[start..].starts_with('/') && before.len() < start)
            && before.ends_with(|c: char| c.is_ascii_alphanumeric() || c == ')')
            && !after.starts_with(|c: char| c.is_ascii_alphabetic());
        let has_marker = source[start..].starts_with(['#', '%', '!', '/']);
        let is_keyword = ["dtype", "domain"].iter().any(|it| source[start..].starts_with(it));
        if (has_marker && may_be_operator) || scanner.step().is_err() {
            scanner.at = start + 1;
        } else if scanner.tokens.len() == count && (has_marker || is_type || is_keyword) {
            text.blank(start..scanner.at);
            // These brackets make an array, and no list of Python.
            if is_type && text.bytes().get(scanner.at) == Some(&b'[') {
                text.set(scanner.at - 1, b'c');
            }
        }
    }
    scanner.order
}

struct Scanner<'a> {
    text: &'a mut Text,
    tokens: Vec<Token>,
    at: usize,
    /// How many brackets are open.
    depth: usize,
    order: Option<Order>,
    /// Whether a line starts with a number, so that the rows are not all tuples.
    has_bare_numbers: bool,
    has_number: bool,
    has_imaginary: bool,
}

impl<'a> Scanner<'a> {
    fn new(text: &'a mut Text) -> Self {
        let starts_bare = |line: &str| {
            line.trim_start_matches([' ', '\t', '"', '-']).starts_with(|c: char| c.is_ascii_digit())
        };
        let has_bare_numbers = paced(text.as_str().lines()).any(starts_bare);
        let (tokens, order) = (Vec::new(), None);
        Self {
            text,
            tokens,
            at: 0,
            depth: 0,
            order,
            has_bare_numbers,
            has_number: false,
            has_imaginary: false,
        }
    }

    fn rest(&self) -> &[u8] {
        &self.text.bytes()[self.at..]
    }

    /// How many bytes there are before the first of the `stops`, not counting the next one as such.
    fn length_to(&self, stops: &[u8]) -> usize {
        1 + self.rest()[1..].iter().take_while(|byte| !stops.contains(byte)).count()
    }

    fn word(&self) -> &str {
        let rest = self.rest();
        // In `1'000` the apostrophe groups digits, and in `std::array` the colons join names.
        let is_inside = |index: usize| match rest[index - 1..] {
            [b'0'..=b'9', b'\'', b'0'..=b'9', ..] => true,
            [_, b'0'..=b'9' | b'.', ..] => true,
            [_, b':', ..] => rest.starts_with(b"std::") && index < "std::".len(),
            _ => !b" \t\n,;()[]{}=\"'#<".contains(&rest[index]),
        };
        &self.text.as_str()[self.at..]
            [..1 + (1..rest.len()).take_while(|&index| is_inside(index)).count()]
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
            self.has_imaginary |=
                matches!(word, [.., b'i' | b'j'] | [.., b'i', b'm']) && (is_number || length == 1);
            self.has_number |= is_number;
        }
        self.depth = (self.depth + usize::from(kind == Kind::Open))
            .saturating_sub(usize::from(kind == Kind::Close));
        push_sparingly(&mut self.tokens, Token { kind, span: self.at..self.at + length });
        self.at += length;
    }

    fn step(&mut self) -> Result<(), &'static str> {
        match self.rest() {
            _ if self.tokens.len() == MAX_TOKENS => {
                return Err("there are more than 2^28 numbers and separators; give a shorter list");
            }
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
            // Maxima's constants are no comments.
            [b'%', ..]
                if self.depth > 0
                    && (self.word() == "%i"
                        || self.word().starts_with("%i*")
                        || self.word().starts_with("%pi")) =>
            {
                self.emit(Kind::Word, self.word().len())
            }
            [b'#' | b'%' | b'!', ..] | [b'/', b'/', ..] => self.at += self.length_to(b"\n"),
            b"\"\"" | [b'"', b'"', b'\n', ..] if self.starts_line() => self.emit(Kind::Missing, 2),
            &[quote @ (b'"' | b'\''), ..] => return self.quotation(quote),
            [b'0'..=b'9' | b'-', ..] => self.emit(Kind::Word, self.word().len()),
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

    /// The length of a negative amount such as `(1,000.00)`, if one starts here.
    fn amount_in_brackets(&self) -> Option<usize> {
        let length = self.rest()[1..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit() || b".,'_ ".contains(byte))
            .count();
        let inside = self.text.as_str()[self.at + 1..][..length].trim_ascii();
        let has_cents = inside
            .split_once(',')
            .is_some_and(|(whole, cents)| is_digits(whole) && cents.len() == 2 && is_digits(cents));
        let is_amount = match inside.contains([',', ' ']) {
            true => {
                self.has_bare_numbers
                    && (has_cents || [',', '.', ' '].iter().any(|&mark| has_groups(inside, mark)))
            }
            false => inside.contains(|c: char| c.is_ascii_digit()),
        };
        let follows_word =
            self.text.bytes()[..self.at].last().is_some_and(u8::is_ascii_alphanumeric);
        (self.rest()[0] == b'('
            && self.rest().get(length + 1) == Some(&b')')
            && is_amount
            && self.depth == 0
            && !follows_word)
            .then_some(length + 2)
    }

    fn bracket(&mut self) -> Result<(), &'static str> {
        if let Some(length) = self.amount_in_brackets() {
            self.emit(Kind::Word, length);
            return Ok(());
        }
        let length = 1 + self.rest()[1..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit() || **byte == b'.')
            .count();
        let (inside, after) = self.rest().split_at(length);
        let last_word = self
            .tokens
            .last()
            .filter(|token| token.kind == Kind::Word && token.span.end == self.at);
        let follows_number = last_word
            .is_some_and(|token| self.text.as_str()[token.span.clone()].parse::<f64>().is_ok());
        let follows_word = matches!(self.text.bytes()[..self.at], [.., b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9'] | [.., b'a'..=b'z', b' ']);
        match (inside, after) {
            ([b'(', _, ..], [b')', ..]) if follows_number && self.has_bare_numbers => {
                return Err("this may be an uncertainty or a factor; remove it");
            }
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
        let order = [("poly1d pol", Order::Descending), ("polynomial polrev", Order::Ascending)]
            .into_iter()
            .find_map(|(names, order)| {
                (is_call(names) && after.starts_with(b"([")).then_some(order)
            });
        if word == "..." {
            let ends_line = matches!(after.iter().find(|&&byte| byte != b' '), Some(b'\n' | b'%'));
            if !ends_line || self.starts_line() {
                return Err(SHORTENED);
            }
            self.emit(Kind::Ellipsis, length);
        } else if word == "dtype"
            || (word == "Name" && self.has_number && self.starts_line() && after.starts_with(b": "))
        {
            self.at += self.length_to(b")\n");
        } else if is_one_of(word, "float complex int")
            && after.starts_with(b")")
            && self.text.bytes()[..self.at].ends_with(b"], ")
        {
            self.at += length;
        } else if word == "domain" && self.depth > 0 && after.starts_with(b"=[") {
            return self.domain();
        } else if let Some(length) = self.type_prefix() {
            self.at += length;
        } else if is_call("fraction rational") {
            self.at += length;
            self.join_arguments(b'/');
        } else if is_call("complex cmplx mpc") {
            self.at += length;
            self.join_arguments(b'+');
        } else if is_wrapper {
            self.at += length;
            self.order = self.order.or(order);
        } else {
            self.emit(Kind::Word, length);
        }
        Ok(())
    }

    /// Passes the arguments after the coefficients of NumPy's `Polynomial`, unless they map the variable.
    fn domain(&mut self) -> Result<(), &'static str> {
        let length = self.length_to(b")");
        let arguments = self.text.as_str()[self.at..][..length].replace([' ', '\n'], "");
        let interval = |key| -> Option<Vec<f64>> {
            let rest = arguments.split_once(key).map_or("[-1,1]", |(_, rest)| rest);
            rest.strip_prefix('[')?
                .split_once(']')?
                .0
                .split(',')
                .map(|end| end.parse().ok())
                .collect()
        };
        if interval("domain=").is_none() || interval("domain=") != interval("window=") {
            return Err(
                "this polynomial is in a scaled variable; give the object itself to `allroots.solve` in Python",
            );
        }
        self.at += length;
        Ok(())
    }

    /// The length of a type that stands before a list or an entry: `Complex{Int64}`, `new double[]`, `List<int>()`.
    fn type_prefix(&self) -> Option<usize> {
        let rest = self.text.as_str().get(self.at..)?;
        let rest = &rest[..rest.len().min(MAX_SYNTAX)];
        if !rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return None;
        }
        let word = self.word();
        let name = word.rsplit(['.', ':']).next()?.trim_end_matches(|c: char| c.is_ascii_digit());
        let mut after = rest.get(word.len()..)?;
        if word == "new" && after.starts_with(' ') && (self.depth > 0 || rest.contains(['{', '(']))
        {
            return Some(word.len());
        }
        (word == "new" || is_one_of(name, TYPES)).then_some(())?;
        let mut is_generic = false;
        if let [open @ (b'{' | b'<'), b'a'..=b'z' | b'A'..=b'Z', ..] = after.as_bytes() {
            let close = if *open == b'{' { '}' } else { '>' };
            (after, is_generic) = (after.split_once(close)?.1.trim_start_matches(close), true);
        }
        let sized = after.strip_prefix('[').and_then(|size| {
            size.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(']')
        });
        if let Some(body) = sized
            .or(after.strip_prefix("()"))
            .filter(|body| body.trim_ascii_start().starts_with('{'))
        {
            after = body;
        }
        let opens = after.starts_with('[')
            || after.trim_ascii_start().starts_with('{')
            || (is_generic && after.starts_with('('));
        // A header such as `Number[m]` has a unit there, which is no call.
        let inside = &after[opens.into()..];
        let is_call = inside
            .trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '.')
            .starts_with('(');
        let is_unit =
            inside.starts_with(|c: char| c.is_ascii_alphabetic()) && !is_generic && !is_call;
        (opens && !is_unit).then_some(rest.len() - after.len())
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
