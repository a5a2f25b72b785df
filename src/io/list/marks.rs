//! What a comma, a point or a space between digits means: a decimal mark, thousands, or the next field.

use super::heading::Heading;
use super::rows::{Field, Row, Separator};
use super::spelling::{Spelling, has_groups, is_first_group, is_imaginary, is_later_group};
use super::token::Kind;
use super::{Layout, ListReader};
use crate::io::text::{Text, paced};
use crate::support::Error;

const REMEDY: &str = "set `ListReader::decimal_comma` for decimal commas, `Layout::Pairs` for re,im or `Layout::Flat` for one number each";
const GROUPED: &str = "may have a separator between thousands; set `ListReader::thousands(true)` if it has, \
                       `ListReader::decimal_comma` for decimal commas, or `ListReader::thousands(false)` for separate numbers";

/// The rows of a list, and what else tells about their marks.
pub(super) struct Evidence<'a> {
    pub text: &'a Text,
    pub heading: &'a Heading,
    pub rows: &'a [Row],
    pub has_currency: bool,
}

/// The runs of fields that only tight commas separate.
fn chains(row: &Row) -> impl Iterator<Item = &[Field]> {
    row.fields.chunk_by(|_, next| next.separator == Separator::TightComma)
}

fn whole<'a>(text: &'a Text, fields: &[Field]) -> &'a str {
    &text.as_str()[fields[0].span.start..fields[fields.len() - 1].span.end]
}

/// Whether two fields may be groups of one number, with one comma or space between them.
fn is_split(text: &Text, pair: &[Field]) -> bool {
    let first = pair[0].source(text);
    matches!(pair[1].separator, Separator::TightComma | Separator::Space)
        && pair[1].span.start == pair[0].span.end + 1
        && is_later_group(pair[1].source(text))
        && is_first_group(first)
}

