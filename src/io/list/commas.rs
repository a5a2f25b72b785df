//! Whether a comma between two digits is a decimal mark, where the list itself can tell.

use super::heading::Heading;
use super::rows::{Field, Row, Separator};
use super::token::Kind;
use crate::io::text::Text;
use crate::support::Error;

const REMEDY: &str = "set `ListReader::decimal_comma` for decimal commas, `Layout::Pairs` for re,im or `Layout::Flat` for one number each";

/// The runs of fields that only tight commas separate.
fn chains(row: &Row) -> impl Iterator<Item = &[Field]> {
    row.fields.chunk_by(|_, next| next.separator == Separator::TightComma)
}

/// Whether `mark` may group the thousands of `number`, as in -1,234,567.8.
fn has_thousands(number: &str, mark: char) -> bool {
    let whole = number
        .trim_start_matches(['-', '+'])
        .split(if mark == ',' { '.' } else { ',' })
        .next()
        .unwrap_or("");
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    whole.split_once(mark).is_some_and(|(first, rest)| {
        (1..=3).contains(&first.len())
            && is_digits(first)
            && !first.starts_with('0')
            && rest.split(mark).all(|group| group.len() == 3 && is_digits(group))
    })
}

/// Whether semicolons or tabs separate fields, as in a spreadsheet that has decimal commas.
pub(super) fn are_columns_apart(rows: &[Row]) -> bool {
    rows.iter()
        .flat_map(|row| &row.fields)
        .any(|field| matches!(field.separator, Separator::Semicolon | Separator::Tab))
}

/// Whether the commas between digits are decimal marks.
pub(super) fn are_decimal(text: &Text, heading: &Heading, rows: &[Row]) -> Result<bool, Error> {
    let whole =
        |chain: &[Field]| &text.as_str()[chain[0].span.start..chain[chain.len() - 1].span.end];
    let numbers = || rows.iter().flat_map(chains).map(whole);
    let with_comma = || numbers().filter(|number| number.contains(','));
    let Some(first) = with_comma().next() else { return Ok(false) };
    let has = |wanted: &[Separator]| {
        rows.iter().flat_map(|row| &row.fields).any(|field| wanted.contains(&field.separator))
    };
    let is_quoted = !has(&[Separator::TightComma]);
    let is_one_run = rows.len() == 1 && chains(&rows[0]).count() == 1;
    let is_code = rows.iter().any(|row| row.is_in_brackets);
    let is_named = heading.separator == Some(Kind::Comma)
        && rows.iter().all(|row| row.fields.len() == heading.names.len());
    if !is_quoted && (is_one_run || is_code || is_named) {
        return Ok(false);
    }
    if with_comma().all(|number| has_thousands(number, ','))
        && (is_quoted || !has(&[Separator::Comma]))
    {
        return Err(text.error_in(
            first,
            format_args!("may have a comma between thousands; remove such commas, or {REMEDY}"),
        ));
    }
    let has_point = numbers().any(|number| number.contains('.') && !has_thousands(number, '.'));
    let has_long_chain = with_comma()
        .any(|number| number.matches(',').count() > 1 + usize::from(number.ends_with(['i', 'j'])));
    let is_mixed = |row: &Row| {
        [Separator::Comma, Separator::TightComma]
            .iter()
            .all(|kind| row.fields.iter().any(|field| field.separator == *kind))
    };
    if has_point
        || has_long_chain
        || (!is_quoted && has(&[Separator::Comma]) && !rows.iter().any(is_mixed))
    {
        return Ok(false);
    }
    let is_sheet = are_columns_apart(rows)
        && (rows.len() > 1 || numbers().any(|number| !number.contains(',')));
    if is_quoted || is_sheet {
        return Ok(true);
    }
    Err(text.error_in(first, format_args!("may be one number or two; {REMEDY}")))
}

/// Makes one field of each run that only tight commas separate.
pub(super) fn join(rows: &mut [Row]) {
    for row in rows {
        let joined = |chain: &[Field]| Field {
            span: chain[0].span.start..chain[chain.len() - 1].span.end,
            ..chain[0]
        };
        row.fields = chains(row).map(joined).collect();
    }
}
