//! Which fields make up each number, where the list itself can tell.

use super::ListReader;
use super::columns::{COUNTERS, MEASURES, POWERS};
use super::labels::is_number;
use super::rows::{Field, Row, Separator, missing_at_an_end};
use super::sheet::Sheet;
use super::spelling::{is_first_group, is_imaginary, is_later_group, is_value};
use crate::support::Error;

const REMEDY: &str = "set `Layout::Flat` to read every number in turn, `Layout::Pairs` for re and im, `Layout::Column` for one column, or `ListReader::powers` for a column of powers";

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
    /// Each row is a list of its own, which [`List::rows`](super::List::rows) gives.
    Rows,
}

/// The fields to read.
#[derive(Clone, Copy)]
pub(super) enum Plan {
    Flat,
    Pairs,
    /// Indices into each row.
    Columns {
        re: usize,
        im: Option<usize>,
        multiplicity: Option<usize>,
        power: Option<usize>,
    },
}

impl Plan {
    fn column(re: usize, power: Option<usize>) -> Self {
        Self::Columns { re, im: None, multiplicity: None, power }
    }
}

impl Sheet<'_> {
    fn doubt(&self, row: &Row, cause: &str) -> Result<Plan, Error> {
        Err(self.text.error(row.fields[0].span.start, format_args!("{cause}; {REMEDY}")))
    }

    /// The fields that the options and the list itself choose.
    pub fn plan(&self, options: &ListReader) -> Result<Plan, Error> {
        let width = self.rows[0].fields.len();
        let may_have_powers = !options.is_consecutive && !options.may_be_one;
        let named_powers = self.column(POWERS).filter(|_| {
            may_have_powers && width > 1 && self.heading.names.iter().all(|name| !is_number(name))
        });
        let stated_powers = options.powers.map(|column| column.wrapping_sub(1));
        let plan = match (options.layout, stated_powers) {
            (Layout::Column(column), _) => {
                let re = column.wrapping_sub(1);
                Plan::column(re, stated_powers.or(named_powers.filter(|&power| power != re)))
            }
            (Layout::Rows, _) => return self.whole_rows(),
            (_, Some(power)) => self.beside_powers(power, options.layout == Layout::Pairs).map_or_else(
                || Err(self.text.error(self.rows[0].fields[0].span.start, "it is not clear which column has the coefficients; set `Layout::Column` for it, or `Layout::Pairs` for re and im")),
                Ok,
            )?,
            (Layout::Flat, None) => Plan::Flat,
            (Layout::Pairs, None) => Plan::Pairs,
            (Layout::Auto, None) => {
                let has_coefficients = self.name("coefficient coefficients coef coeff value re real").is_some();
                match named_powers.filter(|_| has_coefficients).and_then(|power| self.beside_powers(power, false)) {
                    Some(plan) => plan,
                    None => self.detect(options.may_be_one)?,
                }
            }
        };
        match plan {
            Plan::Columns { re, power: Some(power), .. } if re == power => {
                Err(Error::InvalidOption(
                    "one column cannot hold both the powers and the coefficients; choose two"
                        .into(),
                ))
            }
            Plan::Columns { re, im, multiplicity: None, power: None } if may_have_powers => {
                match self.monomial_column(re) {
                    Some(power) if im.is_none() => Ok(Plan::column(re, Some(power))),
                    _ => self
                        .refuse_gaps(&[re].into_iter().chain(im).collect::<Vec<_>>())
                        .map(|()| plan),
                }
            }
            _ => Ok(plan),
        }
    }

    /// Every field, unless a row or a column may only number the others.
    fn whole_rows(&self) -> Result<Plan, Error> {
        let (first, names) = (&self.rows[0], self.heading.names.len());
        let has_index = self.heading.separator.is_some()
            && (names + 1 == first.fields.len() || self.name("index idx id row") == Some(0));
        let oddity =
            self.oddity().or(has_index.then_some((first, "the first column may number the rows")));
        let oddity = oddity.map(|(row, cause)| {
            self.text.error(
                row.fields[0].span.start,
                format_args!("{cause}; keep only the coefficients"),
            )
        });
        missing_at_an_end(self.text, self.rows).or(oddity).map_or(Ok(Plan::Flat), Err)
    }

    /// The columns of the coefficients in a table with a column of powers.
    fn beside_powers(&self, power: usize, are_pairs: bool) -> Option<Plan> {
        let width = self.rows[0].fields.len();
        let named = self.column("coefficient coefficients coef coeff");
        let has_only_remarks = |column: usize| {
            named.is_some_and(|named| named != column)
                && self.rows.iter().all(|row| self.cells(row).nth(column).is_some_and(is_remark))
        };
        let others: Vec<_> =
            (0..width).filter(|&column| column != power && !has_only_remarks(column)).collect();
        let (re, im) =
            match (&others[..], self.column("re real").zip(self.column("im imag imaginary"))) {
                _ if self.rows.iter().any(|row| row.fields.len() != width) => return None,
                (&[re], _) if !are_pairs => (re, None),
                (_, Some((re, im))) if re != im => (re, Some(im)),
                (&[re, im], _) if are_pairs => (re, Some(im)),
                _ => return None,
            };
        Some(Plan::Columns { re, im, multiplicity: None, power: Some(power) })
    }

    /// `may_be_one` says whether a list of a single complex number makes sense.
    fn detect(&self, may_be_one: bool) -> Result<Plan, Error> {
        let (rows, first, width) = (self.rows, &self.rows[0], self.rows[0].fields.len());
        let odd_row = rows.iter().find(|row| row.fields.len() != width);
        if let Some(plan) = self.named_columns(odd_row.is_none().then_some(width)) {
            return Ok(plan);
        }
        if let Some(column) = self.only_numeric_column() {
            return Ok(Plan::column(column, None));
        }
        if let Some((row, cause)) = self.oddity() {
            return self.doubt(row, cause);
        }
        let (last, others) = (&rows[rows.len() - 1], &rows[..rows.len() - 1]);
        let is_wrapped =
            others.iter().all(|row| row.is_open) && (last.is_in_brackets || !last.ends_with_comma);
        let is_real =
            || rows.iter().flat_map(|row| self.cells(row)).all(|cell| !is_imaginary(cell));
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
                        .doubt_about_pairs(may_be_one)
                        .map_or(Ok(Plan::Pairs), |cause| self.doubt(first, cause)),
                }
            }
            _ if is_wrapped || others.is_empty() => Ok(Plan::Flat),
            None if width == 1 => Ok(Plan::Flat),
            None => self.doubt(first, &format!("there are {width} columns")),
            Some(row)
                if rows.len() > 2
                    && rows[1..].iter().all(|other| other.fields.len() == row.fields.len()) =>
            {
                self.doubt(
                    first,
                    &format!(
                        "this row has {width} fields and the others have {}",
                        row.fields.len()
                    ),
                )
            }
            Some(row) => self.doubt(
                row,
                &format!("this row has {} fields and the first has {width}", row.fields.len()),
            ),
        }
    }

    /// The columns that a header names, unless another may say which term each row is.
    fn named_columns(&self, width: Option<usize>) -> Option<Plan> {
        let names = &self.heading.names;
        let has_only_remarks = |row: &Row| self.cells(row).skip(1).all(is_remark);
        if self.heading.separator.is_some()
            && names.first()?.starts_with("coef")
            && self.rows.iter().all(has_only_remarks)
        {
            return Some(Plan::column(0, None));
        }
        let (re, im) = (self.column("re real")?, self.column("im imag imaginary")?);
        (width.is_some() && re != im && self.name(POWERS).or(self.name("order k n")).is_none())
            .then(|| Plan::Columns {
                re,
                im: Some(im),
                multiplicity: self.column("multiplicity"),
                power: None,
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
            if has_mixed_separators(row) {
                Some((row, "this row has separators of two kinds"))
            } else if is_quoted(&row.fields[0])
                && !row.fields.iter().all(is_quoted)
                && !self.cell(row, 0).contains(',')
            {
                Some((row, "the number in quotes may be the label of its row"))
            } else {
                None
            }
        })
    }

    /// Why two real columns may not be re and im.
    fn doubt_about_pairs(&self, are_points: bool) -> Option<&'static str> {
        let is_word = |name: &String| !name.contains(|c: char| c.is_ascii_digit());
        let is_header = self.heading.separator.is_some()
            || [POWERS, "order k n coefficient value"]
                .iter()
                .any(|names| self.name(names).is_some())
            || (self.heading.names.iter().all(is_word)
                && [COUNTERS, MEASURES, "count cash"]
                    .iter()
                    .any(|names| self.name(names).is_some()));
        let is_grouped = |row: &Row| {
            row.fields[1].separator == Separator::Space
                && is_first_group(self.cell(row, 0))
                && is_later_group(self.cell(row, 1))
        };
        if self.heading.has_labels {
            Some("the first column has a label")
        } else if self.heading.names.len() <= 2 && is_header {
            Some("the header does not name the two columns re and im")
        } else if self.rows.iter().all(is_grouped) {
            Some(
                "a space may stand between thousands, for which there is `ListReader::thousands(true)`",
            )
        } else {
            self.doubt_about_values(are_points)
        }
    }
}

fn is_remark(cell: &str) -> bool {
    cell.bytes().all(|byte| byte.is_ascii_alphabetic()) && !is_value(cell)
}

fn has_mixed_separators(row: &Row) -> bool {
    let kind =
        |separator| if separator == Separator::TightComma { Separator::Comma } else { separator };
    row.fields[1..].windows(2).any(|pair| kind(pair[0].separator) != kind(pair[1].separator))
}
