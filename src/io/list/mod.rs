//! Lists of numbers, as people save them.

mod commas;
mod heading;
mod layout;
mod rows;
mod token;

pub use layout::Layout;

use super::text::Text;
use crate::arithmetic::{Precision, Scalar, converted, in_default_mode, is_finite};
use crate::enclosure::{Exact, MAX_LENGTH, Number, Polynomial};
use crate::support::Error;
use layout::{Plan, Sheet};
use num_complex::Complex;
use rows::{Field, Row};

/// Reads a list of numbers from a text file, a spreadsheet's export, or Python or MATLAB source.
///
/// A list is read in the one way that makes sense, or else refused with the option that settles it.
/// The [manual](crate::manual::formats) has the forms.
///
/// ```
/// use allroots::io::ListReader;
///
/// let list = ListReader::new().read("p = np.array([1, -2.5, (1+2j), 1/3])")?;
/// assert_eq!(list.descending()?.degree(), 3);
///
/// let sheet = "1,5\n2,25\n";
/// assert!(ListReader::new().read(sheet).is_err());
/// assert_eq!(ListReader::new().decimal_comma(true).read(sheet)?.points::<f64>(53)?[1].re, 2.25);
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ListReader {
    layout: Layout,
    decimal_comma: bool,
    may_be_one: bool,
}

/// Exact complex numbers, in the order of their file. There is at least one.
#[derive(Clone, Debug)]
pub struct List {
    numbers: Vec<Complex<Number>>,
    lines: Vec<usize>,
    skipped_lines: Vec<usize>,
    is_paired: bool,
}

impl ListReader {
    /// A reader that works out the layout and the decimal mark.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how the numbers are arranged. A comma that is in doubt then separates.
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    /// Says that a comma between two digits is a decimal mark.
    pub fn decimal_comma(self, decimal_comma: bool) -> Self {
        Self { decimal_comma, ..self }
    }

    /// Says that the list may be a single complex number, so that a lone `1 2` is ambiguous. By
    /// default that is two numbers, as coefficients are.
    pub fn may_be_one_number(self, may_be_one: bool) -> Self {
        Self { may_be_one, ..self }
    }

    /// Reads UTF-8, UTF-16 or any encoding that extends ASCII.
    ///
    /// # Errors
    /// [`Error::Parse`], with the line and column.
    pub fn read(&self, source: impl AsRef<[u8]>) -> Result<List, Error> {
        in_default_mode(|| self.read_bytes(source.as_ref()))
    }

    fn read_bytes(&self, source: &[u8]) -> Result<List, Error> {
        let mut text = Text::decode(source)?;
        let tokens = token::tokens(&mut text)?;
        let (heading, tokens) = heading::split(&text, &tokens);
        let mut rows = rows::rows(&text, tokens, heading.depth)?;
        if rows.is_empty() {
            let cause = if heading.lines.is_empty() {
                "there are no numbers"
            } else {
                "no line starts with a number"
            };
            return Err(text.error(0, format_args!("{cause}; give a list such as 1, 0, -2")));
        }
        let is_decimal = self.decimal_comma
            || match (commas::are_decimal(&text, &heading, &rows), self.layout) {
                // A layout settles a doubt about commas, unless something else separates the columns.
                (Err(_), Layout::Flat | Layout::Pairs) => false,
                (Err(_), Layout::Column(_)) if !commas::are_columns_apart(&rows) => false,
                (outcome, _) => outcome?,
            };
        if is_decimal {
            commas::join(&mut rows);
        }
        let cells = Cells { text: &text, is_decimal };
        let plan = match self.layout {
            Layout::Auto => Sheet { text: &text, heading: &heading, rows: &rows }
                .detect(self.may_be_one)
                .map_err(|doubt| cells.first_fault(&rows).unwrap_or(doubt))?,
            Layout::Flat => Plan::Flat,
            Layout::Pairs => Plan::Pairs,
            Layout::Column(column) => {
                Plan::Columns { re: column.wrapping_sub(1), im: None, multiplicity: None }
            }
        };
        let is_paired = matches!(plan, Plan::Pairs) && self.layout == Layout::Auto;
        let (numbers, offsets): (Vec<_>, Vec<_>) = cells.read(&rows, plan)?.into_iter().unzip();
        let (mut line, mut counted) = (1, 0);
        let line_of = |offset: usize| {
            line += text.bytes()[counted.min(offset)..offset]
                .iter()
                .filter(|&&byte| byte == b'\n')
                .count();
            counted = offset;
            line
        };
        Ok(List {
            numbers,
            lines: offsets.into_iter().map(line_of).collect(),
            skipped_lines: heading.lines,
            is_paired,
        })
    }
}

/// The numbers in the fields of a text.
struct Cells<'a> {
    text: &'a Text,
    is_decimal: bool,
}

