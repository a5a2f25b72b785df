//! From text to a list: the steps in order, and a short cut for a long column of plain numbers.

use super::cells::{Cells, Found};
use super::layout::Plan;
use super::marks::Evidence;
use super::notation::Notation;
use super::sheet::Sheet;
use super::{
    Layout, List, ListReader, computed, heading, labels, marks, notation, parts, rows, token,
};
use crate::arithmetic::Claim;
use crate::enclosure::{Exact, MAX_LENGTH, Number};
use crate::io::expression::MAX_LENGTH as MAX_EXPRESSION;
use crate::io::text::{Text, paced, quoted};
use crate::io::{MAX_POINTS, pasted};
use crate::support::{Error, reserved_bytes};

/// So many bytes show the heading and the layout of a long list.
const SAMPLE: usize = 1 << 16;

pub(super) fn read(mut text: Text, options: &ListReader) -> Result<List, Error> {
    let list = read_any(&mut text, options)?;
    parts::check(&text, &list, options).map(|()| list)
}

fn read_any(text: &mut Text, options: &ListReader) -> Result<List, Error> {
    let max =
        if options.may_be_one || options.layout == Layout::Pairs { MAX_POINTS } else { MAX_LENGTH };
    // A row takes at least two bytes.
    if text.bytes().len() / 2 >= max {
        let is_row = |line: &&str| {
            line.trim_ascii_start().starts_with(|c: char| c.is_ascii_digit() || c == '-')
        };
        if let Some(line) = paced(text.as_str().lines()).filter(is_row).nth(max) {
            return Err(text.error(
                text.offset_of(line),
                format_args!(
                    "the list has more than {max} rows; give only the terms that are not zero"
                ),
            ));
        }
    }
    if let Some(list) = long_column(text, options) {
        return Ok(list);
    }
    let mut skipped_lines = Vec::new();
    if let Some(skip) = options.skip {
        text.edit_lines(|text, number, span| {
            // The last of them stays if it can only be a header, since it names the columns.
            let line = &text.as_str()[span.clone()];
            let is_header = number == skip
                && !line.contains(|c: char| c.is_ascii_digit())
                && line.contains(char::is_alphabetic);
            if number <= skip && !is_header && !span.is_empty() {
                skipped_lines.push(number);
                text.blank(span);
            }
            Ok(())
        })?;
    }
    skipped_lines.extend(pasted::clean(text, options.may_be_one)?);
    let notation = notation::rewrite(text)?;
    let may_be_computed = matches!(options.layout, Layout::Auto | Layout::Flat)
        && !(options.decimal_comma
            || options.thousands == Some(true)
            || notation.is_data_statement);
    let untouched = (may_be_computed && text.bytes().len() <= MAX_EXPRESSION).then(|| text.clone());
    let mut list = match (plain(text, options, &notation), untouched) {
        (Err(error), Some(untouched)) => computed::read(untouched, error)?,
        (Err(Error::Parse { line, column, .. }), None)
            if may_be_computed && is_at_product(text, line, column) =>
        {
            let message =
                "a list with arithmetic may have at most 2^20 characters; write its numbers out";
            return Err(text.error(MAX_EXPRESSION, message));
        }
        (outcome, _) => outcome?,
    };
    if let Some((length, offset)) =
        notation.length.filter(|(length, _)| ![list.len(), 2 * list.len()].contains(length))
    {
        let message =
            format_args!("this states {length} numbers, but {} follow; give them all", list.len());
        return Err(text.error(offset, message));
    }
    if let Some(tens) = notation.scale {
        scale(&mut list, tens)?;
    }
    list.skipped_lines.extend(skipped_lines);
    list.skipped_lines.sort_unstable();
    Ok(list)
}

/// Whether the word at a place has a product or a power in it.
fn is_at_product(text: &Text, line: usize, column: usize) -> bool {
    let rest = text.as_str().lines().nth(line - 1).and_then(|line| line.get(column - 1..));
    rest.and_then(|rest| rest.split([',', ' ']).next()).is_some_and(|it| it.contains(['*', '^']))
}

/// A list whose start is one column, and whose other lines are each one plain number. It takes no tokens or rows.
fn long_column(text: &Text, options: &ListReader) -> Option<List> {
    let source = text.as_str();
    let end = source.get(..SAMPLE).filter(|_| source.len() > SAMPLE)?.rfind('\n')?;
    let is_plain = |line: &str| {
        line.bytes().all(
            |byte| matches!(byte, b'0'..=b'9' | b'+' | b'-'..=b'/' | b'e' | b'E' | b'i' | b'j'),
        )
    };
    // The sample must end in such lines too, or the later ones might belong to something else.
    source[..end].lines().rev().take(2).all(|line| is_plain(line.trim_ascii())).then_some(())?;
    let list = read_any(&mut text.start(end), options).ok()?;
    let first_line = source[..end].matches('\n').count() + 1;
    if list.form != COLUMN
        || !list.remarks.is_empty()
        || options.decimal_comma
        || options.thousands == Some(true)
    {
        return None;
    }
    // The places here are lines.
    let mut found = Found::default();
    list.numbers.into_iter().zip(list.lines).for_each(|(z, line)| found.push(z, line));
    for (line, number) in paced(source[end..].lines())
        .map(str::trim_ascii)
        .zip(first_line..)
        .filter(|(line, _)| !line.is_empty())
    {
        found.push(is_plain(line).then(|| line.exact().ok())??, number);
    }
    Some(List { numbers: found.numbers, lines: found.offsets, ..list })
}

