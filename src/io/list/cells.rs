//! The numbers in the fields of a text.

use super::columns;
use super::layout::Plan;
use super::rows::{Field, MISSING, Row};
use super::spelling::Spelling;
use crate::arithmetic::{Claim, ParseNumberError, checkpoint};
use crate::enclosure::{MAX_LENGTH, Number};
use crate::io::text::{ITEM_WORK, Text};
use crate::support::{Error, push_sparingly, reserved_bytes};
use num_complex::Complex;

/// Numbers, and where each starts.
#[derive(Default)]
pub(super) struct Found {
    pub numbers: Vec<Complex<Number>>,
    pub offsets: Vec<usize>,
    /// The power of each, or none.
    pub powers: Vec<i64>,
    /// The bytes that the numbers have on the heap.
    heap: usize,
    claim: Claim,
}

impl Found {
    pub fn push(&mut self, number: Complex<Number>, offset: usize) {
        let heap = number.re.heap_bytes() + number.im.heap_bytes();
        checkpoint(ITEM_WORK + heap as u64);
        self.heap += heap;
        push_sparingly(&mut self.numbers, number);
        push_sparingly(&mut self.offsets, offset);
        let lists = reserved_bytes(&self.numbers) + reserved_bytes(&self.offsets);
        self.claim.raise_to(self.heap + lists + reserved_bytes(&self.powers));
    }

    /// Adds a number that is written with `length` characters as often as `multiplicity` says.
    pub fn repeat(
        &mut self,
        text: &Text,
        number: Complex<Number>,
        start: usize,
        length: usize,
        multiplicity: &str,
    ) -> Result<(), Error> {
        /// The most characters that the copies of one number may stand for, and the least that one counts for.
        const ROOM: [usize; 2] = [1 << 24, 16];
        // Copies take memory that the file does not, so they are limited in length too.
        let room = MAX_LENGTH.saturating_sub(self.numbers.len()).min(ROOM[0] / length.max(ROOM[1]));
        let count =
            multiplicity.parse().ok().filter(|&count| count == 1 || (2..=room).contains(&count));
        let count = count.ok_or_else(|| {
            text.error_in(
                multiplicity,
                format_args!("is no multiplicity; give one from 1 to {room}"),
            )
        })?;
        std::iter::repeat_n(number, count).for_each(|copy| self.push(copy, start));
        Ok(())
    }
}

pub(super) struct Cells<'a> {
    pub text: &'a Text,
    pub spelling: Spelling,
}

impl Cells<'_> {
    fn number(&self, field: &Field) -> Result<Complex<Number>, Error> {
        let source = field.source(self.text);
        self.spelling.number(source).map_err(|cause| match cause {
            _ if source.is_empty() => self.text.error(field.span.start, MISSING),
            ParseNumberError::Syntax if self.spelling.has_decimal_comma && source.contains('.') => self.text.error_in(
                source,
                "has a point where the decimal mark is a comma; set `ListReader::thousands(true)` for points between thousands",
            ),
            _ => self.text.error_in(source, cause),
        })
    }

    /// A field that is no number explains a strange layout best.
    pub fn first_fault(&self, rows: &[Row]) -> Option<Error> {
        let (row, mut error) = rows.iter().find_map(|row| {
            Some((row, row.fields.iter().find_map(|field| self.number(field).err())?))
        })?;
        if let Error::Parse { message, .. } = &mut error
            && rows.len() > 1
            && row.fields.len() > 1
            && !row.is_in_brackets
        {
            *message += ", or set `Layout::Column` to read one column";
        }
        Some(error)
    }

    fn pair(&self, re: &Field, im: &Field) -> Result<Complex<Number>, Error> {
        let real = |field| match self.number(field)? {
            number if number.im.is_zero() => Ok(number.re),
            _ => Err(self.text.error_in(
                field.source(self.text),
                "is complex where a real or an imaginary part is expected; set `Layout::Flat`",
            )),
        };
        Ok(Complex::new(real(re)?, real(im)?))
    }

    pub fn read(&self, rows: &[Row], plan: Plan) -> Result<Found, Error> {
        let (text, mut found) = (self.text, Found::default());
        let mut fields = rows.iter().flat_map(|row| &row.fields);
        match plan {
            Plan::Flat => {
                for field in fields {
                    found.push(self.number(field)?, field.span.start);
                }
            }
            Plan::Pairs => {
                while let Some(re) = fields.next() {
                    let im = fields.next().ok_or_else(|| {
                        text.error_in(re.source(text), "has no imaginary part after it; add one")
                    })?;
                    found.push(self.pair(re, im)?, re.span.start);
                }
            }
            Plan::Columns { re, im, multiplicity, power } => {
                for Row { fields, .. } in rows {
                    let (start, width) = (fields[0].span.start, fields.len());
                    let field = |index: usize| {
                        fields.get(index).ok_or_else(|| {
                            text.error(
                                start,
                                format_args!(
                                    "this row has only columns 1 to {width}; choose one of them"
                                ),
                            )
                        })
                    };
                    let number = match im {
                        Some(im) => self.pair(field(re)?, field(im)?)?,
                        None => self.number(field(re)?)?,
                    };
                    if let Some(power) = power {
                        let cell = field(power)?.source(text);
                        found.powers.push(columns::power(cell).ok_or_else(|| {
                            text.error_in(cell, "is no power; give a whole number")
                        })?);
                    }
                    match multiplicity {
                        Some(index) => found.repeat(
                            text,
                            number,
                            start,
                            fields[width - 1].span.end - start,
                            field(index)?.source(text),
                        )?,
                        None => found.push(number, start),
                    }
                }
            }
        }
        Ok(found)
    }
}
