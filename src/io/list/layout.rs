//! Which fields make up each number, where the list itself can tell.

use super::heading::Heading;
use super::rows::{Row, Separator};
use super::token::is_value;
use crate::answer::Error;
use crate::io::text::Text;

const REMEDY: &str = "set `Layout::Flat` to read every number in turn, `Layout::Pairs` for re and im, or `Layout::Column` for one column";

/// How the numbers of a list are arranged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Whatever the list shows without doubt. Any other list is refused.
    #[default]
    Auto,
    /// Every field is one number, row after row.
    Flat,
    /// Every two fields are a real and an imaginary part.
    Pairs,
    /// The numbers are in this column, from 1.
    Column(usize),
}

/// The fields to read.
pub(super) enum Plan {
    Flat,
    Pairs,
    /// Indices into each row.
    Columns {
        re: usize,
        im: Option<usize>,
        multiplicity: Option<usize>,
    },
}

/// `may_be_one` says whether a list of a single complex number makes sense.
pub(super) fn detect(
    text: &Text,
    heading: &Heading,
    rows: &[Row],
    may_be_one: bool,
) -> Result<Plan, Error> {
    let field = |row: &Row, index: usize| &text.as_str()[row.fields[index].span.clone()];
    let doubt = |row: &Row, cause: &str| {
        Err(text.error(row.fields[0].span.start, format_args!("{cause}; {REMEDY}")))
    };
    let (first, width) = (&rows[0], rows[0].fields.len());
    let is_table = rows.iter().all(|row| row.fields.len() == width);
    if is_table
        && heading.names.len() == width
        && let Some(plan) = named_columns(&heading.names)
    {
        return Ok(plan);
    }
    let has_only_remarks = |row: &Row| {
        (1..row.fields.len()).all(|index| {
            field(row, index).bytes().all(|byte| byte.is_ascii_alphabetic())
                && !is_value(field(row, index))
        })
    };
    if heading.separator.is_some()
        && heading.names[0].starts_with("coef")
        && rows.iter().all(has_only_remarks)
    {
        return Ok(Plan::Columns { re: 0, im: None, multiplicity: None });
    }
    if let Some(row) = rows.iter().find(|row| has_mixed_separators(row)) {
        return doubt(row, "this row has separators of two kinds");
    }
    let is_real = || {
        rows.iter()
            .all(|row| (0..width).all(|index| !field(row, index).ends_with(['i', 'j', 'I', 'J'])))
    };
    let (last, others) = (&rows[rows.len() - 1], &rows[..rows.len() - 1]);
    let is_wrapped =
        others.iter().all(|row| row.is_open) && (last.is_in_brackets || !last.ends_with_comma);
    if is_table
        && width == 2
        && is_real()
        && !(is_wrapped && others.iter().any(|row| row.ends_with_comma))
    {
        let integers: Option<Vec<i64>> =
            rows.iter().map(|row| field(row, 0).parse().ok()).collect();
        let counts = |list: Vec<i64>| {
            [1, -1]
                .iter()
                .any(|step| list.windows(2).all(|pair| pair[1].checked_sub(pair[0]) == Some(*step)))
                && matches!(list.iter().min(), Some(0 | 1))
        };
        return match rows.len() {
            1 if may_be_one => doubt(first, "this may be one complex number or two real ones"),
            1 => Ok(Plan::Flat),
            _ if heading.names.len() == 2
                && (heading.separator.is_some() || heading.names[1].starts_with("coef")) =>
            {
                doubt(first, "the header does not name the two columns re and im")
            }
            _ if integers.is_some_and(counts) => {
                doubt(first, "the first column may number the rows")
            }
            _ => Ok(Plan::Pairs),
        };
    }
    if is_wrapped || others.is_empty() || (is_table && width == 1) {
        return Ok(Plan::Flat);
    }
    match rows.iter().find(|row| row.fields.len() != width) {
        Some(row) => doubt(
            row,
            &format!("this row has {} fields and the first has {width}", row.fields.len()),
        ),
        None => doubt(first, &format!("there are {width} columns")),
    }
}

/// The columns that a header calls re and im, unless another may say which term each row is.
fn named_columns(names: &[String]) -> Option<Plan> {
    let place = |wanted: &[&str]| {
        let has_part = |name: &String| {
            name.split(|c: char| !c.is_ascii_alphabetic()).any(|part| wanted.contains(&part))
        };
        names.iter().position(has_part)
    };
    if place(&["power", "exponent", "degree", "order", "k", "n"]).is_some() {
        return None;
    }
    let (re, im) = (place(&["re", "real"])?, place(&["im", "imag", "imaginary"])?);
    Some(Plan::Columns { re, im: Some(im), multiplicity: place(&["multiplicity"]) })
}

fn has_mixed_separators(row: &Row) -> bool {
    let kind =
        |separator| if separator == Separator::TightComma { Separator::Comma } else { separator };
    row.fields[1..].windows(2).any(|pair| kind(pair[0].separator) != kind(pair[1].separator))
}
