//! Rows that start with a label, such as `Outlay -1000` or `a0 = 1`.

use super::spelling::is_value;
use super::token::{Kind, Token};
use crate::arithmetic::Claim;
use crate::io::text::{Text, paced};
use std::borrow::Cow;

/// A line that is a label followed by numbers.
pub(super) struct Labelled<'a> {
    pub label: &'a str,
    /// The index of the first token after the label.
    pub end: usize,
    /// What stands after the label, unless it is spaces.
    pub separator: Option<Kind>,
    pub numbers: Vec<&'a str>,
}

/// A lone `i` may name a column.
pub(super) fn is_number(word: &str) -> bool {
    is_value(word) && !["i", "j", "I", "J", "im"].contains(&word)
}

pub(super) fn is_name(word: &str) -> bool {
    let is_prose = word.bytes().filter(u8::is_ascii_alphabetic).count() > 2
        || !word.bytes().any(|byte| byte.is_ascii_digit());
    let is_identifier =
        word.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_^ ".contains(&byte));
    !word.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
        && (is_prose || is_identifier)
        && !is_value(word)
}

/// The label and the numbers of a line, if that is all it has.
pub(super) fn labelled<'a>(text: &'a Text, line: &[Token]) -> Option<Labelled<'a>> {
    let word = |token: &Token| text.as_str()[token.span.clone()].trim_ascii();
    let first = line.first().filter(|token| token.kind == Kind::Word)?;
    if !(is_name(word(first))
        || word(first) == "i" && line.len() > 2 && line[1].kind == Kind::Label)
    {
        return None;
    }
    let is_numeric = |token: &Token| token.kind == Kind::Word && is_number(word(token));
    let mut depth = 0;
    let mut outside = line.iter().enumerate().filter(|(_, token)| {
        depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
        depth == 0
    });
    let is_delimiter = |&(index, token): &(usize, &Token)| match token.kind {
        Kind::Comma => {
            !is_numeric(&line[index - 1])
                || line.get(index + 1).is_some_and(|next| {
                    next.span.start > token.span.end || word(next).starts_with('-')
                })
        }
        Kind::Semicolon => index + 1 < line.len(),
        kind => matches!(kind, Kind::Tab | Kind::Label),
    };
    let places: Vec<_> = outside.by_ref().collect();
    let (end, separator) = match places.iter().copied().find(is_delimiter) {
        Some((index, token)) if line[index..].iter().any(is_numeric) => (index, Some(token.kind)),
        _ => (places.iter().find(|(_, token)| is_numeric(token))?.0, None),
    };
    let label = text.as_str()[first.span.start..line[end - 1].span.end].trim_ascii();
    let numbers: Vec<_> = line[end..].iter().filter(|token| is_numeric(token)).map(word).collect();
    let is_extra = |token: &Token| match token.kind {
        Kind::Word => {
            !is_numeric(token)
                && !["+", "-"].contains(&word(token))
                && separator.is_none_or(|kind| kind == Kind::Label)
        }
        kind => matches!(kind, Kind::Open | Kind::Close | Kind::Label),
    };
    // A label that ends in an operator is the start of an expression.
    let is_plain = !line[end + usize::from(separator.is_some())..].iter().any(is_extra)
        && !label.ends_with(['+', '-', '*', '/', '^']);
    is_plain.then_some(Labelled { label, end, separator, numbers })
}

/// The tokens, with each label as one word, and a tab for its `=` or `:`.
pub(super) fn merge<'a>(text: &Text, tokens: &'a [Token]) -> Cow<'a, [Token]> {
    let lines = || paced(tokens.split_inclusive(|token| token.kind == Kind::Newline));
    if lines().all(|line| labelled(text, &line[..line.len() - 1]).is_none()) {
        return tokens.into();
    }
    let _claim = Claim::of(size_of_val(tokens));
    let mut merged = Vec::with_capacity(tokens.len());
    for line in lines() {
        let Some(Labelled { label, end, .. }) = labelled(text, &line[..line.len() - 1]) else {
            merged.extend_from_slice(line);
            continue;
        };
        merged.push(Token { kind: Kind::Word, span: text.span_of(label) });
        let tab_for_label = |token: &Token| Token {
            kind: if token.kind == Kind::Label { Kind::Tab } else { token.kind },
            span: token.span.clone(),
        };
        merged.extend(line[end..].iter().map(tab_for_label));
    }
    merged.into()
}

/// The stem and the index of a label such as `a2`, `h[2]`, `x^2`, `z^-2` or `Year 2`.
pub(super) fn indexed(label: &str) -> Option<(&str, i64)> {
    let label = label.trim_end_matches([']', ')', '}']);
    let stem = label.trim_end_matches(|c: char| c.is_ascii_digit());
    let stem = if stem.trim_end_matches(['-', '(', '{']).ends_with('^') {
        stem.trim_end_matches('-')
    } else {
        stem
    };
    let is_date = stem.starts_with(|c: char| c.is_ascii_digit());
    Some((stem, label[stem.len()..].parse().ok()?)).filter(|_| !stem.is_empty() && !is_date)
}
