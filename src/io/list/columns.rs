//! What the columns beside the numbers say: which term each row is, or that a row does not belong.

use super::labels::{indexed, is_number};
use super::rows::{Row, Separator};
use super::sheet::Sheet;
use crate::io::text::is_one_of;
use crate::support::Error;

/// What a header calls a column of powers.
pub(super) const POWERS: &str = "power powers exponent degree deg pow";
/// What it calls a column that counts the rows, and may be one of powers.
pub(super) const COUNTERS: &str = "order k n index idx year period month lag tap";
/// What it calls a column that measures something, in steps that need not be 1.
pub(super) const MEASURES: &str = "time t date energy freq frequency sample";
/// The labels of rows that sum up the others.
const TOTALS: &str = "total totals subtotal sum npv irr mean average";

const GAPS: &str = "does not count the rows one by one; set `ListReader::powers` to its column if it is the power, or `ListReader::consecutive` to take the rows in turn";

fn is_monotonic(values: &[f64]) -> bool {
    values.is_sorted_by(|a, b| a < b) || values.is_sorted_by(|a, b| a > b)
}

/// The size of the step between the values, if it is the same throughout and not 0.
fn step(values: &[f64]) -> Option<f64> {
    /// Printed decimals have even steps only up to their rounding.
    const TOLERANCE: f64 = 1e-4;
    let first = values.get(1)? - values[0];
    let is_even =
        values.windows(2).all(|pair| (pair[1] - pair[0] - first).abs() < TOLERANCE * first.abs());
    is_even.then_some(first.abs())
}

fn are_whole(values: &[f64]) -> bool {
    values.iter().all(|value| value.fract() == 0.0)
}

fn least(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::INFINITY, f64::min)
}

/// Whether the values are different whole numbers from 0 up, in order or with 0 among them.
fn may_be_powers(values: &[f64]) -> bool {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    are_whole(values)
        && is_monotonic(&sorted)
        && (sorted[0] == 0.0 || (sorted[0] > 0.0 && values.len() > 2 && is_monotonic(values)))
}

