//! Groups tokens into rows of fields.

use super::spelling::is_imaginary;
use super::token::{Kind, SHORTENED, Token};
use crate::arithmetic::{Claim, checkpoint};
use crate::io::text::{ITEM_WORK, Text, paced};
use crate::support::{Error, push_sparingly};
use std::ops::Range;

pub(super) const MISSING: &str = "a number is missing here; write 0 if that is meant";

/// What stands between a field and the one before it in its row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Separator {
    /// The field is the first.
    None,
    Space,
    Tab,
    Semicolon,
    Comma,
    /// A comma between two digits, which may be a decimal mark.
    TightComma,
}

#[derive(Clone, Debug)]
pub(super) struct Field {
    pub span: Range<usize>,
    pub separator: Separator,
}

impl Field {
    pub fn source<'a>(&self, text: &'a Text) -> &'a str {
        // Every pass over the rows comes by here.
        checkpoint(ITEM_WORK);
        &text.as_str()[self.span.clone()]
    }
}

/// Never empty.
#[derive(Debug, Default)]
pub(super) struct Row {
    pub fields: Vec<Field>,
    pub is_in_brackets: bool,
    /// Whether it ends at a line break inside brackets, or after a comma.
    pub is_open: bool,
    pub ends_with_comma: bool,
    /// How many empty cells come before the first field.
    indent: usize,
    /// The end of its line, if a separator comes last.
    empty_end: Option<usize>,
}

struct Builder<'a> {
    text: &'a Text,
    rows: Vec<Row>,
    row: Row,
    /// The separator since the last field, and where further ones followed it.
    pending: Option<Separator>,
    doubled: Vec<usize>,
    /// For each open bracket, its offset and the length of the row at that point.
    brackets: Vec<(usize, usize)>,
    outer_depth: usize,
    is_continued: bool,
}

/// The memory of so many rows, with so many fields in all.
pub(super) fn bytes(rows: usize, fields: usize) -> usize {
    rows * size_of::<Row>() * 5 / 4 + fields * size_of::<Field>()
}

/// `depth` brackets are open before the first token. If the caller picks columns, each keeps its place in its row.
pub(super) fn rows(
    text: &Text,
    tokens: &[Token],
    depth: usize,
    has_columns: bool,
) -> Result<Vec<Row>, Error> {
    let mut builder = Builder {
        text,
        rows: Vec::new(),
        row: Row::default(),
        pending: None,
        doubled: Vec::new(),
        brackets: Vec::new(),
        outer_depth: depth,
        is_continued: false,
    };
    let mut claim = Claim::default();
    for (count, token) in paced(tokens).enumerate() {
        // About every other token is a field.
        claim.raise_to(bytes(builder.rows.len(), count / 2));
        builder.take(token)?;
    }
    if let Some(&(offset, _)) = builder.brackets.last() {
        return Err(text.error(
            offset,
            "this bracket is never closed, so the list may be cut short; complete it",
        ));
    }
    // NumPy shortens a long array to three numbers on either side of `...`.
    let ellipses: Vec<_> = tokens.iter().filter(|token| token.kind == Kind::Ellipsis).collect();
    if let [ellipsis] = ellipses[..] {
        let fields = || builder.rows.iter().flat_map(|row| &row.fields);
        let is_numpy = fields().all(|field| text.as_str()[field.span.clone()].ends_with('j'));
        if is_numpy && fields().count() == 6 {
            return Err(text.error(ellipsis.span.start, SHORTENED));
        }
    }
    // A writer that quotes a cell for its comma has put no other comma inside a cell.
    let is_quoted = |field: &Field| {
        text.bytes()[..field.span.start].ends_with(b"\"") && field.source(text).contains(',')
    };
    let is_csv = |row: &Row| {
        row.fields.iter().any(is_quoted)
            && row.fields.iter().any(|field| field.separator == Separator::Comma)
    };
    if builder.rows.iter().any(is_csv) {
        let fields = builder.rows.iter_mut().flat_map(|row| &mut row.fields);
        fields
            .filter(|field| field.separator == Separator::TightComma)
            .for_each(|field| field.separator = Separator::Comma);
    }
    align(text, &mut builder.rows, has_columns)?;
    Ok(builder.rows)
}