impl Evidence<'_> {
    fn numbers(&self) -> impl Iterator<Item = &str> {
        let is_number = |chain: &&str| !chain.starts_with(|c: char| c.is_ascii_alphabetic());
        self.rows.iter().flat_map(chains).map(|chain| whole(self.text, chain)).filter(is_number)
    }

    fn with(&self, mark: char) -> impl Iterator<Item = &str> {
        self.numbers().filter(move |number| number.contains(mark))
    }

    fn has(&self, wanted: &[Separator]) -> bool {
        self.rows.iter().flat_map(|row| &row.fields).any(|field| wanted.contains(&field.separator))
    }

    /// Whether `mark` occurs, and may group thousands wherever it does.
    fn is_grouping(&self, mark: char) -> bool {
        self.with(mark).next().is_some() && self.with(mark).all(|number| has_groups(number, mark))
    }

    /// Whether a comma and a space stand before a field.
    fn is_loose(&self, field: &Field) -> bool {
        field.separator == Separator::Comma && self.text.bytes()[field.span.start - 1] == b' '
    }

    /// Whether `1.500` stands beside `900`. A program that keeps such zeros would give each number a point.
    fn may_points_group(&self) -> bool {
        let is_hundreds = |number: &str| {
            is_first_group(number) && number.trim_start_matches(['-', '+']).len() == 3
        };
        self.is_grouping('.')
            && (self.has_currency
                || (!self.is_code()
                    && self.with('.').any(|number| number.ends_with('0'))
                    && self.numbers().any(is_hundreds)))
    }

    fn is_code(&self) -> bool {
        self.rows.iter().any(|row| row.is_in_brackets)
    }

    /// Whether semicolons or tabs separate fields, as in a spreadsheet that has decimal commas.
    fn are_columns_apart(&self) -> bool {
        self.has(&[Separator::Semicolon, Separator::Tab])
    }

    fn is_ragged(&self) -> bool {
        self.rows.iter().any(|row| row.fields.len() != self.rows[0].fields.len())
    }

    /// How the numbers are written, or the doubt about that.
    pub fn spelling(&self, options: &ListReader) -> Result<Spelling, Error> {
        let marks = |has_decimal_comma, has_thousands| {
            Ok(Spelling { has_decimal_comma, has_thousands, is_code: self.is_code() })
        };
        let has_both = |number: &str| number.contains(',') && number.contains('.');
        let is_european = self.is_grouping('.') && self.numbers().any(has_both);
        if options.thousands == Some(true) {
            let has_other_groups = self.is_grouping(',') || self.split_numbers().next().is_some();
            let is_comma_decimal =
                self.with(',').any(|number| !has_groups(number, ',')) && self.are_columns_apart();
            return marks(
                options.decimal_comma
                    || is_european
                    || is_comma_decimal
                    || (self.is_grouping('.') && !has_other_groups),
                true,
            );
        }
        let is_column = matches!(options.layout, Layout::Auto | Layout::Column(_));
        let is_account = self.has_currency || self.numbers().any(|number| number.starts_with('('));
        let are_cells_whole = is_account
            || !self.has(&[Separator::TightComma])
            || (is_column && !self.is_code() && self.are_columns_apart());
        if options.thousands.is_none() {
            self.refuse_split_numbers(options.layout, Separator::Space)?;
            let is_labelled = self.heading.has_labels && !self.has(&[Separator::Comma]);
            if is_european && (are_cells_whole || is_labelled || options.decimal_comma) {
                return marks(true, true);
            }
            if let Some(number) = self.with('.').next().filter(|_| self.may_points_group()) {
                return Err(self.text.error_in(number, "may have a point between thousands; set `ListReader::thousands(true)` if it has, or else `ListReader::thousands(false)`"));
            }
        }
        if options.decimal_comma {
            return marks(true, false);
        }
        if options.thousands.is_none() {
            let is_no_decimal = |number: &str| {
                (number.contains('.') && !has_groups(number, '.'))
                    || number.matches(',').count() > 1
            };
            if are_cells_whole
                && self.is_grouping(',')
                && (is_account || self.numbers().any(is_no_decimal))
            {
                return marks(false, true);
            }
            self.refuse_grouping_commas(options.layout)?;
            self.refuse_split_numbers(options.layout, Separator::TightComma)?;
        }
        let has_other_separators =
            self.has(&[Separator::Semicolon, Separator::Tab, Separator::Space]);
        match (self.are_commas_decimal(options.thousands.is_none()), options.layout) {
            // A layout settles a doubt about commas, unless something else separates the columns.
            (Err(_), Layout::Flat | Layout::Pairs | Layout::Rows) => marks(false, false),
            (Err(_), Layout::Column(_)) if !has_other_separators => marks(false, false),
            (outcome, _) => marks(outcome?, false),
        }
    }

    /// Refuses commas that all look like those between thousands, if something else separates the numbers.
    fn refuse_grouping_commas(&self, layout: Layout) -> Result<(), Error> {
        let (text, bytes) = (self.text, self.text.bytes());
        let is_tuple = |number: &str| {
            let span = text.span_of(number);
            matches!(bytes[..span.start], [.., b'(' | b'[' | b'{'])
                && matches!(bytes[span.end..], [b')' | b']' | b'}', ..])
        };
        let Some(first) =
            self.with(',').find(|number| !is_tuple(number)).filter(|_| self.is_grouping(','))
        else {
            return Ok(());
        };
        let is_wrapped_code = self.is_code()
            && self.rows.len() > 1
            && self.with(',').all(|number| number.matches(',').count() == 1);
        let is_apart = self.has(&[Separator::Semicolon, Separator::Tab, Separator::Space])
            || self.rows.iter().flat_map(|row| &row.fields).any(|field| self.is_loose(field))
            || is_wrapped_code;
        if !self.has(&[Separator::TightComma]) || (is_apart && layout != Layout::Pairs) {
            return Err(text.error_in(first, GROUPED));
        }
        Ok(())
    }

    /// Each two fields that may be one number, with their row and the index of the first.
    fn split_numbers(&self) -> impl Iterator<Item = (&Row, usize, &[Field])> {
        let pairs = self.rows.iter().flat_map(|row| {
            row.fields.windows(2).enumerate().map(move |(index, pair)| (row, index, pair))
        });
        pairs.filter(|(_, _, pair)| is_split(self.text, pair))
    }

    /// Refuses a table in which the `separator` seems to have cut numbers apart.
    fn refuse_split_numbers(&self, layout: Layout, separator: Separator) -> Result<(), Error> {
        let splits = || self.split_numbers().filter(|(_, _, pair)| pair[1].separator == separator);
        let Some((_, _, first)) = splits().next() else { return Ok(()) };
        let (names, width) = (self.heading.names.len(), self.rows[0].fields.len());
        let is_named = self.heading.separator.is_some() && names == width && !self.is_ragged();
        let is_table = !self.is_code() && !is_named;
        let is_wider_than_header = self.heading.separator.is_some() && names < width;
        let has_leading_zero =
            || splits().any(|(_, _, pair)| pair[1].source(self.text).starts_with('0'));
        let is_suspect = match layout {
            Layout::Column(column) => {
                let is_cut_in_each_row =
                    splits().filter(|(_, index, _)| index + 1 == column).count() == self.rows.len();
                !is_named && has_leading_zero()
                    || is_table && (self.is_ragged() || is_wider_than_header || is_cut_in_each_row)
            }
            Layout::Auto => {
                let is_wrapped = self.rows.iter().any(|row| row.is_open);
                let is_apart = separator == Separator::Space
                    && self.has(&[Separator::Semicolon, Separator::Tab, Separator::Comma]);
                !is_named && has_leading_zero()
                    || is_table && (self.is_ragged() && !is_wrapped || is_apart)
            }
            _ => false,
        };
        if is_suspect { Err(self.text.error_in(whole(self.text, first), GROUPED)) } else { Ok(()) }
    }

    /// Whether the commas between digits are decimal marks.
    fn are_commas_decimal(&self, may_group: bool) -> Result<bool, Error> {
        let (text, rows) = (self.text, self.rows);
        let Some(first) = self.with(',').next() else { return Ok(false) };
        let is_quoted = !self.has(&[Separator::TightComma]);
        let is_one_run = rows.len() == 1 && chains(&rows[0]).count() == 1;
        let is_named = self.heading.separator == Some(Kind::Comma)
            && rows.iter().all(|row| row.fields.len() == self.heading.names.len());
        if !is_quoted && (is_one_run || self.is_code() || is_named) {
            return Ok(false);
        }
        if self.is_grouping(',') && !is_quoted && !self.has(&[Separator::Comma]) {
            return if may_group { Err(text.error_in(first, GROUPED)) } else { Ok(false) };
        }
        let has_point = self.with('.').any(|number| !has_groups(number, '.'));
        let has_long_chain = self
            .with(',')
            .any(|number| number.matches(',').count() > 1 + usize::from(is_imaginary(number)));
        // A comma before a sign, as in `1,-3,2`, shows only that commas separate.
        let is_mixed = |row: &Row| {
            row.fields.iter().any(|field| field.separator == Separator::TightComma)
                && row.fields.iter().any(|field| self.is_loose(field))
        };
        if has_point
            || has_long_chain
            || (!is_quoted && self.has(&[Separator::Comma]) && !rows.iter().any(is_mixed))
        {
            return Ok(false);
        }
        let is_sheet = self.are_columns_apart()
            && (rows.len() > 1 || self.numbers().any(|number| !number.contains(',')));
        if is_quoted || is_sheet || self.has_currency {
            return Ok(true);
        }
        Err(text.error_in(first, format_args!("may be one number or two; {REMEDY}")))
    }
}

