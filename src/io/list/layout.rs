//! Which fields make up each number, where the list itself can tell.

use super::heading::Heading;
use super::rows::{Field, Row, Separator};
use super::token::is_value;
use crate::io::text::Text;
use crate::support::Error;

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

/// What a header may call a column that says which term each row is.
const POWERS: &[&str] = &["power", "exponent", "degree", "order", "k", "n"];

/// The rows of a list, of which there is at least one.
pub(super) struct Sheet<'a> {
    pub text: &'a Text,
    pub heading: &'a Heading,
    pub rows: &'a [Row],
}

impl Sheet<'_> {
    fn cell(&self, row: &Row, index: usize) -> &str {
        &self.text.as_str()[row.fields[index].span.clone()]
    }

    fn cells<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = &'a str> {
        (0..row.fields.len()).map(|index| self.cell(row, index))
    }

    fn doubt(&self, row: &Row, cause: &str) -> Result<Plan, Error> {
        Err(self.text.error(row.fields[0].span.start, format_args!("{cause}; {REMEDY}")))
    }

    /// The first column whose name has one of the `wanted` words in it.
    fn column(&self, wanted: &[&str]) -> Option<usize> {
        let has_part = |name: &String| {
            name.split(|c: char| !c.is_ascii_alphabetic()).any(|part| wanted.contains(&part))
        };
        self.heading.names.iter().position(has_part)
    }

    /// `may_be_one` says whether a list of a single complex number makes sense.
    pub fn detect(&self, may_be_one: bool) -> Result<Plan, Error> {
        let (rows, first, width) = (self.rows, &self.rows[0], self.rows[0].fields.len());
        let odd_row = rows.iter().find(|row| row.fields.len() != width);
        if let Some(plan) = self.named_columns(odd_row.is_none().then_some(width)) {
            return Ok(plan);
        }
        if let Some((row, cause)) = self.oddity() {
            return self.doubt(row, cause);
        }
        let (last, others) = (&rows[rows.len() - 1], &rows[..rows.len() - 1]);
        let is_wrapped =
            others.iter().all(|row| row.is_open) && (last.is_in_brackets || !last.ends_with_comma);
        let is_real = || {
            rows.iter()
                .flat_map(|row| self.cells(row))
                .all(|cell| !cell.ends_with(['i', 'j', 'I', 'J']))
        };
        match odd_row {
            None if width == 2
                && is_real()
                && !(is_wrapped && others.iter().any(|row| row.ends_with_comma)) =>
            {
                match others {
                    [] if may_be_one => {
                        self.doubt(first, "this may be one complex number or two real ones")
                    }
                    [] => Ok(Plan::Flat),
                    _ if is_wrapped => {
                        self.doubt(first, "these may be two columns, or one row that is wrapped")
                    }
                    _ => self
                        .doubt_about_pairs()
                        .map_or(Ok(Plan::Pairs), |cause| self.doubt(first, cause)),
                }
            }
            _ if is_wrapped || others.is_empty() => Ok(Plan::Flat),
            None if width == 1 => Ok(Plan::Flat),
            None => self.doubt(first, &format!("there are {width} columns")),
            Some(row) => self.doubt(
                row,
                &format!("this row has {} fields and the first has {width}", row.fields.len()),
            ),
        }
    }

    /// The columns that a header names, unless another may say which term each row is.
    fn named_columns(&self, width: Option<usize>) -> Option<Plan> {
        let names = &self.heading.names;
        let is_remark =
            |cell: &str| cell.bytes().all(|byte| byte.is_ascii_alphabetic()) && !is_value(cell);
        let has_only_remarks = |row: &Row| self.cells(row).skip(1).all(is_remark);
        if self.heading.separator.is_some()
            && names[0].starts_with("coef")
            && self.rows.iter().all(has_only_remarks)
        {
            return Some(Plan::Columns { re: 0, im: None, multiplicity: None });
        }
        // pandas and R leave the column of row labels without a name.
        let shift = width?
            .checked_sub(names.len())
            .filter(|&shift| shift <= usize::from(self.heading.separator.is_some()))?;
        let place = |wanted| Some(shift + self.column(wanted)?);
        let (re, im) = (place(&["re", "real"])?, place(&["im", "imag", "imaginary"])?);
        (re != im && self.column(POWERS).is_none()).then(|| Plan::Columns {
            re,
            im: Some(im),
            multiplicity: place(&["multiplicity"]),
        })
    }

    /// A row that suggests that not every field is a number of the list.
    fn oddity(&self) -> Option<(&Row, &'static str)> {
        let (first, others) = (&self.rows[0], &self.rows[1..]);
        let counts_columns =
            self.cells(first).zip(0..).all(|(cell, number)| cell == number.to_string());
        let floats = || others.iter().flat_map(|row| self.cells(row));
        if counts_columns
            && floats().all(|cell| cell.contains('.'))
            && floats().any(|cell| cell.ends_with(".0"))
        {
            return Some((
                first,
                "this row may be a header that numbers the columns, to be removed",
            ));
        }
        self.rows.iter().find_map(|row| {
            let is_quoted = |field: &Field| self.text.bytes()[..field.span.start].ends_with(b"\"");
            let is_group = |(field, cell): (&Field, &str)| {
                field.separator == Separator::Space
                    && is_three_digits(cell)
                    && cell.starts_with('0')
            };
            if has_mixed_separators(row) {
                Some((row, "this row has separators of two kinds"))
            } else if is_quoted(&row.fields[0])
                && !row.fields.iter().all(is_quoted)
                && !self.cell(row, 0).contains(',')
            {
                Some((row, "the number in quotes may be the label of its row"))
            } else {
                row.fields.iter().zip(self.cells(row)).any(is_group).then_some((row, SPACED))
            }
        })
    }

    /// Why two real columns may not be re and im.
    fn doubt_about_pairs(&self) -> Option<&'static str> {
        let is_header = self.heading.separator.is_some()
            || self.column(POWERS).or(self.column(&["coefficient", "value"])).is_some();
        let integers: Option<Vec<i64>> =
            self.rows.iter().map(|row| self.cell(row, 0).parse().ok()).collect();
        let counts = |list: Vec<i64>| {
            let has_step =
                |step| list.windows(2).all(|pair| pair[1].checked_sub(pair[0]) == Some(step));
            (has_step(1) || has_step(-1)) && matches!(list.iter().min(), Some(0 | 1))
        };
        if self.heading.names.len() <= 2 && is_header {
            Some("the header does not name the two columns re and im")
        } else if integers.is_some_and(counts) {
            Some("the first column may number the rows")
        } else {
            let is_grouped = |row: &Row| {
                row.fields[1].separator == Separator::Space && is_three_digits(self.cell(row, 1))
            };
            self.rows.iter().all(is_grouped).then_some(SPACED)
        }
    }
}

const SPACED: &str = "a space may stand between thousands, to be removed";

fn is_three_digits(cell: &str) -> bool {
    cell.len() == 3 && cell.bytes().all(|byte| byte.is_ascii_digit())
}

fn has_mixed_separators(row: &Row) -> bool {
    let kind =
        |separator| if separator == Separator::TightComma { Separator::Comma } else { separator };
    row.fields[1..].windows(2).any(|pair| kind(pair[0].separator) != kind(pair[1].separator))
}