impl Sheet<'_> {
    /// The values of a column, if all are plain real numbers.
    fn values(&self, column: usize) -> Option<Vec<f64>> {
        self.rows
            .iter()
            .map(|row| row.fields.get(column)?.source(self.text).trim_ascii().parse().ok())
            .collect()
    }

    /// Why one of two columns may be no real or imaginary part. Points are often sorted, so less speaks against them.
    pub fn doubt_about_values(&self, are_points: bool) -> Option<&'static str> {
        /// So many random numbers are seldom in order.
        const MANY: usize = 8;
        let (first, second) =
            (self.values(0).unwrap_or_default(), self.values(1).unwrap_or_default());
        let counts = |values: &[f64]| are_whole(values) && step(values) == Some(1.0);
        let is_written_whole =
            || self.rows.iter().all(|row| !row.fields[0].source(self.text).contains('.'));
        if counts(&first) && [0.0, 1.0].contains(&least(&first)) && is_written_whole() {
            return Some("the first column may number the rows");
        }
        if are_points || (!second.is_empty() && second.iter().all(|&value| value == 0.0)) {
            return None;
        }
        let length = self.rows.len();
        let is_ordered =
            is_monotonic(&first) && (length >= MANY || (length > 2 && are_whole(&first)));
        if !first.is_empty()
            && (counts(&first)
                || may_be_powers(&first)
                || is_ordered
                || (length > 2 && step(&first).is_some()))
        {
            Some("the first column may be an index, a year, an energy or a power")
        } else if !second.is_empty()
            && (may_be_powers(&second)
                || (length > 3
                    && (step(&second).is_some() || are_whole(&second) && is_monotonic(&second))))
        {
            Some("the second column may be an index, a year, an energy or a power")
        } else {
            None
        }
    }

    /// The only column of numbers, if the others are labels or remarks.
    pub fn only_numeric_column(&self) -> Option<usize> {
        let width = self.rows[0].fields.len();
        let is_numeric = |column: usize, row: &Row| {
            row.fields.get(column).is_some_and(|field| is_number(field.source(self.text)))
        };
        let column = (0..width).find(|&column| is_numeric(column, &self.rows[0]))?;
        let is_code =
            |word: &&str| word.len() == 3 && word.bytes().all(|byte| byte.is_ascii_uppercase());
        let currency = self.rows[0]
            .fields
            .get(column + 1)
            .map(|field| field.source(self.text))
            .filter(is_code);
        let fits = |row: &Row| {
            // After a space, a word may be a unit or a factor, as in `5 k`.
            let may_be_unit = row.fields.get(column + 1).is_some_and(|field| {
                field.separator == Separator::Space && Some(field.source(self.text)) != currency
            });
            !may_be_unit
                && column < row.fields.len()
                && (0..row.fields.len()).all(|other| is_numeric(other, row) == (other == column))
        };
        let is_table = self.rows.len() > 1
            && !self.rows[0].is_in_brackets
            && (column > 0 || !self.heading.names.is_empty() || width == 2);
        (width > 1 && is_table && self.rows.iter().all(fits)).then_some(column)
    }

    /// Refuses a table whose other columns show that the rows are not the terms in turn.
    pub fn refuse_gaps(&self, chosen: &[usize]) -> Result<(), Error> {
        let width = self.rows[0].fields.len();
        if let &[column] = chosen
            && let Some(values) =
                self.values(column).filter(|values| values.len() > 2 && step(values) == Some(1.0))
            && (self.column(COUNTERS) == Some(column)
                || (self.heading.has_labels && values[0] == 0.0))
            && (0..width).any(|other| other != column && self.values(other).is_some())
        {
            let message = "this column seems to count the rows; choose another, or set `ListReader::consecutive` if it is meant";
            return Err(self.text.error(self.rows[0].fields[column].span.start, message));
        }
        for column in (0..width).filter(|column| !chosen.contains(column)) {
            let is_named = |names| self.column(names) == Some(column);
            let Some(values) = self.values(column) else {
                self.refuse_odd_labels(column)?;
                continue;
            };
            let is_index = is_named(COUNTERS)
                || (width == chosen.len() + 1
                    && !is_named(MEASURES)
                    && !is_named("re real im imag imaginary"));
            let has_gaps = match step(&values) {
                Some(size) => size != 1.0 && may_be_powers(&values),
                None => {
                    values.len() > 2
                        && (may_be_powers(&values)
                            || (column == 0 && are_whole(&values) && is_monotonic(&values)))
                }
            };
            if is_index && has_gaps {
                return Err(self.text.error(
                    self.rows[0].fields[column].span.start,
                    format_args!("column {} {GAPS}", column + 1),
                ));
            }
        }
        Ok(())
    }

    fn refuse_odd_labels(&self, column: usize) -> Result<(), Error> {
        let labels = || {
            self.rows
                .iter()
                .filter_map(|row| row.fields.get(column))
                .map(|field| field.source(self.text))
        };
        let refuse = |label, cause: &str| {
            Err(self.text.error_in(
                label,
                format_args!("{cause}, or set `ListReader::consecutive` to take the rows in turn"),
            ))
        };
        if let Some(label) = labels()
            .skip(1)
            .find(|label| label.split([' ', ':']).any(|word| is_one_of(word, TOTALS)))
        {
            return refuse(label, "seems to sum up the other rows; remove that row");
        }
        let index = |label| indexed(label).or_else(|| Some(("", label.trim_ascii().parse().ok()?)));
        let mut last: Option<(&str, i64)> = None;
        // Where the index 0 occurs, or `=`, a row without that stem is something else, such as a gain.
        let is_assigned = |label: &str| {
            self.text.as_str()[self.text.span_of(label).end..].trim_ascii_start().starts_with('=')
        };
        let is_strict = labels().any(|label| {
            is_assigned(label)
                || indexed(label).is_some_and(|(stem, index)| index == 0 && !stem.contains('^'))
        });
        let are_letters = labels().all(|label| label.len() == 1)
            && labels().zip(labels().skip(1)).all(|(a, b)| a.as_bytes()[0] + 1 == b.as_bytes()[0]);
        for label in labels().filter(|_| !are_letters) {
            let is_odd = match (last, index(label)) {
                (Some((stem, before)), Some((other, now))) if stem == other => {
                    before.abs_diff(now) != 1
                }
                (None, Some(_)) => false,
                _ => is_strict,
            };
            if is_odd {
                return refuse(
                    label,
                    "does not follow from the labels beside it; give one row for each term in turn",
                );
            }
            last = index(label);
        }
        Ok(())
    }

    /// The power of each row, if a column labels them as `x^2`, `x` and `1`.
    pub fn monomial_column(&self, chosen: usize) -> Option<usize> {
        let has_monomials = |column: &usize| {
            let labels = || {
                self.rows
                    .iter()
                    .map(|row| row.fields.get(*column).map_or("", |field| field.source(self.text)))
            };
            let Some(variable) = labels().find_map(|label| Some(label.split_once('^')?.0)) else {
                return false;
            };
            labels().all(|label| {
                power(label).is_some()
                    && (label.split('^').next() == Some(variable)
                        || is_one_of(label, CONSTANT_TERM))
            })
        };
        (0..self.rows[0].fields.len().min(2)).filter(|&column| column != chosen).find(has_monomials)
    }
}

/// The labels of the term without the variable.
const CONSTANT_TERM: &str = "const constant intercept";

/// The power that a cell gives: a whole number, or a label such as `x^2`.
pub(super) fn power(cell: &str) -> Option<i64> {
    /// Whole numbers up to this are exact in `f64`.
    const EXACT: f64 = 9e15;
    let cell = cell.trim_ascii();
    match cell.split_once('^') {
        Some((_, exponent)) => exponent.trim_matches(['(', ')', '{', '}']).parse().ok(),
        None if is_one_of(cell, CONSTANT_TERM) => Some(0),
        None if cell.len() == 1 && cell.as_bytes()[0].is_ascii_alphabetic() => Some(1),
        None => cell
            .parse()
            .ok()
            .filter(|value: &f64| value.fract() == 0.0 && value.abs() < EXACT)
            .map(|value| value as i64),
    }
}