/// The error for an empty cell at either end of a row, where the widest row has none.
pub(super) fn missing_at_an_end(text: &Text, rows: &[Row]) -> Option<Error> {
    let widest = rows.iter().rev().max_by_key(|row| row.fields.len())?;
    let place = |row: &Row| match row.indent > widest.indent {
        true => Some(row.fields[0].span.start - 1),
        false => row.empty_end.filter(|_| widest.empty_end.is_none()),
    };
    let mut short =
        rows.iter().filter(|row| !row.is_in_brackets && row.fields.len() < widest.fields.len());
    Some(text.error(short.find_map(place)?, MISSING))
}

/// Deals with empty cells. Without a choice of columns, only whole columns may be empty, and they are dropped.
fn align(text: &Text, rows: &mut [Row], has_columns: bool) -> Result<(), Error> {
    if has_columns {
        let least = rows.iter().map(|row| row.indent).min().unwrap_or(0);
        for row in rows.iter_mut().filter(|row| !row.is_in_brackets) {
            let start = row.fields[0].span.start;
            let empty = Field { span: start..start, separator: Separator::None };
            row.fields.splice(..0, std::iter::repeat_n(empty, row.indent - least));
        }
        return Ok(());
    }
    let Some(first) = rows.iter().flat_map(|row| &row.fields).find(|field| field.span.is_empty())
    else {
        return Ok(());
    };
    let is_alike = |row: &Row| {
        row.fields
            .iter()
            .map(|field| field.span.is_empty())
            .eq(rows[0].fields.iter().map(|field| field.span.is_empty()))
    };
    if rows.len() == 1 || rows[0].is_in_brackets || !rows.iter().all(is_alike) {
        return Err(text.error(first.span.start, MISSING));
    }
    rows.iter_mut().for_each(|row| row.fields.retain(|field| !field.span.is_empty()));
    Ok(())
}