impl Cells<'_> {
    fn source(&self, field: &Field) -> &str {
        &self.text.as_str()[field.span.clone()]
    }

    fn number(&self, field: &Field) -> Result<Complex<Number>, Error> {
        let source = self.source(field);
        if self.is_decimal && source.contains('.') {
            return Err(self.text.error_in(
                source,
                "has a point where the decimal mark is a comma; remove points between thousands",
            ));
        }
        let word = token::plain_spelling(source);
        let number = if self.is_decimal { word.replace(',', ".").exact() } else { word.exact() };
        number.map_err(|cause| self.text.error_in(source, cause))
    }

    /// A field that is no number explains a strange layout best.
    fn first_fault(&self, rows: &[Row]) -> Option<Error> {
        rows.iter().flat_map(|row| &row.fields).find_map(|field| self.number(field).err())
    }

    fn pair(&self, re: &Field, im: &Field) -> Result<Complex<Number>, Error> {
        let real = |field| match self.number(field)? {
            number if number.im.is_zero() => Ok(number.re),
            _ => Err(self.text.error_in(
                self.source(field),
                "is complex where a real or an imaginary part is expected; set `Layout::Flat`",
            )),
        };
        Ok(Complex::new(real(re)?, real(im)?))
    }

    /// Each number with its offset.
    fn read(&self, rows: &[Row], plan: Plan) -> Result<Vec<(Complex<Number>, usize)>, Error> {
        let (mut fields, mut numbers) = (rows.iter().flat_map(|row| &row.fields), Vec::new());
        match plan {
            Plan::Flat => {
                return fields.map(|field| Ok((self.number(field)?, field.span.start))).collect();
            }
            Plan::Pairs => {
                while let Some(re) = fields.next() {
                    let im = fields.next().ok_or_else(|| {
                        self.text
                            .error_in(self.source(re), "has no imaginary part after it; add one")
                    })?;
                    numbers.push((self.pair(re, im)?, re.span.start));
                }
            }
            Plan::Columns { re, im, multiplicity } => {
                for Row { fields, .. } in rows {
                    let start = fields[0].span.start;
                    let re = fields.get(re).ok_or_else(|| {
                        self.text.error(
                            start,
                            format_args!(
                                "this row has only columns 1 to {}; choose one of them",
                                fields.len()
                            ),
                        )
                    })?;
                    let number =
                        im.map_or_else(|| self.number(re), |im| self.pair(re, &fields[im]))?;
                    let source = multiplicity.map(|index| self.source(&fields[index]));
                    // Copies take memory that the file does not, so they are limited in length too.
                    let room = MAX_LENGTH
                        .saturating_sub(numbers.len())
                        .min((1 << 24) / (fields[fields.len() - 1].span.end - start).max(16));
                    let count = source.map_or(Ok(1), |source| {
                        let count = source
                            .parse()
                            .ok()
                            .filter(|&count| count == 1 || (2..=room).contains(&count));
                        count.ok_or_else(|| {
                            self.text.error_in(
                                source,
                                format_args!("is no multiplicity; give one from 1 to {room}"),
                            )
                        })
                    })?;
                    numbers.extend(std::iter::repeat_n((number, start), count));
                }
            }
        }
        Ok(numbers)
    }
}

impl List {
    /// The polynomial whose constant term is the first number.
    ///
    /// # Errors
    /// Those of [`Polynomial`].
    pub fn ascending(&self) -> Result<Polynomial, Error> {
        Polynomial::from_ascending(&self.numbers)
    }

    /// The polynomial whose leading coefficient is the first number.
    ///
    /// # Errors
    /// Those of [`Polynomial`].
    pub fn descending(&self) -> Result<Polynomial, Error> {
        Polynomial::from_descending(&self.numbers)
    }

    /// The numbers, rounded to the scalar `T`. One of variable precision gets `bits` bits.
    ///
    /// # Errors
    /// [`Error::NotFinite`] for a number that is too large for `T`, or so small that it would be 0.
    pub fn points<T: Scalar>(&self, bits: u32) -> Result<Vec<Complex<T>>, Error> {
        let point = |(index, z): (usize, &Complex<Number>)| {
            // So many guard bits keep the first rounding from mattering, in double-double too.
            let precision = Precision::new(bits);
            let guarded = precision.min(Precision::MAX).plus(75).bits();
            let point = converted::<_, T>(
                &Complex::new(z.re.to_big(guarded), z.im.to_big(guarded)),
                precision,
            );
            let has_vanished = point.re.size() + point.im.size() == 0.0.into()
                && !(z.re.is_zero() && z.im.is_zero());
            if is_finite(&point) && !has_vanished {
                Ok(point)
            } else {
                Err(Error::NotFinite { index })
            }
        };
        in_default_mode(|| self.numbers.iter().enumerate().map(point).collect())
    }

    /// Whether two columns without names were taken for re and im, with no layout given.
    pub fn has_unnamed_pairs(&self) -> bool {
        self.is_paired
    }

    /// For each number, the line that it is on, from 1.
    pub fn lines(&self) -> &[usize] {
        &self.lines
    }

    /// The lines before the numbers that were taken for a title or a header, from 1.
    pub fn skipped_lines(&self) -> &[usize] {
        &self.skipped_lines
    }
}