/// Where tabs separate the cells and every space stands between thousands, makes one field of each cell.
pub(super) fn join_cells(text: &Text, rows: &mut [Row]) -> bool {
    fn cells(row: &Row) -> impl Iterator<Item = &[Field]> {
        row.fields.chunk_by(|_, next| next.separator == Separator::Space)
    }
    let has =
        |wanted| rows.iter().flat_map(|row| &row.fields).any(|field| field.separator == wanted);
    let is_one = |cell: &[Field]| cell.len() == 1 || has_groups(whole(text, cell), ' ');
    let are_cells = has(Separator::Space)
        && has(Separator::Tab)
        && rows.iter().all(|row| !row.is_in_brackets && cells(row).all(is_one));
    for row in paced(rows).filter(|_| are_cells) {
        row.fields = cells(row).map(merged).collect();
    }
    are_cells
}

fn merged(run: &[Field]) -> Field {
    Field { span: run[0].span.start..run[run.len() - 1].span.end, ..run[0] }
}

/// Makes one field of the fields that are one number. `has_spaces` says that spaces may group thousands.
pub(super) fn join(text: &Text, rows: &mut [Row], spelling: Spelling, has_spaces: bool) {
    if !(spelling.has_decimal_comma || spelling.has_thousands) {
        return;
    }
    for row in paced(rows) {
        let (mut fields, mut may_grow) = (Vec::<Field>::new(), false);
        for chain in chains(row) {
            let is_one = spelling.has_decimal_comma || has_groups(whole(text, chain), ',');
            for field in chain.chunks(if is_one { chain.len() } else { 1 }).map(merged) {
                let source = field.source(text);
                let may_join = field.separator == Separator::TightComma
                    || (has_spaces && field.separator == Separator::Space);
                match fields.last_mut() {
                    Some(last)
                        if may_grow
                            && may_join
                            && field.span.start == last.span.end + 1
                            && is_later_group(source)
                            && !has_groups(source, ',') =>
                    {
                        (last.span.end, may_grow) = (field.span.end, source.len() == 3);
                    }
                    _ => {
                        may_grow = is_first_group(source);
                        fields.push(field);
                    }
                }
            }
        }
        row.fields = fields;
    }
}