impl Builder<'_> {
    fn take(&mut self, Token { kind, span }: &Token) -> Result<(), Error> {
        let is_digit =
            |offset: usize| self.text.bytes().get(offset).is_some_and(u8::is_ascii_digit);
        match kind {
            Kind::Word => return self.add_word(span.clone()),
            // That is how pandas writes NaN in a single column.
            Kind::Missing => return Err(self.text.error(span.start, MISSING)),
            Kind::Open => self.brackets.push((span.start, self.row.fields.len())),
            Kind::Close if self.brackets.is_empty() && self.outer_depth > 0 => {
                self.outer_depth -= 1
            }
            Kind::Close => {
                let (_, length) = self.brackets.pop().ok_or_else(|| {
                    self.text.error(span.start, "this bracket was never opened; complete the list")
                })?;
                if self.row.fields.len() > length + 1 {
                    self.end_row(false);
                }
            }
            Kind::Semicolon if !self.brackets.is_empty() => self.end_row(false),
            Kind::Semicolon => self.separate(Separator::Semicolon, span.start),
            Kind::Comma
                if is_digit(span.start.wrapping_sub(1))
                    && is_digit(span.end)
                    && !self.ends_with_label() =>
            {
                self.separate(Separator::TightComma, span.start)
            }
            Kind::Comma => self.separate(Separator::Comma, span.start),
            Kind::Tab if self.pending.is_none_or(|pending| pending == Separator::Tab) => {
                self.separate(Separator::Tab, span.start)
            }
            Kind::Tab => {}
            // The row goes on after `...`, and in an inner bracket.
            Kind::Ellipsis => self.is_continued = true,
            Kind::Newline if std::mem::take(&mut self.is_continued) || self.brackets.len() > 1 => {}
            Kind::Newline => {
                self.row.empty_end = self.pending.map(|_| span.start);
                self.end_row(!self.brackets.is_empty() || self.pending == Some(Separator::Comma))
            }
            Kind::Label => {
                return Err(self.text.error(
                    span.start,
                    "a name is allowed only before the list; remove it, or start the line with #",
                ));
            }
        }
        Ok(())
    }

    /// Whether the last field is a name or a date, whose digits a comma cannot continue.
    fn ends_with_label(&self) -> bool {
        self.row.fields.last().map(|field| field.source(self.text)).is_some_and(|cell| {
            let is_date = cell.starts_with(|c: char| c.is_ascii_digit())
                && !cell.contains(['e', 'E'])
                && cell.matches(['-', '/']).count() > 1;
            is_date || cell.starts_with(|c: char| c.is_ascii_alphabetic())
        })
    }

    fn separate(&mut self, separator: Separator, offset: usize) {
        self.row.indent += usize::from(self.row.fields.is_empty());
        let last = self.pending.replace(separator);
        if last.is_some_and(|last| last != Separator::Tab || separator == Separator::Tab) {
            self.doubled.push(offset);
        }
    }

    fn end_row(&mut self, is_open: bool) {
        let mut row = Row {
            is_open,
            ends_with_comma: self.pending == Some(Separator::Comma),
            ..std::mem::take(&mut self.row)
        };
        if !row.fields.is_empty() {
            row.fields.shrink_to_fit();
            push_sparingly(&mut self.rows, row);
        }
        self.pending = None;
        self.doubled.clear();
        // Only the innermost bracket can close this row.
        if let Some(bracket) = self.brackets.last_mut() {
            bracket.1 = 0;
        }
    }

    fn add_word(&mut self, span: Range<usize>) -> Result<(), Error> {
        let (source, pending, doubled) =
            (self.text.as_str(), self.pending.take(), std::mem::take(&mut self.doubled));
        self.row.is_in_brackets |= !self.brackets.is_empty();
        let Some(last) = self.row.fields.last_mut() else {
            self.row.fields.push(Field { span, separator: Separator::None });
            return Ok(());
        };
        if let Some(separator) = pending.filter(|_| !doubled.is_empty()) {
            let spans = doubled.into_iter().map(|offset| offset..offset).chain([span]);
            self.row.fields.extend(spans.map(|span| Field { span, separator }));
            return Ok(());
        }
        // Spaces may stand inside a complex number or a fraction: `1 + 2i`, `1. +2.j`, `1 / 3`.
        let (before, word) = (&source[last.span.clone()], &source[span.clone()]);
        let is_spaced =
            pending.is_none() && source[last.span.end..span.start].trim_ascii().is_empty();
        // PARI/GP writes `2.5 E-7`.
        let is_exponent = word.strip_prefix('E').is_some_and(|tens| {
            tens.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit())
        });
        let is_second_part = word.starts_with(['+', '-'])
            && is_imaginary(word)
            && !is_imaginary(before)
            && !word[1..].replace("e-", "").replace("e+", "").contains(['+', '-']);
        if is_spaced
            && (before.ends_with(['+', '-', '/'])
                || ["+", "-", "/"].contains(&word)
                || (is_exponent && before.contains('.'))
                || (word == "I" && !is_imaginary(before))
                || (is_second_part && word.ends_with(".j")))
        {
            last.span.end = span.end;
        } else if is_spaced && is_second_part {
            let both = &source[last.span.start..span.end];
            if !word.ends_with('j') || self.brackets.is_empty() || !before.contains('.') {
                return Err(self.text.error_in(
                    both,
                    "may be one number or two; remove the space, or put a comma there",
                ));
            }
            last.span.end = span.end;
        } else {
            let separator = pending.unwrap_or(Separator::Space);
            push_sparingly(&mut self.row.fields, Field { span, separator });
        }
        Ok(())
    }
}