const COLUMN: &str = "one column";

fn plain(text: &mut Text, options: &ListReader, notation: &Notation) -> Result<List, Error> {
    let (tokens, order) = token::tokens(text)?;
    let (text, tokens_claim) = (&*text, Claim::of(reserved_bytes(&tokens)));
    let (heading, body) = heading::split(text, &tokens, options.skip, notation.currency.is_some())?;
    let has_columns = heading.has_labels
        || options.powers.is_some()
        || matches!(options.layout, Layout::Column(_));
    let mut rows = match has_columns {
        true => rows::rows(text, &labels::merge(text, body), heading.depth, true)?,
        // In a row of coefficients, dropping an empty column would shift the powers.
        false => rows::rows(text, body, heading.depth, options.layout == Layout::Rows)?,
    };
    drop((tokens, tokens_claim));
    let _claim = Claim::of(rows::bytes(rows.len(), rows.iter().map(|row| row.fields.len()).sum()));
    let mut caption = None;
    if let [row] = &mut rows[..]
        && heading.has_labels
        && matches!(options.layout, Layout::Auto | Layout::Flat)
        && row.fields.len() > 2
        && !row.fields[0].source(text).contains(|c: char| c.is_ascii_digit())
    {
        caption = Some(format!("after the label {}", quoted(row.fields.remove(0).source(text))));
        row.fields[0].separator = rows::Separator::None;
    }
    let Some(first) = rows.first() else {
        let cause = if heading.lines.is_empty() {
            "there are no numbers"
        } else {
            "no line starts with a number"
        };
        return Err(text.error(0, format_args!("{cause}; give a list such as 1, 0, -2")));
    };
    let line_start = text.as_str()[..first.fields[0].span.start].rfind('\n').unwrap_or(0);
    let has_currency = notation.currency.is_some_and(|offset| offset >= line_start);
    let may_group =
        options.thousands.is_none() && !matches!(options.layout, Layout::Flat | Layout::Pairs);
    let has_spaces = may_group && marks::join_cells(text, &mut rows);
    let spelling =
        Evidence { text, heading: &heading, rows: &rows, has_currency }.spelling(options);
    let spelling =
        spelling.map_err(|doubt| rows::missing_at_an_end(text, &rows).unwrap_or(doubt))?;
    marks::join(text, &mut rows, spelling, options.thousands == Some(true));
    let (cells, sheet) = (Cells { text, spelling }, Sheet { text, heading: &heading, rows: &rows });
    let plan = match options.layout {
        Layout::Auto if notation.is_one_row && options.powers.is_none() => Plan::Flat,
        _ => sheet.plan(options).map_err(|doubt| match options.layout {
            Layout::Auto if options.powers.is_none() && sheet.only_numeric_column().is_none() => {
                cells.first_fault(&rows).or(rows::missing_at_an_end(text, &rows)).unwrap_or(doubt)
            }
            _ => doubt,
        })?,
    };
    let form = match plan {
        Plan::Flat if options.layout == Layout::Rows => format!("{} rows", rows.len()),
        Plan::Flat if rows.iter().all(|row| row.fields.len() == 1) => COLUMN.into(),
        Plan::Flat if rows.len() == 1 || notation.is_one_row || spelling.is_code => {
            "one row".into()
        }
        Plan::Flat => "several rows, in turn".into(),
        Plan::Pairs => "two columns as re and im".into(),
        Plan::Columns { re, im: None, .. } => format!("column {}", re.wrapping_add(1)),
        Plan::Columns { re, im: Some(im), .. } => {
            format!("columns {} and {} as re and im", re.wrapping_add(1), im + 1)
        }
    };
    let mut list = List::from_text(text, cells.read(&rows, plan)?, form)?;
    if let Plan::Columns { power: Some(column), .. } = plan {
        list.remarks.push(format!("with the powers in column {}", column + 1));
    }
    let remarks = [
        (spelling.has_decimal_comma, "with decimal commas"),
        (spelling.has_thousands || has_spaces, "without the separators between thousands"),
        (has_currency, "without currency signs"),
        (
            rows.iter().flat_map(|row| &row.fields).any(|field| {
                field.source(text).trim_ascii().starts_with('(')
                    && !field.source(text).contains('j')
            }),
            "with brackets as minus signs",
        ),
    ];
    list.remarks
        .extend(remarks.iter().filter(|(holds, _)| *holds).map(|(_, remark)| remark.to_string()));
    list.remarks.extend(caption);
    if options.layout == Layout::Rows && !notation.is_one_row {
        list.row_lengths = rows.iter().map(|row| row.fields.len()).collect();
    }
    list.is_paired = matches!(plan, Plan::Pairs) && options.layout == Layout::Auto;
    (list.order, list.skipped_lines) = (list.order.or(order), heading.lines);
    Ok(list)
}

/// Multiplies each number by ten to the power `tens`.
fn scale(list: &mut List, tens: i32) -> Result<(), Error> {
    for (index, z) in paced(&mut list.numbers).enumerate() {
        for part in [&mut z.re, &mut z.im] {
            let a = part.to_fraction();
            *part = Number::fraction(a.numerator, a.denominator, a.tens + i64::from(tens))
                .map_err(|cause| Error::InvalidCoefficient { index, cause })?;
        }
    }
    list.irrationals.iter_mut().for_each(|(_, value)| *value = &*value * format!("1e{tens}"));
    list.remarks.push(format!("times the common factor 1e{tens}, to the digits that are shown"));
    Ok(())
}
